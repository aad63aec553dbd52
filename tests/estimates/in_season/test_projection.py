import csv
from dataclasses import replace
from datetime import date
from io import StringIO

import pandas as pd
import pytest
from django.core.management import call_command

from estimates.analysis.in_season.calendar import align
from estimates.analysis.in_season.runs import season_runs
from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.reports.document import Notice, Paragraph
from estimates.reports.in_season import projection_sentences, standing
from surveys.format.write import write_season
from tests.estimates.counts.seasons import reach, total
from tests.estimates.in_season.seasons import SIZES, fence
from tests.seasons import day, figures_of, make_season, shared_path, table_rows, with_plan

LIMITS = ("projection_lower", "projection_80_lower", "projection", "projection_80_upper", "projection_upper")


def projected(data, area=""):
    figures = figures_of(data)
    return [figures.get((name, area, "", "")) for name in LIMITS]


def chance(data):
    return figures_of(data)["chance_of_goal", "", "", ""]


def test_a_run_like_the_others_is_projected_to_its_total_and_is_never_the_escapement():
    limits = projected(fence())
    assert limits[2] == pytest.approx(1000, rel=0.01)
    assert limits == sorted(limits) == projected(fence(), "Creek") and limits[0] > 350
    assert total(fence()).estimate == 350


@pytest.mark.parametrize("first", [date(2026, 12, 22), date(2026, 12, 28), date(2027, 2, 25)])
def test_a_run_may_span_new_year_or_a_leap_day(first):
    assert projected(fence(first=first)) == pytest.approx(projected(fence()))


def test_years_are_numbered_as_the_season_is_when_the_run_starts_in_the_year_before():
    years = align({date(2026, 1, 2): 5}, {date(2024, 12, 30): 1, date(2025, 1, 3): 2}, year=2026)
    assert (years.years, years.others.sum(), years.dates[len(years.own) - 1]) == ([2025], 3, date(2026, 1, 2))


def test_the_seasons_own_year_and_a_fragment_of_another_are_not_among_the_other_years():
    extra = pd.DataFrame({"date": pd.to_datetime([day(9), date(2010, 9, 3)]), "area": "Creek", "count": 9e4})
    data = fence()
    assert projected(replace(data, history_daily=pd.concat([data.history_daily, extra]))) == projected(data)


def test_after_the_last_fish_the_projection_is_the_count():
    assert projected(fence(days=15)) == [1000] * 5
    assert (chance(fence(days=15, goal=1000)), chance(fence(days=15, goal=1001))) == (1, 0)


def test_the_chance_of_the_goal_follows_the_limits_and_allows_for_fish_removed():
    lower_80 = projected(fence())[1]
    assert chance(fence(goal=lower_80 - 1e-6)) == pytest.approx(0.9, abs=0.002)
    plan = {"counts": [{"area": "Creek", "removed_above": 60}]}
    removals = [{"reach": "Creek", "purpose": "broodstock", "count": 40, "counted": "yes"}]
    assert chance(fence(goal=lower_80 - 100.000001, plan=plan, removals=removals)) == pytest.approx(
        0.9, abs=0.002
    )


def test_the_projections_of_several_fences_add_up():
    assert projected(fence(areas=("A", "B"))) == pytest.approx([2 * limit for limit in projected(fence())])


def test_with_four_other_years_there_is_no_projection_and_the_report_says_why():
    data = fence(sizes=SIZES[:4])
    assert projected(data) == [None] * 5
    paragraphs = [b.text for b in build_report(Analysis(data, day(9))).blocks() if isinstance(b, Paragraph)]
    assert any("5 other years, and this population has 4" in text for text in paragraphs)


def test_the_record_projects_each_other_year_from_the_rest():
    rows = table_rows(build_report(Analysis(fence(), day(9))), "projection-record")
    assert [(row[0], row[1], row[5]) for row in rows[-2:]] == [("2024", "210", "600"), ("2025", "140", "400")]
    as_2025 = projected(fence(size=4, sizes=SIZES[1:]))[2]
    assert rows[-1][2] == f"{as_2025:.0f}"


def test_a_count_that_was_cut_short_may_be_stated_at_its_projection():
    data = fence(plan={"counts": [{"area": "Creek", "removed_above": 50}]})
    notices = [block for block in build_report(Analysis(data, day(99))).blocks() if isinstance(block, Notice)]
    (offer,) = (notice for notice in notices if notice.code == "projection_may_be_stated")
    stated = with_plan(data, offer.trial)
    assert total(stated).estimate == round(projected(data)[2] - 50)
    assert f"removed above the site, that is {total(stated).estimate:,.0f}," in offer.remedy
    assert "cut short on 8 Sep" in stated.plan.counts[0].reason
    assert "projected" not in offer.text  # an approved file prints the text, and not the remedy


def test_a_whole_count_has_no_projection_in_its_report():
    assert "rojection" not in repr(build_report(Analysis(fence(days=15), day(99))).chapters)


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        (300, "Goal reached"),
        (700, "Likely to reach the goal"),
        (1000, "Too close to call"),
        (2000, "Unlikely to reach the goal"),
    ],
)
def test_a_running_fence_stands_against_its_goal(goal, words):
    (run,) = season_runs(Analysis(fence(goal=goal), day(9)))
    assert standing(run) == words
    # The other years' median size is 11, and the fan runs from the count to the projection.
    assert run.usual.on(day(8)) == 11 * 35
    assert [run.projection.fan.fish[end] for end in (0, -1)] == pytest.approx(
        [350, run.projection.estimate], abs=0.1
    )


def test_situk_sockeye_agree_with_the_worked_projections():
    folder = shared_path("peer-cases/in-season")
    counts = pd.read_csv(folder / "situk-sockeye.csv", parse_dates=["date"])
    for case in csv.DictReader((folder / "situk-worked.csv").read_text().splitlines()):
        year = counts["date"].dt.year
        earlier = counts[year.isin(sorted(set(year[year < int(case["year"])]))[-20:])]
        own = counts[(year == int(case["year"])) & (counts["date"] <= f"{case['year']}-{case['month_day']}")]
        # The worked cases take a day with no row as 0, where we would fill it.
        own = own.set_index("date").asfreq("D", fill_value=0).reset_index()
        data = make_season(
            reaches=[reach(method="passage")],
            passage=[{"date": when.date(), "upstream": int(fish)} for when, fish in own.to_numpy()],
            history_daily=[{"date": when.date(), "count": fish} for when, fish in earlier.to_numpy()],
        )
        expected = [
            float(case[name]) for name in ("lower95", "lower80", "regression_total", "upper80", "upper95")
        ]
        assert projected(data) == pytest.approx(expected, abs=1)


def test_two_fences_are_projected_together_from_the_years_of_the_whole_system():
    data = replace(fence(size=5, areas=("A", "B")), history_daily=fence().history_daily.assign(area=""))
    assert (projected(data), projected(data, "A")) == (projected(fence()), [None] * 5)
    whole, *_ = season_runs(Analysis(data, day(9)))
    assert (whole.to_date.fish[-1], whole.other_years, whole.projection.years_within_80 > 0) == (350, 6, True)


@pytest.mark.parametrize(("today", "is_warned"), [(day(9), False), (day(99), True)])
def test_fish_on_the_last_day_are_a_warning_only_once_the_run_is_over(today, is_warned):
    blocks = build_report(Analysis(fence(), today)).blocks()
    codes = [block.code for block in blocks if isinstance(block, Notice)]
    assert ("passage_ends_high" in codes) == is_warned


def test_a_projection_says_how_many_of_its_fish_were_removed():
    removals = [{"reach": "Creek", "purpose": "broodstock", "count": 40, "counted": "yes"}]
    (run,) = season_runs(Analysis(fence(removals=removals), day(9)))
    assert "That includes 40 removed" in projection_sentences(run)[0]


def test_the_command_prints_the_goal_and_the_projection(tmp_path):
    write_season(fence(first=date(2020, 9, 1), goal=300), tmp_path / "season")
    printed = StringIO()
    call_command("estimate", str(tmp_path / "season"), stdout=printed)
    text = " ".join(printed.getvalue().split())
    assert "Goal for natural spawners, 300 or more: goal met." in text
    assert "The whole run is projected at 1,000" in text
