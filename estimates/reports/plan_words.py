"""A plan in words."""

from collections.abc import Iterable

from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import methods_in_use
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.fieldwork.sex_findings import sex_findings
from estimates.analysis.fieldwork.sex_samples import COUNTED_SURVEYS
from estimates.analysis.findings import Finding
from estimates.analysis.matching.fish import describe_exclusion
from estimates.analysis.methods.interface import Method
from estimates.analysis.strata.groups import MARK_RECAPTURE
from estimates.reports.methods.registry import method_name, reporter
from estimates.reports.words import listed
from surveys.format.plan import Adoption, Plan

_JACK_TREATMENTS = {
    "separate": "jacks estimated on their own",
    "with_males": "jacks counted with the males",
    "none": "no mark-recapture estimate of jacks",
}
_LIMITS = {"normal": "normal limits", "poisson": "Poisson limits", "full": "full limits"}


def jack_words(plan: Plan) -> str:
    pooled = plan.jacks == "separate" and "sex" not in plan.stratify_by
    return "jacks pooled with the adults" if pooled else _JACK_TREATMENTS[plan.jacks]


def describe_adoption(adoption: Adoption) -> str:
    return f"{method_name(adoption.estimator)} for {adoption.sex + 's' if adoption.sex else 'all fish'}"


def stratification_words(plan: Plan) -> str:
    names = [name for name in ("area", "sex", "size") if name in plan.stratify_by]
    return f"by {listed(names)}" if names else "without strata"


def corrections_made(plan: Plan) -> list[str]:
    corrections = (
        ("sex errors", plan.correct_sex),
        ("missed tags", plan.correct_missed_tags),
        ("strays", plan.correct_strays and "area" in plan.stratify_by),
        (f"{plan.assumed_tag_loss_pct:g}% assumed tag loss", plan.assumed_tag_loss_pct > 0),
        (f"{plan.assumed_drop_back_pct:g}% assumed drop-back", plan.assumed_drop_back_pct > 0),
    )
    return [name for name, made in corrections if made]


def plan_sentence(plan: Plan) -> str:
    corrections = corrections_made(plan)
    excluded = [describe_exclusion(rule) for rule in plan.exclude]
    excluded += [f"fish out under {plan.min_days_out} days"] if plan.min_days_out else []
    for_all = next((adoption for adoption in plan.adopt if adoption.sex is None), None)
    estimator = (
        f"adopts “{method_name(for_all.estimator)}”,"
        if for_all
        else f"Petersen ({plan.formula.capitalize()})"
    )
    parts = [
        f"{plan.tagging.capitalize()} tagging",
        f"{estimator} {stratification_words(plan)}",
        *([_LIMITS[plan.interval]] if plan.interval == "full" or not for_all else []),
        f"corrected for {listed(corrections)}" if corrections else "no corrections",
        *(["counts rounded"] if plan.round_counts else []),
        jack_words(plan),
        *([f"excludes {listed(excluded)}"] if excluded else []),
        *(f"adopts {describe_adoption(adoption)}" for adoption in plan.adopt if adoption.sex),
    ]
    return "; ".join(parts) + "."


def plan_as_applied(analysis: Analysis) -> Plan:
    """The plan without the strata and corrections for which the season has no data."""
    plan, counts = analysis.plan, analysis.counts
    possible = {"sex": analysis.fish.carcass_sexes.are_known, "area": len(counts.areas) > 1, "size": True}
    corrected = analysis.part(planned_corrections) if counts.areas else None
    applied = replace(
        plan,
        stratify_by=tuple(name for name in plan.stratify_by if possible[name]),
        correct_sex=bool(corrected and (corrected.sex_correction.any() or corrected.jack_correction.any())),
        correct_missed_tags=plan.correct_missed_tags and bool(counts.resurveyed.any()),
        correct_strays=bool(corrected and corrected.stray_flows.any()),
    )
    serving = [method for method in analysis.part(methods_in_use) if method.survey == MARK_RECAPTURE]
    return reporter(serving[0].key).plan_as_applied(analysis, applied) if len(serving) == 1 else applied


def keeps_early_deaths(analysis: Analysis) -> bool:
    """Whether the estimator in use sets aside the plan's least days out."""
    return bool(analysis.plan.min_days_out) and not plan_as_applied(analysis).min_days_out


def sex_findings_in_use(analysis: Analysis) -> list[Finding]:
    """Those that are true of the estimator in use."""
    serving = [method for method in analysis.part(methods_in_use) if method.survey == MARK_RECAPTURE]
    findings = analysis.part(sex_findings)
    if not all(method.uses_every_carcass for method in serving):
        return findings
    return [
        Finding("unsexed_carcasses_beside_c", f.numbers) if f.code == "unsexed_carcasses_left_out" else f
        for f in findings
        if f.code != "jacks_misjudged_uncorrected"
    ]


def season_plan_sentence(analysis: Analysis) -> str:
    """What was done in this season, which may be less than its plan allows."""
    methods = analysis.part(methods_in_use)
    if not analysis.counts.areas:
        return f"{_names(methods)}." if methods else ""
    counting = [method for method in methods if method.survey in COUNTED_SURVEYS]
    return plan_sentence(plan_as_applied(analysis)) + (
        f" Counted areas: {_names(counting)}." if counting else ""
    )


def _names(methods: Iterable[Method]) -> str:
    return "; ".join(dict.fromkeys(method_name(method.key) for method in methods))
