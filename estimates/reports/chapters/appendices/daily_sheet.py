"""A table with a line for each day and reach worked, then totals for each reach and for all."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from estimates.analysis.fieldwork.effort import Outing
from estimates.analysis.fieldwork.periods import as_days
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records, positions
from estimates.reports.chapters.field_words import sex_columns
from estimates.reports.document import Column, Role, Row, Table, Value, text_column
from estimates.stats.petersen import Floats
from surveys.format.columns import SEXES


class DailySheet:
    """Add groups of columns, then take the table. Without `by_reach`, a day's reaches share one line."""

    def __init__(self, worked: Sequence[Outing], reaches: Sequence[str], by_reach: bool = True) -> None:
        self._worked, self._reaches, self._by_reach = worked, reaches, by_reach
        keys = self._keys(
            as_days([o.day for o in worked]), positions(np.array([o.reach for o in worked]), reaches)
        )
        self._line_keys, self._line_of_outing = np.unique(keys, return_inverse=True)
        self._days, self._reach_of_line = np.divmod(self._line_keys, len(reaches))
        worked_reaches = np.unique(self._reach_of_line)
        self._subtotalled = worked_reaches if len(worked_reaches) > 1 else worked_reaches[:0]
        self._lines: dict[Records, np.ndarray] = {}
        self._columns: list[Column] = []
        self._cells: list[Sequence[Value]] = []

    def tally(self, rows: Records, wanted: ArrayLike = True, column: str = "count") -> Floats:
        """By [line, sex], the lines of totals included."""
        if rows not in self._lines:
            self._lines[rows] = self._lines_of(rows.days, rows["reach"])
        return self._with_totals(rows.tally(wanted, self._lines[rows], len(self._days), column))

    def tally_at(self, rows: Records, wanted: np.ndarray, days: np.ndarray, reaches: np.ndarray) -> Floats:
        """As `tally`, with each row placed on another day and reach than its own."""
        return self._with_totals(rows.tally(wanted, self._lines_of(days, reaches), len(self._days)))

    def add(self, column: Column, cells: Sequence[Value]) -> None:
        self._columns.append(column)
        self._cells.append(cells)

    def add_by_sex(
        self, tally: Floats, sexes: Sequence[int], *groups: str, total: bool = False, role: Role = ""
    ) -> None:
        self._columns += sex_columns(
            [*(SEXES[sex] for sex in sexes), *([""] if total else [])], *groups, role=role
        )
        self._cells += [*tally.T[list(sexes)].tolist(), *([tally.sum(1).tolist()] if total else [])]

    def add_if_any(self, tally: Floats, *groups: str) -> None:
        """Columns for only the sexes that have some."""
        self.add_by_sex(tally, np.flatnonzero(tally[-1]).tolist(), *groups)

    def add_effort(self, column: Column, measure: Callable[[Iterable[Outing]], Value]) -> None:
        """A column of effort, if the season records that kind."""
        if measure(self._worked) is None:
            return
        lines: list[list[Outing]] = [[] for _ in self._days]
        for outing, line in zip(self._worked, self._line_of_outing.tolist(), strict=True):
            lines[line].append(outing)
        reaches = ([o for o in self._worked if o.reach == self._reaches[at]] for at in self._subtotalled)
        self.add(column, [measure(group) for group in (*lines, *reaches, self._worked)])

    def table(self, key: str, caption: str, notes: Iterable[str] = ()) -> Table:
        subtotals = len(self._subtotalled)
        days = np.datetime_as_string(self._days.astype("datetime64[D]")).tolist()
        columns, cells = [Column("Date", "date")], [[*days, *["Total"] * (subtotals + 1)]]
        if self._by_reach:
            columns.append(text_column("Reach"))
            names = [self._reaches[at] for at in (*self._reach_of_line, *self._subtotalled)]
            cells.append([*names, "All" if subtotals else ""])
        *lines, total = zip(*cells, *self._cells, strict=True)
        rows = (
            *map(Row, lines[: len(days)]),
            *(Row(line, "subtotal") for line in lines[len(days) :]),
            Row(total, "total"),
        )
        return Table(key, caption, (*columns, *self._columns), rows, tuple(notes))

    def _keys(self, days: np.ndarray, reach: np.ndarray) -> np.ndarray:
        return np.asarray(days.astype(np.int64) * len(self._reaches) + reach * self._by_reach)

    def _lines_of(self, days: np.ndarray, reaches: np.ndarray) -> np.ndarray:
        reach = positions(reaches, self._reaches)
        here = reach != OUTSIDE
        lines = np.full(len(reach), OUTSIDE)
        lines[here] = np.searchsorted(self._line_keys, self._keys(days[here], reach[here]))
        return lines

    def _with_totals(self, tally: Floats) -> Floats:
        subtotals = (self._subtotalled[:, None] == self._reach_of_line) @ tally
        return np.vstack([tally, subtotals, tally.sum(0)])
