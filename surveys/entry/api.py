"""The sync endpoint: POST sends entries, GET fetches what a device needs in order to work offline."""

from typing import Any, cast

from django.shortcuts import get_object_or_404
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from django.views.decorators.gzip import gzip_page
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.authentication import SessionAuthentication
from rest_framework.parsers import JSONParser
from rest_framework.permissions import IsAuthenticated
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from escapement_site.accounts.access import require
from escapement_site.accounts.models import Ability, User
from surveys.entry.owners import owner_key
from surveys.entry.pulling import changes_since
from surveys.entry.receiving import receive
from surveys.models import Season

LARGEST_BATCH = 500
MOST_DAYS = 20


class DeviceSession(SessionAuthentication):
    """Answers 401 to whatever signing in again will cure, which leaves 403 to mean the wrong role."""

    def authenticate_header(self, request: Request) -> str:
        return "Session"

    def enforce_csrf(self, request: Request) -> None:
        try:
            super().enforce_csrf(request)
        except exceptions.PermissionDenied as error:
            raise exceptions.AuthenticationFailed(error.detail) from error


class PullQuery(serializers.Serializer[Any]):
    cursor = serializers.CharField(default="", allow_blank=True, max_length=100)
    day = serializers.ListField(child=serializers.DateField(), default=list, max_length=MOST_DAYS)


@extend_schema(exclude=True)
@method_decorator([never_cache, gzip_page], name="dispatch")
class Sync(APIView):
    authentication_classes = [DeviceSession]
    permission_classes = [IsAuthenticated]
    parser_classes = [JSONParser]
    renderer_classes = [JSONRenderer]
    throttle_classes = []

    def get(self, request: Request, season_id: int) -> Response:
        season = self._season(request, season_id)
        query = PullQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        return Response(changes_since(season, query.validated_data["cursor"], query.validated_data["day"]))

    def post(self, request: Request, season_id: int) -> Response:
        season = self._season(request, season_id)
        entries = request.data.get("entries") if isinstance(request.data, dict) else None
        if not isinstance(entries, list) or len(entries) > LARGEST_BATCH:
            raise exceptions.ParseError(
                f"Send an object whose “entries” is a list of at most {LARGEST_BATCH}."
            )
        return Response({"outcomes": receive(season, cast(User, request.user), entries)})

    def _season(self, request: Request, season_id: int) -> Season:
        user = cast(User, request.user)
        # A page left open can outlive its login, and must not send as whoever signed in next.
        if request.headers.get("X-Entries-Of", owner_key(user)) != owner_key(user):
            raise exceptions.AuthenticationFailed("Someone else is now signed in on this device.")
        season = get_object_or_404(Season, pk=season_id)
        require(user, season.program_id, Ability.ENTER)
        return season
