from django.urls import path

from estimates.desk import views as desk
from estimates.views import results, review

urlpatterns = [
    path("", results.season_list, name="home"),
    path("seasons/<int:season_id>/", results.overview, name="season"),
    path("seasons/<int:season_id>/state/", results.result_state, name="result-state"),
    path("seasons/<int:season_id>/report/", results.report_start, name="report"),
    path("seasons/<int:season_id>/report/<slug:key>/", results.chapter, name="chapter"),
    path("seasons/<int:season_id>/plan/", desk.edit_plan, name="plan"),
    path("seasons/<int:season_id>/plan/<int:trial_id>/", desk.show_trial, name="trial"),
    path("seasons/<int:season_id>/plan/<int:trial_id>/edit/", desk.edit_plan, name="edit-trial"),
    path("seasons/<int:season_id>/plan/<int:trial_id>/state/", desk.trial_state, name="trial-state"),
    path("seasons/<int:season_id>/sign-off/", review.review, name="review"),
    path(
        "seasons/<int:season_id>/sign-off/<int:version>/changes/", review.changes_since, name="changes-since"
    ),
]
