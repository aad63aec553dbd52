"""Draw a season's counts again, as if its estimates were the truth and the field work were repeated."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from estimates.analysis.corrections import correct_sex, ratio
from estimates.analysis.counts import FEMALE, MALE, FieldCounts
from estimates.analysis.hatchery.samples import ClipSample
from estimates.stats.petersen import Floats
from surveys.format.plan import Plan

REPLICATES = 2000
_MOST_TRIALS = 1e15


def resample_counts(counts: FieldCounts, plan: Plan, random: Generator) -> FieldCounts:
    tagged = correct_sex(counts.released, counts.sex_error_rates)
    at_large = np.maximum(tagged - counts.lost_to_census, 0)
    marks = _marks_recovered(counts.marks, at_large, random)
    released, rates = _sex_judgements(counts, tagged, plan, random)
    return replace(
        counts,
        released=released,
        sex_error_rates=rates,
        marks=marks,
        examined=marks.sum(1) + _unmarked_recovered(counts, at_large, random),
        resurvey_tags=_binomial(counts.resurveyed, ratio(counts.resurvey_tags, counts.resurveyed), random),
    )


def resample_kinds(sampled: Floats, random: Generator, trials: Floats | None = None) -> Floats:
    """A multinomial draw of each sample [..., kind]. `trials` may include some that are of no kind."""
    trials = np.maximum(np.round(0 if trials is None else trials), sampled.sum(-1))
    shares = np.concatenate([ratio(sampled, trials[..., None]), np.zeros((*trials.shape, 1))], axis=-1)
    if not sampled.size:
        return np.zeros((REPLICATES, *sampled.shape))
    drawn = random.multinomial(trials.astype(np.int64), shares, (REPLICATES, *trials.shape))
    return np.asarray(drawn[..., :-1], dtype=float)


def resample_clips(sample: ClipSample, random: Generator) -> ClipSample:
    """Each fish checked is unclipped, or a clip with one of the outcomes of its head."""
    heads = np.concatenate([sample.decoded, sample.undecoded], axis=-1)
    drawn, codes = resample_kinds(heads, random, sample.checked), sample.decoded.shape[-1]
    clipped = drawn.sum(-1) * ratio(sample.clipped, heads.sum(-1))
    return ClipSample(sample.checked, clipped, drawn[..., :codes], drawn[..., codes:])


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
