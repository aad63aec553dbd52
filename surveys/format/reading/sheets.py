"""Any file as rows of text: CSV, TSV, XLSX or XLS, in whatever encoding it was saved."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd

from surveys.format.findings import Finding, FormatError
from surveys.format.reading import limits
from surveys.format.reading.texts import Positions, Texts
from surveys.format.reading.workbooks import XLS, ZIP, parse_workbook

_DELIMITERS = ",;\t|"
_ROWS_SNIFFED = 60
_MANY_LINES = 5000
_READ_AT_ONCE = 50_000_000  # characters; in pieces it takes half as long again, and less memory


class Grid(Sequence[Sequence[str]]):
    """The rows of a large table, which is held as columns."""

    def __init__(self, columns: list[Texts]) -> None:
        self.columns = columns

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return list(Grid([column.take(at) for column in self.columns]))
        return tuple(column[at] for column in self.columns)

    def __iter__(self) -> Iterator[Sequence[str]]:
        return zip(*(column.spread(str) for column in self.columns), strict=True)


@dataclass
class Sheet:
    """Rows that are not empty, numbered as in a spreadsheet. A workbook has no delimiter."""

    name: str
    rows: Sequence[Sequence[str]] = ()
    numbers: Sequence[int] = ()
    delimiter: str = ""
    notes: list[Finding] = field(default_factory=list)
    left_out: dict[str, list[int]] = field(default_factory=dict)  # rows of a lab's file, by reason

    @cached_property
    def columns(self) -> list[Texts]:
        if isinstance(self.rows, Grid):
            return self.rows.columns
        limits.check_shape(0, len(self.rows) * max(map(len, self.rows), default=0), self.name)
        return [Texts.of(cells) for cells in zip_longest(*self.rows, fillvalue="")]

    def rows_under(self, top: int) -> tuple[Positions, list[Texts]]:
        """Return the numbers and the columns of the rows under the one at position `top`."""
        if top not in self._bodies:
            numbers = np.asarray(self.numbers[top + 1 :], dtype=np.intp)
            self._bodies[top] = numbers, [column.take(slice(top + 1, None)) for column in self.columns]
        return self._bodies[top]

    @cached_property
    def _bodies(self) -> dict[int, tuple[Positions, list[Texts]]]:
        return {}

    @cached_property
    def first_rows(self) -> Sequence[Sequence[str]]:
        """Those among which the headings are looked for."""
        return self.rows[:40]


def read_file(path: Path) -> bytes:
    limits.check_size(path.stat().st_size, path.name)
    return path.read_bytes()


def read_sheets(content: bytes, name: str) -> list[Sheet]:
    """A text file is one sheet, named for the file. A workbook's empty sheets are left out."""
    limits.check_size(len(content), name)
    if content.startswith((ZIP, XLS)):
        return [Sheet(title, rows, numbers) for title, numbers, rows in parse_workbook(content, name) if rows]
    text, notes = decode(content, name)
    return [_text_sheet(text, Sheet(name, notes=notes))]


def decode(content: bytes, name: str) -> tuple[str, list[Finding]]:
    encoding, notes = "utf-8-sig", []
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif (start := content[:200]).count(0) > len(start) // 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = _windows_text(content, name) if encoding == "utf-8-sig" else "\x00"
        notes = [Finding("note", "encoding", "the text is not UTF-8, and was read as Windows-1252", name)]
    if "\x00" in text:
        raise FormatError.because("this is not a text file: it is damaged, or holds null characters", name)
    return unicodedata.normalize("NFC", text), notes


def _windows_text(content: bytes, name: str) -> str:
    """Valid UTF-8 is kept, for a file that was edited in two programs."""
    text = content.decode("utf-8-sig", errors="surrogateescape")
    # Western text seldom has three accented letters together; other scripts have little else.
    if re.search("[\udc80-\udcff]{3}|[\udc81\udc8d\udc8f\udc90\udc9d]", text):
        raise FormatError.because("the encoding is not UTF-8, UTF-16 or Windows-1252; save it as UTF-8", name)
    return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252"), text)


def _text_sheet(text: str, sheet: Sheet) -> Sheet:
    stated = re.match(r'"?sep=(.)"?[ \t]*(?=[\r\n])', text, re.IGNORECASE)
    text = text[stated.end() :] if stated else text
    sheet.delimiter = stated[1] if stated else max(_DELIMITERS, key=lambda mark: _regularity(text, mark))
    lines = max(text.count("\n"), text.count("\r") if "\r" in text else 0)
    limits.check_shape(lines, lines + text.count(sheet.delimiter), sheet.name)
    if lines < _MANY_LINES or not _fill_quickly(sheet, text, lines):
        _fill(sheet, _csv_rows(text, sheet.delimiter))
    return sheet


def _csv_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)


def _fill(sheet: Sheet, lines: Iterable[Iterable[str]]) -> None:
    rows: list[Sequence[str]] = []
    numbers: list[int] = []
    shared: dict[str, str] = {}  # most cells repeat, and one copy of each keeps a large file small
    try:
        for number, cells in enumerate(lines, start=1):
            row = tuple([shared.setdefault(text, text) for text in map(str.strip, cells)])
            if any(row):
                rows.append(row)
                numbers.append(number)
    except csv.Error as error:
        message = f"a quotation mark is out of place, or is never closed ({error})"
        place = numbers[-1] + 1 if numbers else 1
        raise FormatError([Finding("error", "unreadable", message, sheet.name, place)]) from error
    sheet.rows, sheet.numbers = _within_the_widest(rows, sheet.name), numbers


def _within_the_widest(rows: list[Sequence[str]], name: str) -> list[Sequence[str]]:
    """A spreadsheet may save thousands of empty columns."""
    if max(map(len, rows), default=0) <= limits.MOST_COLUMNS:
        return rows
    width = max(at for row in rows for at, cell in enumerate(row, start=1) if cell)
    limits.check_width(width, name)
    return [row[:width] for row in rows]


def _fill_quickly(sheet: Sheet, text: str, lines: int) -> bool:
    """By pandas, for a file whose first row is its widest. Whatever is odd is left to `_fill` to name."""
    try:
        width = len(next(_csv_rows(text[:100_000], sheet.delimiter)))
        has_bare_returns = "\r" in text and text.count("\r") > text.count("\r\n")
        if not 0 < width <= limits.MOST_COLUMNS or width * lines > limits.MOST_CELLS or has_bare_returns:
            return False
        if '"' in text:
            deque(_csv_rows(text, sheet.delimiter), maxlen=0)  # pandas lets a misplaced one pass
        frame = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=sheet.delimiter,
            header=None,
            dtype="category",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=len(text) > _READ_AT_ONCE,
        )
    except (csv.Error, ValueError):
        return False
    coded = [frame[name].cat for name in frame]
    if any((column.codes < 0).any() for column in coded):
        return False
    columns = [Texts(c.codes.to_numpy(np.intp), c.categories.tolist()).respelt(str.strip) for c in coded]
    used = np.any([column.where(bool) for column in columns], axis=0)
    sheet.rows = Grid(columns if used.all() else [column.take(used) for column in columns])
    sheet.numbers = cast(Sequence[int], np.flatnonzero(used) + 1)
    return True


def _regularity(text: str, delimiter: str) -> tuple[int, int]:
    """How many of the first rows the delimiter splits alike, and into how many cells."""
    try:
        rows = list(
            islice(csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=delimiter), _ROWS_SNIFFED)
        )
    except csv.Error:
        return 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))
