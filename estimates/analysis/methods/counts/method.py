from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from estimates.analysis.fieldwork.sex_samples import sex_samples
from estimates.analysis.figure import Figure
from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.areas import PASSAGE, WALKS, Area, season_areas
from estimates.analysis.methods.counts.criteria import criteria
from estimates.analysis.methods.counts.figures import area_figures
from estimates.analysis.methods.counts.result import CountEstimate
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.type_criteria import Criterion
from estimates.analysis.replicates import REPLICATES
from estimates.analysis.season import Analysis
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.analysis.strata.wholes import Part, Whole
from estimates.stats.petersen import Z_95, Floats

# Evenly spread over the normal curve, so that an area's full limits are its own and not a lucky draw's.
_NORMAL_SCORES = ndtri((np.arange(REPLICATES) + 0.5) / REPLICATES)


class Counted(Method):
    """It estimates an area whole. The area's sex sample then divides that among its groups."""

    adoptable = False

    def __init__(self, key: str, survey: str, rank: int, *assumes: str) -> None:
        self.key, self.survey, self.rank, self.assumes = key, survey, rank, assumes

    def groups(self, analysis: Analysis) -> list[Group]:
        return [group for group in super().groups(analysis) if self.is_planned_for(analysis, group)]

    def is_planned_for(self, analysis: Analysis, group: Group) -> bool:
        area = analysis.part(season_areas)[group.area]
        return area.plan.stated is None and area.estimator == self.key

    def result(self, area: Area) -> CountEstimate:
        return area.computed

    def estimate(self, analysis: Analysis) -> list[Stratum]:
        return [self._stratum(analysis, group) for group in self.groups(analysis)]

    def _stratum(self, analysis: Analysis, group: Group) -> Stratum:
        result = self.result(analysis.part(season_areas)[group.area])
        if result.estimate is None:
            assert result.problem
            return without_estimate(group, self.key, result.problem)
        sample = analysis.part(sex_samples)[group.area]
        counted = result.estimate * sum(sample.counted.values())
        divided = result.estimate - counted
        size = sample.sexed / (1 - sample.sexed / divided) if 0 < sample.sexed < divided else inf
        whole = Whole(group.area, result.estimate, result.variance, result.limits, size, counted)
        fish = result.estimate * sample.shares[group.sex or "unknown"]
        part = Part(fish, result.estimate * sample.counted.get(group.sex, 0))
        below, above, error = whole.spread(part)
        limits = (fish - below, fish + above) if below or above else None
        stratum = Stratum(group, self.key, fish, error**2, limits, None, result.warnings, limits is None)
        return replace(
            stratum,
            part_of=whole,
            counted=part.counted,
            is_minimum=result.is_minimum,
            is_stated=isinstance(self, Stated),
            errors_left_out=result.errors_left_out,
        )

    def replicates(self, analysis: Analysis, strata: Sequence[Stratum], random: Generator) -> Floats:
        drawn = np.zeros((REPLICATES, len(strata)))
        for whole in dict.fromkeys(stratum.part_of for stratum in strata if stratum.part_of):
            parts = [at for at, stratum in enumerate(strata) if stratum.part_of == whole]
            shares = np.array([strata[at].estimate for at in parts], dtype=float) / whole.estimate
            if whole.sample_size < inf:
                counted = np.array([strata[at].counted for at in parts]) / whole.estimate
                divided = 1 - counted.sum()
                sampled = (shares - counted) / divided * whole.sample_size
                shares = counted + divided * random.dirichlet(sampled, REPLICATES)
            drawn[:, parts] = _within_limits(whole, random.permutation(_NORMAL_SCORES))[:, None] * shares
        return drawn

    def type_criteria(self, analysis: Analysis, strata: Sequence[Stratum]) -> Iterator[Criterion]:
        return criteria(analysis.part(season_areas)[strata[0].area])

    def figures(self, analysis: Analysis) -> Iterator[Figure]:
        """An area that is surveyed in another way may still have walks, which calibrate a peak factor."""
        served = {group.area for group in self.groups(analysis)}
        for area in analysis.part(season_areas).values():
            if area.name in served or (self.key == "peak" and area.survey not in (WALKS, PASSAGE)):
                yield from area_figures(area)
            if area.name in served and self.result(area).estimate is not None:
                yield Figure("counted_by", area.name, "", self.key, 1)


class Stated(Counted):
    """The analyst's own figure. It has no limits."""

    def is_planned_for(self, analysis: Analysis, group: Group) -> bool:
        return analysis.part(season_areas)[group.area].plan.stated is not None

    def result(self, area: Area) -> CountEstimate:
        return CountEstimate(self.key, area.plan.stated)

    def type_criteria(self, analysis: Analysis, strata: Sequence[Stratum]) -> Iterator[Criterion]:
        yield Criterion(5, Finding("type_stated"))


def _within_limits(whole: Whole, scores: Floats) -> Floats:
    """Replicates whose median is the estimate, and whose central 95% are its limits."""
    lower, upper = whole.limits or (whole.estimate, whole.estimate)
    spread = np.where(scores < 0, whole.estimate - lower, upper - whole.estimate)
    return np.asarray(np.maximum(whole.estimate + spread * scores / Z_95, 0))


METHODS = (
    Counted("trapezoid", WALKS, 70, "survey_life_holds"),
    Counted("gaussian", WALKS, 71, "survey_life_holds", "run_is_a_bell"),
    Counted("peak", WALKS, 72, "peak_factor_holds"),
    Counted("redds", WALKS, 73, "redds_counted_once"),
    Counted("passage", PASSAGE, 75, "no_fish_went_round"),
    Stated("stated_for_walks", WALKS, 78),
    Stated("stated_for_passage", PASSAGE, 79),
)
