"""The likelihood of Plante, Rivest and Tremblay (1998), as a function of the odds against being marked.

Marks m_ij are Poisson with mean theta_ij, and the unmarked u_j with mean sum_i b_i theta_ij. For given
odds b, the best theta is m_ij / (1 + b_i v_j), where v_j minimises the convex function

    g(b, v) = - sum_ij m_ij ln(1 + b_i v_j) - sum_j u_j ln(1 - v_j),    -1 / max(b) <= v_j <= 1.

That minimum is the log-likelihood less that of a perfect fit. It leaves one parameter for each row in
place of one for each cell. Arrays of odds are [start, row].
"""

import numpy as np
from scipy.special import xlog1py

from estimates.stats.petersen import Floats

_INSIDE = 1 - 1e-11  # keeps 1 + b v and 1 - v above zero
_TINY = 1e-30
_MOST_STEPS = 60


def profile(marks: Floats, unmarked: Floats, odds: Floats) -> tuple[Floats, Floats, Floats]:
    """The log-likelihood, its gradient in the odds, and minus its Hessian."""
    v, lowest = _misfits(marks, unmarked, odds)
    b, across = odds[:, :, None], v[:, None, :]
    shrink = 1 / (1 + b * across)
    theta = marks * shrink
    value = -xlog1py(marks, b * across).sum((1, 2)) - xlog1py(unmarked, -v).sum(1)

    g_v = unmarked / (1 - v) - (theta * b).sum(1)
    g_vv = unmarked / (1 - v) ** 2 + (theta * shrink * b**2).sum(1) + _TINY
    g_bv = -theta * shrink
    # A v on its lower bound follows the largest odds. Any other below 1 moves to keep g_v at zero.
    pinned, largest = v <= lowest, np.arange(odds.shape[1]) == odds.argmax(1)[:, None]
    free = ~pinned & (unmarked > 0)
    v_b = -g_bv * (free / g_vv)[:, None, :] + largest[:, :, None] * (pinned * v**2)[:, None, :]
    push = pinned * g_v * v**2

    gradient = largest * push.sum(1, keepdims=True) - (theta * across).sum(2)
    cross = g_bv @ v_b.mT
    hessian = cross + cross.mT + (v_b * g_vv[:, None, :]) @ v_b.mT
    rows = np.arange(odds.shape[1])
    hessian[:, rows, rows] += (theta * shrink * across**2).sum(2) + 2 * largest * (push * v).sum(1)[:, None]
    return value, gradient, -hessian


def expected_counts(marks: Floats, unmarked: Floats, odds: Floats) -> tuple[Floats, Floats]:
    """The fitted marks and unmarked fish, for one set of odds."""
    v = _misfits(marks, unmarked, odds[None])[0][0]
    theta = marks / (1 + np.outer(odds, v))
    # Unmarked fish that a column's own marks cannot explain come from the row with the largest odds.
    top = odds.argmax()
    theta[top] += np.maximum(unmarked / (1 - v) - odds @ theta, 0) / odds[top]
    return theta, odds @ theta


def _misfits(marks: Floats, unmarked: Floats, odds: Floats) -> tuple[Floats, Floats]:
    """v by [start, column], and its lower bound. It is zero where the odds explain a column exactly.

    Newton's method solves u / mu(v) = 1 - v. The left side is concave, so the steps cannot go astray.
    """
    b = odds[:, :, None]
    largest = np.maximum(odds.max(1, keepdims=True), 1e-9)
    lowest = -_INSIDE / largest
    v = np.zeros((len(odds), len(unmarked)))
    for _ in range(_MOST_STEPS):
        weight = b / (1 + b * v[:, None, :])
        parts = marks * weight
        mean = parts.sum(1) + _TINY
        ratio = unmarked / mean
        step = (ratio - 1 + v) / (1 + ratio * (parts * weight).sum(1) / mean)
        previous, v = v, np.minimum(np.maximum(v - step, lowest), _INSIDE)
        if (np.abs(v - previous) <= 1e-6 * (v - lowest)).all():
            break
    return v, lowest
