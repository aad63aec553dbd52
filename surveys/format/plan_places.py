"""Hold a plan's spatial strata against a season's reaches."""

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
