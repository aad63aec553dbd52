"""A sheet's rows under its headings, on their way to being records."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from surveys.format.columns import FILES
from surveys.format.findings import Finding
from surveys.format.reading.known import Known
from surveys.format.reading.recipe import Recipe
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.spellings import plain, squeezed
from surveys.format.reading.texts import Mask, Positions, Texts
from surveys.format.reading.uses import uses_of

MOST_FINDINGS = 200  # of one kind, in one column

UNIT = re.compile(r"(?<=[a-z ])(mm|cm|inches|kg|lbs?)$|(?<= )(in|m|g|pct|grams|pounds)$")
_UNIT_NAMES = {"inches": "in", "lbs": "lb", "pounds": "lb", "grams": "g"}


@dataclass(eq=False)
class Heading:
    """One column of a table: its heading, its cells, and what it is used for."""

    text: str
    cells: Texts
    use: str = ""
    unit: str = ""

    @cached_property
    def words(self) -> set[str]:
        """Its words in lower case. Those that are run together, as in “MEHLength”, are parted."""
        words = plain(re.sub(r"(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[a-z])(?=\d)", " ", self.text[:200]))
        return set(re.sub(r"(length|lgth|lngth)\b", " length", words).split())

    @cached_property
    def key(self) -> str:
        return squeezed(self.text[:200])

    @property
    def is_ours(self) -> bool:
        """Whether it is our own name for its use."""
        return bool(self.use) and self.key == self.use.replace("_", "")


class Table:
    """The rows of a sheet that a recipe takes for records. Each step of reading changes it in place."""

    def __init__(self, sheet: Sheet, recipe: Recipe, known: Known) -> None:
        self.sheet, self.recipe, self.known = sheet, recipe, known
        self.file = FILES[recipe.kind]
        self.uses = uses_of(self.file)
        self.findings: list[Finding] = []
        self.merged_rows: dict[int, int] = {}  # each with the row whose record it goes into
        self.headings: list[Heading] = []
        top = recipe.rows_above
        self.left_out = {"of headings": list(sheet.numbers[: top + 1])}  # by words that follow "3 rows"
        self.numbers, columns = sheet.rows_under(top)  # each row's number in the sheet
        for title, cells in zip(distinct_titles(sheet.rows[top]), columns, strict=False):
            self.add(title, cells, recipe.columns.get(title, ""))
        self._check_width(columns[len(self.headings) :])
        self.skip_rows()

    def _check_width(self, beyond: Sequence[Texts]) -> None:
        is_ragged = self.any_of([cells.where(bool) for cells in beyond])
        if self.recipe.faulty_rows:
            self.leave_out(is_ragged, "with more cells than there are headings")
            return
        message = (
            "the row has more cells than there are headings; a separator in a value needs quotation marks"
        )
        for number in self.numbers[is_ragged][:MOST_FINDINGS]:
            self.say("error", "ragged_row", message, row=number)

    def skip_rows(self) -> None:
        """Drop the rows that the recipe skips, such as totals."""
        for number, why in self.recipe.skipped_rows.items():
            self.left_out.setdefault(why, []).append(number)
        if self.recipe.skipped_rows:
            self.take(~np.isin(self.numbers, list(self.recipe.skipped_rows)))

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def has_errors(self) -> bool:
        return any(finding.level == "error" for finding in self.findings)

    @property
    def used(self) -> list[Heading]:
        return [heading for heading in self.headings if heading.use]

    @property
    def unused(self) -> list[Heading]:
        return self.used_as("")

    def used_as(self, *uses: str) -> list[Heading]:
        return [heading for heading in self.headings if heading.use in uses]

    def heading(self, use: str) -> Heading | None:
        return next(iter(self.used_as(use)), None)

    def cells(self, use: str) -> Texts:
        """Return the cells of the column with this use, which are blank if there is none."""
        heading = self.heading(use)
        return heading.cells if heading else Texts.repeated("", len(self))

    def keys(self, *uses: str) -> Texts:
        """Return a text for each row, shared by the rows that agree in these columns."""
        return Texts.combined(lambda *cells: "\n".join(cells), *map(self.cells, uses))

    def any_of(self, masks: Sequence[Mask]) -> Mask:
        return np.asarray(np.any([np.zeros(len(self), dtype=bool), *masks], axis=0))

    def filled(self, uses: Collection[str]) -> Mask:
        """Return the rows that say something in a column with one of these uses."""
        return self.any_of([heading.cells.filled for heading in self.used_as(*uses)])

    def say(
        self,
        level: Literal["error", "warning", "note"],
        code: str,
        message: str,
        column: str = "",
        row: int | None = None,
    ) -> None:
        self.findings.append(Finding(level, code, message, self.sheet.name, row and int(row), column))

    def add(self, title: str, cells: Texts, use: str) -> None:
        unit = self.recipe.units.get(title) or unit_of(title)
        self.headings.append(Heading(title, cells, use if use in self.uses else "", unit))

    def put(self, use: str, cells: Texts, title: str = "") -> None:
        """Replace the cells of the column with this use, or add such a column."""
        if heading := self.heading(use):
            heading.cells = cells
        else:
            self.add(title or use, cells, use)

    def write(self, use: str, rows: Mask, text: str, title: str = "") -> None:
        """Put a text in these rows of the column with this use."""
        if rows.any():
            self.put(use, self.cells(use).replaced(rows, text), title)

    def take(self, rows: Mask | Positions) -> None:
        self.numbers = self.numbers[rows]
        for heading in self.headings:
            heading.cells = heading.cells.take(rows)

    def leave_out(self, rows: Mask, why: str, column: str = "") -> None:
        """Drop these rows, and report those of the sheet's rows of which nothing is left."""
        if rows.any():
            self.report_left_out(self.numbers[rows], self.numbers[~rows], why, column)
            self.take(~rows)

    def report_left_out(self, dropped: Positions, kept: Positions, why: str, column: str = "") -> None:
        if numbers := np.unique(dropped[~np.isin(dropped, kept)]).tolist():
            self.left_out.setdefault(why, []).extend(numbers)
            self.findings.append(left_out_note(numbers, why, self.sheet.name, column))


def left_out_note(numbers: Sequence[int], why: str, name: str, column: str = "") -> Finding:
    message = f"{len(numbers):,} rows {why} were left out, starting with this one"
    if len(numbers) == 1:
        message = f"1 row {why} was left out"
    return Finding("note", "rows_left_out", message, name, int(numbers[0]), column)


def unit_of(heading: str) -> str:
    unit = UNIT.search(plain(heading[:200]))
    return _UNIT_NAMES.get(unit[0], unit[0]) if unit else ""


def distinct_titles(row: Sequence[str]) -> list[str]:
    """Return a row of headings, with a name for each blank one and a mark on each repeat."""
    seen: Counter[str] = Counter()
    titles = []
    for at, cell in enumerate(row, start=1):
        repeat = f" ({'+' * seen[cell]})" if seen[cell] else ""
        titles.append(f"{cell}{repeat}" if cell else f"(column {at})")
        seen[cell] += 1
    return titles
