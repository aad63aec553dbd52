"""The hatchery share of one stratum's fish. The equations' numbers are those of docs/methods/origin.md.

Every clipped fish is a hatchery fish. The labs find the unclipped ones. Where the labs cannot recognise a
wired release, its unclipped fish are inferred from its clipped ones. Tested fish whose fin is unsure are
estimated apart, and then mixed in.
"""

from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.fieldwork.record_arrays import OUTSIDE
from estimates.analysis.origin.readings import Readings
from estimates.analysis.origin.sample import FEWEST_TESTED, Sample
from estimates.analysis.origin.sources import LAB_METHODS, WIRE
from estimates.analysis.origin.wires import wire_shares
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio

_HALF_A_FISH = 0.5  # sets the error of a sample in which nothing was found


@dataclass(frozen=True, eq=False)
class StratumShare:
    """A stratum's hatchery fish in three parts, each as a share of all its fish."""

    clipped: float
    inferred: Floats  # (sources,): unclipped fish of the wired releases that the labs cannot recognise
    detected: Floats  # (carcass rows,): the other unclipped hatchery fish, shown by a lab or their own wire
    strays: float  # those of all three parts that came from other stocks
    variance: float  # of `hatchery`
    borrows: bool  # it had too few tests of its own, and took the season's

    @property
    def hatchery(self) -> float:
        return min(self.clipped + float(self.inferred.sum() + self.detected.sum()), 1.0)


def stratum_share(sample: Sample, stratum: np.ndarray) -> StratumShare | None:
    """Return the hatchery share of the rows in the mask `stratum`; None if none was checked or tested."""
    read = sample.readings
    sample = sample.weighted_for_quotas(stratum, ~read.unchecked)
    of_known = _share_where_fin_is_known(sample, stratum)
    if not (stratum & read.unsure).any():
        return of_known
    sample = _with_untested_questionable(sample, stratum)
    of_unsure = _share_where_fin_is_unsure(sample, stratum, of_known)
    if of_known is None:
        return of_unsure

    both_kinds = stratum & (read.fin_known | read.unsure)
    unsure = sample.share(read.unsure, both_kinds)
    known = 1 - unsure
    # The proportions of the two kinds are themselves estimated.
    difference = of_unsure.hatchery - of_known.hatchery
    mixing_variance = difference**2 * unsure * known / sample.effective_size(both_kinds)
    return StratumShare(
        clipped=known * of_known.clipped + unsure * of_unsure.clipped,
        inferred=known * of_known.inferred + unsure * of_unsure.inferred,
        detected=known * of_known.detected + unsure * of_unsure.detected,
        strays=known * of_known.strays + unsure * of_unsure.strays,
        variance=known**2 * of_known.variance + unsure**2 * of_unsure.variance + mixing_variance,
        borrows=of_known.borrows,
    )


def _share_where_fin_is_known(sample: Sample, stratum: np.ndarray) -> StratumShare | None:
    """Return the hatchery share of the clipped and unclipped fish (equation 1); None if there are none."""
    read = sample.readings
    checked = stratum & read.fin_known
    if not checked.any():
        return None
    # An unclipped fish with a wire is known without the labs, and may never have been sent to them.
    # So the labs speak only for the unclipped fish with no wire.
    lab_sample = read.unclipped & ~read.has_wire & read.lab_tested
    lab_rows, lab_borrows = sample.own_or_borrowed(stratum, lab_sample, FEWEST_TESTED)
    is_recognised = _recognised_by_labs(read, lab_rows)

    # The wires give each release's share. These arrays have shape (sources + 1,): the last entry is
    # for clipped fish of no listed release.
    wires = wire_shares(sample, stratum, uses_unclipped_wires=not is_recognised.any())
    clip_rates = np.array([*(source.clipped_share for source in read.sources), 1])
    inferred_rates = np.append(~is_recognised, False) * (1 - clip_rates)
    clipped = float(wires.by_source @ clip_rates)
    inferred = (wires.by_source * inferred_rates)[:-1]

    # A wired fish whose release is in `inferred` must not count again. Nor does one whose code was not
    # read (OUTSIDE, which indexes the last entry), unless there are lab results.
    source_is_inferred = np.append(inferred > 1e-9, not lab_rows.any())
    is_inferred = source_is_inferred[read.named[WIRE]]
    of_unclipped, unclipped_variance = _share_of_unclipped(sample, stratum, lab_rows, is_inferred)
    detected = (1 - clipped) * of_unclipped

    # By the delta method: `slopes` are the derivatives of the hatchery share by each release's share.
    slopes = clip_rates * (1 - of_unclipped.sum()) + inferred_rates
    variance = slopes @ wires.covariance @ slopes + (1 - clipped) ** 2 * unclipped_variance
    found_clip_or_wire = (stratum & (read.clipped | read.has_wire)).any()
    if not lab_rows.any() and not found_clip_or_wire:
        variance = _HALF_A_FISH / (sample.effective_size(checked) * _season_clip_rate(sample)) ** 2

    strays = (
        (wires.by_source * clip_rates) @ read.is_stray
        + inferred @ read.is_stray[:-1]
        + detected @ read.is_stray[read.origin]
        + clipped * _unwired_stray_share(sample, stratum)
    )
    return StratumShare(
        clipped, inferred, detected, float(strays), float(variance), lab_borrows or wires.borrows
    )


def _share_of_unclipped(
    sample: Sample, stratum: np.ndarray, lab_rows: np.ndarray, counted_already: np.ndarray
) -> tuple[Floats, float]:
    """Return each row's part of the hatchery share of the unclipped fish, and the variance of that share.

    Fish with a wire count as they are, unless `counted_already`. The `lab_rows` speak for those with none.
    """
    read = sample.readings
    unclipped = stratum & read.unclipped
    wired_rows = unclipped & read.has_wire & ~counted_already
    by_wire = ratio(sample.weights * wired_rows, sample.weights @ unclipped)
    wired = by_wire.sum()
    wire_variance = float(ratio(wired * (1 - wired), sample.effective_size(unclipped)))

    without_wire = 1 - sample.share(read.has_wire, unclipped)
    eligible = read.unclipped & ~read.has_wire
    tests_are_borrowed = (lab_rows & ~stratum).any()
    if not tests_are_borrowed:  # borrowed tests stand for the fish of the whole season
        eligible &= stratum
    tested = sample.weighted_for_quotas(eligible, lab_rows)
    by_lab, lab_variance = _lab_share(tested, lab_rows)
    return by_wire + without_wire * by_lab, wire_variance + without_wire**2 * lab_variance


def _with_untested_questionable(sample: Sample, stratum: np.ndarray) -> Sample:
    """Return a copy in which the tested fish with a questionable fin also stand for the untested ones.

    The sample is unchanged if too few were tested.
    """
    read = sample.readings
    questionable = stratum & read.questionable
    if sample.fish @ (questionable & read.unsure) < FEWEST_TESTED:
        return sample
    share_tested = sample.share(read.unsure, questionable)
    return replace(sample, weights=np.where(questionable, sample.weights / share_tested, sample.weights))


def _share_where_fin_is_unsure(
    sample: Sample, stratum: np.ndarray, of_known: StratumShare | None
) -> StratumShare:
    """Return the hatchery share of the tested fish whose fin is questionable or blank.

    Their own lab results give most of it. Among those that the labs did not recognise, we take hatchery fish
    to be as common as among the unrecognised fish whose fin is known.
    """
    read = sample.readings
    by_lab, variance = _lab_share(sample, stratum & read.unsure)
    clipped = 0.0
    inferred = np.zeros(len(read.sources))
    if of_known is not None:
        tested_clips, _ = sample.own_or_borrowed(stratum, read.clipped & read.lab_tested, FEWEST_TESTED)
        clips_recognised = 1.0
        if tested_clips.any():
            of_clips, _ = _lab_share(sample, tested_clips)
            clips_recognised = min(float(of_clips.sum()), 1)
        unrecognised_if_known = 1 - of_known.clipped * clips_recognised - of_known.detected.sum()
        if unrecognised_if_known > 1e-9:
            scale = max(1 - by_lab.sum(), 0) / unrecognised_if_known
            clipped = float(scale * of_known.clipped * (1 - clips_recognised))
            inferred = scale * of_known.inferred
    strays = by_lab @ read.is_stray[read.origin] + inferred @ read.is_stray[:-1]
    return StratumShare(clipped, inferred, by_lab, float(strays), variance, borrows=False)


def _lab_share(sample: Sample, rows: np.ndarray) -> tuple[Floats, float]:
    """Return each row's part of the hatchery share of these tested rows, and the variance of that share.

    A fish of a source counts for 1 / the chance that the tests made would have found it (equation 2).
    """
    read = sample.readings
    parts = np.zeros(len(rows))
    if not rows.any():
        return parts, 0.0
    weights = sample.weights * rows
    source_of_row = np.where(rows, read.first_named_by(LAB_METHODS), OUTSIDE)
    for source in np.unique(source_of_row[source_of_row != OUTSIDE]).tolist():
        chance_missed = np.ones(len(rows))
        for method in LAB_METHODS:
            chance_missed *= 1 - read.share_recognised(source, method) * read.tested[method]
        # A group listed as wholly unmarked cannot be expanded, so its fish count once each.
        searched = weights @ (1 - chance_missed) or weights.sum()
        parts += (source_of_row == source) * weights / searched

    residuals = parts - parts.sum() * weights / weights.sum()
    variance = float(ratio(residuals**2, sample.fish).sum())
    # Residuals are all zero if no hatchery fish was found, or no other fish.
    least_variance = _HALF_A_FISH / sample.effective_size(rows) ** 2
    return parts, max(variance, least_variance)


def _recognised_by_labs(read: Readings, lab_rows: np.ndarray) -> np.ndarray:
    """Return, for each source, whether the tests made of these rows could have found its fish."""
    is_recognised = np.zeros(len(read.sources), dtype=bool)
    for method in LAB_METHODS:
        if (read.tested[method] & lab_rows).any():
            for source in range(len(read.sources)):
                is_recognised[source] |= read.share_recognised(source, method) > 0
    return is_recognised


def _season_clip_rate(sample: Sample) -> float:
    """Return the clipped share of the hatchery fish that the season's wires stand for; 1 with no wires."""
    read = sample.readings
    clip_rate_of_row = np.array([*(source.clipped_share for source in read.sources), 0])[read.named[WIRE]]
    clipped_fish = sample.weights * (read.clipped & (clip_rate_of_row > 0))
    hatchery_fish = ratio(clipped_fish, clip_rate_of_row)
    return float(ratio(clipped_fish.sum(), hatchery_fish.sum())) or 1.0


def _unwired_stray_share(sample: Sample, stratum: np.ndarray) -> float:
    """Return the share of the clipped fish that the labs find to be strays of a stock with no wires here."""
    read = sample.readings
    wired_stocks = {source.stock.casefold() for source in read.sources_found(WIRE)}
    has_no_wires = [source.stock.casefold() not in wired_stocks for source in read.sources]
    is_unwired_stray = read.is_stray & [*has_no_wires, False]
    if not is_unwired_stray.any():
        return 0.0
    tested_clips, _ = sample.own_or_borrowed(stratum, read.clipped & read.lab_tested, FEWEST_TESTED)
    by_lab, _ = _lab_share(sample, tested_clips)
    return float(by_lab @ is_unwired_stray[read.origin] / max(by_lab.sum(), 1))
