"""A season's counted areas, each with its records and its estimate."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from estimates.analysis.fieldwork.sex_samples import carcasses_on_the_grounds
from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.passage import Count, PassageArea, counts_of, estimate_passage_area
from estimates.analysis.methods.counts.result import CountEstimate
from estimates.analysis.methods.counts.rounds import Walks
from estimates.analysis.methods.counts.walks import ESTIMATORS, WalkedArea, estimate_walks
from estimates.analysis.season import Analysis
from surveys.format.plan import CountPlan

WALKS, PASSAGE = "walks", "passage"


@dataclass(frozen=True, eq=False)
class Area:
    """Any area may have walks or passage counts, but only those of its own `survey` make its estimate."""

    name: str
    survey: str
    plan: CountPlan
    walked: WalkedArea
    passage: PassageArea
    carcasses: float = 0  # sampled on its grounds

    @property
    def estimator(self) -> str:
        return PASSAGE if self.survey == PASSAGE else self.walked.estimator

    @cached_property
    def computed(self) -> CountEstimate:
        """By the plan's estimator, whether or not the analyst states another figure."""
        if self.survey == PASSAGE:
            return self._held_to_carcasses(estimate_passage_area(self.passage))
        return self._held_to_carcasses(estimate_walks(self.walked, self.estimator))

    @cached_property
    def alternatives(self) -> list[CountEstimate]:
        """By the other estimators for which there are both counts and the plan's numbers."""
        return [
            self._held_to_carcasses(estimate_walks(self.walked, name))
            for name, (_, needed) in ESTIMATORS.items()
            if self.survey == WALKS
            and name != self.estimator
            and getattr(self.plan, needed)
            and self.walked.rounds_for(name)
        ]

    def _held_to_carcasses(self, result: CountEstimate) -> CountEstimate:
        """The fish that crews handled were there, whatever the counts say."""
        if result.estimate is None:
            return result
        if result.limits:
            lower, upper = result.limits
            fewest = min(self.carcasses, result.estimate)
            result = replace(result, limits=(max(lower, fewest), max(upper, self.carcasses)))
        if self.carcasses < (result.estimate or 0) + 0.5:
            return result
        warning = Finding("below_carcasses", {"carcasses": self.carcasses})
        return replace(result, warnings=(*result.warnings, warning))


def season_areas(analysis: Analysis) -> dict[str, Area]:
    data, plans = analysis.data, {count.area: count for count in analysis.plan.counts}
    reaches: dict[tuple[str, str], list[str]] = {}
    for reach, area, survey in data.reaches[["reach", "area", "method"]].itertuples(index=False):
        reaches.setdefault((area, survey), []).append(reach)
    area_of = dict(zip(data.reaches["reach"], data.reaches["area"], strict=True))
    walks = Walks.of(data.walks)
    walked_in = np.array([area_of[reach] for reach in walks.reach], dtype=object)
    counts: dict[str, list[Count]] = {}
    for count in counts_of(data.passage):
        counts.setdefault(area_of[count.reach], []).append(count)
    areas, found = {}, analysis.part(carcasses_on_the_grounds)
    for (name, survey), own in reaches.items():
        plan = plans.get(name) or CountPlan(name)
        walked = WalkedArea(plan, tuple(own), walks.where(walked_in == name))
        passage = PassageArea(plan, tuple(own), counts.get(name, ()))
        areas[name] = Area(name, survey, plan, walked, passage, found[name].total() if name in found else 0)
    return areas


def areas_by(analysis: Analysis, *surveys: str) -> list[Area]:
    return [area for area in analysis.part(season_areas).values() if area.survey in surveys]
