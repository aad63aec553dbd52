"""The recommended estimate, on seasons whose right answer is known. The benchmark has its coverage."""

from dataclasses import replace

import msgspec
import numpy as np
import pandas as pd
import pytest

from escapement_site.demo.rivers.catalogue import RIVERS
from escapement_site.demo.rivers.season import simulate, simulate_river
from estimates.analysis.escapement.recommendation import recommended_escapement
from estimates.analysis.methods.recommended.pitched_twice import tagged_are_also_pitched
from estimates.analysis.season import Analysis
from estimates.analysis.strata.results import has_basis
from estimates.reports.build import build_report
from estimates.reports.chapters.summary import correction_sentences
from estimates.reports.methods.registry import reporter
from surveys.format.recommended_plan import with_recommended
from tests.estimates.analysis.uneven_seasons import by_size, early_and_late, exact_season
from tests.seasons import EXAMPLES, day, example_analysis, figures_of, make_season, table_rows, tags

TWO_AREAS = [{"reach": name, "stream": "River", "area": name} for name in "AB"]
WITH_RACK = [
    {"reach": "1", "stream": "River", "area": "River"},
    {"reach": "R", "stream": "River", "area": "Rack", "method": "census"},
]
EVEN = [(10_000, 0.1, 0.2, {}, {})]
CLOSE = 0.025  # what the priors and Chapman's allowance take from counts without noise


def total(data, area="", sex=""):
    analysis = Analysis(data)
    escapement = analysis.part(recommended_escapement)
    assert not analysis.failures
    return escapement and escapement.total(area, sex)


def adopting(data):
    return replace(data, plan=with_recommended(data.plan))


def test_with_nothing_to_weight_it_is_chapmans_estimate():
    assert total(exact_season(EVEN)).estimate == pytest.approx(1001 * 2001 / 201 - 1, rel=1e-3)


def test_its_limits_are_those_of_a_poisson_count():
    # k = 7,161² / (9,964² x 0.8 x 0.9 / 200) = 143.5, and the limits are
    # 2,800 + 7,161 x 289 / qchisq(c(0.975, 0.025), c(289, 287))
    result = total(exact_season(EVEN))
    assert (result.lower, result.upper) == pytest.approx((8923, 11354), rel=0.002)


def test_its_standard_error_is_petersens_on_an_even_river():
    # 9,964 x the root of 0.8 x 0.9 / 200. The Poisson scale of the limits adds a little.
    (stratum,) = total(exact_season(EVEN)).strata
    assert stratum.variance**0.5 == pytest.approx(598, rel=0.05)


@pytest.mark.parametrize("strays", [0, 0.3])
def test_it_allows_for_time(strays):
    assert total(early_and_late(strays=strays)).estimate == pytest.approx(20_000, rel=CLOSE)


def test_it_allows_for_strays_between_areas_with_their_own_rates():
    a, b = {"reach": "A"}, {"reach": "B"}
    kinds = [(7000, 0.2, 0.4, a, a), (3000, 0.2, 0.1, a, b), (10_000, 0.04, 0.1, b, b)]
    data = exact_season(kinds, {"stratify_by": ["sex", "area"]}, reaches=TWO_AREAS)
    assert [total(data, area).estimate for area in "AB"] == pytest.approx([7000, 13_000], rel=CLOSE)


@pytest.mark.parametrize(
    ("kinds", "numbered"), [(by_size(), True), (by_size("poh_length_mm", 0.8), True), (by_size(), False)]
)
def test_it_allows_for_size_with_either_kind_of_length_and_without_tag_numbers(kinds, numbered):
    data = exact_season(kinds, numbered=numbered)
    assert figures_of(data)["escapement", "", "", ""] > 26_000
    assert total(data).estimate == pytest.approx(20_000, rel=CLOSE)


def test_the_measured_carcasses_speak_for_the_rest_though_every_mark_was_measured():
    data = exact_season(by_size())
    rows = data.recoveries
    plain = rows["mark"] == "none"
    sample = rows.assign(count=np.where(plain, rows["count"] // 4, rows["count"]))
    rest = rows[plain].assign(count=rows["count"] - rows["count"] // 4, fork_length_mm=np.nan)
    sampled = replace(data, recoveries=pd.concat([sample, rest], ignore_index=True))
    assert total(sampled).estimate == pytest.approx(total(data).estimate, rel=0.003)
    assert total(sampled).upper > total(data).upper


def test_misjudged_and_unsexed_fish_need_no_correction_of_their_own():
    male, jack, unknown = ({"sex": sex} for sex in ("male", "jack", "unknown"))
    kinds = [
        (6000, 0.2, 0.3, male, male),
        (1000, 0.2, 0.3, jack, male),
        (1000, 0.2, 0.3, unknown, male),
        (2000, 0.2, 0.3, male, unknown),
        (4000, 0.2, 0.1, jack, jack),
        (1000, 0.2, 0.1, jack, unknown),
    ]
    data = exact_season(kinds)
    assert [total(data, sex=sex).estimate for sex in ("male", "jack")] == pytest.approx(
        [10_000, 5000], rel=CLOSE
    )


def test_tags_that_were_sexed_do_not_widen_it_when_no_carcass_was():
    unknown = {"sex": "unknown"}
    result = total(exact_season([(5000, 0.1, 0.1, {"sex": "male"}, unknown), (5000, 0.1, 0.3, {}, unknown)]))
    assert result.estimate == pytest.approx(10_000, rel=0.005) and result.upper < 11_500


def test_carcasses_left_unsexed_go_to_the_sex_that_their_tags_show():
    male = {"sex": "male"}
    data = exact_season([(2000, 0.2, 0.2, male, male), (2000, 0.2, 0.2, male, {"sex": "unknown"}), *EVEN])
    assert total(data, sex="male").estimate == pytest.approx(4000, rel=0.05)


def test_doubt_about_a_few_jacks_widens_the_total_and_not_the_adults():
    jack = {"sex": "jack"}
    alone, data = total(exact_season(EVEN)), exact_season([*EVEN, (400, 0.05, 0.02, jack, jack)])
    adults, everyone = total(data, sex="adult"), total(data)
    assert adults.upper - adults.lower < 1.1 * (alone.upper - alone.lower)
    assert everyone.upper - everyone.lower > adults.upper - adults.lower


def test_a_census_is_added_and_its_marks_are_not_at_large():
    data = exact_season([*EVEN, (2000, 0.1, 1, {}, {"reach": "R"})], reaches=WITH_RACK)
    assert total(data).estimate == pytest.approx(total(exact_season(EVEN)).estimate + 2000)


def test_missed_tags_count_whatever_the_plan_says_and_widen_the_limits():
    resurvey = [{"sex": "female", "examined": 400, "tags_found": 10}]  # so 50 in all, and R is 250
    found = total(exact_season(EVEN, {"correct_missed_tags": False}, resurveys=resurvey))
    seen = total(exact_season([(8000, 0.125, 0.25, {}, {})]))
    assert found.estimate == pytest.approx(seen.estimate)
    assert found.upper - found.lower > 1.3 * (seen.upper - seen.lower)


def test_stated_rates_lower_it_and_their_errors_widen_it():
    rates = {"assumed_tag_loss_pct": 10, "assumed_drop_back_pct": 20}
    exact, unsure = (
        total(exact_season(EVEN, rates | more)) for more in ({}, {"assumed_drop_back_se_pct": 8})
    )
    assert exact.estimate == unsure.estimate == pytest.approx(7200, rel=0.005)
    assert unsure.variance == pytest.approx(exact.variance + (0.1 * exact.estimate) ** 2, rel=0.1)


def test_double_tags_measure_the_loss_in_whichever_column_the_number_is_written():
    """Of 500 fish with two tags and 500 with one, a fifth are found, and each tag is kept by 80%."""
    doubled = [row | {"second_tag": f"D{row['tag']}"} for row in tags(1, 500, "female")]
    carcasses = [
        *doubled[:64],
        *tags(65, 80, "female"),
        *({"sex": "female", "tag": f"D{number}"} for number in range(81, 97)),
        *tags(501, 580, "female"),
    ]
    recoveries = [*(row | {"mark": "tag"} for row in carcasses), {"sex": "female", "count": 1824}]
    data = make_season(
        tagging=[*doubled, *tags(501, 1000, "female")],
        recoveries=[row | {"date": day(20)} for row in recoveries],
    )
    assert total(data).estimate == pytest.approx(10_000, rel=0.005)


def test_the_rule_on_days_out_does_not_raise_it():
    kinds = [(2000, 0.1, 0.2, {}, {"date": day(3)}), (8000, 0.1, 0.2, {}, {})]
    assert total(exact_season(kinds, {"min_days_out": 5})).estimate == pytest.approx(10_000, rel=0.01)


def test_tags_of_fish_that_nobody_pitched_do_not_inflate_the_rest():
    data = exact_season([*EVEN, (3000, 0.1, 0, {"sex": "jack"}, {})])
    assert total(data).estimate == pytest.approx(total(exact_season(EVEN)).estimate)


@pytest.mark.parametrize(
    ("marked", "examined", "recaptured"),
    [(90, 12, 5), (20, 50, 0), (20, 50, 1), (20, 50, 20), (50, 20, 20), (1, 1, 1)],
)
def test_with_few_fish_it_stays_possible(marked, examined, recaptured):
    recoveries = [*tags(1, recaptured, "male", mark="tag"), {"sex": "male", "count": examined - recaptured}]
    result = total(make_season(tagging=tags(1, marked, "male"), recoveries=recoveries))
    assert marked + examined - recaptured - 1e-9 <= result.lower <= result.estimate < result.upper < np.inf
    assert result.estimate == pytest.approx((marked + 1) * (examined + 1) / (recaptured + 1) - 1, rel=0.1)
    assert any(stratum.warnings for stratum in result.strata) == (recaptured < 5)


@pytest.mark.parametrize("tagging", ["live", "carcass"])
def test_with_no_mark_recovered_it_has_no_basis_and_the_report_still_stands(tagging):
    data = exact_season([(1000, 0.02, 0.02, {}, {})], {"tagging": tagging})
    assert not has_basis(total(data).strata)
    assert build_report(Analysis(adopting(data))).failures == ()


def test_an_area_with_no_marks_is_not_passed_off_as_estimated():
    a, b = {"reach": "A"}, {"reach": "B"}
    data = exact_season(
        [(10_000, 0.1, 0.2, a, a), (5000, 0, 0.2, b, b)], {"stratify_by": ["area"]}, reaches=TWO_AREAS
    )
    assert has_basis(total(data, "A").strata) and not has_basis(total(data).strata)
    assert total(data, "A").estimate == pytest.approx(10_000, rel=0.05)


def test_without_tags_there_is_no_estimate():
    assert total(make_season(recoveries=[{"sex": "male", "count": 50}])) is None


def test_neither_the_order_of_the_rows_nor_the_plans_choices_change_it():
    data = simulate("road_and_wheel", 1).data
    plan = msgspec.structs.replace(data.plan, stratify_by=(), formula="seber", correct_sex=False)
    shuffled = replace(data, plan=plan, tagging=data.tagging[::-1], recoveries=data.recoveries[::-1])
    assert [(each.estimate, each.upper) for each in [total(shuffled)]] == [
        pytest.approx((each.estimate, each.upper)) for each in [total(data)]
    ]


def test_once_adopted_the_ages_and_the_hatchery_fish_follow_it():
    river = replace(RIVERS["size"], run=30_000, tagging=lambda fish: 0.15)
    season = simulate_river(river, np.random.default_rng(1))
    before, after = figures_of(season.data), figures_of(adopting(season.data))
    for end, ours in (("", ""), ("_full_lower", "_lower"), ("_full_upper", "_upper")):
        assert after[f"escapement{end}", "", "", ""] == pytest.approx(
            before[f"recommended{ours}", "", "", ""]
        )
    young = season.truth.by_age["3.1"]
    assert before["escapement_at_age", "", "", "3.1"] < 0.65 * young
    assert after["escapement_at_age", "", "", "3.1"] == pytest.approx(young, rel=0.12)
    assert after["age_pct", "", "", "3.1"] == pytest.approx(100 * young / 30_000, rel=0.12)
    assert after["escapement_at_age_full_lower", "", "", "3.1"] < young
    assert after["escapement_at_age_full_upper", "", "", "3.1"] > young
    for method in ("hatchery_a", "hatchery_b"):
        assert before[method, "", "", "180003"] < 0.7 * 0.3 * young
        assert after[method, "", "", "180003"] == pytest.approx(0.3 * young, rel=0.2)


def test_clips_follow_it_in_both_samples():
    """Only the smallest fish, a fifth of the run, are clipped."""
    clips = [{"adipose": "present" if at else "clipped"} for at in range(5)]
    kinds = [
        (*rates, live | clip, dead | clip)
        for (*rates, live, dead), clip in zip(by_size(), clips, strict=True)
    ]
    figures = figures_of(adopting(exact_season(kinds)))
    for sample in ("recovery", "tagging"):
        assert figures["clips_estimated", "", "", sample] == pytest.approx(4000, rel=0.04)


def test_the_report_shows_its_working_and_says_why_it_differs():
    analysis = Analysis(adopting(exact_season(by_size())))
    report, (size, reason) = build_report(analysis), reporter("recommended").comparison(analysis)
    assert "below the pooled Petersen's" in size and reason.startswith("The main reason is size")
    values = [float(value.replace(",", "")) for _, value in table_rows(report, "recommended-working")]
    tagged, found, both, allowance, _, estimate = values[4:10]
    assert tagged * found / (both + allowance) == pytest.approx(estimate, abs=0.5)
    assert table_rows(report, "recommended-steps")[-1][:2] == [
        "And size",
        table_rows(report, "recommended")[0][1],
    ]
    assert report.failures == ()


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_has_one(name):
    result = example_analysis(name).part(recommended_escapement).total()
    assert result.lower < result.estimate < result.upper and not result.missing


@pytest.mark.parametrize(("river", "pitched"), [("carcass_even", True), ("carcass_once", False)])
def test_tagged_carcasses_give_the_open_population_however_they_were_recorded(river, pitched):
    data = simulate(river, 1).data
    unmeasured = replace(data, tagging=data.tagging.assign(fork_length_mm=np.nan))
    assert tagged_are_also_pitched(Analysis(unmeasured)) == pitched
    result = total(data)
    assert result.lower < 8000 < result.upper < 1.1 * result.estimate


def test_a_few_short_sheets_do_not_overrule_the_plan():
    assert tagged_are_also_pitched(example_analysis("campbell-quinsam-1991"))


def test_two_carcass_surveys_are_taken_as_one_closed_population():
    first = [{"sex": "male", "count": 300}]  # of which 100 were tagged, and 200 chopped
    second = [*tags(1, 24, "male", mark="tag", date=day(8)), {"sex": "male", "count": 225, "date": day(8)}]
    result = total(
        make_season({"tagging": "carcass"}, tagging=tags(1, 100, "male"), recoveries=first + second)
    )
    assert result.estimate == pytest.approx(200 + 101 * 250 / 25 - 1)
    assert result.strata[0].warnings[0].code == "taken_as_closed"


def test_once_adopted_the_report_claims_no_correction_that_it_does_not_make():
    kinds = [
        (2000, 0.1, 0.2, {"sex": "male"}, {"date": day(3)}),
        *EVEN,
        (5000, 0.1, 0.2, {"sex": "male"}, {"sex": "male"}),
    ]
    data = exact_season(kinds, {"min_days_out": 5, "round_counts": True})
    planned, adopted = (" ".join(correction_sentences(Analysis(each))) for each in (data, adopting(data)))
    assert "under 5 days" in planned and "tagged as males" in planned
    assert adopted == ""
