"""Divide the tagging or the recovery into periods: the plan's own, or chosen from the records."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from estimates.analysis.core import Analysis
from surveys.format.data import SeasonData

AUTOMATIC_PERIODS = 5
Dates = ArrayLike | Sequence[date]
_ONE_DAY = timedelta(days=1)


@dataclass(frozen=True)
class PeriodSet:
    """At least one period. Each runs up to the next start, and earlier dates join the first."""

    name: str
    starts: tuple[date, ...]
    first_day: date
    last_day: date
    automatic: bool = False

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def title(self) -> str:
        return self.name.replace("_", " ")

    @property
    def labels(self) -> tuple[str, ...]:
        firsts = (self.first_day, *self.starts[1:])
        lasts = (*(start - _ONE_DAY for start in self.starts[1:]), self.last_day)
        return tuple(map(span_label, firsts, lasts))

    def assign(self, dates: Dates) -> np.ndarray:
        """The position of each date's period. Leave out blank dates first."""
        return np.asarray(np.searchsorted(as_days(self.starts[1:]), as_days(dates), side="right"))


def tagging_periods(analysis: Analysis) -> tuple[PeriodSet, ...]:
    """The plan's sets, else equal_periods, equal_effort and equal_numbers; none before a tag is applied."""
    releases = analysis.fish.releases
    return _period_sets(analysis.data, analysis.plan.periods.tagging, releases, "tagging")


def recovery_periods(analysis: Analysis) -> tuple[PeriodSet, ...]:
    """As `tagging_periods`, over the carcasses in C."""
    carcasses = analysis.fish.carcasses
    counted = carcasses.loc[carcasses["counted"], ["date", "reach", "count"]]
    return _period_sets(analysis.data, analysis.plan.periods.recovery, counted, "recovery")


def period_set(name: str, starts: tuple[date, ...], dates: Dates, automatic: bool = False) -> PeriodSet:
    """Periods whose first and last labels stretch to take in every one of `dates`."""
    days = np.append(as_days(dates), as_days(starts))
    return PeriodSet(name, starts, days.min().item(), days.max().item(), automatic)


def equal_length_starts(dates: Dates, periods: int) -> tuple[date, ...]:
    """The starts of periods that span the dates and differ in length by a day at most."""
    days = as_days(dates)
    if not len(days):
        return ()
    span = int((days.max() - days.min()).astype(int)) + 1
    return tuple((days.min() + np.unique(np.arange(periods) * span // periods)).tolist())


def equal_share_starts(dates: Dates, weights: ArrayLike, periods: int) -> tuple[date, ...]:
    """The starts of periods that share the weight as evenly as whole days allow; there may be fewer."""
    weight = np.asarray(weights, dtype=float)
    days, position = np.unique(as_days(dates)[weight > 0], return_inverse=True)
    if not len(days):
        return ()
    daily = np.bincount(position, weight[weight > 0])
    before = np.cumsum(daily) - daily
    targets = daily.sum() * np.arange(periods) / periods
    # Rounding keeps a tie from turning on the order in which the weights were added.
    nearest = np.abs(before - targets[:, None]).round(6).argmin(axis=1)
    return tuple(days[np.unique(nearest)].tolist())


def span_label(first: date, last: date) -> str:
    """ "7 Sep", "7–12 Sep" or "29 Sep–3 Oct"."""
    if first == last:
        return f"{last.day} {last:%b}"
    same_month = (first.year, first.month) == (last.year, last.month)
    return f"{first.day}{'' if same_month else f' {first:%b}'}–{last.day} {last:%b}"


def as_days(dates: Dates) -> np.ndarray:
    return np.asarray(dates).astype("datetime64[D]")


def _period_sets(
    data: SeasonData, planned: Mapping[str, tuple[date, ...]], fish: pd.DataFrame, activity: str
) -> tuple[PeriodSet, ...]:
    if fish.empty:
        return ()
    days = as_days(fish["date"])
    if any(planned.values()):
        return tuple(period_set(name, starts, days) for name, starts in planned.items() if starts)
    chosen = {
        "equal_periods": equal_length_starts(days, AUTOMATIC_PERIODS),
        "equal_effort": equal_share_starts(*_effort(data, fish, activity), AUTOMATIC_PERIODS),
        "equal_numbers": equal_share_starts(days, fish["count"], AUTOMATIC_PERIODS),
    }
    return tuple(period_set(name, starts, days, automatic=True) for name, starts in chosen.items())


def _effort(data: SeasonData, fish: pd.DataFrame, activity: str) -> tuple[np.ndarray, np.ndarray]:
    """Dates and their effort: sets or people if every visit gives them, or else one for each reach worked."""
    sampled = data.reaches.loc[data.reaches["method"] == "mark_recapture", "reach"]
    visits = data.visits[(data.visits["activity"] == activity) & data.visits["reach"].isin(sampled)]
    every_day_visited = np.isin(as_days(fish["date"]), as_days(visits["date"])).all()
    for measure in ("sets", "people"):
        effort = visits[measure].to_numpy()
        if every_day_visited and np.isfinite(effort).all() and effort.any():
            return as_days(visits["date"]), effort
    worked = pd.concat([rows[["date", "reach"]] for rows in (visits, fish)]).drop_duplicates()
    return as_days(worked["date"]), np.ones(len(worked))
