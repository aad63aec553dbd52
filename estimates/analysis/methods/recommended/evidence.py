"""What the recommended method can tell the verdict: why an estimate may be biased, and what stays hidden."""

from collections.abc import Iterator
from math import inf

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.methods.interface import Evidence
from estimates.analysis.methods.recommended.live import live_fit
from estimates.analysis.methods.recommended.pitched_twice import tagged_are_also_pitched
from estimates.analysis.methods.recommended.study import records_made_alike
from estimates.analysis.methods.recommended.working import levels
from estimates.analysis.strata.results import StrataSum
from estimates.stats.petersen import petersen
from estimates.stats.proportions import rates_differ
from estimates.stats.ratio import ratio
from estimates.stats.weighted_petersen.estimate import weighted_petersen
from estimates.stats.weighted_petersen.pairs import are_traceable
from estimates.stats.weighted_petersen.study import UNKNOWN, Study
from estimates.stats.weighted_petersen.terms import Factor
from estimates.stats.weighted_petersen.unevenness import unevenness

_CLEARLY_UNEVEN = 0.1  # the p below which a sample is uneven
_POSSIBLY_UNEVEN = 0.5  # below this p, a sample looks less even than most even ones do
_LEAST_CORRECTION = 0.02  # of the estimate


def carcass_tagging_evidence(analysis: Analysis, total: StrataSum) -> Evidence:
    """Return the evidence where carcasses were tagged. Counting one twice is a known cause of bias."""
    relative_variance = total.variance / total.estimate**2
    return Evidence("clear" if analysis.part(tagged_are_also_pitched) else "none", relative_variance)


def live_tagging_evidence(analysis: Analysis) -> Evidence | None:
    """Return the evidence where live fish were tagged, or None if no mark was recovered.

    Petersen's estimate has two causes of bias that the records can show: both samples were uneven, or the
    plan leaves out a field correction.
    """
    fit = analysis.part(live_fit)
    if fit is None or not fit.result.fish.study.marks_seen:
        return None
    study, remedies = fit.result.fish.study, analysis.part(records_made_alike).remedies
    blind_spots = tuple(_blind_spots(analysis, study, uses_length=fit.result.fish.size is not None))
    if "sex" in remedies:
        # The two estimates then differ by what each assumes of the unsexed carcasses, which nothing can test.
        return Evidence("none", inf, blind_spots)

    strata_factors: list[Factor] = ["sex"] if "sex" in analysis.plan.stratify_by else []
    tests = unevenness(fit.result, weighted_petersen(fit.result.fish, strata_factors))
    if _field_corrections_differ(analysis, study):
        return Evidence("clear", tests.relative_variance + study.correction_variance, blind_spots)
    smaller_p, larger_p = sorted((tests.p_tagging, tests.p_finding))
    if larger_p < _CLEARLY_UNEVEN:
        return Evidence("clear", tests.relative_variance, blind_spots)
    if smaller_p < _CLEARLY_UNEVEN and larger_p < _POSSIBLY_UNEVEN:
        return Evidence("possible", tests.relative_variance, blind_spots)
    return Evidence("none", tests.relative_variance, blind_spots)


def _field_corrections_differ(analysis: Analysis, study: Study) -> bool:
    """Return whether the plan's M, C and R give a pooled estimate that is unlike the one from the study's."""
    planned = analysis.part(planned_corrections)
    of_plan = petersen(planned.marked.sum(), planned.examined.sum(), planned.recaptured.sum(), "ricker")
    of_study = petersen(study.marked, study.examined, study.recaptured, "ricker")
    return bool(abs(of_plan / of_study - 1) > _LEAST_CORRECTION)


def _blind_spots(analysis: Analysis, study: Study, uses_length: bool) -> Iterator[Finding]:
    """Yield each way in which these records could hide a bias, the gravest first."""
    carcasses = study.carcasses
    numbered = carcasses.count @ (carcasses.marked & (carcasses.release != UNKNOWN))
    is_traceable = are_traceable(numbered, study.marks_seen - numbered)
    if not is_traceable:
        yield from _untraced_marks(analysis, study)
    remedies = analysis.part(records_made_alike).remedies
    for factor, remedy in remedies.items():
        if remedy != "by_fin":  # that remedy loses nothing
            yield Finding("unlike_records", subject=factor, cause=Finding(f"{factor}_{remedy}"))
    if uses_length or "size" in remedies:
        return
    if not (is_traceable and _recovery_is_even_in_size(analysis)):
        yield Finding("no_lengths")


def _untraced_marks(analysis: Analysis, study: Study) -> Iterator[Finding]:
    """Yield a finding if the mark rate differs by place, or else by date.

    Marks without numbers cannot show whether recovery differed too, so they cannot show the bias.
    """
    factors: tuple[Factor, ...] = ("place", "time")
    for factor in factors:
        kinds = analysis.part(levels).get(factor, [])
        marks = np.array([kind.marks for kind in kinds]).round()
        carcasses = np.array([kind.carcasses for kind in kinds]).round()
        if rates_differ(marks, carcasses, _CLEARLY_UNEVEN / len(factors)):
            rates = (100 * ratio(marks, carcasses)).round(1).tolist()
            numbers = {"lowest_pct": min(rates), "highest_pct": max(rates)}
            bound = None
            if by_reach := _estimate_by_reach(study):
                numbers["by_reach"] = round(by_reach)
                bound = Finding("estimate_by_reach", numbers)
            yield Finding("untraced_marks", numbers, subject=factor, cause=bound)
            return


def _estimate_by_reach(study: Study) -> float | None:
    """Return the sum of Chapman's estimates around each reach in which fish were tagged.

    It is right if no fish moved, as the pooled estimate is right if all mixed. A carcass goes to the nearest
    such reach. Return None if fish were tagged in only one reach, or if one of them has no mark recovered.
    """
    tags, carcasses = study.tags, study.carcasses
    sites, site_of_tag = np.unique(tags.reach, return_inverse=True)
    area = study.places.area
    in_another_area = area[carcasses.reach, None] != area[sites]
    distance = abs(carcasses.reach[:, None] - sites) + len(area) * in_another_area
    site_of_carcass = distance.argmin(axis=1)
    marked = np.bincount(site_of_tag, tags.count)
    examined = np.bincount(site_of_carcass, carcasses.count, len(sites))
    marks = np.bincount(site_of_carcass, carcasses.count * carcasses.marked, len(sites))
    if len(sites) < 2 or not marks.all():
        return None
    return float(petersen(marked, examined, marks * study.recaptured / study.marks_seen, "seber").sum())


def _recovery_is_even_in_size(analysis: Analysis) -> bool:
    """Return whether small, middling and large tags were recovered alike. False unless most were measured."""
    tags = analysis.part(season_records).releases
    for kind in ("fork_length_mm", "poh_length_mm"):
        measured = np.isfinite(tags[kind])
        if tags.total(measured) > tags.total() / 2:
            lengths, counts = tags[kind][measured], tags["count"][measured]
            third = np.searchsorted(np.quantile(lengths, (1 / 3, 2 / 3)), lengths)
            recovered = np.bincount(third, tags["recovered"][measured])
            return not rates_differ(recovered, np.bincount(third, counts), _CLEARLY_UNEVEN)
    return False
