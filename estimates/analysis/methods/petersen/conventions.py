"""Three conventions of the published method are biased. Where one applies, say which way and how far."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.matching.field_counts import FEWEST_MARKS
from estimates.analysis.methods.petersen.estimate import PETERSEN, Working, planned_fit
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum
from estimates.stats.proportions import compare_proportions
from estimates.stats.ratio import ratio
from estimates.stats.significance import Untestable

WORTH_A_WARNING_PCT = 2
# A size of bias that is worked out from recoveries, and what is said instead where those are few.
_WITHOUT_A_SIZE = {
    "strays_run_high": "strays_at_uneven_rates",
    "strays_run_low": "strays_at_uneven_rates",
    "days_out_runs_high": "days_out_may_run_high",
}


def with_conventions(analysis: Analysis, strata: Iterable[Stratum]) -> list[Stratum]:
    """Strata that rest on Petersen's M, C and R, each warned of the conventions that matter to it."""
    findings = analysis.part(convention_findings)

    def warned(stratum: Stratum) -> Stratum:
        own = findings.get(stratum.group, ()) if stratum.estimate is not None else ()
        return replace(stratum, warnings=(*stratum.warnings, *filter(matters, own)))

    return [warned(stratum) for stratum in strata]


def matters(finding: Finding) -> bool:
    if finding.code == "strays_assume_one_rate":
        return False
    return float(finding.numbers.get("percent", np.inf)) >= WORTH_A_WARNING_PCT


def convention_findings(analysis: Analysis) -> dict[Group, list[Finding]]:
    fit, by_area = analysis.part(planned_fit), _stray_findings(analysis)
    as_examined, findings = _tagged_as_examined(analysis), {}
    for stratum in (s for s in fit.strata if s.method == PETERSEN and s.estimate is not None):
        group, working = stratum.group, fit.workings[stratum.group]
        found = (
            by_area.get(group.area) if working.strays else None,
            _days_out(analysis, group, working),
            as_examined,
        )
        supported = [_as_marks_support(finding, working.marks_seen) for finding in found if finding]
        findings[group] = [replace(finding, subject=group.label) for finding in supported if finding]
    return findings


def _as_marks_support(finding: Finding, marks: float) -> Finding | None:
    """Return the finding, but with no size of bias if the stratum has too few marks to give one."""
    if marks >= FEWEST_MARKS or finding.code not in _WITHOUT_A_SIZE:
        return finding
    return Finding(_WITHOUT_A_SIZE[finding.code]) if matters(finding) else None


def _stray_findings(analysis: Analysis) -> dict[str, Finding]:
    """The correction moves M/R marks for each stray, as if every area recovered its carcasses at one rate."""
    areas = analysis.counts.areas
    if "area" not in analysis.plan.stratify_by or len(areas) < 2:
        return {}
    corrected, marks = analysis.part(planned_corrections), analysis.counts.marks.sum(-1)
    moved, released = corrected.marked.sum(-1), (corrected.marked - corrected.strays).sum(-1)
    try:
        test = compare_proportions(marks.sum(1).round(), np.maximum(released, marks.sum(1)).round())
    except Untestable:
        test = None
    if not test or not test.significant:
        return dict.fromkeys(areas, Finding("strays_assume_one_rate"))
    # With a rate for each area, every area's releases are its recoveries, each expanded where it was found.
    tags_per_recovery = np.linalg.lstsq(marks, released)[0]
    if np.linalg.matrix_rank(marks) < len(areas) or (tags_per_recovery < 1).any():
        return dict.fromkeys(areas, Finding("strays_at_uneven_rates"))
    errors = ratio(moved, marks.sum(0) * tags_per_recovery) - 1
    return {
        area: Finding("strays_run_high" if error > 0 else "strays_run_low", {"percent": 100 * abs(error)})
        for area, error in zip(areas, errors.tolist(), strict=True)
    }


def _days_out(analysis: Analysis, group: Group, working: Working) -> Finding | None:
    """Only the early deaths that were found leave M, though each stands for others that were not."""
    carcasses = analysis.part(season_records).carcasses
    by_days_out = (carcasses["rule"] == len(analysis.plan.exclude)) & (carcasses["days_out"] >= 0)
    here = carcasses.among("area", group.areas) & carcasses.among("sex", group.sexes)
    early = carcasses.total(by_days_out & here)
    if not early or not working.recaptured:
        return None
    # At one recovery rate, the tags that were not early deaths are the share of the recoveries that were not.
    living = (working.marked + early) * working.recaptured / (working.recaptured + early)
    return Finding("days_out_runs_high", {"found": early, "percent": 100 * (working.marked / living - 1)})


def _tagged_as_examined(analysis: Analysis) -> Finding | None:
    """A carcass cannot be found marked on the day that it is tagged, yet it joins C."""
    plan, fit, releases = analysis.plan, analysis.part(planned_fit), analysis.fish.releases
    if plan.tagging != "carcass" or not plan.open_population.recoveries_include_tagged:
        return None
    later = releases[releases["date"] > releases.groupby("area")["date"].transform("min")]
    with_them = without_them = 0.0
    for stratum in (stratum for stratum in fit.strata if stratum.estimate):
        group, working = stratum.group, fit.workings[stratum.group]
        tagged = later.loc[later["area"].isin(group.areas) & later["sex"].isin(group.sexes), "count"].sum()
        examined = max(working.examined - tagged, working.recaptured)
        with_them += stratum.estimate or 0
        without_them += (stratum.estimate or 0) * (examined + 1) / (working.examined + 1)
    if with_them <= without_them:
        return None
    return Finding("tagged_carcasses_run_high", {"percent": 100 * (with_them / without_them - 1)})
