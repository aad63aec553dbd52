"""Any file as rows of text: CSV, TSV, XLSX or XLS, in whatever encoding it was saved."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time
from itertools import islice
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from surveys.format.findings import Finding, FormatError
from surveys.format.reading import limits

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DELIMITERS = ",;\t|"
_ROWS_SNIFFED = 60


@dataclass
class Sheet:
    """Rows that are not empty, numbered as in a spreadsheet. A workbook has no delimiter."""

    name: str
    rows: list[Sequence[str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    delimiter: str = ""
    notes: list[Finding] = field(default_factory=list)

    def fill(self, rows: Iterable[Iterable[str]]) -> "Sheet":
        shared: dict[str, str] = {}  # most cells repeat, and one copy of each keeps a large file small
        for number, cells in enumerate(rows, start=1):
            row = tuple([shared.setdefault(text, text) for text in map(str.strip, cells)])
            if any(row):
                self.rows.append(row)
                self.numbers.append(number)
        return self


def read_file(path: Path) -> bytes:
    limits.check_size(path.stat().st_size, path.name)
    return path.read_bytes()


def read_sheets(content: bytes, name: str) -> list[Sheet]:
    """A text file is one sheet, named for the file. A workbook's empty sheets are left out."""
    limits.check_size(len(content), name)
    if content.startswith((_ZIP, _XLS)):
        return _workbook_sheets(content, name)
    text, notes = decode(content, name)
    return [_text_sheet(text, Sheet(name, notes=notes))]


def is_workbook(content: bytes, name: str) -> bool:
    if not content.startswith(_ZIP):
        return content.startswith(_XLS)
    with limits.open_archive(content, name) as archive:
        return "xl/workbook.xml" in archive.namelist()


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
    lines = max(text.count("\n"), text.count("\r"))
    limits.check_shape(lines, lines + text.count(sheet.delimiter), sheet.name)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=sheet.delimiter, skipinitialspace=True, strict=True
    )
    try:
        return sheet.fill(reader)
    except csv.Error as error:
        message = f"a quotation mark is out of place, or is never closed ({error})"
        row = sheet.numbers[-1] + 1 if sheet.numbers else 1
        raise FormatError([Finding("error", "unreadable", message, sheet.name, row)]) from error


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


def _workbook_sheets(content: bytes, name: str) -> list[Sheet]:
    if not is_workbook(content, name):
        raise FormatError.because("this is a zip, or a kind of workbook other than XLSX or XLS", name)
    if content.startswith(_ZIP):
        limits.check_workbook(content, name)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = ((title, workbook.get_sheet_by_name(title)) for title in workbook.sheet_names)
        sheets = [
            Sheet(title).fill(map(_cell_text, row) for row in grid.to_python(skip_empty_area=False))
            for title, grid in grids
        ]
    except CalamineError as error:
        raise FormatError.because(f"the workbook is damaged or has a password ({error})", name) from error
    return [sheet for sheet in sheets if sheet.rows]


def _cell_text(value: object) -> str:
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value)
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    return value.date().isoformat() if isinstance(value, datetime) and value.time() == time() else str(value)
