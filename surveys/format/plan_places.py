"""Hold a plan's spatial strata and counted areas against a season's reaches."""

from collections.abc import Collection

from surveys.format.plan import Plan


def unknown_places(plan: Plan, reaches: Collection[str], sections: Collection[str]) -> list[str]:
    """A sentence for each reach or section that the plan names and the season lacks."""
    spatial = plan.strata.spatial
    wanted = (("reach", spatial.tagging, reaches), ("section", spatial.recovery, sections))
    return [
        f"The plan's spatial strata name {kind} “{name}”, but the season has no such {kind}."
        for kind, groups, known in wanted
        for group in groups
        for name in group
        if name not in known
    ]


def unknown_areas(plan: Plan, areas: Collection[str]) -> list[str]:
    """A sentence for each area that the plan's counts name and the season lacks."""
    return [
        f"The plan's counts name area “{count.area}”, but the season has no such area."
        for count in plan.counts
        if count.area not in areas
    ]


def mixed_methods(one: str, other: str) -> str:
    """The end of a sentence about an area whose reaches differ in method."""
    first, second = sorted(method.replace("_", "-") for method in (one, other))
    return (
        f"has both {first} and {second} reaches. An area has one method, so give the {second} reaches an "
        "area name of their own; the two areas are then added up"
    )
