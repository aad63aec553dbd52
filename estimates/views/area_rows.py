"""The overview's table of a season with several areas."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Max

from estimates.analysis.totals.comparing import compare
from estimates.analysis.totals.total import Total
from estimates.reports.document import Chart
from estimates.reports.headline import AreaTotal, Headline
from estimates.reports.years.comparison import GoalStanding, change_text, record_of, season_totals, standing
from estimates.reports.years.series import total_for
from surveys.models import CarcassRecovery, PassageCount, Season, Walk


@dataclass(frozen=True)
class AreaRow:
    area: AreaTotal
    last_year: Total | None
    change: str | None
    goal: GoalStanding | None
    curve: Chart | None
    last_visit: date | None


def area_rows(season: Season, headline: Headline, panels: list[Chart]) -> list[AreaRow]:
    """Return a row for each area, if there are several. `panels` are the charts of their counts."""
    if len(headline.areas) < 2:
        return []
    record = record_of(headline)
    now = season_totals(headline, frozenset(record.areas), record.fish)
    last_year = record.totals(before=season.year).get(season.year - 1, {})
    curves = {chart.panels[0].title: chart for chart in panels}
    visits = _last_visits(season)
    rows = []
    for area in headline.areas:
        own = frozenset({area.name})
        then, goal = total_for(last_year, own), record.goals.get(area.name)
        change = change_text(compare(now[own], then)) if then and own in now else None
        judged = standing(area.spawners, goal) if goal else None
        rows.append(AreaRow(area, then, change, judged, curves.get(area.name), visits.get(area.name)))
    return rows


def _last_visits(season: Season) -> dict[str, date]:
    """Return the last day on which each area was walked, counted or searched for carcasses."""
    visits: dict[str, date] = {}
    for model in (Walk, PassageCount, CarcassRecovery):
        records = model.of(season).order_by()
        for area, day in records.values_list("reach__area").annotate(Max("date")):
            visits[area] = max(day, visits.get(area, day))
    return visits
