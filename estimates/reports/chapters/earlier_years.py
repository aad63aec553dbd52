"""This season's escapement beside those of earlier years, for the whole system and for each area."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any

from msgspec.structs import replace

from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.reports.document import Block, Cell, Chart, Column, Panel, Row, Series, Table
from estimates.reports.words import INCLUDES_A_WARNING
from surveys.format.columns import HISTORY
from surveys.format.data import frame_rows

Year = dict[str, Any]  # a row of history.csv; this season's also has "notes"

_COLUMNS = {
    "males": Column("Males", groups=("Escapement",)),
    "females": Column("Females", groups=("Escapement",)),
    "jacks": Column("Jacks", groups=("Escapement",)),
    "total": Column("Total", groups=("Escapement",)),
    "lower": Column("Lower", groups=("95% limits",)),
    "upper": Column("Upper", groups=("95% limits",)),
    "spawning_success_pct": Column("Spawning success", "percent", 1),
    "effective_females": Column("Effective females"),
}
_LIMITS = ("lower", "upper")


def blocks(analysis: Analysis) -> Iterator[Block]:
    history = frame_rows(HISTORY, analysis.data.history)
    if not history:
        return
    areas = sorted({"", *(year["area"] for year in history)})
    series = {area: _years(analysis, area, history) for area in areas}
    series = {area: years for area, years in series.items() if any("notes" not in year for year in years)}
    for area, years in series.items():
        yield _table(f"earlier-years-{areas.index(area)}" if area else "earlier-years", area, years)
    titled = set(series) != {""}
    panels = (_panel((area or "Whole system") if titled else "", years) for area, years in series.items())
    if drawn := tuple(panel for panel in panels if panel.series):
        caption = "Total escapement by year, with 95% limits where they are known."
        yield Chart("earlier-years-chart", caption, drawn, years=f"up to {analysis.data.info.year}")


def _years(analysis: Analysis, area: str, history: list[Year]) -> list[Year]:
    """This season's estimate takes the place of a row that was typed for its year."""
    years = [year for year in history if year["area"] == area]
    if current := _this_season(analysis, area):
        others = [year for year in years if year["year"] != current["year"]]
        if len(others) < len(years):
            current["notes"].append("Shown in place of the row entered for this year.")
        years = [*others, current]
    return sorted(years, key=lambda year: (year["year"], [year[name] or 0 for name in _COLUMNS]))


def _this_season(analysis: Analysis, area: str) -> Year | None:
    escapement = analysis.part(adopted_escapement)
    total = escapement.total(area)
    if total is None:
        return None
    sexes = {f"{sex}s": escapement.total(area, sex) for sex in ("male", "female", "jack")}
    of_females = {
        figure.quantity: figure.value
        for figure in analysis.part(all_figures)
        if (figure.area, figure.sex, figure.group) == (area, "female", "")
    }
    notes = ["This season."]
    notes += [f"Leaves out a stratum with no estimate: {stratum.label}." for stratum in total.missing]
    if any(stratum.warnings for stratum in total.strata):
        notes.append(INCLUDES_A_WARNING)
    if analysis.plan.jacks == "with_males" and sexes["males"]:
        notes.append("Males include jacks.")
    return {
        "year": analysis.data.info.year,
        **{name: part and part.estimate for name, part in sexes.items()},
        "total": total.estimate,
        **{name: None if total.is_constant else getattr(total, name) for name in _LIMITS},
        **{name: of_females.get(name) for name in ("spawning_success_pct", "effective_females")},
        "notes": notes,
    }


def _table(key: str, area: str, years: list[Year]) -> Table:
    names = [name for name in _COLUMNS if any(year[name] is not None for year in years)] or ["total"]
    rows = [
        Row((Cell(year["year"], notes=tuple(year.get("notes", ()))), *(year[name] for name in names)))
        for year in years
    ]
    others = [year for year in years if "notes" not in year]
    if len(others) > 1:
        note = "Of the years that have a value, leaving out this season."
        rows.append(Row((Cell("Mean", notes=(note,)), *(_mean(others, name) for name in names)), "total"))
    first, last = years[0]["year"], years[-1]["year"]
    span = f"{first}–{last}" if first < last else first
    caption = f"Escapement by year{f', {area}' if area else ''}, {span}."
    columns = [Column("Year", "plain")]
    for name in names:
        is_this_seasons_limit = name in _LIMITS and not any(year[side] for year in others for side in _LIMITS)
        columns.append(replace(_COLUMNS[name], role="detail" if is_this_seasons_limit else ""))
    return Table(
        key,
        caption,
        tuple(columns),
        tuple(rows),
        brief_caption="Escapement by year",
        place=area,
        years=str(span),
    )


def _mean(years: list[Year], name: str) -> float | None:
    """A mean of limits would not be a limit of the mean."""
    values = [year[name] for year in years if year[name] is not None]
    return fmean(values) if values and name not in _LIMITS else None


def _panel(title: str, years: list[Year]) -> Panel:
    known = list({year["year"]: year for year in years if year["total"] is not None}.values())
    groups = {
        "Other years": [year for year in known if "notes" not in year],
        "This season": [year for year in known if "notes" in year],
    }
    series = tuple(
        Series(
            name, "stacked", *(tuple(year[part] for year in group) for part in ("year", "total", *_LIMITS))
        )
        for name, group in groups.items()
        if group
    )
    return Panel("Year", "Escapement", "year", series, title)
