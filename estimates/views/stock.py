"""The pictures that the overview draws from stored headlines."""

from collections.abc import Iterable

from django.http import Http404, HttpResponse

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.bulletin.entries import entries_of
from estimates.downloads.chart_images import chart_response
from estimates.models import computations
from estimates.populations.years import PopulationYears
from estimates.reports.charts.at_a_glance import report_panels, timing_chart, years_chart
from estimates.reports.document import Chart
from surveys.access import season_view
from surveys.models import Season
from surveys.models.population import Scope


@season_view(Ability.READ)
def picture(request: UserRequest, season: Season, key: str) -> HttpResponse:
    for chart in _pictures(season, key):
        if chart and chart.key == key:
            return chart_response(request, chart)
    raise Http404


def _pictures(season: Season, key: str) -> Iterable[Chart | None]:
    """Those among which the key may be; only a panel needs the whole report read."""
    if key.startswith("stock-"):
        return PopulationYears(Scope.of_season(season), season).charts()
    state = computations().filter(season=season).first()
    if state is None or state.result is None:
        return ()
    if key.startswith("run-"):
        return (entry.chart for entry in entries_of([state]) if entry.key == key)
    if key.startswith("panel-"):
        return report_panels(state.result.report)
    headline = state.result.whole_headline
    return years_chart(headline, season.year), timing_chart(headline)
