"""The whole return to the river: the fish that spawned naturally, and those that were removed."""

from collections.abc import Collection, Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.fieldwork.removals import Removal, fish_in, fish_left, removals_of
from estimates.analysis.findings import Finding
from estimates.analysis.strata.groups import Group


def season_removals(analysis: Analysis) -> list[Removal]:
    return removals_of(analysis.data)


def removals_in(analysis: Analysis, areas: Collection[str]) -> list[Removal]:
    return [removal for removal in analysis.part(season_removals) if removal.area in areas]


def natural_spawners_by_group(analysis: Analysis) -> dict[Group, float]:
    """Return each stratum's estimate, less the removed fish that are in it."""
    spawners: dict[Group, float] = {}
    for areas, estimates in _estimates_by_place(analysis).items():
        counted = [removal for removal in removals_in(analysis, areas) if removal.is_counted]
        left = fish_left({group.sex: fish for group, fish in estimates.items()}, counted)
        spawners |= {group: left[group.sex] for group in estimates}
    return spawners


def removal_warnings(analysis: Analysis) -> Iterator[Finding]:
    """Yield a finding wherever the removals cannot be right, or may hold the same fish twice."""
    for areas, estimates in _estimates_by_place(analysis).items():
        removals = removals_in(analysis, areas)
        counted = fish_in(removal for removal in removals if removal.is_counted)
        if counted > sum(estimates.values()) + 0.5:
            numbers = {"removed": counted, "estimate": sum(estimates.values())}
            yield Finding("more_removed_than_estimated", numbers, ", ".join(areas))
        in_plan = fish_in(removal for removal in removals if removal.source == "plan")
        if in_plan and any(removal.source == "records" for removal in removals):
            yield Finding("removals_in_plan_and_records", {"fish": in_plan}, ", ".join(areas))


def _estimates_by_place(analysis: Analysis) -> dict[tuple[str, ...], dict[Group, float]]:
    """Return the strata's estimates by the area, or the pooled areas, that they cover."""
    places: dict[tuple[str, ...], dict[Group, float]] = {}
    for stratum in analysis.part(adopted_escapement).strata:
        if stratum.estimate is not None:
            places.setdefault(stratum.group.areas, {})[stratum.group] = stratum.estimate
    return places
