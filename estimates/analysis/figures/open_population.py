"""The open-population estimate of a carcass-tagging season."""

from collections.abc import Iterator

from estimates.analysis.figures.estimators import estimator_figures
from estimates.analysis.figures.figure import Figure
from estimates.analysis.season import Analysis


def figures(analysis: Analysis) -> Iterator[Figure]:
    yield from estimator_figures(analysis, "open_population", "open_population")
