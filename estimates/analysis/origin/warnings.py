"""What the estimate of origin had to assume."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.origin.readings import readings
from estimates.analysis.origin.sources import OTOLITH, PARENTAGE, WIRE
from estimates.analysis.origin.spawners import Spawners

_FEW_UNCLIPPED = 0.05
_TAKEN_COLUMNS = {PARENTAGE: "dna_taken", OTOLITH: "otolith_taken"}


def origin_warnings(analysis: Analysis) -> Iterator[Finding]:
    """Yield a finding for each assumption behind pHOS that the season's records made necessary."""
    yield from _about_tests(analysis)
    yield from _about_strata(analysis)
    yield from _about_fins(analysis)


def _about_tests(analysis: Analysis) -> Iterator[Finding]:
    """Yield the groups that the season does not list, and a finding if no unclipped fish was tested."""
    read = analysis.part(readings)
    found_by_labs = read.sources_found(PARENTAGE) + read.sources_found(OTOLITH)
    unlisted = [source.name for source in found_by_labs if not source.is_listed]
    if named := [name for name in unlisted if name]:
        yield Finding("origin_groups_unlisted", subject=", ".join(named))
    if len(named) < len(unlisted):
        yield Finding("origin_groups_unnamed")
    if (read.lab_tested & ~read.clipped).any():
        return
    if any(source.is_listed for source in read.sources_found(WIRE)):
        yield Finding("unclipped_by_wire_alone")
    else:
        yield Finding("unclipped_untested")


def _about_strata(analysis: Analysis) -> Iterator[Finding]:
    """Yield the strata that have no sample, that borrow one, or that are not spawners."""
    spawners = analysis.part(Spawners)
    unsampled = []
    borrowing = []
    strata = analysis.part(expansion).strata
    for stratum, size, share in zip(strata, spawners.sizes, spawners.shares, strict=True):
        if share is None and size:
            unsampled.append(stratum.label)
        elif share is not None and share.borrows:
            borrowing.append(stratum.label)
    if unsampled:
        yield Finding("origin_unsampled", subject="; ".join(unsampled))
    if borrowing:
        yield Finding("origin_tests_borrowed", subject="; ".join(borrowing))
    if spawners.racks:
        yield Finding("racks_are_not_spawners", subject=", ".join(spawners.racks))
    if spawners.spawners_at_racks >= 0.5:
        yield Finding("spawners_at_racks", subject=f"{spawners.spawners_at_racks:,.0f}")


def _about_fins(analysis: Analysis) -> Iterator[Finding]:
    """Yield a finding if recorded clips are not used, and another if some fins are blank.

    Blank fins are harmless if nobody looked, but not if a blank is how the tallies say "unclipped".
    """
    read = analysis.part(readings)
    carcasses = analysis.part(season_records).carcasses
    if not read.uses_clips and (carcasses["adipose"] != "").any():
        yield Finding("clips_not_used")
    blank = carcasses.total(read.unchecked)
    if not blank:
        return
    tallied_clipped = carcasses.total(read.clipped & ~read.lab_tested)
    tallied_unclipped = carcasses.total(read.unclipped & ~read.lab_tested)
    hardly_any_unclipped = tallied_unclipped < _FEW_UNCLIPPED * min(tallied_clipped, blank)
    if hardly_any_unclipped and blank > carcasses.total(read.unclipped):
        yield Finding("only_clips_tallied", subject=f"{blank:,}")
    else:
        yield Finding("fins_unchecked", subject=f"{blank:,}")


def samples_at_labs(analysis: Analysis) -> int:
    """Return the number of otoliths and tissue samples that were taken and labelled, and have no result."""
    carcasses = analysis.part(season_records).carcasses
    results = analysis.data.origins
    waiting = 0
    for method, column in _TAKEN_COLUMNS.items():
        was_taken = carcasses[column] == "yes"
        if was_taken.any():
            answered = results.loc[results["method"] == method, "sample"]
            is_answered_or_unlabelled = carcasses.among("sample", ["", *answered])
            waiting += carcasses.total(was_taken & ~is_answered_or_unlabelled)
    return waiting
