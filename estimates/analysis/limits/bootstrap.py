"""Full limits: a parametric bootstrap through every correction, and on to ages and hatchery fish."""

from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.random import Generator

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import with_full_limits
from estimates.analysis.escapement.expansion import expansion, share_out
from estimates.analysis.hatchery.contribution import Contribution, Method, contribution, expand_samples
from estimates.analysis.hatchery.samples import ClipSample, clip_samples, relative_weights
from estimates.analysis.replicates import REPLICATES, central_limits, random_stream, resample_kinds
from estimates.analysis.strata.results import Stratum, fewest_possible, has_basis
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio


@dataclass(frozen=True)
class FullLimits:
    lower: float
    upper: float
    standard_error: float


def limits_of(replicates: Floats) -> FullLimits | None:
    """The central 95%; None for a figure that no replicate changes, such as a count."""
    lower, upper = central_limits(replicates)
    return FullLimits(lower, upper, float(replicates.std())) if upper - lower > 1e-6 else None


class Bootstrap:
    """Replicates by stratum."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._strata = analysis, analysis.part(expansion)

    def escapement(self, mask: np.ndarray) -> FullLimits | None:
        return self._limits(self.sizes, mask, fewest=fewest_possible(self._chosen(mask)))

    def at_age(self, mask: np.ndarray) -> list[FullLimits | None]:
        structure = self._analysis.part(age_structure)
        seen = np.minimum(structure.aged, structure.at_age)[mask].sum(0)
        return [self._limits(self.sizes_at_age[..., at], mask, fewest) for at, fewest in enumerate(seen)]

    def hatchery(self, method: str, mask: np.ndarray) -> FullLimits | None:
        """The limits of the hatchery fish of the season's own stock, by method "a" or "b"."""
        drawn, found = (
            getattr(each, method) for each in (self._contribution, self._analysis.part(contribution))
        )
        return self._limits(_own(drawn), mask, most=max(self._most(mask), _own(found)[mask].sum()))

    def clips(self, mask: np.ndarray) -> FullLimits | None:
        seen = self._analysis.part(clip_samples).recovery
        estimate = self._analysis.part(contribution).clips.chosen[mask].sum()
        fewest, most = seen.clipped[mask].sum(), self._most(mask) - (seen.checked - seen.clipped)[mask].sum()
        return self._limits(self._contribution.clips.chosen, mask, min(fewest, estimate), max(most, estimate))

    def _limits(
        self, by_stratum: Floats, mask: np.ndarray, fewest: float = 0, most: float = np.inf
    ) -> FullLimits | None:
        """They stay possible: not below the fish seen, nor above all the fish there are."""
        return limits_of(by_stratum[:, mask].sum(1).clip(fewest, most)) if self._can_vary(mask) else None

    def _most(self, mask: np.ndarray) -> float:
        return central_limits(self.sizes[:, mask].sum(1))[1]

    @cached_property
    def sizes(self) -> Floats:
        sizes = np.repeat(self._strata.sizes[None], REPLICATES, axis=0)
        for at, stratum in enumerate(self._analysis.part(with_full_limits).strata):
            if stratum.draws is not None:
                sizes[:, at] = stratum.draws
        return sizes

    def _chosen(self, mask: np.ndarray) -> list[Stratum]:
        return list(compress(self._analysis.part(with_full_limits).strata, mask))

    def _can_vary(self, mask: np.ndarray) -> bool:
        return has_basis(self._chosen(mask))

    @cached_property
    def sizes_at_age(self) -> Floats:
        structure = self._analysis.part(age_structure)
        aged = resample_kinds(structure.aged, random_stream(1)) * structure.weight_replicates
        return share_out(self.sizes, aged, self._strata.pools)

    @cached_property
    def _contribution(self) -> Contribution:
        samples, random = self._analysis.part(clip_samples), random_stream(2)
        recovery, tagging = (resample_clips(sample, random) for sample in (samples.recovery, samples.tagging))
        return expand_samples(self._analysis, self.sizes, recovery, tagging)


def _own(method: Method) -> Floats:
    """The fish of the season's own stock, by [..., stratum]."""
    return np.asarray(method.fish[..., ~method.strays].sum(-1))


def resample_clips(sample: ClipSample, random: Generator) -> ClipSample:
    """Each fish checked is unclipped, or a clip with one of the outcomes of its head."""
    heads = np.concatenate([sample.decoded, sample.undecoded], axis=-1)
    drawn, codes = resample_kinds(heads, random, sample.checked), sample.decoded.shape[-1]
    clipped = drawn.sum(-1) * ratio(sample.clipped, heads.sum(-1))
    weights = relative_weights(sample.checked, clipped, *(each.replicates for each in sample.weights))
    return ClipSample(
        sample.checked, clipped, drawn[..., :codes], drawn[..., codes:], *weights, sample.weights
    )
