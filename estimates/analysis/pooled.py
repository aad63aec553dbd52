"""The pooled Petersen estimate of each stratum (step 7), and the census counts beside it."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from estimates.analysis.corrections import Corrections, correct
from estimates.analysis.counts import FEMALE, JACK, KNOWN_SEXES, MALE, FieldCounts, areas_of
from estimates.analysis.escapement import Escapement, Stratum, Working
from estimates.analysis.fish import Fish
from estimates.stats.petersen import petersen, petersen_variance, poisson_limits, round_half_up
from estimates.stats.sex_correction import rates_are_usable
from surveys.format.columns import SEXES
from surveys.format.data import SeasonData
from surveys.format.plan import Plan

FEWEST_RECAPTURES = 5
STRATIFICATIONS = {"none": (), "sex": ("sex",), "area": ("area",), "sex+area": ("sex", "area")}
_ROUNDING_SLACK = 1e-9


def estimate_pooled(counts: FieldCounts, plan: Plan, stratify_by: Collection[str]) -> Escapement:
    """The mark-recapture areas under one stratification."""
    if not counts.areas:
        return Escapement(())
    by_area = "area" in stratify_by
    corrections = correct(counts, plan, by_area)
    areas = counts.areas if by_area or len(counts.areas) == 1 else ("",)
    needs_sexes = "sex" in stratify_by or bool(corrections.stray_flows.any())
    sex_is_unknown = needs_sexes and not rates_are_usable(*counts.sex_error_rates)
    strata: list[Stratum] = []
    for row, area in enumerate(areas):
        workings = {
            sex: _working(corrections, row, columns, plan)
            for sex, columns in sex_groups(plan, "sex" in stratify_by).items()
        }
        in_area = {
            sex: _estimate(area, sex, working, plan, sex_is_unknown and sex != "jack")
            for sex, working in workings.items()
            if working.released or working.examined or working.strays
        }
        if "jack" in in_area and "male" in in_area:
            in_area["jack"] = _expand_jacks(in_area["jack"], in_area["male"], plan)
        strata += in_area.values()
    return Escapement(tuple(strata), pools_adults_only=plan.jacks != "separate")


def with_census(escapement: Escapement, data: SeasonData, fish: Fish) -> Escapement:
    counted = fish.carcasses[fish.carcasses["census"]]
    sexes = counted["sex"].replace("jack", "male") if data.plan.jacks == "with_males" else counted["sex"]
    totals = counted["count"].groupby([counted["area"], sexes]).sum().to_dict()
    census = [
        Stratum(area, sex, "census", float(totals[area, sex]))
        for area in areas_of(data, "census")
        for sex in SEXES
        if (area, sex) in totals
    ]
    return replace(escapement, strata=(*escapement.strata, *census))


def sex_groups(plan: Plan, by_sex: bool) -> dict[str, list[int]]:
    """The columns of the count arrays that each stratum's sex takes in."""
    columns = [MALE, FEMALE, JACK] if plan.jacks == "separate" else [MALE, FEMALE]
    return {KNOWN_SEXES[column]: [column] for column in columns} if by_sex else {"": columns}


def _working(corrections: Corrections, row: int, columns: list[int], plan: Plan) -> Working:
    amounts = {
        name: float(np.sum(getattr(corrections, name)[row, columns])) + 0.0  # never a negative zero
        for name in Working.__dataclass_fields__
    }
    if plan.round_counts:
        amounts |= {name: float(round_half_up(amounts[name])) for name in ("marked", "recaptured")}
    return Working(**amounts)


def _estimate(area: str, sex: str, working: Working, plan: Plan, sex_is_unknown: bool) -> Stratum:
    if problem := _problem(working, plan, sex_is_unknown):
        return Stratum(area, sex, "petersen", None, working=working, problem=problem)
    marked, examined, recaptured = max(working.marked, 0), working.examined, working.recaptured
    limits = None
    if plan.interval == "poisson":
        upper, lower = petersen(marked, examined, poisson_limits(recaptured), plan.formula)
        limits = (max(float(lower), 0.0), float(upper))
    return Stratum(
        area,
        sex,
        "petersen",
        float(petersen(marked, examined, recaptured, plan.formula)),
        variance=max(float(petersen_variance(marked, examined, recaptured, plan.formula)), 0.0),
        limits=limits,
        working=working,
        warnings=_warnings(working),
    )


def _problem(working: Working, plan: Plan, sex_is_unknown: bool) -> str:
    if not working.examined:
        since = " since the first day of tagging" if plan.tagging == "carcass" else ""
        return f"No carcasses have been examined{since}."
    if sex_is_unknown:
        return "The two sex error rates add up to 1 or more, so the tags cannot be shared between the sexes."
    if working.marked < working.recaptured - _ROUNDING_SLACK:
        marked, recaptured = max(working.marked, 0), working.recaptured
        return f"More marks were recovered ({recaptured:,.1f}) than were at large ({marked:,.1f})."
    if working.examined < working.recaptured - _ROUNDING_SLACK:
        return "With the missed tags added, there are more marks than carcasses."
    return ""


def _warnings(working: Working) -> tuple[str, ...]:
    if working.marked <= 0:
        return ("No marks were released: the formula only repeats the count of carcasses.",)
    if not working.marks_seen and not working.recaptured:
        return ("No marks have been recovered: the formula's result is not a reliable estimate.",)
    if working.marks_seen < FEWEST_RECAPTURES:
        return (
            f"Under {FEWEST_RECAPTURES} marks were recovered: the estimate and its limits are unreliable.",
        )
    return ()


def _expand_jacks(jacks: Stratum, males: Stratum, plan: Plan) -> Stratum:
    """With too few recaptures of their own, jacks borrow the males' recovery rate."""
    assert jacks.working and males.working
    if not plan.jack_expansion or jacks.working.marks_seen >= FEWEST_RECAPTURES or not jacks.working.examined:
        return jacks
    if males.estimate is None or not males.working.recaptured:
        return jacks
    male_rate = males.working.recaptured / males.working.marked
    estimate = jacks.working.examined * plan.jack_expansion / male_rate
    warning = (
        f"Under {FEWEST_RECAPTURES} jack marks were recovered: "
        "the carcasses are expanded by the males' recovery rate, without limits."
    )
    return Stratum(jacks.area, "jack", "jack_expansion", estimate, working=jacks.working, warnings=(warning,))
