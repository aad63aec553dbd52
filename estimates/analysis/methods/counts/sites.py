"""Turn the rows of passage.csv into each site's fish by day. A site is one reach: a fence, or one bank."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from estimates.stats.passage import HOURS, Passage, estimate_passage
from estimates.stats.petersen import Floats
from surveys.format.columns import MINUTES_A_DAY

_NO_START = -1


class Count(NamedTuple):
    """A row of passage.csv."""

    reach: str
    day: int  # since 1970
    start: int  # the minute of the day, or _NO_START
    minutes: float
    net: float  # fish upstream, less fish downstream
    sex: str
    is_usable: bool


def counts_of(frame: pd.DataFrame) -> list[Count]:
    """Return the rows of a frame of passage.csv."""
    start_minutes = {text: _minute_of_day(text) for text in set(frame["start"])}
    columns = (
        frame["reach"],
        frame["date"].to_numpy().astype("datetime64[D]").astype(np.int64),
        frame["start"].map(start_minutes),
        frame["minutes"].fillna(MINUTES_A_DAY),
        frame["upstream"] - frame["downstream"].fillna(0),
        frame["sex"],
        frame["usable"] == "yes",
    )
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [Count(*row) for row in rows]


def _minute_of_day(time: str) -> int:
    if not time:
        return _NO_START
    return 60 * int(time[:2]) + int(time[3:5])


@dataclass(frozen=True, eq=False)
class Site:
    """One reach's passage. Arrays have shape (days,), and start on `first_day`."""

    reach: str
    first_day: int
    seen: Floats  # net fish, in usable counts or not
    minutes: Floats  # watched, in usable counts
    fish: Floats  # the estimate
    passage: Passage
    is_by_the_hour: bool  # most of its days were counted in parts
    untimed_days: int  # counted in part, with no start to say which part
    superseded_fish: float  # in timed counts that were left out, since their day has a whole day's count

    @property
    def days(self) -> np.ndarray:
        return self.first_day + np.arange(len(self.fish))

    @property
    def filled(self) -> Floats:
        """The fish of each day's hours that have no usable count."""
        return self.fish - self.passage.expanded

    @property
    def uptime(self) -> float:
        """The share of the hours, from the first usable count to the last, that have a usable count."""
        days = np.ptp(np.flatnonzero(self.minutes)) + 1
        return float(1 - self.passage.hours_filled.sum() / (HOURS * days))


class _Interval(NamedTuple):
    """The time that a count covers. Rows of one interval, such as one for each sex, are one count."""

    day: int  # from the site's first
    start: int
    minutes: float


class _HourGrid:
    """A site's counts, laid out on the hours of its days."""

    def __init__(self, days: int) -> None:
        self.fish = np.zeros((days, HOURS))
        self.minutes = np.zeros((days, HOURS))
        self.is_timed = np.ones(days, dtype=bool)  # false where a count's hours are not known
        self.unusable_fish = np.zeros(days)

    def add(self, interval: _Interval, rows: list[Count]) -> None:
        """Put one count's fish and minutes in the hours that it covers."""
        net = sum(row.net for row in rows)
        if not _is_usable(rows):
            self.unusable_fish[interval.day] += net
        elif interval.start == _NO_START:
            # With no start to tell them apart, two rows of one sex are two counts of that length.
            repeats = max(Counter(row.sex for row in rows).values())
            self.fish[interval.day] += net / HOURS
            self.minutes[interval.day] += repeats * interval.minutes / HOURS
            self.is_timed[interval.day] = False
        else:
            for hour, minutes in _minutes_by_hour(interval):
                position = interval.day * HOURS + hour  # which may be in the next day
                self.fish.flat[position] += net * minutes / interval.minutes
                self.minutes.flat[position] += minutes


def site_of(reach: str, counts: list[Count]) -> Site | None:
    """Return one reach's passage by day, with its gaps filled; None if it has no usable count."""
    first_day = min(count.day for count in counts)
    days = max(count.day for count in counts) - first_day + 1
    intervals = _rows_by_interval(counts, first_day)
    whole_days = set()
    for interval, rows in intervals.items():
        if interval.minutes == MINUTES_A_DAY and _is_usable(rows):
            whole_days.add(interval.day)

    grid = _HourGrid(days + 1)  # the last count may run past midnight
    superseded_fish = 0.0
    for interval, rows in intervals.items():
        if interval.day in whole_days and interval.minutes < MINUTES_A_DAY:
            superseded_fish += sum(row.net for row in rows)
        else:
            grid.add(interval, rows)
    if not grid.minutes.any():
        return None
    if grid.minutes[-1].any():
        days += 1

    minutes = np.minimum(grid.minutes[:days], 60)
    passage = estimate_passage(grid.fish[:days], minutes, grid.is_timed[:days])
    estimated = np.round(passage.expanded + passage.filled, 9)
    seen = np.round(grid.fish.sum(axis=1) + grid.unusable_fish, 9)[:days]
    # Fish seen in poor water did pass, so no filling puts a day below them.
    estimated = np.where(grid.unusable_fish[:days] > 0, np.maximum(estimated, seen), estimated)
    watched = minutes.sum(axis=1)
    return Site(
        reach,
        first_day,
        seen,
        watched,
        estimated,
        passage,
        is_by_the_hour=2 * len(whole_days) < int(np.count_nonzero(watched)),
        untimed_days=int(np.count_nonzero(~grid.is_timed)) - len(whole_days),
        superseded_fish=superseded_fish,
    )


def _rows_by_interval(counts: list[Count], first_day: int) -> dict[_Interval, list[Count]]:
    """Return the rows, grouped by the time that they cover. All whole-day rows of a day are one group."""
    intervals: dict[_Interval, list[Count]] = {}
    for count in counts:
        start = _NO_START if count.minutes == MINUTES_A_DAY else count.start
        intervals.setdefault(_Interval(count.day - first_day, start, count.minutes), []).append(count)
    return intervals


def _is_usable(rows: list[Count]) -> bool:
    return all(row.is_usable for row in rows)


def _minutes_by_hour(interval: _Interval) -> Iterator[tuple[int, float]]:
    """Yield each hour that a timed count covers, with its minutes in that hour. Hours may pass 23.

    A count of an hour or less stands for the hour in which it starts.
    """
    first_hour = interval.start // 60
    if interval.minutes <= 60:
        yield first_hour, interval.minutes
        return
    end = interval.start + interval.minutes
    for hour in range(first_hour, int(np.ceil(end / 60))):
        yield hour, min(end, 60 * hour + 60) - max(interval.start, 60 * hour)
