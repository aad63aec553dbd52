"""Every field of a total after each operation, worked by hand, and the edges of each judgement."""

import pytest

from estimates.analysis.strata.results import NO_LIMITS
from estimates.analysis.totals.comparing import Comparison, compare, judge
from estimates.analysis.totals.total import Total, UnlikeTotals, add_totals, mean_total, recorded_total
from estimates.analysis.verdict.result import Verdict

NO_SIGN = Verdict("no_sign")
FEW_MARKS = Verdict("cannot_judge", "few_marks")


def bias(in_use, better, lower, upper):
    return Verdict("biased", "", in_use, better, lower, upper)


def test_adding_fish_moves_every_number_that_counts_them():
    total = Total(100, 70, 140, stated_fish=20, removals_included=8, verdict=bias(100, 80, 60, 110))
    assert total.plus(5) == Total(
        105, 75, 145, stated_fish=25, removals_included=8, verdict=bias(105, 85, 65, 115)
    )


def test_taking_fish_off_stops_at_none():
    assert Total(100, 20, 140, verdict=NO_SIGN).plus(-30) == Total(70, 0, 110, verdict=NO_SIGN)


def test_a_factor_multiplies_every_number():
    total = Total(100, 70, 140, stated_fish=20, removals_included=8, unsexed_left_out=6)
    assert total.times(3) == Total(300, 210, 420, stated_fish=60, removals_included=24, unsexed_left_out=18)


def test_a_sum_carries_every_field_of_its_parts():
    """Below: 30 and 40 make 50. Above: 50 and 120 make 130."""
    alder = Total(100, 70, 150, ("a",), sex="male", areas=("Alder",), removals_included=1, unsexed_left_out=2)
    birch = Total(200, 160, 320, ("b",), "escapement", "male", ("Birch",), 10, 20, "stated", True, 30)
    weak = Total(0, sex="male", areas=("Cedar",), baseless=True, unreliable=True)
    assert add_totals([alder, birch, weak]) == Total(
        300,
        250,
        430,
        errors_left_out=("a", "b"),
        sex="male",
        areas=("Alder", "Birch", "Cedar"),
        removals_included=11,
        unsexed_left_out=22,
        completeness="stated",
        partial=True,
        stated_fish=30,
        baseless=True,
        unreliable=True,
    )


def test_a_sum_of_exact_counts_is_exact_and_a_whole_season_in_it_names_no_area():
    assert add_totals([Total(1, areas=("Alder",)), Total(2)]) == Total(3)


@pytest.mark.parametrize(
    ("first", "second", "of_sum"),
    [
        ("removals", "removals", "removals"),
        ("escapement", "natural_spawners", "natural_spawners"),
        ("natural_spawners", "escapement", "natural_spawners"),
    ],
)
def test_which_fish_a_sum_is_of(first, second, of_sum):
    assert add_totals([Total(1, fish=first), Total(2, fish=second)]).fish == of_sum


def test_totals_of_two_sexes_are_not_added():
    with pytest.raises(UnlikeTotals, match="different sexes"):
        add_totals([Total(1, sex="male"), Total(2, sex="female")])


@pytest.mark.parametrize(("warned", "warnings"), [(9, ()), (10, ("w",))])
def test_a_sum_keeps_a_warning_on_a_tenth_of_its_fish(warned, warnings):
    assert add_totals([Total(warned, warnings=("w",)), Total(100 - warned)]).warnings == warnings


@pytest.mark.parametrize(
    ("first", "second", "of_sum"),
    [
        (bias(500, 400, 370, 450), None, bias(1020, 920, 870, 1050)),  # 30 and 40 below, 50 and 120 above
        (bias(500, 480, 450, 530), NO_SIGN, NO_SIGN),  # 20 fish are just 2% of 1,000
        (NO_SIGN, FEW_MARKS, FEW_MARKS),
        (NO_SIGN, None, None),
    ],
)
def test_the_verdict_on_a_sum(first, second, of_sum):
    assert add_totals([Total(500, verdict=first), Total(520, 480, 640, verdict=second)]).verdict == of_sum


def test_a_mean_of_a_minimum_is_a_minimum():
    mean = mean_total([recorded_total(100, 70, 130), recorded_total(300, 260, 340, is_minimum=True)])
    assert mean == Total(200, 175, 225, fish="natural_spawners", completeness="minimum")


@pytest.mark.parametrize("limits", [(None, None), (90, None), (None, 110)])
def test_a_record_needs_both_limits(limits):
    assert recorded_total(100, *limits) == Total(100, errors_left_out=(NO_LIMITS,), fish="natural_spawners")


def test_precision_is_half_the_width_of_the_limits():
    totals = Total(200, 170, 250), Total(200), Total(0, 0, 5)
    assert [total.precision_pct for total in totals] == [20, None, None]


@pytest.mark.parametrize(
    ("verdict", "is_in_question"),
    [
        (None, False),
        (NO_SIGN, False),
        (Verdict("cannot_judge", "no_lengths"), False),
        (FEW_MARKS, True),
        (bias(100, 80, 60, 110), True),
    ],
)
def test_which_totals_are_in_question(verdict, is_in_question):
    assert Total(100, verdict=verdict).is_in_question is is_in_question


@pytest.mark.parametrize(
    ("total", "comparison"),
    [
        (Total(100), Comparison(0)),
        (Total(150), Comparison(50)),
        (Total(150, completeness="so_far"), Comparison(50, "at_least")),
        (Total(150, completeness="early"), Comparison(50, "early")),
    ],
)
def test_a_change_is_a_share_of_the_other_total(total, comparison):
    assert compare(total, Total(100)) == comparison


@pytest.mark.parametrize(
    ("total", "judgement"),
    [
        (Total(1000), "met"),
        (Total(2000), "met"),
        (Total(900, 800, 1000), "probably_below"),
        (Total(2100, 2000, 2200), "probably_above"),
        (Total(1900, 1800, 2100), "probably_met"),
        (Total(900, completeness="early"), "unknown"),
        (Total(1500, completeness="early"), "probably_met"),
        (Total(2500, completeness="early"), "probably_above"),
        (Total(1200, 1100, 1300, verdict=bias(1200, 1000, 900, 1100)), "probably_met"),
        (Total(800, 700, 900, verdict=bias(800, 950, 850, 1050)), "probably_below"),
    ],
)
def test_a_goal_of_1000_to_2000_includes_its_bounds(total, judgement):
    assert judge(total, 1000, 2000) == judgement


def test_a_minimum_meets_a_goal_that_has_no_upper_bound():
    assert judge(Total(1500, completeness="minimum"), 1000) == "met"


def test_a_better_figure_inside_the_goal_does_not_hide_a_lower_limit_outside_it():
    assert judge(Total(1100, 900, 1300, verdict=bias(1100, 1400, 1200, 1600)), 1000, 2000) == "probably_met"
