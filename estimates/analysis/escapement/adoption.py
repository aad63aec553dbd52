"""The season's escapement: the method that the plan implies for each group, or one that it adopts."""

from dataclasses import replace

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.stated_rates import magnified_factors
from estimates.analysis.findings import Finding
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.registry import METHODS, all_methods
from estimates.analysis.replicates import random_stream
from estimates.analysis.strata.groups import Group, season_groups
from estimates.analysis.strata.results import Escapement, Stratum, escapement_of, without_estimate
from estimates.stats.petersen import Floats
from surveys.format.plan import Adoption, Plan


def planned_escapement(analysis: Analysis) -> Escapement:
    """Before any adoption."""
    groups = analysis.part(season_groups)
    strata = (stratum_by(analysis, _planned_method(analysis, group), group) for group in groups)
    return escapement_of(strata, analysis.plan)


def adopted_escapement(analysis: Analysis) -> Escapement:
    """The season's escapement, with the limits that the plan asks for."""
    return analysis.part(with_full_limits if analysis.plan.interval == "full" else with_own_limits)


def with_full_limits(analysis: Analysis) -> Escapement:
    """Each stratum that its method can resample has its replicates as draws."""
    escapement = analysis.part(with_own_limits)
    drawn: dict[Group, Stratum] = {}
    for method in analysis.part(methods_in_use):
        if served := [s for s in escapement.strata if s.method == method.key and s.estimate]:
            replicates = method.replicates(analysis, served, random_stream(method.key))
            draws = replicates.T * magnified_factors(analysis, method.stated_rates)
            drawn |= {
                stratum.group: _with_draws(stratum, own) for stratum, own in zip(served, draws, strict=True)
            }
    return replace(escapement, strata=tuple(drawn.get(s.group, s) for s in escapement.strata))


def _with_draws(stratum: Stratum, draws: Floats) -> Stratum:
    variance = float(draws.var())
    if stratum.is_constant and variance < 1e-9:
        return stratum
    variance = stratum.variance if stratum.is_blind else variance
    return replace(stratum, draws=draws, variance=variance, common_error=0, is_constant=False)


def with_own_limits(analysis: Analysis) -> Escapement:
    """The plan's groups stay, and each stratum names its method.

    Where the adopted estimator cannot be computed there is no estimate, and the stratum says why: the
    analyst has set the planned estimate aside, so it must not come back unasked.
    """
    strata = (_adopted(analysis, stratum) for stratum in analysis.part(planned_escapement).strata)
    return escapement_of(strata, analysis.plan)


def methods_in_use(analysis: Analysis) -> list[Method]:
    """In the order of the strata that they serve."""
    strata = analysis.part(with_own_limits).strata
    return [METHODS[key] for key in dict.fromkeys(stratum.method for stratum in strata)]


def stratum_by(analysis: Analysis, method: Method, group: Group) -> Stratum:
    return next(stratum for stratum in method.strata(analysis) if stratum.group == group)


def adoption_for(group: Group, plan: Plan) -> Adoption | None:
    """The adoption that concerns any of the group's fish."""
    sexes = (group.sex,) if group.sex else ("male", "female", *(["jack"] if plan.jacks == "separate" else []))
    possible = (adoption for adoption in plan.adopt if METHODS[adoption.estimator].survey == group.survey)
    return next((adoption for adoption in possible if adoption.sex in (None, *sexes)), None)


def _planned_method(analysis: Analysis, group: Group) -> Method:
    """Of several, the last in rank: it is the one that the plan asks for by a key of its own."""
    methods = [method for method in all_methods() if method.survey == group.survey]
    return next(method for method in reversed(methods) if method.is_planned_for(analysis, group))


def _adopted(analysis: Analysis, planned: Stratum) -> Stratum:
    group = planned.group
    adoption = adoption_for(group, analysis.plan)
    if adoption is None:
        return planned
    if adoption.sex and not group.sex:
        return without_estimate(group, adoption.estimator, Finding("adopted_for_one_of_pooled_sexes"))
    other = stratum_by(analysis, METHODS[adoption.estimator], group)
    if other.estimate is not None:
        return other
    # Jacks seldom have the recaptures for more than Petersen, so only an adoption that names them binds them.
    if group.sex == "jack" and not adoption.sex:
        return planned
    return replace(other, problem=Finding("adopted_estimator_fails", cause=other.problem))
