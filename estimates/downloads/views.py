from django.http import Http404, HttpResponse

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.downloads.chart_images import chart_response
from estimates.models import computation_of
from surveys.access import season_view
from surveys.models import Season


@season_view(Ability.READ)
def chart_image(request: UserRequest, season: Season, key: str) -> HttpResponse:
    result = computation_of(season).result
    for chart in result.report.charts() if result else ():
        if chart.key == key:
            return chart_response(request, chart)
    raise Http404
