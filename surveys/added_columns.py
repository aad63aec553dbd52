"""When a migration adds a column, it takes over any column of a program's own that has the same name.

No migration needs to ask for this: it runs after every `migrate`, and so after every restore.
"""

from collections import Counter
from functools import cache
from typing import Any

from django.db import connection, transaction
from django.db.migrations import AddField
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from surveys.format.columns import Column
from surveys.format.own_columns import distinct_heading, namesake, value_that_fits
from surveys.models import RECORD_MODELS, Change, Record, Season

_RECORDS_AT_ONCE = 500


def added_columns(model: type[Record]) -> list[Column]:
    """Return the columns that the model's table gained after it was first made."""
    added = _added_fields()
    return [column for column in model.file.columns if (model._meta.model_name, column.name) in added]


@cache
def _added_fields() -> set[tuple[str, str]]:
    fields = set()
    for (app, _), migration in MigrationLoader(None).disk_migrations.items():
        for operation in migration.operations:
            if app == "surveys" and isinstance(operation, AddField):
                fields.add((operation.model_name.lower(), operation.name))
    return fields


def after_migrating(plan: object = None, **signal: Any) -> None:
    if plan is None:  # `flush` sends the signal too
        return
    executor = MigrationExecutor(connection)
    tables_match_models = not executor.migration_plan(executor.loader.graph.leaf_nodes())
    if tables_match_models:
        take_over_own_columns()


@transaction.atomic
def take_over_own_columns() -> None:
    """Move each value that fits from `extra` into our column, and keep the rest under a distinct heading.

    This bypasses the ledger and raises no revision. So an approved season keeps its results, and an entry
    that waits on a device still applies. The new release's version makes every other season recompute.
    """
    for model in RECORD_MODELS.values():
        columns = added_columns(model)
        ids = _ids_with_namesakes(model, columns)
        outcomes: Counter[tuple[int, str, str]] = Counter()  # of values, by season, heading and new heading
        for start in range(0, len(ids), _RECORDS_AT_ONCE):
            records = model.objects.filter(pk__in=ids[start : start + _RECORDS_AT_ONCE])
            for record in records.select_related():
                for heading, moved_to in _take_over(record, columns).items():
                    outcomes[record.season_id, heading, moved_to] += 1
        for (season_id, heading, moved_to), count in outcomes.items():
            season = Season.objects.get(pk=season_id)
            season.changes.create(
                season_revision=season.revision,
                subject=model.file.name,
                action=Change.Action.CHANGED,
                before={"own_column": heading},
                after={"own_column": f"moved to {moved_to} by an upgrade", "rows": count},
            )


def _ids_with_namesakes(model: type[Record], columns: list[Column]) -> list[int]:
    if not columns:
        return []
    is_namesake = cache(lambda heading: namesake(heading, columns) is not None)
    extras = model.objects.filter(extra__isnull=False).values_list("pk", "extra")
    return [pk for pk, extra in extras.iterator() if any(map(is_namesake, extra or ()))]


def _take_over(record: Record, columns: list[Column]) -> dict[str, str]:
    """Save the record without namesakes in `extra`, and return the heading that each has moved to."""
    before = record.extra or {}
    extra, moves = {}, {}
    for heading, own_value in before.items():
        column = namesake(heading, columns)
        if column is None:
            extra[heading] = own_value
        elif (value := value_that_fits(record.file, column, own_value, record.values())) is not None:
            setattr(record, column.name, value)
            moves[heading] = column.name
        else:
            moves[heading] = distinct_heading(heading, before)
            extra[moves[heading]] = own_value
    record.extra = extra or None
    record.save(update_fields=["extra", *(column.name for column in columns)])
    return moves
