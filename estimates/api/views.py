"""The last stored result, or an approved version. Each answer says how fresh it is."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escapement_site.accounts.models import Ability
from estimates.api.serializers import (
    FiguresSerializer,
    ResultSerializer,
    TableSerializer,
    TablesSerializer,
    table_content,
)
from estimates.models import Result, computation_of
from estimates.reports.document import Notice
from surveys.api.base import SeasonEndpoint
from surveys.api.seasons import described


class VersionQuery(serializers.Serializer[Any]):
    version = serializers.IntegerField(
        required=False, help_text="An approved version, instead of the latest result."
    )


def _any_of(help_text: str = "") -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(allow_blank=True), required=False, help_text=help_text
    )


class FigureQuery(VersionQuery):
    quantity = _any_of()
    area = _any_of("An empty value asks for the whole season.")
    sex = _any_of("An empty value asks for all fish together.")
    group = _any_of()


class ResultEndpoint(SeasonEndpoint):
    query_class = VersionQuery

    def result(self) -> tuple[Result | None, dict[str, Any]]:
        """The result that was asked for, and its freshness."""
        version, season = self.query().get("version"), self.season
        result: Result | None
        if version is None:
            computation = computation_of(season)
            result, state, season = computation.result, computation.state, computation.season
            standing = season.approvals.filter(result=result, reopened_at=None)
            version = standing.values_list("version", flat=True).first()
        else:
            self.require(Ability.DOWNLOAD)  # as the sign-off pages do
            approval = get_object_or_404(season.approvals, version=version)
            result, state = approval.result, "superseded" if approval.reopened_at else "current"
        made = {name: result and getattr(result, name) for name in ("revision", "computed_at", "software")}
        return result, {
            "state": state,
            "season_revision": season.revision,
            "approved_version": version,
            **made,
        }


class Summary(ResultEndpoint):
    @described("results", "read_result", "Read the headline estimate", ResultSerializer, VersionQuery)
    def get(self, request: Request, season_id: int) -> Response:
        result, freshness = self.result()
        blocks = result.report.blocks() if result else ()
        content = {
            "freshness": freshness,
            "headline": result and result.headline,
            "notices": [block for block in blocks if isinstance(block, Notice) and block.overview],
            "about": result.report.notes if result else self.season.notes,
        }
        return Response(ResultSerializer(content).data)


class Figures(ResultEndpoint):
    query_class = FigureQuery

    @described("results", "list_figures", "List every computed figure", FiguresSerializer, FigureQuery)
    def get(self, request: Request, season_id: int) -> Response:
        result, freshness = self.result()
        wanted = {name: values for name, values in self.query().items() if name != "version"}
        figures = [
            figure
            for figure in (result.figures if result else ())
            if all(getattr(figure, name) in values for name, values in wanted.items())
        ]
        return Response(FiguresSerializer({"freshness": freshness, "figures": figures}).data)


class Tables(ResultEndpoint):
    @described("results", "list_tables", "List the report's tables", TablesSerializer, VersionQuery)
    def get(self, request: Request, season_id: int) -> Response:
        result, freshness = self.result()
        tables = result.report.tables() if result else []
        return Response(TablesSerializer({"freshness": freshness, "tables": tables}).data)


class OneTable(ResultEndpoint):
    @described("results", "read_table", "Read one table", TableSerializer, VersionQuery)
    def get(self, request: Request, season_id: int, key: str) -> Response:
        result, freshness = self.result()
        for table in result.report.tables() if result else ():
            if table.key == key:
                return Response(TableSerializer(table_content(table) | {"freshness": freshness}).data)
        raise exceptions.NotFound("This season's report has no such table.")
