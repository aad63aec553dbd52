"""A stream's series of escapements: approved seasons join the earlier years of later ones."""

from dataclasses import replace
from typing import Any

from django.db.models import Q, QuerySet

from escapement_site.snapshot import snapshot
from estimates.models import BULKY, Approval, computations
from estimates.reports.glance import YearTotal
from estimates.reports.headline import Headline
from estimates.reports.stock import StockYear
from surveys.format.columns import HISTORY
from surveys.format.data import SeasonData, frame_rows, make_frame
from surveys.loading import load_season
from surveys.models import Season, SeasonReach


def load_for_analysis(season: Season) -> SeasonData:
    """An approved season takes the place of a row typed for the same year and the whole system."""
    with snapshot():
        data = load_season(season, merge_alike=True)
        earlier = same_series(season).filter(year__lt=season.year)
        approvals = Approval.objects.filter(season__in=earlier, reopened_at=None).order_by("approved_at")
        approvals = approvals.select_related("season", "result").defer(*(f"result__{name}" for name in BULKY))
        approved = {a.season.year: a.result.headline for a in approvals if a.result.headline.total}
    if not approved:
        return data
    typed = [row for row in frame_rows(HISTORY, data.history) if row["area"] or row["year"] not in approved]
    rows = typed + [_as_earlier_year(year, headline) for year, headline in approved.items()]
    return replace(data, history=make_frame(HISTORY, sorted(rows, key=lambda row: row["year"])))


def stock_years(season: Season) -> list[StockYear]:
    """Each year of the season's stock. A season takes the place of a row typed for its year.

    Of two seasons in one year, this one is shown, or else the approved one.
    """
    states = computations().filter(Q(season=season) | Q(season__in=same_series(season)), result__isnull=False)
    found = [(state.season, state.result.whole_headline) for state in states if state.result]
    found.sort(key=lambda pair: (pair[0].year, pair[0] == season, pair[0].is_locked, pair[0].pk))
    years = {
        typed.year: StockYear(typed, "Earlier record", Headline())
        for _, headline in found
        for typed in headline.other_years or ()
    }
    for each, headline in found:
        if total := headline.total:
            running = not total.is_over
            state = ("Still running" if running else each.get_status_display()) + (
                ", incomplete" if total.partial else ""
            )
            size = YearTotal(each.year, total.estimate, total.lower, total.upper)
            years[each.year] = StockYear(size, state, headline, each.pk, each.is_locked, running)
    return [years[year] for year in sorted(years)]


def same_series(season: Season) -> QuerySet[Season]:
    """The program's other seasons of the same species and stock on exactly the same streams."""
    alike = Season.objects.filter(
        program=season.program_id, species__iexact=season.species, stock__iexact=season.stock
    )
    streams: dict[int, set[int]] = {}
    for season_id, stream in SeasonReach.objects.filter(season__in=alike).values_list(
        "season", "reach__stream"
    ):
        streams.setdefault(season_id, set()).add(stream)
    own = streams.pop(season.pk, None)
    return Season.objects.filter(pk__in=[other for other, theirs in streams.items() if theirs == own])


def _as_earlier_year(year: int, headline: Headline) -> dict[str, Any]:
    assert headline.total
    sexes = {name: getattr(headline, name) for name in ("males", "females", "jacks")}
    return {
        "year": year,
        **{name: total and total.estimate for name, total in sexes.items()},
        "total": headline.total.estimate,
        "lower": headline.total.lower,
        "upper": headline.total.upper,
        "spawning_success_pct": headline.spawning_success_pct,
        "effective_females": headline.effective_females,
    }
