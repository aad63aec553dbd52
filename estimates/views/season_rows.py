"""A line of the home page for each season. There may be hundreds, so no model of a result is built."""

from dataclasses import dataclass
from typing import Any

import msgspec
from django.db.models import Count
from django.urls import reverse

from escapement_site.accounts.models import User
from estimates.models import HEADLINE_TEXT, Computation, WarningReview, result_state
from estimates.reports.glance import YearTotal
from estimates.reports.headline import HeadlineTotal
from estimates.reports.layout import format_number
from estimates.reports.words import counted
from estimates.views.sketches import Trend, trend
from surveys.access import seasons_of
from surveys.entry.models import WAITING, Receipt
from surveys.models import Season, Status

_NEVER_COMPUTED: list[Any] = [None, None, None, "", 0]


class _Listed(msgspec.Struct):
    """The parts of a stored `Headline` that a list shows."""

    total: HeadlineTotal | None = None
    other_years: tuple[YearTotal, ...] | None = None
    concerns: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class SeasonRow:
    season: Season
    name: str
    status: str
    approved: bool
    address: str
    state: str
    total: HeadlineTotal | None
    estimate: str
    limits: str
    caveats: str  # the labels of the warnings that its strata carry
    trend: Trend | None
    unreviewed_warnings: int
    held_entries: int

    @property
    def warning(self) -> str:
        if self.total and self.total.partial:
            return "Leaves out a stratum"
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
            "failure",
            "attempted_revision",
        )
    }
    address = reverse("season", args=[0]).replace("/0/", "/{}/")
    rows = []
    for season in seasons.only("program", "name", "species", "stock", "year", "status", "revision"):
        headline, *progress = computed.get(season.pk, _NEVER_COMPUTED)
        listed = msgspec.json.decode(headline or "{}", type=_Listed)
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
                caveats=_caveats(total),
                trend=trend(listed.other_years or (), season.year, total),
                unreviewed_warnings=sum((season.pk, key) not in reviewed for key in listed.concerns),
                held_entries=held.get(season.pk, 0),
            )
        )
    return rows


def _limits(total: HeadlineTotal | None) -> str:
    if total is None or total.lower is None or total.upper is None:
        return "no limits"
    return f"{format_number(total.lower)} to {format_number(total.upper)}"


def _caveats(total: HeadlineTotal | None) -> str:
    if total is None or not total.unreliable:
        return ""
    return ", ".join(total.caveats) or "has a warning"
