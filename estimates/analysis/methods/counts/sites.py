"""Turn the rows of passage.csv into each site's fish by day. A site is one reach: a fence, or one bank."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.result import iso_day
from estimates.stats.passage import HOURS, LEAST_SHARE_COUNTED, Gap, Passage, estimate_passage, gaps_in
from estimates.stats.petersen import Floats
from surveys.format.columns import MINUTES_A_DAY

_FEWEST_TAPS = 3
_NO_START = -1
_MOST_OF_A_DAY = 18  # hours
_LONGEST_SAMPLE = 60  # minutes; a longer count is a shift
_REST_OF_DAY = 0  # as a count's minutes: it covers whatever time the day's shifts leave


class Count(NamedTuple):
    """A row of passage.csv."""

    reach: str
    day: int  # since 1970
    start: int  # the minute of the day, or _NO_START
    minutes: float  # the whole day's, where the row gives none
    has_length: bool  # the row gives its minutes
    net: float  # fish upstream, less fish downstream
    kind: str  # the sex and the fin. One count may have a row for each
    is_usable: bool

    @property
    def is_timed(self) -> bool:
        return self.minutes < MINUTES_A_DAY

    @property
    def lacks_length(self) -> bool:
        return self.start != _NO_START and not self.has_length


def counts_of(frame: pd.DataFrame) -> list[Count]:
    """Return the rows of a frame of passage.csv."""
    start_minutes = {text: _minute_of_day(text) for text in set(frame["start"])}
    columns = (
        frame["reach"],
        frame["date"].to_numpy().astype("datetime64[D]").astype(np.int64),
        frame["start"].map(start_minutes),
        frame["minutes"].fillna(MINUTES_A_DAY),
        frame["minutes"].notna(),
        frame["upstream"] - frame["downstream"].fillna(0),
        frame["sex"] + " " + frame["adipose"],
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
    row_warnings: tuple[Finding, ...]  # for rows whose meaning had to be guessed

    @property
    def days(self) -> np.ndarray:
        return self.first_day + np.arange(len(self.fish))

    @property
    def filled(self) -> Floats:
        """The fish of each day's hours that have no usable count."""
        return self.fish - self.passage.expanded

    @property
    def is_lost(self) -> np.ndarray:
        """The days on which most hours have no usable count."""
        return np.asarray(self.passage.hours_filled >= _MOST_OF_A_DAY)

    @cached_property
    def gaps(self) -> list[Gap]:
        """The stretches of days that were filled from their neighbours."""
        # A tower may count a few hours a day by design. A day is in a gap only if it has far fewer.
        usual_minutes = np.median(self.minutes[self.minutes > 0])
        return gaps_in(self.fish, self.is_lost & (self.minutes < LEAST_SHARE_COUNTED * usual_minutes))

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
        self.completed_days: set[int] = set()  # by a count of the rest of the day
        self.fish_left_out = 0.0  # of counts whose time another count already covers

    def add(self, interval: _Interval, rows: list[Count]) -> None:
        """Put one count's fish and minutes in the hours that it covers."""
        net = sum(row.net for row in rows)
        if not _is_usable(rows):
            self.unusable_fish[interval.day] += net
        elif interval.minutes == _REST_OF_DAY:
            self._add_to_unwatched_hours(interval.day, net)
        elif interval.start == _NO_START:
            # With no start to tell them apart, two rows of one kind are two counts of that length.
            repeats = max(Counter(row.kind for row in rows).values())
            self.fish[interval.day] += net / HOURS
            self.minutes[interval.day] += repeats * interval.minutes / HOURS
            self.is_timed[interval.day] = False
        else:
            for hour, minutes in _minutes_by_hour(interval):
                position = interval.day * HOURS + hour  # which may be in the next day
                self.fish.flat[position] += net * minutes / interval.minutes
                self.minutes.flat[position] += minutes

    def _add_to_unwatched_hours(self, day: int, fish: float) -> None:
        unwatched = np.maximum(60 - self.minutes[day], 0)
        if not unwatched.any():
            self.fish_left_out += fish
            return
        self.fish[day] += fish * unwatched / unwatched.sum()
        self.minutes[day] += unwatched
        self.is_timed[day] = False
        self.completed_days.add(day)


def site_of(reach: str, counts: list[Count]) -> Site | None:
    """Return one reach's passage by day, with its gaps filled; None if it has no usable count."""
    first_day = min(count.day for count in counts)
    days = max(count.day for count in counts) - first_day + 1
    counts, length_warnings = _with_lengths(counts)
    intervals = _rows_by_interval(counts, first_day)
    whole_days = set()
    for interval, rows in intervals.items():
        if interval.minutes == MINUTES_A_DAY and _is_usable(rows):
            whole_days.add(interval.day)

    grid = _HourGrid(days + 1)  # the last count may run past midnight
    # The rest of a day is known only once its shifts are in place, so it goes last.
    for interval in sorted(intervals, key=lambda interval: interval.minutes == _REST_OF_DAY):
        if interval.day in whole_days and interval.minutes < MINUTES_A_DAY:
            grid.fish_left_out += sum(row.net for row in intervals[interval])
        else:
            grid.add(interval, intervals[interval])
    whole_days |= grid.completed_days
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
    warnings = [*length_warnings, *_overlap_warning(intervals, first_day)]
    if untimed_days := int(np.count_nonzero(~grid.is_timed)) - len(whole_days):
        warnings.append(Finding("counts_without_start", {"days": untimed_days}))
    if grid.fish_left_out:
        warnings.append(Finding("timed_counts_left_out", {"fish": grid.fish_left_out}))
    is_by_the_hour = 2 * len(whole_days) < int(np.count_nonzero(watched))
    return Site(reach, first_day, seen, watched, estimated, passage, is_by_the_hour, tuple(warnings))


def _with_lengths(counts: list[Count]) -> tuple[list[Count], list[Finding]]:
    """Return a site's counts with a length for each row that gives none, and a warning if that is a guess."""
    lengths = [count.minutes for count in counts if count.is_timed]
    tower_length = None
    if len(lengths) > sum(count.lacks_length for count in counts) and np.median(lengths) <= _LONGEST_SAMPLE:
        tower_length = float(np.median(lengths))
    by_day: dict[int, list[Count]] = {}
    for count in counts:
        by_day.setdefault(count.day, []).append(count)

    settled: list[Count] = []
    days_guessed = []
    for day, rows in sorted(by_day.items()):
        settled += _day_with_lengths(rows, tower_length)
        looks_timed = lengths or _hours_with_a_start(rows) >= _MOST_OF_A_DAY
        if looks_timed and any(row.lacks_length for row in rows):
            days_guessed.append(day)
    if not days_guessed:
        return settled, []
    code = "usual_length_assumed" if tower_length else "start_without_length"
    return settled, [Finding(code, {"first": iso_day(days_guessed[0]), "days": len(days_guessed)})]


def _day_with_lengths(rows: list[Count], tower_length: float | None) -> Iterator[Count]:
    """Yield one day's rows, with minutes for those that give none.

    Such a row is the whole day's count, except in two cases. At a tower, one of several that have a start
    lasted as long as the tower's counts usually do. Beside a shift, it covers the rest of the day.
    """
    has_several_starts = _hours_with_a_start(rows) > 1
    adds_to_shifts = _adds_to_shifts(rows)
    for row in rows:
        if row.lacks_length and tower_length and has_several_starts:
            yield row._replace(minutes=tower_length)
        elif adds_to_shifts and not row.has_length:
            yield row._replace(start=_NO_START, minutes=_REST_OF_DAY)
        else:
            yield row


def _hours_with_a_start(rows: list[Count]) -> int:
    return len({row.start // 60 for row in rows if row.start != _NO_START})


def _adds_to_shifts(rows: list[Count]) -> bool:
    """Return whether a day has a shift, and rows with no minutes that cannot be the day's total.

    They cannot be if they hold fewer fish than the shifts, have a start, or are taps of one fish each.
    """
    shifts = [row for row in rows if row.is_timed and row.minutes > _LONGEST_SAMPLE]
    untimed = [row for row in rows if not row.has_length]
    if not shifts:
        return False
    are_fewer = sum(row.net for row in untimed) < sum(row.net for row in shifts)
    # A crew that taps may also type a school of several, so a few taps show what the rest are.
    has_taps = sum(abs(row.net) == 1 for row in untimed) >= _FEWEST_TAPS
    return are_fewer or has_taps or all(row.lacks_length or abs(row.net) <= 1 for row in untimed)


def _overlap_warning(intervals: Iterable[_Interval], first_day: int) -> Iterator[Finding]:
    """Yield a warning for the first shift that starts before another has ended."""
    shifts = [each for each in intervals if each.start != _NO_START and each.minutes > _LONGEST_SAMPLE]
    for earlier, later in pairwise(sorted(shifts)):
        minutes_apart = (later.day - earlier.day) * MINUTES_A_DAY + later.start - earlier.start
        if minutes_apart < earlier.minutes:
            yield Finding("shifts_overlap", {"first": iso_day(first_day + later.day)})
            return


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
    if interval.minutes <= _LONGEST_SAMPLE:
        yield first_hour, interval.minutes
        return
    end = interval.start + interval.minutes
    for hour in range(first_hour, int(np.ceil(end / 60))):
        yield hour, min(end, 60 * hour + 60) - max(interval.start, 60 * hour)
