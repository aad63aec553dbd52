"""One record's past."""

from typing import Any

from django.db.models import QuerySet

from surveys.entry.entries import typed_values
from surveys.models import Change, Record


def changes_of(record: Record) -> QuerySet[Change]:
    """The latest first. The import that brought a record in is not among them: see `Record.batch`."""
    return Change.objects.filter(season=record.season_id, record=record.uuid).select_related("user").reverse()


def values_at(record: Record, revision: int) -> dict[str, Any]:
    """The record's values at one of its revisions. Each change raised the revision by one."""
    since = list(changes_of(record)[: min(max(record.revision - revision, 0), record.revision)])
    return typed_values(record.file, since[-1].before or since[-1].after or {}) if since else record.values()
