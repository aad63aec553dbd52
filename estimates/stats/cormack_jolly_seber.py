"""The Cormack-Jolly-Seber model of tagged carcasses: the chances of staying in place and of being seen.

A carcass left tagged on one occasion is next seen on a later one, or never. The chance of each such pair
of occasions is a product of powers of the rates and their complements, so one pair of tables of exponents
describes any of the models, and one likelihood serves them all.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from estimates.stats.capture_histories import Histories, Tallies
from estimates.stats.goodness_of_fit import GoodnessOfFit, pearson
from estimates.stats.maximise import Maxima, is_a_peak, maximise
from estimates.stats.petersen import Floats
from estimates.stats.pooling import pool_thin_strata
from estimates.stats.stratified_table import group_members

ModelName = Literal["constant", "capture_varies", "survival_varies", "both_vary"]
MODELS: tuple[ModelName, ...] = ("constant", "capture_varies", "survival_varies", "both_vary")

LOWEST_RATE, HIGHEST_RATE = 1e-7, 1 - 1e-7
FEWEST_FOR_A_RATE = 5
_SMALLEST_EXPECTED = 2
_FLATTEST = 1e-5


@dataclass(frozen=True, eq=False)
class Model:
    """Its parameters are the rates of capture, then those of survival. Arrays of them are [..., rate]."""

    name: ModelName
    capture: Floats  # [occasion after the first, rate]: 1 at the occasion's rate
    survival: Floats  # [interval, rate]: the power of a rate that is the interval's survival
    powers: Floats  # [pair, rate]
    complement_powers: Floats  # [pair, rate]
    from_occasion: Floats  # [occasion, pair]: 1 where the pair begins

    @property
    def size(self) -> int:
        return int(self.powers.shape[1])

    @property
    def confounds_last_rates(self) -> bool:
        return not self.survival[-1].any()

    def capture_rates(self, rates: Floats) -> Floats:
        return rates @ self.capture.T

    def survival_rates(self, rates: Floats) -> Floats:
        return np.exp(np.log(rates) @ self.survival.T)

    def log_chances(self, rates: Floats) -> Floats:
        return np.asarray(np.log(rates) @ self.powers.T + np.log1p(-rates) @ self.complement_powers.T)


def build_model(name: ModelName, histories: Histories) -> Model:
    gaps = len(histories.intervals)
    varying, constant = _rate_groups(histories), np.ones((gaps, 1))
    capture = varying if name in ("capture_varies", "both_vary") else constant
    survival = (varying if name in ("survival_varies", "both_vary") else constant) * histories.intervals[
        :, None
    ]
    # A rate is the survival over a typical one of its intervals, whatever their unit.
    survival /= [np.median(lengths[lengths > 0]) for lengths in survival.T]
    if name == "both_vary" and varying[:, -1].sum() == 1:
        # Only the product of the last survival and the last capture can be known; capture carries it.
        survival = survival[:, :-1]
    captures, survivals = capture.shape[1], survival.shape[1]
    capture, survival = np.pad(capture, ((0, 0), (0, survivals))), np.pad(survival, ((0, 0), (captures, 0)))
    first, second = (side[:, None] for side in histories.pairs)
    gap = np.arange(gaps)
    crossed, last = (first <= gap) & (gap < second), gap == second - 1
    from_occasion = (np.arange(histories.occasions) == first).T.astype(float)
    return Model(
        name,
        capture,
        survival,
        crossed @ survival + last @ capture,
        (crossed & ~last) @ capture,
        from_occasion,
    )


def _rate_groups(histories: Histories) -> Floats:
    """1 at [interval, rate]. An interval that ends in few recaptures shares a neighbour's rate."""
    starts = pool_thin_strata(histories.recaptured[None, 1:], FEWEST_FOR_A_RATE)
    groups = np.searchsorted(starts, np.arange(len(histories.intervals)), side="right")
    return group_members(groups.tolist()).T


def fit_rates(model: Model, tallies: Tallies, start: Floats, tolerance: float) -> Maxima:
    """Fit each replicate of `tallies`, whose arrays are [replicate, ...]."""

    def objective(rates: Floats, rows: np.ndarray) -> tuple[Floats, Floats, Floats]:
        return likelihood(model, tallies.recaptures[rows], tallies.never_again[rows], rates)

    starts = np.tile(start, (len(tallies.recaptures), 1))
    return maximise(objective, starts, LOWEST_RATE, HIGHEST_RATE, tolerance)


def likelihood(
    model: Model, recaptures: Floats, never_again: Floats, rates: Floats
) -> tuple[Floats, Floats, Floats]:
    """The log-likelihood, its gradient and minus its Hessian, for each row of `rates`."""
    log_chances = model.log_chances(rates)
    chances = np.exp(log_chances)
    unseen = np.maximum(1 - chances @ model.from_occasion.T, 1e-15)
    value = (recaptures * log_chances).sum(1) + (never_again * np.log(unseen)).sum(1)
    weights = chances * ((never_again / unseen) @ model.from_occasion)
    surplus = recaptures - weights
    up, down = surplus @ model.powers / rates, surplus @ model.complement_powers / (1 - rates)

    slopes = model.powers / rates[:, None, :] - model.complement_powers / (1 - rates)[:, None, :]
    unseen_slopes = (model.from_occasion * chances[:, None, :]) @ slopes / unseen[..., None]
    information = (slopes * weights[..., None]).mT @ slopes
    information += (unseen_slopes * never_again[..., None]).mT @ unseen_slopes
    diagonal = np.arange(model.size)
    information[:, diagonal, diagonal] += up / rates + down / (1 - rates)
    return value, up - down, information


def standard_errors(model: Model, tallies: Tallies, rates: Floats) -> Floats | None:
    """From the observed information; 0 for a rate on a bound, and None when rates are confounded."""
    free = np.flatnonzero((rates > LOWEST_RATE) & (rates < HIGHEST_RATE))
    information = likelihood(model, tallies.recaptures[None], tallies.never_again[None], rates[None])[2][0]
    information = information[np.ix_(free, free)]
    if not is_a_peak(information, _FLATTEST):
        return None
    errors = np.zeros(model.size)
    errors[free] = np.sqrt(np.diag(np.linalg.inv(information)))
    return errors


def goodness_of_fit(model: Model, histories: Histories, rates: Floats) -> GoodnessOfFit:
    """Pearson's test of when each occasion's releases were next seen, late and thin cells pooled."""
    chances, tallies = np.exp(model.log_chances(rates)), histories.tallies
    cells: list[Floats] = []
    df = -model.size
    for occasion, released in enumerate(histories.released[:-1]):
        own = histories.pairs[0] == occasion
        observed = np.append(tallies.recaptures[own], tallies.never_again[occasion])
        expected = released * np.append(chances[own], 1 - chances[own].sum())
        pooled = _pool_thin_cells(np.column_stack([observed, expected]))
        cells += pooled
        df += max(len(pooled) - 1, 0)
    observed, expected = np.reshape(cells, (-1, 2)).T
    return pearson(observed, expected, df)


def _pool_thin_cells(cells: Floats) -> list[Floats]:
    """Rows of (observed, expected), each joined to those after it until enough are expected."""
    pooled: list[Floats] = []
    waiting = np.zeros(2)
    for cell in cells:
        waiting = waiting + cell
        if waiting[1] >= _SMALLEST_EXPECTED:
            pooled.append(waiting)
            waiting = np.zeros(2)
    if pooled:
        pooled[-1] = pooled[-1] + waiting
    return pooled
