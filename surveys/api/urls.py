from django.urls import include, path

from surveys.api import seasons
from surveys.api.records import record_urls
from surveys.models import RECORD_MODELS

_of_a_season = [
    path("", seasons.SeasonDetail.as_view()),
    path("reaches/", seasons.ReachList.as_view()),
    path("changes/", seasons.ChangeList.as_view()),
    path("warnings/", seasons.WarningList.as_view()),
    *(url for model in RECORD_MODELS.values() for url in record_urls(model)),
]
urlpatterns = [
    path("seasons/", seasons.SeasonList.as_view()),
    path("seasons/<int:season_id>/", include(_of_a_season)),
]
