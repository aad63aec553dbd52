"""Natural spawners, removals and the return to the river."""

import pytest

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from tests.estimates.counts.seasons import daily, reach
from tests.seasons import ONE_REACH, example, figures_of, make_season, notice_texts, small_season, table_rows

FISH = ("escapement", "natural_spawners", "removals", "return_to_river")
RACK = {"reach": "R", "stream": "Test River", "area": "Hatchery", "method": "census"}


def whole_return(data, area=""):
    figures = figures_of(data)
    return [round(figures[fish, area, "", ""]) for fish in FISH]


def brood(count, **columns):
    return {"purpose": "broodstock", "count": count} | columns


def fence(removals=(), recoveries=(), **settings):
    """400 fish pass."""
    return make_season(
        {"counts": [{"area": "Creek"} | settings]},
        reaches=[reach(method="passage")],
        passage=daily((0, 100, 200, 100, 0)),
        removals=removals,
        recoveries=recoveries,
    )


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (fence(), [400, 400, 0, 400]),
        (fence([brood(30)]), [400, 400, 30, 430]),
        (fence([brood(30, counted="yes")]), [400, 370, 30, 400]),
        (fence(removed_above=50), [350, 350, 50, 400]),
        (fence([brood(30, counted="yes")], removed_above=50), [350, 320, 80, 400]),
        # The rack's samples are some of the fish that the plan or the records remove.
        (
            fence(recoveries=[{"sex": "male", "gear": "rack", "count": 8}], removed_above=50),
            [350, 350, 50, 400],
        ),
        (fence([brood(30)], [{"sex": "male", "gear": "rack", "count": 8}]), [400, 400, 30, 430]),
        (
            fence([brood(7, purpose="harvest")], [{"sex": "male", "gear": "rack", "count": 40}]),
            [400, 400, 47, 447],
        ),
    ],
)
def test_each_removal_at_a_fence_is_counted_once(data, expected):
    assert whole_return(data) == expected


def test_a_rack_is_removals_and_its_records_give_their_purpose():
    at_rack = [{"sex": "female", "reach": "R", "gear": "rack", "count": 40}]
    surplus = {"reach": "R", "purpose": "surplus", "count": 15, "sex": "female", "counted": "yes"}
    data = make_season(reaches=[RACK], recoveries=at_rack, removals=[surplus])
    assert whole_return(data) == [40, 0, 40, 40]
    assert table_rows(build_report(Analysis(data)), "whole-return") == [["Total", "0", "25", "15", "40"]]


def test_listed_males_are_not_taken_for_a_racks_females():
    at_rack = [{"sex": "female", "gear": "rack", "count": 100}]
    assert whole_return(fence([brood(30, sex="male")], at_rack)) == [400, 400, 130, 530]


def test_campbell_and_quinsam_return_8012_of_which_the_rack_took_2666():
    assert whole_return(example("campbell-quinsam-1991")) == [8012, 5346, 2666, 8012]


def test_fish_killed_at_tagging_add_to_the_return():
    escapement, spawners, removals, returned = whole_return(example("kitsumkalum-1987"))
    assert (spawners, removals, returned) == (escapement, 8, escapement + 8)


def test_effective_females_are_of_the_natural_spawners():
    scored = [{"sex": "female", "spawned": spawned, "count": 10} for spawned in (0, 100)]
    removals = [brood(100, sex="female", counted="yes")]
    figures = figures_of(small_season(sampled=scored, removals=removals))
    assert figures["natural_spawners", "", "female", ""] == pytest.approx(200)
    assert figures["effective_females", "", "female", ""] == pytest.approx(100)


def test_removals_of_unknown_sex_come_off_the_sexes_in_proportion():
    figures = figures_of(small_season(reaches=ONE_REACH, removals=[brood(50, counted="yes")]))
    assert [round(figures["natural_spawners", "", sex, ""]) for sex in ("male", "female")] == [180, 270]


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        (
            fence([brood(500, counted="yes")]),
            "500 of the fish counted were taken, but the estimate is only 400",
        ),
        (fence([brood(50, counted="yes")], removed_above=50), "They are taken to be different fish"),
    ],
)
def test_removals_that_cannot_be_right_are_warned_of(data, warning):
    assert warning in notice_texts(build_report(Analysis(data)))
    assert whole_return(data)[1] >= 0
