"""The proposed mapping as rows of a form, and the decisions that come back from it."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.http import QueryDict

from surveys.format.columns import RECORD_FILES, RecordFile
from surveys.format.read import QUESTIONS
from surveys.format.reading.choices import BLANK, LEAVE_OUT, Choices, Known
from surveys.format.reading.headings import SPECIES, TALLY, extra_targets, heading_row
from surveys.format.reading.table import Reading
from surveys.imports.models import Decisions
from surveys.imports.reading import ReadUpload
from surveys.models import RECORD_MODELS

Options = list[tuple[str, str]]

KINDS = {file.name: file.name.replace("cwt", "CWT").replace("_", " ") for file in RECORD_FILES}
KINDS |= {"recoveries": "carcass recoveries", "tagging": "fish at tagging", "history": "earlier years"}
ANSWERS = {
    "date_order": (
        "Dates are written",
        [("day", "Day first: 7/9 is 7 September"), ("month", "Month first: 7/9 is 9 July")],
    ),
    "length_unit": ("Lengths are in", [("mm", "Millimetres"), ("cm", "Centimetres")]),
    "decimal_mark": ("The decimal mark is", [(".", "A point: 1.5"), (",", "A comma: 1,5")]),
    "marked_tallies": (
        "Marked fish are",
        [("within", "Within the count of their sex"), ("besides", "Besides the count of their sex")],
    ),
}
_MOST_VALUES = 60


@dataclass(frozen=True)
class Field:
    """One control. Without options it is a text box."""

    name: str
    label: str
    value: str
    options: Options | None = None
    detail: str = ""
    needed: bool = False


def target_name(file: RecordFile, target: str) -> str:
    if target.startswith(TALLY):
        _, sex, *marked = target.split()
        return f"Count of {'marked ' * len(marked)}{'fish of unknown sex' if sex == 'unknown' else sex + 's'}"
    fields = {field.name: str(field.verbose_name) for field in RECORD_MODELS[file.name]._meta.concrete_fields}
    name = fields.get(target, target.replace("_", " ")).removesuffix(" (mm)")
    return name[0].upper() + name[1:]


def column_fields(read: ReadUpload) -> Iterator[Field]:
    for reading in () if read.lab_title else read.readings:
        targets = (*reading.file.by_name, *extra_targets(reading.file))
        options = [("", "Not imported"), *((target, target_name(reading.file, target)) for target in targets)]
        first_rows = read.sheet.rows[heading_row(read.sheet, reading.file) :][:60]
        for heading in reading.headings:
            cells = (row[heading.position] for row in first_rows if heading.position < len(row))
            examples = [cell[:24] for cell in dict.fromkeys(cells) if cell and cell != heading.text]
            yield Field(
                f"column:{heading.text}", heading.text, heading.target, options, ", ".join(examples[:3])
            )


def missing_fields(read: ReadUpload) -> Iterator[Field]:
    """What the file lacks, or leaves open."""
    choices = read.decisions.choices
    for reading in read.readings:
        lacking = {error.column for error in reading.errors if error.code == "missing_column"}
        for column in reading.file.columns:
            has_blanks = column.required and "" in reading.texts.get(column.name, ())
            if (
                column.name in lacking
                or column.name in choices.constants
                or (has_blanks and column.kind == "date")
            ):
                options = _values_of(reading.file, column.name, read.known)
                hint = "For every row that has none" + (
                    ", such as 2026-10-01" if column.kind == "date" else ""
                )
                value = choices.constants.get(column.name, "")
                label = target_name(reading.file, column.name)
                yield Field(
                    f"constant:{column.name}",
                    label,
                    value,
                    options and [("", "Choose…"), *options],
                    hint,
                    not value,
                )
    asked = {error.code for reading in read.readings for error in reading.errors}
    for question in (q for q in QUESTIONS if q in asked or getattr(choices, q)):
        label, options = ANSWERS[question]
        yield Field(
            question, label, getattr(choices, question), [("", "Choose…"), *options], needed=question in asked
        )


def value_groups(read: ReadUpload) -> Iterator[tuple[str, list[Field]]]:
    for reading in read.readings:
        for target in reading.texts:
            if fields := list(_value_fields(read, reading, target)):
                yield target_name(reading.file, target), fields


def _value_fields(read: ReadUpload, reading: Reading, target: str) -> Iterator[Field]:
    values = _values_of(reading.file, target, read.known)
    column = reading.file.by_name.get(target)
    if values is None and target not in (SPECIES, "stock"):
        return
    meanings, chosen = reading.meanings.get(target, {}), read.decisions.choices.values.get(target, {})
    own = {SPECIES: read.known.info.species, "stock": read.known.info.stock}.get(target, "")
    others = [
        *([] if column and column.required else [(BLANK, "Not recorded")]),
        (LEAVE_OUT, "Leave these rows out"),
    ]
    for text in sorted(reading.texts[target], key=lambda text: (text in meanings, text))[:_MOST_VALUES]:
        if not text and text in meanings and text not in chosen:
            continue
        meaning = meanings.get(text, "")
        automatic = (
            "Choose…"
            if text not in meanings
            else f"As read: {'not recorded' if meaning is None else meaning}"
        )
        options = [
            ("", "As read" if text in chosen else automatic),
            *(values or [(own, own)] * bool(own)),
            *others,
        ]
        rows = f"{reading.texts[target][text]:,} row{'s' * (reading.texts[target][text] > 1)}"
        needed = text not in meanings and text not in chosen
        yield Field(f"value:{target}:{text}", text or "(blank)", chosen.get(text, ""), options, rows, needed)


def _values_of(file: RecordFile, target: str, known: Known) -> Options | None:
    if target in ("reach", "tagged_in"):
        return [(name, name) for name in (known.reaches or () if target == "reach" else known.areas)]
    column = file.by_name.get(target)
    return (
        [(str(choice), str(choice).replace("_", " ")) for choice in column.choices]
        if column and column.choices
        else None
    )


def decisions_from(posted: QueryDict, shown: ReadUpload) -> Decisions:
    """A different sheet or kind starts afresh, since the rest of the form described the old one."""
    sheet, kind = posted.get("sheet", shown.sheet.name), posted.get("kind", shown.decisions.kind)
    if sheet != shown.sheet.name:
        return Decisions(sheet)
    if kind != shown.decisions.kind:
        return Decisions(sheet, kind if kind in KINDS else "")
    texts = {name.replace("\x00", ""): str(text).strip().replace("\x00", "") for name, text in posted.items()}
    fields = [(*name.split(":", 1), text) for name, text in texts.items() if ":" in name]
    values: dict[str, dict[str, str]] = {}
    for role, name, text in fields:
        if role == "value" and text:
            target, _, written = name.partition(":")
            values.setdefault(target, {})[written] = text
    answers = {q: texts.get(q, "") if texts.get(q) in dict(ANSWERS[q][1]) else "" for q in QUESTIONS}
    choices = Choices(
        {name: text for role, name, text in fields if role == "column"},
        values,
        {name: text for role, name, text in fields if role == "constant" and text},
        **answers,
    )
    parts = (
        tuple(part for part in shown.lab_parts if part in posted.getlist("parts"))
        if shown.lab_title
        else None
    )
    return Decisions(sheet, kind, parts, "add_repeats" in posted, choices)
