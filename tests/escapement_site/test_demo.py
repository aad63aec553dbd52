from dataclasses import replace
from datetime import date, timedelta

import msgspec
import pytest

from escapement_site.demo.redating import bring_up_to
from escapement_site.demo.simulated import DAYS_GONE, RIVER, simulated_seasons
from estimates.analysis.season import Analysis
from estimates.reports.headline import build_headline
from surveys.importing import import_season
from surveys.ledger import editing
from surveys.loading import load_season
from surveys.models import CarcassRecovery, Visit
from tests.seasons import day, figures_of, small_season


@pytest.mark.parametrize("today", [date(2027, 1, 10), date(2028, 2, 29)])
def test_the_simulated_season_is_in_mid_run_whenever_the_demo_starts(today):
    *earlier, now = simulated_seasons(today)
    assert now.recoveries["date"].max().date() == today < now.info.ends_on
    assert [data.info.year - now.info.year for data in earlier] == [-4, -3, -2, -1]
    assert all("simulated" in data.info.notes for data in (*earlier, now))


def test_the_recommendation_matters_on_the_demos_river():
    *_, now = simulated_seasons(date(2026, 10, 20))
    headline = build_headline(Analysis(now), [])
    assert headline.recommended.total.estimate < 0.95 * headline.total.estimate
    assert headline.recommended.total.lower < RIVER.run < headline.recommended.total.upper


def test_a_later_start_moves_every_date_up_to_that_day_and_keeps_what_a_visitor_entered(program):
    data = small_season({"periods": {"tagging": {"Weeks": ["2026-09-01", "2026-09-08"]}}})
    info = msgspec.structs.replace(data.info, starts_on=day(15) - timedelta(DAYS_GONE), ends_on=day(40))
    season = import_season(replace(data, info=info), program)
    with editing(season, None) as edit:
        for number in (14, 15):
            edit.add(Visit, {"date": day(number), "reach": "1", "activity": "recovery"})
    before = figures_of(load_season(season))["escapement", "", "", ""]
    entered = CarcassRecovery.objects.first().added_at

    for today in (day(16), date(2027, 9, 20)):
        bring_up_to(today, season)
        moved = load_season(season)
        assert moved.recoveries["date"].max().date() == today == season.ends_on - timedelta(25)
        assert moved.visits["date"].max().date() == today
        assert moved.plan.periods.tagging["Weeks"][0] == moved.tagging["date"].min().date()
        assert figures_of(moved)["escapement", "", "", ""] == before
    assert (season.name, season.year) == ("Test River sockeye 2027", 2027)
    assert CarcassRecovery.objects.first().added_at - entered == today - day(15)
    revision = season.revision
    bring_up_to(today, season)
    assert season.revision == revision
