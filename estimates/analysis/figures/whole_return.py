"""The figures of the natural spawners, the removals and the return to the river."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.escapement.whole_return import removals_in
from estimates.analysis.fieldwork.removals import fish_in
from estimates.analysis.figure import Figure, figure_cells
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.totals.total import Fish


def figures(analysis: Analysis) -> Iterator[Figure]:
    """Spawners are also given by sex, and removals by purpose."""
    for area, sex in figure_cells(analysis.part(adopted_escapement).areas):
        kinds: list[Fish] = ["natural_spawners"] if sex else ["natural_spawners", "return_to_river"]
        for fish in kinds:
            if total := season_total(analysis, area, sex, fish):
                yield Figure(fish, area, sex, "", total.estimate)
                yield Figure(f"{fish}_lower", area, sex, "", total.limits[0])
                yield Figure(f"{fish}_upper", area, sex, "", total.limits[1])
    areas = list(dict.fromkeys(analysis.data.reaches["area"]))
    for area in (*areas, ""):
        removals = removals_in(analysis, [area] if area else areas)
        yield Figure("removals", area, "", "", fish_in(removals))
        for purpose in dict.fromkeys(removal.purpose for removal in removals):
            of_purpose = [removal for removal in removals if removal.purpose == purpose]
            yield Figure("removals", area, "", purpose, fish_in(of_purpose))
