"""Judge whether the estimate in use is biased, for the whole season or any part of it."""

from collections.abc import Sequence

from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.escapement.recommendation import recommended_escapement
from estimates.analysis.season import Analysis
from estimates.analysis.strata.groups import MARK_RECAPTURE
from estimates.analysis.strata.results import Stratum, add_up
from estimates.analysis.verdict.result import Verdict
from estimates.analysis.verdict.shifts import LEAST_CHANGE, escapement_shifts
from estimates.analysis.verdict.stress import most_stressed


def verdict_on(analysis: Analysis, area: str = "", sex: str = "") -> Verdict:
    """Return the verdict on the estimate in use for an area and a sex. "" means all of them."""
    return verdict_on_strata(analysis, analysis.part(adopted_escapement).select(area, sex))


def verdict_on_strata(analysis: Analysis, strata: Sequence[Stratum]) -> Verdict:
    """Return the verdict on the sum of some strata of the escapement in use."""
    recommended = analysis.part(recommended_escapement)
    marked = add_up([stratum for stratum in strata if stratum.group.survey == MARK_RECAPTURE])
    in_use = add_up(strata)
    if not (recommended and marked and in_use):
        return Verdict("cannot_judge", "not_tested")
    groups = {stratum.group for stratum in in_use.strata}
    better = add_up([stratum for stratum in recommended.strata if stratum.group in groups])
    shifted = {shift.subject for shift in analysis.part(escapement_shifts)}
    is_shifted = any(all(subject in ("", s.area, s.sex) for s in strata) for subject in shifted)
    if better and is_shifted and abs(in_use.estimate / better.estimate - 1) > LEAST_CHANGE:
        return Verdict("biased", "recommended", in_use.estimate, better.estimate, better.lower, better.upper)
    if stressed := analysis.part(most_stressed):
        scale = 1 - marked.estimate / in_use.estimate * stressed.excess / (1 + stressed.excess)
        figures = (in_use.estimate * scale, in_use.lower * scale, in_use.upper * scale)
        return Verdict("biased", "stress", in_use.estimate, *figures)
    return Verdict("no_sign")
