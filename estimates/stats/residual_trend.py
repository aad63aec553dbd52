"""Fit a straight line, and ask whether what it leaves over drifts with time."""

import math
from dataclasses import dataclass

import numpy as np

from estimates.stats.petersen import Floats
from estimates.stats.significance import Significance, Untestable, student_t

FEWEST_POINTS = 4
_ROUNDING = 1e-18  # a share of a sum of squares that is only rounding error


@dataclass(frozen=True, eq=False)
class ResidualTrend:
    """`trend` tests time as a second predictor; its statistic is positive when the residuals rise."""

    slope: float
    residuals: Floats
    fit: Significance
    trend: Significance


def residual_trend(predictor: Floats, response: Floats, time: Floats) -> ResidualTrend:
    """Ordinary least squares, with t-tests of the slope and of a linear trend in time."""
    points = len(response)
    if points < FEWEST_POINTS:
        raise Untestable(f"The regression needs at least {FEWEST_POINTS} intervals.")
    x, y, t = (values - values.mean() for values in (predictor, response, time))
    slope, residuals = _through_origin(x, y)
    _, time_apart = _through_origin(x, t)
    drift, remainder = _through_origin(time_apart, residuals)
    fit = _slope_test(slope, x, residuals, points - 2)
    return ResidualTrend(slope, residuals, fit, _slope_test(drift, time_apart, remainder, points - 3))


def _through_origin(x: Floats, y: Floats) -> tuple[float, Floats]:
    if not x.any() or not y.any():
        raise Untestable("The counts do not vary between intervals.")
    slope = float(x @ y / (x @ x))
    residuals = y - slope * x
    if residuals @ residuals <= _ROUNDING * (y @ y):
        raise Untestable("The counts lie exactly on a line, which leaves no scatter to test against.")
    return slope, np.asarray(residuals)


def _slope_test(slope: float, x: Floats, residuals: Floats, df: int) -> Significance:
    return student_t(slope / math.sqrt(residuals @ residuals / df / (x @ x)), df)
