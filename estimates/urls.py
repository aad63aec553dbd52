from django.urls import path

from estimates.bulletin.views import bulletin, bulletin_pdf
from estimates.calibration.views import calibration
from estimates.desk import views as desk
from estimates.populations import views as years
from estimates.populations.listing import populations
from estimates.views import home, overview, results, review, stock

urlpatterns = [
    path("", home.season_list, name="home"),
    path("seasons/<int:season_id>/", overview.overview, name="season"),
    path("seasons/<int:season_id>/concerns/", overview.review_warning, name="review-warning"),
    path("seasons/<int:season_id>/stock/", years.season_years, name="stock"),
    path("seasons/<int:season_id>/stock/<str:name>", years.season_years_file),
    path("programs/<int:program_id>/bulletin/", bulletin, name="bulletin"),
    path("programs/<int:program_id>/bulletin.pdf", bulletin_pdf, name="bulletin-pdf"),
    path("programs/<int:program_id>/populations/", populations, name="populations"),
    path("programs/<int:program_id>/populations/<int:population_id>/", years.population, name="population"),
    path("programs/<int:program_id>/populations/<int:population_id>/<str:name>", years.population_file),
    path("seasons/<int:season_id>/pictures/<slug:key>.svg", stock.picture, name="picture"),
    path("seasons/<int:season_id>/state/", results.result_state, name="result-state"),
    path("seasons/<int:season_id>/report/", results.report_start, name="report"),
    path("seasons/<int:season_id>/report/<slug:key>/", results.chapter, name="chapter"),
    path("seasons/<int:season_id>/plan/", desk.edit_plan, name="plan"),
    path("seasons/<int:season_id>/plan/try/", desk.try_plan, name="try-plan"),
    path("seasons/<int:season_id>/plan/<int:trial_id>/", desk.show_trial, name="trial"),
    path("seasons/<int:season_id>/plan/<int:trial_id>/edit/", desk.edit_plan, name="edit-trial"),
    path("seasons/<int:season_id>/plan/<int:trial_id>/state/", desk.trial_state, name="trial-state"),
    path("seasons/<int:season_id>/calibration/", calibration, name="calibration"),
    path("seasons/<int:season_id>/sign-off/", review.review, name="review"),
    path(
        "seasons/<int:season_id>/sign-off/<int:version>/changes/", review.changes_since, name="changes-since"
    ),
]
