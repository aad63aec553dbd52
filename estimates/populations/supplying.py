"""An approved season supplies its year to its populations."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import msgspec
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import F
from msgspec.structs import replace

from estimates.analysis.fieldwork.removals import BROODSTOCK, fish_in, removals_of
from estimates.analysis.figure import Figure
from estimates.analysis.methods.registry import all_methods
from estimates.analysis.season import Analysis
from estimates.models import Result
from estimates.reports.totals.words import marks
from estimates.reports.years.seasons import season_rows
from estimates.reports.years.series import blank_row
from surveys.format.columns import HISTORY, PASSAGE, RECOVERIES, TAGGING
from surveys.format.data import EXTRA
from surveys.format.populations import Areas, Row
from surveys.loading import load_season
from surveys.models import ApprovedYear, EarlierYear, Season
from surveys.models.population import Scope
from surveys.populations.filing import file_season
from surveys.setup.stored_plan import plan_fault

_MOST_UNAGED = 0.1  # of the fish; with more, the aged ones cannot stand for the run


def supply(season: Season, result: Result) -> None:
    """Store what an approved result gives each area, each stream and the whole, in place of the last."""
    scope = Scope.of_season(season)
    places = scope.places
    rows = season_rows(season.year, result.headline, places, result.figures)
    if result.headline.removals is None:
        _take_out_removals(season, rows)
    daily = _daily_passage(season)
    season.approved_years.all().delete()
    for areas, row in rows.items():
        population, part = scope.place(places.label(areas))
        assert population
        row["source"] = "; ".join((f"Approved season “{season}”", *marks(row["spawners"])))
        streams = [each for each in places.populations() if each < areas]
        ApprovedYear.objects.create(
            season=season,
            population=population,
            part=part,
            year=season.year,
            is_sum=bool(streams) and all(each in rows for each in streams),
            row=msgspec.to_builtins(row),
            ages=_ages(row, result.figures, [""] if areas == places.whole else sorted(areas)),
            days=daily.get(places.label(areas), {}) if row["spawners"].completeness == "final" else {},
        )


def _take_out_removals(season: Season, rows: dict[Areas, Row]) -> None:
    """Make spawners of an escapement from release 0.1.0 or 0.2.0, which included the fish taken at a rack."""
    removals = removals_of(load_season(season, merge_alike=True, only=(TAGGING.name, RECOVERIES.name)))
    for areas, row in rows.items():
        own = [removal for removal in removals if removal.area in areas]
        if included := fish_in(removal for removal in own if removal.is_counted):
            spawners = replace(row["spawners"].plus(-included), fish="natural_spawners")
            kept = {name: row[name] for name in ("nuseds_type", "is_type_proposed", "method")}
            row |= blank_row(season.year, spawners) | kept
        if own:
            broodstock = fish_in(removal for removal in own if removal.purpose == BROODSTOCK)
            row |= {"broodstock": broodstock, "other_removals": fish_in(own) - broodstock}


def _daily_passage(season: Season) -> dict[str, dict[str, float]]:
    """Return the net passage by area and date, with short gaps filled as in the estimate."""
    if not season.reaches.filter(method="passage").exists():
        return {}
    analysis = Analysis(load_season(season, only=(PASSAGE.name,)))
    by_area = {area: days for method in all_methods() for area, days in method.daily_fish(analysis).items()}
    return {area: {str(day): float(fish) for day, fish in days.items()} for area, days in by_area.items()}


def _ages(row: Row, figures: Sequence[Figure], areas: Sequence[str]) -> list[Row]:
    """Return rows of history_ages.csv. Spawners and removals are taken to have the ages of the escapement."""
    at_age: dict[str, float] = defaultdict(float)
    escapement = 0.0
    for quantity, area, sex, age, fish in figures:
        if area in areas and not sex and quantity == "escapement_at_age":
            at_age[age] += fish
        elif area in areas and not sex and quantity == "escapement":
            escapement += fish
    aged = sum(at_age.values())
    if not aged or aged < (1 - _MOST_UNAGED) * escapement or row["is_minimum"]:
        return []
    removals = (row["broodstock"] or 0) + (row["other_removals"] or 0)
    rows = []
    for age, fish in at_age.items():
        fish_at_age = {"spawners": row["total"] * fish / aged, "removals": removals * fish / aged or None}
        rows.append({"year": row["year"], "age": age, "catch": None} | fish_at_age)
    return rows


def join_earlier_releases(**signal: Any) -> None:
    """After an upgrade or a restore, give the populations what seasons of earlier releases hold.

    This is no migration, because it follows the same rules as any import or approval, and those need
    today's models.
    """
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    unfiled = EarlierYear.objects.filter(population=None).values("season")
    approved = Season.objects.exclude(approvals=None).filter(approved_years=None)
    with transaction.atomic():
        for season in Season.objects.filter(pk__in=unfiled).order_by("pk"):
            _drop_copies(season)
            file_season(season)
        for season in approved.order_by("year", "pk"):
            if not plan_fault(season):
                supply(season, season.approvals.latest("version").result)


def _drop_copies(season: Season) -> None:
    """Mark as deleted the rows that came unchanged with a copy of another season, which still has them.

    The copy may since have gained a creek, or been of another species, so they need not be its own years.
    """
    places = Scope.of_season(season).places
    originals = EarlierYear.objects.filter(
        season__program=season.program_id, season__lt=season, deleted=False
    )
    copied = EarlierYear.objects.filter(
        season=season, population=None, batch__name__startswith="Copied from "
    )
    for row in copied.values("pk", EXTRA, *HISTORY.by_name):
        pk, extra = row.pop("pk"), row.pop(EXTRA)
        if places.areas_named(row["area"]) and any(each.extra == extra for each in originals.filter(**row)):
            copied.filter(pk=pk).update(deleted=True, revision=F("revision") + 1)
