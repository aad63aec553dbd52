"""Sums, comparisons and judgements of totals, and when a season's total is final."""

from dataclasses import replace
from datetime import timedelta

import pytest
from msgspec import structs

from estimates.analysis.season import Analysis
from estimates.analysis.totals.comparing import compare, judge
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.totals.total import Total, UnlikeTotals, add_totals, mean_total, recorded_total
from estimates.analysis.verdict.result import Verdict
from estimates.reports.chapters.summary import blocks
from estimates.reports.document import Paragraph
from estimates.reports.totals.words import (
    comparison_words,
    long_form,
    qualifications,
    return_sentence,
    short_form,
)
from tests.estimates.counts.seasons import BELL, CURVE, daily, passed, reach, walked, weekly
from tests.seasons import ONE_REACH, day, small_season


def biased(estimate, better):
    verdict = Verdict("biased", "recommended", estimate, better, better - 50, better + 50)
    return Total(estimate, estimate - 50, estimate + 50, verdict=verdict)


def test_a_sum_has_the_weaker_state_and_limits_in_quadrature():
    total = add_totals([Total(100, 70, 130), Total(200, 160, 240, completeness="minimum"), Total(50)])
    assert (total.estimate, total.limits, short_form(total)) == (350, (300, 400), "350 (minimum)")


def test_a_sum_keeps_a_bias_only_while_it_matters():
    assert short_form(add_totals([biased(1200, 1000), Total(1000)])) == "2,200 (probably 10% too high)"
    assert short_form(add_totals([biased(1200, 1000), Total(100_000)])) == "101,200"


def test_a_mean_with_a_bare_record_says_that_its_limits_are_too_narrow():
    mean = mean_total([recorded_total(100), recorded_total(300, 200, 400)])
    assert (mean.limits, short_form(mean)) == ((150, 250), "200 (limits too narrow)")
    assert short_form(recorded_total(100)) == "100"


@pytest.mark.parametrize(
    "other", [Total(5, fish="return_to_river"), Total(5, removals_included=1), Total(5, sex="female")]
)
@pytest.mark.parametrize("operation", [compare, lambda *both: add_totals(both)])
def test_unlike_fish_are_refused(operation, other):
    with pytest.raises(UnlikeTotals):
        operation(recorded_total(10), other)


@pytest.mark.parametrize(
    ("total", "other", "words"),
    [
        (Total(480), Total(1000), "52% below"),
        (Total(480, completeness="minimum"), Total(1000), ""),
        (Total(480, completeness="so_far"), Total(1000), ""),
        (Total(480, completeness="early"), Total(1000), ""),
        (Total(1120, completeness="minimum"), Total(1000), "at least 12% above"),
        (Total(1120, completeness="early"), Total(1000), "on an early estimate 12% above"),
        (Total(1120), recorded_total(1000, is_minimum=True), ""),
        (Total(500), recorded_total(1000, is_minimum=True), "at least 50% below"),
        (biased(950, 1100), Total(1000), ""),
        (Total(5), Total(0), ""),
    ],
)
def test_a_comparison_claims_only_what_the_totals_show(total, other, words):
    assert comparison_words(compare(total, other)) == words


@pytest.mark.parametrize(
    ("total", "judgement"),
    [
        (Total(1500, 1100, 1900), "met"),
        (Total(1100, 900, 1300), "probably_met"),
        (Total(900, 700, 1100), "probably_below"),
        (Total(700, 500, 900), "below"),
        (Total(2100, 1900, 2300), "probably_above"),
        (Total(2500, 2100, 2900), "above"),
        (Total(700, completeness="minimum"), "unknown"),
        (Total(1500, completeness="so_far"), "probably_met"),  # it may yet pass the upper bound
        (Total(700, 690, 710, errors_left_out=("survey_life",)), "probably_below"),
        (biased(1200, 900), "unknown"),
    ],
)
def test_a_goal_is_judged_allowing_for_the_limits(total, judgement):
    assert judge(total, 1000, 2000) == judgement


def test_a_sex_or_a_share_of_part_of_the_run_says_of_which_fish():
    data = small_season(
        reaches=[*ONE_REACH, reach("F", "Fence Creek", "passage")],
        passage=daily((0, 400, 0), reach="F"),
        sampled=[{"sex": "male", "sample": "1"}, {"sex": "female", "sample": "2"}],
        ages=[{"sample": sample, "age": "4.2"} for sample in "12"],
    )
    said = long_form(season_total(Analysis(data), sex="female"))
    assert "(females in Test River)" in said and "It leaves out 400 fish of unknown sex." in said
    summary = [block.text for block in blocks(Analysis(data)) if isinstance(block, Paragraph)]
    assert "The commonest age of adults in Test River was 4.2 (100.0%)." in summary


def completeness(data, today, ends_on=None):
    data = replace(data, info=structs.replace(data.info, ends_on=ends_on))
    return season_total(Analysis(data, today)).completeness


def test_in_mid_run_a_fence_gives_the_fish_so_far_and_tags_an_early_estimate():
    fence = passed(daily((0, 100, 300)))
    assert completeness(fence, day(4)) == "so_far"
    assert completeness(fence, day(40), ends_on=day(60)) == "so_far"
    assert completeness(fence, day(40)) == "minimum"
    assert completeness(small_season(), day(16)) == "early"
    assert completeness(small_season(), day(16), ends_on=day(15)) == "final"


def test_a_run_is_over_a_week_after_its_counts_fell_to_nothing():
    creek = walked(weekly(BELL), **CURVE)
    last_walk = day(43)
    assert completeness(creek, last_walk + timedelta(2), ends_on=day(90)) == "so_far"
    assert completeness(creek, last_walk + timedelta(10), ends_on=day(90)) == "final"


def test_a_size_of_bias_names_its_total():
    of_creek = structs.replace(biased(1200, 1000), areas=("Mill Creek",), fish="return_to_river")
    assert qualifications(of_creek) == (
        "The return to the river (fish in Mill Creek) is probably biased, and about 20% too high: the "
        "records point to 1,000, not 1,200.",
    )


def test_a_lone_warning_is_said_in_plain_words():
    assert qualifications(Total(500, warnings=("no_efficiency",))) == (
        "Its records gave rise to a warning: the estimate assumes that crews saw every fish.",
    )


def test_one_fish_removed_is_singular():
    assert "1 was removed and 21 were left" in return_sentence(Total(21), 1)
    assert "1 has been removed and 1 is left" in return_sentence(Total(1, completeness="so_far"), 1)
    assert "1 a été prélevé et 21 ont pu" in return_sentence(Total(21), 1, "fr")
