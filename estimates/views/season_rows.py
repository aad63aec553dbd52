"""A line of the home page for each season. There may be hundreds, so no model of a result is built."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Count
from django.urls import reverse

from escapement_site.accounts.models import User
from estimates.analysis.totals.total import Total
from estimates.models import HEADLINE_TEXT, Computation, WarningReview, result_state
from estimates.reports.layout import format_number
from estimates.reports.older_results import read_headline
from estimates.reports.totals.words import marks
from estimates.reports.words import counted
from estimates.views.sketches import Trend, trend
from surveys.access import seasons_of
from surveys.entry.models import WAITING, Receipt
from surveys.models import Season, Status

_NEVER_COMPUTED: list[Any] = [None, None, None, None, "", 0]


@dataclass(frozen=True, slots=True)
class SeasonRow:
    season: Season
    name: str
    status: str
    approved: bool
    address: str
    state: str
    total: Total | None
    estimate: str
    limits: str
    marks: tuple[str, ...]
    trend: Trend | None
    unreviewed_warnings: int
    held_entries: int
    is_running: bool

    @property
    def warning(self) -> str:
        return (
            f"{counted(self.unreviewed_warnings, 'warning')} not reviewed" if self.unreviewed_warnings else ""
        )

    @property
    def searched(self) -> str:
        season = self.season
        return f"{season.name} {season.stock} {season.species} {season.year}".casefold()


def season_rows(user: User) -> list[SeasonRow]:
    seasons = seasons_of(user)
    reviewed = set(WarningReview.objects.filter(season__in=seasons).values_list("season", "key"))
    waiting = Receipt.objects.filter(season__in=seasons, outcome__in=WAITING).order_by()
    held = dict(waiting.values_list("season").annotate(Count("pk")))
    computed = {
        season_id: stored
        for season_id, *stored in Computation.objects.filter(season__in=seasons).values_list(
            "season",
            HEADLINE_TEXT,
            "result__revision",
            "result__software",
            "result__so_far_until",
            "failure",
            "attempted_revision",
        )
    }
    address = reverse("season", args=[0]).replace("/0/", "/{}/")
    rows = []
    for season in seasons.only("program", "name", "species", "stock", "year", "status", "revision"):
        headline, *progress = computed.get(season.pk, _NEVER_COMPUTED)
        listed = read_headline(headline or "{}")
        total = listed.total
        rows.append(
            SeasonRow(
                season=season,
                name=season.name,
                status=Status(season.status).label.lower(),
                approved=season.is_locked,
                address=address.format(season.pk),
                state=result_state(season, *progress),
                total=total,
                estimate=format_number(total.estimate) if total else "",
                limits=_limits(total),
                marks=marks(total) if total else (),
                trend=trend(listed.other_years or (), season.year, total),
                unreviewed_warnings=sum((season.pk, key) not in reviewed for key in listed.concerns),
                is_running=season.status == Status.IN_SEASON and any(run.is_running for run in listed.runs),
                held_entries=held.get(season.pk, 0),
            )
        )
    return rows


def _limits(total: Total | None) -> str:
    if total is None or total.lower is None or total.upper is None:
        return "no limits"
    return f"{format_number(total.lower)} to {format_number(total.upper)}"
