"""The carcasses as a weighted sample of the run, for estimating shares of it.

Throughout this package, a set of fish is a boolean mask with one entry for each row of `Fish.carcasses`.
"""

from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.fieldwork.design import Design
from estimates.analysis.fieldwork.record_arrays import OUTSIDE
from estimates.analysis.origin.readings import Readings
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio

FEWEST_TESTED = 5  # below which a stratum borrows the season's tests


@dataclass(frozen=True, eq=False)
class Sample:
    readings: Readings
    design: Design
    fish: Floats  # (rows,): the carcasses in each row
    weights: Floats  # (rows,): the fish of the run that those carcasses stand for

    def share(self, part: np.ndarray, whole: np.ndarray) -> float:
        """Return the weighted share of the `whole` rows that are also `part` rows; 0 if there are none."""
        return float(ratio(self.weights @ (part & whole), self.weights @ whole))

    def effective_size(self, rows: np.ndarray) -> float:
        """Return the size of an unweighted sample that is as precise as these rows: (Σw)² / Σw²."""
        squared_weights = ratio(self.weights**2, self.fish)  # a row of n fish has n weights of w / n
        return float(ratio((self.weights @ rows) ** 2, squared_weights @ rows))

    def weighted_for_quotas(self, eligible: np.ndarray, sampled: np.ndarray) -> "Sample":
        """Return a copy in which the `sampled` rows are spread by place and week as the `eligible` are.

        The sampled rows keep their total weight. A sample that was taken evenly is unchanged.
        """
        factors = self.design.factors(self.fish, self.weights, eligible, sampled)
        return replace(self, weights=self.weights * factors)

    def own_or_borrowed(
        self, stratum: np.ndarray, tested: np.ndarray, fewest: int
    ) -> tuple[np.ndarray, bool]:
        """Return the stratum's tested rows, or the season's if it has too few; and whether it borrowed."""
        own = stratum & tested
        has_others = (tested & ~stratum).any()
        if self.fish @ own < fewest and has_others:
            return tested, True
        return own, False

    def with_unsexed(self, stratum: np.ndarray, sexed: np.ndarray, unsexed: np.ndarray) -> "Sample":
        """Return a copy in which each unsexed carcass is weighted by its chance of being in the stratum.

        That chance is the stratum's share of the sexed carcasses with the same fin and lab result. We match
        on those because crews often sex clipped fish more than unclipped ones. Where too few sexed carcasses
        match, we match on the fin alone, and failing that on nothing.
        """
        read = self.readings
        is_hatchery = read.origin != OUTSIDE
        chances = np.where(unsexed, self.share(stratum, sexed), 1.0)
        for fin in (read.clipped, read.unclipped, ~read.fin_known):
            tested = fin & read.lab_tested
            for alike in (fin, tested & is_hatchery, tested & ~is_hatchery):
                if self.fish @ (sexed & alike) >= FEWEST_TESTED:
                    chances[unsexed & alike] = self.share(stratum, sexed & alike)
        return replace(self, fish=self.fish * chances, weights=self.weights * chances)
