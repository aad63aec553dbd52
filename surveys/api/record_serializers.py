"""A record as JSON. The serializers type the values; the ledger judges them."""

from collections.abc import Mapping
from datetime import time
from functools import cache
from typing import Any, NamedTuple

from rest_framework import serializers

from surveys.format.columns import Column
from surveys.models import Record

_KEPT_BY_THE_SERVER = ("id", "revision", "season_revision", "deleted", "extra", "warnings")


class WarningSerializer(serializers.Serializer[Any]):
    record = serializers.UUIDField()
    file = serializers.CharField()
    column = serializers.CharField()
    code = serializers.CharField()
    message = serializers.CharField()
    accepted = serializers.BooleanField(help_text="An analyst has accepted it on the data-quality page.")


class _Stored(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    revision = serializers.IntegerField(help_text="Rises with each change to this record.")
    season_revision = serializers.IntegerField(help_text="The season's revision when this last changed.")
    deleted = serializers.BooleanField()
    extra = serializers.DictField(help_text="The program's own fields, and an imported file's other columns.")
    warnings = WarningSerializer(many=True, required=False, help_text="Left out of lists.")

    def to_representation(self, record: Record) -> dict[str, Any]:
        return as_json(record)


class _Sent(serializers.Serializer[Any]):
    def to_internal_value(self, sent: Any) -> Any:
        """A misspelt column would lose its value unseen. A record that was read can be sent back whole."""
        if isinstance(sent, Mapping) and (unknown := sent.keys() - {*self.fields, *_KEPT_BY_THE_SERVER}):
            raise serializers.ValidationError(
                dict.fromkeys(sorted(unknown), "There is no such column."), "unknown"
            )
        return super().to_internal_value(sent)


class _New(_Sent):
    id = serializers.UUIDField(
        required=False, help_text="Choose one, and sending again cannot double the record."
    )


class BasedOn(serializers.Serializer[Any]):
    revision = serializers.IntegerField(min_value=1, help_text="The record's revision when you read it.")


class _Correction(_Sent, BasedOn):
    pass


class RecordSerializers(NamedTuple):
    stored: type[serializers.Serializer[Any]]
    new: type[serializers.Serializer[Any]]
    correction: type[serializers.Serializer[Any]]


def as_json(record: Record) -> dict[str, Any]:
    values = {name: value for name, value in record.values().items() if name in record.file.by_name}
    for name, value in values.items():
        if isinstance(value, time):
            values[name] = f"{value:%H:%M}"
    kept = {"revision": record.revision, "season_revision": record.season_revision, "deleted": record.deleted}
    return {"id": record.uuid, **values, **kept, "extra": record.extra or {}}


@cache
def serializers_of(model: type[Record]) -> RecordSerializers:
    def build(suffix: str, base: type, whole: bool) -> Any:
        fields = {column.name: _field(column, whole and column.required) for column in model.file.columns}
        return type(f"{model.__name__}{suffix}", (base,), fields)

    return RecordSerializers(
        build("", _Stored, True), build("New", _New, True), build("Correction", _Correction, False)
    )


def _field(column: Column, required: bool) -> "serializers.Field[Any, Any, Any, Any]":
    optional = not column.required
    note = f"{column.default} when blank" if column.default else ""
    note = "; ".join(filter(None, (column.about, note)))
    common: dict[str, Any] = {"required": required, "allow_null": optional, "help_text": note or None}
    if column.choices:
        return serializers.ChoiceField(column.choices, allow_blank=optional and column.is_text, **common)
    match column.kind:
        case "date":
            return serializers.DateField(**common)
        case "time":
            return serializers.RegexField(
                r"^([01][0-9]|2[0-3]):[0-5][0-9]$",
                error_messages={"invalid": "Write it like 08:30."},
                **common,
            )
        case "integer":
            return serializers.IntegerField(
                min_value=int(column.minimum), max_value=int(column.maximum), **common
            )
        case "number":
            return serializers.FloatField(min_value=column.minimum, max_value=column.maximum, **common)
    return serializers.CharField(max_length=column.max_length, allow_blank=optional, **common)
