"""The same six operations for the records of every file."""

from collections.abc import Collection
from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.api.base import Pages, SeasonEndpoint
from surveys.api.record_serializers import BasedOn, WarningSerializer, as_json, serializers_of
from surveys.ledger import RevisionConflict, complete_values, editing
from surveys.models import Record
from surveys.records.filters import filter_class, records_of
from surveys.records.quality import warnings_about


class SeasonFilters(DjangoFilterBackend):
    def get_filterset_kwargs(self, request: Request, records: QuerySet[Any], view: SeasonEndpoint) -> Any:
        return super().get_filterset_kwargs(request, records, view) | {"season": view.season}


class RecordEndpoint(SeasonEndpoint):
    model: type[Record]

    def check_access(self, request: Request) -> None:
        super().check_access(request)
        if request.method not in SAFE_METHODS:
            self.require(self.model.ability)

    def stored(self, record_id: UUID) -> Record:
        record: Record = get_object_or_404(records_of(self.season, self.model), uuid=record_id)
        return record

    def sent(self, serializer_class: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        serializer = serializer_class(data=self.request.data)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def answer(self, record: Record, status: int = 200) -> Response:
        found = warnings_about(self.season, {record.uuid})
        warnings = [asdict(warning) | {"accepted": bool(acceptance)} for warning, acceptance in found]
        return Response(as_json(record) | {"warnings": WarningSerializer(warnings, many=True).data}, status)


class RecordList(RecordEndpoint):
    pagination_class = Pages
    filter_backends = [SeasonFilters]

    def parameter_names(self) -> Collection[str]:
        return list(filter_class(self.model).base_filters)

    def get(self, request: Request, season_id: int) -> Response:
        return self.page_of(self.filter_queryset(records_of(self.season, self.model).order_by("pk")))

    def post(self, request: Request, season_id: int) -> Response:
        values = self.sent(serializers_of(self.model).new)
        record_id = values.pop("id", None)
        with editing(self.season, self.user) as edit:
            record = self._sent_before(record_id, values) or edit.add(self.model, values, record_id)
        return self.answer(record, 201 if edit.changed else 200)

    def _sent_before(self, record_id: UUID | None, values: dict[str, Any]) -> Record | None:
        earlier = self.model.objects.filter(uuid=record_id).first() if record_id else None
        if earlier and earlier.season_id != self.season.pk:
            raise serializers.ValidationError({"id": "This id is taken."}, "duplicate")
        if earlier and (earlier.deleted or earlier.values() != complete_values(self.model.file, values)):
            raise RevisionConflict(earlier)
        return earlier


class RecordDetail(RecordEndpoint):
    query_class = BasedOn

    def parameter_names(self) -> Collection[str]:
        return super().parameter_names() if self.request.method == "DELETE" else ()

    def get(self, request: Request, season_id: int, id: UUID) -> Response:
        return self.answer(self.stored(id))

    def patch(self, request: Request, season_id: int, id: UUID) -> Response:
        record, values = self.stored(id), self.sent(serializers_of(self.model).correction)
        revision = values.pop("revision")
        with editing(self.season, self.user) as edit:
            record = edit.change(record, values, based_on=revision)
        return self.answer(record)

    def delete(self, request: Request, season_id: int, id: UUID) -> Response:
        record, revision = self.stored(id), self.query()["revision"]
        with editing(self.season, self.user) as edit:
            record = edit.delete(record, based_on=revision)
        return self.answer(record)


class RecordRestore(RecordEndpoint):
    def post(self, request: Request, season_id: int, id: UUID) -> Response:
        with editing(self.season, self.user) as edit:
            record = edit.restore(self.stored(id))
        return self.answer(record)


def record_urls(model: type[Record]) -> list[URLPattern]:
    file, shapes = model.file.name, serializers_of(model)

    def described(verb: str, summary: str, **details: Any) -> Any:
        details = {"responses": shapes.stored} | details
        return extend_schema(operation_id=f"{verb}_{file}", summary=summary, tags=[file], **details)

    def view(base: type[RecordEndpoint], **operations: Any) -> Any:
        attributes = {
            "model": model,
            "queryset": model.objects.none(),
            "serializer_class": shapes.stored,
            "filterset_class": filter_class(model),
        }
        endpoint: Any = type(f"{model.__name__}{base.__name__}", (base,), attributes)
        return extend_schema_view(**operations)(endpoint).as_view()

    listing = view(
        RecordList,
        get=described("list", "List records, oldest first", responses=shapes.stored(many=True)),
        post=described(
            "add", "Add a record", request=shapes.new, responses={201: shapes.stored, 200: shapes.stored}
        ),
    )
    detail = view(
        RecordDetail,
        get=described("read", "Read a record, with its warnings"),
        patch=described("correct", "Correct the columns given", request=shapes.correction),
        delete=described(
            "delete",
            "Delete a record; it can be restored",
            parameters=[BasedOn],
            responses={200: shapes.stored},
        ),
    )
    restore = view(RecordRestore, post=described("restore", "Restore a deleted record", request=None))
    return [
        path(f"records/{file}/", listing),
        path(f"records/{file}/<uuid:id>/", detail),
        path(f"records/{file}/<uuid:id>/restore/", restore),
    ]
