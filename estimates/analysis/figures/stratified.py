"""Schaefer's and Darroch's estimates, grouped as temporal or spatial."""

from collections.abc import Iterator

from estimates.analysis.estimators import STRATIFIED
from estimates.analysis.figures.estimators import estimator_figures
from estimates.analysis.figures.figure import Figure
from estimates.analysis.season import Analysis


def figures(analysis: Analysis) -> Iterator[Figure]:
    for estimator in STRATIFIED:
        quantity, kind = estimator.split("_")
        yield from estimator_figures(analysis, estimator, quantity, kind)
