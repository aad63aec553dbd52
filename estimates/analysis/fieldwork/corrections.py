"""Correct the marks at large and the marks recovered, for sex, census areas, missed tags and strays."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.matching.field_counts import FieldCounts
from estimates.analysis.matching.sexes import UNKNOWN, correct_sex, merge_jacks
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio
from surveys.format.plan import Plan


@dataclass(frozen=True, eq=False)
class Corrections:
    """Each step as an amount to add, by [area, sex]; one row when the areas are pooled.

    Jacks that the plan puts with the males are in the males' column, and their own is zero.
    """

    released: Floats
    unsexed: Floats
    jack_correction: Floats
    sex_correction: Floats
    census: Floats
    strays: Floats
    stray_flows: Floats  # marks moved, by [from area, to area, sex]
    drop_back: Floats
    assumed_loss: Floats
    examined: Floats
    marks_seen: Floats
    missed_tags: Floats

    @property
    def marked(self) -> Floats:
        sexed = self.released + self.unsexed + self.jack_correction + self.sex_correction
        return sexed + self.census + self.strays + self.drop_back + self.assumed_loss

    @property
    def recaptured(self) -> Floats:
        return self.marks_seen + self.missed_tags


def planned_corrections(analysis: Analysis) -> Corrections:
    return correct(analysis.counts, analysis.plan, by_area="area" in analysis.plan.stratify_by)


def census_leverage(analysis: Analysis) -> float:
    """How much the error of a stated rate grows because the marks not counted in a census bear all of it."""
    corrected = analysis.part(planned_corrections)
    return float(1 - corrected.census.sum() / max(corrected.marked.sum(), 1))


def correct(counts: FieldCounts, plan: Plan, by_area: bool) -> Corrections:
    examined, marks = counts.examined, counts.marks
    tags = {
        "released": counts.released,
        "unsexed": counts.unsexed[..., None] * counts.tag_sexes[..., UNKNOWN:, :],
        "jack_correction": counts.released @ counts.tag_sexes[..., :UNKNOWN, :] - counts.released,
        "census": -counts.lost_to_census,
    }
    if by_area:
        shares = _area_shares((tags["released"] + tags["unsexed"])[..., :-1, :])
        tags = {step: _share_out(amounts, shares) for step, amounts in tags.items()}
    else:
        tags = {step: amounts.sum(-2, keepdims=True) for step, amounts in tags.items()}
        examined, marks = examined.sum(-2, keepdims=True), marks.sum((-3, -2), keepdims=True)
    judged = tags["released"] + tags["unsexed"] + tags["jack_correction"]
    tags["sex_correction"] = correct_sex(judged, counts.sex_error_rates[..., None, :]) - judged
    missed = missed_tag_rates(counts, plan)[..., None, :] * examined
    tags = {step: merge_jacks(amounts, plan) for step, amounts in tags.items()}
    examined, marks, missed = (merge_jacks(part, plan) for part in (examined, marks, missed))
    # The stated rates are of all the tags. Those found in a census stayed and were kept, so bear none of it.
    applied = reduce(np.add, tags.values()) - tags["census"]
    dropped, lost = plan.assumed_drop_back_pct / 100, plan.assumed_tag_loss_pct / 100
    flows = _stray_flows(applied + tags["census"] / (1 - dropped) / (1 - lost), marks) * plan.correct_strays
    strays = flows.sum(-3) - flows.sum(-2)
    drop_back = -(applied + strays) * dropped
    return Corrections(
        **tags,
        strays=strays,
        stray_flows=flows,
        drop_back=drop_back,
        assumed_loss=-(applied + strays + drop_back) * lost,
        examined=examined,
        marks_seen=marks.sum(-3),
        missed_tags=missed,
    )


def missed_tag_rates(counts: FieldCounts, plan: Plan) -> Floats:
    """The tags overlooked for each carcass examined, by sex."""
    return ratio(counts.resurvey_tags, counts.resurveyed) * plan.correct_missed_tags


def _area_shares(released: Floats) -> Floats:
    total = released.sum(-2, keepdims=True)
    return np.where(total > 0, ratio(released, total), 1 / max(released.shape[-2], 1))


def _share_out(marks: Floats, shares: Floats) -> Floats:
    """Marks that belong to no area go to each in proportion to its releases."""
    return marks[..., :-1, :] + marks[..., -1:, :] * shares


def _stray_flows(at_large: Floats, marks: Floats) -> Floats:
    marks_per_recovery = ratio(at_large.sum(-2), marks.sum((-3, -2)))
    elsewhere = 1 - np.eye(marks.shape[-2])[..., None]
    return np.asarray(marks * elsewhere * marks_per_recovery[..., None, None, :])
