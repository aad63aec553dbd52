"""Seasons, and what is read but not written here: reaches, history and warnings."""

from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.access import seasons_of
from surveys.api.base import Endpoint, Pages, SeasonEndpoint
from surveys.api.record_serializers import WarningSerializer
from surveys.checks import KINDS
from surveys.models import RECORD_MODELS, Change, Season, SeasonReach, Status
from surveys.records.quality import accepted_keys, record_warnings


class SeasonSerializer(serializers.ModelSerializer[Season]):
    program = serializers.CharField(source="program.name")
    plan = serializers.DictField(
        source="plan_settings", help_text="The choices that differ from the defaults."
    )

    class Meta:
        model = Season
        fields = [
            "id",
            "program",
            "name",
            "species",
            "year",
            "stock",
            "starts_on",
            "ends_on",
            "status",
            "revision",
            "plan",
            "source",
            "notes",
        ]
        validators: list[Any] = []


class ReachSerializer(serializers.ModelSerializer[SeasonReach]):
    reach = serializers.CharField(source="name")
    stream = serializers.CharField(source="stream_name")

    class Meta:
        model = SeasonReach
        fields = ["reach", "stream", "area", "section", "method", "description"]


class ChangeSerializer(serializers.ModelSerializer[Change]):
    user = serializers.CharField(allow_null=True)
    batch = serializers.CharField(allow_null=True, help_text="The name of the import.")

    class Meta:
        model = Change
        fields = ["season_revision", "at", "user", "subject", "record", "batch", "action", "before", "after"]


class SeasonQuery(serializers.Serializer[Any]):
    name = serializers.CharField(required=False)
    species = serializers.CharField(required=False)
    year = serializers.IntegerField(required=False)
    status = serializers.ChoiceField(Status.values, required=False)


class ChangeQuery(serializers.Serializer[Any]):
    record = serializers.UUIDField(required=False)
    subject = serializers.CharField(required=False, help_text="A record file, plan, season or reaches.")
    changed_after = serializers.IntegerField(
        source="season_revision__gt", required=False, help_text="A revision of the season."
    )


class WarningQuery(serializers.Serializer[Any]):
    code = serializers.ChoiceField(list(KINDS), required=False)
    file = serializers.ChoiceField(list(RECORD_MODELS), required=False)
    record = serializers.UUIDField(required=False)
    accepted = serializers.BooleanField(required=False, allow_null=True)


def described(tag: str, operation_id: str, summary: str, responses: Any, query: Any = None) -> Any:
    parameters = [query] if query else []
    return extend_schema(
        operation_id=operation_id, summary=summary, tags=[tag], responses=responses, parameters=parameters
    )


class SeasonList(Endpoint):
    serializer_class, query_class, pagination_class = SeasonSerializer, SeasonQuery, Pages

    @described(
        "seasons",
        "list_seasons",
        "List the seasons that you may read",
        SeasonSerializer(many=True),
        SeasonQuery,
    )
    def get(self, request: Request) -> Response:
        seasons = seasons_of(self.user).filter(**self.query()).select_related("program")
        return self.page_of(seasons.order_by("-year", "name", "pk"))


class SeasonDetail(SeasonEndpoint):
    @described("seasons", "read_season", "Read a season and its plan", SeasonSerializer)
    def get(self, request: Request, season_id: int) -> Response:
        return Response(SeasonSerializer(self.season).data)


class ReachList(SeasonEndpoint):
    serializer_class, pagination_class = ReachSerializer, Pages

    @described("seasons", "list_reaches", "List its reaches", ReachSerializer(many=True))
    def get(self, request: Request, season_id: int) -> Response:
        return self.page_of(self.season.reaches.all())


class ChangeList(SeasonEndpoint):
    serializer_class, query_class, pagination_class = ChangeSerializer, ChangeQuery, Pages

    @described(
        "seasons", "list_changes", "List its history, oldest first", ChangeSerializer(many=True), ChangeQuery
    )
    def get(self, request: Request, season_id: int) -> Response:
        return self.page_of(self.season.changes.filter(**self.query()).select_related("user", "batch"))


class WarningList(SeasonEndpoint):
    serializer_class, query_class, pagination_class = WarningSerializer, WarningQuery, Pages

    @described("seasons", "list_warnings", "List its warnings", WarningSerializer(many=True), WarningQuery)
    def get(self, request: Request, season_id: int) -> Response:
        wanted = {name: value for name, value in self.query().items() if value not in (None, "")}
        accepted = accepted_keys(self.season)
        rows = (
            asdict(warning) | {"accepted": warning.key in accepted}
            for warning in record_warnings(self.season)
        )
        return self.page_of([row for row in rows if wanted.items() <= row.items()])
