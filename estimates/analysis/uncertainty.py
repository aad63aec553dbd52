"""Full limits: a parametric bootstrap through every correction, and on to ages and hatchery fish."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.expansion import expansion, share_out
from estimates.analysis.hatchery.contribution import Contribution, expand_samples
from estimates.analysis.hatchery.samples import clip_samples
from estimates.analysis.replicates import pooled_estimates
from estimates.analysis.resampling import REPLICATES, resample_clips, resample_counts, resample_kinds
from estimates.analysis.season import Analysis
from estimates.stats.petersen import Floats, petersen_variance

_SEED = 1994
_MOST_WITHOUT_RECAPTURES = 0.1  # of a total


@dataclass(frozen=True)
class FullLimits:
    lower: float
    upper: float
    standard_error: float


def limits_of(replicates: Floats) -> FullLimits | None:
    """The central 95%; None for a figure that no replicate changes, such as a count."""
    lower, upper = np.quantile(replicates, [0.025, 0.975])
    return FullLimits(float(lower), float(upper), float(replicates.std())) if upper - lower > 1e-6 else None


class Bootstrap:
    """Replicates by stratum. Each sample has its own random stream, so new ages move no other limit."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._strata = analysis, analysis.part(expansion)

    def escapement(self, mask: np.ndarray) -> FullLimits | None:
        return limits_of(self.sizes[:, mask].sum(1)) if self._can_vary(mask) else None

    def at_age(self, mask: np.ndarray) -> list[FullLimits | None]:
        return [limits_of(age) if self._can_vary(mask) else None for age in self._at_age[:, mask].sum(1).T]

    def hatchery(self, method: str, mask: np.ndarray) -> FullLimits | None:
        """Of the season's own stock."""
        return limits_of(self._own_stock[method][:, mask].sum(1)) if self._can_vary(mask) else None

    def clips(self, mask: np.ndarray) -> FullLimits | None:
        return limits_of(self._contribution.clips.chosen[:, mask].sum(1)) if self._can_vary(mask) else None

    @cached_property
    def sizes(self) -> Floats:
        analysis, strata, random = self._analysis, self._strata, np.random.default_rng([_SEED, 0])
        sizes = np.repeat(strata.sizes[None], REPLICATES, axis=0)
        if not any(stratum.working for stratum in strata.strata):
            return sizes
        drawn, _ = pooled_estimates(analysis, resample_counts(analysis.counts, analysis.plan, random))
        for at, (stratum, pooled) in enumerate(zip(strata.strata, analysis.pooled.strata, strict=True)):
            if stratum.working is None or not stratum.estimate:
                continue
            if stratum.method == pooled.method:
                sizes[:, at] = drawn[:, at]
                continue
            # An adopted estimator has its own variance, and the corrections add what they add to Petersen's.
            counts = stratum.working.marked, stratum.working.examined, stratum.working.recaptured
            without_corrections = float(petersen_variance(*counts, "seber")) if stratum.variance else 0
            excess = max(drawn[:, at].var() - without_corrections, 0) / (pooled.estimate or 1) ** 2
            spread = np.log1p(stratum.variance / stratum.estimate**2 + excess) ** 0.5
            sizes[:, at] *= np.exp(spread * random.standard_normal(REPLICATES))
        return sizes

    @cached_property
    def without_recaptures(self) -> Floats:
        """The estimate of each stratum that rests on no recapture, and zero for the others."""
        blind = [
            bool(s.method == "petersen" and s.working and not s.working.marks_seen)
            for s in self._strata.strata
        ]
        return np.where(blind, self._strata.sizes, 0.0)

    def _can_vary(self, mask: np.ndarray) -> bool:
        """Resampling no recaptures gives none again, which would pass for precision."""
        blind, whole = self.without_recaptures[mask].sum(), self._strata.sizes[mask].sum()
        return bool(blind <= _MOST_WITHOUT_RECAPTURES * whole)

    @cached_property
    def _at_age(self) -> Floats:
        aged = resample_kinds(self._analysis.part(age_structure).aged, np.random.default_rng([_SEED, 1]))
        return share_out(self.sizes, aged, self._strata.pools)

    @cached_property
    def _contribution(self) -> Contribution:
        samples, random = self._analysis.part(clip_samples), np.random.default_rng([_SEED, 2])
        recovery, tagging = (resample_clips(sample, random) for sample in (samples.recovery, samples.tagging))
        return expand_samples(self._analysis, self.sizes, recovery, tagging)

    @cached_property
    def _own_stock(self) -> dict[str, Floats]:
        methods = (self._contribution.a, self._contribution.b)
        return {method.name: method.fish[..., ~method.strays].sum(-1) for method in methods}
