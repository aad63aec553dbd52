"""A season's counted areas, each with its records and its estimate."""

from dataclasses import dataclass, replace
from functools import cached_property

import msgspec
import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.sex_samples import carcasses_on_the_grounds, sex_samples
from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.passage import PassageArea, estimate_passage_area
from estimates.analysis.methods.counts.result import CountEstimate
from estimates.analysis.methods.counts.rounds import Walks
from estimates.analysis.methods.counts.sites import Count, counts_of
from estimates.analysis.methods.counts.walk_estimators import estimate_walks
from estimates.analysis.methods.counts.walks import ESTIMATORS, WalkedArea
from estimates.stats.error_budget import Error
from surveys.format.plan import CountPlan

WALKS, PASSAGE = "walks", "passage"


@dataclass(frozen=True, eq=False)
class Area:
    """An area with its walks and its passage counts. Only those of its own `survey` make its estimate."""

    name: str
    survey: str  # the method of its reaches
    plan: CountPlan
    walked: WalkedArea
    passage: PassageArea
    carcasses: float = 0  # sampled on its spawning grounds
    jacks: "Area | None" = None  # where they are estimated apart; this area is then the adults

    @property
    def estimator(self) -> str:
        return PASSAGE if self.survey == PASSAGE else self.walked.estimator

    @cached_property
    def computed(self) -> CountEstimate:
        """The estimate by the plan's estimator, whether or not the analyst states another figure."""
        if self.survey == PASSAGE:
            return self._checked_against_carcasses(estimate_passage_area(self.passage))
        return self._checked_against_carcasses(estimate_walks(self.walked, self.estimator))

    @cached_property
    def alternatives(self) -> list[CountEstimate]:
        """The estimates by the other estimators for which there are both counts and the plan's number."""
        if self.survey != WALKS:
            return []
        results = []
        for name, inputs in ESTIMATORS.items():
            if (
                name != self.estimator
                and getattr(self.plan, inputs.plan_key)
                and self.walked.rounds_for(name)
            ):
                results.append(self._checked_against_carcasses(estimate_walks(self.walked, name)))
        return results

    def factor_behind(self, error: Error) -> str:
        """Return the name and value of the plan's factor that an error comes from; "" if it has none.

        Two areas use the same factor where this is the same text.
        """
        values = {
            "survey_life": self.plan.survey_life_days,
            "efficiency": self.plan.observer_efficiency,
            "peak_factor": self.plan.peak_factor,
            "fish_per_redd": self.plan.fish_per_redd,
        }
        if not values.get(error.source) or not error.variance:
            return ""
        # An efficiency of seeing redds is not one of seeing fish.
        return f"{error.source} of {ESTIMATORS[self.estimator].column}: {values[error.source]:g}"

    def _checked_against_carcasses(self, result: CountEstimate) -> CountEstimate:
        """Return the result with its limits raised to the carcasses sampled, and a warning if it is lower.

        The fish that crews handled were there, whatever the counts say.
        """
        estimate = result.estimate
        if estimate is None:
            return result
        if result.limits:
            lower, upper = result.limits
            fewest = min(self.carcasses, estimate)
            result = replace(result, limits=(max(lower, fewest), max(upper, self.carcasses)))
        if self.carcasses >= estimate + 0.5:
            warning = Finding("below_carcasses", {"carcasses": self.carcasses})
            result = replace(result, warnings=(*result.warnings, warning))
        return result


def season_areas(analysis: Analysis) -> dict[str, Area]:
    """Return every area of the season by name, however it is surveyed."""
    data = analysis.data
    area_of_reach = {}
    reaches_by_area: dict[tuple[str, str], list[str]] = {}
    for reach, name, survey in data.reaches[["reach", "area", "method"]].itertuples(index=False):
        area_of_reach[reach] = name
        reaches_by_area.setdefault((name, survey), []).append(reach)

    walks = Walks.of(data.walks)
    if analysis.plan.jacks == "with_males":
        walks = walks.with_jacks_in_live()
    area_of_walk = np.array([area_of_reach[reach] for reach in walks.reach], dtype=object)
    counts_by_area: dict[str, list[Count]] = {}
    for count in counts_of(data.passage):
        counts_by_area.setdefault(area_of_reach[count.reach], []).append(count)

    plans = {plan.area: plan for plan in analysis.plan.counts}
    areas = {}
    for (name, survey), reaches in reaches_by_area.items():
        plan = plans.get(name) or CountPlan(name)
        walked = WalkedArea(plan, tuple(reaches), walks.where(area_of_walk == name))
        passage = PassageArea(plan, tuple(reaches), counts_by_area.get(name, ()))
        area = Area(name, survey, plan, walked, passage)
        areas[name] = _with_carcasses_and_jacks(analysis, area) if survey in (WALKS, PASSAGE) else area
    return areas


def _with_carcasses_and_jacks(analysis: Analysis, area: Area) -> Area:
    """Return a counted area with the number of its carcasses, and with its jacks if they are apart."""
    carcasses = analysis.part(carcasses_on_the_grounds)[area.name]
    if not analysis.part(sex_samples)[area.name].jacks_apart:
        return replace(area, carcasses=carcasses.total())
    plan = area.plan
    if area.estimator == "gaussian":
        # Jacks are often too few to show a curve.
        plan = msgspec.structs.replace(plan, estimator="trapezoid")
    walked = replace(area.walked, plan=plan, walks=area.walked.walks.of_jacks())
    jacks = Area(f"{area.name}, jacks", WALKS, plan, walked, area.passage, carcasses["jack"])
    return replace(area, carcasses=carcasses.total() - carcasses["jack"], jacks=jacks)


def areas_by(analysis: Analysis, *surveys: str) -> list[Area]:
    """Return the areas that are surveyed in any of these ways."""
    return [area for area in analysis.part(season_areas).values() if area.survey in surveys]
