"""The year-end table: every population's spawners in one year, beside its goal and its brood year."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import msgspec

from escapement_site.accounts.models import Program
from estimates.analysis.totals.comparing import compare
from estimates.analysis.totals.total import Total, add_totals
from estimates.analysis.years.record import YearsOnRecord, exact_cover
from estimates.reports.document import Cell, Column, Table, Value, text_column
from estimates.reports.headline import Headline
from estimates.reports.layout import format_number
from estimates.reports.totals.words import marks, total_cell
from estimates.reports.words import capitalised
from estimates.reports.years.comparison import change_text, record_of, standing, usual_age
from estimates.reports.years.exhibits import Cells, filled_table, presence_words, year_cells
from estimates.reports.years.seasons import season_rows
from estimates.reports.years.series import blank_row, total_in
from surveys.format.columns import HISTORY, HISTORY_AGES
from surveys.format.populations import JOINER, Goal, Identifiers, Places, Row, combined
from surveys.models import ApprovedYear, EarlierYear, Population, PopulationGoal, Season, Stream
from surveys.models.population import Scope
from surveys.models.years import EarlierAge

APPROVED, RECORD, PRELIMINARY = "Approved", "Earlier record", "Preliminary"  # in the order that they are used
DISPUTED = "Its records disagree"
_BROOD_YEAR = "By the commonest age in the season, or else by the usual age of the species."


class Key(NamedTuple):
    """A population, whether or not it is stored yet."""

    program_id: int
    species: str
    run: str  # in lower case
    stream_ids: frozenset[int]


@dataclass
class Entry:
    """What is known of one population in the table's year and in those that it is compared with."""

    run: str
    stored: Population | None = None
    rows: dict[tuple[int, str], list[Row]] = field(
        default_factory=lambda: defaultdict(list)
    )  # by year and status
    goal: Goal | None = None
    age: int | None = None  # the commonest in its season
    records_include_a_rack: bool = False  # so they cannot be held against spawners

    def identifiers(self, year: int) -> Identifiers:
        known = msgspec.convert(self.stored.identifiers if self.stored else [], list[Identifiers])
        return next((each for each in known if each.holds_in(year)), Identifiers())

    def row(self, year: int) -> Row | None:
        """Return the year's row from its best source. Rows that disagree give one with no number."""
        for status in (APPROVED, RECORD, PRELIMINARY):
            if rows := self.rows.get((year, status)):
                row = rows[0] if len(rows) == 1 else combined(rows)
                return {"status": status} | row if row else blank_row(year, None) | {"status": DISPUTED}
        return None

    def total(self, year: int | None) -> Total | None:
        row = self.row(year) if year else None
        if row is None or (row["status"] == RECORD and self.records_include_a_rack):
            return None
        return total_in(row)


@dataclass(frozen=True)
class Line:
    """One population in the table."""

    key: Key
    entry: Entry
    place: str
    row: Row
    total: Total | None
    brood_year: int | None
    brood: Total | None

    @property
    def link(self) -> str:
        if self.entry.stored is None:
            return f"seasons/{self.row['season']}/stock/"
        return f"programs/{self.key.program_id}/populations/{self.entry.stored.pk}/"


def year_end_lines(
    programs: Sequence[Program], year: int, headlines: Mapping[Season, Headline]
) -> list[Line]:
    """Return a line for each population that has the year, by stream and species.

    A total for several streams has a line only if those streams lack lines of their own.
    """
    entries = {_key(each): Entry(each.run, each) for each in Population.objects.filter(program__in=programs)}
    _add_seasons(entries, year, headlines)
    ages = {entry.age or usual_age(key.species) or 1 for key, entry in entries.items()}
    _add_stored(entries, programs, year, {year, year - 1, *(year - age for age in ages)})
    names = dict(Stream.objects.filter(program__in=programs).values_list("pk", "name"))
    rows = {key: row for key, entry in entries.items() if (row := entry.row(year))}
    lines = []
    for key, row in rows.items():
        if len(key.stream_ids) > 1 and _is_sum_of_others(key, rows):
            continue
        entry = entries[key]
        age = entry.age or usual_age(key.species)
        brood_year = year - age if age else None
        place = JOINER.join(sorted(names[stream_id] for stream_id in key.stream_ids))
        lines.append(Line(key, entry, place, row, total_in(row), brood_year, entry.total(brood_year)))
    return sorted(lines, key=lambda line: (line.place, line.key.species, line.key.run))


def _key(population: Population) -> Key:
    return Key(population.program_id, population.species, population.run.casefold(), population.stream_ids)


def _is_sum_of_others(key: Key, others: Iterable[Key]) -> bool:
    parts = [other.stream_ids for other in others if other[:3] == key[:3] and other != key]
    return bool(exact_cover(parts, key.stream_ids))


def _add_seasons(entries: dict[Key, Entry], year: int, headlines: Mapping[Season, Headline]) -> None:
    for season, scope in Scope.of_seasons(list(headlines)).items():
        headline = headlines[season]
        status = APPROVED if season.is_locked else PRELIMINARY
        for areas, row in season_rows(year, headline, scope.places).items():
            if areas == scope.places.whole_streams(areas):
                key = Key(season.program_id, scope.species, scope.run.casefold(), scope.stream_ids_of(areas))
                entry = entries.setdefault(key, Entry(scope.run))
                entry.rows[year, PRELIMINARY].append(row | {"season": season.pk, "status": status})
                entry.age = headline.commonest_age
                has_rack = any(
                    it.total and it.total.removals_included for it in headline.areas if it.name in areas
                )
                entry.records_include_a_rack = has_rack and record_of(headline).fish == "escapement"


def _add_stored(entries: dict[Key, Entry], programs: Sequence[Program], year: int, years: set[int]) -> None:
    by_id = {entry.stored.pk: entry for entry in entries.values() if entry.stored}
    of_whole = {"population__program__in": programs, "part": ""}
    records = EarlierYear.objects.filter(year__in=years, deleted=False, **of_whole)
    for row in records.values("population", *HISTORY.by_name):
        by_id[row["population"]].rows[row["year"], RECORD].append(row)
    by_age = defaultdict(list)
    ages = EarlierAge.objects.filter(year__in=years, deleted=False, **of_whole)
    for row in ages.values("population", *HISTORY_AGES.by_name):
        by_age[row["population"], row["year"]].append(row | {"area": ""})
    for (population_id, aged_year), rows in by_age.items():
        recorded = by_id[population_id].rows[aged_year, RECORD]
        if all(row["total"] is None for row in recorded):  # the year then has the sum of its ages
            recorded += YearsOnRecord(Places(()), (), rows).history[aged_year].values()
    for approved in ApprovedYear.standing().filter(year__in=years, **of_whole).defer("ages", "days"):
        by_id[approved.population_id].rows[approved.year, APPROVED].append(approved.row)
    for goal in PopulationGoal.objects.filter(from_year__lte=year, **of_whole):  # the latest comes last
        by_id[goal.population_id].goal = Goal(goal.from_year, goal.lower, goal.upper)


def streams_table(key: str, caption: str, lines: Sequence[Line]) -> Table:
    """Return a row for each stream: first each species' spawners, then its goal and its brood year."""
    streams: dict[str, dict[str, Line]] = defaultdict(dict)
    runs = Counter((line.place, line.key.species) for line in lines)
    for line in lines:
        needs_run = line.entry.run and runs[line.place, line.key.species] > 1
        streams[f"{line.place} ({line.entry.run})" if needs_run else line.place][line.key.species] = line
    species = sorted({line.key.species for line in lines})
    rows = []
    for name, own in streams.items():
        rows.append(
            _stream_row(name, {each: _cells(own[each]) if each in own else _Cells() for each in species})
        )
    if len(rows) == 1:
        return filled_table(key, caption, rows)
    sums = {each: _sums([line for line in lines if line.key.species == each]) for each in species}
    return filled_table(key, caption, [_stream_row("All streams", sums), *rows], total_at=0)


def _stream_row(stream: str, by_species: dict[str, "_Cells"]) -> Cells:
    totals: Cells = {text_column("Stream"): stream}
    details: Cells = {}
    for species, cells in by_species.items():
        name = capitalised(species)
        totals[Column(name, groups=("Spawners",))] = cells.total
        details |= {
            text_column("Note", name): cells.note,
            text_column("Goal", name): cells.goal,
            text_column("Against the goal", name): cells.judgement,
            Column("Year", "plain", groups=(name, "Brood year"), notes=(_BROOD_YEAR,)): cells.brood_year,
            Column("Spawners", groups=(name, "Brood year")): cells.brood,
            Column("Change", groups=(name, "Brood year")): cells.change,
        }
    return totals | details


class _Cells(NamedTuple):
    total: Value = None
    note: Value = None
    goal: Value = None
    judgement: Value = None
    brood_year: Value = None
    brood: Value = None
    change: Value = None


def _cells(line: Line) -> _Cells:
    notes = [*(marks(line.total) if line.total else ()), presence_words(line.row).lower()]
    if line.total is None and line.row["unspecified_return"] is not None:
        notes.append(f"a return of {format_number(line.row['unspecified_return'])}, of unknown make-up")
    if line.row["status"] in (PRELIMINARY, DISPUTED):
        notes.append(line.row["status"].lower())
    cells = _Cells(total_cell(line.total, line.link) if line.total else None)
    cells = cells._replace(note=capitalised("; ".join(filter(None, notes))))
    if goal := line.entry.goal:
        judged = standing(line.total, goal)
        cells = cells._replace(
            goal=judged.bounds, judgement=capitalised(judged.words) if line.total else None
        )
    if line.brood:
        change = change_text(compare(line.total, line.brood)) if line.total else None
        cells = cells._replace(brood_year=line.brood_year, brood=total_cell(line.brood), change=change)
    return cells


def _sums(lines: Sequence[Line]) -> _Cells:
    """Return one species' sums. The brood years are compared on the streams that have both figures."""
    counted = [line for line in lines if line.total]
    if not counted or _overlap(counted):
        return _Cells()
    total = add_totals(line.total for line in counted if line.total)
    notes = [*marks(total)]
    if len(counted) < len(lines):
        notes.append(f"{len(counted)} of {len(lines)} streams")
    cells = _Cells(total_cell(total), capitalised("; ".join(notes)))
    pairs = [(line.total, line.brood) for line in counted if line.total and line.brood]
    if not pairs:
        return cells
    now, then = (add_totals(column) for column in zip(*pairs, strict=True))
    shared = (
        f"Only {len(pairs)} of the {len(counted)} streams can be compared with the brood year. "
        f"There, this year had {format_number(now.estimate)}."
    )
    change = Cell(change_text(compare(now, then)), notes=(shared,) if len(pairs) < len(counted) else ())
    return cells._replace(brood=total_cell(then), change=change)


def _overlap(lines: Sequence[Line]) -> bool:
    """Return whether a stream's fish are both in its own line and in a total for several streams."""
    runs = [(line.key.run, stream_id) for line in lines for stream_id in line.key.stream_ids]
    return len(set(runs)) < len(runs)


def populations_table(key: str, caption: str, year: int, lines: Sequence[Line]) -> Table:
    """Return a row for each population, with a column for each fact, for analysis."""
    return filled_table(key, caption, [_population_row(line, year) for line in lines])


def _population_row(line: Line, year: int) -> Cells:
    identifiers, goal, cells = line.entry.identifiers(year), line.entry.goal, _cells(line)
    before = line.entry.total(year - 1)
    return {
        text_column("Stream"): line.place,
        text_column("Species"): line.key.species,
        text_column("Run"): line.entry.run,
        text_column("POP_ID"): identifiers.pop_id,
        text_column("Conservation unit"): identifiers.conservation_unit,
        **year_cells(line.row),
        text_column("Note"): cells.note,
        Column("Lower", groups=("Goal",)): goal.lower if goal else None,
        Column("Upper", groups=("Goal",)): goal.upper if goal else None,
        text_column("Judgement", "Goal"): cells.judgement,
        Column("Year before"): total_cell(before) if before else None,
        Column("Year", "plain", groups=("Brood year",)): cells.brood_year,
        Column("Spawners", groups=("Brood year",)): cells.brood,
        text_column("Status"): line.row["status"],
    }
