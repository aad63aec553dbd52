"""Join one table of several years: side by side where its rows agree and it fits, or else year under year."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import takewhile
from typing import TypeVar

from msgspec.structs import replace

from estimates.reports.document import Cell, Column, Row, Table, Value
from estimates.reports.files.fitting import fit_upright
from estimates.reports.layout import as_cell
from estimates.reports.years.exhibits import YEAR_COLUMN

Item = TypeVar("Item", bound=Hashable)
RowName = tuple[Hashable, ...]

_MOST_ROWS_UNMATCHED = 0.25  # as a share of the longest year's


def merged_order(sequences: Iterable[Iterable[Item]]) -> list[Item]:
    """Return each item once. One that the earlier sequences lack follows the item before it in its own."""
    merged: list[Item] = []
    for sequence in sequences:
        at = 0
        for item in sequence:
            if item not in merged:
                merged.insert(at, item)
            at = merged.index(item) + 1
    return merged


def joined_table(tables: Mapping[int, Table]) -> Table:
    """Return one table for `tables`, which are by year and in order."""
    table = _side_by_side(tables) or _year_under_year(tables)
    # The roles have done their work, and would misread the joined columns.
    columns = tuple(replace(column, role="") for column in table.columns)
    return replace(table, columns=columns, notes=_notes({year: each.notes for year, each in tables.items()}))


def joined_series(tables: Mapping[int, Table]) -> Table:
    """Return the last year's table of years, in which each earlier year has the row of its own report.

    The last year knows the others only as they are on record, which may be no more than a total.
    """
    *earlier, last_year = tables
    last = tables[last_year]
    if last.columns[0] != YEAR_COLUMN:  # a brood's row is most complete in the last year
        return last
    rows = _cells_by_year(last)
    for year in earlier:
        own = _cells_by_year(tables[year]).get(year, {})
        rows[year] = rows.get(year, {}) | {column: cell for column, cell in own.items() if cell is not None}
    columns = merged_order(map(_without_roles, tables.values()))
    years = sorted(name for name in rows if isinstance(name, int | float) and rows[name])
    body = [Row(tuple(rows[year].get(column) for column in columns)) for year in years]
    if mean := rows.get("Mean"):
        label = Cell("Mean", notes=(f"Of the figures that were on record, leaving out {last_year}.",))
        body.append(Row((label, *(mean.get(column) for column in columns[1:])), "total"))
    return replace(last, columns=tuple(columns), rows=tuple(body))


def _without_roles(table: Table) -> list[Column]:
    return [replace(column, role="") for column in table.columns]


def _cells_by_year(table: Table) -> dict[Hashable, dict[Column, Value]]:
    columns = _without_roles(table)
    return {as_cell(row.cells[0]).value: dict(zip(columns, row.cells, strict=True)) for row in table.rows}


def _side_by_side(tables: Mapping[int, Table]) -> Table | None:
    *_, last = tables.values()
    labels = _label_columns(last)
    if len(labels) == len(last.columns) or any(_label_columns(each) != labels for each in tables.values()):
        return None
    rows = {year: _rows_by_name(table, len(labels)) for year, table in tables.items()}
    names = merged_order(rows.values())
    if len(names) > (1 + _MOST_ROWS_UNMATCHED) * max(map(len, rows.values())):
        return None
    columns = list(labels)
    for year, table in tables.items():
        columns += [replace(c, groups=(str(year), *c.groups)) for c in table.columns[len(labels) :]]
    lines = (
        _joined_row(tables, {y: each.get(name) for y, each in rows.items()}, len(labels)) for name in names
    )
    joined = replace(last, columns=tuple(columns), rows=tuple(lines))
    return joined if len(fit_upright(joined, any_font=True)) == 1 else None


def _label_columns(table: Table) -> tuple[Column, ...]:
    """Return the columns that name a row: the first, and any of text that follow it."""
    return (table.columns[0], *takewhile(lambda column: column.kind == "text", table.columns[1:]))


def _rows_by_name(table: Table, labels: int) -> dict[RowName, Row]:
    rows: dict[RowName, Row] = {}
    heading, seen = None, Counter[RowName]()
    for row in table.rows:
        words = tuple(as_cell(cell).value for cell in row.cells[:labels])
        heading = words if row.style == "heading" else heading
        seen[heading, words] += 1
        rows[heading, words, seen[heading, words]] = row
    return rows


def _joined_row(tables: Mapping[int, Table], rows: Mapping[int, Row | None], labels: int) -> Row:
    present = {year: row for year, row in rows.items() if row}
    *_, last = present.values()
    cells: list[Value] = []
    for at, cell in enumerate(last.cells[:labels]):
        notes = _notes({year: as_cell(row.cells[at]).notes for year, row in present.items()})
        cells.append(replace(as_cell(cell), notes=notes))
    if last.style != "heading":
        for year, row in rows.items():
            cells += row.cells[labels:] if row else [None] * (len(tables[year].columns) - labels)
    return Row(tuple(cells), last.style)


def _year_under_year(tables: Mapping[int, Table]) -> Table:
    bare = {year: [replace(c, notes=()) for c in table.columns] for year, table in tables.items()}
    order = merged_order(bare.values())
    columns = []
    for column in order:
        notes = {
            year: tables[year].columns[own.index(column)].notes for year, own in bare.items() if column in own
        }
        columns.append(replace(column, notes=_notes(notes)))
    rows = []
    for year, table in tables.items():
        if table.rows and table.rows[0].style != "heading":
            rows.append(Row((str(year),), "heading"))
        for row in table.rows:
            if row.style == "heading":
                heading = as_cell(row.cells[0])
                rows.append(Row((Cell(f"{year}: {heading.value}", notes=heading.notes),), "heading"))
            else:
                by_column = dict(zip(bare[year], row.cells, strict=True))
                rows.append(Row(tuple(by_column.get(column) for column in order), row.style))
    return replace(tables[max(tables)], columns=tuple(columns), rows=tuple(rows))


def _notes(by_year: Mapping[int, Sequence[str]]) -> tuple[str, ...]:
    """Return every year's notes. One that is not true of all the years says which it is of."""
    notes = []
    for note in dict.fromkeys(note for each in by_year.values() for note in each):
        years = [str(year) for year, each in by_year.items() if note in each]
        notes.append(note if len(years) == len(by_year) else f"{', '.join(years)}: {note}")
    return tuple(notes)
