"""The areas and sexes that the chapter's tables run over."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.hatchery.contribution import sampled_for_clips
from estimates.analysis.hatchery.samples import clip_samples
from estimates.reports.chapters.weighting import quota_notes, weight_notes
from estimates.reports.words import SEX_NAMES, left_out_notes

ALL_AREAS = "All areas"


@dataclass(frozen=True, eq=False)
class Part:
    """Some strata. `is_sum` marks the sexes of an area added together."""

    area: str
    sex: str
    mask: np.ndarray
    is_sum: bool = False


def parts(analysis: Analysis) -> list[Part]:
    """Each area's strata and their sum, and then the same for the season if it has several areas."""
    strata = analysis.part(expansion)
    # A stratum in which no fish was checked would read as one with no hatchery fish.
    usable = sampled_for_clips(analysis) | sampled_for_clips(analysis, "tagging")
    areas = np.array([stratum.area or "Mark-recapture areas" for stratum in strata.strata], dtype=object)
    sexes = np.array([stratum.sex for stratum in strata.strata], dtype=object)
    places = {area: usable & (areas == area) for area in areas[usable]}
    result = []
    for area, here in (places | ({ALL_AREAS: usable} if len(places) > 1 else {})).items():
        of_sex = [
            Part(area, SEX_NAMES[sex] if sex else "All", here & (sexes == sex))
            for sex in dict.fromkeys(sexes[here])
        ]
        result += [*of_sex, Part(area, "Total", here, is_sum=True)] if len(of_sex) > 1 else of_sex
    return result


def scope_notes(analysis: Analysis) -> tuple[str, ...]:
    """Which fish the chapter's tables cover, and how they count."""
    _, by_code = analysis.part(clip_samples).recovery.weights
    return (*_covered(analysis), *weight_notes(analysis), *quota_notes(by_code))


def _covered(analysis: Analysis) -> tuple[str, ...]:
    left_out = left_out_notes(s for s in analysis.part(expansion).strata if s.sex != "jack")
    if analysis.plan.jacks == "with_males":
        return ("Males include jacks.", *left_out)
    samples = (analysis.fish.handled, analysis.fish.carcasses)
    if "sex" in analysis.plan.stratify_by and any((rows["sex"] == "jack").any() for rows in samples):
        return ("Jacks are left out.", *left_out)
    return left_out
