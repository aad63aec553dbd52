"""The figures of an estimator other than the pooled Petersen."""

from collections.abc import Iterator
from dataclasses import replace

from estimates.analysis.estimators import estimates_by
from estimates.analysis.figures.figure import FIGURE_SEXES, Figure
from estimates.analysis.season import Analysis
from surveys.format.plan import Estimator


def estimator_figures(
    analysis: Analysis, estimator: Estimator, quantity: str, group: str = ""
) -> Iterator[Figure]:
    """Of the mark-recapture areas only. A sum is given only when all of its strata have an estimate."""
    escapement = replace(analysis.pooled, strata=tuple(estimates_by(analysis, estimator)))
    for area in dict.fromkeys((*escapement.areas, "")):
        for sex in FIGURE_SEXES:
            if (total := escapement.total(area, sex)) and not total.missing:
                yield Figure(quantity, area, sex, group, total.estimate)
                yield Figure(f"{quantity}_lower", area, sex, group, total.lower)
                yield Figure(f"{quantity}_upper", area, sex, group, total.upper)
