"""Insert many records at once. Building a model instance for each would take most of an import's time."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import chain, islice
from typing import Any
from uuid import uuid4

from django.db import connections, transaction

from surveys.format.data import EXTRA
from surveys.models import Record

Row = Mapping[str, Any]

_ENOUGH_TO_MISLEAD = 10_000  # rows; until PostgreSQL counts them, it loads the season three times as slowly
_ROWS_A_STATEMENT = 25  # within the 999 parameters that every SQLite allows


def insert_rows(shared: Record, rows: Sequence[Row], reach_ids: Mapping[str, int]) -> None:
    """Each row gives a record's columns; every other field is copied from `shared`."""
    connection = connections["default"]
    fields = [field for field in shared._meta.concrete_fields if not field.primary_key]
    getters = [_getter(shared, field, reach_ids) for field in fields]
    quote = connection.ops.quote_name
    table = quote(shared._meta.db_table)
    target = f"{table} ({', '.join(quote(str(field.column)) for field in fields)})"
    values: Any = ([get(row) for get in getters] for row in rows)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row_values in values:
                    copy.write_row(row_values)
            if len(rows) > _ENOUGH_TO_MISLEAD:
                transaction.on_commit(lambda: connection.cursor().execute(f"ANALYZE {table}"), robust=True)
        else:
            # Many rows to a statement, since SQLite prepares the constraints' lists again for each.
            one_row = f"({', '.join(['%s'] * len(fields))})"
            while chunk := list(islice(values, _ROWS_A_STATEMENT)):
                cursor.execute(
                    f"INSERT INTO {target} VALUES {', '.join([one_row] * len(chunk))}", [*chain(*chunk)]
                )


def _getter(shared: Record, field: Any, reach_ids: Mapping[str, int]) -> Callable[[Row], Any]:
    connection, name = connections["default"], field.name

    def prepare(value: Any) -> Any:
        return field.get_db_prep_save(value, connection)

    if name == "uuid":
        return lambda row: uuid4().hex
    if name == "reach":
        return lambda row: reach_ids[row[name]]
    if name == EXTRA:
        return lambda row: prepare(row[name]) if row.get(name) else None
    if name not in shared.file.by_name:
        constant = prepare(getattr(shared, field.attname))
        return lambda row: constant
    if shared.file.by_name[name].kind in ("date", "time"):
        prepare_once = cache(prepare)
        return lambda row: prepare_once(row[name])
    return lambda row: row[name]
