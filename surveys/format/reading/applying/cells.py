"""Turn one cell's text into a value, by its column's use and unit."""

import re
from datetime import date
from functools import cached_property
from typing import Any

from surveys.format.columns import CWT_RELEASES, LENGTH_NAMES, REACHES, SCARS, Column
from surveys.format.csv_text import unguard
from surveys.format.reading import dates, numerals
from surveys.format.reading.labels import LABELS, respeller
from surveys.format.reading.names import choice_named, place_finder, stock_nearness
from surveys.format.reading.numerals import GRAMS_PER_UNIT, MM_PER_UNIT, Ambiguous
from surveys.format.reading.spellings import (
    NOT_OBSERVED,
    UNCALCULATED,
    is_error_cell,
    is_missing,
    plain,
    squeezed,
)
from surveys.format.reading.table import Heading, Table
from surveys.format.rules import age_problem, is_total_age

_UNITS = {
    "water_level_m": "m",
    "skein_g": "g",
    "subsample_g": "g",
    "minutes": "min",
    "spawning_success_pct": "%",
}
_NOT_MEASURED = ("-1", "-9", "-99", "-999", "-9999")  # as databases write it


def is_share(column: Column) -> bool:
    return column.kind == "number" and column.maximum == 1


class CellReader:
    """Reads the cells of one column. A ValueError from it has the end of a sentence about the cell."""

    def __init__(self, table: Table, heading: Heading) -> None:
        self.table, self.heading, self.column = table, heading, table.uses[heading.use]
        self.respelt: tuple[str, str] | None = None  # the first label that took the season's spelling
        self._parse = self._parser()

    def read(self, text: str) -> Any:
        column = self.column
        if text[0] in "#E" and is_error_cell(text) and column.name != "notes":
            what = "a formula that was saved without its value" if text == UNCALCULATED else "an error"
            raise ValueError(f"is {what} in the spreadsheet")
        is_literal = column.kind == "text" and column.required and not column.choices
        if is_literal or not is_missing(text):
            return self._parse(text)
        if column.name == "count" and text.startswith("#"):
            raise ValueError("is an error in the spreadsheet")
        return "unknown" if column.name == "sex" and column.required else None

    def _parser(self) -> Any:
        column, name = self.column, self.column.name
        if column.choices:
            return self._choice
        if name in LENGTH_NAMES or name == "weight_g":
            return self._measure
        if name in ("reach", "tagged_in") and self.table.file is not REACHES:
            self._find_place = place_finder(self.table.known, name)
            return self._place
        if name in LABELS:
            self._respell = respeller(self.table.file, name, self.table.known)
            # Among labels such as 1.5 and 2.1, a 2.0 is meant as it is written.
            dotted = [text for text in self.heading.cells.distinct if "." in text]
            self._has_decimals = any(re.fullmatch(r"\d+\.\d?[1-9]", text) for text in dotted)
            return self._label
        if name == "stock" and self.table.file is CWT_RELEASES:
            return self._stock
        if name == "age" and self.table.file.name == "history_ages":
            return lambda text: text if is_total_age(text) else _age(text)
        by_kind = {
            "integer": self._number,
            "number": self._number,
            "date": self._date,
            "time": dates.parse_time,
        }
        return by_kind.get(column.kind) or {"age": _age, "scars": _scars, "group": _group}.get(name, unguard)

    @cached_property
    def decimal_mark(self) -> str:
        """The recipe's, or else the one that this column or the others prove, or else the separator's."""
        table = self.table
        numeric = [h for h in table.used if table.uses[h.use].kind in ("integer", "number")]
        for headings in ([self.heading] if self.heading in numeric else [], numeric):
            marks = numerals.decimal_marks(text for heading in headings for text in heading.cells.distinct)
            if len(marks) == 1:
                return table.recipe.decimal_mark or marks.pop()
        return table.recipe.decimal_mark or ("." if table.sheet.delimiter in ("", ",") else "")

    def _choice(self, text: str) -> Any:
        column = self.column
        can_be_blank = not column.required and column.default is None and column.name != "sex"
        if can_be_blank and squeezed(text) in NOT_OBSERVED:
            return None
        if (choice := choice_named(text, column)) is None:
            raise ValueError(f"is not one of {', '.join(map(str, column.choices))}")
        return choice

    def _measure(self, text: str) -> float | None:
        if text in _NOT_MEASURED:
            return None
        recipe, (digits, unit) = self.table.recipe, numerals.split_unit(text)
        is_weight = self.column.name == "weight_g"
        factors = GRAMS_PER_UNIT if is_weight else MM_PER_UNIT
        usual = (recipe.weight_unit or "g") if is_weight else (recipe.length_unit or "mm")
        factor = factors.get(unit or self.heading.unit or usual)
        if factor is None:
            raise ValueError(
                "is not a weight in g, kg or lb" if is_weight else "is not a length in mm, cm or inches"
            )
        number = numerals.parse_number(digits, self.decimal_mark, whole=factor == 1 or not is_weight)
        return number if factor == 1 else round(number * factor, 3 if is_weight else 6)

    def _number(self, text: str) -> float:
        digits, unit = numerals.split_unit(text)
        if is_share(self.column):
            number = numerals.parse_number(digits, self.decimal_mark, whole=False)
            return number / 100 if "%" in (unit, self.heading.unit) else number
        wanted = _UNITS.get(self.column.name, "")
        if unit not in ("", wanted) or (wanted and self.heading.unit not in ("", "pct", wanted)):
            right = f"in {wanted}" if wanted else "a plain number"
            raise ValueError(f"is in {unit or self.heading.unit}, but must be {right}")
        number = numerals.parse_number(digits, self.decimal_mark, whole=not wanted)  # no unit: a count
        if self.column.kind == "number":
            return number
        if number.is_integer():
            return int(number)
        if not self.table.recipe.fractions:
            raise Ambiguous("fractions", f"“{text}” is not a whole number")
        if self.table.recipe.fractions != "round" or self.column.name.endswith("year"):
            raise ValueError("is not a whole number")
        return number

    @cached_property
    def _swapped_dates(self) -> set[str]:
        table = self.table
        return dates.swapped_by_a_spreadsheet(
            self.heading.cells.given, table.known.info.year, table.recipe.date_order
        )

    def _date(self, text: str) -> date:
        year, order = self.table.known.info.year, self.table.recipe.date_order
        if not order and dates.date_or_none(text, year, "day") != dates.date_or_none(text, year, "month"):
            raise Ambiguous("date_order", f"“{text}” could be day first or month first")
        if text in self._swapped_dates:
            raise ValueError("looks as if a spreadsheet has swapped its day and month")
        return dates.parse_date(text, year, order)

    def _label(self, text: str) -> str | None:
        if text[0] == "'":  # as in a spreadsheet, the rest is literal
            return text[1:]
        if self.column.name == "code":
            return numerals.tag_code(text)
        label = text if self._has_decimals else numerals.restore_label(text, self.decimal_mark)
        meant = self._respell(label)
        if meant != label and not self.respelt:
            self.respelt = label, meant
        return meant or None

    def _stock(self, text: str) -> str:
        """An export marks as literal a stock that is spelt nearly like the season's."""
        is_literal = text[0] == "'" and stock_nearness(text[1:], self.table.known.info.stock)
        return text[1:] if is_literal else unguard(text)

    def _place(self, text: str) -> str:
        if name := self._find_place(text):
            return name
        known = self.table.known
        kind, names = (
            ("reaches", known.reaches or ()) if self.column.name == "reach" else ("areas", known.areas)
        )
        raise ValueError(f"is not one of the season's {kind}: {', '.join(list(names)[:30])}")


def _age(text: str) -> str:
    """By now a column of ages is in Gilbert-Rich notation, but for its slips."""
    if problem := age_problem(age := numerals.gilbert_rich(text)):
        raise ValueError(problem.partition("” ")[2])
    return age


def _scars(text: str) -> str:
    scars = [word for word in plain(text).split() if word not in ("and", "mark", "marks", "none")]
    if not set(scars) <= set(SCARS):
        raise ValueError(f"is not a list of {', '.join(SCARS)}")
    return ";".join(scars)


def _group(text: str) -> str:
    """Two files are matched by a group's name, so its spaces must be alike."""
    return unguard(text).replace("\N{NO-BREAK SPACE}", " ")
