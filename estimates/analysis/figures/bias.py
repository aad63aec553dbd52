from collections.abc import Iterator

from estimates.analysis.figures.figure import Figure
from estimates.analysis.season import Analysis


def figures(analysis: Analysis) -> Iterator[Figure]:
    yield from ()
