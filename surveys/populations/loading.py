"""Read the years of some populations: the approved seasons, and the earlier records for the rest."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date

import msgspec

from surveys.format.columns import HISTORY, HISTORY_AGES, HISTORY_DAILY
from surveys.format.data import EXTRA
from surveys.format.populations import Areas, Goal, Identifiers, PopulationSettings, Row
from surveys.models import Season
from surveys.models.population import ApprovedYear, PopulationGoal, Scope
from surveys.models.years import POPULATION_MODELS

# A season does not measure these, so they are kept from the earlier record whose place it takes.
_NOT_MEASURED = ("catch", "arrival", "peak_spawning")


def earlier_records(scope: Scope, season: Season | None = None) -> dict[str, list[Row]]:
    """Return the rows that were typed or imported, by file. Each also has its `pk`."""
    files = {}
    for model in POPULATION_MODELS:
        stored = model.seen_from(scope, season).filter(deleted=False).order_by("pk")
        rows = list(stored.values("pk", "shown_area", EXTRA, *model.file.by_name))
        for row in rows:
            row["area"] = row.pop("shown_area")
        files[model.file.name] = rows
    return files


def all_years(scope: Scope, season: Season | None = None) -> dict[str, list[Row]]:
    """Return the rows by file, with approved seasons in place of the earlier records of their years.

    A season is given only the seasons that were before it.
    """
    files = earlier_records(scope, season)
    approved = ApprovedYear.standing().filter(population__in=list(scope.labels)).order_by("year", "pk")
    if season:
        approved = approved.filter(year__lt=season.year).exclude(season=season)
    years, ages, days = [], [], []
    for each in _narrowest(scope, approved):
        area = {"area": scope.shown_label(each.population_id, each.part)}
        years.append(dict.fromkeys(HISTORY.by_name) | each.row | area | {"season": each.season_id})
        ages += [row | area for row in each.ages]
        days += [{"date": date.fromisoformat(day), "count": fish} | area for day, fish in each.days.items()]
    areas_named = scope.places.areas_named
    return {
        HISTORY.name: _with_approved_years(files[HISTORY.name], years, areas_named),
        HISTORY_AGES.name: _with_approved_ages(files[HISTORY_AGES.name], ages, areas_named),
        HISTORY_DAILY.name: _with_approved_days(files[HISTORY_DAILY.name], days, areas_named),
    }


def _narrowest(scope: Scope, approved: Iterable[ApprovedYear]) -> list[ApprovedYear]:
    """Leave out a stream's total where the scope is only one of the areas that the stream had that year."""
    by_place, labels = {}, scope.labels
    for each in sorted(approved, key=lambda each: bool(each.part)):
        name = each.part or labels[each.population_id]
        by_place[each.season_id, name] = each
    return sorted(by_place.values(), key=lambda each: (each.year, each.pk))


def _with_approved_years(typed: list[Row], approved: list[Row], named: Callable[[str], Areas]) -> list[Row]:
    by_year = defaultdict(list)
    for row in approved:
        by_year[row["year"]].append((named(row["area"]), row))
    kept = []
    for row in typed:
        areas = named(row["area"])
        within = [(its_areas, each) for its_areas, each in by_year[row["year"]] if its_areas <= areas]
        if not areas or frozenset().union(*(its_areas for its_areas, _ in within)) != areas:
            kept.append(row)
            continue
        for its_areas, each in within:
            if its_areas == areas:
                each |= {name: row[name] for name in _NOT_MEASURED if row[name] not in (None, "")}
    return kept + approved


def _with_approved_ages(typed: list[Row], approved: list[Row], named: Callable[[str], Areas]) -> list[Row]:
    """An approved season gives the spawners at each age, and an earlier record still gives the catch."""
    by_year: dict[tuple[int, Areas], dict[str, Row]] = defaultdict(dict)
    for row in approved:
        by_year[row["year"], named(row["area"])][row["age"]] = row
    kept = []
    for row in typed:
        by_age = by_year.get((row["year"], named(row["area"])))
        if by_age is None:
            kept.append(row)
        elif row["catch"] is not None:
            for each in by_age.values():
                each["catch"] = each["catch"] or 0.0
            if row["age"] in by_age:
                by_age[row["age"]]["catch"] = row["catch"]
            else:
                kept.append(row | {"spawners": 0.0, "removals": None})
    return kept + approved


def _with_approved_days(typed: list[Row], approved: list[Row], named: Callable[[str], Areas]) -> list[Row]:
    counted = {(row["date"], named(row["area"])) for row in approved}
    return [row for row in typed if (row["date"], named(row["area"])) not in counted] + approved


def population_settings(scope: Scope) -> PopulationSettings:
    """Return the populations' goals and identifiers, as season.toml gives them."""
    goals = [
        Goal(
            each.from_year,
            each.lower,
            each.upper,
            scope.shown_label(each.population_id, each.part),
            each.source,
        )
        for each in PopulationGoal.objects.filter(population__in=list(scope.labels))
    ]
    identifiers = [
        msgspec.convert(values | {"stream": scope.stream_names[min(population.stream_ids)]}, Identifiers)
        for population in scope.populations
        for values in population.identifiers
    ]
    # The goal of an area that the season lacks would make its folder unreadable.
    known = [goal for goal in goals if scope.places.areas_named(goal.area)]
    return PopulationSettings(tuple(known), tuple(identifiers))
