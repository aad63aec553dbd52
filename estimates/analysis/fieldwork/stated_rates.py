"""The error of the rates that a plan states: tag loss and drop-back. An estimate shrinks with each."""

from collections.abc import Iterable
from typing import Literal

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import census_leverage
from estimates.analysis.replicates import REPLICATES, random_stream
from estimates.stats.petersen import Floats
from surveys.format.plan import Plan

StatedRate = Literal["tag_loss", "drop_back"]
STATED_RATES: tuple[StatedRate, ...] = ("tag_loss", "drop_back")


def relative_error(plan: Plan, rates: Iterable[StatedRate]) -> float:
    """The standard error that they give an estimate, as a share of it."""
    shares = (_stated(plan, rate) for rate in rates)
    return float(sum((error / (1 - share)) ** 2 for share, error in shares) ** 0.5)


def replicate_factors(plan: Plan, rates: Iterable[StatedRate]) -> Floats:
    """What each replicate of an estimate is multiplied by. They are the same for every stratum."""
    factors = np.ones(REPLICATES)
    for rate in rates:
        share, error = _stated(plan, rate)
        if error:
            factors *= (1 - _drawn(share, error, rate)) / (1 - share)
    return factors


def magnified_factors(analysis: Analysis, rates: Iterable[StatedRate]) -> Floats:
    """The same, for an estimate whose M has lost the marks that were counted in a census."""
    errors = replicate_factors(analysis.plan, rates) - 1
    return np.maximum(1 + errors * (census_leverage(analysis) if errors.any() else 1), 0)


def _stated(plan: Plan, rate: StatedRate) -> tuple[float, float]:
    if rate == "tag_loss":
        return plan.assumed_tag_loss_pct / 100, plan.assumed_tag_loss_se_pct / 100
    return plan.assumed_drop_back_pct / 100, plan.assumed_drop_back_se_pct / 100


def _drawn(share: float, error: float, name: str) -> Floats:
    """From the beta distribution with that mean and error; where there is none, from a folded normal."""
    random, sample = random_stream(name), share * (1 - share) / error**2 - 1
    if sample > 0:
        return random.beta(share * sample, (1 - share) * sample, REPLICATES)
    return np.minimum(np.abs(random.normal(share, error, REPLICATES)), 0.99)
