"""The clips and tag codes seen in each stratum, at tagging and among the carcasses."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.escapement.weights import (
    MeanWeights,
    SampleWeights,
    sample_weights,
    weights_for_sample,
)
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records, positions, season_records
from estimates.analysis.fieldwork.sex_samples import COUNTED_SURVEYS
from estimates.analysis.hatchery.heads import AT_LAB, CHECKED, NO_HEAD, head_results, tag_codes
from estimates.analysis.strata.results import Stratum
from estimates.stats.petersen import Z_95, Floats
from estimates.stats.ratio import ratio
from surveys.format.columns import CLIPPED

UNDECODED = ("lost_pin", "no_pin", "no_data", AT_LAB, NO_HEAD)


@dataclass(frozen=True, eq=False)
class ClipSample:
    """A bootstrap may put a dimension of replicates in front of any array."""

    checked: Floats  # [stratum]
    clipped: Floats  # [stratum]
    decoded: Floats  # [stratum, tag code]
    undecoded: Floats  # [stratum, each of UNDECODED]
    clip_weight: Floats  # [stratum]: the mean weight of the clipped fish, over that of all those checked
    code_weight: Floats  # [stratum, tag code]: likewise
    weights: tuple[MeanWeights, MeanWeights]  # behind those: by unclipped or clipped, and by tag code


@dataclass(frozen=True, eq=False)
class ClipSamples:
    recovery: ClipSample
    tagging: ClipSample
    killed: Floats  # clipped fish killed at tagging, by stratum


def clip_samples(analysis: Analysis) -> ClipSamples:
    records, strata = analysis.part(season_records), analysis.part(expansion)
    handled = records.handled
    weights = analysis.part(sample_weights)
    killed = strata.tally(handled, handled.among("adipose", CLIPPED) & (handled["fate"] == "killed"))
    return ClipSamples(
        recovery_sample(analysis, weights),
        _sample(analysis, handled, handled["fate"] != "recaptured", weights, live=True),
        killed * has_clip_figures(analysis),
    )


def recovery_sample(analysis: Analysis, weights: SampleWeights) -> ClipSample:
    """Return the clips and tag codes among the carcasses, under those weights."""
    carcasses = analysis.part(season_records).carcasses
    return _sample(analysis, carcasses, np.ones(len(carcasses), dtype=bool), weights)


def has_clip_figures(analysis: Analysis) -> np.ndarray:
    strata = analysis.part(expansion)
    return strata.mask([stratum for stratum in strata.strata if _is_expanded(stratum)])


def _is_expanded(stratum: Stratum) -> bool:
    """Separate jacks are not, nor are fish of unknown sex, unless they are an undivided counted area."""
    return stratum.group.survey in COUNTED_SURVEYS if stratum.sex == "unknown" else stratum.sex != "jack"


def unsexed_clips_shift(analysis: Analysis) -> float:
    """The share by which the clip rate is higher for leaving out the carcasses of unknown sex.

    It is 0 where chance explains their own rate.
    """
    carcasses, strata = analysis.part(season_records).carcasses, analysis.part(expansion)
    used = analysis.part(clip_samples).recovery
    left_out = (strata.stratum_of(carcasses) == OUTSIDE) & carcasses.has("sex", "unknown")
    checked, clipped = (
        carcasses.total(left_out & carcasses.among("adipose", fins)) for fins in (CHECKED, CLIPPED)
    )
    if not (checked and used.clipped.any()):
        return 0.0
    rate = used.clipped.sum() / used.checked.sum()
    pooled = (used.clipped.sum() + clipped) / (used.checked.sum() + checked)
    error = (pooled * (1 - pooled) * (1 / checked + 1 / used.checked.sum())) ** 0.5
    return float(rate / pooled - 1) if abs(rate - clipped / checked) > Z_95 * error else 0.0


def _sample(
    analysis: Analysis, rows: Records, wanted: np.ndarray, weights: SampleWeights, live: bool = False
) -> ClipSample:
    strata, codes = analysis.part(expansion), [code.code for code in analysis.part(tag_codes)]
    results, found = head_results(analysis, rows)
    adults = np.array([_is_expanded(stratum) for stratum in strata.strata] + [False])
    wanted = wanted & adults[strata.stratum_of(rows)]
    clip = np.where(wanted & rows.among("adipose", CHECKED), rows.among("adipose", CLIPPED), OUTSIDE)
    code = np.where(wanted, positions(found, codes), OUTSIDE)
    if live:
        by_clip = MeanWeights(analysis, weights, "live clips", 2, live_kinds=clip)
        by_code = MeanWeights(analysis, weights, "live codes", len(codes), live_kinds=code)
    else:
        # The fish checked stand for all the carcasses, and the heads that were read for all the clips.
        of_checked = weights_for_sample(analysis, weights, clip != OUTSIDE)
        was_read = np.isin(results, ("decoded", "lost_pin", "no_pin"))
        of_heads = weights_for_sample(analysis, of_checked, was_read, eligible=clip == 1)
        by_clip = MeanWeights(analysis, of_checked, "clips", 2, carcass_kinds=clip)
        by_code = MeanWeights(analysis, of_heads, "codes", len(codes), carcass_kinds=code)
    checked, clipped = strata.tally(rows, clip != OUTSIDE), strata.tally(rows, clip == 1)
    return ClipSample(
        checked,
        clipped,
        strata.tally_by(rows, code, len(codes)),
        strata.tally_by(rows, np.where(wanted, positions(results, UNDECODED), OUTSIDE), len(UNDECODED)),
        *relative_weights(checked, clipped, by_clip.means, by_code.means),
        (by_clip, by_code),
    )


def relative_weights(
    checked: Floats, clipped: Floats, by_clip: Floats, by_code: Floats
) -> tuple[Floats, Floats]:
    """The `clip_weight` and `code_weight` of a sample, from mean weights or replicates of them."""
    of_unclipped, of_clipped = by_clip[..., 0], by_clip[..., 1]
    of_checked = of_unclipped + (of_clipped - of_unclipped) * ratio(clipped, checked)
    return of_clipped / of_checked, by_code / of_checked[..., None]
