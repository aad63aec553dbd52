from django.urls import include, path

from surveys.records.views import day, editing, lists, quality

_of_a_season = [
    path("day/", day.day, name="day"),
    path("quality/", quality.data_quality, name="quality"),
    path("records/", lists.files, name="records"),
    path("records/changes/", lists.changes, name="changes"),
    path("records/tag/", lists.tag_life, name="tag"),
    path("records/<slug:file>/", lists.record_list, name="record-list"),
    path("records/<slug:file>/add/", editing.add, name="record-add"),
    path("records/<slug:file>/<uuid:uuid>/", editing.record, name="record"),
    path(
        "records/<slug:file>/<uuid:uuid>/delete/",
        editing.set_deleted,
        {"deleted": True},
        name="record-delete",
    ),
    path(
        "records/<slug:file>/<uuid:uuid>/restore/",
        editing.set_deleted,
        {"deleted": False},
        name="record-restore",
    ),
]
urlpatterns = [path("seasons/<int:season_id>/", include(_of_a_season))]
