from dataclasses import replace

import pytest
from msgspec import structs

from estimates.reports.chapters import bias
from estimates.reports.document import Notice
from surveys.format.plan import Adoption
from tests.estimates.reports.field_tables import TWO_SECTIONS, chapters_of, published
from tests.seasons import day, example, example_analysis, make_season, small_season, tags

BIRKENHEAD, CHILKO, HARRISON = "birkenhead-1994", "chilko-1994", "harrison-1997"
CAMPBELL, KITSUMKALUM = "campbell-quinsam-1991", "kitsumkalum-1987"


def with_males(plan=None, tagging=(), recoveries=(), **files):
    """100 vigorous males tagged, of which the first 40 are found 14 days later among 400 carcasses."""
    return chapters_of(
        make_season(
            plan,
            tagging=[*tags(1, 100, "male", condition="vigorous"), *tagging],
            recoveries=[
                *tags(1, 40, "male", mark="tag", date=day(15)),
                {"sex": "male", "count": 360, "date": day(15)},
                *recoveries,
            ],
            **files,
        )
    )


def test_a_table_gives_its_counts_and_its_whole_test():
    lines = published(CHILKO).lines("incidence-by-period-3")  # report 2428, Table 4c
    assert lines[1] == "25–28 Sep|4|7,782|8,590|51|45|72|3|0.58|0.84|5.88"
    assert lines[-6:-2] == [
        "Chi-square|6.51|9.20|4.56",
        "Degrees of freedom|4|4|4",
        "Critical value|9.49|9.49|9.49",
        "p|0.164|0.056|0.335",
    ]
    assert lines[-2].startswith("Exact p|–|–|0.")
    assert "An expected count is under 5" in published(CHILKO).footnotes("incidence-by-period-3")


def test_sections_are_also_compared_within_each_stream():
    lines = published(CHILKO).lines("incidence-by-section")  # Table 7
    assert lines[lines.index("Test: sections of Chilko River") + 1].startswith("Chi-square|0.49|6.57|")


def test_the_sex_table_is_the_published_one():
    lines = published(CHILKO).lines("sex-composition")  # Table 11
    assert lines[0] == "Male|1,381|37.7|38.9|38.7|41,963|37.7|41.2|41.2"
    assert "Chi-square|0.31|3.62" in lines


def test_the_profile_finds_the_biases_that_the_report_found():
    lines = published(CHILKO).lines("bias-profile")  # Table 13
    assert [line.split("|")[2] for line in lines if "Bias found." in line] == [
        "Sections",
        "Sections of Chilko River",
        "Tagging periods (equal periods)",
        "Tagging periods (equal effort)",
        "Tagging periods (equal numbers)",
        "Tagging reaches",
    ]
    assert "Females: high for Reach 6 (22.0%), low for Reach 1" in published(CHILKO).result("Tagging reaches")


def test_the_regression_rises_with_no_trend_in_its_residuals():
    lines = published(CHILKO).lines("marked-on-unmarked")
    assert lines[lines.index("Fitted line") + 5].startswith("p|<0.001|<0.001")
    assert lines[-1] == "Significant|No|No|No"


def test_every_link_in_the_profile_leads_to_a_table():
    chapters = published(HARRISON)
    links = {row.cells[2].link for row in chapters.exhibits["bias-profile"].rows if row.style != "heading"}
    assert len(links) > 15
    assert {link.removeprefix("#") for link in links - {""}} <= chapters.exhibits.keys()


@pytest.mark.parametrize(
    ("name", "key", "line"),
    [
        (BIRKENHEAD, "recovery-by-recaptures", "1|67|92|6|12|31|0|17.9|33.7|0.0"),  # 2399, Table 2
        (BIRKENHEAD, "destinations-by-period", "7–12 Sep|3|30|5|50|1|10|1|10"),  # Table 6
        (BIRKENHEAD, "recovery-by-length", "Critical value|0.127|0.096|–"),  # Table 9: 0.126 with jacks
        (HARRISON, "recovery-by-condition", "Ventilated|1|2|0|1|0.0|50.0"),  # 2505, Table 1
        (HARRISON, "incidence-by-gear", "Deep|30|28|2|2|6.67|7.14"),  # Table 11, jacks with males
        (HARRISON, "tag-loss-by-sex", "Males|51|14|27.5"),
        (KITSUMKALUM, "spawning-by-mark", "Marked|65|62|95.4"),  # 2074, Table 7
        (KITSUMKALUM, "clip-rate-by-sample", "Tagging, Upper river|828|9|1.09"),  # Table 14
        (KITSUMKALUM, "tag-loss-by-area", "Lower river|83|23|27.7"),  # Table 4
    ],
)
def test_a_line_of_a_published_table(name, key, line):
    assert line in published(name).lines(key)


@pytest.mark.parametrize(
    ("name", "between", "words"),
    [
        (HARRISON, "Location|Mark incidence|Sections", "Females: high for Lower (2.86%), low for"),
        (HARRISON, "By clip quality", "Difference found."),
        (HARRISON, "By carcass condition", "No difference found."),
        (HARRISON, "By eye status", "No difference found."),
        (KITSUMKALUM, "Aged fish and unaged", "Females: larger among aged fish"),
        (KITSUMKALUM, "At least 5", "Jacks: too few, with 0 recovered in Upper river."),
        (KITSUMKALUM, "By sample in Upper river", "No difference found."),
        (CAMPBELL, "Clip rate|By area", "Difference found."),
    ],
)
def test_a_verdict_agrees_with_the_report(name, between, words):
    assert words in published(name).result(between)


def test_unevenness_in_one_sample_is_told_from_unevenness_in_both():
    one, both = (published(CHILKO).notice(f"unevenness by {kind}") for kind in ("period", "location"))
    assert "leaves the total sound" in one.text and "Both samples are uneven in females" in both.text


@pytest.mark.parametrize("name", [BIRKENHEAD, CHILKO, HARRISON, CAMPBELL, KITSUMKALUM])
def test_no_test_warns_by_itself(name):
    of_tests = [block for block in bias.blocks(example_analysis(name)) if isinstance(block, Notice)]
    assert {(notice.level, notice.overview) for notice in of_tests} == {("info", False)}


def test_unevenness_in_one_sample_is_not_called_harmless_if_the_other_has_no_test():
    upstream = [{"sex": "male", "count": 400, "date": day(15), "reach": "2"}]
    notice = with_males(recoveries=upstream, reaches=TWO_SECTIONS).notice("unevenness by location")
    assert "could not be tested" in notice.text


def test_estimating_areas_apart_is_not_said_to_allow_for_place():
    assert "allows for" not in published(KITSUMKALUM).notice("unevenness by location").text


@pytest.mark.parametrize(
    ("estimator", "sexes", "settled"),
    [
        ("darroch_temporal", ["male", "female"], True),
        ("darroch_temporal", ["male"], False),
        ("schaefer_temporal", ["male", "female"], False),
    ],
)
def test_an_estimator_allows_for_a_cause_only_if_adopted_for_every_sex_that_has_it(estimator, sexes, settled):
    data = example(BIRKENHEAD)
    adopt = tuple(Adoption(estimator, "Bias by period", sex) for sex in sexes)
    chapters = chapters_of(replace(data, plan=structs.replace(data.plan, adopt=adopt)))
    assert ("allows for this" in chapters.notice("unevenness by period").text) == settled


def test_a_stressed_group_is_noted_with_whether_the_plan_excludes_it():
    ventilated = tags(101, 130, "male", condition="ventilated")
    kept = with_males(tagging=ventilated).notice("ventilated fish (0.0%)")
    excluded = with_males({"exclude": [{"condition": "ventilated"}]}, ventilated).notice("ventilated fish")
    assert (kept.code, excluded.code) == ("stress", "stress_excluded")


def test_a_tag_found_within_five_days_is_flagged():
    chapters = with_males(recoveries=tags(41, 42, "male", mark="tag", date=day(5)))
    assert chapters.lines("quick-recoveries")[0] == "Male|42|4|2|2"
    assert chapters.notice("2 of 42 found in under 5 days").code == "stress_indicator"


def test_size_bias_gives_its_direction_and_a_chart():
    large, small = tags(101, 120, "male", poh_length_mm=600), tags(121, 140, "male", poh_length_mm=500)
    carcasses = [
        *tags(101, 120, "male", mark="tag", date=day(15), poh_length_mm=601),
        {"sex": "male", "count": 30, "date": day(15), "poh_length_mm": 601},
    ]
    chapters = with_males(tagging=[*large, *small], recoveries=carcasses)
    assert "larger among tags recovered (mean 600 against 500 mm)" in chapters.result(
        "Tags recovered and tags not"
    )
    assert "smaller among fish at tagging (mean 550 against 601 mm)" in chapters.result("Fish at tagging")
    recovered, missing = chapters.exhibits["recovery-by-length-chart"].panels[0].series
    assert (recovered.x, recovered.y, missing.y) == (("49–51.9", "58–60.9"), (0, 100), (100, 0))


def test_the_two_sides_of_the_tagging_site_are_compared():
    reaches = [{"reach": name, "stream": "Test River", "area": "Test River"} for name in "012"]
    sides = [
        *tags(41, 60, "male", mark="tag", date=day(15), reach="0"),
        *({"sex": "male", "count": 80, "date": day(15), "reach": reach} for reach in "02"),
    ]
    result = with_males(recoveries=sides, reaches=reaches).result("Carcasses above and below")
    assert "high for Reach 0 (20.00%), low for Reach 2 (0.00%)" in result


@pytest.mark.filterwarnings("error")
def test_equal_rates_beside_an_empty_period_show_no_bias():
    later = [*tags(41, 44, "male", mark="tag", date=day(20)), {"sex": "male", "count": 36, "date": day(20)}]
    chapters = with_males({"periods": {"recovery": {"mine": [day(1), day(10), day(20)]}}}, recoveries=later)
    assert chapters.result("Recovery periods").startswith("No bias found in males.")


def test_a_rate_is_charted_with_its_limits():
    (females,) = published(CHILKO).exhibits["incidence-by-section-chart"].panels[1].series
    # 3 of 888, by scipy.stats.binomtest(3, 888).proportion_ci()
    assert (females.lower[4], females.y[4], females.upper[4]) == pytest.approx(
        (0.0697, 0.3378, 0.9841), abs=1e-4
    )


def test_a_season_too_small_to_show_bias_raises_no_notice():
    assert chapters_of(small_season()).notices == []
