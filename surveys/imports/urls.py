from django.urls import path

from surveys.imports import file_views, views

urlpatterns = [
    path("template.xlsx", file_views.template, name="template"),
    path("programs/<int:program_id>/seasons/import/", file_views.import_whole_season, name="import-season"),
    path("seasons/<int:season_id>/export.zip", file_views.export_season, name="export-season"),
    path("seasons/<int:season_id>/import/", views.imports, name="imports"),
    path("seasons/<int:season_id>/import/<int:upload_id>/", views.look_over, name="upload"),
    path("seasons/<int:season_id>/import/undo/<int:batch_id>/", views.undo, name="undo-import"),
    path("seasons/<int:season_id>/import/for-lab/<slug:key>.csv", file_views.lab_list, name="lab-list"),
]
