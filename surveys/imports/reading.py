"""Read an upload as the analyst has decided, or as the program last read a sheet like it."""

import hashlib
from dataclasses import dataclass

import msgspec

from surveys.format.columns import FILES, RECOVERIES
from surveys.format.data import SeasonData
from surveys.format.findings import FormatError
from surveys.format.read import known_of
from surveys.format.reading.choices import BLANK, LEAVE_OUT, Choices, Known
from surveys.format.reading.headings import heading_row, likeliest_file
from surveys.format.reading.lab_files import recognise
from surveys.format.reading.sheets import Sheet, read_sheets
from surveys.format.reading.spellings import squeezed
from surveys.format.reading.table import Reading, read_table
from surveys.imports.models import Decisions, RememberedMapping, Upload
from surveys.imports.preview import additions


@dataclass(frozen=True)
class ReadUpload:
    """`decisions` has its blanks filled in. `lab_title` is "" for a file that needed mapping."""

    sheets: list[Sheet]
    sheet: Sheet
    decisions: Decisions
    known: Known
    readings: list[Reading]
    lab_title: str = ""
    lab_parts: tuple[str, ...] = ()
    remembered: bool = False


def read_upload(upload: Upload, stored: SeasonData) -> ReadUpload:
    sheets = [sheet for sheet in read_sheets(bytes(upload.content), upload.name) if sheet.rows]
    if not sheets:
        raise FormatError.because("the file is empty", upload.name)
    known = known_of(stored.info, {name: stored.frame(file) for name, file in FILES.items()})
    decisions, lab = upload.decisions, recognise(sheets, known)
    sheet = next((s for s in sheets if s.name == decisions.sheet), None) or max(
        sheets, key=lambda s: len(s.rows)
    )
    remembered = None if decisions.kind or decisions.parts is not None else _remembered(upload, sheet, known)
    decisions = msgspec.structs.replace(remembered or decisions, sheet=sheet.name)
    if lab is None:
        file = FILES.get(decisions.kind) or likeliest_file(sheet)
        reading = read_table(sheet, file, known, decisions.choices)
        return ReadUpload(
            sheets,
            sheet,
            msgspec.structs.replace(decisions, kind=file.name),
            known,
            [reading],
            remembered=bool(remembered),
        )
    offered = tuple(file.name for file in lab.parts)
    if decisions.parts is None:
        decisions = msgspec.structs.replace(decisions, parts=offered)
        carcasses = lab.parts.get(RECOVERIES)
        if carcasses and _were_entered_by_crews(carcasses, known, decisions.choices, stored):
            decisions = msgspec.structs.replace(decisions, parts=offered[1:])
    readings = [
        read_table(part, file, known, decisions.choices)
        for file, part in lab.parts.items()
        if file.name in (decisions.parts or ())
    ]
    return ReadUpload(sheets, sheet, decisions, known, readings, lab.title, offered, bool(remembered))


def remember(upload: Upload, read: ReadUpload) -> None:
    """Only what belongs to the layout: a date or reach given for one file would be wrong for the next."""
    choices = Choices(read.decisions.choices.columns, read.decisions.choices.values)
    RememberedMapping.objects.update_or_create(
        program_id=upload.season.program_id,
        headings_digest=_headings_digest(read.sheet),
        defaults={"decided": msgspec.to_builtins(Decisions(kind=read.decisions.kind, choices=choices))},
    )


def _remembered(upload: Upload, sheet: Sheet, known: Known) -> Decisions | None:
    found = RememberedMapping.objects.filter(
        program=upload.season.program_id, headings_digest=_headings_digest(sheet)
    ).first()
    if found is None:
        return None
    decisions = msgspec.convert(found.decided, Decisions)
    # It may have been made for another season, with other places.
    for target, places in (("reach", known.reaches or ()), ("tagged_in", known.areas)):
        chosen = decisions.choices.values.get(target, {})
        for text in [text for text, place in chosen.items() if place not in (*places, BLANK, LEAVE_OUT)]:
            del chosen[text]
    return decisions


def _headings_digest(sheet: Sheet) -> str:
    titles = sheet.rows[heading_row(sheet, likeliest_file(sheet))]
    return hashlib.sha256(" ".join(sorted(map(squeezed, titles))).encode()).hexdigest()


def _were_entered_by_crews(carcasses: Sheet, known: Known, choices: Choices, stored: SeasonData) -> bool:
    """Then only the lab's results are wanted. Rows from an earlier copy of the file are not such."""
    reading = read_table(carcasses, RECOVERIES, known, choices)
    if not reading.errors:
        ((new,), _) = additions([reading], stored, add_repeats=False)
        return bool(
            new.frame["sample"].isin(known.samples).any() or new.frame["head"].isin(known.heads).any()
        )
    sample, head = (
        (carcasses.rows[0].index(name) for name in ("sample", "head")) if carcasses.rows[0] else (0, 0)
    )
    return any(row[sample] in known.samples or row[head] in known.heads for row in carcasses.rows[1:])
