"""One day of a season as a crew wants it: what was done, and what to do next."""

import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from statistics import fmean, median
from urllib.parse import urlencode

from django.db.models import Q, Sum

from surveys.format.columns import SEXES
from surveys.models import (
    CarcassRecovery,
    IndexCount,
    PassageCount,
    Removal,
    Resurvey,
    Season,
    TaggedFish,
    Visit,
    Walk,
)
from surveys.models.record import FieldRecord

INDEX_MINUTES = 15
INTERVAL_BEFORE_ANY_REPEAT = 4  # days

_TOTALS: tuple[tuple[str, type[FieldRecord], str, dict[str, list[str]]], ...] = (
    ("Tags applied", TaggedFish, "count", {"fate": ["tagged"]}),
    ("Recaptured", TaggedFish, "count", {"fate": ["recaptured"]}),
    ("Killed or let go", TaggedFish, "count", {"fate": ["killed", "released"]}),
    ("Carcasses", CarcassRecovery, "count", {}),
    ("Marks recovered", CarcassRecovery, "count", {"mark": ["tag", "secondary", "both"]}),
    ("Resurveyed", Resurvey, "examined", {}),
    ("Missed tags found", Resurvey, "tags_found", {}),
    ("Removed", Removal, "count", {}),
)


@dataclass(frozen=True)
class DayTotal:
    name: str
    file: str
    query: str  # the filters that list its records
    by_sex: dict[str, int]
    to_date: int

    @property
    def total(self) -> int:
        return sum(self.by_sex.values())


@dataclass(frozen=True)
class Target:
    """The migration and the tags are None where the plan lacks the factor for them."""

    counts: int
    mean_count: float
    migration: float | None
    tags: int | None


@dataclass(frozen=True)
class ReachState:
    name: str
    last_survey: date | None
    days_since: int | None
    overdue: bool


def field_days(season: Season) -> list[date]:
    models = (TaggedFish, CarcassRecovery, Resurvey, IndexCount, Visit, Walk, PassageCount, Removal)
    return sorted(
        {day for model in models for day in model.of(season).values_list("date", flat=True).distinct()}
    )


def day_totals(season: Season, day: date) -> list[DayTotal]:
    """Only the kinds of work that the season has had by that day."""
    totals = []
    for name, model, amount, query in _TOTALS:
        records = model.of(season).filter(date__lte=day, **{f"{key}__in": query[key] for key in query})
        of_sex = {sex: Q(sex=sex) for sex in SEXES} | {"unknown": Q(sex__in=("unknown", ""))}
        today = {sex: Sum(amount, filter=Q(date=day) & of_sex[sex], default=0) for sex in SEXES}
        sums = records.aggregate(to_date=Sum(amount), **today)
        if (to_date := sums.pop("to_date")) is not None:
            link = urlencode({"date": day, **query}, doseq=True)
            totals.append(DayTotal(name, model.file.name, link, sums, to_date))
    return totals


def tagging_target(season: Season, day: date) -> Target | None:
    """The next day's tags, from this day's index counts of the season's species."""
    rows = IndexCount.of(season).filter(date=day).values_list("species", "count", "minutes")
    counts = [
        count * INDEX_MINUTES / minutes
        for species, count, minutes in rows
        if species.casefold() == season.species.casefold()
    ]
    if not counts:
        return None
    plan, mean = season.plan, fmean(counts)
    migration = mean * plan.index_expansion if plan.index_expansion else None
    if migration is None or plan.tag_target_pct is None:
        return Target(len(counts), mean, migration, None)
    return Target(len(counts), mean, migration, math.floor(migration * plan.tag_target_pct / 100 + 0.5))


def survey_days(season: Season, day: date) -> dict[int, list[date]]:
    """The days so far with a dead pitch, even an empty one, by the id of the reach."""
    days = defaultdict(set)
    for records in (CarcassRecovery.of(season), Visit.of(season).filter(activity="recovery")):
        surveyed = records.filter(date__lte=day, reach__method="mark_recapture")
        for reach, when in surveyed.values_list("reach", "date").distinct():
            days[reach].add(when)
    return {reach: sorted(dates) for reach, dates in days.items()}


def usual_interval(surveys: dict[int, list[date]]) -> int:
    gaps = [(later - earlier).days for days in surveys.values() for earlier, later in pairwise(days)]
    return math.ceil(median(gaps)) if gaps else INTERVAL_BEFORE_ANY_REPEAT


def reach_states(
    season: Season, day: date, surveys: dict[int, list[date]], interval: int
) -> list[ReachState]:
    """The overdue first. A reach that was never surveyed waits from the season's first dead pitch."""
    if not surveys:
        return []
    began = min(days[0] for days in surveys.values())
    other_sites = {
        reach
        for model in (TaggedFish, IndexCount)
        for reach in model.of(season).values_list("reach", flat=True).distinct()
    }
    states = []
    for reach in season.reaches.filter(method="mark_recapture"):
        if reach.pk in surveys:
            last = surveys[reach.pk][-1]
            states.append(ReachState(reach.name, last, (day - last).days, (day - last).days > interval))
        else:  # a site used only for tagging or counting may not be meant for a dead pitch
            overdue = reach.pk not in other_sites and (day - began).days > interval
            states.append(ReachState(reach.name, None, None, overdue))
    return sorted(states, key=lambda state: not state.overdue)
