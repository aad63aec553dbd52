"""The rules by which fish enter the chi-square figures. Each expected table is counted from the rows."""

import pytest
from scipy.stats import chi2_contingency

from estimates.analysis.figures import bias
from estimates.analysis.season import Analysis
from tests.estimates.reports.field_tables import CHANNEL, TWO_SECTIONS
from tests.seasons import day, make_season, tags

EARLY_AND_LATE = {"periods": {"tagging": {"two": [day(1), day(5)]}, "recovery": {"two": [day(15), day(20)]}}}


def chi_square(*groups):
    """Each group is (hits, total)."""
    return pytest.approx(chi2_contingency([[hits, total - hits] for hits, total in groups]).statistic)


def found(first, last, sex="male", **columns):
    return tags(first, last, sex, **({"mark": "tag", "date": day(15)} | columns))


def figures(plan=(), tagging=(), recoveries=(), **files):
    """Found are 20 of 40 early males, 6 of 60 late ones in reach 2, and 10 of 50 females."""
    data = make_season(
        EARLY_AND_LATE | dict(plan),
        reaches=[*TWO_SECTIONS, CHANNEL],
        tagging=[
            *tags(1, 40, "male"),
            *tags(41, 100, "male", date=day(5), reach="2"),
            *tags(201, 250, "female"),
            *tagging,
        ],
        recoveries=[
            *found(1, 20),
            *found(41, 46, date=day(20), reach="2"),
            *found(201, 210, "female"),
            {"sex": "male", "count": 80, "date": day(15)},
            {"sex": "male", "count": 194, "date": day(20), "reach": "2"},
            {"sex": "female", "count": 290, "date": day(15)},
            *recoveries,
        ],
        **files,
    )
    return {(f.quantity.removeprefix("chi2_"), f.sex, f.group): f.value for f in bias.figures(Analysis(data))}


def test_each_sample_is_tested_by_period_place_and_sex():
    assert figures() == {
        ("incidence_by_period", "male", "two"): chi_square((20, 100), (6, 200)),
        ("incidence_by_section", "male", ""): chi_square((20, 100), (6, 200)),
        ("incidence_by_sex", "", ""): chi_square((26, 300), (10, 300)),
        ("recovery_by_period", "male", "two"): chi_square((20, 40), (6, 60)),
        ("recovery_by_reach", "male", ""): chi_square((20, 40), (6, 60)),
        ("recovery_by_sex", "", ""): chi_square((26, 100), (10, 50)),
    }


def test_missed_tags_and_carcasses_of_unknown_sex_stay_out():
    resurveys = [{"sex": "male", "examined": 100, "tags_found": 5}]
    assert (
        figures(recoveries=[{"sex": "unknown", "count": 50, "date": day(15)}], resurveys=resurveys)
        == figures()
    )


def test_a_lost_tag_is_recovered_only_by_sex():
    result = figures(recoveries=[{"sex": "male", "mark": "secondary", "count": 4, "date": day(15)}])
    assert result["recovery_by_sex", "", ""] == chi_square((30, 100), (10, 50))
    assert result["recovery_by_period", "male", "two"] == chi_square((20, 40), (6, 60))
    assert result["incidence_by_period", "male", "two"] == chi_square((24, 104), (6, 200))


def test_a_census_takes_its_tags_from_their_period_of_release():
    result = figures(recoveries=[*found(21, 25, reach="C"), {"sex": "male", "count": 99, "reach": "C"}])
    assert result["recovery_by_period", "male", "two"] == chi_square((20, 35), (6, 60))
    assert result["recovery_by_sex", "", ""] == chi_square((26, 95), (10, 50))
    assert result["incidence_by_period", "male", "two"] == chi_square((20, 100), (6, 200))


def test_each_period_is_corrected_for_sex_and_rounded():
    # Early: (40 - 0.1 x 90) / 0.9 = 34.4 males. Late: (60 - 0.1 x 60) / 0.9 = 60.
    result = figures({"sex_error_rates": [0.1, 0]})
    assert result["recovery_by_period", "male", "two"] == chi_square((20, 34), (6, 60))


def test_recoveries_go_by_the_sex_of_the_carcass():
    result = figures({"correct_sex": False}, recoveries=found(211, 213, "male"))
    assert result["recovery_by_period", "male", "two"] == chi_square((23, 40), (6, 60))


def test_a_period_never_has_more_recoveries_than_tags():
    result = figures({"correct_sex": False}, recoveries=found(211, 240, "male"))
    assert result["recovery_by_period", "male", "two"] == chi_square((50, 50), (6, 60))


def test_the_recapture_test_sees_the_fish_that_the_plan_excludes():
    again = [*tags(11, 22, "male", fate="recaptured"), *tags(11, 14, "male", fate="recaptured")]
    result = figures({"exclude": [{"min_recaptures": 1}]}, tagging=again)
    assert result["recovery_by_recapture", "male", "1"] == chi_square((16, 88), (6, 8))
    assert result["recovery_by_recapture", "male", "2+"] == chi_square((16, 88), (4, 4))
    assert result["recovery_by_recapture", "male", "any"] == chi_square((16, 88), (10, 12))
    assert result["recovery_by_period", "male", "two"] == chi_square((10, 28), (6, 60))


def test_jacks_join_the_males_when_the_plan_says_so():
    jacks = {"tagging": tags(301, 310, "jack"), "recoveries": found(301, 301, "jack")}
    assert figures(**jacks)["recovery_by_sex", "", ""] == chi_square((26, 100), (10, 50))
    merged = figures({"jacks": "with_males"}, **jacks)
    assert merged["recovery_by_period", "male", "two"] == chi_square((21, 50), (6, 60))
    assert merged["recovery_by_sex", "", ""] == chi_square((27, 110), (10, 50))


def test_carcasses_found_before_carcass_tagging_stay_out():
    result = figures({"tagging": "carcass"}, recoveries=[{"sex": "male", "count": 500, "date": day(1)}])
    assert result["incidence_by_period", "male", "two"] == chi_square((20, 100), (6, 200))


def test_a_reach_with_no_section_stays_out_of_the_test_by_section():
    reaches = [*TWO_SECTIONS, {"reach": "3", "stream": "Test River", "area": "Test River"}]
    recoveries = [{"sex": "male", "count": 50, "reach": reach, "date": day(9)} for reach in "123"]
    data = make_season(reaches=reaches, tagging=tags(1, 40, "male"), recoveries=[*recoveries, *found(1, 10)])
    result = {figure.quantity: figure.value for figure in bias.figures(Analysis(data))}
    assert result["chi2_incidence_by_section"] == chi_square((10, 60), (0, 50))
