"""The brief form of a table, as a manuscript prints it. The columns' roles say what may be left out."""

from collections.abc import Callable, Collection, Sequence
from itertools import groupby

from msgspec.structs import replace

from estimates.reports.document import Cell, Column, Row, Table, Value
from estimates.reports.layout import as_cell

_MOST_COLUMNS = 14  # a wider table loses those that a reader can get by subtraction

Values = tuple[str | float | None, ...]  # of one column


def brief(table: Table, subject: str | None) -> Table:
    """Return the table without its details, and without what only repeats another column or row.

    A column that names one place goes if the caption's `subject` names that place, or if `subject` is None.
    """
    table = _with_columns(table, lambda column: column.role != "detail")
    if any(row.style != "heading" for row in table.rows):
        table = _without(table, _empty_counts(table))
        table = _without(table, _idle_columns(table, subject) | _repeated_groups(table))
    if len(table.columns) > _MOST_COLUMNS:
        table = _with_columns(table, lambda column: column.role != "remainder")
    return _without_total_of_one_row(table)


def keeping(table: Table, kept: Sequence[int]) -> Table:
    """Return the table with only the columns at these positions."""
    rows = []
    for row in table.rows:
        rows.append(row if row.style == "heading" else Row(tuple(row.cells[at] for at in kept), row.style))
    return replace(table, columns=tuple(table.columns[at] for at in kept), rows=tuple(rows))


def without_notes(table: Table, unwanted: Collection[str]) -> Table:
    """Return the table without these footnotes of its cells."""

    def cleared(value: Value) -> Value:
        if not isinstance(value, Cell):
            return value
        return replace(value, notes=tuple(note for note in value.notes if note not in unwanted))

    return replace(table, rows=tuple(Row(tuple(map(cleared, row.cells)), row.style) for row in table.rows))


def _with_columns(table: Table, is_wanted: Callable[[Column], bool]) -> Table:
    return _without(table, {at for at, column in enumerate(table.columns) if not is_wanted(column)})


def _without(table: Table, dropped: set[int]) -> Table:
    return keeping(table, [at for at in range(len(table.columns)) if at not in dropped]) if dropped else table


def _values(table: Table, at: int) -> Values:
    return tuple(as_cell(row.cells[at]).value for row in table.rows if row.style != "heading")


def _groups(table: Table) -> list[list[int]]:
    """Return the positions of the columns under each outermost heading, less the first column."""
    runs = groupby(range(1, len(table.columns)), key=lambda at: table.columns[at].groups[:1])
    return [list(positions) for _, positions in runs]


def _empty_counts(table: Table) -> set[int]:
    optional = [at for at, column in enumerate(table.columns) if column.role == "if_any"]
    return {at for at in optional if not any(_values(table, at))}


def _idle_columns(table: Table, subject: str | None) -> set[int]:
    """Return the columns that are blank, name one place throughout, or repeat the column before them."""
    ends_a_pair = {group[1] for group in _groups(table) if len(group) == 2}
    idle = set()
    for at, column in enumerate(table.columns):
        values = _values(table, at)
        if at and all(value in (None, "") for value in values):
            idle.add(at)
        is_one_place = column.role == "place" and len(set(values)) == 1 and len(table.columns) > 2
        if is_one_place and (subject is None or subject.startswith(f"{values[0]} ")):
            idle.add(at)
        may_repeat = column.role == "refinement" or (column.role == "sum" and at in ends_a_pair)
        if may_repeat and values == _values(table, at - 1):
            idle.add(at)
    return idle


def _repeated_groups(table: Table) -> set[int]:
    """Return the columns of each derived group that another group holds too.

    Two sexes or two areas may be alike by chance, and then both must stay.
    """
    groups = _groups(table)
    contents = [{(table.columns[at].heading, _values(table, at)) for at in group} for group in groups]
    repeated = set()
    for group, content in zip(groups, contents, strict=True):
        is_derived = table.columns[group[0]].role in ("remainder", "adjusted")
        if is_derived and any(content <= other for other in contents if other is not content):
            repeated.update(group)
    return repeated


def _without_total_of_one_row(table: Table) -> Table:
    if [row.style for row in table.rows] != ["data", "total"]:
        return table
    only, total = ([as_cell(cell).value for cell in row.cells[1:]] for row in table.rows)
    return replace(table, rows=table.rows[:1]) if only == total else table
