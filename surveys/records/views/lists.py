"""Finding records: a season's files, one file's rows, a tag's life and the history."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Count, Q, QuerySet, Sum
from django.http import Http404, HttpResponse
from django.shortcuts import render

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from surveys.access import season_view
from surveys.entry.entries import printable
from surveys.models import RECORD_MODELS, Record, Season
from surveys.records import quality
from surveys.records.filters import containing, filter_class, records_of
from surveys.records.tag_life import lab_results, life_events, records_with
from surveys.records.words import FILE_TITLES, column_label, record_name, value_words

ROWS_A_PAGE = 100
_FISH_COLUMN = {
    "tagging": "count",
    "recoveries": "count",
    "index_counts": "count",
    "removals": "count",
    "resurveys": "examined",
}


def model_named(file: str) -> type[Record]:
    if file not in RECORD_MODELS:
        raise Http404
    return RECORD_MODELS[file]


def typed_text(request: UserRequest, name: str) -> str:
    return printable(request.GET.get(name, "").strip())


def page_of(request: UserRequest, rows: Any, size: int = ROWS_A_PAGE) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


@season_view(Ability.READ)
def files(request: UserRequest, season: Season) -> HttpResponse:
    text, rows = typed_text(request, "q"), []
    for file, title in FILE_TITLES.items():
        model = RECORD_MODELS[file]
        records = model.of(season).filter(containing(model, text)) if text else model.of(season)
        rows.append({"file": file, "title": title} | _totals(records))
    is_tag = text and any(not record.deleted for record in records_with(season, text))
    context = {
        "season": season,
        "q": text,
        "is_tag": is_tag,
        "files": [row for row in rows if row["records"]],
        "unused": [row for row in rows if not row["records"]],
        "is_empty": not any(row["records"] for row in rows),
    }
    return render(request, "records/files.html", context)


@season_view(Ability.READ)
def record_list(request: UserRequest, season: Season, file: str) -> HttpResponse:
    model = model_named(file)
    chosen = filter_class(model)(request.GET, records_of(season, model), season=season)
    # A filter that cannot be read must not pass for a total of everything.
    records = chosen.qs if chosen.is_valid() else chosen.queryset.none()
    sort = request.GET.get("sort", "")
    page = page_of(request, records.order_by(*_ordering(model, sort)))
    values = [record.values() for record in page]
    shown = [
        c for c in model.file.columns if c.required or any(row[c.name] not in ("", None) for row in values)
    ]
    warned_of = {warning.record for warning in quality.open_warnings(season)}
    context = {
        "season": season,
        "file": file,
        "title": FILE_TITLES[file],
        "name": record_name(model),
        "may_change": model.ability in request.abilities and not season.is_locked,
        "form": chosen.form,
        "applied": _applied(chosen.form),
        "totals": _totals(records),
        "page": page,
        "headings": [_heading(file, column.name, sort) for column in shown],
        "rows": [
            (record, [value_words(row[column.name]) for column in shown], record.uuid in warned_of)
            for record, row in zip(page, values, strict=True)
        ],
    }
    return render(request, "records/list.html", context)


@season_view(Ability.READ)
def tag_life(request: UserRequest, season: Season) -> HttpResponse:
    tag = typed_text(request, "tag")
    records = records_with(season, tag) if tag else []
    uuids = {record.uuid for record in records}
    changes = season.changes.filter(record__in=uuids).select_related("user").reverse()
    context = {
        "season": season,
        "tag": tag,
        "events": life_events(records),
        "lab_results": lab_results(season, records),
        "warnings": quality.warnings_about(season, uuids),
        "changes": changes,
    }
    return render(request, "records/tag.html", context)


@season_view(Ability.READ)
def changes(request: UserRequest, season: Season) -> HttpResponse:
    subjects = {"plan": "Plan", "season": "Season details", "reaches": "Reaches"} | FILE_TITLES
    subject = request.GET.get("subject")
    found = season.changes.filter(subject=subject) if subject in subjects else season.changes.all()
    page = page_of(request, found.select_related("user", "batch").reverse())
    context = {"season": season, "page": page, "subjects": subjects, "subject": subject}
    return render(request, "records/changes.html", context)


def _totals(records: QuerySet[Any]) -> dict[str, Any]:
    column = _FISH_COLUMN.get(records.model.file.name)
    fish = {"fish": Sum(column, default=0)} if column else {}
    return records.aggregate(records=Count("pk"), gone=Count("pk", filter=Q(deleted=True)), **fish)


def _ordering(model: type[Record], sort: str) -> tuple[str, ...]:
    if sort.removeprefix("-") in model.file.by_name:
        return sort.replace("reach", "reach__position"), "pk"
    return ("-date", "-pk") if "date" in model.file.by_name else ("pk",)


def _heading(file: str, column: str, sort: str) -> dict[str, str]:
    order = {column: "ascending", f"-{column}": "descending"}.get(sort, "")
    return {
        "label": column_label(file, column),
        "order": order,
        "sort": f"-{column}" if sort == column else column,
    }


def _applied(form: Any) -> list[str]:
    """The filters in force, in words."""
    chosen = {name: value for name, value in form.cleaned_data.items() if value not in (None, "", [])}
    names = {"q": "contains", "date_from": "from", "date_to": "to", "changed_after": "changed after revision"}
    return [f"{names.get(name, name)}: {value_words(value)}" for name, value in chosen.items()]
