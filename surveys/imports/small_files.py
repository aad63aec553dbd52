"""A file of few bytes can still be much work. It is then read by the worker, and not in its request."""

from collections.abc import Iterable

from surveys.format.reading.sheets import Sheet
from surveys.imports.models import Upload

_MOST_COLUMNS = 100
_MOST_CELLS = 100_000
_MOST_TEXTS = 10_000  # each distinct one is tried as a date, a number and a place
_MOST_YEARS = 10


class TooHeavy(Exception):
    """For the request that is reading it."""


def check_sheets(upload: Upload, sheets: Iterable[Sheet]) -> None:
    cells = texts = 0
    for sheet in sheets if upload.is_small else ():
        width = max(map(len, sheet.rows), default=0)
        cells += width * len(sheet.rows)
        if width > _MOST_COLUMNS or cells > _MOST_CELLS:
            raise TooHeavy
        texts += sum(len(column.distinct) for column in sheet.columns)
        if texts > _MOST_TEXTS:
            raise TooHeavy


def check_years(upload: Upload, years: int) -> None:
    """The file is read once for each."""
    if upload.is_small and years > _MOST_YEARS:
        raise TooHeavy
