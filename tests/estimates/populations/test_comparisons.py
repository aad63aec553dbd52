from dataclasses import replace

import pytest

from estimates.analysis.season import Analysis
from estimates.analysis.totals.total import Total
from estimates.reports.build import build_report
from estimates.reports.glance import YearTotal
from estimates.reports.headline import Headline, build_headline
from estimates.reports.years.comparison import among_years, goal_standing
from tests.estimates.populations.creeks import EARLIER, by_creek, creeks
from tests.seasons import example, example_analysis, table_rows

THREE = {"Alder": 300, "Bear": 200, "Cedar": 46}


def among(data, area=""):
    return among_years(build_headline(Analysis(data), []), data.info.year, data.info.species, area)


def older(estimate, years, **more):
    """A headline as release 0.2.0 stored it."""
    total = estimate if isinstance(estimate, Total) else Total(estimate)
    return Headline(total, other_years=tuple(YearTotal(*pair) for pair in years.items()), **more)


def test_birkenheads_fall_stands_out():
    found = among_years(build_headline(example_analysis("birkenhead-1994"), []), 1994, "sockeye")
    # 39,446 against 250,425 in 1993 and 170,262 in 1990.
    assert found.notable == "The run is 84% below the year before and 77% below its brood year."


def test_years_listed_by_creek_are_added_up():
    found = among(creeks(THREE, history=by_creek(EARLIER)))
    assert (found.last_year.then.estimate, found.last_year.change, found.shared) == (910, "−40%", [])
    assert found.mean.then.estimate == 850
    assert among(creeks(THREE, history=by_creek(EARLIER)), "Bear").last_year.then.estimate == 350


def test_a_new_creek_is_left_out_of_the_comparison_and_that_is_said():
    data = creeks(THREE | {"Dogwood": 5000}, history=by_creek(EARLIER))
    found = among(data)
    assert (found.last_year.now.estimate, found.last_year.change) == (546, "−40%")
    assert "leaves out Dogwood" in found.shared[0]
    tables = [table for table in build_report(Analysis(data)).tables() if table.place == "all but Dogwood"]
    assert len(tables) == 1


def test_a_creek_that_was_not_inspected_is_no_zero():
    years = dict.fromkeys(range(2020, 2025), EARLIER[2024]) | {2025: {"Alder": 500, "Bear": 500}}
    unseen = {"year": 2025, "area": "Cedar", "presence": "not_inspected"}
    found = among(creeks(THREE, history=[*by_creek(years), unseen]))
    assert (found.last_year.left_out, found.last_year.change) == (("Cedar",), "−50%")
    assert (found.mean.left_out, found.mean.then.estimate, len(found.years)) == ((), 790, 5)


def test_a_total_for_several_creeks_is_never_divided_or_stretched():
    history = [{"year": 2025, "area": "Alder + Bear", "total": 1000}]
    assert among(creeks(THREE, history=history)).last_year.change == "−50%"
    assert among(creeks(THREE, history=history), "Alder") is None


def test_two_rows_that_disagree_are_warned_of_and_neither_is_used():
    history = [
        {"year": 2024, "total": 5},
        {"year": 2025, "total": 100},
        {"year": 2025, "area": "Alder", "total": 900},
    ]
    data = creeks({"Alder": 50}, history=history)
    assert list(among(data).years) == [2024]
    (notice,) = (
        it for it in build_report(Analysis(data)).blocks() if getattr(it, "code", "") == "years_disagree"
    )
    assert notice.overview and "2025 (100 or 900)" in notice.text


def test_earlier_escapements_with_a_rack_are_held_against_the_escapement():
    campbell = example("campbell-quinsam-1991")
    assert among(campbell, "Quinsam Hatchery").mean.now.estimate == 2666 + 612
    of_spawners = replace(campbell, history=campbell.history.assign(broodstock=10.0))
    assert among(of_spawners, "Quinsam Hatchery").mean.now.estimate == 612


def test_the_brood_year_follows_the_seasons_own_ages_before_the_species():
    years = {2021: 100, 2022: 200, 2023: 400}
    assert among_years(older(200, years, ages_pct={4: 30, 5: 70}), 2026, "sockeye").brood_year.years == "2021"
    assert among_years(older(200, years), 2026, "Coho salmon").brood_year.change == "−50%"
    assert among_years(older(200, years), 2026, "steelhead").brood_year is None


def test_a_record_stands_out_and_later_years_do_not_count():
    years = dict.fromkeys(range(2015, 2020), 100) | {2030: 5}
    assert among_years(older(90, years), 2026, "").notable == "This is the lowest of the 6 years on record."


def test_a_minimum_is_below_no_year_and_nothing_is_divided_by_no_fish():
    found = among_years(
        older(Total(9, completeness="minimum"), dict.fromkeys(range(2020, 2026), 100)), 2026, ""
    )
    assert (found.notable, found.last_year.change, found.mean.change) == ("", None, None)
    assert among_years(older(90, {2025: 0}), 2026, "").last_year.change is None


@pytest.mark.parametrize(("year", "words"), [(2020, "goal met"), (2021, "below the goal"), (2009, None)])
def test_a_season_is_judged_by_the_goal_then_in_force(year, words):
    goals = [{"from_year": 2021, "lower": 400}, {"from_year": 2010, "lower": 100, "upper": 350}]
    standing = goal_standing(build_headline(Analysis(creeks({"Alder": 300}, year, goals=goals)), []), "Alder")
    assert (standing and standing.words) == words


def test_each_earlier_year_is_judged_allowing_for_its_limits():
    history = [{"year": 2024, "total": 90, "lower": 70, "upper": 110}, {"year": 2025, "total": 90}]
    data = creeks({"Alder": 300}, history=history, goals=[{"from_year": 2000, "lower": 100}])
    judged = [row[-1] for row in table_rows(build_report(Analysis(data)), "earlier-years")]
    assert judged[:3] == ["Probably below the goal", "Below the goal", "Goal met"]


def test_a_comparison_says_so_when_it_leaves_out_removed_fish():
    removals = [{"reach": "Alder", "purpose": "broodstock", "count": 100, "counted": "yes"}]
    found = among(creeks({"Alder": 300}, history=[{"year": 2025, "total": 400}], removals=removals))
    assert found.last_year.change == "−50%"
    assert found.shared == ["The comparison is of natural spawners, of which this season has 200."]
