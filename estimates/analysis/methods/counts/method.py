"""The estimators of counts as methods: each estimates an area whole, and divides it by its sex sample."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from math import inf

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.progress import areas_not_over
from estimates.analysis.fieldwork.sex_samples import SexSample, sex_samples
from estimates.analysis.figure import Figure
from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.areas import PASSAGE, WALKS, Area, areas_by, season_areas
from estimates.analysis.methods.counts.criteria import criteria
from estimates.analysis.methods.counts.figures import area_figures
from estimates.analysis.methods.counts.result import CountEstimate, date_of
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.type_criteria import Criterion
from estimates.analysis.replicates import REPLICATES, random_stream
from estimates.analysis.strata.counted_areas import Part, SharedError, Whole
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.stats.error_budget import half_width
from estimates.stats.petersen import Z_95, Floats

# Evenly spread over the normal curve, so that an area's full limits are its own and not a lucky draw's.
_NORMAL_SCORES = ndtri((np.arange(REPLICATES) + 0.5) / REPLICATES)


class Counted(Method):
    """The method of every area whose estimator is `key`, unless the analyst states a figure for it."""

    adoptable = False

    def __init__(self, key: str, survey: str, rank: int, *assumes: str) -> None:
        self.key = key
        self.survey = survey
        self.rank = rank
        self.assumes = assumes

    def groups(self, analysis: Analysis) -> list[Group]:
        return [group for group in super().groups(analysis) if self.is_planned_for(analysis, group)]

    def is_planned_for(self, analysis: Analysis, group: Group) -> bool:
        area = analysis.part(season_areas)[group.area]
        return area.plan.stated is None and area.estimator == self.key

    def result(self, area: Area) -> CountEstimate:
        """Return the estimate of the area that this method puts in use."""
        return area.computed

    def estimate(self, analysis: Analysis) -> list[Stratum]:
        return [self._stratum(analysis, group) for group in self.groups(analysis)]

    def _stratum(self, analysis: Analysis, group: Group) -> Stratum:
        """Return one sex's part of its area's estimate."""
        area = analysis.part(season_areas)[group.area]
        name = area.name
        result = self.result(area)
        sample = analysis.part(sex_samples)[group.area]
        if group.sex == "jack" and area.jacks:
            name = area.jacks.name
            result = _jacks_result(area, area.jacks)
            sample = SexSample({"jack": 1.0})
        if result.estimate is None:
            assert result.problem
            return without_estimate(group, self.key, result.problem)

        counted = result.estimate * sum(sample.counted.values())
        sample_size = _corrected_sample_size(sample.sexed, result.estimate - counted)
        shared = tuple(_shared_errors(area, result))
        whole = Whole(name, result.estimate, result.variance, result.limits, sample_size, counted, shared)
        fish = result.estimate * sample.shares[group.sex or "unknown"]
        part = Part(fish, counted=result.estimate * sample.counted.get(group.sex, 0))
        below, above, error = whole.spread(part)
        limits = (fish - below, fish + above) if below or above else None
        warnings = result.warnings
        if group.area in analysis.part(areas_not_over):
            # Fish are expected to be passing on the latest day of a run that is not over.
            warnings = tuple(warning for warning in warnings if warning.code != "passage_ends_high")
        return Stratum(
            group,
            self.key,
            fish,
            variance=error**2,
            limits=limits,
            warnings=warnings,
            is_constant=limits is None,
            part_of=whole,
            counted=part.counted,
            is_minimum=result.is_minimum,
            is_stated=isinstance(self, Stated),
            errors_left_out=result.errors_left_out,
        )

    def replicates(self, analysis: Analysis, strata: Sequence[Stratum], random: Generator) -> Floats:
        """Return replicates of each area's whole estimate, divided by replicates of its sex sample."""
        positions_by_whole: dict[Whole, list[int]] = {}
        for position, stratum in enumerate(strata):
            if stratum.part_of:
                positions_by_whole.setdefault(stratum.part_of, []).append(position)
        drawn = np.zeros((REPLICATES, len(strata)))
        for whole, positions in positions_by_whole.items():
            shares = _drawn_shares(whole, [strata[position].part for position in positions], random)
            drawn[:, positions] = _drawn_totals(whole, random)[:, None] * shares
        return drawn

    def daily_fish(self, analysis: Analysis) -> dict[str, dict[date, float]]:
        """The counts stand even where the analyst states the total, so one method gives those of all."""
        daily = {}
        if self.key == PASSAGE:
            for area in areas_by(analysis, PASSAGE):
                daily[area.name] = {date_of(day): fish for day, fish in area.passage.daily_fish.items()}
        return daily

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


def _jacks_result(area: Area, jacks: Area) -> CountEstimate:
    """Return the estimate of an area's jacks, with the warnings of its adults in place of their own.

    The same walks counted both, and the shape of a series of a few jacks is mostly chance.
    """
    warnings = area.computed.warnings
    walks_with_jacks = len(jacks.walked.walks.counting("live"))
    walks_with_adults = len(area.walked.walks.counting("live"))
    if walks_with_jacks < walks_with_adults:
        numbers = {"walks": walks_with_jacks, "of": walks_with_adults}
        warnings += (Finding("jacks_not_always_counted", numbers),)
    return replace(jacks.computed, warnings=warnings)


def _corrected_sample_size(sexed: float, fish: float) -> float:
    """Return the size of a sample of an endless run that is as precise as `sexed` out of `fish`."""
    if not 0 < sexed < fish:
        return inf
    return sexed / (1 - sexed / fish)


def _shared_errors(area: Area, result: CountEstimate) -> Iterator[SharedError]:
    """Yield the errors of the factors that the area shares with other areas, or with its own jacks."""
    if not area.plan.shares_factors and not area.jacks:
        return
    shared_within = "" if area.plan.shares_factors else area.name
    for error in result.errors:
        if factor := area.factor_behind(error):
            weight = half_width([error]) / half_width(result.errors)
            yield SharedError(f"{factor} {shared_within}", error.variance**0.5, weight)


def _drawn_shares(whole: Whole, parts: Sequence[Part], random: Generator) -> Floats:
    """Return the parts' shares of the whole, of shape (replicates, parts); or (parts,) if they are exact."""
    fish, counted = np.array(parts, dtype=float).T / whole.estimate
    if whole.sample_size == inf:
        return np.asarray(fish)
    # The sample divides only the fish whose sex was not counted.
    divided = 1 - counted.sum()
    sampled_fish = (fish - counted) / divided * whole.sample_size
    return np.asarray(counted + divided * random.dirichlet(sampled_fish, REPLICATES))


def _drawn_totals(whole: Whole, random: Generator) -> Floats:
    """Return replicates whose median is the whole's estimate, and whose central 95% are its limits."""
    own_weight = max(1 - sum(error.weight**2 for error in whole.shared), 0) ** 0.5
    mixed = own_weight * random.permutation(_NORMAL_SCORES)
    for error in whole.shared:
        # A factor has a random stream of its own, so every area that shares it draws the same values.
        mixed += error.weight * random_stream(error.factor).standard_normal(REPLICATES)
    scores = _NORMAL_SCORES[mixed.argsort().argsort()]
    lower, upper = whole.limits or (whole.estimate, whole.estimate)
    distance_to_limit = np.where(scores < 0, whole.estimate - lower, upper - whole.estimate)
    return np.asarray(np.maximum(whole.estimate + distance_to_limit * scores / Z_95, 0))


METHODS = (
    Counted("trapezoid", WALKS, 70, "survey_life_holds"),
    Counted("gaussian", WALKS, 71, "survey_life_holds", "run_is_a_bell"),
    Counted("peak", WALKS, 72, "peak_factor_holds"),
    Counted("redds", WALKS, 73, "redds_counted_once"),
    Counted("passage", PASSAGE, 75, "no_fish_went_round"),
    Stated("stated_for_walks", WALKS, 78),
    Stated("stated_for_passage", PASSAGE, 79),
)
