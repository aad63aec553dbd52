from django.urls import path

from estimates.downloads import views

urlpatterns = [
    path("seasons/<int:season_id>/charts/<slug:key>.svg", views.chart_image, name="chart-image"),
]
