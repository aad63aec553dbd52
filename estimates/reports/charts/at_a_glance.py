"""The overview's small charts."""

from msgspec.structs import replace

from estimates.reports.document import Chart, Panel, Report, Series
from estimates.reports.glance import DailyFish
from estimates.reports.headline import Headline
from estimates.reports.years.comparison import compared_years, record_of, season_totals
from estimates.reports.years.exhibits import year_bars
from estimates.reports.years.series import total_for

SAMPLE_NAMES = {"tagging": "Tags", "recovery": "Carcasses"}


def years_chart(headline: Headline, year: int) -> Chart | None:
    """Return the earlier years and this season, on the areas that they share."""
    record = record_of(headline)
    whole = frozenset(record.areas)
    now = season_totals(headline, whole, record.fish)
    earlier = compared_years(now, record.totals(before=year), whole)
    if not earlier.totals:
        return None
    series = [replace(year_bars("Earlier years", earlier.totals), tone="faint")]
    if total := total_for(now, earlier.areas):
        name = f"{year}, at least" if total.is_floor else str(year)
        series.append(replace(year_bars(name, {year: total}), tone="strong"))
    goal = record.goals.get("")
    if goal and earlier.areas == whole:
        years = tuple(range(max(min(earlier.totals), goal.from_year), year + 1))
        series.append(Series("Goal", "line", years, (goal.lower,) * len(years), tone="goal"))
    label = "Spawners" if record.fish == "natural_spawners" else "Escapement"
    return Chart("years", f"{label} by year.", (Panel("Year", label, "year", tuple(series)),))


def report_panels(report: Report) -> list[Chart]:
    """Return each panel of the charts that the report offers to the overview, as a chart of its own."""
    panels = []
    for chart in report.charts():
        for number, panel in enumerate(chart.panels if chart.overview else (), 1):
            panels.append(Chart(f"panel-{chart.key}-{number}", chart.caption, (panel,)))
    return panels


def timing_chart(headline: Headline) -> Chart | None:
    """Where the run is counted, a sample of its carcasses says little of its timing."""
    if "counts" in headline.timing and "tagging" not in headline.timing:
        return None
    series = tuple(
        _daily(name, headline.timing[sample])
        for sample, name in SAMPLE_NAMES.items()
        if sample in headline.timing
    )
    return (
        Chart(
            "timing",
            "Tags applied and carcasses found each day.",
            (Panel("Date", "Fish handled", "date", series),),
        )
        if series
        else None
    )


def _daily(name: str, timing: DailyFish) -> Series:
    worked = [(day.isoformat(), fish) for day, fish in zip(timing.days, timing.fish, strict=True) if fish]
    return Series(name, "stacked", tuple(day for day, _ in worked), tuple(fish for _, fish in worked))
