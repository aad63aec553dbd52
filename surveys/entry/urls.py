from django.urls import path

from surveys.entry.api import Sync

urlpatterns = [
    path("seasons/<int:season_id>/sync/", Sync.as_view(), name="sync"),
]
