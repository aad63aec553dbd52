"""Age composition, escapement by age, and jacks told by their age."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from estimates.analysis.biology.size_error import selection_errors
from estimates.analysis.biology.specimens import specimens, total_age
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import Expansion, expansion, share_out
from estimates.analysis.escapement.weights import MeanWeights, age_weights, sample_weights
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, season_records
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.replicates import REPLICATES, random_stream
from estimates.stats.petersen import Floats
from estimates.stats.proportions import compare_proportions
from estimates.stats.ratio import ratio
from estimates.stats.significance import ALPHA, Untestable


@dataclass(frozen=True, eq=False)
class AgeStructure:
    expansion: Expansion
    ages: tuple[str, ...]
    aged: Floats  # fish by [stratum, age]
    weights: MeanWeights
    selection_errors: Floats  # by [stratum, age]: what selection by size may leave in the log of a weight

    @cached_property
    def has_ages(self) -> np.ndarray:
        return np.asarray((self.expansion.pools @ self.aged).sum(-1) > 0)

    @cached_property
    def at_age(self) -> Floats:
        return self.share_out(self.weights.means)

    @cached_property
    def weight_replicates(self) -> Floats:
        """The mean weights by [replicate, stratum, age], or by [stratum, age] if they have no error."""
        if not self.selection_errors.any():
            return self.weights.replicates
        # One trend with size is behind the errors of every age and stratum.
        normal = random_stream("size selection").standard_normal((REPLICATES, 1, 1))
        return np.asarray(self.weights.replicates * np.exp(self.selection_errors * normal))

    def share_out(self, weights: Floats) -> Floats:
        """The escapement by [..., stratum, age], if the aged fish of each had those mean weights."""
        return share_out(self.expansion.sizes, self.aged * weights, self.expansion.pools)

    def unaged(self, mask: np.ndarray) -> float:
        """The fish of the strata that have no aged sample."""
        return float(self.expansion.sizes[mask & ~self.has_ages].sum())

    def standard_errors(self, mask: np.ndarray) -> Floats:
        """By age, for the sum of some strata: Goodman's variance of a product, added over the pools."""
        variance = np.zeros(len(self.ages))
        own_variances = np.array([stratum.variance for stratum in self.expansion.strata])
        pools, is_aged = self.expansion.pools, mask & self.has_ages
        for pool in pools[np.unique(pools[is_aged].argmax(axis=1))] if is_aged.any() else ():
            share, share_variance = self._shares(pool)
            members = pool * mask
            size, size_variance = members @ self.expansion.sizes, members @ own_variances
            variance += np.maximum(size**2 * share_variance + (share**2 - share_variance) * size_variance, 0)
        shares = ratio(self.at_age[is_aged], self.expansion.sizes[is_aged, None])
        between = self.expansion.covariances[np.ix_(is_aged, is_aged)]
        variance += (shares * (between @ shares)).sum(axis=0)
        return np.asarray(np.sqrt(variance.clip(min=0)))

    def _shares(self, pool: Floats) -> tuple[Floats, Floats]:
        """Of each age in some strata's samples together, and their variances."""
        sample, weighted = pool @ self.aged, pool @ (self.aged * self.weights.means)
        share = weighted / weighted.sum()
        # How far one more fish of each age would move each share, by [that age, share].
        pulls = ratio(share, sample)[:, None] * (np.eye(len(share)) - share)
        variance = sample @ pulls**2 * sample.sum() / max(sample.sum() - 1, 1)
        if not self.weights.are_even:
            drawn = pool @ (self.aged * self.weight_replicates)
            variance += (drawn / drawn.sum(-1, keepdims=True)).var(0)
        return share, variance


def age_structure(analysis: Analysis) -> AgeStructure:
    strata, sampled = analysis.part(expansion), analysis.part(specimens)
    kinds = sampled.rows.positions("age", sampled.ages)
    aged = strata.tally_by(sampled.rows, kinds, len(sampled.ages))
    jack_strata = [at for at, stratum in enumerate(strata.strata) if stratum.sex == "jack"]
    if analysis.plan.composition == "pooled" and jack_strata:
        # Jacks that the plan does not estimate are in no stratum, but their ages are in the pool.
        others = (strata.stratum_of(sampled.rows) == OUTSIDE) & (sampled.rows["sex"] == "jack")
        np.add.at(aged[jack_strata[0]], kinds[others & (kinds != OUTSIDE)], 1)
    of_carcasses, of_live = (
        np.full(len(rows) + 1, OUTSIDE) for rows in (analysis.fish.carcasses, analysis.fish.handled)
    )
    of_carcasses[sampled.rows["carcass"]], of_live[sampled.rows["live"]] = kinds, kinds
    weights = MeanWeights(
        analysis, analysis.part(age_weights), "ages", len(sampled.ages), of_carcasses[:-1], of_live[:-1]
    )
    errors = np.zeros(aged.shape)
    for method, served in weights.weights.methods.items():
        if method.is_recommended and aged.any():
            years = np.array([total_age(age) for age in sampled.ages], dtype=float)
            years -= np.average(years, weights=aged.sum(axis=0))
            errors[served] = selection_errors(analysis, of_carcasses[:-1], years)
    return AgeStructure(strata, sampled.ages, aged, weights, errors)


@dataclass(frozen=True)
class Reclassified:
    area: str
    males: float  # as crews judged them
    jacks: float
    males_to_jacks: float
    jacks_to_males: float

    @property
    def true_jacks(self) -> float:
        return self.jacks + self.males_to_jacks - self.jacks_to_males

    @property
    def true_males(self) -> float:
        return self.males + self.jacks - self.true_jacks


def reclassified(analysis: Analysis) -> list[Reclassified]:
    """For each area and the season. A stratum with no ages stays as it was judged.

    There is no result where males or jacks were found but have no estimate, since it would read as zero.
    """
    structure = analysis.part(age_structure)
    strata, young = structure.expansion, np.isin(structure.ages, analysis.plan.jack_ages)
    carcasses = analysis.part(season_records).carcasses
    found = strata.tally(carcasses, carcasses["counted"])
    results = []
    for area in dict.fromkeys((*strata.escapement.areas, "")) if analysis.plan.jack_ages else ():
        chosen = [strata.escapement.select(area, sex) for sex in ("male", "jack")]
        males, jacks = map(strata.mask, chosen)
        failed = any(s.estimate is None and found[strata.strata.index(s)] for s in chain(*chosen))
        if structure.has_ages[males | jacks].any() and not failed:
            moved = structure.at_age[males][:, young].sum(), structure.at_age[jacks][:, ~young].sum()
            results.append(Reclassified(area, strata.sizes[males].sum(), strata.sizes[jacks].sum(), *moved))
    return results


@dataclass(frozen=True)
class AgeDifference:
    """The age whose share differs most surely between the places of one pooled sample."""

    sex: str
    age: str
    highest: tuple[str, float]  # a place and its percentage
    lowest: tuple[str, float]
    share_pct: float  # in the sample
    share_by_place_pct: float  # if each place's sample stood for its own fish

    @property
    def moves_the_share(self) -> bool:
        return abs(self.share_pct - self.share_by_place_pct) > max(0.1 * self.share_by_place_pct, 1)


def age_differences(analysis: Analysis) -> Iterator[AgeDifference]:
    """Each age is tested against the rest, with Bonferroni's allowance for the number of ages."""
    strata, sampled = analysis.part(expansion), analysis.part(specimens)
    rows = sampled.rows
    names, stratum = sorted(set(rows["place"])), strata.stratum_of(rows)
    place, age = rows.positions("place", names), rows.positions("age", sampled.ages)
    carcasses = analysis.part(season_records).carcasses
    found_in = carcasses.positions("place", names)
    fish = carcasses["count"] * analysis.part(sample_weights).carcasses * (found_in != OUTSIDE)
    for pool in np.unique(strata.pools, axis=0)[::-1] if len(strata.strata) else ():
        inside = np.append(pool > 0, False)[stratum] & (age != OUTSIDE)
        table = np.zeros((len(sampled.ages), len(names)))
        np.add.at(table, (age[inside], place[inside]), 1)
        chances = {row: _chance(table[row], table.sum(0)) for row in np.flatnonzero(table.sum(1))}
        sex = strata.strata[pool.argmax()].sex
        if chances and min(chances.values()) * len(chances) < ALPHA and sex in (*KNOWN_SEXES, ""):
            row = min(chances, key=lambda row: round(chances[row], 12))
            shares = [(names[at], 100 * table[row, at] / n) for at, n in enumerate(table.sum(0)) if n]
            ranked = sorted(shares, key=lambda pair: pair[1])
            of_pool = np.append(pool > 0, False)[strata.stratum_of(carcasses)]
            sizes = np.bincount(found_in + 1, fish * of_pool, len(names) + 1)[1:]
            aged, of_age = (
                np.bincount(place, rows["weight"] * inside * wanted, len(names))
                for wanted in (True, age == row)
            )
            share = float(ratio(of_age.sum(), aged.sum()))
            by_place = float(ratio(sizes @ ratio(of_age, aged), sizes @ (aged > 0))) or share
            yield AgeDifference(sex, sampled.ages[row], ranked[-1], ranked[0], 100 * share, 100 * by_place)


def _chance(hits: Floats, totals: Floats) -> float:
    try:
        test = compare_proportions(hits, totals)
    except Untestable:
        return 1.0
    return test.p if test.exact_p is None else test.exact_p
