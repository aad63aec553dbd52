"""The rows of a file as text cells, and the counts in them."""

import codecs
import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from surveys.format.columns import LARGEST_COUNT
from surveys.format.findings import FormatError

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.\s])\d{3}(\1\d{3})*")


class Line(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def file_text(path: Path) -> str:
    content = path.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if wide else "utf-8-sig", errors="replace")


def read_lines(path: Path) -> list[Line]:
    """Without empty rows, or the empty cells at the end of a row."""
    text = file_text(path)
    if "\x00" in text:
        raise FormatError.because("this is not a CSV file; save it as one", path.name)
    delimiter = max(";\t,", key=lambda mark: sum(mark in line for line in text.splitlines()))
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
    except csv.Error as error:
        raise FormatError.because(f"this is not a CSV file ({error})", path.name) from error
    lines = []
    for number, row in enumerate(rows, 1):
        cells = [_ungrouped(cell.strip(), delimiter) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            lines.append(Line(number, cells))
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
