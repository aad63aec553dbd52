"""Store a sheet of many populations' years, and undo that."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from string import capwords

import msgspec
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from escapement_site.accounts.models import Program, User
from surveys.bulk_insert import insert_rows
from surveys.format.columns import LABEL_LENGTH
from surveys.format.findings import FormatError
from surveys.format.population_sheets import Population as Named
from surveys.format.population_sheets import PopulationRows, PopulationSheet
from surveys.format.populations import JOINER, Identifiers
from surveys.format.reading.species import is_same_water, water_parts
from surveys.models import Population, Reach, Stream
from surveys.models.population import species_key, streams_key
from surveys.models.years import POPULATION_MODELS
from surveys.populations.correcting import disputes
from surveys.populations.filing import RowsOnRecord, are_other_runs, claim_populations, tell_seasons


@dataclass
class Imported:
    populations: int = 0
    added: int = 0
    known: int = 0  # rows that were already on record
    disputed: int = 0  # years for which the populations now have rows that disagree
    new_streams: list[str] = field(default_factory=list)

    def sentences(self) -> list[str]:
        sentences = [f"Populations in the file: {self.populations:,}. Rows added: {self.added:,}."]
        if self.known:
            sentences.append(f"Rows that were already on record: {self.known:,}.")
        if self.new_streams:
            more = f", and {len(self.new_streams) - 10:,} more" if self.new_streams[10:] else ""
            sentences.append(f"New streams: {', '.join(self.new_streams[:10])}{more}.")
        if self.disputed:
            sentences.append(
                f"Years whose records now disagree: {self.disputed:,}. "
                "None of those is used until someone chooses a record on its population's page."
            )
        return sentences


@transaction.atomic
def import_populations(sheet: PopulationSheet, program: Program, user: User | None, name: str) -> Imported:
    """Add the rows that say anything new. A row never replaces another, so the import can be undone."""
    Program.objects.select_for_update(no_key=True).get(pk=program.pk)  # one import at a time
    model = next(model for model in POPULATION_MODELS if model.file is sheet.file)
    finder, now = _Finder(program, sheet), timezone.now()
    imported, changed = Imported(len(sheet.populations), new_streams=finder.new_streams), []
    for named, content in sheet.populations.items():
        population = finder.population(named, _identifiers(content))
        on_record = RowsOnRecord(model, population)
        rows = [row for row in content.rows if on_record.add(row)]
        if rows:
            shared = model(population=population, added_by=user, added_at=now, imported_from=name[:255])
            insert_rows(shared, rows, {})
        changed.append(population)
        imported.added += len(rows)
        imported.known += len(content.rows) - len(rows)
        imported.disputed += on_record.count_disputes()
    for season in program.seasons.filter(shelf="").order_by("-year", "pk"):
        claim_populations(season)
    claimed = Population.objects.in_bulk([population.pk for population in changed])
    tell_seasons(list(claimed.values()), user, f"Earlier years imported from {name}")
    return imported


def _identifiers(content: PopulationRows) -> list[Identifiers]:
    """Return those of the latest year, or of the latest even and odd years where they differ."""
    latest = {year % 2: content.identifiers[year] for year in sorted(content.identifiers)}
    if len(set(latest.values())) == 1:
        return [each for each in set(latest.values()) if each != Identifiers()]
    return [msgspec.structs.replace(each, years="odd" if odd else "even") for odd, each in latest.items()]


class _Finder:
    """Finds the program's population that a sheet means, and creates it and its stream if there is none."""

    def __init__(self, program: Program, sheet: PopulationSheet) -> None:
        self.program = program
        self.new_streams: list[str] = []
        self.streams: dict[str, list[Stream]] = defaultdict(list)  # by their names without "Creek"
        self.on_streams: dict[tuple[str, str], list[Population]] = defaultdict(list)
        self.by_pop_id: dict[str, Population] = {}
        self.gfe_ids: dict[str, set[str]] = defaultdict(set)  # by the population's streams
        for stream in program.streams.all():
            self.streams[water_parts(stream.name)[0]].append(stream)
        for population in program.populations.all():
            self.on_streams[population.streams, population.species].append(population)
            self._index(population)
        self.runs_in_sheet = Counter(named._replace(run="") for named in sheet.populations)

    def _index(self, population: Population) -> None:
        for identifiers in population.identifiers:
            if pop_id := identifiers.get("pop_id"):
                self.by_pop_id[pop_id] = population
            if gfe_id := identifiers.get("gfe_id"):
                self.gfe_ids[population.streams].add(gfe_id)

    def population(self, named: Named, identifiers: list[Identifiers]) -> Population:
        known = [self.by_pop_id[each.pop_id] for each in identifiers if each.pop_id in self.by_pop_id]
        population = known[0] if known else self._by_name(named)
        if identifiers and not any(each.get("pop_id") for each in population.identifiers):
            population.identifiers = msgspec.to_builtins(identifiers)
            population.save(update_fields=["identifiers"])
            self._index(population)
        return population

    def _by_name(self, named: Named) -> Population:
        streams = streams_key(self._stream(name, named.gfe_id).pk for name in named.stream.split(JOINER))
        species, run = species_key(named.species), named.run.casefold()
        runs = self.on_streams[streams, species]
        for population in runs:
            run_types = (each.get("run_type", "") for each in population.identifiers)
            if run in map(str.casefold, (population.run, *filter(None, run_types))):
                return population
        is_only_run = self.runs_in_sheet[named._replace(run="")] == 1
        if is_only_run and len(runs) == 1 and not are_other_runs(runs[0], run):
            return runs[0]
        if runs and not run:
            message = f"{named.stream} has several runs of {species}, so the sheet needs a column headed Run"
            raise FormatError.because(message)
        # The only run needs no name, which lets a season without a stock measure it.
        name = "" if is_only_run and not runs else named.run.capitalize()
        runs.append(self.program.populations.create(streams=streams, species=species, run=name))
        return runs[-1]

    def _stream(self, name: str, gfe_id: str) -> Stream:
        """NuSEDS has many a Bear Creek, so a second one gets its number after its name."""
        alike = [each for each in self.streams[water_parts(name)[0]] if is_same_water(each.name, name)]
        exact = [each for each in alike if water_parts(each.name) == water_parts(name)]
        if len(exact or alike) > 1 and not exact:
            raise FormatError.because(
                f"“{name}” could be {' or '.join(map(str, alike))}; write its whole name"
            )
        for stream in exact or alike:
            others = self.gfe_ids[str(stream.pk)]
            if gfe_id and others and gfe_id not in others:
                return self._stream(f"{stream.name[: LABEL_LENGTH - len(gfe_id) - 3]} ({gfe_id})", "")
            return stream
        stream, _ = self.program.streams.get_or_create(name=capwords(name) if name.isupper() else name)
        Reach.objects.get_or_create(stream=stream, name=stream.name)  # so that a season can start from it
        self.streams[water_parts(name)[0]].append(stream)
        self.new_streams.append(stream.name)
        return stream


@transaction.atomic
def undo_import(program: Program, at: datetime, user: User) -> int:
    """Remove the rows of the import that was made at that moment, and return how many they were."""
    removed = 0
    populations: list[Population] = []
    for model in POPULATION_MODELS:
        rows = model.objects.filter(population__program=program, added_at=at).exclude(imported_from="")
        populations += program.populations.filter(pk__in=rows.values("population"))
        removed += rows.delete()[0]
        replaced = model.objects.filter(population__program=program, deleted=True, replaced_at=at)
        replaced.update(deleted=False, replaced_at=None, revision=F("revision") + 1)
    tell_seasons(populations, user, "An import of earlier years was undone")
    return removed


@transaction.atomic
def prefer_import(program: Program, at: datetime, user: User) -> int:
    """Set aside the rows that disagree with those of an import, and return how many they were."""
    set_aside, populations = 0, []
    for model in POPULATION_MODELS:
        for rows in disputes(model.objects.filter(population__program=program)):
            older = [row.pk for row in rows if row.added_at != at]
            if len(older) < len(rows):
                set_aside += model.objects.filter(pk__in=older).update(
                    deleted=True, replaced_at=at, revision=F("revision") + 1
                )
                populations.append(rows[0].population)
    tell_seasons(list(filter(None, populations)), user, "Imported years replaced those on record")
    return set_aside
