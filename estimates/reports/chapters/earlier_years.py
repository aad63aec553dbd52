"""This season beside the other years of its populations: by year, against the goal, and by brood."""

from collections.abc import Collection, Iterator
from functools import partial

from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.years.broods import broods
from estimates.analysis.years.record import years_on_record
from estimates.reports.document import Block, Chart, Table
from estimates.reports.words import listed
from estimates.reports.years.exhibits import (
    LIMITS,
    Year,
    brood_table,
    dispute_notices,
    filled_table,
    means,
    year_cells,
    years_panel,
)
from estimates.reports.years.series import (
    blank_row,
    compared_fish,
    on_record,
    row_for,
    season_row,
    shared_areas,
    total_in,
)
from surveys.format.populations import Areas

_FISH = {"natural_spawners": "Spawners", "escapement": "Escapement"}


def blocks(analysis: Analysis) -> Iterator[Block]:
    record = analysis.part(years_on_record)
    yield from dispute_notices(record.disputes)
    places, panels = analysis.part(_places), []
    for name, areas in places.items():
        others, current = _years(analysis, areas)
        goal_of = partial(record.goal, areas=areas)
        if others or (current and goal_of(analysis.data.info.year)):
            yield _table(analysis, name, others, current)
        if others:
            title = (name or "Whole system") if len(places) > 1 or name else ""
            groups = {"Other years": others, str(analysis.data.info.year): current}
            panels.append(years_panel(groups, goal_of, _FISH[analysis.part(compared_fish)], title))
    if drawn := tuple(panel for panel in panels if panel.series):
        caption = f"{_topic(analysis)}, with 95% limits where they are known."
        yield Chart("earlier-years-chart", caption, drawn, years=f"up to {analysis.data.info.year}")
    for name, areas in places.items():
        if found := broods(record, areas):
            yield brood_table(table_key(analysis, name).replace("earlier-years", "broods"), found, name)


def table_key(analysis: Analysis, area: str = "") -> str:
    """Return the key of the table of one area's years, or of the whole system's."""
    names = sorted({"", area, *analysis.part(_places)})
    return f"earlier-years-{names.index(area)}" if area else "earlier-years"


def name_without(left_out: Collection[str]) -> str:
    """Return the name of the table that leaves out these areas. With none, it is the whole system's."""
    return f"all but {listed(sorted(left_out))}" if left_out else ""


def _places(analysis: Analysis) -> dict[str, Areas]:
    """Return the areas of each table by its name: the whole system, and each place that has a record."""
    record = analysis.part(years_on_record)
    whole = record.areas_named("")
    earlier = analysis.part(on_record).totals(before=analysis.data.info.year)
    shared = shared_areas({}, earlier.values(), whole)
    recorded = set[Areas]().union(*record.history.values(), *record.ages.values())
    recorded |= {record.areas_named(goal.area) for goal in record.goals}
    places = {record.places.label(areas) or min(areas): areas for areas in recorded - {whole}}
    if 1 < len(shared) < len(whole):
        places = {name: areas for name, areas in places.items() if areas != shared}
        places[name_without(whole - shared)] = shared
    has_whole = whole in recorded or shared == whole
    return ({"": whole} if has_whole else {}) | dict(sorted(places.items()))


def _years(analysis: Analysis, areas: Areas) -> tuple[list[Year], list[Year]]:
    """Return the other years, and this season's if it has an estimate. That replaces a row of its year."""
    record, this_year = analysis.part(years_on_record), analysis.data.info.year
    rows = {year: row for year, of_year in sorted(record.history.items()) if (row := row_for(of_year, areas))}
    fish = analysis.part(compared_fish)
    for year, row in rows.items():
        if fish == "escapement" and (row["broodstock"] or row["other_removals"]):
            rows[year] = blank_row(year, total_in(row, fish))
    total = season_total(analysis, areas, fish=fish) if areas <= record.places.whole else None
    if total is None:
        return list(rows.values()), []
    names = [""] if areas == record.places.whole else sorted(areas)
    current = season_row(this_year, total, analysis.part(all_figures), names)
    notes = ["Estimated in this report."]
    if analysis.plan.jacks == "with_males" and current["males"]:
        notes.append("Males include jacks.")
    if rows.pop(this_year, None):
        notes.append("Shown in place of the row entered for this year.")
    return list(rows.values()), [current | {"notes": tuple(notes)}]


def _table(analysis: Analysis, name: str, others: list[Year], current: list[Year]) -> Table:
    goal_of = partial(analysis.part(years_on_record).goal, areas=analysis.part(_places)[name])
    years = sorted(others + current, key=lambda year: year["year"])
    heading = _FISH[analysis.part(compared_fish)]
    rows = [year_cells(year, goal_of(year["year"]), heading) for year in years]
    has_mean = len(others) > 1
    if has_mean:
        rows.append(means(others, heading))
    first, last = years[0]["year"], years[-1]["year"]
    span = f"{first}–{last}" if first < last else str(first)
    topic = _topic(analysis)
    caption = f"{topic}{f', {name}' if name else ''}, {span}."
    table = filled_table(table_key(analysis, name), caption, rows, total_at=-1 if has_mean else None)
    if not any(year["lower"] for year in others):
        marked = (replace(it, role="detail") if it.groups == LIMITS else it for it in table.columns)
        table = replace(table, columns=tuple(marked))
    # The place is always given: an area may bear the name of the whole stock.
    return replace(table, brief_caption=f"{topic} in {name}" if name else topic, place=name, years=span)


def _topic(analysis: Analysis) -> str:
    """Return what the years are compared by. It names natural spawners where they are not the escapement."""
    escapement = season_total(analysis)
    if escapement and escapement.removals_included and analysis.part(compared_fish) == "natural_spawners":
        return "Natural spawners by year"
    return "Escapement by year"
