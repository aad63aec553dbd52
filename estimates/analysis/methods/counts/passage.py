"""An area's escapement from the fish that passed its fence, tower or sonar."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import hypot

import numpy as np

from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.result import CountEstimate, iso_day, too_long_a_season
from estimates.analysis.methods.counts.sites import Count, Site, site_of
from estimates.stats.error_budget import Error, half_width
from estimates.stats.passage import NEIGHBOUR_DAYS
from surveys.format.plan import CountPlan

END_DAYS = 3
HIGH_END = 0.005  # of the season's fish, passing in a day
MOST_FILLED = 0.15  # of the season's fish, on days that were mostly lost
MOST_ROOM = 0.1  # of the season's fish, that a pulse could have added to one gap
_UNSEEN_PULSE = 2  # times a gap's room, for the upper limit: the lost pulse may be the largest of all
_A_FEW_FISH = 2
_FILLING_DEGREES_OF_FREEDOM = 2 * NEIGHBOUR_DAYS - 1
_PULSES = 2  # fish come in pulses of several days, so a gap's days stray together: more variance, for limits


@dataclass(frozen=True, eq=False)
class PassageArea:
    """An area's passage counts with its plan. Its reaches are separate ways in, so their counts add."""

    plan: CountPlan
    reaches: tuple[str, ...]
    counts: Sequence[Count]

    @cached_property
    def problem(self) -> Finding | None:
        """What is wrong with the dates, if they span more than one season."""
        if not self.counts:
            return None
        days = [count.day for count in self.counts]
        return too_long_a_season(min(days), max(days))

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        """The reaches that have a usable count, each with its fish by day."""
        if self.problem:
            return ()
        sites = []
        for reach in self.reaches:
            counts = [count for count in self.counts if count.reach == reach]
            if counts and (site := site_of(reach, counts)):
                sites.append(site)
        return tuple(sites)

    @cached_property
    def daily_fish(self) -> dict[int, float]:
        """The net fish of all the sites on each day, from the first usable count to the last."""
        fish: dict[int, float] = {}
        for site in self.sites:
            counted = np.flatnonzero(site.minutes)
            span = slice(counted[0], counted[-1] + 1)
            for day, passed in zip(site.days[span].tolist(), site.fish[span].tolist(), strict=True):
                fish[day] = fish.get(day, 0) + passed
        return dict(sorted(fish.items()))


def estimate_passage_area(area: PassageArea) -> CountEstimate:
    """Return the net fish that passed, less those removed above the site; or why there is no estimate."""
    sites = area.sites
    if not sites:
        return CountEstimate("passage", problem=area.problem or Finding("no_passage_counts"))
    passed = float(sum(site.fish.sum() for site in sites))
    removed = area.plan.removed_above
    if passed < 0:
        return CountEstimate("passage", basis=passed, problem=Finding("net_downstream", {"fish": -passed}))
    if removed > passed:
        problem = Finding("more_removed_than_passed", {"removed": removed, "passed": passed})
        return CountEstimate("passage", basis=passed, problem=problem)
    estimate = passed - removed

    sampling_variance = sum(site.passage.sampling_variance for site in sites)
    filling_variance = sum(site.passage.filling_variance for site in sites)
    errors = (
        Error("sampled_hours", sampling_variance),
        Error("filled", filling_variance, _FILLING_DEGREES_OF_FREEDOM, _PULSES * filling_variance),
    )
    spread = half_width(errors)
    room_in_gaps = _UNSEEN_PULSE * hypot(*(gap.room for site in sites for gap in site.gaps))
    limits = None
    if spread or room_in_gaps:
        seen = float(sum(site.seen.sum() for site in sites))
        certain = min(max(seen - removed, 0), estimate)
        limits = (max(estimate - spread, certain), estimate + max(spread, room_in_gaps))
    return CountEstimate("passage", estimate, limits, errors, passed, warnings=tuple(_warnings(area, passed)))


def _warnings(area: PassageArea, passed: float) -> Iterator[Finding]:
    """Yield the warnings of every site of an area through which `passed` fish went."""
    for site in area.sites:
        if passed:
            yield from _high_end_warnings(site, passed)
            yield from _filling_warnings(site, passed)
        yield from site.row_warnings
    never_usable = {count.reach for count in area.counts} - {site.reach for site in area.sites}
    if never_usable:
        yield Finding("site_never_usable", {"reaches": ", ".join(sorted(never_usable))})


def _high_end_warnings(site: Site, passed: float) -> Iterator[Finding]:
    """Yield a warning if many fish were passing when counting began, and another if when it ended."""
    counted_days = np.flatnonzero(site.minutes)
    # Each end's days are listed from the outermost inward.
    ends = {
        "passage_starts_late": counted_days[:END_DAYS],
        "passage_ends_high": counted_days[::-1][:END_DAYS],
    }
    many_fish = max(HIGH_END * passed, _A_FEW_FISH)
    # Where hours are only sampled, one low day may be chance.
    is_exact = not site.passage.sampling_variance
    for code, days in ends.items():
        fish_a_day = float(site.fish[days].mean())
        has_dwindled = is_exact and site.fish[days[0]] <= max(many_fish / 3, _A_FEW_FISH)
        if fish_a_day > many_fish and not has_dwindled:
            yield Finding(code, {"day": iso_day(site.days[days[0]]), "fish": fish_a_day})


def _filling_warnings(site: Site, passed: float) -> Iterator[Finding]:
    """Yield a warning if lost days hold many fish or could have, and one for hours never watched."""
    filled = float(site.filled[site.is_lost].sum())
    widest = max(site.gaps, key=lambda gap: gap.room, default=None)
    if filled > MOST_FILLED * passed:
        yield Finding("much_filled", {"pct": 100 * filled / passed})
    elif widest and widest.room > MOST_ROOM * passed:
        first, last = site.days[[widest.first, widest.last]]
        days = {"first": iso_day(first), "last": iso_day(last)}
        yield Finding("gap_could_hide_a_pulse", {**days, "fish": widest.room})
    if site.passage.in_hours_never_counted > HIGH_END * passed:
        yield Finding("hours_never_counted", {"fish": site.passage.in_hours_never_counted})
