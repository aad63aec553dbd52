"""The projection of each area whose fish are counted as they pass, and of the whole season."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.whole_return import removals_in
from estimates.analysis.in_season.calendar import AlignedYears, Daily, align
from estimates.analysis.methods.registry import all_methods
from estimates.analysis.years.record import daily_counts, years_on_record
from estimates.stats.projection import FEWEST_YEARS, Projection, project, project_each_year


@dataclass(frozen=True)
class Trial:
    """Another year's projection on this date, beside what that year came to."""

    year: int
    so_far: float
    projection: Projection
    total: float

    @property
    def error(self) -> float:
        """How much too high the projection was, as a share of the total."""
        return self.projection.estimate / self.total - 1

    @property
    def was_within_80(self) -> bool:
        lower, upper = self.projection.limits(0.8)
        return lower <= self.total <= upper


@dataclass(frozen=True, eq=False)
class Passing:
    """The daily passage of one area or of the whole season, beside that of other years."""

    daily: Daily
    years: AlignedYears

    @property
    def can_project(self) -> bool:
        return len(self.years.others) >= FEWEST_YEARS

    def projection(self, days_ago: int = 0) -> Projection | None:
        """Return the projection as of the last day counted, or before it; None with too few other years."""
        days = len(self.years.own) - days_ago
        if not self.can_project or days < 1:
            return None
        return project(self.years.own[:days], self.years.others)

    @cached_property
    def trials(self) -> list[Trial]:
        """The projection's own record on this river."""
        days = len(self.years.own)
        others = self.years.others
        projections = project_each_year(others, days)
        return [
            Trial(year, float(run[:days].sum()), projection, float(run.sum()))
            for year, run, projection in zip(self.years.years, others, projections, strict=True)
        ]


def passing_fish(analysis: Analysis) -> dict[str, Passing]:
    """Return the passage by area. The whole season is under "", if every one of its areas has counts."""
    by_area: dict[str, Daily] = {}
    for method in all_methods():
        by_area |= {area: daily for area, daily in method.daily_fish(analysis).items() if daily}
    if by_area and by_area.keys() == analysis.data.places.whole:
        # The sum is complete only as far as the area whose counts end first.
        last_day = min(max(daily) for daily in by_area.values())
        summed: dict[date, float] = defaultdict(float)
        for daily in by_area.values():
            for day, fish in daily.items():
                if day <= last_day:
                    summed[day] += fish
        by_area[""] = dict(sorted(summed.items()))
    passing = {}
    for area, daily in by_area.items():
        history = daily_counts(analysis.data, area)
        others = dict(zip(history["date"].dt.date, history["count"], strict=True))
        passing[area] = Passing(daily, align(daily, others, analysis.data.info.year))
    return passing


def projections(analysis: Analysis) -> dict[str, Projection]:
    """Return the projection of each area that has one, and of the whole season ("") if it has one.

    If only the areas have other years, the whole is their sum. Its limits take them to err together, as
    neighbouring runs often do.
    """
    found = {}
    for area, passing in analysis.part(passing_fish).items():
        if projection := passing.projection():
            found[area] = projection
    areas = analysis.data.places.names
    if found and "" not in found and all(area in found for area in areas):
        found[""] = Projection(np.sum([found[area].totals for area in areas], axis=0))
    return found


def chance_of_goal(analysis: Analysis, area: str, projection: Projection) -> float | None:
    """Return the chance that the natural spawners reach the goal's lower bound; None if there is no goal.

    The projection is of fish that pass the site, so those already removed above it must be made good.
    """
    record = analysis.part(years_on_record)
    areas = record.areas_named(area)
    goal = record.goal(analysis.data.info.year, areas)
    if goal is None:
        return None
    return projection.chance_of(goal.lower + removed_after_passing(analysis, area))


def removed_after_passing(analysis: Analysis, area: str) -> float:
    """Return the fish that the site has counted but that will not spawn."""
    removals = removals_in(analysis, analysis.data.places.areas_named(area))
    return sum(each.fish for each in removals if each.is_counted or each.source == "plan")
