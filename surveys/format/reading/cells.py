"""Turn one column's texts into values. Whatever is uncertain is decided from the whole column."""

import re
import statistics
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from surveys.checks.lengths import length_range
from surveys.format.columns import CWT_RELEASES, LENGTH_NAMES, REACHES, SCARS, Column, RecordFile
from surveys.format.csv_text import unguard
from surveys.format.reading import dates, numerals
from surveys.format.reading.choices import Choices, Known
from surveys.format.reading.headings import SPECIES, Heading
from surveys.format.reading.labels import LABELS, respeller
from surveys.format.reading.names import choice_named, place_finder, stock_nearness
from surveys.format.reading.numerals import GRAMS_PER_UNIT, MM_PER_UNIT, Ambiguous
from surveys.format.reading.species import is_species
from surveys.format.reading.spellings import (
    NOT_OBSERVED,
    UNCALCULATED,
    is_error_cell,
    is_missing,
    plain,
    squeezed,
)
from surveys.format.rules import age_problem, is_total_age

Parse = Callable[[str], Any]  # raises ValueError with the end of a sentence about the text

_SHORTEST_MM = 150  # no spawner is shorter in millimetres, or longer in centimetres
_UNITS = {
    "water_level_m": "m",
    "skein_g": "g",
    "subsample_g": "g",
    "minutes": "min",
    "spawning_success_pct": "%",
}
_NOT_MEASURED = ("-1", "-9", "-99", "-999", "-9999")  # as databases write it
_SHARES = ("observer_efficiency", "share_surveyed", "marked_share")


@dataclass
class ColumnReader:
    file: RecordFile
    column: Column
    heading: Heading
    texts: Collection[str]  # distinct, and not blank
    known: Known
    choices: Choices
    decimal_mark: str
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    date_order: str = ""
    all_texts: Collection[str] = ()  # with those of rows that were left out

    def parser(self) -> Parse:
        """Raises Ambiguous when the column as a whole has two readings."""
        parse, column = self._parser(), self.column
        is_literal = column.kind == "text" and column.required and not column.choices

        def read(text: str) -> Any:
            if text[0] in "#E" and is_error_cell(text) and column.name != "notes":
                what = "a formula that was saved without its value" if text == UNCALCULATED else "an error"
                raise ValueError(f"is {what} in the spreadsheet")
            if text in _NOT_MEASURED and (column.name in LENGTH_NAMES or column.name == "weight_g"):
                return None
            if is_literal or not is_missing(text):
                return parse(text)
            if column.name == "count" and text.startswith("#"):
                raise ValueError("is an error in the spreadsheet")
            return "unknown" if column.name == "sex" and column.required else None

        return read

    def _parser(self) -> Parse:
        name, kind = self.column.name, self.column.kind
        if self.heading.target == SPECIES and not self.column.required:
            return self._own_species
        if self.column.choices:
            return self._choice
        if name in LENGTH_NAMES:
            return self._lengths()
        if name == "weight_g":
            return self._weights()
        if name in _SHARES:
            return self._shares()
        if kind in ("integer", "number"):
            return self._number
        if kind in ("date", "time"):
            return self._dates() if kind == "date" else dates.parse_time
        if name in ("reach", "tagged_in") and self.known.reaches is not None:
            return self._places()
        if name == "age" and self.file.name == "history_ages":
            return lambda text: text if is_total_age(text) else _age(text)
        if name == "age":
            return _age
        if name == "stock" and self.file is CWT_RELEASES:
            return self._stock
        if name in LABELS:
            return self._labels()
        if name in ("stream", "area", "section") and self.file is REACHES:
            return self._one_spelling()
        if name == "group":  # two files are matched by it
            return lambda text: unguard(text).replace("\N{NO-BREAK SPACE}", " ")
        return _scars if name == "scars" else unguard

    def _own_species(self, text: str) -> str:
        if not is_species(text, self.known.info.species):
            raise ValueError(f"is not the season's species, {self.known.info.species}")
        return text

    def _choice(self, text: str) -> Any:
        column = self.column
        if (
            squeezed(text) in NOT_OBSERVED
            and not column.required
            and column.default is None
            and column.name != "sex"
        ):
            return None
        if (choice := choice_named(text, column, self.heading, self.texts)) is None:
            raise ValueError(f"is not one of {', '.join(map(str, column.choices))}")
        return choice

    def _stock(self, text: str) -> str:
        """Any stock but the season's own is a stray, so a near miss changes the hatchery figures."""
        own, nearness = self.known.info.stock, stock_nearness(text, self.known.info.stock)
        if text.startswith("'"):
            return text[1:] if stock_nearness(text[1:], own) else unguard(text)
        if nearness == "near" and not self.choices.near_stock:
            raise Ambiguous(
                "near_stock", f"“{text}” is nearly the season's stock, {own}, but would be a stray"
            )
        if nearness == "same" or (nearness and self.choices.near_stock == "own"):
            if nearness != "same" or self.choices.near_stock != "stray":
                self.notes.append(f"“{text}” was read as the season's stock, {own}")
                return own
        elif nearness == "related" and not self.choices.near_stock:
            self.warnings.append(
                f"“{text}” counts as a stray, though it is much like the season's stock, {own}"
            )
        return text

    def _shares(self) -> Parse:
        in_percent = "%" in self.heading.text or bool(self.heading.words & {"pct", "percent"})
        numbers = [numerals.number_or_none(text) or 0 for text in self.texts if "%" not in text]
        if numbers and statistics.median(numbers) > 5:
            in_percent = True
            self.notes.append("these were read as percentages")
        elif numbers and max(numbers) <= 1:
            in_percent = False  # a spreadsheet holds 50% as 0.5

        def share(text: str) -> float:
            digits, unit = numerals.split_unit(text)
            number = numerals.parse_number(digits, self.decimal_mark, whole=False)
            return number / 100 if unit == "%" or in_percent else number

        return share

    def _weights(self) -> Parse:
        unit = self.heading.unit if self.heading.unit in GRAMS_PER_UNIT else self.choices.weight_unit
        bare = [n for text in self.texts if not text[-1].isalpha() and (n := numerals.number_or_none(text))]
        if not unit and bare and statistics.median(bare) < 100:
            raise Ambiguous("weight_unit", f"weights around {statistics.median(bare):g} could be in kg or lb")

        def weight(text: str) -> float:
            digits, own_unit = numerals.split_unit(text)
            if (grams := GRAMS_PER_UNIT.get(own_unit or unit or "g")) is None:
                raise ValueError("is not a weight in g, kg or lb")
            number = numerals.parse_number(digits, self.decimal_mark, whole=grams == 1)
            return number if grams == 1 else round(number * grams, 3)

        return weight

    def _number(self, text: str) -> float:
        digits, unit = numerals.split_unit(text)
        wanted = _UNITS.get(self.column.name, "")
        if unit not in ("", wanted) or (self.heading.unit not in ("", "pct", wanted) and wanted):
            right = f"in {wanted}" if wanted else "a plain number"
            raise ValueError(f"is in {unit or self.heading.unit}, but must be {right}")
        whole = self.column.kind == "integer"
        number = numerals.parse_number(digits, self.decimal_mark, whole or not wanted)  # no unit: a count
        if whole and not number.is_integer():
            raise ValueError("is not a whole number")
        return int(number) if whole else number

    def _lengths(self) -> Parse:
        def length(text: str, unit: str) -> float:
            digits, own_unit = numerals.split_unit(text)
            if (own_unit or unit) not in MM_PER_UNIT:
                raise ValueError("is not a length in mm, cm or inches")
            number = numerals.parse_number(digits, self.decimal_mark, whole=True)
            return number if (own_unit or unit) == "mm" else round(number * MM_PER_UNIT[own_unit or unit], 6)

        bare = []
        for text in (text for text in self.texts if not numerals.split_unit(text)[1]):
            try:
                bare.append(length(text, "mm"))
            except ValueError:
                continue  # reported with its row
        unit = self._length_unit([number for number in bare if number > 0])
        return lambda text: length(text, unit)

    def _length_unit(self, numbers: list[float]) -> str:
        stated, small = self.heading.unit, [number for number in numbers if number < _SHORTEST_MM]
        contradicted = len(numbers) > 4 and len(small) == {"mm": len(numbers), "cm": 0}.get(stated)
        if not numbers or (stated and not contradicted):
            return stated or "mm"
        if self.choices.length_unit:
            return self.choices.length_unit
        if contradicted:
            raise Ambiguous(
                "length_unit",
                f"the heading says {stated}, but the lengths are around {statistics.median(numbers):g}",
            )
        shortest, longest = length_range(self.known.info.species, self.column.name)
        for unit, outside in (("mm", len(small)), ("cm", len(numbers) - len(small))):
            if (
                outside <= len(numbers) // 20
                and shortest <= statistics.median(numbers) * MM_PER_UNIT[unit] <= longest
            ):
                self.notes.append(f"the lengths were read as {unit}")
                return unit
        raise Ambiguous(
            "length_unit", f"lengths from {min(numbers):g} to {max(numbers):g} could be in mm or cm"
        )

    def _dates(self) -> Parse:
        year = self.known.info.year
        order = self.choices.date_order or self._date_order()
        if order and not self.choices.date_order:
            self.date_order = order
            self.notes.append(f"the dates were read {order} first")
        swapped = dates.swapped_by_a_spreadsheet(self.texts, year, order)

        def parse(text: str) -> date:
            if text in swapped:
                raise ValueError("looks as if a spreadsheet has swapped its day and month")
            return dates.parse_date(text, year, order)

        return parse

    def _date_order(self) -> str:
        year, span = self.known.info.year, self.known.span
        if len(self.all_texts) > len(self.texts):
            with suppress(Ambiguous):  # other years' rows may show it
                return dates.choose_order(self.all_texts, year, span)
        return dates.choose_order(self.texts, year, span)

    def _labels(self) -> Parse:
        respell = respeller(self.file, self.column.name, self.known)
        # Among labels such as 1.5 and 2.1, a 2.0 is meant as it is written.
        has_decimals = any("." in text and re.fullmatch(r"\d+\.\d?[1-9]", text) for text in self.texts)

        def parse(text: str) -> str | None:
            if text.startswith("'"):  # as in a spreadsheet, the rest is literal
                return text[1:]
            if self.column.name == "code":
                return numerals.tag_code(text)
            label = text if has_decimals else numerals.restore_label(text, self.decimal_mark)
            if (meant := respell(label)) != label and not self.notes:
                what = f"“{meant}”, as the season spells it" if meant else "no tag"
                self.notes.append(f"“{label}” was read as {what}, and so were any others like it")
            return meant or None

        return parse

    def _one_spelling(self) -> Parse:
        """An area typed once in lower case must not get an estimate of its own."""
        usual: dict[str, str] = {}
        for text in sorted(self.texts):
            if (first := usual.setdefault(text.casefold(), text)) != text:
                self.notes.append(f"“{text}” was read as “{first}”")
        return lambda text: unguard(usual[text.casefold()])

    def _places(self) -> Parse:
        find, is_reach = place_finder(self.known, self.column.name), self.column.name == "reach"
        names = list((self.known.reaches or ()) if is_reach else self.known.areas)

        def parse(text: str) -> str:
            if name := find(text):
                return name
            kind = "reaches" if is_reach else "areas"
            raise ValueError(f"is not one of the season's {kind}: {', '.join(names[:30])}")

        return parse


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
