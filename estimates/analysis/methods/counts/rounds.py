"""Turn an area's walks, reach by reach, into one series of counts for the whole area.

The steps are those of "From walks to one series" in docs/methods/counts.md.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
import pandas as pd

from estimates.stats.missed_counts import fill_live, fill_new
from estimates.stats.petersen import Floats

LONGEST_ROUND_DAYS = 3  # from a round's first walk to its last


@dataclass(frozen=True, eq=False)
class Walks:
    """The rows of walks.csv in order of date, as arrays of shape (walks,). A blank number is NaN."""

    day: np.ndarray  # days since 1970
    reach: np.ndarray
    live: Floats
    live_jacks: Floats  # not in `live`
    holding: Floats  # those of `live` that were not yet spawning
    dead: Floats
    new_redds: Floats
    efficiency: Floats
    share: Floats  # of the reach that was surveyed; 1 where the row leaves it blank
    visibility: np.ndarray
    how: np.ndarray

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Walks":
        """Return the walks of a frame of walks.csv."""
        walks = cls(
            day=frame["date"].to_numpy().astype("datetime64[D]").astype(np.int64),
            reach=frame["reach"].to_numpy(),
            live=frame["live"].to_numpy(float),
            live_jacks=frame["live_jacks"].to_numpy(float),
            holding=frame["holding"].to_numpy(float),
            dead=frame["dead"].to_numpy(float),
            new_redds=frame["new_redds"].to_numpy(float),
            efficiency=frame["observer_efficiency"].to_numpy(float),
            share=np.nan_to_num(frame["share_surveyed"].to_numpy(float), nan=1),
            visibility=frame["visibility"].to_numpy(),
            how=frame["how"].to_numpy(),
        )
        return walks.where(np.argsort(walks.day, kind="stable"))

    def __len__(self) -> int:
        return len(self.day)

    def where(self, rows: np.ndarray) -> "Walks":
        """Return the walks that a mask or a list of positions selects."""
        return Walks(*(getattr(self, field.name)[rows] for field in fields(self)))

    def of_jacks(self) -> "Walks":
        """Return these walks with the jacks in place of the live adults, and no carcasses."""
        return replace(self, live=self.live_jacks, dead=np.full(len(self), np.nan))

    def with_jacks_in_live(self) -> "Walks":
        return replace(self, live=self.live + np.nan_to_num(self.live_jacks))

    def counting(self, column: str) -> "Walks":
        """Return the walks that have a count in that column, such as "live".

        A walk that surveyed none of its reach, or could see nothing, has no count even if it says 0.
        """
        has_number = ~np.isnan(getattr(self, column))
        could_see = (self.share > 0) & (self.efficiency != 0)
        return self.where(has_number & could_see)


@dataclass(frozen=True, eq=False)
class Rounds:
    """An area's counts by round. A round is one pass over the area, and may take a few days."""

    walks: Walks
    round_of_walk: np.ndarray  # (walks,)
    reaches: tuple[str, ...]
    days: Floats  # (rounds,): the mean day of each round's walks
    # The rest have shape (rounds, reaches).
    seen: Floats  # as counted; NaN where the round missed the reach
    surveyed: Floats  # the share of the reach that was surveyed; NaN likewise
    expanded: Floats  # divided by that share and by efficiency, with missed reaches filled
    filled: Floats  # the part of `expanded` that stands for missed reaches
    unsurveyed: Floats  # the part of `expanded` that stands for the rest of a partly surveyed reach

    def __len__(self) -> int:
        return len(self.days)

    @cached_property
    def counts(self) -> Floats:
        """The expanded count of the whole area in each round."""
        return np.asarray(self.expanded.sum(axis=1))

    @cached_property
    def counts_seen(self) -> Floats:
        """What the crews saw in each round, with nothing expanded or filled."""
        return np.asarray(np.nansum(self.seen, axis=1))

    def share_of(self, part: Floats) -> float:
        """Return the share of all the expanded counts that a part of them, such as `filled`, makes up."""
        if not self.counts.any():
            return 0.0
        return float(part.sum() / self.counts.sum())

    @property
    def coverage(self) -> float:
        """The share of the reaches that the average round surveyed."""
        return float(np.nan_to_num(self.surveyed).mean())

    def walks_of(self, round_number: int) -> Walks:
        return self.walks.where(self.round_of_walk == round_number)


def rounds_of(walks: Walks, column: str, efficiency: Floats | float = 1.0) -> Rounds | None:
    """Return the counts of one column by round and reach, or None if there are no walks.

    Every walk must have a count in that column. `efficiency` is one number, or one for each walk.
    """
    if not walks:
        return None
    reaches = tuple(dict.fromkeys(walks.reach))
    round_of_walk = _round_numbers(walks)
    reach_of_walk = np.array([reaches.index(reach) for reach in walks.reach])
    days = np.bincount(round_of_walk, walks.day) / np.bincount(round_of_walk)

    def sum_by_round_and_reach(by_walk: Floats) -> Floats:
        sums = np.zeros((len(days), len(reaches)))
        np.add.at(sums, (round_of_walk, reach_of_walk), by_walk)
        return sums

    summed_shares = sum_by_round_and_reach(walks.share)
    is_missed = summed_shares == 0
    summed_shares[is_missed] = np.nan
    surveyed = np.minimum(summed_shares, 1)
    mean_efficiency = sum_by_round_and_reach(walks.share * efficiency) / summed_shares

    # Rows for parts of a reach add up.
    seen = sum_by_round_and_reach(getattr(walks, column))
    seen[is_missed] = np.nan
    if column == "live":
        # Shares that add up to more than 1 mean that the same fish were counted again: take the mean.
        seen /= summed_shares / surveyed
    whole_reach = seen / surveyed / mean_efficiency

    if column == "live":
        expanded = fill_live(days, whole_reach)
        is_guessed = is_missed
    else:
        # A reach's next walk finds the redds and carcasses of a missed round.
        # So only the rounds after its last walk are guessed.
        expanded = fill_new(whole_reach)
        is_guessed = np.logical_and.accumulate(is_missed[::-1])[::-1]
    return Rounds(
        walks,
        round_of_walk,
        reaches,
        days,
        seen,
        surveyed,
        expanded,
        filled=expanded * is_guessed,
        unsurveyed=np.nan_to_num(whole_reach * (1 - surveyed)),
    )


def _round_numbers(walks: Walks) -> np.ndarray:
    """Return each walk's round, numbered from 0.

    A new round starts on a day when a reach is walked again, or when the last round has gone on too long.
    """
    reaches_by_day: dict[int, set[str]] = {}
    for day, reach in zip(walks.day.tolist(), walks.reach, strict=True):
        reaches_by_day.setdefault(day, set()).add(reach)
    first_days: list[int] = []
    walked_this_round: set[str] = set()
    for day, reaches in reaches_by_day.items():
        if not first_days or walked_this_round & reaches or day - first_days[-1] > LONGEST_ROUND_DAYS:
            first_days.append(day)
            walked_this_round = set()
        walked_this_round |= reaches
    return np.searchsorted(first_days, walks.day, side="right") - 1
