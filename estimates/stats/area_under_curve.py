"""The area under a curve of counts: by trapezoids, or by a Gaussian curve (Millar et al. 2012)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimates.stats.petersen import Floats

CURVE_PARAMETERS = 3
USUAL_CV = 0.25  # of one count, until a season's own counts show their scatter
_USUAL_CV_WEIGHT = 2  # in degrees of freedom
_MOST_STEPS = 100
_LARGEST_EXPONENT = 50


@dataclass(frozen=True)
class Area:
    """`variance` is the one that is reported. `cautious_variance`, never smaller, sets the limits."""

    area: float
    variance: float
    cautious_variance: float
    degrees_of_freedom: float


@dataclass(frozen=True)
class Curve:
    """A Gaussian curve through counts, with the variance of each count under two kinds of scatter."""

    peak_day: float
    peak_height: float
    spread_days: float
    area: Area
    count_variances: tuple[Floats, Floats]  # growing with the count, and with its square

    def at(self, days: ArrayLike) -> Floats:
        distances = (np.asarray(days, dtype=float) - self.peak_day) / self.spread_days
        return np.asarray(self.peak_height * np.exp(-(distances**2) / 2))


def trapezoid(days: ArrayLike, counts: ArrayLike) -> Area:
    """The fish-days between the first count and the last, by the trapezoid rule.

    days: of the counts, in rising order.
    counts: the fish present on each.

    The variance is from the counts' scatter about `gaussian_curve`, or else from a CV of 25%.

    >>> trapezoid([0, 7, 14], [0, 100, 20]).area
    770.0
    """
    times, values = _series(days, counts)
    weights = trapezoid_weights(times)
    if curve := gaussian_curve(times, values):
        variance = max(float(weights**2 @ variances) for variances in curve.count_variances)
        return Area(float(weights @ values), variance, variance, curve.area.degrees_of_freedom)
    variance = float(weights**2 @ (values + (USUAL_CV * values) ** 2))
    return Area(float(weights @ values), variance, variance, _USUAL_CV_WEIGHT)


def trapezoid_weights(days: Floats) -> Floats:
    """The days that each count stands for."""
    edges = np.concatenate([days[:1], (days[:-1] + days[1:]) / 2, days[-1:]])
    return np.diff(edges)


def gaussian_curve(days: ArrayLike, counts: ArrayLike) -> Curve | None:
    """Fit ln E[count] as a quadratic in time by quasi-Poisson likelihood (Millar, McKechnie and Jordan 2012).

    days, counts: as for `trapezoid`.

    None where there are under four counts, under three with fish, or no peak.

    >>> round(gaussian_curve([0, 7, 14, 21, 28], [5, 60, 140, 70, 4]).area.area)
    1954
    """
    times, values = _series(days, counts)
    spare = len(values) - CURVE_PARAMETERS
    if spare < 1 or np.count_nonzero(values) < CURVE_PARAMETERS:
        return None
    centre = float(np.average(times, weights=values))
    scale = float(np.average((times - centre) ** 2, weights=values)) ** 0.5
    design = np.vander((times - centre) / scale, CURVE_PARAMETERS, increasing=True)
    coefficients = _poisson_regression(design, values)
    if coefficients is None or coefficients[2] > -1e-6:
        return None
    level, slope, bend = coefficients
    if (log_height := level - slope**2 / (4 * bend)) > _LARGEST_EXPONENT:
        return None
    fitted = np.maximum(np.exp(design @ coefficients), 1e-12)
    area = float(scale * np.sqrt(-np.pi / bend) * np.exp(log_height))
    gradient = area * np.array([1, -slope / (2 * bend), slope**2 / (4 * bend**2) - 1 / (2 * bend)])
    pulls = design @ np.linalg.inv(design.T * fitted @ design)
    influence = pulls @ gradient  # of each count on the area
    leverage = np.minimum((pulls * design).sum(axis=1) * fitted, 1 - 1e-9)
    squares = (values - fitted) ** 2
    dispersion = float((squares / fitted).sum()) / spare
    squared_cv, freedom = _squared_cv(squares, fitted**2 * (1 - leverage), spare)
    # Where the curve misses the run's tail it is near zero, and one real count there would swell the
    # dispersion of all the others. So a count is judged against at least half its own size.
    expected = np.maximum(fitted, np.maximum(values / 2, 1))
    steady = max(float((squares / expected).sum()) / spare, 1)
    count_variances = (steady * fitted, squared_cv * fitted**2)
    variance = dispersion * float(influence**2 @ fitted)
    cautious = max(variance, *(float(influence**2 @ variances) for variances in count_variances))
    return Curve(
        peak_day=centre - scale * slope / (2 * bend),
        peak_height=float(np.exp(log_height)),
        spread_days=float(scale / np.sqrt(-2 * bend)),
        area=Area(area, variance, cautious, freedom),
        count_variances=count_variances,
    )


def _squared_cv(squares: Floats, expected_per_unit: Floats, spare: int) -> tuple[float, float]:
    """With its degrees of freedom. The curve bends to the few large counts, which hides their scatter."""
    own = float(squares.sum() / expected_per_unit.sum())
    freedom = min(float(expected_per_unit.sum() ** 2 / (expected_per_unit**2).sum()), spare)
    both = freedom + _USUAL_CV_WEIGHT
    return (freedom * own + _USUAL_CV_WEIGHT * USUAL_CV**2) / both, both


def _series(days: ArrayLike, counts: ArrayLike) -> tuple[Floats, Floats]:
    times, values = np.asarray(days, dtype=float), np.asarray(counts, dtype=float)
    if times.ndim != 1 or times.shape != values.shape or not len(times):
        raise ValueError("days and counts must be lists of one length, and not empty")
    if not (np.diff(times) > 0).all():
        raise ValueError("days must rise, with none repeated")
    if not (values >= 0).all():
        raise ValueError("counts must be zero or more; leave out a day that was not counted")
    return times, values


def _poisson_regression(design: Floats, counts: Floats) -> Floats | None:
    """Newton's method, halving any step that lowers the likelihood. None if it does not settle."""

    def log_likelihood(coefficients: Floats) -> float:
        exponents = design @ coefficients
        return float(counts @ exponents - np.exp(np.minimum(exponents, _LARGEST_EXPONENT)).sum())

    coefficients = np.array([np.log(counts.max()), 0, -0.5])
    for _ in range(_MOST_STEPS):
        fitted = np.exp(design @ coefficients)
        try:
            step = np.linalg.solve(design.T * fitted @ design, design.T @ (counts - fitted))
        except np.linalg.LinAlgError:
            return None
        if np.abs(step).max() < 1e-9:
            return np.asarray(coefficients + step)
        reached = log_likelihood(coefficients)
        while np.abs(step).max() > 1e-3 and log_likelihood(coefficients + step) < reached:
            step = step / 2
        coefficients = coefficients + step
    return None
