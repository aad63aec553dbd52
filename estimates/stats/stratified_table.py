"""The table of a stratified mark-recapture study: strata of release by strata of recovery."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimates.stats.petersen import Floats

_SLACK = 1e-6  # corrected counts are fractions, and their sums are not exact


@dataclass(frozen=True, eq=False)
class StratifiedTable:
    released: Floats  # [release stratum]
    recovered: Floats  # [release stratum, recovery stratum]
    examined: Floats  # [recovery stratum], marked and unmarked

    @property
    def never_recovered(self) -> Floats:
        return np.asarray(self.released - self.recovered.sum(1)).clip(min=0)

    @property
    def unmarked(self) -> Floats:
        return np.asarray(self.examined - self.recovered.sum(0)).clip(min=0)

    @property
    def is_stratified(self) -> bool:
        """With one stratum on either side, Schaefer's and Darroch's estimates are both just Petersen's."""
        return bool(min(np.count_nonzero(self.released), np.count_nonzero(self.examined)) > 1)

    def transposed(self) -> "StratifiedTable":
        """The two samples swapped, which a closed population allows."""
        return StratifiedTable(self.examined, self.recovered.T, self.released)

    def without_empty_strata(self) -> "StratifiedTable":
        rows, columns = self.released > 0, self.examined > 0
        return StratifiedTable(self.released[rows], self.recovered[rows][:, columns], self.examined[columns])

    def pooled(self, row_starts: Sequence[int], column_starts: Sequence[int]) -> "StratifiedTable":
        """Adjacent strata summed; each new stratum begins at one of the starts."""
        rows, columns = np.array(row_starts), np.array(column_starts)
        recovered = np.add.reduceat(np.add.reduceat(self.recovered, rows), columns, axis=1)
        return StratifiedTable(
            np.add.reduceat(self.released, rows), recovered, np.add.reduceat(self.examined, columns)
        )

    def grouped(self, row_groups: Sequence[Hashable]) -> "StratifiedTable":
        """Rows with the same label summed, adjacent or not."""
        members = group_members(row_groups)
        return StratifiedTable(members @ self.released, members @ self.recovered, self.examined)


def group_members(labels: Sequence[Hashable]) -> Floats:
    """1 at [group, position] where the position has the group's label; groups in order of first use."""
    return np.array([[label == group for label in labels] for group in dict.fromkeys(labels)], dtype=float)


def stratified_table(released: ArrayLike, recovered: ArrayLike, examined: ArrayLike) -> StratifiedTable:
    """A checked table. Counts may be fractions; a ValueError says what is impossible."""
    table = StratifiedTable(*(np.asarray(counts, dtype=float) for counts in (released, recovered, examined)))
    if not table.recovered.size or table.recovered.shape != (table.released.size, table.examined.size):
        raise ValueError(
            "recovered needs a row for each count released, and a column for each count examined"
        )
    for name, counts in vars(table).items():
        if not np.isfinite(counts).all() or (counts < 0).any():
            raise ValueError(f"{name} must hold counts of zero or more")
    if problem := excess_of_marks(table):
        raise ValueError(problem)
    return table


def excess_of_marks(table: StratifiedTable) -> str:
    """Names the first stratum with more marks recovered than it can hold; "" when there is none."""
    sides = (
        ("release", "released", table.released, table.recovered.sum(1)),
        ("recovery", "examined", table.examined, table.recovered.sum(0)),
    )
    for side, verb, totals, marks in sides:
        for at in np.flatnonzero(marks > totals + _SLACK):
            return (
                f"{side} stratum {at + 1} has more marks recovered ({marks[at]:,.6g}) "
                f"than fish {verb} ({totals[at]:,.6g})"
            )
    return ""
