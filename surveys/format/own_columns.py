"""A program's own column that has the name of one of ours, as when a release adds that column."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, time
from typing import Any

from surveys.format.columns import FISH_LABELS, Column, RecordFile
from surveys.format.reading.spellings import choices_by_spelling, is_missing, squeezed
from surveys.format.rules import row_errors

# Nothing that could be read in two ways, such as 2,510.
_PLAIN_NUMBER = re.compile(r"-?(\d+\.?\d*|\.\d+)")
_PLAIN_TIME = re.compile(r"(\d\d?):(\d\d)(:00)?")


def namesake(heading: str, columns: Iterable[Column]) -> Column | None:
    """Return the column whose name the heading is, apart from case, spaces and punctuation."""
    key = squeezed(heading)
    for column in columns:
        if squeezed(column.name) == key:
            return column
    return None


def distinct_heading(heading: str, taken: Collection[str]) -> str:
    """Return a heading, such as "own weight_g", that is neither one of ours nor among `taken`."""
    heading = f"own {heading}"
    while heading in taken:
        heading = f"own {heading}"
    return heading


def headings_beside(ours: Iterable[str], own: Sequence[str]) -> list[str]:
    """Return the headings under which a program's own columns can be written beside ours."""
    our_keys = {squeezed(heading) for heading in ours}
    headings: list[str] = []
    for heading in own:
        if squeezed(heading) in our_keys:
            heading = distinct_heading(heading, [*own, *headings])
        headings.append(heading)
    return headings


def value_that_fits(file: RecordFile, column: Column, own_value: object, row: Mapping[str, Any]) -> Any:
    """Return the program's value as our column holds it, or None if it cannot go into this row."""
    try:
        value = typed_plainly(column, str(own_value).strip())
    except ValueError:
        return None
    is_free = row[column.name] in (None, "", column.default, value)
    if not is_free or row_errors(file, {**row, column.name: value}):
        return None
    return value


def typed_plainly(column: Column, text: str) -> Any:
    """Return the value that the text plainly is. Nobody is there to ask, so any other raises ValueError."""
    if column.choices:
        return _choice(column, text)
    if column.kind == "date":
        return date.fromisoformat(text)
    if column.kind == "time" and (clock := _PLAIN_TIME.fullmatch(text)):
        return time(int(clock[1]), int(clock[2]))
    if column.kind == "number" and _PLAIN_NUMBER.fullmatch(text):
        return float(text)
    if column.kind == "integer" and _PLAIN_NUMBER.fullmatch(text) and float(text).is_integer():
        return int(float(text))
    if column.kind == "text" and _is_text_for(column, text):
        return text
    raise ValueError(text)


def _choice(column: Column, text: str) -> str | int:
    # Squeezing would make "yes" of "yes?", and 1 of -1.
    if re.fullmatch(r"\w[\w ]*", text):
        key = squeezed(text)
        meant = choices_by_spelling(column).get(key)
        for choice in column.choices:
            if str(choice) == meant or squeezed(str(choice)) == key:
                return choice
    raise ValueError(text)


def _is_text_for(column: Column, text: str) -> bool:
    if column.name in (*FISH_LABELS, "tag_numbers"):
        # Fish are matched by these, so a description such as "left punch", or a 1 for yes, must stay out.
        return text not in ("0", "1") and any(character.isdigit() for character in text)
    return bool(text) and not is_missing(text)
