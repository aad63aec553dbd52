from django.urls import path

from surveys.setup import own_fields, views

urlpatterns = [
    path("programs/<int:program_id>/streams/", views.streams, name="streams"),
    path("programs/<int:program_id>/streams/<int:stream_id>/", views.streams, name="stream"),
    path("programs/<int:program_id>/seasons/new/", views.new_season, name="new-season"),
    path("seasons/<int:season_id>/archive/", views.shelf, name="shelf"),
    path("seasons/<int:season_id>/setup/", views.season_details, name="season-setup"),
    path("seasons/<int:season_id>/setup/reaches/", views.season_reaches, name="season-reaches"),
    path("seasons/<int:season_id>/setup/fields/", own_fields.own_fields, name="season-fields"),
]
