"""Warnings about the records that put a wrong number of fish into the estimate until someone settles them."""

from collections.abc import Sequence
from dataclasses import dataclass

from surveys.checks import large_counts, repeated_rows, stream_counts
from surveys.records.quality import RecordWarning

_UNBELIEVABLE = large_counts.KINDS
_UNUSUAL = (
    repeated_rows.REPEATED,
    stream_counts.STANDS_OUT,
    stream_counts.PASSAGE_REPEATED,
)


@dataclass(frozen=True)
class Miscount:
    code: str
    text: str
    treatment: str
    records: int
    is_unbelievable: bool


def miscounts(warnings: Sequence[RecordWarning]) -> list[Miscount]:
    """One for each kind among the open warnings, the worst first, in the words of its first record."""
    found = []
    for kind in (*_UNBELIEVABLE, *_UNUSUAL):
        if alike := [warning for warning in warnings if warning.code == kind.code]:
            text = f"{kind.title}: {alike[0].message.rstrip('.')}."
            found.append(Miscount(kind.code, text, kind.treatment, len(alike), kind in _UNBELIEVABLE))
    return found
