"""An area's escapement from the fish that passed its fence, tower or sonar."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.result import CountEstimate, iso_day, too_long_a_season
from estimates.stats.error_budget import Error, half_width
from estimates.stats.passage import HOURS, NEIGHBOUR_DAYS, Passage, estimate_passage
from estimates.stats.petersen import Floats
from surveys.format.columns import MINUTES_A_DAY
from surveys.format.plan import CountPlan

END_DAYS = 3
HIGH_END = 0.005  # of the season's fish, passing in a day
MOST_FILLED = 0.15  # of the season's fish, on days that were mostly lost
_A_FEW_FISH = 2
_FILLING_DEGREES_OF_FREEDOM = 2 * NEIGHBOUR_DAYS - 1
_PULSES = 2  # fish come in pulses of several days, so a gap's days stray together: more variance, for limits
_MOST_OF_A_DAY = 18  # hours
_NO_START = -1


class Count(NamedTuple):
    """A row of passage.csv. `start` is the minute of the day, and `net` is upstream less downstream."""

    reach: str
    day: int
    start: int
    minutes: float
    net: float
    sex: str
    is_usable: bool

    @property
    def is_whole_day(self) -> bool:
        return self.minutes == MINUTES_A_DAY


def counts_of(frame: pd.DataFrame) -> list[Count]:
    starts = {
        text: int(text[:2]) * 60 + int(text[3:5]) if text else _NO_START for text in set(frame["start"])
    }
    columns = (
        frame["reach"],
        frame["date"].to_numpy().astype("datetime64[D]").astype(np.int64),
        frame["start"].map(starts),
        frame["minutes"].fillna(MINUTES_A_DAY),
        frame["upstream"] - frame["downstream"].fillna(0),
        frame["sex"],
        frame["usable"] == "yes",
    )
    return list(map(Count._make, zip(*(column.tolist() for column in columns), strict=True)))


@dataclass(frozen=True, eq=False)
class Site:
    """One reach's counts. Arrays are by day, from `first_day`."""

    reach: str
    first_day: int
    seen: Floats  # net fish, in usable counts or not
    minutes: Floats  # of usable counts
    fish: Floats  # the estimate
    passage: Passage
    is_by_the_hour: bool  # most of its days were counted in parts
    untimed_days: int  # counted in part, with no start to say which part
    superseded_fish: float  # in timed counts, on days that also have a whole day's

    @property
    def days(self) -> np.ndarray:
        return self.first_day + np.arange(len(self.fish))

    @property
    def filled(self) -> Floats:
        return self.fish - self.passage.expanded

    @property
    def uptime(self) -> float:
        """The share of the hours, from the first usable count to the last, that have one."""
        days = np.ptp(np.flatnonzero(self.minutes)) + 1
        return float(1 - self.passage.hours_filled.sum() / (HOURS * days))


@dataclass(frozen=True, eq=False)
class PassageArea:
    """Its reaches are separate ways in, such as two banks, so their counts add."""

    plan: CountPlan
    reaches: tuple[str, ...]
    counts: Sequence[Count]

    @cached_property
    def problem(self) -> Finding | None:
        days = [count.day for count in self.counts]
        return too_long_a_season(min(days), max(days)) if days else None

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        by_reach: dict[str, list[Count]] = {reach: [] for reach in self.reaches}
        for count in () if self.problem else self.counts:
            by_reach[count.reach].append(count)
        return tuple(site for reach, counts in by_reach.items() if counts and (site := _site(reach, counts)))

    @cached_property
    def by_sex(self) -> Counter[str]:
        """Net fish seen."""
        fish: Counter[str] = Counter()
        for count in self.counts:
            fish[count.sex or "unknown"] += int(count.net)
        return fish


def estimate_passage_area(area: PassageArea) -> CountEstimate:
    sites, removed = area.sites, area.plan.removed_above
    if not sites:
        return CountEstimate("passage", problem=area.problem or Finding("no_passage_counts"))
    passed = float(sum(site.fish.sum() for site in sites))
    if passed < 0:
        return CountEstimate("passage", basis=passed, problem=Finding("net_downstream", {"fish": -passed}))
    if removed > passed:
        problem = Finding("more_removed_than_passed", {"removed": removed, "passed": passed})
        return CountEstimate("passage", basis=passed, problem=problem)
    filling = sum(site.passage.filling_variance for site in sites)
    errors = (
        Error("sampled_hours", sum(site.passage.sampling_variance for site in sites)),
        Error("filled", filling, _FILLING_DEGREES_OF_FREEDOM, _PULSES * filling),
    )
    estimate, spread = passed - removed, half_width(errors)
    certain = min(max(float(sum(site.seen.sum() for site in sites)) - removed, 0), estimate)
    limits = (max(estimate - spread, certain), estimate + spread) if spread else None
    warnings = [warning for site in sites for warning in _warnings(site, passed)]
    if unusable := sorted({count.reach for count in area.counts} - {site.reach for site in sites}):
        warnings.append(Finding("site_never_usable", {"reaches": ", ".join(unusable)}))
    return CountEstimate("passage", estimate, limits, errors, passed, warnings=tuple(warnings))


def _site(reach: str, counts: list[Count]) -> Site | None:
    """None without a usable count. Rows of one interval, such as one for each sex, are one count."""
    first_day = min(count.day for count in counts)
    length = max(count.day for count in counts) - first_day + 2  # a count may run past midnight
    fish, minutes = np.zeros((2, length, HOURS))
    unusable, is_timed = np.zeros(length), np.ones(length, bool)
    intervals: dict[tuple[int, int, float], list[Count]] = {}
    for count in counts:
        start = _NO_START if count.is_whole_day else count.start
        intervals.setdefault((count.day - first_day, start, count.minutes), []).append(count)
    usable = {key for key, rows in intervals.items() if all(row.is_usable for row in rows)}
    whole_days = {day for day, _, lasting in usable if lasting == MINUTES_A_DAY}
    untimed_days, superseded = set(), 0.0
    for (day, start, lasting), rows in intervals.items():
        net = sum(row.net for row in rows)
        if day in whole_days and lasting < MINUTES_A_DAY:
            superseded += net
            continue
        if (day, start, lasting) not in usable:
            unusable[day] += net
        elif start == _NO_START:
            repeats = max(Counter(row.sex for row in rows).values())
            fish[day] += net / HOURS
            minutes[day] += repeats * lasting / HOURS
            is_timed[day] = False
            untimed_days |= {day} - whole_days
        else:
            for hour, part in _by_hour(start, lasting):
                fish.flat[day * HOURS + hour] += net * part / lasting
                minutes.flat[day * HOURS + hour] += part
    if not minutes.any():
        return None
    days = slice(0, length if minutes[-1].any() else length - 1)
    minutes = np.minimum(minutes[days], 60)
    passage = estimate_passage(fish[days], minutes, is_timed[days])
    # Fish seen in poor water did pass, so no filling puts a day below them.
    estimated = np.round(passage.expanded + passage.filled, 9)
    seen = np.round(fish.sum(axis=1) + unusable, 9)[days]
    estimated = np.where(unusable[days] > 0, np.maximum(estimated, seen), estimated)
    watched = minutes.sum(axis=1)
    by_hour = 2 * len(whole_days) < int(np.count_nonzero(watched))
    return Site(reach, first_day, seen, watched, estimated, passage, by_hour, len(untimed_days), superseded)


def _by_hour(start: int, minutes: float) -> Iterator[tuple[int, float]]:
    """A count of an hour or less stands for the hour in which it starts. A longer one is shared out."""
    if minutes <= 60:
        yield start // 60, minutes
        return
    for hour in range(start // 60, int(np.ceil((start + minutes) / 60))):
        yield hour, min(start + minutes, 60 * hour + 60) - max(start, 60 * hour)


def _warnings(site: Site, passed: float) -> Iterator[Finding]:
    if not passed:
        return
    counted = np.flatnonzero(site.minutes)
    for code, days in (
        ("passage_starts_late", counted[:END_DAYS]),
        ("passage_ends_high", counted[::-1][:END_DAYS]),
    ):
        daily = float(site.fish[days].mean())
        high = max(HIGH_END * passed, _A_FEW_FISH)
        has_dwindled = not site.passage.sampling_variance and site.fish[days[0]] <= max(high / 3, _A_FEW_FISH)
        if daily > high and not has_dwindled:
            yield Finding(code, {"day": iso_day(site.days[days[0]]), "fish": daily})
    if (
        filled := float(site.filled[site.passage.hours_filled >= _MOST_OF_A_DAY].sum())
    ) > MOST_FILLED * passed:
        yield Finding("much_filled", {"pct": 100 * filled / passed})
    if site.passage.in_hours_never_counted > HIGH_END * passed:
        yield Finding("hours_never_counted", {"fish": site.passage.in_hours_never_counted})
    if site.untimed_days:
        yield Finding("counts_without_start", {"days": site.untimed_days})
    if site.superseded_fish:
        yield Finding("timed_counts_left_out", {"fish": site.superseded_fish})
