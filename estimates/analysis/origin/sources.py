"""The hatchery releases that a wire, a parentage test or an otolith can name."""

from dataclasses import dataclass, replace
from typing import Any

from estimates.analysis.core import Analysis

WIRE, PARENTAGE, OTOLITH = "wire", "parentage", "otolith"
LAB_METHODS = (PARENTAGE, OTOLITH)  # in order of precedence, after the wire
_NEARLY_ALL = 0.999  # a few clipped fish always lack their wire


@dataclass(frozen=True)
class Source:
    """A release of hatchery fish as one method names it: a tag code, or a group of origin_groups.csv."""

    method: str
    name: str
    stock: str
    is_stray: bool
    brood_year: int | None
    hatchery: str
    # The share of its fish that `method` can recognise. For a wire, the share of its clipped fish.
    marked_share: float = _NEARLY_ALL
    is_listed: bool = False  # the season gives the numbers that it takes to expand it
    # These two describe only a release with wires.
    clipped_share: float = 1
    wired_if_unclipped: float = 0

    def may_be(self, other: "Source") -> bool:
        """Return whether the two could be one release: no stock, brood year or hatchery given differs."""
        if self.brood_year and other.brood_year and self.brood_year != other.brood_year:
            return False
        if self.hatchery and other.hatchery and self.hatchery.casefold() != other.hatchery.casefold():
            return False
        return self.stock.casefold() == other.stock.casefold()


def listed_sources(analysis: Analysis) -> dict[tuple[str, str], Source]:
    """Return the sources of cwt_releases.csv and origin_groups.csv, by method and name."""
    sources = {}
    for row in analysis.data.cwt_releases.to_dict("records"):
        sources[WIRE, row["code"]] = _wired_release(analysis, row)
    for row in analysis.data.origin_groups.to_dict("records"):
        group = _source(analysis, row["method"], row["group"], row)
        sources[group.method, group.name] = replace(group, marked_share=row["marked_share"], is_listed=True)
    return sources


def unlisted_source(analysis: Analysis, method: str, name: str) -> Source:
    """Return a source for a name that a lab found and the season does not list.

    We take it to be of the season's own stock. We take a lab's group to be marked at the mean rate of the
    listed groups of its method, or fully if there are none.
    """
    source = _source(analysis, method, name, {})
    if method == WIRE:
        return source
    listed = analysis.part(listed_sources).values()
    shares = [other.marked_share for other in listed if other.method == method and other.marked_share]
    return replace(source, marked_share=sum(shares) / len(shares) if shares else 1)


def _source(analysis: Analysis, method: str, name: str, row: dict[str, Any]) -> Source:
    """Return a source with the stock, brood year and hatchery of a row, and no marking rates yet."""
    own_stock = analysis.data.info.stock
    stock = row.get("stock") or own_stock
    brood_year = row.get("brood_year")  # NaN where it is blank
    return Source(
        method,
        name,
        stock,
        is_stray=bool(own_stock) and stock.casefold() != own_stock.casefold(),
        brood_year=int(brood_year) if brood_year and brood_year > 0 else None,
        hatchery=row.get("hatchery", ""),
    )


def _wired_release(analysis: Analysis, row: dict[str, Any]) -> Source:
    """Return the source of a row of cwt_releases.csv.

    We take the wires to go to the clipped fish first. Where the row gives only the numbers tagged, or only
    the numbers clipped, we take the tagged fish to be the clipped ones.
    """
    source = _source(analysis, WIRE, row["code"], row)
    wired = _share_marked(row["tagged"], row["untagged"])
    clipped = _share_marked(row["clipped"], row["unclipped"])
    if wired is None:
        wired = clipped
    if clipped is None:
        clipped = wired
    if wired is None or clipped is None or not (wired or clipped):
        return source
    return replace(
        source,
        is_listed=True,
        clipped_share=clipped,
        marked_share=min(wired / clipped, _NEARLY_ALL) if clipped else 0,
        wired_if_unclipped=(wired - clipped) / (1 - clipped) if wired > clipped else 0,
    )


def _share_marked(marked: float, unmarked: float) -> float | None:
    """Return the marked share of a release; None if it has no fish, or a number is blank (NaN)."""
    if marked + unmarked > 0:
        return marked / (marked + unmarked)
    return None
