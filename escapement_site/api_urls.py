from django.urls import include, path

from surveys.api import reference, token_page

urlpatterns = [
    path("api/", reference.reference, name="api-reference"),
    path("api/tokens/", token_page.tokens, name="api-tokens"),
    path("api/tokens/<int:token_id>/revoke/", token_page.revoke, name="api-token-revoke"),
    path("api/v1/schema/", reference.Schema.as_view(), name="api-schema"),
    path("api/v1/", include("surveys.api.urls")),
    path("api/v1/", include("estimates.api.urls")),
]
