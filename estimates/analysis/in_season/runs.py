"""Each run's count to date, as a value that is stored with the season's result.

Results are kept for good, so a field may be added with a default, but never removed.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Literal

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.progress import areas_not_over
from estimates.analysis.in_season.calendar import AlignedYears
from estimates.analysis.in_season.projections import (
    Passing,
    chance_of_goal,
    passing_fish,
    projections,
    removed_after_passing,
)
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.totals.total import Total
from estimates.analysis.years.record import years_on_record
from estimates.stats.petersen import Floats
from surveys.format.populations import Goal

WEEK = 7
_TAIL = 0.005  # of the usual run; a chart leaves out the days before and after it

# What is counted: fish that passed, the highest count of live fish, new redds, or carcasses.
Measure = Literal["passage", "live", "redds", "carcasses"]


class Curve(Struct, frozen=True, omit_defaults=True):
    """A count as it stood on each of some days, perhaps with a band around it."""

    days: tuple[date, ...]
    fish: tuple[float, ...]
    lower: tuple[float, ...] = ()
    upper: tuple[float, ...] = ()

    def on(self, day: date) -> float:
        """Return the count as of a day, which is 0 before the first."""
        return next(
            (fish for each, fish in zip(self.days[::-1], self.fish[::-1], strict=True) if each <= day), 0
        )


class Projected(Struct, frozen=True):
    estimate: float
    lower: float  # the 95% limits
    upper: float
    lower_80: float
    upper_80: float
    chance_of_goal: float | None
    removed: float = 0  # of the fish counted so far
    # The rest is missing from a sum of several areas' projections.
    week_ago: float | None = None
    median_error_pct: float | None = None  # on this date, in the other years
    years_within_80: int | None = None
    fan: Curve | None = None  # from the last count to the estimate and its 80% limits


class Run(Struct, frozen=True, omit_defaults=True):
    """One population's count to date, or the sum of a season's several runs, which may have no `measure`."""

    name: str
    measure: Measure | None = None
    to_date: Curve | None = None
    # The rest is kept only while the run is arriving.
    is_running: bool = False
    spawners: Total | None = None
    goal: Goal | None = None
    other_years: int = 0
    usual: Curve | None = None  # the median of those years, within the middle 80% of them
    projection: Projected | None = None


def season_runs(analysis: Analysis) -> tuple[Run, ...]:
    """Return the season's runs, with their sum first if several are arriving.

    A run that is over keeps only its curve, for later years to compare with. A fence's needs none, since
    its days join the population's when the season is approved.
    """
    not_over = analysis.part(areas_not_over)
    runs = []
    for areas, measure, to_date in _curves(analysis):
        run = Run(" and ".join(areas), measure, to_date)
        if not not_over.keys().isdisjoint(areas):
            runs.append(_while_arriving(analysis, run, areas))
        elif measure != "passage":
            runs.append(run)
    whole = analysis.data.places.names
    if any(run.is_running for run in runs) and len(analysis.part(_surveyed_together)) > 1:
        runs.insert(0, _while_arriving(analysis, Run("All areas"), whole))
    return tuple(runs)


def _surveyed_together(analysis: Analysis) -> dict[tuple[str, ...], str]:
    """Return the areas of each run, with their survey. The areas of carcass surveys make one run."""
    reaches = analysis.data.reaches
    surveys = dict(zip(reaches["area"], reaches["method"], strict=True))
    runs: dict[tuple[str, ...], str]
    runs = {(area,): survey for area, survey in surveys.items() if survey in ("walks", "passage")}
    if others := tuple(area for area in surveys if (area,) not in runs):
        return {others: "carcasses", **runs}
    return runs


def _curves(analysis: Analysis) -> Iterator[tuple[tuple[str, ...], Measure, Curve]]:
    """Yield the areas of each run that has a count, with what was counted and its curve."""
    by_redds = {plan.area for plan in analysis.plan.counts if plan.estimator_in_use == "redds"}
    live = _walk_counts(analysis, "live")
    redds = _walk_counts(analysis, "new_redds")
    measure: Measure
    for areas, survey in analysis.part(_surveyed_together).items():
        if survey == "passage":
            passing = analysis.part(passing_fish).get(areas[0])
            measure, curve = "passage", _running_sum(passing.daily.items() if passing else ())
        elif survey == "carcasses":
            found = analysis.fish.carcasses[analysis.fish.carcasses["area"].isin(areas)]
            by_day = found.groupby("date")["count"].sum()
            measure, curve = "carcasses", _running_sum((day.date(), fish) for day, fish in by_day.items())
        elif areas[0] in by_redds:
            measure, curve = "redds", _running_sum((day, new) for day, _, new in redds[areas[0]])
        else:
            measure, curve = "live", _running_sum(_rises_in_peaks(live[areas[0]]))
        if curve.days:
            yield areas, measure, curve


def _walk_counts(analysis: Analysis, column: str) -> dict[str, list[tuple[date, str, float]]]:
    """Return each area's counts in a column of walks.csv, as (day, reach, count) in order of date."""
    reaches = analysis.data.reaches
    area_of_reach = dict(zip(reaches["reach"], reaches["area"], strict=True))
    counted = analysis.data.walks.dropna(subset=column)
    by_area = defaultdict(list)
    for (day, reach), count in counted.groupby(["date", "reach"])[column].sum().items():
        by_area[area_of_reach[reach]].append((day.date(), reach, count))
    return by_area


def _rises_in_peaks(counts: Iterable[tuple[date, str, float]]) -> Iterator[tuple[date, float]]:
    """Yield each count's day, and how far the count exceeds the highest before it in its reach."""
    peaks: dict[str, float] = defaultdict(float)
    for day, reach, live in counts:
        rise = max(live - peaks[reach], 0)
        peaks[reach] += rise
        yield day, rise


def _running_sum(rises: Iterable[tuple[date, float]]) -> Curve:
    """Return the sum as it stood at the end of each day. The rises are in order of date."""
    so_far = 0.0
    by_day = {}
    for day, rise in rises:
        so_far += float(rise)
        by_day[day] = round(so_far, 1)
    return Curve(tuple(by_day), tuple(by_day.values()))


def _while_arriving(analysis: Analysis, run: Run, areas: tuple[str, ...]) -> Run:
    """Return the run with its estimate, its goal and any projection."""
    run = replace(
        run,
        is_running=True,
        spawners=season_total(analysis, areas, fish="natural_spawners"),
        goal=analysis.part(years_on_record).goal(analysis.data.info.year, frozenset(areas)),
    )
    area = areas[0] if run.measure else ""
    passing = analysis.part(passing_fish).get(area)
    if passing is None:
        return run
    run = replace(run, projection=projected(analysis, area))
    if not area and not passing.can_project:
        return run
    return replace(
        run,
        measure="passage",
        to_date=_running_sum(passing.daily.items()),
        other_years=len(passing.years.others),
        usual=usual_curve(passing.years),
    )


def projected(analysis: Analysis, area: str) -> Projected | None:
    """Return the projection of an area, or of the whole season (""), with its record on this river."""
    projection = analysis.part(projections).get(area)
    if projection is None:
        return None
    chance = chance_of_goal(analysis, area, projection)
    removed = removed_after_passing(analysis, area)
    result = Projected(
        projection.estimate, *projection.limits(0.95), *projection.limits(0.8), chance, removed
    )
    passing = analysis.part(passing_fish)[area]
    if not passing.can_project:  # it is the sum of the areas'
        return result
    week_ago = passing.projection(days_ago=WEEK)
    return replace(
        result,
        week_ago=week_ago.estimate if week_ago else None,
        median_error_pct=100 * float(np.median([abs(trial.error) for trial in passing.trials])),
        years_within_80=sum(trial.was_within_80 for trial in passing.trials),
        fan=_fan(passing, result),
    )


def usual_curve(years: AlignedYears) -> Curve | None:
    """Return the other years' median count to date, and their middle 80%, over the days of the run."""
    if not len(years.others):
        return None
    days = _days_of_the_run(years)
    lower, median, upper = np.quantile(years.others.cumsum(axis=1), [0.1, 0.5, 0.9], axis=0)[:, days]
    return Curve(tuple(years.dates[days]), _rounded(median), _rounded(lower), _rounded(upper))


def _fan(passing: Passing, projection: Projected) -> Curve:
    """Return paths from the last count to the projection and its 80% limits, by the other years' timing."""
    years = passing.years
    today = len(years.own) - 1
    days = slice(today, _days_of_the_run(years).stop)
    arrived = np.append(0, np.maximum(years.others[:, days], 0).sum(axis=0)[1:].cumsum())
    share_arrived = arrived / max(arrived[-1], 1)
    so_far = years.own.sum()
    ends = (projection.estimate, projection.lower_80, projection.upper_80)
    paths = (_rounded(so_far + (end - so_far) * share_arrived) for end in ends)
    return Curve(tuple(years.dates[days]), *paths)


def _days_of_the_run(years: AlignedYears) -> slice:
    """Return the positions of the days that hold nearly all the other years' fish, and the last count."""
    passed = np.abs(years.others).sum(axis=0).cumsum()
    first, last = np.searchsorted(passed / passed[-1], [_TAIL, 1 - _TAIL]).tolist()
    today = len(years.own) - 1
    return slice(min(first, today), max(last, today) + 1)


def _rounded(fish: Floats) -> tuple[float, ...]:
    return tuple(np.round(fish, 1).tolist())
