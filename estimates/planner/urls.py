from django.urls import path

from estimates.planner import views

urlpatterns = [
    path("planner/", views.planner, name="planner"),
    path("planner/<slug:key>.svg", views.planner_chart, name="planner-chart"),
]
