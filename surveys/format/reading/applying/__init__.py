"""Follow a recipe from a sheet to records. Nothing here guesses: what is not covered is an error."""

from dataclasses import dataclass, field

import pandas as pd

from surveys.format.columns import RecordFile
from surveys.format.csv_text import unguard
from surveys.format.data import EXTRA, make_frame
from surveys.format.findings import Finding
from surveys.format.reading.applying import ages, checks, counts, meanings, related, rows, values, wide
from surveys.format.reading.known import Known
from surveys.format.reading.recipe import Recipe
from surveys.format.reading.records import Records
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.table import Table
from surveys.format.reading.texts import Texts, objects
from surveys.format.reading.uses import HELPERS, OWN


@dataclass
class Reading:
    """What came of a sheet. A frame's index is the row numbers, and the frames are empty after an error."""

    file: RecordFile
    frame: pd.DataFrame
    recipe: Recipe = field(default_factory=Recipe)
    findings: list[Finding] = field(default_factory=list)
    related: dict[RecordFile, pd.DataFrame] = field(default_factory=dict)  # such as the ages of its fish
    columns: dict[str, Texts] = field(default_factory=dict)  # by heading, before any row was filtered out
    fish_by_value: dict[str, dict[str, float]] = field(default_factory=dict)  # by heading, then by text
    unused_sums: dict[str, float] = field(default_factory=dict)  # by heading
    by_use: dict[str, values.ColumnValues] = field(default_factory=dict)
    left_out: dict[str, list[int]] = field(default_factory=dict)  # row numbers, by words that follow "3 rows"
    merged_rows: dict[int, int] = field(default_factory=dict)  # each with the row whose record it went into
    assumed: set[str] = field(default_factory=set)  # the questions whose answers were only proposed

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "error"]

    @property
    def frames(self) -> dict[RecordFile, pd.DataFrame]:
        return {self.file: self.frame} | self.related


def apply(sheet: Sheet, recipe: Recipe, known: Known, keeps_unused: bool = False) -> Reading:
    """Return the records that a recipe makes of a sheet. `keeps_unused` adds its other columns."""
    table = Table(sheet, recipe, known)
    reading = Reading(table.file, make_frame(table.file, []), recipe, table.findings, left_out=table.left_out)
    wide.lengthen(table)
    reading.columns = rows.choose_rows(table)
    if rows.are_unsettled(table):
        return reading  # whatever else could be asked may be about rows that are not wanted
    reading.fish_by_value = meanings.fish_by_value(table)
    reading.unused_sums = meanings.unused_sums(table)
    _restate(table)
    checks.check_columns(table)
    reading.by_use = values.read_cells(table)
    if table.has_errors:
        return reading
    records = values.as_records(table, reading.by_use)
    _keep_columns(table, records, (OWN, "", *HELPERS) if keeps_unused else (OWN,))
    records = counts.add_up(table, counts.untally(table, records))
    parts = checks.storable(table, related.part_related(table, records))
    if not table.has_errors:
        reading.frame = parts.pop(table.file).frame(table.file)
        reading.related = {file: part.frame(file) for file, part in parts.items() if len(part)}
        reading.merged_rows = table.merged_rows
    return reading


def _restate(table: Table) -> None:
    """Bring the texts to one column for each value of a record.

    Rows that are no records go first, since a constant would make a fish of every ruled line.
    """
    meanings.follow_meanings(table)
    rows.leave_out_empty_rows(table)
    meanings.supply_constants(table)
    counts.restate_counts(table)
    ages.restate_ages(table)


def _keep_columns(table: Table, records: Records, uses: tuple[str, ...]) -> None:
    titles, columns = [], []
    for heading in table.used_as(*uses):
        if heading.text in table.recipe.columns and any(heading.cells.distinct):
            titles.append(unguard(heading.text))
            columns.append(heading.cells.spread(unguard))
    if titles:
        records.values[EXTRA] = objects(
            {title: cell for title, cell in zip(titles, row, strict=True) if cell}
            for row in zip(*columns, strict=True)
        )
