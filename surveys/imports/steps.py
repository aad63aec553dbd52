"""What is done with an upload: it is previewed, committed, or stored as a whole season."""

import dataclasses
from collections.abc import Callable, Iterator

import msgspec
from django.db import transaction

from escapement_site.accounts.models import Program
from surveys.checks.dates import season_span
from surveys.checks.subject import day_words
from surveys.format.columns import FILES, HISTORY
from surveys.format.findings import MOST_LISTED, Finding
from surveys.format.read import read_files, season_from
from surveys.format.reading.applying.meanings import SUMMED
from surveys.format.reading.numerals import number_or_none
from surveys.format.reading.sources import open_content
from surveys.format.reading.spellings import squeezed
from surveys.format.reading.uses import count_use
from surveys.importing import import_season
from surveys.imports import controls, small_files, storing, summary
from surveys.imports.additions import REPEATED, Addition
from surveys.imports.models import Upload
from surveys.imports.page import CHOOSE, MOST_SHOWN, Control, Ending, Page
from surveys.imports.preview import added_by, preview
from surveys.imports.upload_reading import Progress, ReadUpload, read_upload
from surveys.ledger import SeasonLocked
from surveys.models import Season
from surveys.setup.second_season import notes_on_import

# Called in the transaction that stores the records, so that a worker that dies leaves both or neither.
End = Callable[[Ending], None]

_CHANGED = "Your choices, or the season, changed what would be imported. Check the new preview first."
_VERSIONS = {
    "replace": "A new version: replace only its own earlier upload",
    "replace-all": "The whole record: replace all that is listed",
    "add": "Other fish: add every row, and replace nothing",
}
_CORRECTIONS = {"keep": "Keep the correction", "replace": "Follow the file"}
_OVERLAPS = {"within": "Within the day's totals", "besides": "Besides the day's totals"}
_OUTSIDE = {"leave-out": "Leave them out", "keep": "Import them"}


def look_over(upload: Upload, season: Season, progress: Progress, end: End) -> Page | None:
    """Return the page to show next, unless the file has been imported."""
    read = read_upload(upload, season, progress)
    progress(80, "Comparing it with the season")
    if upload.task != Upload.Task.COMMIT:
        return _page(season, read)
    page = _page(season, read, with_effects=False)
    if not (page.can_import and page.preview and page.preview.signature == upload.seen):
        return msgspec.structs.replace(_page(season, read), notice=_CHANGED if page.can_import else "")
    progress(85, "Storing the records")
    try:
        with transaction.atomic():
            seasons = sum(
                any(each.changes_anything for each in part) for part in storing.commit(upload, season, read)
            )
            into = f" into {seasons} seasons" if seasons > 1 else ""
            end(Ending(f"Imported {upload.name}{into}: {page.preview.changes or page.preview.sentence}"))
    except storing.SeasonMoved:
        return msgspec.structs.replace(_page(season, read_upload(upload, season, progress)), notice=_CHANGED)
    except SeasonLocked as error:
        return msgspec.structs.replace(_page(season, read), notice=str(error))
    return None


def _page(season: Season, read: ReadUpload, with_effects: bool = True) -> Page:
    errors, notes = read.findings("error"), read.findings("note")
    added = [] if errors or not read.readings else added_by(read)
    questions = [*controls.question_controls(read)]
    if added:
        questions += _season_questions(read, [addition for part in added for addition in part])
        errors += _against_the_expected_total(read)
    first = read.readings[0] if read.readings else None
    is_nuseds = any({"popid", "populationid"} & set(map(squeezed, row)) for row in read.sheet.first_rows[:3])
    return Page(
        revision=season.revision,
        sheet=controls.sheet_control(read),
        sheet_name=read.sheet.name,
        kind=controls.kind_control(read),
        headings=read.headings,
        questions=list({control.name: control for control in questions}.values()),
        divisions=list(controls.divisions(read)),
        unit="fish" if first and first.by_use.keys() & SUMMED else "rows",
        filters=list(controls.filter_controls(read)),
        more_filters=[title for title in first.columns if title not in first.recipe.filters] if first else [],
        values=list(controls.value_groups(read)),
        columns=list(controls.column_controls(read)),
        lab_parts=[
            (name, FILES[name].title, name in (read.decisions.parts or ())) for name in read.lab_parts
        ],
        other_years=len(set(read.years) - {season.year}),
        every_year=read.decisions.every_year,
        source=read.source.name if read.source else None,
        is_of_populations=is_nuseds or read.decisions.kind == HISTORY.name,
        errors=errors[:MOST_SHOWN],
        more_errors=len(errors[MOST_SHOWN:]),
        notes=notes[:MOST_SHOWN],
        more_notes=len(notes[MOST_SHOWN:]),
        preview=preview(read, added, with_effects) if added else None,
    )


def _season_questions(read: ReadUpload, added: list[Addition]) -> Iterator[Control]:
    """Yield the questions that only the season's stored records can raise."""
    decisions = read.decisions

    def question(name: str, label: str, answer: str, answers: dict[str, str], detail: str = "") -> Control:
        return Control(name, label, answer, [CHOOSE, *answers.items()], detail, needed=not answer)

    must_ask = any(addition.earlier.must_ask for addition in added)
    if decisions.version or any(addition.differences or REPEATED in addition.left_out for addition in added):
        detail = "The season has other records for these days" if must_ask else ""
        yield question(
            "version", "This file is", decisions.version or ("" if must_ask else "replace"), _VERSIONS, detail
        )
    for addition in added:
        for held in filter(lambda each: each.correction, addition.differences.values()):
            in_file = summary.record_words(addition.file, held.new or {}) or "no such row"
            label = f"Corrected here: {summary.record_words(addition.file, held.old)}"
            yield question(
                f"corrected:{held.correction}", label, held.answer, _CORRECTIONS, f"In the file: {in_file}"
            )
    if fish := sum(addition.overlap for addition in added):
        yield question(
            "overlap", f"The {fish:,} fish with rows of their own are", decisions.overlap, _OVERLAPS
        )
    if rows := len({row for addition in added for row in addition.outside}):
        span = " to ".join(map(day_words, season_span(read.known.info)))
        label = f"{summary.counted(rows, 'row')} dated outside the season"
        yield question("outside_season", label, decisions.outside_season, _OUTSIDE, span)
    yield Control(
        "expected", "The total that I expect", decisions.expected, detail="Optional; for the whole file"
    )


def _against_the_expected_total(read: ReadUpload) -> Iterator[Finding]:
    total = 0
    for reading in read.readings:
        if reading.file is read.readings[0].file:
            frame = (
                reading.frame[reading.frame["usable"] != "no"] if "usable" in reading.frame else reading.frame
            )
            sums = [
                frame[name].sum() for name in (count_use(reading.file), "dead", "new_redds") if name in frame
            ]
            total += next(filter(None, sums), 0) if sums else len(frame)
    if read.decisions.expected and number_or_none(read.decisions.expected) != round(total):
        message = f"you expect {read.decisions.expected}, but the file gives {total:,.0f} as it is read now"
        yield Finding("error", "expected", message)


def store_whole_season(upload: Upload, program: Program, progress: Progress, end: End) -> None:
    progress(5, "Opening the file")
    source, decisions = open_content(bytes(upload.content), upload.name), upload.decisions
    small_files.check_sheets(upload, (sheet for sheets in source.tables.values() for sheet in sheets))
    decided = dict.fromkeys(FILES, decisions.choices)
    data = season_from(
        source, read_files(source, decided, lambda percent, step: progress(20 + percent // 2, step))
    )
    info = msgspec.structs.replace(data.info, name=decisions.season_name or data.info.name)
    notes = [str(note) for note in sorted(data.reading_notes, key=lambda note: note.level != "warning")]
    if more := len(notes[MOST_LISTED:]):
        notes[MOST_LISTED:] = [f"There were {more:,} more notes like these."]
    progress(75, "Storing the records")
    with transaction.atomic():
        season = import_season(dataclasses.replace(data, info=info), program, upload.user, upload.name)
        end(Ending(f"Imported {season}.", notes=notes_on_import(season) + notes, season_id=season.pk))
