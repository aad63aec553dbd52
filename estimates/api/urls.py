from django.urls import path

from estimates.api import views

urlpatterns = [
    path("seasons/<int:season_id>/result/", views.Summary.as_view()),
    path("seasons/<int:season_id>/figures/", views.Figures.as_view()),
    path("seasons/<int:season_id>/tables/", views.Tables.as_view()),
    path("seasons/<int:season_id>/tables/<str:key>/", views.OneTable.as_view()),
]
