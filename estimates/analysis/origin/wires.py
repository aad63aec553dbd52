"""The share of a stratum's fish that came from each wired release, by its clips and wires."""

from typing import NamedTuple

import numpy as np

from estimates.analysis.fieldwork.record_arrays import OUTSIDE
from estimates.analysis.origin.sample import Sample
from estimates.analysis.origin.sources import WIRE, Source
from estimates.stats.hatchery_share import MarkSample, Releases, hatchery_shares
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio

_MOSTLY_WIRED = 0.8  # of a release's clipped fish
_MOST_WITHOUT_WIRE = 0.3  # of the clipped fish tested
# Stands for the clipped fish of no listed release: all are clipped, and none is wired.
_MASS_MARKED = Source(WIRE, "", "", is_stray=False, brood_year=None, hatchery="", marked_share=0)


class WireShares(NamedTuple):
    """Shares of all the stratum's fish. The last entry is for clipped fish of no listed release."""

    by_source: Floats  # (sources + 1,)
    covariance: Floats  # (sources + 1, sources + 1)
    borrows: bool  # the stratum had no wire read, and took the season's


def wire_shares(sample: Sample, stratum: np.ndarray, uses_unclipped_wires: bool) -> WireShares:
    """Return each release's share of the stratum by maximum likelihood (Hinrichsen et al. 2016)."""
    read = sample.readings
    checked = stratum & read.fin_known
    # The likelihood takes plain counts, so the weighted fish are scaled to their effective number.
    fish = sample.effective_size(checked)
    clipped_fish = fish * sample.share(read.clipped, checked)
    unclipped_fish = fish - clipped_fish

    decoded, borrows = sample.own_or_borrowed(stratum, read.clipped & (read.named[WIRE] != OUTSIDE), 1)
    clipped_rows = read.clipped if borrows else stratum & read.clipped
    # Heads may be taken by quota: among the clipped fish, or among those that set off the wand.
    heads = sample.weighted_for_quotas(clipped_rows, read.tested[WIRE])
    heads = heads.weighted_for_quotas(clipped_rows & read.has_wire, decoded)
    clipped_tested, wires_in_clipped = _count_wires(heads, clipped_rows, clipped_fish)
    unclipped_rows = stratum & read.unclipped & uses_unclipped_wires
    unclipped_tested, wires_in_unclipped = _count_wires(sample, unclipped_rows, unclipped_fish)
    if unclipped_tested and unclipped_tested - wires_in_unclipped.sum() < 1e-9:
        # Every unclipped fish "tested" had a wire, so only those that set off the wand were written down.
        unclipped_tested = unclipped_fish

    # Drop the wires that the release's own numbers say cannot exist.
    sources = (*read.sources, _MASS_MARKED)
    wires_in_clipped *= [source.clipped_share > 0 for source in sources]
    wires_in_unclipped *= [source.wired_if_unclipped > 0 for source in sources]

    fitted = _releases_to_fit(read.sources, wires_in_clipped + wires_in_unclipped)
    releases = [sources[position] for position in fitted]
    if _needs_mass_marked_release(releases, clipped_tested, wires_in_clipped.sum()):
        fitted.append(len(read.sources))
        releases.append(_MASS_MARKED)
    counts = MarkSample(
        marked=clipped_fish,
        unmarked=unclipped_fish,
        marked_tested=clipped_tested,
        unmarked_tested=unclipped_tested,
        tags_in_marked=wires_in_clipped[fitted],
        tags_in_unmarked=wires_in_unclipped[fitted],
    )
    rates = [(each.clipped_share, each.marked_share, each.wired_if_unclipped) for each in releases]
    fit = hatchery_shares(counts, Releases(*np.array(rates, dtype=float).T))

    shares = np.zeros(len(sources))
    shares[fitted] = fit.by_group
    covariance = np.zeros((len(sources), len(sources)))
    covariance[np.ix_(fitted, fitted)] = fit.covariance
    return WireShares(shares, covariance, borrows and clipped_fish > 0 and bool(decoded.any()))


def _count_wires(sample: Sample, rows: np.ndarray, fish: float) -> tuple[float, Floats]:
    """Return how many of `fish` like these rows were tested for a wire, and their wires by source.

    The wires have shape (sources + 1,). Those that were not read are divided as the read ones are. If
    none was read, the fish with a wire count as not tested.
    """
    read = sample.readings
    fish_by_row = fish * ratio(sample.weights * rows, sample.weights @ rows)
    tested = fish_by_row @ read.tested[WIRE]
    wires = fish_by_row @ read.has_wire
    is_decoded = read.named[WIRE] != OUTSIDE
    decoded = np.bincount(read.named[WIRE][is_decoded], fish_by_row[is_decoded], len(read.sources) + 1)
    if not decoded.any():
        tested -= wires
    return float(tested), decoded * ratio(wires, decoded.sum())


def _releases_to_fit(sources: tuple[Source, ...], wires: Floats) -> list[int]:
    """Return the positions of the sources whose wires were found, and of one that has clips and no wires.

    The records cannot tell several releases with no wires apart, so the first stands for them all.
    """
    positions = set(np.flatnonzero(wires > 0).tolist())
    for position, source in enumerate(sources):
        if source.method == WIRE and source.clipped_share > 0 and not source.marked_share:
            positions.add(position)
            break
    return sorted(positions)


def _needs_mass_marked_release(releases: list[Source], clipped_tested: float, wires: float) -> bool:
    """Return whether these releases cannot account for the clipped fish that had no wire."""
    wired_shares = [release.marked_share for release in releases if release.clipped_share]
    if not wired_shares:
        return True
    many_had_no_wire = clipped_tested - wires > _MOST_WITHOUT_WIRE * clipped_tested
    return min(wired_shares) >= _MOSTLY_WIRED and many_had_no_wire
