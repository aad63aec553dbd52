"""The filters of a file's records. The pages and the API take the same ones."""

from functools import cache
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Q, QuerySet

from surveys.format.columns import Column
from surveys.models import Record, Season
from surveys.records.words import column_label

_LABELS = (
    "tag",
    "second_tag",
    "sample",
    "head",
    "code",
    "group",
    "set",
    "crew",
    "species",
    "stock",
    "age",
    "area",
)


class AnyOf(filters.MultipleChoiceFilter):
    """Repeat the parameter to match any of several values."""

    def __init__(self, **options: Any) -> None:
        super().__init__(distinct=False, widget=forms.CheckboxSelectMultiple, **options)


class WholeNumber(filters.NumberFilter):
    field_class = forms.IntegerField


class RecordFilter(filters.FilterSet):
    q = filters.CharFilter(method="search", label="Search", help_text="Part of any label or note.")
    deleted = filters.ChoiceFilter(
        method="already_applied",
        choices=[("only", "Deleted records"), ("include", "Both")],
        empty_label="Current records",
        label="Show",
        help_text="Deleted records are left out unless asked for.",
    )
    changed_after = WholeNumber(
        field_name="season_revision",
        lookup_expr="gt",
        widget=forms.HiddenInput,
        help_text="Only what changed after this revision of the season.",
    )

    def __init__(self, *arguments: Any, season: Season, **options: Any) -> None:
        super().__init__(*arguments, **options)
        if "reach" in self.filters:
            places = list(season.reaches.values_list("name", "area"))
            for name, names in (
                ("reach", [name for name, _ in places]),
                ("area", [area for _, area in places]),
            ):
                self.filters[name].extra["choices"] = [(choice, choice) for choice in dict.fromkeys(names)]

    def filter_queryset(self, records: QuerySet[Any]) -> QuerySet[Any]:
        if (deleted := self.form.cleaned_data.get("deleted")) != "include":
            records = records.filter(deleted=deleted == "only")
        return super().filter_queryset(records)  # type: ignore[no-any-return]

    def already_applied(self, records: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return records

    def search(self, records: QuerySet[Any], name: str, text: str) -> QuerySet[Any]:
        return records.filter(containing(records.model, text))


def containing(model: type[Record], text: str) -> Q:
    free = [c.name for c in model.file.columns if c.kind == "text" and not c.choices and c.name != "reach"]
    return Q(*((f"{name}__icontains", text) for name in free), _connector=Q.OR)


def records_of(season: Season, model: type[Record]) -> QuerySet[Any]:
    """Deleted ones too, each with all that `values()` needs."""
    records: QuerySet[Any] = model.all_of(season)
    return records.select_related("reach") if "reach" in model.file.by_name else records


@cache
def filter_class(model: type[Record]) -> type[RecordFilter]:
    declared: dict[str, filters.Filter] = {}
    for column in model.file.columns:
        declared |= _filters_of(column, column_label(model.file.name, column.name))
    return type(f"{model.__name__}Filter", (RecordFilter,), declared)


def _filters_of(column: Column, label: str) -> dict[str, filters.Filter]:
    if column.name == "date":
        day = {"field_name": "date", "widget": forms.DateInput({"type": "date"})}
        return {
            "date": filters.DateFilter(label="On", **day),
            "date_from": filters.DateFilter(label="From", lookup_expr="gte", **day),
            "date_to": filters.DateFilter(label="To", lookup_expr="lte", **day),
        }
    if column.name == "reach":
        return {
            "area": AnyOf(field_name="reach__area", label="Area"),
            "reach": AnyOf(field_name="reach__name", label="Reach"),
        }
    if column.choices:
        return {column.name: AnyOf(label=label, choices=[(choice, choice) for choice in column.choices])}
    if column.name.endswith("year"):
        return {column.name: WholeNumber(label=label)}
    return {column.name: filters.CharFilter(label=label)} if column.name in _LABELS else {}
