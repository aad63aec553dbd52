"""Judge whether the estimate in use is biased, for the whole season or any part of it.

The rule is in docs/methods/bias.md, under "The verdict".
"""

from collections.abc import Sequence
from dataclasses import replace
from math import log, sqrt

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.escapement.recommendation import recommended_escapement, recommended_method
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.matching.field_counts import FEWEST_MARKS
from estimates.analysis.methods.interface import Evidence
from estimates.analysis.strata.groups import MARK_RECAPTURE, in_group
from estimates.analysis.strata.results import StrataSum, Stratum, add_up
from estimates.analysis.verdict.result import LEAST_CHANGE, MATERIAL_ERRORS, Verdict
from estimates.analysis.verdict.stress import most_stressed
from estimates.stats.petersen import Z_95

# A difference is sure at 1.96 of its standard errors. It needs this many in a part, because a season has
# several parts; and where the records have a blind spot, because the recommended estimate is then less sound.
_Z_99 = 2.576
_SEX_ERRORS = 1.5  # the least difference in one sex, in standard errors of its estimate


def verdict_on(analysis: Analysis, area: str = "", sex: str = "") -> Verdict:
    """Return the verdict on the estimate in use for an area and a sex. "" means all of them."""
    return verdict_on_strata(analysis, analysis.part(adopted_escapement).select(area, sex))


def verdict_on_strata(analysis: Analysis, strata: Sequence[Stratum]) -> Verdict:
    """Return the verdict on the sum of some strata of the escapement in use."""
    in_use, from_marks = add_up(strata), add_up(_from_marks(strata))
    if not (in_use and from_marks and analysis.part(recommended_escapement)):
        return Verdict("cannot_judge", "not_tested")
    evidence = analysis.part(recommended_method().evidence)
    if evidence is None or _marks_recovered(analysis, strata) < FEWEST_MARKS:
        return Verdict("cannot_judge", "few_marks")

    verdict = against_recommended(analysis, strata)
    if verdict.state != "biased" and (stressed := analysis.part(most_stressed)):
        too_many = from_marks.estimate * stressed.excess / (1 + stressed.excess)
        scale = 1 - too_many / in_use.estimate
        better = (in_use.estimate * scale, in_use.lower * scale, in_use.upper * scale)
        return Verdict("biased", "stress", in_use.estimate, *better)
    if verdict.state == "no_sign" and evidence.blind_spots:
        return Verdict("cannot_judge", evidence.blind_spots[0].code)
    return verdict


def against_recommended(analysis: Analysis, strata: Sequence[Stratum]) -> Verdict:
    """Return "biased", "inconclusive" or "no_sign", from how far the strata are from the recommended ones.

    A part that is not itself shown to be biased takes the whole season's verdict, if both err the same way.
    """
    evidence = analysis.part(recommended_method().evidence)
    in_use, better = add_up(strata), add_up(_as_recommended(analysis, strata))
    if not (evidence and in_use and better and _marks_recovered(analysis, strata) >= FEWEST_MARKS):
        return Verdict("no_sign")
    if abs(in_use.estimate - better.estimate) <= LEAST_CHANGE * better.estimate:
        return Verdict("no_sign")

    verdict = _test_difference(analysis, strata, evidence)
    if verdict.state != "biased" and _is_part(analysis, strata):
        # A part that errs in the same direction as the whole needs no proof of its own.
        of_whole = against_recommended(analysis, analysis.part(adopted_escapement).strata)
        if of_whole.excess * (in_use.estimate - better.estimate) > 0:
            verdict = of_whole
    if verdict.state == "no_sign":
        return verdict
    return _with_figures(verdict, in_use, better)


def _test_difference(analysis: Analysis, strata: Sequence[Stratum], evidence: Evidence) -> Verdict:
    """Return the verdict, without its figures, on the strata that are estimated from marks.

    They are biased if their difference from the recommended estimate is significant, and either has a clear
    cause or is beyond the limits of both. A lesser difference that may have a cause cannot be judged.
    """
    from_marks = _from_marks(strata)
    in_use, better = add_up(from_marks), add_up(_as_recommended(analysis, from_marks))
    if not (in_use and better and in_use.estimate and better.estimate):
        return Verdict("no_sign")
    difference = abs(log(in_use.estimate / better.estimate))
    variance_in_use = in_use.variance / in_use.estimate**2
    variance_of_better = better.variance / better.estimate**2

    # A part rests on fewer marks than the whole. And whatever noise the estimate in use has beyond that of
    # the recommended one is noise in their difference too.
    all_marks = _marks_recovered(analysis, analysis.part(adopted_escapement).strata)
    variance = evidence.relative_variance * all_marks / _marks_recovered(analysis, strata)
    variance += max(variance_in_use - variance_of_better, 0)

    # Correcting misjudged sexes moves fish between the sexes, with an error that no variance here includes.
    all_sexes = {stratum.sex for stratum in _from_marks(analysis.part(adopted_escapement).strata)}
    lacks_a_sex = {stratum.sex for stratum in from_marks} < all_sexes
    if lacks_a_sex and difference < _SEX_ERRORS * sqrt(variance_in_use):
        return Verdict("no_sign")

    is_part = _is_part(analysis, strata)
    is_sure = difference > sqrt(variance) * (_Z_99 if is_part or evidence.blind_spots else Z_95)
    is_beyond_both_limits = difference > Z_95 * sqrt(max(variance_in_use, variance_of_better))
    if is_sure and (evidence.cause == "clear" or is_beyond_both_limits):
        return Verdict("biased", "recommended")
    is_material = difference > sqrt(variance_in_use) * MATERIAL_ERRORS * (2 if is_part else 1)
    if is_material and evidence.cause != "none":
        return Verdict("cannot_judge", "inconclusive")
    return Verdict("no_sign")


def _with_figures(verdict: Verdict, in_use: StrataSum, better: StrataSum) -> Verdict:
    """Return the verdict with the estimate in use, and the better estimate with its limits."""
    return replace(
        verdict,
        in_use=float(in_use.estimate),
        better=float(better.estimate),
        better_lower=float(better.lower),
        better_upper=float(better.upper),
    )


def _from_marks(strata: Sequence[Stratum]) -> list[Stratum]:
    """Return the strata that have a mark-recapture estimate."""
    return [stratum for stratum in strata if stratum.group.survey == MARK_RECAPTURE and stratum.estimate]


def _is_part(analysis: Analysis, strata: Sequence[Stratum]) -> bool:
    """Return whether the strata leave out any of the season's mark-recapture estimates."""
    return len(_from_marks(strata)) < len(_from_marks(analysis.part(adopted_escapement).strata))


def _as_recommended(analysis: Analysis, strata: Sequence[Stratum]) -> list[Stratum]:
    """Return the strata, each replaced by its recommended estimate where both have an estimate."""
    recommended = {stratum.group: stratum for stratum in recommended_method().strata(analysis)}
    replaced = []
    for stratum in strata:
        other = recommended.get(stratum.group, stratum)
        replaced.append(other if stratum.estimate and other.estimate else stratum)
    return replaced


def _marks_recovered(analysis: Analysis, strata: Sequence[Stratum]) -> float:
    """Return the marks that were seen on the carcasses of these strata."""
    marks = analysis.part(planned_corrections).marks_seen
    return sum(float(in_group(marks, s.group, analysis.counts.areas)) for s in _from_marks(strata))
