"""Test whether each sample was uneven, and how far chance parts a weighted estimate from a plain one."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from estimates.stats.petersen import Floats
from estimates.stats.weighted_petersen.chances import Chances
from estimates.stats.weighted_petersen.estimate import WeightedPetersen
from estimates.stats.weighted_petersen.replicates import Errors


@dataclass(frozen=True)
class Unevenness:
    """How a fit with every factor compares with a plain fit, which has only the factors of the strata."""

    p_tagging: float  # that even tagging would look this uneven
    p_finding: float  # that even recovery would look this uneven
    relative_variance: float  # of the ratio of the two estimates, if the plain one is unbiased


def unevenness(full: WeightedPetersen, plain: WeightedPetersen) -> Unevenness:
    """Return the evidence that the factors which only `full` has made each sample uneven."""
    fish = full.fish
    recaptured = fish.study.recaptured
    of_tags = _variance_from_weights(full.tagging, plain.tagging, fish.tags.count, recaptured)
    of_carcasses = _variance_from_weights(full.finding, plain.finding, fish.pitch.cells.count, recaptured)
    return Unevenness(
        p_tagging=_wald_p(full.tagging, plain.tagging),
        p_finding=_wald_p(full.finding, plain.finding),
        relative_variance=of_tags + of_carcasses + Errors(full).subsampling_variance,
    )


def _wald_p(full: Chances, plain: Chances) -> float:
    """Return the p of Wald's test of the added effects, with their effective number as degrees of freedom."""
    added = max(full.effects_fitted - plain.effects_fitted, 1)
    return float(chdtrc(added, max(full.evidence - plain.evidence, 0)))


def _variance_from_weights(full: Chances, plain: Chances, counts: Floats, recaptured: float) -> float:
    """Return the relative variance that one sample's weights add to the ratio of the two estimates.

    If the other sample is even, the recaptures are a simple random sample of this one. The weights then move
    the estimate only as far as their mean among the recaptures strays from their mean in the whole sample.
    """
    weights = full.weights / plain.weights
    weights = weights / np.average(weights, weights=counts)
    squared_cv = np.average((weights - 1) ** 2, weights=counts)
    return max(float(squared_cv * (1 / recaptured - 1 / counts.sum())), 0.0)
