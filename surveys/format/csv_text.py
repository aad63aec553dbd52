"""Write CSV in which a spreadsheet cannot take anyone's text for a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# Text that already looks guarded gets another apostrophe, so that reading it back is exact.
_DANGEROUS = re.compile(r"'*[=+\-@\t\r\n]")


def guard(text: str) -> str:
    return f"'{text}" if _DANGEROUS.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _DANGEROUS.match(text) else text


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """None is blank, and a whole number has no decimal point."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows([_cell(value) for value in row] for row in rows)
    return buffer.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, str):
        return guard(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
