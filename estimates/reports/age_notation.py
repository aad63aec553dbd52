"""How ages are printed. They are stored in Gilbert-Rich notation, as 4.2."""

from collections.abc import Callable

from msgspec.structs import replace

from estimates.reports.document import Cell, Row, Table, Value
from surveys.format.plan import SeasonInfo
from surveys.format.rules import AGE_PATTERN

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

Notation = Callable[[str], str]


def subscripted(text: str) -> str:
    """Return the age 4.2 as DFO's reports print it, 4₂. The text must hold no other decimal."""
    return AGE_PATTERN.sub(lambda age: age[1] + age[2].translate(_LOWERED), text)


def european(text: str) -> str:
    """Return the age 5.2 as Alaska's reports print it, 1.3: its winters in fresh water, and at sea."""
    return AGE_PATTERN.sub(lambda age: f"{int(age[2]) - 1}.{int(age[1]) - int(age[2])}", text)


NOTATIONS: dict[str, Notation] = {"gilbert_rich": subscripted, "european": european}  # by `printed_ages`


def in_annex(age: str, season: SeasonInfo) -> str:
    """Return an age as the annex prints it, which is without subscripts."""
    return european(age) if season.printed_ages == "european" else age


def with_ages_in(notation: Notation, table: Table) -> Table:
    """Return the table with the ages in its headings and cells rewritten."""
    columns = list(table.columns)
    for at, column in enumerate(columns):
        if column.role == "of_one_age":
            columns[at] = replace(column, heading=notation(column.heading))
    rows = list(table.rows)
    for at in (at for at, column in enumerate(columns) if column.role == "age"):
        for number, row in enumerate(rows):
            if row.style != "heading":
                cells = (*row.cells[:at], _rewritten(notation, row.cells[at]), *row.cells[at + 1 :])
                rows[number] = Row(cells, row.style)
    return replace(table, columns=tuple(columns), rows=tuple(rows))


def _rewritten(notation: Notation, value: Value) -> Value:
    if isinstance(value, Cell) and isinstance(value.value, str):
        return replace(value, value=notation(value.value))
    return notation(value) if isinstance(value, str) else value
