from django.urls import path

from estimates.api import views
from estimates.bulletin.api import Bulletin

urlpatterns = [
    path("bulletin/", Bulletin.as_view()),
    path("seasons/<int:season_id>/result/", views.Summary.as_view()),
    path("seasons/<int:season_id>/figures/", views.Figures.as_view()),
    path("seasons/<int:season_id>/tables/", views.Tables.as_view()),
    path("seasons/<int:season_id>/tables/<str:key>/", views.OneTable.as_view()),
]
