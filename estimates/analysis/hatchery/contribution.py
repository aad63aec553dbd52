"""The season's clipped fish, and its hatchery contribution by methods A and B."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.biology.specimens import total_age
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion, share_out
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.hatchery import expand
from estimates.analysis.hatchery.heads import TagCode, tag_codes
from estimates.analysis.hatchery.samples import ClipSample, clip_samples, has_clip_figures
from estimates.analysis.strata.groups import MARK_RECAPTURE, in_group
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio


@dataclass(frozen=True, eq=False)
class Clips:
    """Clipped fish by stratum, from each sample and as the plan chooses; any replicates are in front."""

    by_recovery: Floats
    by_tagging: Floats
    chosen: Floats
    sizes_at_tagging: Floats


@dataclass(frozen=True, eq=False)
class Method:
    """Arrays are by [..., stratum, tag code]."""

    name: str  # "a" or "b"
    codes: tuple[TagCode, ...]
    observed: Floats
    marked: Floats  # the clipped (A) or tagged (B) fish of each code
    factors: tuple[float | None, ...]

    @property
    def is_possible(self) -> bool:
        return any(factor and seen for factor, seen in zip(self.factors, self.observed.sum(-2), strict=True))

    @property
    def fish(self) -> Floats:
        """Marked and unmarked. A code without release numbers yields none."""
        return np.asarray(self.marked * [factor or 0.0 for factor in self.factors])

    @property
    def strays(self) -> np.ndarray:
        return np.array([code.is_stray for code in self.codes], dtype=bool)


@dataclass(frozen=True, eq=False)
class Contribution:
    clips: Clips
    a: Method
    b: Method


def contribution(analysis: Analysis) -> Contribution:
    samples = analysis.part(clip_samples)
    return expand_samples(analysis, analysis.part(expansion).sizes, samples.recovery, samples.tagging)


def expand_samples(
    analysis: Analysis, sizes: Floats, recovery: ClipSample, tagging: ClipSample
) -> Contribution:
    """For the season's own sizes and samples, or for replicates of them."""
    codes, weighted = analysis.part(tag_codes), analysis.plan.clip_sample == "weighted"
    at_tagging = expand.sizes_at_tagging(sizes, *_strays(analysis))
    by_recovery, by_tagging = (
        expand.estimated_clips(sizes, recovery),
        expand.estimated_clips(at_tagging, tagging),
    )
    chosen = expand.weighted_clips(by_recovery, by_tagging, recovery, tagging) if weighted else by_recovery
    decoded = recovery.decoded + tagging.decoded * weighted
    by_code = recovery.decoded * recovery.code_weight + tagging.decoded * tagging.code_weight * weighted
    clipped = share_out(chosen, by_code, analysis.part(expansion).pools)
    tagged = recovery.decoded * recovery.code_weight * expand.tags_per_recovery(sizes, recovery)[..., None]
    return Contribution(
        Clips(by_recovery, by_tagging, chosen, at_tagging),
        Method("a", codes, decoded, clipped, tuple(code.factor_a for code in codes)),
        Method("b", codes, recovery.decoded, tagged, tuple(code.factor_b for code in codes)),
    )


def sampled_for_clips(analysis: Analysis, sample: str = "") -> np.ndarray:
    """The strata with an estimate of clips from "recovery", from "tagging", or as the plan chooses."""
    samples = analysis.part(clip_samples)
    chosen = samples.recovery.checked + samples.tagging.checked * (analysis.plan.clip_sample == "weighted")
    checked = {"recovery": samples.recovery.checked, "tagging": samples.tagging.checked, "": chosen}[sample]
    return np.asarray(has_clip_figures(analysis) & (checked > 0))


def clips_missing_from_pitch(analysis: Analysis) -> Floats:
    """What the clips killed at tagging cost the dead pitch: killed x its sampling rate / tagging's."""
    samples, sizes = analysis.part(clip_samples), analysis.part(expansion).sizes
    tagging_rate = ratio(samples.tagging.checked, analysis.part(contribution).clips.sizes_at_tagging)
    return samples.killed * ratio(ratio(samples.recovery.checked, sizes), tagging_rate)


@dataclass(frozen=True)
class AgeClass:
    """Hatchery fish by their code's age, beside the escapement by scale age (None without one)."""

    age: int
    escapement: float | None
    hatchery: float
    strays: float

    @property
    def is_overfull(self) -> bool:
        return self.escapement is not None and self.hatchery + self.strays > self.escapement + 0.5


def age_classes(analysis: Analysis, method: Method, mask: np.ndarray) -> list[AgeClass]:
    """For the sum of some strata."""
    structure = analysis.part(age_structure)
    by_scale, scale_ages = structure.at_age[mask].sum(0), np.array([total_age(age) for age in structure.ages])
    by_code, code_ages = method.fish[mask].sum(0), np.array([code.age or 0 for code in method.codes])
    aged = analysis.plan.escapement_by_age and mask.any() and structure.has_ages[mask].all()
    ages = {*code_ages[by_code > 0].tolist(), *(scale_ages[by_scale > 0].tolist() if aged else ())}
    return [
        AgeClass(
            age,
            float(by_scale[scale_ages == age].sum()) if aged else None,
            float(by_code[(code_ages == age) & ~method.strays].sum()),
            float(by_code[(code_ages == age) & method.strays].sum()),
        )
        for age in sorted(ages)
    ]


def _strays(analysis: Analysis) -> tuple[Floats, Floats]:
    """Marks moved by [from stratum, to stratum], and each stratum's R/C."""
    strata, areas = analysis.part(expansion).strata, analysis.counts.areas
    moved, rates = np.zeros((len(strata), len(strata))), np.zeros(len(strata))
    if "area" not in analysis.plan.stratify_by or len(areas) < 2:
        return moved, rates
    corrected = analysis.part(planned_corrections)
    estimated = {
        at: s.group
        for at, s in enumerate(strata)
        if s.group.survey == MARK_RECAPTURE and s.estimate is not None
    }
    for start, origin in estimated.items():
        marks, examined = (in_group(n, origin, areas) for n in (corrected.recaptured, corrected.examined))
        rates[start] = ratio(marks, examined)
        for end, arrival in estimated.items():
            if arrival.sex == origin.sex:
                moved[start, end] = in_group(corrected.stray_flows[areas.index(origin.area)], arrival, areas)
    return moved, rates
