"""Whether the shares of ages and of hatchery fish are biased.

Each figure in use is compared with the same figure under the recommended weights, which allow for uneven
recovery and for quotas. The strata keep their sizes, since the escapement has its own verdict.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.escapement.recommendation import recommended_escapement, recommended_method
from estimates.analysis.escapement.weights import (
    MeanWeights,
    SampleWeights,
    sample_weights,
    weights_for_ages,
    weights_under,
)
from estimates.analysis.fieldwork.record_arrays import OUTSIDE
from estimates.analysis.hatchery.contribution import Contribution, contribution, expand_samples
from estimates.analysis.hatchery.samples import clip_samples, recovery_sample, relative_weights
from estimates.analysis.origin.readings import readings
from estimates.analysis.origin.spawners import Spawners, has_origins
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio

_SURE_ERRORS = 2.5  # standard errors of the difference
_LEAST_CHANGE = 0.1  # of the better figure
_LEAST_SHARE = 0.05  # of the run: a smaller age class is not judged
_LEAST_PHOS_CHANGE = 0.03


@dataclass(frozen=True)
class CompositionShift:
    """A figure in use beside a better one. `subject` is the age, or "" for a figure of the whole season."""

    subject: str
    in_use: float
    better: float

    @property
    def excess(self) -> float:
        """How much too high the figure in use is, as a share of the better one."""
        return self.in_use / self.better - 1


def recommended_weights(analysis: Analysis) -> SampleWeights | None:
    """Return the weights that the recommended estimate would give; None if it is in use, or there is none."""
    method = recommended_method()
    strata = analysis.part(expansion).strata
    keys_in_use = [stratum.method for stratum in strata]
    keys = [method.key if stratum.group.survey == method.survey else stratum.method for stratum in strata]
    if keys == keys_in_use or analysis.part(recommended_escapement) is None:
        return None
    return weights_under(analysis, keys)


def _alternatives(analysis: Analysis) -> list[SampleWeights]:
    """Return the weights to judge a sample by: the recommended ones, then those in use plus any quotas.

    A quota's effect may be certain even where the marks leave the recommended weights very uncertain.
    """
    recommended = analysis.part(recommended_weights)
    if recommended is None:
        return []
    return [recommended, replace(analysis.part(sample_weights), by_design=recommended.by_design)]


def age_shifts(analysis: Analysis) -> list[CompositionShift]:
    """Return each age whose share of the escapement changes under better weights, surely and by a tenth."""
    if not analysis.plan.escapement_by_age or not analysis.part(age_structure).at_age.any():
        return []
    for weights in _alternatives(analysis):
        if shifts := list(_age_shifts_under(analysis, weights)):
            return shifts
    return []


def _age_shifts_under(analysis: Analysis, better_weights: SampleWeights) -> Iterator[CompositionShift]:
    structure = analysis.part(age_structure)
    weights = replace(structure.weights, weights=weights_for_ages(analysis, better_weights))
    if weights.are_even:
        return

    def age_shares(mean_weights: Floats) -> Floats:
        fish = structure.share_out(mean_weights).sum(axis=-2)  # (..., ages)
        return ratio(fish, fish.sum(axis=-1, keepdims=True))

    shares_in_use = age_shares(structure.weights.means)
    errors = age_shares(weights.replicates).std(axis=0)
    for age, in_use, better, error in zip(
        structure.ages, shares_in_use, age_shares(weights.means), errors, strict=True
    ):
        if max(in_use, better) >= _LEAST_SHARE and _differs(in_use, better, error, _LEAST_CHANGE * better):
            yield CompositionShift(age, float(in_use), float(better))


def phos_shift(analysis: Analysis) -> CompositionShift | None:
    """Return the season's pHOS beside a better one, if the recommended weights surely move it."""
    weights = analysis.part(recommended_weights) if analysis.part(has_origins) else None
    if weights is None or weights.are_even:
        return None
    spawners = analysis.part(Spawners)
    if not spawners.whole_season.any():
        return None
    in_use = spawners.phos(spawners.whole_season)
    better = Spawners(analysis, weights).phos(spawners.whole_season)

    # The odds of a hatchery origin move with the ratio of the two kinds' weights.
    read = analysis.part(readings)
    is_hatchery = read.clipped | (read.origin != OUTSIDE)
    kinds = np.where(read.unchecked, OUTSIDE, is_hatchery)
    by_origin = MeanWeights(analysis, weights, name="origins", kinds=2, carcass_kinds=kinds)
    log_ratios = np.diff(np.log(by_origin.replicates))[..., 0]  # (replicates, strata)
    sizes = spawners.sizes * spawners.whole_season
    error = better * (1 - better) * np.average(log_ratios, axis=1, weights=sizes).std()
    if _differs(in_use, better, error, _LEAST_PHOS_CHANGE):
        return CompositionShift("", in_use, better)
    return None


def contribution_shift(analysis: Analysis) -> CompositionShift | None:
    """Return the hatchery fish by clips and wires beside a better figure, if it surely differs by a tenth."""
    if analysis.data.cwt_releases.empty:
        return None
    in_use = float(_hatchery_fish(analysis.part(contribution)))
    for weights in _alternatives(analysis):
        if in_use and (shift := _contribution_shift_under(analysis, weights, in_use)):
            return shift
    return None


def _contribution_shift_under(
    analysis: Analysis, weights: SampleWeights, in_use: float
) -> CompositionShift | None:
    sample = recovery_sample(analysis, weights)
    by_clip, by_code = sample.weights
    if by_code.are_even:
        return None
    clip_weight, code_weight = relative_weights(
        sample.checked, sample.clipped, by_clip.replicates, by_code.replicates
    )
    drawn = replace(sample, clip_weight=clip_weight, code_weight=code_weight)
    sizes = analysis.part(expansion).sizes
    tagging = analysis.part(clip_samples).tagging
    better = float(_hatchery_fish(expand_samples(analysis, sizes, sample, tagging)))
    error = _hatchery_fish(expand_samples(analysis, sizes, drawn, tagging)).std()
    if _differs(in_use, better, error, _LEAST_CHANGE * better):
        return CompositionShift("", in_use, better)
    return None


def _hatchery_fish(result: Contribution) -> Floats:
    """Return all the hatchery fish by method A (from clips), or else B (from wires), shape (...,)."""
    method = result.a if result.a.is_possible else result.b
    return np.asarray(method.fish.sum(axis=(-2, -1)))


def _differs(in_use: float, better: float, error: float, least_change: float) -> bool:
    """Return whether the two figures differ by more than chance explains, and by `least_change`."""
    return better > 0 and abs(in_use - better) > max(_SURE_ERRORS * error, least_change)
