"""What every endpoint shares: who may call it, paging, and strictness about what was asked."""

from collections.abc import Callable, Collection
from typing import Any, cast

from django.shortcuts import get_object_or_404
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from drf_spectacular.openapi import AutoSchema
from rest_framework import exceptions, serializers
from rest_framework.generics import GenericAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import JSONParser
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from escapement_site.accounts.access import require
from escapement_site.accounts.models import Ability, User
from surveys.api.models import Token
from surveys.api.problems import ProblemSerializer, TooLarge, problem_response
from surveys.models import Season

LARGEST_BODY = 100_000  # bytes; several times the largest record


class Pages(PageNumberPagination):
    page_size = 200
    page_size_query_param = "page_size"
    max_page_size = 5000
    page_query_description = "Counted from 1."
    page_size_query_description = f"{page_size} unless given, and at most {max_page_size:,}."


class RecordParser(JSONParser):
    def parse(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().parse(*arguments, **options)
        except RecursionError:
            raise exceptions.ParseError("The JSON is nested too deeply.") from None


class WithProblems(AutoSchema):
    def get_description(self) -> str:  # type: ignore[override]
        return ""  # docstrings here are for maintainers

    def get_operation(self, *arguments: Any, **options: Any) -> Any:
        operation = super().get_operation(*arguments, **options)
        if operation:
            problem = self.resolve_serializer(ProblemSerializer, "response").ref
            content = {"application/json": {"schema": problem}}
            operation["responses"]["4XX"] = {"description": "Refused; nothing changed.", "content": content}
        return operation


@method_decorator(never_cache, name="dispatch")
class Endpoint(GenericAPIView[Any]):
    schema = WithProblems()
    parser_classes = [RecordParser]
    pagination_class: type[Pages] | None = None
    query_class: type[serializers.Serializer[Any]] = serializers.Serializer  # the parameters that it takes
    metadata_class = None  # the schema describes the API, not OPTIONS

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def get_exception_handler(self) -> Callable[..., Response | None]:
        return problem_response

    def initial(self, request: Request, *arguments: Any, **path: Any) -> None:
        super().initial(request, *arguments, **path)
        self.check_access(request)
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and int(length) > LARGEST_BODY:
            raise TooLarge
        # A misspelt filter would otherwise pass for "everything".
        known = {*self.parameter_names(), *(("page", "page_size") if self.pagination_class else ())}
        if unknown := sorted(request.query_params.keys() - known):
            raise exceptions.ValidationError(dict.fromkeys(unknown, "There is no such parameter."), "unknown")

    def check_access(self, request: Request) -> None:
        if (
            request.method not in SAFE_METHODS
            and isinstance(request.auth, Token)
            and not request.auth.may_write
        ):
            raise exceptions.PermissionDenied("This token may only read.")

    def parameter_names(self) -> Collection[str]:
        return list(self.query_class().fields)

    def query(self) -> dict[str, Any]:
        query = self.query_class(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        return dict(query.validated_data)

    def page_of(self, rows: Any) -> Response:
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(rows), many=True).data)


class SeasonEndpoint(Endpoint):
    """To an outsider, the season does not exist."""

    season: Season

    def check_access(self, request: Request) -> None:
        seasons = Season.objects.filter(program__in=self.user.program_ids())
        self.season = get_object_or_404(seasons, pk=self.kwargs["season_id"])
        super().check_access(request)

    def require(self, ability: Ability) -> None:
        require(self.user, self.season.program_id, ability)
