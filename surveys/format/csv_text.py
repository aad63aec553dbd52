"""Write CSV in which a spreadsheet cannot take anyone's text for a formula."""

import csv
import re
from collections.abc import Iterable, Sequence
from types import SimpleNamespace

from surveys.format.reading.spellings import is_error_cell, is_missing, is_total

# Text that already looks guarded gets another apostrophe, so that reading it back is exact.
_DANGEROUS = re.compile(r"'*[=+\-@\t\r\n]")


def guard(text: str) -> str:
    return f"'{text}" if _DANGEROUS.match(text) else text


def unguard(text: str) -> str:
    guarded = text.startswith("'") and (_DANGEROUS.match(text) or reads_as_no_record(text))
    return text[1:] if guarded else text


def reads_as_no_record(text: str) -> bool:
    """Text such as NA or Total, which an export must guard too if it is to be read back as text."""
    bare = text.lstrip("'")
    return is_missing(bare) or is_total(bare) or is_error_cell(bare)


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """None is blank, and a whole number has no decimal point."""
    lines: list[str] = []
    # The writer quotes only the line breaks that are in its own line ending, so it is given both.
    csv.writer(SimpleNamespace(write=lines.append)).writerows([_cell(value) for value in row] for row in rows)
    return "".join(f"{line[:-2]}\n" for line in lines)


def csv_bytes(text: str, bom: bool) -> bytes:
    """Return the text as UTF-8, with or without a byte-order mark.

    Excel garbles accents without the mark. Most programs take it for a part of the first heading.
    """
    return text.encode("utf-8-sig" if bom else "utf-8")


def _cell(value: object) -> object:
    if isinstance(value, str):
        return guard(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
