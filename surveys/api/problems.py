"""Every refusal has one shape: a sentence, and the columns or parameters at fault."""

from collections.abc import Iterator
from typing import Any

from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from surveys.api.record_serializers import as_json
from surveys.entry.entries import printable
from surveys.ledger import RecordRefused, RevisionConflict, SeasonLocked


class FaultSerializer(serializers.Serializer[Any]):
    column = serializers.CharField(help_text="The column or parameter; blank for the whole request.")
    code = serializers.CharField()
    message = serializers.CharField()


class ProblemSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    faults = FaultSerializer(many=True, required=False, help_text="With status 400.")
    current = serializers.DictField(required=False, help_text="With status 409: the record as it is stored.")


class TooLarge(exceptions.APIException):
    status_code = 413
    default_detail = "A request holds one record. Import a file to add many."


def problem_response(error: Exception, context: dict[str, Any]) -> Response | None:
    match error:
        case SeasonLocked():
            return Response({"detail": str(error)}, 423)
        case RevisionConflict():
            return Response({"detail": str(error), "current": as_json(error.current)}, 409)
        case RecordRefused():
            return _invalid([(fault.column, fault.code, fault.message) for fault in error.findings])
        case exceptions.ValidationError():
            return _invalid(list(_faults(error.detail)))
    return exception_handler(error, context)


def _faults(detail: Any, column: str = "") -> Iterator[tuple[str, str, str]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _faults(inner, column or ("" if name == "non_field_errors" else name))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _faults(inner, column)
    else:
        yield column, detail.code, str(detail)


def _invalid(found: list[tuple[str, str, str]]) -> Response:
    faults = [
        {"column": printable(column), "code": code, "message": printable(message)}
        for column, code, message in found
    ]
    sentences = (f"{fault['column']}: {fault['message']}".removeprefix(": ").rstrip(".") for fault in faults)
    return Response({"detail": f"{'; '.join(sentences)}.", "faults": faults}, 400)
