"""The runs that are arriving, read from stored results."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import msgspec
import numpy as np
from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils import timezone

from estimates.analysis.in_season.calendar import align
from estimates.analysis.in_season.runs import Curve, Run, usual_curve
from estimates.models import Computation, computations
from estimates.reports import in_season
from estimates.reports.document import Chart
from estimates.reports.years.comparison import goal_bounds
from surveys.models import Season, Status


@dataclass(frozen=True)
class Entry:
    """One run of a season, with what a page says of it."""

    season: Season
    run: Run
    key: str  # of its chart
    is_current: bool = True  # the result has the season's latest records

    @cached_property
    def chart(self) -> Chart | None:
        return in_season.run_chart(self.run, self.key)

    @property
    def chart_address(self) -> str:
        return reverse("picture", args=[self.season.pk, self.key])

    @property
    def last_count(self) -> date | None:
        return self.run.to_date.days[-1] if self.run.to_date else None

    @property
    def goal(self) -> str:
        return goal_bounds(self.run.goal) if self.run.goal else ""

    @property
    def standing(self) -> str:
        return in_season.standing(self.run)

    @property
    def sentences(self) -> list[str]:
        sentences = [
            *in_season.projection_sentences(self.run),
            in_season.count_sentence(self.run),
            in_season.week_sentence(self.run, timezone.localdate()),
        ]
        return list(filter(None, sentences))


def running_entries(seasons: QuerySet[Season]) -> list[Entry]:
    """Return an entry for each run that is arriving in any of the seasons."""
    in_the_field = computations().filter(season__in=seasons, season__status=Status.IN_SEASON)
    found = in_the_field.filter(result__so_far_until__isnull=False).order_by("season__name")
    return entries_of(list(found))


def leading_entries(computation: Computation) -> list[Entry]:
    """Return what a season's overview leads with: its one run, or the sum of several and one with a chart."""
    entries = entries_of([computation])
    if not entries or entries[0].chart:
        return entries[:1]
    projected = [entry for entry in entries[1:] if entry.run.projection]
    return [entries[0], *projected[:1]]


def entries_of(found: list[Computation]) -> list[Entry]:
    """Return the entries of these results. Walks and carcasses get their earlier years here."""
    entries = []
    for computation in found:
        for number, run in enumerate(computation.result.headline.runs if computation.result else ()):
            if run.is_running:
                entries.append(Entry(computation.season, run, f"run-{number}", computation.is_current))
    earlier = _earlier_curves(entry.season for entry in entries if entry.run.measure not in (None, "passage"))
    return [_among_years(entry, earlier[_series_key(entry.season, entry.run)]) for entry in entries]


def _series_key(season: Season, run: Run) -> tuple[object, ...]:
    """Return what is the same in the runs of one population that were counted alike."""
    return season.program_id, season.species.casefold(), season.stock.casefold(), run.name, run.measure


def _earlier_curves(seasons: Iterable[Season]) -> dict[tuple[object, ...], dict[int, Curve]]:
    """Return the curves of the approved seasons of these seasons' programs, by `_series_key` and year."""
    curves: dict[tuple[object, ...], dict[int, Curve]] = defaultdict(dict)
    programs = {season.program_id for season in seasons}
    approved = Season.objects.filter(program__in=programs, status=Status.APPROVED, shelf="")
    for season in approved.annotate(runs=F("computation__result__headline_values__runs")):
        for run in msgspec.convert(season.runs or (), tuple[Run, ...]):
            if run.to_date:
                curves[_series_key(season, run)][season.year] = run.to_date
    return curves


def _among_years(entry: Entry, earlier: dict[int, Curve]) -> Entry:
    """Return the entry with the band of those earlier years whose surveys had begun by its last count."""
    if entry.run.to_date is None or entry.run.measure == "passage" or not earlier:
        return entry
    others = {day: fish for curve in earlier.values() for day, fish in _daily_rises(curve)}
    years = align(dict(_daily_rises(entry.run.to_date)), others, entry.season.year)
    years = replace(years, others=years.others[years.first_days < len(years.own)])
    run = msgspec.structs.replace(entry.run, other_years=len(years.others), usual=usual_curve(years))
    return replace(entry, run=run)


def _daily_rises(curve: Curve) -> Iterator[tuple[date, float]]:
    """Yield each day from the curve's first to its last, with its rise along straight lines."""
    counted = [day.toordinal() for day in curve.days]
    days = range(counted[0], counted[-1] + 1)
    rises = np.diff(np.interp(days, counted, curve.fish), prepend=0)
    return zip(map(date.fromordinal, days), rises.tolist(), strict=True)
