"""Line up the days of different years by month and day. A run may span New Year."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from estimates.stats.petersen import Floats

DAYS = 365  # 29 February counts as the 28th
_COMMON_NEW_YEAR = date(2001, 1, 1)  # of a year with 365 days
_QUIET_DAYS = 31
_LEAST_COVERED = 0.5  # of the usual run, between a year's first and last record

Daily = Mapping[date, float]


@dataclass(frozen=True, eq=False)
class AlignedYears:
    """Fish by day. Every year starts on the same date, at the time when the river is emptiest."""

    dates: list[date]  # (DAYS,), in the season's own year
    own: Floats  # (days so far,), up to the last day counted
    others: Floats  # (years, DAYS)
    years: list[int]  # of the rows of `others`, numbered as the season's year is
    first_days: np.ndarray  # (years,): the position of each year's first record


def align(own: Daily, others: Daily, year: int) -> AlignedYears:
    """Return the season's days beside those of each other year. `year` is the season's.

    Days of the season's own run are dropped from `others`. So is a year that has no fish, or whose records
    span under half of the usual run.
    """
    start = _emptiest_day({**others, **own})

    def place(day: date) -> tuple[int, int]:
        """Return the calendar year in which the day's run started, and the day's position in that run."""
        years_back, position = divmod(_day_of_year(day) - start, DAYS)
        return day.year + years_back, position

    own_run, today = place(max(own))
    own_fish = np.zeros(DAYS)
    for day, fish in own.items():
        own_fish[place(day)[1]] += fish

    runs: dict[int, Floats] = {}  # NaN where there is no record
    for day, fish in others.items():
        run, position = place(day)
        by_day = runs.setdefault(run, np.full(DAYS, np.nan))
        by_day[position] = np.nansum([by_day[position], fish])
    kept = [run for run in sorted(runs) if run != own_run and np.nansum(runs[run]) > 0]
    recorded = np.reshape([runs[run] for run in kept], (len(kept), DAYS))
    is_whole = _covers_the_run(recorded)

    dates = []
    for position in range(start, start + DAYS):
        years_on, day_of_year = divmod(position, DAYS)
        dates.append((_COMMON_NEW_YEAR + timedelta(day_of_year)).replace(year=own_run + years_on))
    return AlignedYears(
        dates,
        own=own_fish[: today + 1],
        others=np.nan_to_num(recorded[is_whole]),
        years=(np.array(kept, dtype=int)[is_whole] + year - own_run).tolist(),
        first_days=np.isfinite(recorded[is_whole]).argmax(axis=1),
    )


def _day_of_year(day: date) -> int:
    """Return the days since New Year, as if there were no leap years."""
    day_of_month = min(day.day, 28) if day.month == 2 else day.day
    return (date(_COMMON_NEW_YEAR.year, day.month, day_of_month) - _COMMON_NEW_YEAR).days


def _emptiest_day(daily: Daily) -> int:
    """Return a day of the year in the middle of the month that has the fewest records and fish."""
    activity = np.zeros(DAYS)
    for day, fish in daily.items():
        activity[_day_of_year(day)] += 1 + abs(fish)
    # The widest quiet stretch wins, so the ends of the run are far from the start of its year.
    by_month = _moving_mean(activity, _QUIET_DAYS).round(6)
    by_half_year = _moving_mean(activity, DAYS // 2).round(6)
    return int(np.lexsort((by_half_year, by_month))[0])


def _moving_mean(by_day: Floats, days: int) -> Floats:
    """Return the mean of the days around each day, where the year's end runs on into its start."""
    wrapped = np.pad(by_day, (days // 2, (days - 1) // 2), mode="wrap")
    return np.convolve(wrapped, np.ones(days), mode="valid") / days


def _covers_the_run(recorded: Floats) -> np.ndarray:
    """Return, for each row of fish by day, whether its first and last records span enough of a usual run."""
    has_record = np.isfinite(recorded)
    has_begun = has_record.cumsum(axis=1) > 0
    is_not_over = has_record[:, ::-1].cumsum(axis=1)[:, ::-1] > 0
    shares = np.nan_to_num(recorded) / np.nansum(recorded, axis=1, keepdims=True)
    return np.asarray((has_begun & is_not_over) @ shares.sum(axis=0) >= _LEAST_COVERED * len(recorded))
