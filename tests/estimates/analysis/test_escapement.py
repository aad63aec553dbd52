"""Steps 1 to 7 on seasons small enough to work by hand."""

import pytest

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from tests.seasons import day, figures_of, make_season, notice_texts, small_season, tags

TWO_AREAS = [
    {"reach": "1", "stream": "S", "area": "Upper"},
    {"reach": "2", "stream": "S", "area": "Lower"},
    {"reach": "Rack", "stream": "S", "area": "Hatchery", "method": "census"},
]


def found(first, last, sex, **columns):
    return tags(first, last, sex, **{"mark": "tag", "date": day(15)} | columns)


def unmarked(sex, count, **columns):
    return {"sex": sex, "count": count, "date": day(15)} | columns


def mcr(data, sex="male", area=""):
    figures = figures_of(data)
    return pytest.approx(tuple(figures[name, area, sex, ""] for name in ("marked", "examined", "recaptured")))


def stratum(data, sex):
    return next(stratum for stratum in Analysis(data).pooled.strata if stratum.sex == sex)


def test_ricker_estimate_with_normal_limits_whose_variances_add():
    figures = figures_of(small_season())
    variance = 200**2 * 54 / (60 * 7) + 300**2 * 90 / (100 * 11)
    assert figures["escapement", "", "", ""] == 500
    assert figures["escapement_upper", "", "", ""] == pytest.approx(500 + 1.96 * variance**0.5)


def test_seber_estimate_is_one_less_with_its_own_variance():
    figures = figures_of(small_season({"formula": "seber"}))
    variance = 20 * 60 * 14 * 54 / (36 * 7)
    assert figures["escapement", "", "male", ""] == 199
    assert figures["escapement_upper", "", "male", ""] == pytest.approx(199 + 1.96 * variance**0.5)


def test_poisson_limits_use_exact_limits_of_a_small_r_and_add():
    figures = figures_of(small_season({"interval": "poisson"}))
    # Tabled exact limits: 1.6235 to 11.6683 for 5, and 4.1154 to 17.0848 for 9.
    assert figures["escapement_lower", "", "", ""] == pytest.approx(1200 / 12.6683 + 3000 / 18.0848, rel=1e-4)
    assert figures["escapement_upper", "", "", ""] == pytest.approx(1200 / 2.6235 + 3000 / 5.1154, rel=1e-4)


def test_every_stratification_is_computed_whatever_the_plan():
    figures = figures_of(small_season({"stratify_by": []}))
    assert figures["escapement", "", "", ""] == pytest.approx(49 * 159 / 15)
    assert figures["escapement_if_stratified", "", "", "sex+area"] == 500


def test_sex_errors_are_measured_on_matched_carcasses():
    season = make_season(
        tagging=[*tags(1, 55, "male"), *tags(101, 145, "female")],
        recoveries=[*found(1, 1, "female"), *found(101, 109, "female"), *found(2, 11, "male")],
    )
    assert mcr(season) == ((55 - 0.1 * 100) / 0.9, 10, 10)
    assert mcr(season, "female") == (50, 10, 10)


def test_error_rates_that_sum_to_one_give_a_reason_and_no_estimate():
    males = stratum(small_season({"sex_error_rates": [0.5, 0.5]}), "male")
    assert males.estimate is None
    assert "add up to 1" in males.problem


def test_an_excluded_fish_leaves_m_c_and_r():
    season = make_season(
        {"exclude": [{"min_recaptures": 2, "sex": "male"}], "min_days_out": 5},
        tagging=[
            *tags(1, 20, "male"),
            *tags(1, 2, "male", fate="recaptured"),
            *tags(1, 1, "male", fate="recaptured"),
        ],
        recoveries=[*found(1, 6, "male"), *found(7, 7, "male", date=day(5)), unmarked("male", 40)],
    )
    assert mcr(season) == (18, 45, 5)
    assert figures_of(season)["tags_applied", "", "male", ""] == 20


def test_carcasses_up_to_the_first_tagging_day_are_not_in_c():
    season = make_season(
        {"tagging": "carcass"},
        tagging=tags(1, 10, "male", date=day(3)),
        recoveries=[unmarked("male", 7, date=day(3)), unmarked("male", 20), *found(1, 5, "male")],
    )
    assert mcr(season) == (10, 25, 5)


def test_a_carcass_left_in_place_counts_once():
    season = make_season(
        tagging=tags(1, 10, "male"),
        recoveries=[
            *found(1, 2, "male", date=day(8), disposition="left"),
            *found(1, 2, "male", date=day(9), disposition="left"),
            *found(1, 1, "male"),
        ],
    )
    assert mcr(season) == (10, 2, 2)


def test_a_carcass_left_in_place_counts_once_if_both_its_tags_bear_one_number():
    sighting = {"sex": "male", "mark": "tag", "tag": "1", "second_tag": "1", "disposition": "left"}
    season = make_season(
        tagging=[{"sex": "male", "tag": "1", "second_tag": "1"}, *tags(2, 10, "male")],
        recoveries=[sighting | {"date": day(8)}, sighting | {"date": day(9)}, unmarked("male", 4)],
    )
    assert mcr(season) == (10, 5, 1)


def test_missed_tags_add_to_r_and_rounding_is_half_up():
    files = {
        "tagging": tags(1, 20, "male"),
        "recoveries": [*found(1, 6, "male"), unmarked("male", 44)],
        "resurveys": [
            {"sex": "male", "examined": 40, "tags_found": 1},
            {"sex": "male", "examined": 60, "tags_found": 0},
        ],
    }
    assert mcr(make_season(**files)) == (20, 50, 6.5)
    assert mcr(make_season({"round_counts": True}, **files)) == (20, 50, 7)
    assert mcr(make_season({"correct_missed_tags": False}, **files)) == (20, 50, 6)


def test_a_census_takes_its_marks_out_of_m_and_adds_as_a_constant():
    season = make_season(
        reaches=TWO_AREAS,
        tagging=tags(1, 11, "male"),
        recoveries=[
            *found(1, 2, "male", reach="Rack"),
            unmarked("male", 98, reach="Rack"),
            unmarked("unknown", 3, reach="Rack"),
            unmarked("male", 9),
        ],
    )
    figures = figures_of(season)
    assert mcr(season) == (9, 9, 0)
    assert figures["escapement", "", "", ""] == 100 + 103
    assert figures["escapement_lower", "", "", ""] == 103 + 9 + 9  # the census, tags and carcasses


def test_each_stray_moves_m_over_r_marks():
    season = make_season(
        {"stratify_by": ["sex", "area"]},
        reaches=TWO_AREAS,
        tagging=[*tags(1, 60, "male"), *tags(101, 140, "male", reach="2")],
        recoveries=[
            *found(1, 5, "male"),
            *found(6, 6, "male", reach="2"),
            unmarked("male", 1, reach="2", mark="secondary", tagged_in="Upper"),
            unmarked("male", 3, reach="2", mark="secondary"),
        ],
    )
    assert mcr(season, area="Upper") == (40, 5, 5)
    assert mcr(season, area="Lower") == (60, 5, 5)


def test_tags_applied_at_a_fence_are_marks_at_large():
    season = make_season(
        reaches=TWO_AREAS, tagging=tags(1, 20, "male", reach="Rack"), recoveries=found(1, 5, "male")
    )
    assert mcr(season) == (20, 5, 5)


@pytest.mark.parametrize(
    ("plan", "total"),
    [
        ({}, 200 + 5 * 11),
        ({"jacks": "none"}, 200),
        ({"jacks": "with_males"}, 24 * 70 / 6),
        ({"jack_expansion": 1.26}, 200 + 10 * 1.26 / (5 / 19)),
    ],
)
def test_treatments_of_jacks(plan, total):
    season = make_season(
        plan,
        tagging=[*tags(1, 19, "male"), *tags(31, 34, "jack")],
        recoveries=[*found(1, 5, "male"), unmarked("male", 54), unmarked("jack", 10)],
    )
    assert figures_of(season)["escapement", "", "", ""] == pytest.approx(total)


def test_missed_tags_do_not_make_up_the_five_jack_marks():
    season = make_season(
        {"jack_expansion": 1.26},
        tagging=[*tags(1, 19, "male"), *tags(31, 60, "jack")],
        recoveries=[*found(1, 5, "male"), unmarked("male", 54), *found(31, 34, "jack"), unmarked("jack", 36)],
        resurveys=[{"sex": "jack", "examined": 10, "tags_found": 1}],
    )
    assert figures_of(season)["escapement", "", "jack", ""] == pytest.approx(40 * 1.26 / (5 / 19))


def test_an_estimate_below_the_carcasses_found_is_flagged():
    season = make_season(
        {"tagging": "carcass"},
        tagging=tags(1, 9, "male"),
        recoveries=[{"sex": "male", "count": 141}, *found(1, 9, "male"), unmarked("male", 23)],
    )
    assert "below the 164 different fish" in notice_texts(build_report(Analysis(season)))


def test_no_carcasses_means_no_estimate_and_the_total_says_so():
    season = make_season(
        tagging=[*tags(1, 19, "male"), *tags(31, 34, "female")],
        recoveries=[*found(1, 5, "male"), unmarked("male", 54)],
    )
    figures = figures_of(season)
    assert ("escapement", "", "female", "") not in figures
    assert figures["strata_without_estimate", "", "", ""] == 1


def test_no_recaptures_follows_the_formula_with_a_warning():
    males = stratum(make_season(tagging=tags(1, 9, "male"), recoveries=[unmarked("male", 19)]), "male")
    assert males.estimate == 200
    assert "No mark was recovered" in males.warnings[0]


def test_more_marks_recovered_than_released_gives_a_reason():
    males = stratum(make_season(tagging=tags(1, 2, "male"), recoveries=found(1, 3, "male")), "male")
    assert males.estimate is None
    assert "More marks were recovered" in males.problem


def test_a_number_applied_twice_goes_to_its_latest_release_before_the_carcass():
    season = make_season(
        tagging=[*tags(1, 1, "male"), *tags(1, 1, "female", date=day(10)), *tags(1, 1, "jack", date=day(20))],
        recoveries=found(1, 1, "female"),
    )
    carcass = Analysis(season).fish.carcasses.iloc[0]
    assert (carcass["release_sex"], carcass["days_out"]) == ("female", 5)
