"""The fields that a program adds to its sheets.

A value is kept as text among its record's own columns (`extra`), under the field's name, so it is imported
and exported as any such column is. Among a record's values, it goes by that name behind `OWN`.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from surveys.format.columns import LABEL_LENGTH, LARGEST_COUNT, Column
from surveys.format.own_columns import typed_plainly

OWN = "own:"
_POSITION = re.compile(r"(-?\d+(?:\.\d+)?)\s*[, ]\s*(-?\d+(?:\.\d+)?)")

Name = Annotated[str, Meta(min_length=1, max_length=LABEL_LENGTH)]
SheetFile = Literal["tagging", "recoveries", "resurveys", "walks", "passage", "removals", "visits"]


class OwnField(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    file: SheetFile
    name: Name
    kind: Literal["number", "choice", "yes_no", "text", "position"]
    choices: tuple[Name, ...] = ()
    repeats: bool = False  # the sheet offers the last fish's value for the next

    def __post_init__(self) -> None:
        if (self.kind == "choice") != (len(set(self.choices)) > 1):
            raise ValueError(f"“{self.name}” needs two or more choices if it is a choice, and otherwise none")

    @property
    def column(self) -> Column:
        kind: Any = self.kind if self.kind in ("number", "yes_no") else "text"
        return Column(
            OWN + self.name,
            kind,
            choices=self.choices,
            minimum=-LARGEST_COUNT,
            label=self.name,
            sheet_place=900,
        )

    def text_in(self, extra: Mapping[str, Any] | None) -> str:
        """Return the field's text among a row's own columns, whatever the case of its heading."""
        for heading, text in (extra or {}).items():
            if heading.casefold() == self.name.casefold():
                return as_text(text)
        return ""

    def read(self, text: str) -> Any:
        """Return a number, a word, or a latitude and longitude; None if the text is blank or unfit."""
        if self.kind == "position":
            found = _POSITION.fullmatch(text)
            is_on_earth = found and abs(float(found[1])) <= 90 and abs(float(found[2])) <= 180
            return (float(found[1]), float(found[2])) if found and is_on_earth else None
        if self.kind == "text" or text in self.choices:
            return text or None
        try:
            return typed_plainly(self.column, text)
        except ValueError:
            return None


def as_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value).strip()


def own_values(values: Mapping[str, Any]) -> dict[str, str]:
    """Return the program's own columns among a record's values, as text."""
    return {name: as_text(value) for name, value in values.items() if name.startswith(OWN)}


def respelt(extra: Mapping[str, Any], fields: Iterable[OwnField]) -> dict[str, Any]:
    """Return an imported row's own columns, with each field's heading and choice spelt as on the sheet."""
    row = dict(extra)
    for field in fields:
        if text := field.text_in(row):
            row = {heading: row[heading] for heading in row if heading.casefold() != field.name.casefold()}
            row[field.name] = (field.column.choices and field.read(text)) or text
    return row
