from dataclasses import replace
from datetime import timedelta

import msgspec
import pytest
from django.utils import timezone

from escapement_site.demo.fence import fence_season
from escapement_site.demo.redating import bring_up_to
from estimates.models import computation_of
from estimates.recompute import recompute
from estimates.signoff import take_step
from estimates.warning_reviews import mark_reviewed, result_warnings
from surveys.importing import import_season
from surveys.loading import load_season
from tests.browsing import assert_accessible
from tests.estimates.counts.seasons import CURVE, walked
from tests.estimates.in_season.seasons import SIZES, fence
from tests.estimates.reports.files.reading import pdf_pages
from tests.forms import text_of
from tests.seasons import figures_of
from tests.surveys.imports.uploading import Import


def days_ago(days):
    return timezone.localdate() - timedelta(days)


def store(data, program, **info):
    info = {"year": timezone.localdate().year} | info
    season = import_season(replace(data, info=msgspec.structs.replace(data.info, **info)), program)
    recompute(season.pk)
    return season


def approve(season, cast):
    take_step(season, cast.analyst, "submit")
    recompute(season.pk)
    result = computation_of(season).result
    for warning in result_warnings(season, result):
        if warning.can_be_reviewed:
            mark_reviewed(season, cast.analyst, warning.key, "It stands")
    take_step(season, cast.manager, "approve", seen_result=result.pk)


@pytest.fixture
def running(program):
    """Its last count was yesterday. The 7 days up to today have 340 of its 350 fish."""
    return store(fence(first=days_ago(8), goal=700), program)


def test_the_overview_the_bulletin_and_the_managers_home_say_the_same(running, cast, signed_in):
    manager = signed_in(cast.manager)
    for address in (running.get_absolute_url(), f"/programs/{running.program_id}/bulletin/", "/"):
        text = text_of(manager.get(address))
        for words in ("Likely to reach the goal", "would typically have been", "the count rose by 340"):
            assert words in text
    assert manager.get(f"/seasons/{running.pk}/pictures/run-0.svg").status_code == 200
    assert "Likely to reach" not in text_of(signed_in(cast.analyst).get("/"))


def test_the_api_has_the_bulletins_figures_for_the_users_own_programs(running, cast, signed_in):
    (run,) = signed_in(cast.crew).get("/api/v1/bulletin/").json()["runs"]
    figures = figures_of(load_season(running))
    assert run["projection"]["estimate"] == figures["projection", "", "", ""]
    assert run["projection"]["chance_of_goal"] == figures["chance_of_goal", "", "", ""]
    assert (run["spawners"]["short_form"], run["goal_lower"]) == ("350 (so far)", 700)
    assert run["last_count"] == days_ago(1).isoformat()
    assert signed_in(cast.outsider).get("/api/v1/bulletin/").json() == {"runs": []}


def test_the_pdf_is_one_page_and_a_name_is_only_text(program, cast, signed_in):
    store(fence(first=days_ago(8), areas=("A #panic()", "B", "C", "D")), program)
    (page,) = pdf_pages(signed_in(cast.manager).get(f"/programs/{program.pk}/bulletin.pdf").content)
    assert all(words in page.extract_text() for words in ("A #panic()", "All areas", "Preliminary"))


def test_a_run_that_is_over_leaves_the_bulletin(running, cast, signed_in):
    take_step(running, cast.analyst, "submit")
    manager = signed_in(cast.manager)
    assert "No run is arriving" in text_of(manager.get(f"/programs/{running.program_id}/bulletin/"))
    assert "In-season bulletin" not in text_of(manager.get("/"))


def test_an_approved_season_joins_the_other_years(program, cast, signed_in):
    first = days_ago(8)
    last_year = first - timedelta(365)
    approve(
        store(fence(days=15, first=last_year, sizes=SIZES[:4]), program, name="Then", year=last_year.year),
        cast,
    )
    store(fence(first=first, sizes=()), program, year=first.year)
    (run,) = signed_in(cast.manager).get("/api/v1/bulletin/").json()["runs"]
    assert (run["other_years"], run["projection"]["estimate"]) == (5, pytest.approx(1000, rel=0.05))


def test_walks_are_compared_with_approved_years_on_the_same_date_and_not_projected(program, cast, signed_in):
    today = days_ago(0)
    then = today - timedelta(366 if today.month > 2 and today.year % 4 == 0 else 365)

    def walks(last_day, counts):
        rows = [{"date": last_day + timedelta(days), "live": live} for days, live in counts.items()]
        return walked(rows, **CURVE)

    approve(
        store(walks(then, {-14: 0, -4: 100, 4: 180, 12: 40, 20: 0}), program, name="Then", year=then.year),
        cast,
    )
    store(walks(today, {-14: 0, -7: 90, 0: 70}), program, year=today.year)
    (run,) = signed_in(cast.manager).get("/api/v1/bulletin/").json()["runs"]
    assert (run["projection"], run["to_date"]["fish"]) == (None, [0, 90, 90])
    # Halfway between last year's 100 and 180.
    assert run["usual"]["fish"][run["usual"]["days"].index(today.isoformat())] == pytest.approx(140, abs=10)


def test_the_demos_fence_keeps_its_projection_as_the_days_pass(program):
    season = import_season(fence_season(days_ago(20)), program)
    before = figures_of(load_season(season))["projection", "", "", ""]
    bring_up_to(days_ago(0), season)
    assert figures_of(load_season(season))["projection", "", "", ""] == pytest.approx(before, rel=0.05)
    assert "Simulated" in season.notes


def test_the_bulletin_reads_on_a_phone(running, cast, new_page):
    page = new_page(cast.manager)
    for address in ("/", running.get_absolute_url()):
        page.goto(address)
        assert_accessible(page)


def test_the_daily_counts_of_many_years_import_in_one_step(program, cast, signed_in):
    season = store(fence(first=days_ago(8), sizes=()), program)
    rows = fence(first=days_ago(8)).history_daily[["date", "count"]]
    data = Import(signed_in(cast.analyst), season, rows.to_csv(index=False), kind="history_daily").commit()
    assert figures_of(data)["projection", "", "", ""] == pytest.approx(1000, rel=0.01)
