"""The table of natural spawners, removals and the return to the river, for a season that removed fish."""

from collections.abc import Iterator, Sequence

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.whole_return import removal_warnings, removals_in, season_removals
from estimates.analysis.fieldwork.removals import Removal, fish_in
from estimates.analysis.totals.of_season import season_total
from estimates.reports.document import Block, Column, Row, Table, Value, text_column
from estimates.reports.totals.words import Language, return_sentence, total_cell
from estimates.reports.wording import notice
from estimates.reports.words import counted

_PURPOSES = {
    "broodstock": "Broodstock",
    "surplus": "Surplus",
    "harvest": "Harvest",
    "sample": "Samples",
    "mortality": "Mortality",
    "not_stated": "Purpose not stated",
}
_SOURCES = {
    "rack": "Broodstock includes {fish} recorded at a hatchery rack.",
    "tagging": "Samples include {fish} killed at tagging.",
    "plan": "The plan gives {fish} removed above a counting site.",
}


def blocks(analysis: Analysis) -> Iterator[Block]:
    for finding in removal_warnings(analysis):
        yield notice(finding, "warning", f"{finding.subject}.", overview=True, evidence="whole-return")
    if table := whole_return_table(analysis):
        yield table


def whole_return_sentence(analysis: Analysis, language: Language = "en") -> str:
    """Return how the season's return divides into spawners and removals; "" if no fish was removed."""
    spawners = season_total(analysis, fish="natural_spawners")
    removed = fish_in(analysis.part(season_removals))
    return return_sentence(spawners, removed, language) if spawners and removed else ""


def whole_return_table(analysis: Analysis) -> Table | None:
    removals = analysis.part(season_removals)
    if not removals:
        return None
    purposes = [purpose for purpose in _PURPOSES if any(each.purpose == purpose for each in removals)]
    areas = list(dict.fromkeys(analysis.data.reaches["area"]))
    rows = []
    if len(areas) > 1:
        rows = [Row((area, *_cells(analysis, [area], purposes))) for area in areas]
    rows.append(Row(("Total", *_cells(analysis, areas, purposes)), "total"))
    columns = (
        text_column("Area"),
        Column("Natural spawners"),
        *(Column(_PURPOSES[purpose], groups=("Removals",)) for purpose in purposes),
        Column("Return to the river"),
    )
    caption = "The return to the river: natural spawners, and removals by purpose."
    return Table("whole-return", caption, columns, tuple(rows), tuple(_notes(removals)))


def _cells(analysis: Analysis, areas: Sequence[str], purposes: Sequence[str]) -> Iterator[Value]:
    yield total_cell(season_total(analysis, areas, fish="natural_spawners"))
    removals = removals_in(analysis, areas)
    for purpose in purposes:
        yield fish_in(removal for removal in removals if removal.purpose == purpose)
    yield total_cell(season_total(analysis, areas, fish="return_to_river"))


def _notes(removals: Sequence[Removal]) -> Iterator[str]:
    for source, note in _SOURCES.items():
        if fish := fish_in(removal for removal in removals if removal.source == source):
            yield note.format(fish=counted(fish, "fish", "fish"))
