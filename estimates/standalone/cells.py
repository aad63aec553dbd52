"""The rows of a file as text cells, and the counts in them."""

import re
from pathlib import Path
from typing import NamedTuple

from surveys.format.columns import LARGEST_COUNT
from surveys.format.reading.sheets import decode, read_file, read_sheets

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.\s])\d{3}(\1\d{3})*")


class Line(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def file_text(path: Path) -> str:
    return decode(read_file(path), path.name)[0]


def read_lines(path: Path) -> list[Line]:
    """Of a text file, or a workbook's first sheet; without empty rows, or the empty cells that end a row."""
    lines = []
    for sheet in read_sheets(read_file(path), path.name)[:1]:
        for number, row in zip(sheet.numbers, sheet.rows, strict=True):
            last = max(at for at, cell in enumerate(row) if cell)
            lines.append(Line(number, [_ungrouped(cell, sheet.delimiter or ",") for cell in row[: last + 1]]))
    return lines


def _ungrouped(cell: str, delimiter: str) -> str:
    """Without its thousands separators, unless they could be a decimal mark."""
    match = _GROUPED.fullmatch(cell)
    if match and (match[1].isspace() or match[1] == delimiter):
        return cell.replace(match[1], "")
    return cell


def number_or_none(text: str) -> float | None:
    return float(text) if _NUMBER.fullmatch(text) else None


def count_in(line: Line, column: int) -> float:
    if _GROUPED.fullmatch(line.cell(column)):
        raise refusal(line, column, "clear: write it with no thousands separator, or as a whole number")
    number = number_or_none(line.cell(column))
    if number is None or not 0 <= number <= LARGEST_COUNT:
        raise refusal(line, column, "a count")
    return number


def refusal(line: Line, column: int, wanted: str) -> ValueError:
    found = f"“{line.cell(column)[:40]}”" if line.cell(column) else "a blank"
    return ValueError(f"row {line.number}, column {column + 1}: {found} is not {wanted}")
