"""The projection of the whole run, as of the last day counted."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.figure import Figure
from estimates.analysis.in_season.projections import chance_of_goal, projections


def figures(analysis: Analysis) -> Iterator[Figure]:
    if analysis.data.history_daily.empty:
        return
    for area, projection in analysis.part(projections).items():
        yield Figure("projection", area, "", "", projection.estimate)
        for name, level in (("projection", 0.95), ("projection_80", 0.8)):
            lower, upper = projection.limits(level)
            yield Figure(f"{name}_lower", area, "", "", lower)
            yield Figure(f"{name}_upper", area, "", "", upper)
        chance = chance_of_goal(analysis, area, projection)
        if chance is not None:
            yield Figure("chance_of_goal", area, "", "", chance)
