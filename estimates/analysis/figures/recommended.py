"""The figures of the recommended estimate. Like `escapement`, a sum holds the strata that have one."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.recommendation import recommended_escapement
from estimates.analysis.figure import Figure, figure_cells


def figures(analysis: Analysis) -> Iterator[Figure]:
    escapement = analysis.part(recommended_escapement)
    for area, sex in figure_cells(escapement.areas) if escapement else ():
        if escapement and (total := escapement.total(area, sex)):
            yield Figure("recommended", area, sex, "", total.estimate)
            yield Figure("recommended_lower", area, sex, "", total.lower)
            yield Figure("recommended_upper", area, sex, "", total.upper)
