"""The pooled Petersen estimate of each group, with the M, C and R that it rests on."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import Corrections
from estimates.analysis.findings import Finding
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES, FieldCounts
from estimates.analysis.methods.petersen.arithmetic import Arithmetic, males_beside, work_out
from estimates.analysis.strata.groups import Group, groups_by, in_group, marked_groups
from estimates.analysis.strata.results import Escapement, Stratum, escapement_of, without_estimate
from estimates.stats.petersen import Floats, petersen, poisson_limits
from estimates.stats.sex_correction import rates_are_usable
from surveys.format.plan import Plan

PETERSEN, JACK_EXPANSION = "petersen", "jack_expansion"
STRATIFICATIONS = {"none": (), "sex": ("sex",), "area": ("area",), "sex+area": ("sex", "area")}
_ROUNDING_SLACK = 1e-9


@dataclass(frozen=True)
class Working:
    """How a stratum's M, C and R came about. Corrections are amounts to add."""

    released: float
    unsexed: float
    jack_correction: float
    sex_correction: float
    census: float
    strays: float
    drop_back: float
    assumed_loss: float
    marks_seen: float
    missed_tags: float
    marked: float
    examined: float
    recaptured: float


@dataclass(frozen=True, eq=False)
class PetersenFit:
    escapement: Escapement
    workings: dict[Group, Working]

    @property
    def strata(self) -> tuple[Stratum, ...]:
        return self.escapement.strata

    def repeated_on(self, counts: FieldCounts, plan: Plan) -> tuple[Floats, Floats]:
        """Estimates and variances by [set of counts, group]. Each keeps its treatment in the season."""
        expanded = [stratum.group for stratum in self.strata if stratum.method == JACK_EXPANSION]
        sums = work_out(counts, plan, list(self.workings), expanded)
        estimated = np.array([stratum.estimate is not None for stratum in self.strata])
        return sums.estimates * estimated, sums.variances * estimated


def planned_fit(analysis: Analysis) -> PetersenFit:
    return fit_petersen(analysis.counts, analysis.plan, analysis.part(marked_groups))


def stratifications(analysis: Analysis) -> dict[str, PetersenFit]:
    return {
        name: fit_petersen(analysis.counts, analysis.plan, groups_by(analysis, by))
        for name, by in STRATIFICATIONS.items()
    }


def fit_petersen(counts: FieldCounts, plan: Plan, groups: Sequence[Group]) -> PetersenFit:
    if not groups:
        return PetersenFit(escapement_of((), plan), {})
    sums = work_out(counts, plan, groups)
    workings = {group: _working(sums, at, group, counts.areas) for at, group in enumerate(groups)}
    problems = {group: _problem(group, workings[group], sums.corrections, counts, plan) for group in groups}
    expanded = [group for group in groups if _borrows_male_rate(group, workings, problems, plan)]
    if expanded:
        sums = work_out(counts, plan, groups, expanded)

    def stratum(group: Group, estimate: float, variance: float) -> Stratum:
        if group in expanded:
            warning = Finding("jacks_expanded", {"fewest": FEWEST_RECAPTURES})
            return Stratum(group, JACK_EXPANSION, estimate, warnings=(warning,), is_constant=True)
        if problem := problems[group]:
            return without_estimate(group, PETERSEN, problem)
        working = workings[group]
        limits, warnings, blind = _limits(working, plan), _warnings(working), not working.marks_seen
        return Stratum(group, PETERSEN, estimate, variance, limits, warnings=warnings, is_blind=blind)

    strata = map(stratum, groups, sums.estimates.tolist(), sums.variances.tolist())
    return PetersenFit(escapement_of(strata, plan), workings)


def _working(sums: Arithmetic, at: int, group: Group, areas: tuple[str, ...]) -> Working:
    steps = {f.name: in_group(getattr(sums.corrections, f.name), group, areas) for f in fields(Working)}
    steps |= {"marked": sums.marked[at], "recaptured": sums.recaptured[at]}  # which the plan may round
    return Working(**{name: float(amount) + 0.0 for name, amount in steps.items()})  # never a negative zero


def _limits(working: Working, plan: Plan) -> tuple[float, float] | None:
    if plan.interval != "poisson":
        return None
    recaptures = poisson_limits(working.recaptured)
    upper, lower = petersen(max(working.marked, 0), working.examined, recaptures, plan.formula)
    return max(float(lower), 0.0), float(upper)


def _problem(
    group: Group, working: Working, corrections: Corrections, counts: FieldCounts, plan: Plan
) -> Finding | None:
    if not working.examined:
        return Finding("no_carcasses_since_tagging" if plan.tagging == "carcass" else "no_carcasses")
    if working.marked <= 0 and not working.recaptured:
        return Finding("no_marks_released", {"carcasses": working.examined})
    needs_sexes = group.sex != "jack" and (group.sex or corrections.stray_flows.any())
    if needs_sexes and not rates_are_usable(*counts.sex_error_rates):
        return Finding("sex_error_rates_unusable")
    if working.marked < working.recaptured - _ROUNDING_SLACK:
        numbers = {"recaptured": working.recaptured, "marked": max(working.marked, 0)}
        return Finding("more_marks_than_released", numbers)
    if working.examined < working.recaptured - _ROUNDING_SLACK:
        return Finding("more_marks_than_carcasses")
    return None


def _warnings(working: Working) -> tuple[Finding, ...]:
    if not working.marks_seen and not working.recaptured:
        return (Finding("no_marks_recovered"),)
    if working.marks_seen < FEWEST_RECAPTURES:
        return (Finding("few_marks", {"fewest": FEWEST_RECAPTURES, "marks": working.marks_seen}),)
    return ()


def _borrows_male_rate(
    group: Group, workings: dict[Group, Working], problems: dict[Group, Finding | None], plan: Plan
) -> bool:
    """Jacks do, where the plan gives a factor and they have too few recaptures of their own."""
    males, own = males_beside(group, list(workings)), workings[group]
    if group.sex != "jack" or not plan.jack_expansion or males is None or problems[males]:
        return False
    return own.marks_seen < FEWEST_RECAPTURES and own.examined > 0 and workings[males].recaptured > 0
