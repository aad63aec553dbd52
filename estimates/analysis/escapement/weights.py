"""How many fish each sampled one stands for, where a method in use says that they are not all alike."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.fieldwork.common_length import common_length
from estimates.analysis.fieldwork.design import sampling_design
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records, season_records
from estimates.analysis.fieldwork.sex_samples import COUNTED_SURVEYS
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.registry import METHODS
from estimates.analysis.replicates import REPLICATES, random_stream
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio


@dataclass(frozen=True, eq=False)
class SampleWeights:
    """By row of `Fish.carcasses` and of `Fish.handled`. They are all one unless some method weights its fish.

    A stratum's live fish have the same mean weight as its carcasses, so that their ages can be mixed.
    """

    carcasses: Floats
    handled: Floats
    methods: dict[Method, list[int]]  # those that give weights, each with the strata that it serves
    by_design: list[int]  # the strata whose samples are weighted for quotas; published methods' are not
    has_quotas: bool = False  # the weights were changed for that

    @property
    def are_even(self) -> bool:
        return not self.methods and not self.has_quotas


def sample_weights(analysis: Analysis) -> SampleWeights:
    return weights_under(analysis, [stratum.method for stratum in analysis.part(expansion).strata])


def weights_under(analysis: Analysis, keys: Sequence[str]) -> SampleWeights:
    """If each stratum were served by the method with that key."""
    records = analysis.part(season_records)
    carcasses, handled = records.carcasses, records.handled
    given = {
        METHODS[key]: weights
        for key in dict.fromkeys(keys)
        if (weights := analysis.part(METHODS[key].carcass_weights)) is not None
    }
    served = {method: [at for at, key in enumerate(keys) if key == method.key] for method in given}
    by_design = [
        at
        for at, key in enumerate(keys)
        if METHODS[key].is_recommended or METHODS[key].survey in COUNTED_SURVEYS
    ]
    if not given:
        return SampleWeights(np.ones(len(carcasses)), np.ones(len(handled)), served, by_design)
    strata = analysis.part(expansion)
    dead, live = strata.stratum_of(carcasses), strata.stratum_of(handled)
    # A stratum of another method has even weights, and a fish in no stratum has the first method's.
    even = np.maximum(ratio(strata.sizes, strata.tally(carcasses)), 1)
    of_carcasses = np.where(dead == OUTSIDE, next(iter(given.values())), np.append(even, 1)[dead])
    of_handled = np.ones(len(handled))
    for method, weights in given.items():
        of_carcasses = np.where(np.isin(dead, served[method]), weights, of_carcasses)
        if (at_tagging := method.live_weights(analysis)) is not None:
            of_handled = np.where(np.isin(live, served[method]), at_tagging, of_handled)
    of_carcasses = _by_age_without_a_length(analysis, of_carcasses, dead)
    sizes = len(strata.strata)
    level = _means(carcasses, of_carcasses, dead, sizes) / _means(handled, of_handled, live, sizes)
    return SampleWeights(of_carcasses, of_handled * np.append(level, 1)[live], served, by_design)


def weights_for_sample(
    analysis: Analysis, weights: SampleWeights, sampled: np.ndarray, eligible: np.ndarray | bool = True
) -> SampleWeights:
    """Return the weights under which each stratum's `sampled` carcass rows stand for its `eligible` ones."""
    if not weights.by_design or not sampled.any():
        return weights
    carcasses = analysis.part(season_records).carcasses
    strata = analysis.part(expansion)
    stratum_of_row = strata.stratum_of(carcasses)
    is_unsexed = (stratum_of_row == OUTSIDE) & carcasses.has("sex", "unknown")
    factors = np.ones(len(carcasses))
    for stratum in weights.by_design:
        own = stratum_of_row == stratum
        if not (own & sampled).any():
            continue
        # Crews may sex only the fish that they sample, so the stratum takes its share of the unsexed.
        in_areas = carcasses.among("area", strata.strata[stratum].group.areas)
        share = carcasses.total(own) / carcasses.total(in_areas & ~is_unsexed)
        fish = carcasses["count"] * (own + share * (in_areas & is_unsexed))
        design = analysis.part(sampling_design)
        factors *= design.factors(fish, fish * weights.carcasses, (fish > 0) & eligible, own & sampled)
    if (factors == 1).all():
        return weights
    return replace(weights, carcasses=weights.carcasses * factors, has_quotas=True)


def weights_for_ages(analysis: Analysis, weights: SampleWeights) -> SampleWeights:
    """Return the weights under which the aged carcasses stand for all of them."""
    lab = analysis.data.ages
    is_aged = analysis.part(season_records).carcasses.among(
        "sample", lab["sample"][lab["age"] != ""].tolist()
    )
    return weights_for_sample(analysis, weights, is_aged)


def age_weights(analysis: Analysis) -> SampleWeights:
    return weights_for_ages(analysis, analysis.part(sample_weights))


def _by_age_without_a_length(analysis: Analysis, weights: Floats, strata: np.ndarray) -> Floats:
    """An aged carcass with no length has the weight of an average size. Its age says what size it was."""
    carcasses, lab = analysis.part(season_records).carcasses, analysis.data.ages
    read = lab[lab["age"] != ""]
    codes, ages = pd.factorize(read["age"])
    age = np.append(codes, OUTSIDE)[carcasses.positions("sample", read["sample"].tolist())]
    aged, measured = (
        (age != OUTSIDE) & (strata != OUTSIDE),
        np.isfinite(analysis.part(common_length).carcasses),
    )
    size, known = (int(strata.max(initial=0)) + 1) * len(ages), aged & measured
    cells = np.where(aged, strata * len(ages) + age, OUTSIDE)
    lacking = aged & ~measured & np.isin(cells, cells[known])
    if not lacking.any():
        return weights
    wanted, given = (
        _means(carcasses, weights, np.where(rows, cells, OUTSIDE), size) for rows in (known, lacking)
    )
    return np.where(lacking, weights * np.append(wanted / given, 1)[cells], weights)


def _means(rows: Records, weights: Floats, cells: np.ndarray, size: int) -> Floats:
    fish, total = (np.bincount(cells + 1, rows["count"] * each, size + 1)[1:] for each in (1, weights))
    return np.where(fish > 0, ratio(total, fish), 1.0)


@dataclass(frozen=True, eq=False)
class MeanWeights:
    """Of the sampled fish of each [stratum, kind]: what turns their counts into shares of the run.

    `carcass_kinds` and `live_kinds` give each row one of `kinds`, or OUTSIDE. `name` seeds the replicates.
    """

    analysis: Analysis
    weights: SampleWeights
    name: str
    kinds: int
    carcass_kinds: np.ndarray | int = OUTSIDE
    live_kinds: np.ndarray | int = OUTSIDE

    @property
    def are_even(self) -> bool:
        return self.weights.are_even

    @cached_property
    def means(self) -> Floats:
        if self.are_even:
            return np.ones((len(self.analysis.part(expansion).strata), self.kinds))
        fish, total, _ = self._moments
        return np.where(fish > 0, ratio(total, fish), 1.0)

    @cached_property
    def fitted_replicates(self) -> Floats:
        """With the error of the weights themselves."""
        drawn = np.repeat(self.means[None], REPLICATES, axis=0)
        for method, served in self.weights.methods.items() if drawn.size else ():
            if (
                factors := method.weight_replicates(self.analysis, self._cells[0], self.means.size)
            ) is not None:
                drawn[:, served] *= factors.reshape(drawn.shape)[:, served]
        return drawn

    @cached_property
    def replicates(self) -> Floats:
        """Also with that of which fish of a kind happened to be sampled."""
        if self.are_even:
            return self.means
        fish, total, squares = self._moments
        spread = np.sqrt(np.maximum(ratio(squares, total**2) - ratio(1, fish), 0))
        normal = random_stream(self.name).standard_normal((REPLICATES, *fish.shape))
        return np.asarray(self.fitted_replicates * np.exp(spread * normal))

    @cached_property
    def _cells(self) -> list[np.ndarray]:
        records, strata = self.analysis.part(season_records), self.analysis.part(expansion)
        cells = []
        for rows, kind in ((records.carcasses, self.carcass_kinds), (records.handled, self.live_kinds)):
            stratum = strata.stratum_of(rows)
            cells.append(
                np.where((stratum == OUTSIDE) | (kind == OUTSIDE), OUTSIDE, stratum * self.kinds + kind)
            )
        return cells

    @cached_property
    def _moments(self) -> Floats:
        """The fish, their weights and the squares of those, each summed by [stratum, kind]."""
        records, weights = self.analysis.part(season_records), self.weights
        strata, cells = len(self.analysis.part(expansion).strata), np.concatenate(self._cells)
        counts = np.append(records.carcasses["count"], records.handled["count"])
        each = np.append(weights.carcasses, weights.handled)
        sums = [
            np.bincount(cells + 1, counts * each**power, strata * self.kinds + 1)[1:] for power in range(3)
        ]
        return np.reshape(sums, (3, strata, self.kinds))
