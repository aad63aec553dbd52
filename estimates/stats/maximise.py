"""Maximise many small likelihoods at once, each within bounds, by Newton's method.

A general optimiser spends its time between evaluations. Stepping every start, or every bootstrap
replicate, in one array makes hundreds of fits cost little more than one.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimates.stats.petersen import Floats

# (points, which problem each belongs to) -> values, gradients, and curvatures (minus the Hessians)
Objective = Callable[[Floats, np.ndarray], tuple[Floats, Floats, Floats]]

_MOST_STEPS = 300
_RIDGE = 1e-9
_ON_A_BOUND = 1e-12


@dataclass(frozen=True, eq=False)
class Maxima:
    points: Floats  # [problem, parameter]
    values: Floats
    converged: np.ndarray


def maximise(objective: Objective, starts: Floats, lower: float, upper: float, tolerance: float) -> Maxima:
    """Climb from each row of `starts` until a further step promises less than `tolerance`.

    A parameter whose maximum is on a bound ends exactly on it.
    """
    points = np.array(starts, dtype=float)
    active = np.arange(len(points))
    values, gradients, curvatures = objective(points, active)
    steps, gains = _newton_steps(points, gradients, curvatures, lower, upper)
    for _ in range(_MOST_STEPS):
        active = np.flatnonzero(gains > tolerance)
        if not len(active):
            break
        trials = _kept_within(points[active] + steps[active], lower, upper)
        reached, gradients, curvatures = objective(trials, active)
        better = reached >= values[active] - tolerance
        moved, refused = active[better], active[~better]
        points[moved], values[moved] = trials[better], reached[better]
        steps[moved], gains[moved] = _newton_steps(
            trials[better], gradients[better], curvatures[better], lower, upper
        )
        steps[refused] /= 3
        gains[refused] /= 3
    return Maxima(points, values, gains <= tolerance)


def is_a_peak(curvature: Floats, flattest: float) -> bool:
    """False on a ridge: along some direction, in standard units, the surface bends less than `flattest`."""
    diagonal = np.diag(curvature)
    if not (diagonal > 0).all():
        return False
    return bool((np.linalg.eigvalsh(curvature / np.sqrt(np.outer(diagonal, diagonal))) > flattest).all())


def _kept_within(points: Floats, lower: float, upper: float) -> Floats:
    return np.where(
        points < lower + _ON_A_BOUND, lower, np.where(points > upper - _ON_A_BOUND, upper, points)
    )


def _newton_steps(
    points: Floats, gradients: Floats, curvatures: Floats, lower: float, upper: float
) -> tuple[Floats, Floats]:
    """Each step, cut short at the first bound that it meets, and what the whole step promises."""
    at_lower, at_upper = points <= lower, points >= upper
    held = (at_lower & (gradients <= 0)) | (at_upper & (gradients >= 0))
    steps = _solve_uphill(curvatures, gradients, held)
    while (outward := (at_lower & (steps < 0)) | (at_upper & (steps > 0))).any():
        held |= outward
        again = outward.any(1)
        steps[again] = _solve_uphill(curvatures[again], gradients[again], held[again])
    room = np.where(steps < 0, points - lower, upper - points)
    share = np.divide(room, np.abs(steps), out=np.ones(steps.shape), where=np.abs(steps) > room)
    return steps * share.min(1, keepdims=True), (gradients * steps).sum(1)


def _solve_uphill(curvatures: Floats, gradients: Floats, held: np.ndarray) -> Floats:
    size = np.sqrt(np.abs(np.diagonal(curvatures, axis1=1, axis2=2)))
    scale = np.divide(1, size, out=np.zeros(size.shape), where=~held & (size > 1e-100))
    scaled = curvatures * scale[:, :, None] * scale[:, None, :]
    diagonal = np.arange(scale.shape[1])
    scaled[:, diagonal, diagonal] += np.where(scale > 0, _RIDGE, 1)
    pull = (gradients * scale)[..., None]
    steps = np.zeros(pull.shape)
    bent_down = np.linalg.slogdet(scaled).sign > 0
    steps[bent_down] = np.linalg.solve(scaled[bent_down], pull[bent_down])
    # Where the surface curves upward, Newton's step would go down it: turn those directions round.
    if (wrong := ~bent_down | ((steps * pull).sum((1, 2)) < 0)).any():
        bends, axes = np.linalg.eigh(scaled[wrong])
        steps[wrong] = axes @ (axes.mT @ pull[wrong] / np.maximum(np.abs(bends), _RIDGE)[..., None])
    return np.asarray(steps[..., 0] * scale)
