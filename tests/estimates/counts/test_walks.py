from math import exp, hypot, pi, sqrt

import pytest

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.stats.area_under_curve import gaussian_curve, trapezoid
from tests.estimates.counts.seasons import BELL, CURVE, codes, reach, total, walked, weekly
from tests.seasons import day, figures_of, make_season, with_plan

PEAK = {"estimator": "peak", "peak_factor": 2, "peak_factor_sd": 0.4}
REDDS = {"estimator": "redds", "fish_per_redd": 2}


def estimate(*arguments, **settings):
    return total(walked(*arguments, **settings)).estimate


def test_the_trapezoid_is_fish_days_over_survey_life_and_efficiency():
    assert estimate(weekly(BELL), **CURVE) == pytest.approx(3080 / (10 * 0.8))
    assert codes(walked(weekly(BELL), **CURVE)) == []


def test_half_a_survey_life_is_added_at_an_end_that_is_not_zero():
    assert estimate(weekly((40, 100, 60)), **CURVE) == pytest.approx((490 + 560 + 100 * 5) / 8)


def test_the_gaussian_recovers_the_area_of_a_curve_that_was_cut_short():
    counts = [1000 * exp(-((day - 20) ** 2) / 128) for day in (0, 7, 14, 21, 25)]
    assert gaussian_curve((0, 7, 14, 21, 25), counts).area.area == pytest.approx(1000 * 8 * sqrt(2 * pi))


@pytest.mark.parametrize(("days", "counts"), [((1, 1), (3, 4)), ((1, 2), (3, float("nan"))), ((), ())])
def test_a_series_that_is_not_one_is_refused(days, counts):
    with pytest.raises(ValueError, match="must"):
        trapezoid(days, counts)


@pytest.mark.parametrize("estimator", ["trapezoid", "gaussian"])
def test_the_errors_of_survey_life_and_efficiency_add_to_that_of_the_counts(estimator):
    exact = total(walked(weekly(BELL), estimator=estimator, **CURVE))
    errors = {"survey_life_se": 2, "observer_efficiency_se": 0.08}
    full = total(walked(weekly(BELL), estimator=estimator, **CURVE, **errors))
    assert full.variance**0.5 == pytest.approx(
        hypot(exact.variance**0.5, 0.2 * full.estimate, 0.1 * full.estimate)
    )
    assert full.lower < exact.lower < full.estimate < exact.upper < full.upper


@pytest.mark.parametrize(
    "nothing", [{}, {"live": 0, "share_surveyed": 0}, {"live": 0, "observer_efficiency": 0}]
)
def test_a_walk_that_counted_nothing_is_not_a_zero(nothing):
    assert estimate([*weekly(BELL), {"date": day(25)} | nothing], **CURVE) == pytest.approx(385)


def test_a_walks_own_efficiency_and_share_expand_its_count():
    walks = weekly(BELL)
    walks[3] |= {"live": 50, "observer_efficiency": 0.4, "share_surveyed": 0.5}  # as 200 at 0.8
    assert estimate(walks, **CURVE) == pytest.approx(385)


def test_a_missed_reach_is_filled_from_the_others_and_widens_the_limits():
    lower, upper = weekly(BELL), weekly([count // 2 for count in BELL], reach="2")
    whole = total(walked(lower + upper, "12", **CURVE))
    patchy = total(walked(lower + upper[:3] + upper[4:], "12", **CURVE))
    assert patchy.estimate == pytest.approx(whole.estimate) == pytest.approx(1.5 * 385)
    assert patchy.upper > whole.upper


def test_reaches_walked_on_following_days_make_one_round():
    together = total(walked(weekly(BELL) + weekly(BELL, reach="2"), "12", estimator="gaussian", **CURVE))
    apart = total(
        walked(weekly(BELL) + weekly(BELL, first=3, reach="2"), "12", estimator="gaussian", **CURVE)
    )
    assert (apart.estimate, apart.variance) == pytest.approx((together.estimate, together.variance))


def test_parts_of_a_reach_add_and_repeated_counts_are_averaged():
    halves = weekly([count // 2 for count in BELL], share_surveyed=0.5) * 2
    assert estimate(halves, **CURVE) == estimate(weekly(BELL) * 2, **CURVE) == pytest.approx(385)


@pytest.mark.parametrize(("how", "index"), [("ground", 200 + 1 + 2 + 3 + 4), ("aerial", 200 + 4)])
def test_the_peak_takes_the_dead_found_by_then_or_on_that_flight(how, index):
    walks = [walk | {"dead": week} for week, walk in enumerate(weekly(BELL, how=how), start=1)]
    found = total(walked(walks, observer_efficiency=0.5, **PEAK))
    assert (found.estimate, found.variance**0.5) == pytest.approx((2 * index, 0.4 * index))


def test_a_factor_with_no_error_gives_no_limits_and_says_so():
    data = walked(weekly(BELL), peak_factor=1.8)
    assert (total(data).estimate, total(data).is_constant, codes(data)) == (
        360,
        True,
        ["factor_without_error"],
    )


def test_too_few_redds_for_a_curve_are_summed():
    settings = REDDS | {"observer_efficiency": 1.25, "observer_efficiency_se": 0.25}
    found = total(walked(weekly((0, 4, 6, 0, 0), "new_redds"), **settings))
    assert (found.estimate, found.variance**0.5) == pytest.approx((16, 3.2))


def test_redds_found_after_a_missed_walk_are_not_counted_twice():
    lower, upper = (
        weekly((0, 10, 30, 10, 0), "new_redds"),
        weekly((0, 10, None, 40, 0), "new_redds", reach="2"),
    )
    assert estimate(lower + upper, "12", **REDDS) == pytest.approx(200, rel=0.01)


@pytest.mark.parametrize(
    ("counts", "code"),
    [
        ((90, 200, 100, 20, 0), "starts_late"),
        ((0, 20, 100, 200, 90), "ends_high"),
        ((200, 100, 50, 20, 0), "starts_on_its_peak"),
        ((0, 20, 50, 100, 200), "ends_on_its_peak"),
        ((0, 20, 100, None, 100, 20, 0), "gap_at_peak"),
        ((0, 200, 40, 150, 0), "two_peaks"),
        ((0, 200, 150, 0), "few_walks"),
    ],
)
def test_a_doubtful_series_keeps_its_estimate_and_is_warned_of(counts, code):
    data = walked(weekly(counts), **CURVE)
    assert (codes(data), total(data).estimate > 0) == ([code], True)


def test_a_dip_that_chance_explains_is_not_a_second_peak():
    assert codes(walked(weekly((0, 6, 2, 5, 0)), **CURVE)) == []


@pytest.mark.parametrize(
    ("walks", "reaches", "settings", "code"),
    [
        (weekly(BELL), "12", CURVE, "reach_never_walked"),
        (weekly(BELL), "1", {"survey_life_days": 10}, "no_efficiency"),
        (weekly(BELL, visibility="Poor"), "1", CURVE, "poor_visibility"),
        (weekly(BELL, share_surveyed=0.4), "1", CURVE, "much_unsurveyed"),
        (weekly(BELL, dead=100), "1", CURVE, "below_fish_seen"),
        (weekly((0, 20, 150, 180, None, 0)), "1", {"estimator": "trapezoid"}, "no_survey_life_days"),
        (weekly((50, 10, 5, 10, 50)), "1", CURVE | {"estimator": "gaussian"}, "no_curve"),
        ([*weekly(BELL), {"date": day(-3650), "live": 9}], "1", CURVE, "counts_span_years"),
        (weekly(BELL), "1", REDDS, "no_new_redds_counts"),
    ],
)
def test_what_else_spoils_an_estimate_is_named(walks, reaches, settings, code):
    assert codes(walked(walks, reaches, **settings)) == [code]


def test_an_area_with_no_walk_has_no_estimate_and_one_with_no_fish_has_zero():
    assert ("escapement", "", "", "") not in figures_of(walked([], **CURVE))
    assert estimate(weekly((0,) * 5), estimator="gaussian", **CURVE) == 0


def test_the_lower_limit_is_never_below_the_fish_seen():
    found = total(walked(weekly(BELL), survey_life_days=14, survey_life_se=5, observer_efficiency=1))
    assert (found.estimate, found.lower) == pytest.approx((220, 200))


def test_carcasses_without_a_live_fish_are_not_an_escapement_of_zero():
    season = walked(weekly([0] * 6, dead=10), **CURVE)
    assert total(season) is None and codes(season) == ["nothing_to_expand"]


def test_the_lower_limit_of_a_flat_curve_is_held_to_the_redds_seen():
    assert total(walked(weekly((19, 20, 21, 20), "new_redds"), fish_per_redd=2)).lower == pytest.approx(160)


def test_no_lower_limit_is_below_the_carcasses_sampled():
    carcasses = [{"sex": "male", "count": 1}, {"sex": "female", "count": 360}]
    data = walked(weekly(BELL), carcasses=carcasses, **CURVE)
    assert total(data).lower == pytest.approx(361)
    assert total(data, sex="male").lower == pytest.approx(1)


def test_a_stream_has_males_though_crews_wrote_down_only_the_females():
    carcasses = [{"sex": sex, "count": 60} for sex in ("female", "unknown")]
    data = walked(weekly(BELL), carcasses=carcasses, **CURVE)
    assert total(data).estimate == pytest.approx(385)
    assert total(data, sex="female") is None


def test_a_reach_whose_run_is_over_is_not_filled_from_a_later_one():
    walks = weekly(BELL) + weekly(BELL, first=29, reach="2")
    assert estimate(walks, "12", **CURVE) == pytest.approx(2 * 385)


@pytest.mark.parametrize(("how", "certainly_there"), [("ground", 200 + 4 * 30), ("aerial", 200)])
def test_carcasses_seen_from_the_air_are_not_added_to_the_fish_certainly_there(how, certainly_there):
    """Each flight may see the same 30 carcasses. On foot, 120 new ones were found by the peak."""
    settings = {"survey_life_days": 8, "survey_life_se": 4, "observer_efficiency": 1}
    assert total(walked(weekly(BELL, dead=30, how=how), **settings)).lower == pytest.approx(certainly_there)


def test_an_early_trickle_does_not_explode_the_trapezoids_upper_limit():
    counts = {1: 150, 8: 180, 15: 260, 22: 300, 27: 2400, 32: 5200, 37: 2900, 44: 150}
    walks = [{"date": day(number), "live": live} for number, live in counts.items()]
    found = total(walked(walks, survey_life_days=10, observer_efficiency=1))
    assert found.estimate == pytest.approx(6283, abs=1)
    assert found.upper < 2 * found.estimate


def test_dates_of_zero_take_the_place_of_the_half_survey_lives():
    """40 x 4 / 2 fish-days come before the first walk, and 60 x 6 / 2 after the last."""
    zeros = {"first_zero": day(-3), "last_zero": day(21)}
    data = walked(weekly((40, 100, 60)), **CURVE, **zeros)
    assert total(data).estimate == pytest.approx((80 + 490 + 560 + 180) / 8)
    assert codes(data) == ["few_walks"]


def test_a_date_of_zero_that_a_count_contradicts_is_warned_of_and_not_used():
    data = walked(weekly(BELL), **CURVE, last_zero=day(36))
    assert (total(data).estimate, codes(data)) == (pytest.approx(385), ["zero_date_ignored"])


def test_a_date_of_zero_in_another_year_gives_no_estimate():
    assert codes(walked(weekly(BELL), **CURVE, first_zero=day(-700))) == ["counts_span_years"]


def with_jacks(jacks=(0, 0, 8, 16, 8, 0, 0)):
    """224 fish-days, so 28 jacks."""
    return [walk | {"live_jacks": count} for walk, count in zip(weekly(BELL), jacks, strict=True)]


def test_jacks_are_estimated_apart_and_the_carcasses_divide_only_the_adults():
    carcasses = [{"sex": sex, "count": count} for sex, count in (("male", 10), ("female", 30), ("jack", 5))]
    figures = figures_of(walked(with_jacks(), carcasses=carcasses, **CURVE))
    found = [figures["escapement", "Creek", sex, ""] for sex in ("male", "female", "jack", "adult", "")]
    assert found == pytest.approx([385 / 4, 385 * 3 / 4, 28, 385, 413])
    assert figures["fish_days", "Creek", "jack", ""] == pytest.approx(224 / 0.8)


def test_jacks_and_adults_have_the_error_of_their_survey_life_in_common():
    exact, uncertain = (total(walked(with_jacks(), survey_life_se=se, **CURVE)) for se in (0, 2))
    assert uncertain.variance - exact.variance == pytest.approx((0.2 * 413) ** 2)


@pytest.mark.parametrize(("jacks", "fish"), [("with_males", 413), ("none", 385)])
def test_the_plan_may_count_the_jacks_with_the_rest_or_not_at_all(jacks, fish):
    data = with_plan(walked(with_jacks()), {"jacks": jacks, "counts": [{"area": "Creek"} | CURVE]})
    assert (total(data).estimate, total(data, sex="jack")) == (pytest.approx(fish), None)


def test_a_blank_count_of_jacks_is_not_a_zero_and_is_warned_of():
    data = walked(with_jacks((0, 0, 8, None, 8, 0, 0)), **CURVE)
    assert total(data, sex="jack").estimate == pytest.approx((28 + 112 + 28) / 8)
    assert codes(data) == ["jacks_not_always_counted"]


def six_creeks(interval="normal", **settings):
    settings |= CURVE | {"survey_life_se": 2}
    return make_season(
        {"interval": interval, "counts": [{"area": name} | settings for name in "ABCDEF"]},
        reaches=[reach(name, name) for name in "ABCDEF"],
        walks=[walk for name in "ABCDEF" for walk in weekly(BELL, reach=name)],
    )


def test_a_shared_survey_life_does_not_average_out_over_the_creeks():
    apart, shared = total(six_creeks()), total(six_creeks(shares_factors=True))
    # Each creek's 385 fish have an error of 77 from it: (6 x 77)² in place of 6 x 77².
    assert shared.variance - apart.variance == pytest.approx(30 * 77**2)
    assert shared.upper / shared.estimate > 1.4 > 1.3 > apart.upper / apart.estimate
    drawn = total(six_creeks("full", shares_factors=True))
    assert (drawn.lower, drawn.upper) == pytest.approx((shared.lower, shared.upper), rel=0.06)


def test_the_same_factor_in_several_areas_is_warned_of_until_the_plan_shares_it():
    def warnings(data):
        blocks = build_report(Analysis(data)).blocks()
        return [block for block in blocks if getattr(block, "code", "") == "factors_not_shared"]

    (warning,) = warnings(six_creeks())
    assert warnings(with_plan(six_creeks(), warning.trial)) == []
