from django.urls import path

from estimates.exchange import views

urlpatterns = [
    path("seasons/<int:season_id>/nuseds.csv", views.nuseds, name="nuseds"),
    path("seasons/<int:season_id>/cwt-recoveries.csv", views.psc_recoveries, name="psc-recoveries"),
    path("seasons/<int:season_id>/review-pack.zip", views.review_pack, name="review-pack"),
]
