"""What is wrong or doubtful in a table's columns as a whole, before any cell is read."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from surveys.format.columns import RecordFile
from surveys.format.reading.choices import Choices
from surveys.format.reading.headings import TALLY, Heading, misspelling_of
from surveys.format.reading.spellings import squeezed

Columns = Sequence[tuple[Heading, Sequence[str]]]


class Remark(NamedTuple):
    level: Literal["error", "note"]
    code: str
    message: str
    column: str = ""


def check_mapped(file: RecordFile, mapped: Columns, choices: Choices) -> Iterator[Remark]:
    names = Counter(heading.column_name for heading, _ in mapped)
    tallied = any(name.startswith(TALLY) for name in names)
    for name in (name for name, uses in names.items() if uses > 1):
        both = " and ".join(f"“{h.text}”" for h, _ in mapped if h.column_name == name)
        yield Remark("error", "repeated_column", f"{both} both stand for {name}")
    if tallied and names.keys() & {"sex", "count"}:
        message = "use either a column for each sex, or columns of sex and count"
        yield Remark("error", "repeated_column", message)
    for heading, texts in mapped:
        guessed = squeezed(heading.text) != "count" and heading.text not in choices.columns
        if heading.target == "count" and guessed and _is_running_number(texts):
            message = "this looks like a running number; if it does count fish, name it count"
            yield Remark("error", "running_number", message, heading.text)
        if heading.target == "count" and "sex" in names:
            others = [column for other, column in mapped if other is not heading]
            yield from _doubtful_dashes(heading, set(texts) - choices.values.get("count", {}).keys(), others)
    supplied = {*names, *["sex"] * tallied, *["result"] * ("code" in names)}
    for column in (c for c in file.columns if c.required and c.name not in supplied):
        message = "this column is required, and no heading stands for it"
        yield Remark("error", "missing_column", message, column.name)


def check_unmapped(file: RecordFile, mapped: Columns, unmapped: Columns, kept: bool) -> Iterator[Remark]:
    """Columns are `kept` where nobody looks over the headings, so a near miss is refused there."""
    names = {heading.column_name for heading, _ in mapped}
    lacks_count = "count" in file.by_name and "sex" in names and "count" not in names
    for heading, texts in ((heading, texts) for heading, texts in unmapped if any(texts)):
        # “No.” may number the rows or count their fish.
        may_count = lacks_count and squeezed(heading.text) in ("no", "num") and not _is_running_number(texts)
        if not kept:
            yield Remark("note", "unknown_column", "this column is not imported", heading.text)
        elif meant := "count" if may_count else misspelling_of(heading, file, names):
            message = f"if this is {meant}, spell it so; if not, rename it"
            yield Remark("error", "misspelt_column", message, heading.text)
        else:
            message = "this is not a column of ours: it is kept, but not used"
            yield Remark("note", "unknown_column", message, heading.text)


def _is_running_number(texts: Sequence[str]) -> bool:
    numbers = sorted(int(text) for text in texts if text.isdecimal() and len(text) < 12)
    return len(texts) == len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _doubtful_dashes(
    heading: Heading, counts: Collection[str], others: Sequence[Sequence[str]]
) -> Iterator[Remark]:
    """On a tally sheet a dash is none, unless it is how the whole file writes a blank, which is one fish."""
    for dash in (text for text in sorted(counts) if text and not text.strip("-–—")):
        if not any(dash in column for column in others):
            message = f"“{dash}” could be no fish or one fish; write 0 for none, or 1"
            yield Remark("error", "invalid_value", message, heading.text)
