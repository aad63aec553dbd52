"""Draw a season's counts again, as if its estimates were the truth and the field work were repeated."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from estimates.analysis.core import Analysis
from estimates.analysis.matching.field_counts import FieldCounts
from estimates.analysis.matching.sexes import FEMALE, MALE, UNKNOWN, correct_sex, tag_sexes
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.analysis.replicates import REPLICATES, lognormal, random_stream, resample_kinds
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum
from estimates.stats.petersen import Floats, petersen_variance
from estimates.stats.ratio import ratio
from surveys.format.plan import Plan

_MOST_TRIALS = 1e15


@dataclass(frozen=True, eq=False)
class Draws:
    """By group: replicates of Petersen's estimate, and standard normal ones for other methods to use."""

    estimates: dict[Group, Floats]
    normal: dict[Group, Floats]


def petersen_draws(analysis: Analysis) -> Draws:
    fit, random = analysis.part(planned_fit), random_stream(0)
    estimates, _ = fit.repeated_on(resample_counts(analysis.counts, analysis.plan, random), analysis.plan)
    groups = list(fit.workings)
    normal = random.standard_normal((len(groups), REPLICATES))
    return Draws(dict(zip(groups, estimates.T, strict=True)), dict(zip(groups, normal, strict=True)))


def widened_for_corrections(analysis: Analysis, strata: Sequence[Stratum]) -> Floats:
    """Replicates for a method whose variance takes the corrected counts as known.

    The corrections add to it what they add to Petersen's.
    """
    fit, draws = analysis.part(planned_fit), analysis.part(petersen_draws)
    pooled = {stratum.group: stratum.estimate or 1 for stratum in fit.strata}

    def drawn(stratum: Stratum) -> Floats:
        group, size = stratum.group, stratum.estimate or 0.0
        working = fit.workings[group]
        counts = working.marked, working.examined, working.recaptured
        without_corrections = float(petersen_variance(*counts, "seber")) if stratum.variance else 0
        excess = max(draws.estimates[group].var() - without_corrections, 0) / pooled[group] ** 2
        own = stratum.draws
        normal = draws.normal[group] if own is None else ratio(own - np.median(own), own.std())
        return lognormal(size, stratum.variance / size**2 + excess, normal)

    return np.column_stack([drawn(stratum) for stratum in strata])


def resample_counts(counts: FieldCounts, plan: Plan, random: Generator) -> FieldCounts:
    judged = counts.released_by_judgement @ counts.tag_sexes
    tagged = correct_sex(judged, counts.sex_error_rates)
    at_large = np.maximum(tagged - counts.lost_to_census, 0)
    marks = _marks_recovered(counts.marks, at_large, random)
    released, rates = _sex_judgements(counts, tagged, plan, random)
    unmarked = _unmarked_recovered(counts, at_large, random)
    resurvey_tags = _binomial(counts.resurveyed, ratio(counts.resurvey_tags, counts.resurveyed), random)
    # The replicates' tags are all sexed, and carry the error of having been shared out.
    released += counts.released_by_judgement @ (_tag_sexes(counts, plan, random) - counts.tag_sexes)
    return replace(
        counts,
        released=np.maximum(released, 0),
        unsexed=np.zeros_like(counts.unsexed),
        tag_sexes=np.eye(*counts.tag_sexes.shape),
        sex_error_rates=rates,
        marks=marks,
        examined=marks.sum(1) + np.maximum(unmarked + _error_of_sharing(counts, random), 0),
        resurvey_tags=resurvey_tags,
    )


def _tag_sexes(counts: FieldCounts, plan: Plan, random: Generator) -> Floats:
    if not counts.unsexed.any() and np.allclose(counts.tag_sexes[:UNKNOWN], np.eye(UNKNOWN)):
        return counts.tag_sexes
    released = counts.released_by_judgement.sum(0)
    pairs = resample_kinds(counts.pairs, random, released)
    marks = counts.marks.sum((0, 1)) + counts.lost_to_census.sum(0)
    return tag_sexes(np.broadcast_to(released, pairs.shape[:-1]), pairs, marks, plan)


def _error_of_sharing(counts: FieldCounts, random: Generator) -> Floats:
    """Unmarked carcasses of unknown sex are divided as the sexed ones are, which are only a sample."""
    if not counts.shared_unmarked.any():
        return np.zeros_like(counts.examined)
    sexed = np.maximum(counts.examined - counts.marks.sum(0) - counts.shared_unmarked, 0).round()
    expansion = ratio(counts.shared_unmarked.sum(-1), sexed.sum(-1))[:, None]
    return np.asarray((resample_kinds(sexed, random) - sexed) * expansion)


def _binomial(trials: ArrayLike, chance: ArrayLike, random: Generator) -> Floats:
    whole, chance = np.broadcast_arrays(np.round(np.clip(trials, 0, _MOST_TRIALS)), np.clip(chance, 0, 1))
    return np.asarray(
        random.binomial(whole.astype(np.int64), chance, (REPLICATES, *whole.shape)), dtype=float
    )


def _marks_recovered(marks: Floats, at_large: Floats, random: Generator) -> Floats:
    """Each mark is recovered in one of the areas, or not at all."""
    # Marks credited to an area that released too few must have come from the others.
    trials = np.where(at_large[:-1] >= marks.sum(1), at_large[:-1], at_large.sum(0))
    return resample_kinds(marks.swapaxes(-1, -2), random, trials).swapaxes(-1, -2)


def _unmarked_recovered(counts: FieldCounts, at_large: Floats, random: Generator) -> Floats:
    """At the marks' rate of recovery; with none recovered, at a rate so low that the count is Poisson."""
    rate = np.clip(ratio(counts.marks.sum((0, 1)), at_large.sum(0)), 1e-4, 1)
    unmarked = counts.examined - counts.marks.sum(0)
    trials = np.ceil(unmarked / rate)
    return _binomial(trials, ratio(unmarked, trials), random)


def _sex_judgements(
    counts: FieldCounts, tagged: Floats, plan: Plan, random: Generator
) -> tuple[Floats, Floats]:
    """The field sexes of the releases, and the error rates that the recovered ones among them would show."""
    rates, adults = counts.sex_error_rates, tagged[:, [FEMALE, MALE]]
    checked = counts.sex_checked * (plan.sex_error_rates is None)
    noticed = _binomial(checked, rates, random)
    shares = ratio(adults, adults.sum(0))
    errors = noticed[:, None] * shares + _binomial(adults - checked * shares, rates, random)
    released = np.repeat(tagged[None], REPLICATES, axis=0)
    released[..., MALE] += errors[..., 0] - errors[..., 1]
    released[..., FEMALE] -= errors[..., 0] - errors[..., 1]
    return np.maximum(released, 0), np.where(checked > 0, ratio(noticed, checked), rates)
