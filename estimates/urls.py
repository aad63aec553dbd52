from django.urls import path

from estimates.views import results

urlpatterns = [
    path("", results.season_list, name="home"),
    path("seasons/<int:season_id>/", results.overview, name="season"),
    path("seasons/<int:season_id>/state/", results.result_state, name="result-state"),
    path("seasons/<int:season_id>/report/", results.report_start, name="report"),
    path("seasons/<int:season_id>/report/<slug:key>/", results.chapter, name="chapter"),
]
