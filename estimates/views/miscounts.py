"""Warnings about the records that put a wrong number of fish into the estimate until someone settles them."""

from collections.abc import Sequence
from dataclasses import dataclass

from surveys.checks import large_counts, repeated_rows, stream_counts
from surveys.checks.subject import Kind
from surveys.records.quality import RecordWarning

_UNBELIEVABLE = large_counts.KINDS
_UNUSUAL = (
    repeated_rows.REPEATED,
    stream_counts.STANDS_OUT,
    stream_counts.PASSAGE_REPEATED,
)


@dataclass(frozen=True)
class Miscount:
    """The open warnings of one kind."""

    kind: Kind
    example: str  # the first one's message
    records: int

    @property
    def is_unbelievable(self) -> bool:
        return self.kind in _UNBELIEVABLE

    @property
    def text(self) -> str:
        return f"{self.kind.title}: {self.example}."


def miscounts(warnings: Sequence[RecordWarning]) -> list[Miscount]:
    """Return one for each kind among the open warnings, the worst first."""
    found = []
    for kind in (*_UNBELIEVABLE, *_UNUSUAL):
        if alike := [warning for warning in warnings if warning.code == kind.code]:
            found.append(Miscount(kind, alike[0].message.rstrip("."), len(alike)))
    return found
