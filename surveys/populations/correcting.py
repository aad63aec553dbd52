"""Change a population's records and goals on its own page.

No row is overwritten or erased. One that is replaced is set aside, and can be chosen again.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import Count, Exists, F, OuterRef, QuerySet

from escapement_site.accounts.models import User
from surveys.format.populations import Row, combined
from surveys.models import ApprovedYear, EarlierYear, PopulationGoal
from surveys.models.population import Scope
from surveys.models.years import PopulationRecord
from surveys.populations.filing import tell_seasons


def disputes(records: QuerySet[Any]) -> Iterator[list[PopulationRecord]]:
    """Yield each group of rows in use that are for the same place and key, and that disagree."""
    key = ("population", "part", *records.model.key_columns)
    in_use = records.filter(deleted=False).exclude(population=None)
    repeated = in_use.order_by().values(*key).annotate(rows=Count("pk")).filter(rows__gt=1)
    wanted = {tuple(each[name] for name in key) for each in repeated}
    groups = defaultdict(list)
    for row in in_use.filter(population__in={each[0] for each in wanted}).order_by("pk"):
        place = (row.population_id, *(getattr(row, name) for name in key[1:]))
        if place in wanted:
            groups[place].append(row)
    for rows in groups.values():
        if combined(row.values() for row in rows) is None:
            yield rows


def rival_seasons(approved: QuerySet[ApprovedYear]) -> QuerySet[ApprovedYear]:
    """Return those of the approved years that another approved season also supplies."""
    same = {name: OuterRef(name) for name in ("population", "part", "year")}
    rivals = ApprovedYear.standing().filter(**same).exclude(pk=OuterRef("pk"))
    return approved.filter(Exists(rivals), is_sum=False)


@transaction.atomic
def choose(row: PopulationRecord, user: User) -> None:
    """Use this row for its year, and set the others aside."""
    row.rivals().update(deleted=True, revision=F("revision") + 1)
    _set_deleted(row, False, user, "chosen")


@transaction.atomic
def set_aside(row: PopulationRecord, user: User) -> None:
    _set_deleted(row, True, user, "set aside")


def _set_deleted(row: PopulationRecord, deleted: bool, user: User, done: str) -> None:
    type(row).objects.filter(pk=row.pk).update(deleted=deleted, revision=F("revision") + 1)
    assert row.population
    when = getattr(row, row.key_columns[0])
    tell_seasons([row.population], user, f"A record of {row.population} for {when} was {done}")


@transaction.atomic
def choose_season(chosen: ApprovedYear, user: User) -> None:
    """Let one of two approved seasons supply a year. The other's totals that include it are set aside too."""
    streams = chosen.population.stream_ids
    same_run = {"population__species": chosen.population.species, "population__run": chosen.population.run}
    of_year = ApprovedYear.objects.filter(year=chosen.year, **same_run).select_related("population")
    for each in of_year.filter(population__program=chosen.population.program_id):
        if each.population.stream_ids & streams:
            each.deleted = each.season_id != chosen.season_id
            each.save(update_fields=["deleted"])
    tell_seasons([chosen.population], user, f"{chosen.season} was chosen for {chosen.year}")


@transaction.atomic
def record_year(scope: Scope, values: Row, user: User) -> None:
    """Store a checked row of history.csv, in place of any other for its year and area."""
    population, part = scope.place(values["area"])
    choose(EarlierYear.objects.create(population=population, part=part, added_by=user, **values), user)


@transaction.atomic
def set_goal(scope: Scope, area: str, from_year: int, user: User, **bounds: Any) -> None:
    population, part = scope.place(area)
    assert population
    population.goals.update_or_create(part=part, from_year=from_year, defaults=bounds)
    numbers = " to ".join(f"{bounds[name]:,.0f}" for name in ("lower", "upper") if bounds[name] is not None)
    tell_seasons(
        [population], user, f"The goal of {part or population} from {from_year} was set to {numbers}"
    )


@transaction.atomic
def remove_goal(goal: PopulationGoal, user: User) -> None:
    goal.delete()
    what = f"The goal of {goal.part or goal.population} from {goal.from_year} ({goal.lower:,.0f}) was removed"
    tell_seasons([goal.population], user, what)


@transaction.atomic
def set_identifiers(scope: Scope, changed: dict[str, str], user: User) -> None:
    """Change some of the NuSEDS identifiers of a single stream's population."""
    population = scope.population_on(frozenset(scope.stream_names))
    population.identifiers = [each | changed for each in population.identifiers or [{}]]
    population.save(update_fields=["identifiers"])
    tell_seasons([population], user, f"The NuSEDS identifiers of {population} were changed")
