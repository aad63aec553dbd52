"""One area's walks, and the series and counts that its estimators start from."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from estimates.analysis.methods.counts.result import day_number
from estimates.analysis.methods.counts.rounds import Rounds, Walks, rounds_of
from estimates.stats.petersen import Floats
from estimates.stats.run_shape import last_highest
from surveys.format.plan import CountPlan


class Inputs(NamedTuple):
    """What an estimator cannot do without."""

    column: str  # of walks.csv
    plan_key: str


ESTIMATORS = {
    "trapezoid": Inputs("live", "survey_life_days"),
    "gaussian": Inputs("live", "survey_life_days"),
    "peak": Inputs("live", "peak_factor"),
    "redds": Inputs("new_redds", "fish_per_redd"),
}


@dataclass(frozen=True)
class PeakIndex:
    """The round with the highest live count, and the dead that are added to that count."""

    round: int
    day: float
    live: float
    dead: float

    @property
    def fish(self) -> float:
        return self.live + self.dead


class Series(NamedTuple):
    """The points that a curve of live fish goes through: the rounds, and the analyst's dates of zero."""

    days: Floats
    counts: Floats
    is_round: np.ndarray  # false for a date of zero
    zeros_ignored: list[int]  # the dates of zero that a count contradicts


@dataclass(frozen=True, eq=False)
class WalkedArea:
    """An area's walks with its plan. A series of rounds is None where no walk has such a count."""

    plan: CountPlan
    reaches: tuple[str, ...]
    walks: Walks

    @property
    def estimator(self) -> str:
        return self.plan.estimator_in_use

    @cached_property
    def live(self) -> Rounds | None:
        """The live counts, divided by observer efficiency."""
        return self._rounds_with_efficiency("live")

    @cached_property
    def live_for_peak(self) -> Rounds | None:
        """The live counts, expanded for water not walked. A peak factor already allows for efficiency."""
        return rounds_of(self.walks.counting("live"), "live")

    @cached_property
    def redds(self) -> Rounds | None:
        """The counts of new redds, divided by observer efficiency."""
        return self._rounds_with_efficiency("new_redds")

    def rounds_for(self, estimator: str) -> Rounds | None:
        """Return the series that an estimator uses."""
        if estimator == "peak":
            return self.live_for_peak
        if estimator == "redds":
            return self.redds
        return self.live

    def live_series(self, rounds: Rounds) -> Series:
        """Return the rounds' counts, with a count of 0 on the plan's `first_zero` and `last_zero`.

        Live fish counted on or before `first_zero`, or on or after `last_zero`, overrule that date.
        """
        days_with_fish = rounds.days[rounds.counts > 0]
        zero_days = []
        ignored = []
        for zero_date, contradicts in (
            (self.plan.first_zero, np.less_equal),
            (self.plan.last_zero, np.greater_equal),
        ):
            if zero_date is None:
                continue
            day = day_number(zero_date)
            if contradicts(days_with_fish, day).any():
                ignored.append(day)
            else:
                zero_days.append(day)
        days = np.union1d(rounds.days, zero_days)
        is_round = np.isin(days, rounds.days)
        counts = np.zeros(len(days))
        counts[is_round] = rounds.counts
        return Series(days, counts, is_round, ignored)

    @cached_property
    def peak_index(self) -> PeakIndex | None:
        """The highest live count, with the dead found by the end of that round."""
        rounds = self.live_for_peak
        if rounds is None:
            return None
        peak = last_highest(rounds.counts)
        dead = self._dead_found_by(rounds.walks_of(peak))
        return PeakIndex(peak, float(rounds.days[peak]), float(rounds.counts[peak]), dead)

    def _dead_found_by(self, peak_walks: Walks) -> float:
        """Return the carcasses found up to the last of these walks, expanded for the share surveyed.

        A flight cannot chop a carcass, and sees it again the next time. So earlier flights never count,
        and a peak that was counted wholly from the air takes only its own dead.
        """
        walks = self.walks.counting("dead")
        is_earlier = walks.day < peak_walks.day[0]
        is_later = walks.day > peak_walks.day[-1]
        peak_was_flown = (peak_walks.how == "aerial").all()
        is_seen_again = is_earlier & ((walks.how == "aerial") | peak_was_flown)
        dead = rounds_of(walks.where(~is_later & ~is_seen_again), "dead")
        if dead is None:
            return 0.0
        return float((dead.expanded - dead.filled).sum())

    @cached_property
    def fish_seen(self) -> float:
        """The least that the run can be: the highest sum of a round's live fish and the dead found by then.

        Carcasses seen from the air are left out, since each flight may see the same ones.
        """
        on_foot = self.walks.where(~np.isnan(self.walks.dead) & (self.walks.how != "aerial"))
        most = on_foot.dead.sum()
        if rounds := self.live_for_peak:
            for number, live in enumerate(rounds.counts_seen):
                last_day = rounds.walks_of(number).day.max()
                dead_by_then = on_foot.dead[on_foot.day <= last_day].sum()
                most = max(most, live + dead_by_then)
        return float(most)

    def efficiency_applies_to(self, column: str) -> bool:
        """Return whether the stated efficiencies are of this column: of redds, or of live fish.

        A plan and a walk have room for one efficiency, which is of whatever the area's estimator counts.
        """
        return ESTIMATORS[self.estimator].column == column

    def usual_efficiency(self, column: str) -> float | None:
        """Return the efficiency of a walk that states none: the plan's, or else the mean of the others'."""
        if not self.efficiency_applies_to(column):
            return None
        if self.plan.observer_efficiency:
            return self.plan.observer_efficiency
        stated = self.walks.counting(column).efficiency
        if np.isnan(stated).all():
            return None
        return float(np.nanmean(stated))

    def efficiencies(self, column: str) -> Floats:
        """Return the efficiency that is used for each walk with a count in the column."""
        walks = self.walks.counting(column)
        if not self.efficiency_applies_to(column):
            return np.ones(len(walks))
        return np.nan_to_num(walks.efficiency, nan=self.usual_efficiency(column) or 1)

    def _rounds_with_efficiency(self, column: str) -> Rounds | None:
        return rounds_of(self.walks.counting(column), column, self.efficiencies(column))
