"""Compare two samples of measurements, in which a value may stand for several fish."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import kolmogi, kolmogorov

from estimates.stats.petersen import Floats
from estimates.stats.significance import ALPHA, Significance, Untestable, student_t

FEWEST_FOR_DISTRIBUTIONS = 5


@dataclass(frozen=True, eq=False)
class Measurements:
    """Distinct values in rising order, and how many fish had each. Build one with `measurements`."""

    values: Floats
    counts: Floats

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def mean(self) -> float | None:
        return float(self.values @ self.counts / self.size) if self.size else None

    @property
    def sd(self) -> float | None:
        if self.mean is None or self.size < 2:
            return None
        if len(self.values) == 1:
            return 0.0
        return math.sqrt((self.values - self.mean) ** 2 @ self.counts / (self.size - 1))

    def share_up_to(self, values: Floats) -> Floats:
        shares = np.append(0, np.cumsum(self.counts)) / self.size
        return np.asarray(shares[np.searchsorted(self.values, values, side="right")])


def measurements(values: Floats, counts: np.ndarray) -> Measurements:
    """Gather values and their tallies, leaving out blank (NaN) ones."""
    known = ~np.isnan(values)
    distinct, position = np.unique(values[known], return_inverse=True)
    return Measurements(distinct, np.bincount(position, counts[known], len(distinct)).astype(float))


def compare_distributions(first: Measurements, second: Measurements) -> Significance:
    """The two-sided Kolmogorov-Smirnov test, by its large-sample distribution."""
    _require(FEWEST_FOR_DISTRIBUTIONS, first, second)
    values = np.union1d(first.values, second.values)
    largest_gap = float(np.abs(first.share_up_to(values) - second.share_up_to(values)).max())
    scale = math.sqrt(1 / first.size + 1 / second.size)
    return Significance(
        largest_gap, None, float(kolmogi(ALPHA)) * scale, float(kolmogorov(largest_gap / scale))
    )


def compare_means(first: Measurements, second: Measurements) -> Significance:
    """Welch's t-test, which does not assume equal variances."""
    _require(2, first, second)
    samples = (first, second)
    errors = [(sample.sd or 0) ** 2 / sample.size for sample in samples]
    spread = sum(error**2 / (sample.size - 1) for error, sample in zip(errors, samples, strict=True))
    if not spread:
        raise Untestable("The measurements do not vary.")
    difference = (first.mean or 0) - (second.mean or 0)
    return student_t(difference / math.sqrt(sum(errors)), sum(errors) ** 2 / spread)


def _require(fewest: int, *samples: Measurements) -> None:
    if min(sample.size for sample in samples) < fewest:
        raise Untestable(f"One of the two groups has fewer than {fewest} measured fish.")
