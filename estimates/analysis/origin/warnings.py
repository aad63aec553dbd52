"""What the estimate of origin had to assume."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, season_records
from estimates.analysis.findings import Finding
from estimates.analysis.origin.readings import readings
from estimates.analysis.origin.sources import LAB_METHODS, WIRE
from estimates.analysis.origin.spawners import Spawners
from estimates.analysis.season import Analysis

_FEW_UNCLIPPED = 0.05


def origin_warnings(analysis: Analysis) -> Iterator[Finding]:
    read, spawners = analysis.part(readings), analysis.part(Spawners)
    found = {
        method: [read.sources[at] for at in np.unique(named) if at != OUTSIDE]
        for method, named in read.named.items()
    }
    if unlisted := [s.name or "unnamed" for method in LAB_METHODS for s in found[method] if not s.is_listed]:
        yield Finding("origin_groups_unlisted", subject=", ".join(unlisted))
    if not (read.lab_tested & ~read.clipped).any():
        expanded = any(source.is_listed for source in found[WIRE])
        yield Finding("unclipped_by_wire_alone" if expanded else "unclipped_untested")
    pairs = list(zip(analysis.part(expansion).strata, spawners.shares, strict=True))
    if unsampled := [stratum.label for stratum, share in pairs if stratum.estimate and not share]:
        yield Finding("origin_unsampled", subject="; ".join(unsampled))
    if borrowing := [stratum.label for stratum, share in pairs if share and share.borrows]:
        yield Finding("origin_tests_borrowed", subject="; ".join(borrowing))
    if spawners.racks:
        yield Finding("racks_are_not_spawners", subject=", ".join(spawners.racks))
    if not read.uses_clips and (analysis.part(season_records).carcasses["adipose"] != "").any():
        yield Finding("clips_not_used")
    yield from _unchecked_fins(analysis)


def _unchecked_fins(analysis: Analysis) -> Iterator[Finding]:
    """Blank fins are harmless if nobody looked, but not if a blank is how the tallies say "unclipped"."""
    read, carcasses = analysis.part(readings), analysis.part(season_records).carcasses
    if not (blank := carcasses.total(read.unchecked)):
        return
    tallied = ~read.lab_tested
    clipped, unclipped = (carcasses.total(tallied & fin) for fin in (read.clipped, read.unclipped))
    only_clips = unclipped < _FEW_UNCLIPPED * min(clipped, blank) and blank > carcasses.total(read.unclipped)
    yield Finding("only_clips_tallied" if only_clips else "fins_unchecked", subject=f"{blank:,}")


def samples_at_labs(analysis: Analysis) -> int:
    """Otoliths and tissue that were taken and labelled, and have no result."""
    carcasses, results = analysis.part(season_records).carcasses, analysis.data.origins
    waiting = 0
    for method, taken in zip(LAB_METHODS, ("dna_taken", "otolith_taken"), strict=True):
        if (sent := carcasses[taken] == "yes").any():
            answered = carcasses.among("sample", ["", *results.loc[results["method"] == method, "sample"]])
            waiting += carcasses.total(sent & ~answered)
    return waiting
