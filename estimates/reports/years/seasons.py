"""What seasons give to the years: their rows, and their ages, timing and hatchery shares side by side."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from estimates.analysis.figure import Figure
from estimates.analysis.totals.total import recorded_total
from estimates.reports.document import Chart, Column, Panel, Series, Value
from estimates.reports.headline import AreaTotal, Headline
from estimates.reports.layout import format_day
from estimates.reports.years.comparison import season_totals
from estimates.reports.years.series import season_row, total_for
from surveys.format.columns import LABEL_LENGTH
from surveys.format.populations import Areas, Places, Row

Headlines = Mapping[int, Headline]  # by year

_QUARTILES = (0.5, 0.25, 0.75)
_TIMED = {
    "tagging": "Half of the tags applied",
    "recovery": "Half of the carcasses found",
    "counts": "Half of the fish counted",
}
_HATCHERY = {"hatchery_pct": "By clips and tag codes", "phos_pct": "pHOS"}


def season_rows(
    year: int, headline: Headline, places: Places, figures: Sequence[Figure] = ()
) -> dict[Areas, Row]:
    """Return a row of history.csv for each area, each stream and the whole, where they have an estimate."""
    totals = season_totals(headline, places.whole)
    for quantity, area, sex, _, fish in figures if not headline.areas else ():  # release 0.1.0
        if quantity == "escapement" and area and not sex:
            totals.setdefault(frozenset({area}), recorded_total(fish, fish="escapement"))
    rows = {}
    for areas in (*(frozenset({name}) for name in places.names), *places.populations(), places.whole):
        total = total_for(totals, areas)
        if total is None:
            continue
        row = season_row(year, total, figures, [""] if areas == places.whole else sorted(areas))
        rows[areas] = row | _method_and_removals([area for area in headline.areas if area.name in areas])
    return rows


def _method_and_removals(areas: Sequence[AreaTotal]) -> Row:
    """Return those columns for several areas together. Their NuSEDS type is the weakest of theirs."""
    types = [number for area in areas if (number := area.confirmed_type or area.proposed_type)]
    row: Row = {
        "nuseds_type": max(types, default=None),
        "is_type_proposed": any(area.proposed_type and not area.confirmed_type for area in areas),
        "method": ", ".join(dict.fromkeys(area.method for area in areas))[:LABEL_LENGTH],
    }
    if removed := sum(area.removals.estimate for area in areas if area.removals):
        broodstock = sum(area.broodstock for area in areas)
        row |= {"broodstock": broodstock, "other_removals": removed - broodstock}
    return row


def season_cells(year: int, headlines: Headlines) -> dict[Column, Value]:
    """Return a year's cells for the share of each age, the run's timing and the hatchery share."""
    headline = headlines.get(year, Headline())
    cells: dict[Column, Value] = {}
    for age in _total_ages(headlines):
        share = headline.ages_pct.get(age, 0) if headline.ages_pct else None
        cells[Column(str(age), "percent", groups=("Age",))] = share
    for sample, name in _TIMED.items():
        days = _quartile_days(headline, sample)
        cells[Column(name, "date")] = days[0].isoformat() if days else None
    for key, name in _HATCHERY.items():
        cells[Column(name, "percent", 1, ("Hatchery share",))] = getattr(headline, key)
    return cells


def season_charts(headlines: Headlines) -> Iterator[Chart]:
    """Yield a chart of whatever two seasons or more can be compared in."""
    charts = {
        "ages": ("Age composition.", "Share of the run (%)", _ages(headlines)),
        "timing": ("Run timing: the middle day, and the middle half of the fish.", *_timing(headlines)),
        "hatchery": ("Hatchery share.", "Share of the run (%)", _hatchery(headlines)),
    }
    for key, (caption, y_label, series) in charts.items():
        if len({year for each in series for year in each.x}) > 1:
            yield Chart(f"stock-{key}", caption, (Panel("Year", y_label, "year", tuple(series)),))


def _quartile_days(headline: Headline, sample: str) -> list[date]:
    """Return the middle day, then the first and third quartiles; none until the run is over."""
    timing = headline.timing.get(sample)
    if timing is None or headline.total is None or not headline.total.is_over:
        return []
    return [timing.day_reaching(share) for share in _QUARTILES]


def _total_ages(headlines: Headlines) -> list[int]:
    return sorted({age for each in headlines.values() for age in each.ages_pct})


def _ages(headlines: Headlines) -> list[Series]:
    aged = {year: each.ages_pct for year, each in headlines.items() if each.ages_pct}
    return [
        Series(f"Age {age}", "stacked", tuple(aged), tuple(shares.get(age, 0) for shares in aged.values()))
        for age in _total_ages(headlines)
    ]


def _timing(headlines: Headlines) -> tuple[str, list[Series]]:
    """Return the axis's label and the series. Days count from the first of a month, so the years line up."""
    found: dict[str, dict[int, list[date]]] = {}
    months = []
    for sample, name in _TIMED.items():
        for year, headline in headlines.items():
            if days := _quartile_days(headline, sample):
                found.setdefault(name, {})[year] = days
                months.append(12 * (min(days).year - year) + min(days).month - 1)
    if not months:
        return "", []
    later, month = divmod(min(months), 12)
    series = []
    for name, by_year in found.items():
        counted = [
            [(day - date(year + later, month + 1, 1)).days for day in days] for year, days in by_year.items()
        ]
        middle, early, late = zip(*counted, strict=True)
        series.append(Series(name, "points", tuple(by_year), middle, early, late))
    return f"Days after {format_day(date(2000, month + 1, 1))}", series


def _hatchery(headlines: Headlines) -> list[Series]:
    series = []
    for key, name in _HATCHERY.items():
        shares = {
            year: share for year, each in headlines.items() if (share := getattr(each, key)) is not None
        }
        if shares:
            series.append(Series(name, "bars", tuple(shares), tuple(shares.values())))
    return series
