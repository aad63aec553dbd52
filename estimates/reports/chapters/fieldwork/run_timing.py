"""Charts by day: tags and carcasses, their cumulative shares, and the water level."""

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, season_records
from estimates.reports.chapters.field_words import SEX_HEADINGS
from estimates.reports.document import Chart, Panel, Series
from estimates.reports.words import listed
from estimates.stats.petersen import Floats
from surveys.format.columns import SEXES


def daily_chart(analysis: Analysis) -> Chart | None:
    panels = []
    for title, (rows, wanted) in _samples(analysis).items():
        days, fish = _by_day(rows, wanted)
        series = tuple(
            Series(SEX_HEADINGS[sex], "stacked", _iso(days), tuple(counts))
            for sex, counts in zip(SEXES, fish.T.tolist(), strict=True)
            if any(counts)
        )
        if series:
            panels.append(Panel("Date", "Fish", "date", series, title))
    caption = "Tags applied and carcasses recovered in the mark-recapture areas, by day and sex."
    return Chart("run-timing", caption, tuple(panels)) if panels else None


def cumulative_chart(analysis: Analysis) -> Chart | None:
    curves = {}
    for title, (rows, wanted) in _samples(analysis).items():
        days, fish = _by_day(rows, wanted)
        curves[title] = (days, fish.sum(1))
    series = tuple(
        Series(name, "line", _iso(days), tuple(100 * np.cumsum(fish) / fish.sum()))
        for name, (days, fish) in ({"Index counts": _index_counts(analysis)} | curves).items()
        if len(days) > 1 and fish.any()
    )
    caption = f"Cumulative run timing of {listed(each.name.lower() for each in series)}."
    panel = Panel("Date", "Share of the season's total (%)", "date", series)
    return Chart("cumulative-run-timing", caption, (panel,)) if series else None


def water_level_chart(analysis: Analysis) -> Chart | None:
    """Each reach has its own line, as gauges do not share a datum."""
    records = analysis.part(season_records)
    visits, series = records.visits, []
    read = ~np.isnan(visits["water_level_m"])
    for reach in records.names("reach") if read.any() else ():
        here = read & (visits["reach"] == reach)
        days, levels = _daily_mean(visits.days[here], visits["water_level_m"][here])
        if len(days):
            series.append(Series(reach, "line" if len(days) > 1 else "points", _iso(days), tuple(levels)))
    panel = Panel("Date", "Water level (m)", "date", tuple(series))
    return Chart("water-level", "Water level, by reach.", (panel,)) if series else None


def _samples(analysis: Analysis) -> dict[str, tuple[Records, np.ndarray]]:
    records = analysis.part(season_records)
    releases, carcasses = records.releases, records.carcasses
    return {
        "Tags applied": (releases, np.ones(len(releases), dtype=bool)),
        "All carcasses": (carcasses, ~carcasses["census"]),
        "Marked carcasses": (carcasses, ~carcasses["census"] & carcasses["marked"]),
    }


def _by_day(rows: Records, wanted: np.ndarray) -> tuple[np.ndarray, Floats]:
    days = np.unique(rows.days[wanted])
    return days, rows.tally(wanted, np.searchsorted(days, rows.days) * wanted, len(days))


def _daily_mean(days: np.ndarray, values: Floats) -> tuple[np.ndarray, Floats]:
    distinct, position = np.unique(days, return_inverse=True)
    return distinct, np.bincount(position, values) / np.bincount(position)


def _index_counts(analysis: Analysis) -> tuple[np.ndarray, Floats]:
    """Each day's mean rate of passage of the season's species."""
    counts, species = Records(analysis.data.index_counts), analysis.data.info.species.casefold()
    ours = counts.among("species", [name for name in set(counts["species"]) if name.casefold() == species])
    return _daily_mean(counts.days[ours], (counts["count"] / counts["minutes"])[ours])


def _iso(days: np.ndarray) -> tuple[str, ...]:
    return tuple(np.datetime_as_string(days).tolist())
