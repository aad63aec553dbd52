from collections.abc import Iterator

from estimates.analysis.season import Analysis
from estimates.reports.document import Block


def blocks(analysis: Analysis) -> Iterator[Block]:
    yield from ()
