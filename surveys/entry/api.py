"""What a device asks of the server. See docs/reference/sync.md."""

from collections.abc import Mapping
from typing import IO, Any, cast
from uuid import UUID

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
from rest_framework.utils.json import strict_constant
from rest_framework.views import APIView

from escapement_site.accounts.access import require
from escapement_site.accounts.models import Ability, User
from surveys.entry.addresses import note_visit
from surveys.entry.identity import Vouchers, installation
from surveys.entry.owners import owner_key
from surveys.entry.pulling import changes_since
from surveys.entry.receiving import receive
from surveys.entry.restores import has_reached, mark_of, season_of_release_0_1, standing_of
from surveys.entry.shallow_json import loads_shallow
from surveys.entry.stamp import stamped
from surveys.models import Season

LARGEST_BATCH = 500
MOST_DAYS = 20
MOST_SEASONS = 200
MOST_IDS = 2000


class DeviceSession(SessionAuthentication):
    """Answers 401 to whatever signing in again will cure, which leaves 403 to mean the wrong role."""

    def authenticate_header(self, request: Request) -> str:
        return "Session"

    def enforce_csrf(self, request: Request) -> None:
        try:
            super().enforce_csrf(request)
        except exceptions.PermissionDenied as error:
            raise exceptions.AuthenticationFailed(error.detail) from error


class ShallowParser(JSONParser):
    """An entry that is nested without end is refused by itself, and does not take its batch with it."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            return loads_shallow(stream.read().decode(), parse_constant=strict_constant)
        except ValueError as error:
            raise exceptions.ParseError(f"The request is not JSON: {error}") from error


class Rewound(exceptions.APIException):
    status_code = 409
    default_detail = "The server no longer has all that it had confirmed to this device."


def _text(length: int) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, trim_whitespace=False, max_length=length)


class PullQuery(serializers.Serializer[Any]):
    cursor = _text(100)
    day = serializers.ListField(child=serializers.DateField(), default=list, max_length=MOST_DAYS)


class KnownSeason(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    installation = serializers.UUIDField(default=None, allow_null=True)
    mark = _text(100)
    entries = serializers.ListField(child=serializers.UUIDField(), default=None, max_length=MOST_IDS)


class NumberedSeason(serializers.Serializer[Any]):
    number = serializers.IntegerField(min_value=0, max_value=2**31 - 1)
    name = _text(1000)
    owner = _text(100)
    cursor = _text(100)


class CheckQuery(serializers.Serializer[Any]):
    seasons = serializers.ListField(child=KnownSeason(), default=list, max_length=MOST_SEASONS)
    numbered = serializers.ListField(child=NumberedSeason(), default=list, max_length=MOST_SEASONS)
    unsent = serializers.IntegerField(default=None, min_value=0)
    keeps_sheets = serializers.BooleanField(default=False)


@extend_schema(exclude=True)
@method_decorator([stamped, never_cache, gzip_page], name="dispatch")
class DeviceView(APIView):
    authentication_classes = [DeviceSession]
    permission_classes = [IsAuthenticated]
    parser_classes = [ShallowParser]
    renderer_classes = [JSONRenderer]
    throttle_classes = []

    def person(self) -> User:
        user = cast(User, self.request.user)
        # A page left open can outlive its login, and must not send as whoever signed in next.
        if self.request.headers.get("X-Entries-Of", owner_key(user)) != owner_key(user):
            raise exceptions.AuthenticationFailed("Someone else is now signed in on this device.")
        return user

    def season(self, **identity: object) -> Season:
        user = self.person()
        season = get_object_or_404(Season, **identity)
        require(user, season.program_id, Ability.ENTER)
        return season

    def changes(self, season: Season, traced: bool) -> dict[str, Any]:
        query = PullQuery(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        return changes_since(season, query.validated_data["cursor"], query.validated_data["day"], traced)

    def entries(self) -> list[Any]:
        sent = self.request.data
        entries = sent.get("entries") if isinstance(sent, dict) else None
        if not isinstance(entries, list) or len(entries) > LARGEST_BATCH:
            raise exceptions.ParseError(
                f"Send an object whose “entries” is a list of at most {LARGEST_BATCH}."
            )
        return entries


class Sync(DeviceView):
    """POST sends entries, GET fetches what a device needs. Release 0.1.0 gives the season's row number."""

    def get(self, request: Request, season_id: int) -> Response:
        return Response(self.changes(self.season(pk=season_id), traced=False))

    def post(self, request: Request, season_id: int) -> Response:
        return Response({"outcomes": receive(self.season(pk=season_id), self.person(), self.entries())})


class SyncByUuid(DeviceView):
    """The same, for a device that must first hear of a restore if there has been one."""

    def get(self, request: Request, season_uuid: UUID) -> Response:
        season = self._unless_rewound(season_uuid)
        changes = self.changes(season, traced=True)
        if changes["rewound"]:
            raise Rewound
        return Response(changes | {"mark": mark_of(season), "installation": installation().uuid})

    def post(self, request: Request, season_uuid: UUID) -> Response:
        season = self._unless_rewound(season_uuid)
        outcomes = receive(season, self.person(), self.entries(), Vouchers(season))
        return Response({"outcomes": outcomes, "mark": mark_of(season)})

    def _unless_rewound(self, season_uuid: UUID) -> Season:
        season = self.season(uuid=season_uuid)
        if not has_reached(season, self.request.headers.get("X-Mark", "")):
            raise Rewound
        return season


class Check(DeviceView):
    """How each season on a device stands with this server."""

    def post(self, request: Request) -> Response:
        user, here = self.person(), installation().uuid
        query = CheckQuery(data=request.data)
        query.is_valid(raise_exception=True)
        asked, others = query.validated_data, []
        if asked["unsent"] is not None:
            agent, address = request.headers.get("User-Agent", ""), f"{request.scheme}://{request.get_host()}"
            others = note_visit(user, agent, address, asked["keeps_sheets"], asked["unsent"])
        return Response(
            {
                "installation": here,
                "seasons": [standing_of(season, here) for season in asked["seasons"]],
                "numbered": [season_of_release_0_1(**season) for season in asked["numbered"]],
                "addresses": [{"address": each.address, "last_seen": each.last_seen} for each in others],
            }
        )
