"""Every round of walks and every day of passage."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.methods.counts.areas import Area, season_areas
from estimates.analysis.methods.counts.result import iso_day
from estimates.analysis.methods.counts.rounds import Walks
from estimates.analysis.methods.counts.sites import Site
from estimates.reports.document import Cell, Column, Row, Table, text_column
from estimates.stats.petersen import Floats


def appendices(analysis: Analysis) -> Iterator[Table]:
    areas = analysis.part(season_areas).values()
    if walked := [area for area in areas if len(area.walked.walks.day)]:
        yield _walks_table(walked, live_has_jacks=analysis.plan.jacks == "with_males")
    if sites := [(area, site) for area in areas for site in area.passage.sites]:
        yield _passage_table(sites)


def _walks_table(areas: list[Area], live_has_jacks: bool) -> Table:
    optional = {
        Column("Live"): "live",
        Column("Of those, holding"): "holding",
        Column("Live jacks"): "live_jacks",
        Column("New dead"): "dead",
        Column("New redds"): "new_redds",
        Column("Efficiency", decimals=2): "efficiency",
    }
    shown = {
        column: name
        for column, name in optional.items()
        if any(not np.isnan(getattr(area.walked.walks, name)).all() for area in areas)
    }
    rows = []
    for area in areas:
        rows += [Row((area.name,), "heading"), *_walk_rows(area.walked.walks, [*shown.values()])]
    columns = (Column("Date", "date"), text_column("Reach"), *shown, Column("Surveyed", "percent"))
    note = "A dash was not counted, and is never taken as zero."
    if live_has_jacks and "live_jacks" in shown.values():
        note += " The live fish include the jacks."
    return Table(
        "daily-walks", "The counts of each walk.", (*columns, text_column("Visibility")), tuple(rows), (note,)
    )


def _walk_rows(walks: Walks, names: list[str]) -> Iterator[Row]:
    counts = (_or_none(getattr(walks, name)) for name in names)
    shares = (100 * walks.share).tolist()
    for cells in zip(map(iso_day, walks.day), walks.reach, *counts, shares, walks.visibility, strict=True):
        yield Row(cells)


def _or_none(values: Floats) -> list[float | None]:
    return [None if np.isnan(value) else value for value in values.tolist()]


def _passage_table(sites: list[tuple[Area, Site]]) -> Table:
    rows = []
    for area, site in sites:
        rows.append(
            Row((area.name if len(area.passage.sites) == 1 else f"{area.name}, {site.reach}",), "heading")
        )
        parts = (
            site.minutes / 60,
            site.seen,
            site.passage.expanded,
            site.filled,
            site.fish,
            site.fish.cumsum(),
        )
        for day, hours_filled, *values in zip(site.days, site.passage.hours_filled, *parts, strict=True):
            hours, seen, expanded, filled, fish, so_far = map(float, values)
            counted = (hours, seen, expanded) if hours else (None, seen or None, None)
            made_up = Cell(filled, notes=() if hours else ("No usable count: the whole day is filled.",))
            rows.append(
                Row((iso_day(day), *counted, made_up if hours_filled or filled else "", fish, so_far))
            )
    fish_columns = (
        Column("Seen"),
        Column("In counted hours", role="refinement"),
        *map(Column, ("Filled", "Passage", "To date")),
    )
    columns = (Column("Date", "date"), Column("Hours watched", decimals=1), *fish_columns)
    return Table("daily-passage", "Net fish upstream each day.", columns, tuple(rows))
