"""Give what a season brings to its populations, and tell the other seasons that share them."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

import msgspec
from django.db.models import F, QuerySet

from escapement_site.accounts.models import User
from surveys.format.columns import REACHES
from surveys.format.data import EXTRA
from surveys.format.populations import PopulationSettings, Row, combined
from surveys.ledger import Edit, editing, lock
from surveys.models import Change, Season, SeasonReach
from surveys.models.population import Population, Scope, species_key
from surveys.models.season import Shelf
from surveys.models.years import POPULATION_MODELS, PopulationRecord

SUBJECT = "series"  # in a season's history: its populations' years or goals were changed elsewhere
_RUN_WORDS = {"spring", "summer", "fall", "winter", "early", "late"}
_IDS_AT_ONCE = 900  # within the parameters that every SQLite allows


def season_has_changed(edit: Edit, **signal: Any) -> None:
    files = {model.file.name for model in POPULATION_MODELS}
    if edit.subjects & {*files, REACHES.name, "season"}:
        has_filed = file_season(edit.season)
        if has_filed or edit.subjects & files:
            populations = Scope.of_season(edit.season).populations
            tell_seasons(populations, edit.user, f"Earlier years changed in {edit.season}", but=edit.season)


def file_season(season: Season) -> bool:
    """Join a season to its populations, and give them its rows that have none. Return whether any moved."""
    claim_populations(season)
    scope = Scope.of_season(season)
    _leave_other_species(season, scope)
    return sum(_file_rows(model, season, scope) for model in POPULATION_MODELS) > 0


def _leave_other_species(season: Season, scope: Scope) -> None:
    """Take back the rows that a season entered before its species was corrected, to be filed again.

    They stay if another season measures their population. Goals move only if no other rows are left.
    """
    misfiled = set()
    for model in POPULATION_MODELS:
        rows = model.objects.filter(season=season, population__isnull=False)
        misfiled |= set(rows.exclude(population__species=scope.species).values_list("population", flat=True))
    for population in Population.objects.filter(pk__in=misfiled):
        if seasons_measuring([population]):
            continue
        for model in POPULATION_MODELS:
            model.objects.filter(season=season, population=population).update(population=None, part="")
        if not any(model.objects.filter(population=population).exists() for model in POPULATION_MODELS):
            corrected = scope.population_on(population.stream_ids)
            if not corrected.goals.exists():
                population.goals.update(population=corrected)


def claim_populations(season: Season) -> None:
    """Give the season's stock, as their run, to the populations on its streams that no season measures.

    That is how imported years reach a first season, and how they follow a stock that is renamed.
    """
    by_streams = defaultdict(list)
    for population in Scope.of_season(season).of_any_run():
        by_streams[population.streams].append(population)
    stock = season.stock.strip()
    for runs in by_streams.values():
        if any(each.run.casefold() == stock.casefold() for each in runs):
            continue
        fitting = [each for each in runs if _fits(each, stock, is_only_run=len(runs) == 1)]
        if len(fitting) == 1 and not seasons_measuring(fitting):
            Population.objects.filter(pk=fitting[0].pk).update(run=stock)


def _fits(population: Population, stock: str, is_only_run: bool) -> bool:
    """Return whether a stock names the population's run, or else names no other run than the only one."""
    if is_only_run:
        return not are_other_runs(population, stock)
    run = set(population.run.casefold().split())
    return bool(run) and run <= set(stock.casefold().split())


def are_other_runs(population: Population, name: str) -> bool:
    """Return whether the population and a name each tell of a run, such as "fall", and not the same one."""
    own = " ".join((population.run, *(each.get("run_type", "") for each in population.identifiers)))
    one, other = (set(text.casefold().split()) & _RUN_WORDS for text in (own, name))
    return bool(one and other and not one & other)


def _file_rows(model: type[PopulationRecord], season: Season, scope: Scope) -> int:
    """File the season's rows, and return how many. A copy of a row that is on record is marked deleted."""
    unfiled: QuerySet[Any] = model.objects.filter(season=season, population=None)
    filed = 0
    for area in list(unfiled.values_list("area", flat=True).distinct()):
        population, part = scope.place(area)
        if population is None:
            continue
        on_record = RowsOnRecord(model, population, part)
        rows = unfiled.filter(area=area)
        in_use = rows.filter(deleted=False).order_by("pk").values("pk", EXTRA, *model.file.by_name)
        copies = [row["pk"] for row in in_use if not on_record.add(row)]
        for start in range(0, len(copies), _IDS_AT_ONCE):
            some = rows.filter(pk__in=copies[start : start + _IDS_AT_ONCE])
            some.update(deleted=True, revision=F("revision") + 1)
        filed += rows.update(population=population, part=part)
    return filed


class RowsOnRecord:
    """The rows in use for one population or part, by their key."""

    def __init__(self, model: type[PopulationRecord], population: Population, part: str = "") -> None:
        self._model = model
        self._rows: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
        stored = model.objects.filter(population=population, part=part, deleted=False)
        for row in stored.values(EXTRA, *model.file.by_name):
            self.add(row)

    def add(self, row: Row) -> bool:
        """Keep a row if it says anything new, and return whether it did."""
        row = {name: value for name, value in row.items() if name not in ("pk", "area")}
        alike = self._rows[tuple(row[name] for name in self._model.key_columns)]
        if any(combined([known, row]) == known for known in alike):
            return False
        alike.append(row)
        return True

    def count_disputes(self) -> int:
        return sum(len(rows) > 1 and combined(rows) is None for rows in self._rows.values())


def store_settings(edit: Edit, settings: PopulationSettings) -> None:
    """Give a folder's goals and identifiers to the populations that lack them.

    What a population already has stays, so that an old export cannot undo a correction.
    """
    claim_populations(edit.season)
    scope = Scope.of_season(edit.season)
    for goal in settings.goal:
        population, part = scope.place(goal.area)
        assert population, "the reader refuses a goal of an unknown area"
        values = {"lower": goal.lower, "upper": goal.upper, "source": goal.source}
        stored, is_new = population.goals.get_or_create(part=part, from_year=goal.from_year, defaults=values)
        if is_new:
            tell_seasons([population], edit.user, f"A goal came with {edit.season}", but=edit.season)
        elif (stored.lower, stored.upper) != (goal.lower, goal.upper):
            note = f"{population} keeps its own goal from {goal.from_year}, which the file's differs from"
            edit.log(SUBJECT, Change.Action.CHANGED, None, {"populations": note})
    for stream_id, stream in scope.stream_names.items():
        if given := [each for each in settings.population if each.stream == stream]:
            population = scope.population_on(frozenset({stream_id}))
            population.identifiers = population.identifiers or msgspec.to_builtins(given)
            population.save(update_fields=["identifiers"])


def seasons_measuring(populations: Iterable[Population]) -> list[Season]:
    """Return the seasons, archived ones too, on any stream of these populations, oldest first."""
    wanted = {
        (each.program_id, each.species, each.run.casefold(), stream_id)
        for each in populations
        for stream_id in each.stream_ids
    }
    reaches = SeasonReach.objects.filter(season__program__in={program for program, *_ in wanted})
    fields = ("season", "season__program", "season__species", "season__stock", "reach__stream")
    found = {
        season_id
        for season_id, program, species, stock, stream_id in reaches.values_list(*fields)
        if (program, species_key(species), stock.strip().casefold(), stream_id) in wanted
    }
    return list(Season.objects.filter(pk__in=found).exclude(shelf=Shelf.DELETED).order_by("year", "pk"))


def tell_seasons(
    populations: Collection[Population], user: User | None, what: str, but: Season | None = None
) -> None:
    """Note a change to the populations in the history of their open seasons, which are then recomputed."""
    for season in seasons_measuring(populations):
        if season == but or season.is_closed:
            continue
        lock(season)
        if not season.is_closed:
            with editing(season, user) as edit:
                edit.log(SUBJECT, Change.Action.CHANGED, None, {"populations": what})
