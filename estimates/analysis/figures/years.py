"""The goal in force, and the recruits of each complete brood."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.figure import Figure
from estimates.analysis.years.broods import broods
from estimates.analysis.years.record import years_on_record


def figures(analysis: Analysis) -> Iterator[Figure]:
    record = analysis.part(years_on_record)
    for area in (*record.places.names, ""):
        areas = record.areas_named(area)
        if goal := record.goal(analysis.data.info.year, areas):
            yield Figure("goal_lower", area, "", "", goal.lower)
            if goal.upper is not None:
                yield Figure("goal_upper", area, "", "", goal.upper)
        for brood in broods(record, areas):
            if brood.recruits is not None:
                yield Figure("recruits", area, "", str(brood.year), brood.recruits)
