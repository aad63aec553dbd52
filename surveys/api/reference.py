"""The OpenAPI schema, and a page drawn from it that needs no script and no other site."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.api.base import Endpoint

Json = dict[str, Any]


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    required: bool
    description: str
    shape: str = ""  # the name of another shape that it holds


@dataclass(frozen=True)
class Operation:
    method: str
    path: str
    summary: str
    parameters: list[Field]
    sends: list[Field]
    answers: str
    paged: bool


@cache
def openapi_schema() -> Json:
    schema: Json = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return schema


@extend_schema(exclude=True)
class Schema(Endpoint):
    def get(self, request: Request) -> Response:
        return Response(openapi_schema())


def reference(request: HttpRequest) -> HttpResponse:
    schema = openapi_schema()
    shapes = schema["components"]["schemas"]
    groups = defaultdict(list)
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            groups[operation["tags"][0]].append(_operation(method, path, operation, shapes))
    sent = {_sent_shape(operation) for methods in schema["paths"].values() for operation in methods.values()}
    context = {
        "groups": sorted(groups.items(), key=lambda group: (group[0] != "seasons", group[0] != "results")),
        "shapes": [
            (name, _fields(shape))
            for name, shape in shapes.items()
            if name not in sent and not name.startswith("Paginated")
        ],
        "address": request.build_absolute_uri("/api/v1/"),
    }
    return render(request, "api/reference.html", context)


def _operation(method: str, path: str, operation: Json, shapes: Json) -> Operation:
    parameters = [
        _field(
            parameter["name"],
            parameter["schema"] | {"description": parameter.get("description", "")},
            parameter.get("required", False),
        )
        for parameter in operation.get("parameters", ())
        if parameter["in"] == "query"
    ]
    answers = _shape_name(operation["responses"]["200"]["content"]["application/json"]["schema"])
    paged = answers.startswith("Paginated")
    if paged:
        answers = _shape_name(shapes[answers]["properties"]["results"])
    sends = _fields(shapes.get(_sent_shape(operation), {}))
    return Operation(method.upper(), path, operation["summary"], parameters, sends, answers, paged)


def _sent_shape(operation: Json) -> str:
    body = operation.get("requestBody")
    return _shape_name(body["content"]["application/json"]["schema"]) if body else ""


def _fields(shape: Json) -> list[Field]:
    required = shape.get("required", ())
    return [_field(name, value, name in required) for name, value in shape.get("properties", {}).items()]


def _field(name: str, schema: Json, required: bool) -> Field:
    item = schema.get("items", schema)
    choices = ", ".join(str(choice) for choice in item.get("enum", ()) if choice not in ("", None))
    kind = choices or item.get("format" if item.get("type") == "string" else "type") or item.get("type")
    shape = _shape_name(schema)
    kind = f"{'list of ' if 'items' in schema else ''}{'' if shape else kind or 'any value'}"
    return Field(name, kind, required, schema.get("description", ""), shape)


def _shape_name(schema: Json) -> str:
    inner = schema.get("items") or schema.get("allOf", [schema])[0]
    return str(inner.get("$ref", "")).rpartition("/")[2]
