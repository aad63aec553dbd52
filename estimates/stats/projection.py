"""Project a run's total from the count so far, by a regression on other years of the same river.

The equations' numbers are those of docs/methods/projection.md.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from estimates.stats.petersen import Floats

FEWEST_YEARS = 5
RECENT_DAYS = 5
PROBABILITIES = np.arange(1, 1000) / 1000
_OFFSET = 0.01  # of the median total; added before taking logs, since a count may be 0
_RIDGE = 0.5  # holds the slopes steady where there are few years
_LARGEST_LOG = 50


@dataclass(frozen=True, eq=False)
class Projection:
    """What the whole run may come to. `totals` are its quantiles at PROBABILITIES."""

    totals: Floats

    @property
    def estimate(self) -> float:
        """The median."""
        return float(np.interp(0.5, PROBABILITIES, self.totals))

    def limits(self, level: float) -> tuple[float, float]:
        """Return the central limits at a level such as 0.8."""
        lower, upper = np.interp([(1 - level) / 2, (1 + level) / 2], PROBABILITIES, self.totals).tolist()
        return lower, upper

    def chance_of(self, fish: float) -> float:
        """Return the chance that the run reaches that many fish."""
        return float(np.mean(self.totals >= fish))


def project(counts: Floats, other_years: Floats) -> Projection:
    """Return the projection of a run from its daily counts so far.

    counts: net fish, of shape (days so far,).
    other_years: of shape (years, days). Each row is a whole run, and starts on the same date as `counts`.

    >>> years = np.outer([80, 90, 100, 110, 120], [1, 3, 4, 2])
    >>> round(project(np.array([100, 300]), years).estimate, -2)
    1000.0
    """
    if len(other_years) < 3 or not 0 < len(counts) <= other_years.shape[1]:
        raise ValueError("other_years must have at least 3 years, and at least the days of counts")
    offset = _OFFSET * max(float(np.median(other_years.sum(axis=1))), 1)

    def log_fish(daily: Floats) -> Floats:
        return np.asarray(np.log(np.maximum(daily.sum(axis=-1), 0) + offset))

    def predictors(to_date: Floats) -> Floats:
        return np.stack([log_fish(to_date), log_fish(to_date[..., -RECENT_DAYS:])], axis=-1)

    # Equation 1: a ridge regression of the fish still to come on the count so far and the recent count.
    to_come = log_fish(other_years[:, len(counts) :])  # (years,)
    known = predictors(other_years[:, : len(counts)])  # (years, 2)
    centred = known - known.mean(axis=0)
    inverse = np.linalg.inv(centred.T @ centred + _RIDGE * np.eye(2))
    slopes = inverse @ centred.T @ (to_come - to_come.mean())
    residuals = to_come - to_come.mean() - centred @ slopes

    # Equation 2: Student's limits for a new year.
    years = len(other_years)
    degrees_of_freedom = years - 1 - np.trace(centred @ inverse @ centred.T)
    this_year = predictors(counts) - known.mean(axis=0)
    variance = residuals @ residuals / degrees_of_freedom * (1 + 1 / years + this_year @ inverse @ this_year)
    logs = to_come.mean() + this_year @ slopes + variance**0.5 * stdtrit(degrees_of_freedom, PROBABILITIES)
    fish_to_come = np.maximum(np.exp(np.minimum(logs, _LARGEST_LOG)) - offset, 0)
    return Projection(max(counts.sum(), 0) + np.round(fish_to_come, 6))


def project_each_year(years: Floats, days_so_far: int) -> list[Projection]:
    """Return what each row of `years` would have been projected to on that day, from all the other rows."""
    return [project(run[:days_so_far], np.delete(years, row, axis=0)) for row, run in enumerate(years)]
