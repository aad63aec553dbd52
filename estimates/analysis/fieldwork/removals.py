"""The fish that were taken from the river before they could spawn, each counted once."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import pandas as pd

from surveys.format.data import SeasonData

BROODSTOCK = "broodstock"
NOT_STATED = "not_stated"  # the purpose of the plan's `removed_above`


@dataclass(frozen=True)
class Removal:
    """`is_counted` says that the fish are in their area's escapement, and so come off its spawners."""

    area: str
    reach: str
    sex: str
    purpose: str
    fish: float
    is_counted: bool
    source: Literal["records", "rack", "tagging", "plan"]


def removals_of(data: SeasonData) -> list[Removal]:
    """Return every removal: those recorded as such, and those that the plan or other records imply."""
    listed = [*_recorded(data), *_removed_above(data)]
    removals = [*listed, *_at_racks(data, listed), *_killed_at_tagging(data)]
    if data.plan.jacks == "none":
        # A mark-recapture estimate then holds no jacks, so none can come off it.
        marked = set(data.reaches.loc[data.reaches["method"] == "mark_recapture", "area"])
        for at, removal in enumerate(removals):
            if removal.sex == "jack" and removal.area in marked:
                removals[at] = replace(removal, is_counted=False)
    return [removal for removal in removals if removal.fish > 0]


def fish_in(removals: Iterable[Removal]) -> float:
    return float(sum(removal.fish for removal in removals))


def fish_left(
    fish_by_sex: Mapping[str, float], removals: Iterable[Removal], keep_to_own_sex: bool = False
) -> dict[str, float]:
    """Return the fish of each sex that are left after the removals, and never fewer than none.

    A removal comes off its own sex if it can, and then off the fish whose sex is not known ("unknown", or
    "" for pooled sexes). The rest comes off the adults in proportion, and last off the jacks. With
    `keep_to_own_sex`, only the rest of an unsexed removal does.
    """
    left, unplaced = dict(fish_by_sex), 0.0
    for removal in removals:
        own_sex = "male" if removal.sex == "jack" and "jack" not in left else removal.sex
        wanted = removal.fish
        for sex in (own_sex, "unknown", ""):
            wanted -= _take(left, [sex], wanted)
        if removal.sex == "unknown" or not keep_to_own_sex:
            unplaced += wanted
    unplaced -= _take(left, ["male", "female"], unplaced)
    _take(left, ["jack"], unplaced)
    return left


def _take(left: dict[str, float], sexes: list[str], wanted: float) -> float:
    """Take up to `wanted` fish from these sexes in proportion, and return how many were taken."""
    available = sum(left.get(sex, 0.0) for sex in sexes)
    taken = min(wanted, available)
    for sex in sexes:
        if taken and sex in left:
            left[sex] -= taken * (left[sex] / available)
    return taken


def _tallies(
    data: SeasonData, rows: pd.DataFrame, *columns: str
) -> Iterator[tuple[str, tuple[str, ...], float]]:
    """Yield the area, the reach with the values of `columns`, and the fish, for each kind of row."""
    areas = dict(zip(data.reaches["reach"], data.reaches["area"], strict=True))
    for values, fish in rows.groupby(["reach", *columns])["count"].sum().to_dict().items():
        yield areas[values[0]], values, float(fish)


def _recorded(data: SeasonData) -> Iterator[Removal]:
    for area, (reach, sex, purpose, counted), fish in _tallies(
        data, data.removals, "sex", "purpose", "counted"
    ):
        yield Removal(area, reach, sex or "unknown", purpose, fish, counted == "yes", "records")


def _removed_above(data: SeasonData) -> Iterator[Removal]:
    """The passage estimate has already taken these off, so they are not in the escapement."""
    sites = data.reaches[data.reaches["method"] == "passage"]
    site_of = dict(zip(sites["area"], sites["reach"], strict=True))
    for plan in data.plan.counts:
        if plan.area in site_of:
            yield Removal(
                plan.area, site_of[plan.area], "unknown", NOT_STATED, plan.removed_above, False, "plan"
            )


def _at_racks(data: SeasonData, listed: list[Removal]) -> Iterator[Removal]:
    """Yield the carcass records of hatchery racks, less the fish that `listed` already has.

    A hatchery often lists its removals, and also samples some or all of the same fish.
    """
    surveys = dict(zip(data.reaches["area"], data.reaches["method"], strict=True))
    racks: dict[tuple[str, str], Counter[str]] = {}
    for area, (reach, sex), fish in _tallies(data, data.recoveries[data.recoveries["gear"] == "rack"], "sex"):
        racks.setdefault((area, reach), Counter())[sex] = int(fish)
    for (area, reach), by_sex in racks.items():
        # A census counts its carcasses, and a mark-recapture estimate takes them in. Walks and fences do not.
        is_counted = surveys[area] in ("census", "mark_recapture")
        same_fish = [
            each for each in listed if each.area == area and _may_be_at_rack(each, reach, is_counted)
        ]
        # Males that are listed cannot be the rack's females.
        for sex, fish in fish_left(by_sex, same_fish, keep_to_own_sex=True).items():
            yield Removal(area, reach, sex, BROODSTOCK, fish, is_counted, "rack")


def _may_be_at_rack(removal: Removal, rack: str, rack_is_counted: bool) -> bool:
    if removal.source == "plan":
        return True
    if removal.reach != rack:
        return False
    if rack_is_counted:
        # A removal that says it is not in the estimate cannot be one of the fish that are.
        return removal.is_counted
    return removal.purpose != "harvest"  # a fishery in the same reach takes other fish


def _killed_at_tagging(data: SeasonData) -> Iterator[Removal]:
    """They were never at large among the tagged fish, so no estimate holds them."""
    if data.plan.tagging == "live":
        for area, (reach, sex), fish in _tallies(data, data.tagging[data.tagging["fate"] == "killed"], "sex"):
            yield Removal(area, reach, sex, "sample", fish, False, "tagging")
