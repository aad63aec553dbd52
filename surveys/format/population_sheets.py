"""Read the years of many populations from one sheet: a NuSEDS extract, or a plain list by stream and species.

A plain sheet has a column for the stream, and one for the year or for each year. It has a column that
names the species, or one for each species. With an `age` column, its rows are those of history_ages.csv.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

from surveys.format.columns import HISTORY, HISTORY_AGES, Column, RecordFile
from surveys.format.csv_text import unguard
from surveys.format.findings import Finding, FormatError
from surveys.format.populations import Identifiers, Row
from surveys.format.reading.numerals import Ambiguous, decimal_marks, parse_number, split_unit
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.species import is_species, species_named
from surveys.format.reading.spellings import choices_by_spelling, is_missing, is_total, squeezed
from surveys.format.rules import combination_errors, value_problem

# The first of these that a sheet has is its stream.
_STREAM_HEADINGS = "waterbody name, waterbody, stream name, stream, creek, river, system, population, area"
# NuSEDS has two headings for most things: the database's own, and that of an extract.
_IDENTIFIERS = {
    "pop_id": "population id",
    "gfe_id": "stream id",
    "subdistrict": "area",
    "watershed_code": "watershed cde",
    "conservation_unit": "full cu in, conservation unit index",
    "run_type": "run",
}
_PARTS = {
    "adult_broodstock": "adult broodstock removals",
    "jack_broodstock": "jack broodstock removals",
    "total_return": "total return to river",
}
_TEXTS = {"species": "", "classification": "estimate classification"}
_PRESENCE = HISTORY.by_name["presence"]
_MOST_ERRORS = 50


class Population(NamedTuple):
    """As a sheet names it."""

    stream: str
    species: str
    run: str
    gfe_id: str


@dataclass
class PopulationRows:
    rows: list[Row] = field(default_factory=list)
    identifiers: dict[int, Identifiers] = field(default_factory=dict)  # by year


@dataclass
class PopulationSheet:
    file: RecordFile
    populations: dict[Population, PopulationRows] = field(default_factory=dict)
    notes: list[Finding] = field(default_factory=list)


def read_population_sheet(sheets: Sequence[Sheet], species: str = "") -> PopulationSheet:
    """Return the rows by population. `species` picks one species, or names a sheet's only one."""
    headed = [(sheet, at) for sheet in sheets if (at := _heading_row(sheet)) is not None]
    if not headed:
        message = "no row of headings has both a stream (Stream, Creek, Waterbody) and a year, or years"
        raise FormatError.because(message)
    if len(headed) > 1:
        names = ", ".join(sheet.name for sheet, _ in headed)
        raise FormatError.because(f"several sheets hold years ({names}); save each as a file of its own")
    return _Reader(*headed[0], species).read()


def _heading_row(sheet: Sheet) -> int | None:
    for at, row in enumerate(sheet.first_rows):
        targets = _targets(row, HISTORY)
        if "stream" in targets and ("year" in targets or any(map(_is_year, row))):
            return at
    return None


def _is_year(text: str) -> bool:
    return re.fullmatch(r"(18|19|20|21)\d\d", text) is not None


def _targets(headings: Sequence[str], file: RecordFile) -> list[str]:
    """Return what each heading stands for, or "" if it is none that we know in full."""
    spellings = {column.name: column.spellings for column in file.columns if column.name != "area"}
    spellings |= _IDENTIFIERS | _TEXTS | (_PARTS if file is HISTORY else {})
    known = {squeezed(word): name for name, words in spellings.items() for word in (name, *words.split(","))}
    keys = [squeezed(heading) for heading in headings]
    stream = next((key for key in map(squeezed, _STREAM_HEADINGS.split(",")) if key in keys), None)
    known |= {stream: "stream"} if stream else {}
    if "pop_id" not in map(known.get, keys) and stream != "area":
        del known["area"]  # outside NuSEDS it may be part of a stream, so it is listed as not read
    return [known.get(key, "") if key else "" for key in keys]


class _Reader:
    def __init__(self, sheet: Sheet, heading_row: int, species: str) -> None:
        self.sheet, self.species = sheet, species
        self.headings = sheet.rows[heading_row]
        self.body = list(zip(sheet.numbers, sheet.rows, strict=True))[heading_row + 1 :]
        self.file = HISTORY_AGES if "age" in map(squeezed, self.headings) else HISTORY
        self.count = "spawners" if self.file is HISTORY_AGES else "total"
        self.targets = _targets(self.headings, self.file)
        # A wide sheet has a column of counts for each year, or for each species.
        self.wide: dict[int, dict[str, str]] = {}
        for at, heading in enumerate(self.headings):
            if _is_year(heading) and "year" not in self.targets:
                self.wide[at] = {"year": heading}
            elif not self.targets[at] and _names_only_a_species(heading) and "species" not in self.targets:
                self.wide[at] = {"species": species_named(heading)}
        if self.wide:  # any other figure is of all the years or species together
            named = ("stream", "year", "age", "species", *_IDENTIFIERS)
            self.targets = [target if target in named else "" for target in self.targets]
        self.columns = {column.name: column for column in self.file.columns if column.name != "area"}
        self.columns |= {name: Column(name, "number") for name in _PARTS}
        self.columns |= {name: Column(name) for name in (*_IDENTIFIERS, *_TEXTS)}
        self.columns["stream"] = Column("stream", required=True)
        self.blank: Row = {column.name: "" if column.is_text else None for column in self.file.columns}
        self.result = PopulationSheet(self.file, notes=list(sheet.notes))
        self.errors: list[Finding] = []
        self.decimal_mark = self._decimal_mark()
        self.value = cache(self._value)

    def _decimal_mark(self) -> str:
        numeric = [at for at, name in enumerate(self.targets) if name and self.columns[name].kind == "number"]
        texts = {row[at] for _, row in self.body for at in chain(numeric, self.wide) if at < len(row)}
        marks = decimal_marks(texts)
        if len(marks) == 1:
            return marks.pop()
        return "" if marks or self.sheet.delimiter == ";" else "."

    def read(self) -> PopulationSheet:
        self._check_headings()
        used = [(at, target) for at, target in enumerate(self.targets) if target]
        for number, row in self.body:
            cells = {target: row[at] for at, target in used if at < len(row)}
            if is_total(cells.get("stream", "")) or is_total(cells.get("year", "")):
                self._note("this row is a total, and was not read", number)
            elif len(self.errors) < _MOST_ERRORS:
                for each in self._unfolded(cells, row):
                    self._add(each, number)
        if self.errors:
            raise FormatError(list({str(error): error for error in self.errors}.values()))
        if not self.result.populations:
            raise FormatError.because(
                f"the sheet has no figures of {self.species or 'any year'}", self.sheet.name
            )
        return self.result

    def _check_headings(self) -> None:
        for target in filter(None, self.targets):
            alike = [self.headings[at] for at, other in enumerate(self.targets) if other == target]
            if len(alike) > 1:
                raise FormatError.because(
                    f"the columns {' and '.join(alike)} mean the same; keep one", self.sheet.name
                )
        if not (
            self.species or "species" in self.targets or any("species" in it for it in self.wide.values())
        ):
            raise FormatError.because("no column names the species, so say which it is", self.sheet.name)
        unread = [
            it for at, it in enumerate(self.headings) if it and not self.targets[at] and at not in self.wide
        ]
        if unread:
            self._note(f"these columns were not read: {', '.join(unread)}")

    def _unfolded(self, cells: dict[str, str], row: Sequence[str]) -> Iterator[dict[str, str]]:
        if not self.wide:
            yield cells
        for at, of_column in self.wide.items():
            if at < len(row) and row[at]:
                yield cells | of_column | {self.count: row[at]}

    def _add(self, cells: dict[str, str], number: int) -> None:
        species = cells.get("species") or self.species
        if self.species and not is_species(species, self.species):
            return
        values = self.blank.copy()
        for name, text in ({"stream": "", "year": ""} | cells | {"species": species}).items():
            try:
                values |= self.value(name, text)
            except ValueError as error:
                self.errors.append(
                    Finding("error", "invalid_value", str(error), self.sheet.name, number, name)
                )
                return
        if self.file is HISTORY:
            self._add_parts(values, number)
        row = {name: values[name] for name in self.blank}
        if problem := self._problem(row, species):
            self.errors.append(Finding("error", "invalid_value", problem, self.sheet.name, number))
        elif any(value not in (None, "") for name, value in row.items() if name != "year"):
            key = Population(
                values["stream"], values["species"], values.get("run_type", ""), values.get("gfe_id", "")
            )
            population = self.result.populations.setdefault(key, PopulationRows())
            population.rows.append(row)
            population.identifiers[row["year"]] = Identifiers(
                **{it: values.get(it, "") for it in _IDENTIFIERS}
            )

    def _problem(self, row: Row, species: str) -> str:
        missing = [
            column.name for column in self.file.columns if column.required and row[column.name] in (None, "")
        ]
        if missing or not species:
            return f"the row has no {missing[0] if missing else 'species'}"
        return next((error.message for error in combination_errors(self.file, row)), "")

    def _value(self, name: str, text: str) -> dict[str, Any]:
        """Return the value of a cell by its column. A word in place of a count gives the presence instead."""
        column, value = self.columns[name], None
        presence = choices_by_spelling(_PRESENCE).get(squeezed(text))
        if presence and name == "total":
            return {"presence": presence}
        if text and not is_missing(text):
            value = self._typed(column, text)
        if problem := value_problem(column, value):
            raise ValueError(problem)
        return {} if value is None else {name: value}

    def _typed(self, column: Column, text: str) -> Any:
        if column.is_text:
            return choices_by_spelling(column).get(squeezed(text), text) if column.choices else unguard(text)
        try:
            number = parse_number(split_unit(text)[0], self.decimal_mark, whole=column.kind == "integer")
        except Ambiguous:
            raise
        except ValueError:
            raise ValueError(f"“{text}” is not a number") from None
        if column.kind == "integer" and not number.is_integer():
            raise ValueError(f"“{text}” is not a whole number")
        return int(number) if column.kind == "integer" else number

    def _add_parts(self, values: Row, number: int) -> None:
        """Add up NuSEDS's parts. Its own totals are used only where it gives no parts."""
        is_nuseds, adults = "pop_id" in self.targets, values["adults"]
        if adults is None and None not in (values["males"], values["females"]):
            adults = values["males"] + values["females"]
        if adults is not None and (is_nuseds or values["total"] is None):
            values["total"] = _sum(adults, values["jacks"])
        elif is_nuseds and _sum(values["total"], values["males"], values["females"]) is None:
            values["total"] = values["jacks"]
        broodstock = _sum(values.get("adult_broodstock"), values.get("jack_broodstock"))
        if broodstock is not None:
            values["broodstock"] = broodstock
        summed = _sum(
            *(values[name] for name in ("total", "broodstock", "other_removals", "unspecified_return"))
        )
        stated = values.get("total_return")
        if summed is None:
            values["unspecified_return"] = stated
        elif stated is not None and abs(stated - summed) >= 1:
            subject = f"{values['stream']} {values['species']} {values['year']}"
            self._note(
                f"the parts of {subject} add up to {summed:,.0f}, but its total return is {stated:,.0f}",
                number,
            )
        classification = values.get("classification", "")
        if match := re.search(r"TYPE.([1-6])", classification.upper()):
            values["nuseds_type"] = int(match[1])
        elif classification.upper() not in ("", "UNKNOWN"):
            values["source"] = f"{values['source']} NuSEDS classification: {classification.lower()}".strip()

    def _note(self, message: str, row: int | None = None) -> None:
        self.result.notes.append(Finding("note", "interpreted", message, self.sheet.name, row))


def _names_only_a_species(heading: str) -> bool:
    """Return whether a heading is "Coho" or "Coho salmon", and not "Coho jacks"."""
    return bool(species_named(heading)) and len(heading.casefold().replace("salmon", "").split()) == 1


def _sum(*parts: float | None) -> float | None:
    known = [part for part in parts if part is not None]
    return sum(known) if known else None
