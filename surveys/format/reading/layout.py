"""Find the table in a sheet: its headings, and which rows are records."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from surveys.format.columns import RecordFile
from surveys.format.findings import Finding
from surveys.format.reading.choices import Choices
from surveys.format.reading.headings import SPECIES, Heading, extra_targets, heading_row, map_headings
from surveys.format.reading.numerals import MM_PER_UNIT
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.spellings import is_total, plain

_UNIT_WORDS = {
    "",
    "mm",
    "cm",
    "in",
    "m",
    "g",
    "min",
    "fish",
    "count",
    "units",
    "unit",
    "pct",
    "yyyy mm dd",
    "text",
}


@dataclass(frozen=True)
class Layout:
    headings: list[Heading]
    columns: list[Sequence[str]]  # one for each heading
    numbers: list[int]
    findings: list[Finding]


def find_table(sheet: Sheet, file: RecordFile, choices: Choices, reaches: Collection[str]) -> Layout:
    top = heading_row(sheet, file)
    titles, rows, numbers = sheet.rows[top], sheet.rows[top + 1 :], sheet.numbers[top + 1 :]
    headings = map_headings(titles, file, choices)
    skipped = [(number, "it is above the headings") for number in sheet.numbers[:top]]
    if (
        rows
        and all(plain(cell) in _UNIT_WORDS for cell in rows[0])
        and any(plain(c) in MM_PER_UNIT for c in rows[0])
    ):
        units = dict(enumerate(map(plain, rows[0])))
        headings = [
            replace(h, unit=h.unit or units[h.position]) if units.get(h.position) in MM_PER_UNIT else h
            for h in headings
        ]
        skipped.append((numbers[0], "it gives the units"))
        rows, numbers = rows[1:], numbers[1:]
    width, findings = len(titles), []
    for row, number in zip(rows, numbers, strict=True):
        if any(row[width:]):
            message = (
                "the row has more cells than there are headings; a separator in a value needs quotation marks"
            )
            findings.append(Finding("error", "ragged_row", message, sheet.name, number))
    rows = [row if len(row) == width else (*row, *[""] * width)[:width] for row in rows]
    others = dict(_other_rows(rows, titles, headings, file, reaches))
    skipped += [(numbers[at], why) for at, why in others.items()]
    findings += [
        Finding("note", "row_skipped", f"skipped, as {why}", sheet.name, number) for number, why in skipped
    ]
    kept = [at for at in range(len(rows)) if at not in others]
    rows, numbers = [rows[at] for at in kept], [numbers[at] for at in kept]
    columns: list[Sequence[str]] = list(zip(*rows, strict=True)) or [()] * width
    layout = Layout(headings, columns, numbers, findings)
    _name_by_values(layout, file, choices, sheet.name)
    layout.findings.extend(_notes_of_totals(layout, sheet.name))
    return layout


def _notes_of_totals(layout: Layout, name: str) -> Iterator[Finding]:
    message = "its note speaks of a total, but it is a whole record, and counts"
    for heading in (heading for heading in layout.headings if heading.target == "notes"):
        for number, text in zip(layout.numbers, layout.columns[heading.position], strict=True):
            if "total" in text.casefold() and is_total(text):
                yield Finding("note", "interpreted", message, name, number)


def _name_by_values(layout: Layout, file: RecordFile, choices: Choices, name: str) -> None:
    for at, heading in enumerate(layout.headings):
        target = _shown_by_values(heading, layout.columns[at], file, {h.target for h in layout.headings})
        if target and heading.text not in choices.columns:
            layout.headings[at] = replace(heading, target=target)
            message = f"by its values, this was read as {target}"
            layout.findings.append(Finding("note", "interpreted", message, name, None, heading.text))


def _shown_by_values(heading: Heading, texts: Sequence[str], file: RecordFile, taken: set[str]) -> str:
    """A column with an unknown heading that holds nothing but two or more of one column's own words."""
    if heading.target == "count" and plain(heading.text) == "fish" and SPECIES in extra_targets(file):
        return SPECIES if any(texts) and all(text[:1].isalpha() for text in set(texts) - {""}) else ""
    words = set() if heading.target else {text.casefold() for text in set(texts)} - {""}
    fitting = (
        c.name for c in file.columns if c.name not in taken and len(words) > 1 and words <= {*c.choices}
    )
    return next((name for name in fitting if name != "flesh"), "")  # red and white may be a tag's colour


def _other_rows(
    rows: list[Sequence[str]],
    titles: Sequence[str],
    headings: list[Heading],
    file: RecordFile,
    reaches: Collection[str],
) -> Iterator[tuple[int, str]]:
    """A total's word stands first in its row, where a record needs something else, or beside a gap."""
    required = [h.position for h in headings if (column := file.by_name.get(h.target)) and column.required]
    prose = {
        h.position for h in headings if h.target in ("notes", "description", "crew", "unreadable", "area")
    }
    # An owner's column of words, such as the height of the water, may well say “Average”.
    prose |= {
        h.position
        for h in headings
        if not h.target
        and any(row[h.position][:1].isalpha() and not is_total(row[h.position]) for row in rows)
    }
    words = {text for text in set().union(*rows) if is_total(text) and text not in reaches}
    for at, row in enumerate(rows):
        if row == titles:
            yield at, "it repeats the headings"
        elif not words.isdisjoint(row):
            places = {place for place, cell in enumerate(row) if cell in words}
            first = next(place for place, cell in enumerate(row) if cell)
            if (places - prose) & {first, *required} or not all(row[place] for place in required):
                yield at, f"it is a total or an average (“{row[min(places)]}”)"
