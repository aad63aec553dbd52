"""What each carcass's fin, wire, tissue and otolith said, and the one origin that follows."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records, season_records
from estimates.analysis.hatchery.heads import head_results
from estimates.analysis.origin.sources import LAB_METHODS, WIRE, Source, listed_sources, unlisted_source
from surveys.format.columns import CLIPPED

_ENOUGH_TO_JUDGE = 5  # fish of one source, tested in a second way
_STRAY_ENTRIES = 0.1  # "present" for each blank fin of a tested fish, where crews write down only the clips


@dataclass(frozen=True, eq=False)
class Readings:
    """The evidence of each carcass's origin. Every array has one entry for each row of `Fish.carcasses`."""

    sources: tuple[Source, ...]
    clipped: np.ndarray
    unclipped: np.ndarray
    questionable: np.ndarray  # the fin was looked at, and the crew could not say
    has_wire: np.ndarray  # a wire was found, whether or not its code was read
    tested: dict[str, np.ndarray]  # by method: it gave an answer. An unreadable sample gave none
    named: dict[str, np.ndarray]  # by method: the position in `sources` of what it found, or OUTSIDE
    uses_clips: bool  # if false, too few fins were recorded, and every fish counts as `unclipped`

    @cached_property
    def origin(self) -> np.ndarray:
        """Each fish's position in `sources`, or OUTSIDE: by its wire, else parentage, else its otolith."""
        return self.first_named_by((WIRE, *LAB_METHODS))

    def first_named_by(self, methods: tuple[str, ...]) -> np.ndarray:
        """Return each fish's source by the first of the methods that named one, or OUTSIDE."""
        found = [self.named[method] for method in methods]
        return np.select([source != OUTSIDE for source in found], found, OUTSIDE)

    @cached_property
    def lab_tested(self) -> np.ndarray:
        """The fish with a result from parentage or an otolith."""
        return np.asarray(np.any([self.tested[method] for method in LAB_METHODS], axis=0))

    @cached_property
    def fin_known(self) -> np.ndarray:
        return np.asarray(self.clipped | self.unclipped)

    @cached_property
    def unsure(self) -> np.ndarray:
        """The fish that a lab tested, and whose fin is questionable or was not recorded."""
        return np.asarray(self.lab_tested & ~self.fin_known)

    @cached_property
    def unchecked(self) -> np.ndarray:
        """The fish of which neither a fin nor a lab says anything."""
        return np.asarray(~(self.lab_tested | self.fin_known | self.questionable))

    @cached_property
    def is_stray(self) -> np.ndarray:
        """Shape (sources + 1,). The last entry is false, so that OUTSIDE (-1) can index it."""
        return np.array([*(source.is_stray for source in self.sources), False])

    def sources_found(self, method: str, among: np.ndarray | bool = True) -> list[Source]:
        """Return the sources that a method named in any of those fish."""
        named = self.named[method]
        return [self.sources[position] for position in np.unique(named[among & (named != OUTSIDE)])]

    def share_recognised(self, position: int, method: str) -> float:
        """Return the share of one source's fish that a method would recognise as hatchery fish.

        One release may be wired, genotyped and otolith-marked under three names, and must count once. Fish
        tested in both ways show which names go together. Failing those, stock, brood year and hatchery do.
        """
        source = self.sources[position]
        if source.method == method:
            return source.marked_share
        tested_both_ways = (self.named[source.method] == position) & self.tested[method]
        other_names = self.sources_found(method, tested_both_ways)
        if not other_names and tested_both_ways.sum() < _ENOUGH_TO_JUDGE:
            other_names = [other for other in self.sources if other.method == method and other.may_be(source)]
        if not other_names:
            return 0.0
        return sum(other.marked_share for other in other_names) / len(other_names)


class _Results(NamedTuple):
    """What one method said of each carcass row."""

    tested: np.ndarray
    is_hatchery: np.ndarray
    names: np.ndarray  # the tag code or group; it may be "" for a hatchery fish


def readings(analysis: Analysis) -> Readings:
    """Return the season's carcasses joined to their wires and lab results."""
    carcasses = analysis.part(season_records).carcasses
    heads, codes = head_results(analysis, carcasses)
    wand = carcasses["wand_reading"]
    # The lab's word on a head overrules the wand's.
    has_wire = np.isin(heads, ("decoded", "lost_pin")) | ((wand == "positive") & (heads != "no_pin"))
    has_no_wire = (heads == "no_pin") | (wand == "negative")
    results = {WIRE: _Results(has_wire | has_no_wire, codes != "", codes)}
    for method in LAB_METHODS:
        results[method] = _lab_results(analysis.data.origins, method, carcasses)

    sources = dict(analysis.part(listed_sources))
    named = {}
    for method, (_, is_hatchery, names) in results.items():
        named[method] = np.full(len(carcasses), OUTSIDE)
        for name in sorted(set(names[is_hatchery])):
            sources.setdefault((method, name), unlisted_source(analysis, method, name))
            named[method][is_hatchery & (names == name)] = list(sources).index((method, name))

    tested = {method: result.tested for method, result in results.items()}
    lab_tested = np.any([tested[method] for method in LAB_METHODS], axis=0)
    clipped, unclipped, uses_clips = _read_fins(carcasses, lab_tested)
    questionable = (carcasses["adipose"] == "questionable") & uses_clips
    return Readings(
        tuple(sources.values()), clipped, unclipped, questionable, has_wire, tested, named, uses_clips
    )


def _lab_results(origins: pd.DataFrame, method: str, carcasses: Records) -> _Results:
    """Return one method's rows of origins.csv, matched to the carcasses by sample label."""
    rows = origins[origins["method"] == method].drop_duplicates("sample")
    row_of_carcass = pd.Index(rows["sample"]).get_indexer(carcasses["sample"])
    # A carcass with no result has row -1, which takes the "" at the end.
    result = np.append(rows["result"].to_numpy(), "")[row_of_carcass]
    group = np.append(rows["group"].to_numpy(), "")[row_of_carcass]
    is_hatchery = result == "hatchery"
    return _Results(is_hatchery | (result == "no_mark"), is_hatchery, group)


def _read_fins(carcasses: Records, lab_tested: np.ndarray) -> tuple[np.ndarray, np.ndarray, bool]:
    """Return the clipped fish, the unclipped fish, and whether the fins are used at all."""
    clipped = carcasses.among("adipose", CLIPPED)
    present = carcasses["adipose"] == "present"
    blank = carcasses["adipose"] == ""
    hardly_any_present = carcasses.total(present) <= _STRAY_ENTRIES * (lab_tested & blank).sum()
    if lab_tested.any() and clipped.any() and hardly_any_present:
        # The crews wrote down only the clips, so a blank is an unclipped fish.
        return clipped, blank | present, True
    tested_with_fin = lab_tested & (clipped | present)
    if 2 * tested_with_fin.sum() < lab_tested.sum():
        return np.zeros_like(clipped), np.ones_like(clipped), False
    return clipped, present, True
