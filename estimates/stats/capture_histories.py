"""The capture histories of a carcass survey, and the counts that open-population models need of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from estimates.stats.petersen import Floats

UNSEEN, LEFT, CHOPPED = 0, 1, 2
FEWEST_OCCASIONS = 3
MOST_OCCASIONS = 60
_LARGEST = 10**15


@dataclass(frozen=True, eq=False)
class Tallies:
    """Counts by occasion, or by `pairs` of occasions. A bootstrap puts its replicates in front."""

    handled: Floats
    chopped: Floats
    recaptures: Floats  # seen at the first of a pair, and next at the second
    never_again: Floats  # left tagged, and not seen again


@dataclass(frozen=True, eq=False)
class Histories:
    """Each distinct history once, in a fixed order, with the number of carcasses that have it."""

    codes: np.ndarray  # [history, occasion]
    counts: Floats
    intervals: Floats  # between occasions, in any unit

    @property
    def occasions(self) -> int:
        return int(self.codes.shape[1])

    @cached_property
    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        """Every occasion with every later one."""
        first, second = np.triu_indices(self.occasions, 1)
        return first, second

    @cached_property
    def tallies(self) -> Tallies:
        return self.tally(self.counts)

    @property
    def released(self) -> Floats:
        tallies = self.tallies
        return np.bincount(self.pairs[0], tallies.recaptures, self.occasions) + tallies.never_again

    @property
    def recaptured(self) -> Floats:
        return np.bincount(self.pairs[1], self.tallies.recaptures, self.occasions).astype(float)

    @property
    def seen_after_a_chop(self) -> float:
        """Carcasses with an impossible history. They stay in, as if the chop had left them in place."""
        return float(self.counts @ ((self.codes == CHOPPED) & ~self._is_last).any(1))

    def tally(self, counts: Floats) -> Tallies:
        """The tallies if the histories had these counts, which are [..., history]."""
        return Tallies(*(counts @ flags for flags in self._flags))

    @cached_property
    def _flags(self) -> list[Floats]:
        """What each history adds to each of the tallies."""
        seen = self.codes != UNSEEN
        so_far, (first, second) = seen.cumsum(1), self.pairs
        in_turn = seen[:, first] & seen[:, second] & (so_far[:, second] == so_far[:, first] + 1)
        flags = (seen, self.codes == CHOPPED, in_turn, self._is_last & (self.codes == LEFT))
        return [flag.astype(float) for flag in flags]

    @cached_property
    def _is_last(self) -> np.ndarray:
        seen = self.codes != UNSEEN
        return np.asarray(seen & (seen.cumsum(1) == seen.sum(1, keepdims=True)))


def capture_histories(
    codes: ArrayLike,
    counts: ArrayLike | None = None,
    chops: ArrayLike | None = None,
    intervals: ArrayLike | None = None,
) -> Histories:
    """Checked histories; a ValueError says what is wrong.

    `codes` is [carcass, occasion]: 0 not seen, 1 seen and left tagged, 2 seen and chopped. `chops` counts
    the untagged carcasses chopped at first sight on each occasion. Intervals are equal unless given.
    """
    table = np.asarray(codes)
    if table.ndim != 2 or not np.isin(table, (UNSEEN, LEFT, CHOPPED)).all():
        raise ValueError("codes must be a table of 0, 1 and 2, with a column for each occasion")
    carcasses, occasions = table.shape
    if not FEWEST_OCCASIONS <= occasions <= MOST_OCCASIONS:
        raise ValueError(f"there must be {FEWEST_OCCASIONS} to {MOST_OCCASIONS} occasions, not {occasions}")
    weights = np.append(_checked("counts", counts, carcasses, 1), _checked("chops", chops, occasions, 0))
    gaps = _checked("intervals", intervals, occasions - 1, 1)
    if not gaps.all():
        raise ValueError("intervals must be greater than zero")
    table = np.vstack([table, CHOPPED * np.eye(occasions)]).astype(np.int8)
    kept = table.any(1) & (weights > 0)
    distinct, position = np.unique(table[kept], axis=0, return_inverse=True)
    return Histories(distinct, np.bincount(position.ravel(), weights[kept]).astype(float), gaps)


def _checked(name: str, values: ArrayLike | None, length: int, default: float) -> Floats:
    numbers = np.full(length, float(default)) if values is None else np.asarray(values, dtype=float)
    if numbers.shape != (length,):
        raise ValueError(f"{name} must have {length} values, not {numbers.size}")
    if not ((numbers >= 0) & (numbers <= _LARGEST)).all():
        raise ValueError(f"{name} must be numbers from 0 to {_LARGEST:,}")
    return numbers
