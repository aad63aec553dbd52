from django.urls import include, path

from estimates.manuscript import editor, finishing, pages, pictures, reviewing

_of_a_season = [
    path("", pages.manuscript, name="manuscript"),
    path("history/", pages.history, name="manuscript-history"),
    path("finish/", finishing.finish, name="manuscript-finish"),
    path("comments/", reviewing.comment, name="manuscript-comment"),
    path("comments/from-word/", reviewing.from_word, name="manuscript-comments-from-word"),
    path("comments/<int:comment_id>/resolve/", reviewing.resolve, name="manuscript-comment-resolve"),
    path("edit/", editor.editor, name="manuscript-editor"),
    path("edit/preview/", editor.preview, name="manuscript-preview"),
    path("edit/discard/", editor.discard, name="manuscript-discard"),
    path("pictures/", pictures.upload, name="manuscript-pictures"),
    path("pictures/<int:picture_id>/", pictures.picture, name="manuscript-picture"),
    path("pictures/<int:picture_id>/remove/", pictures.remove, name="manuscript-picture-remove"),
]

urlpatterns = [path("seasons/<int:season_id>/manuscript/", include(_of_a_season))]
