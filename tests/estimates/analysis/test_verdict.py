"""The overview warns only of what moves the escapement or its ages."""

from dataclasses import replace

import pytest

from escapement_site.demo.rivers.season import simulate
from estimates.analysis.season import Analysis
from estimates.analysis.verdict.bias import verdict_on
from estimates.reports.build import build_report
from estimates.reports.chapters import verdict
from estimates.reports.document import Notice
from estimates.reports.notice_keys import overview_notices
from surveys.format.recommended_plan import with_recommended
from tests.estimates.analysis.uneven_seasons import by_size, early_and_late, exact_season
from tests.seasons import day, example_report, figures_of, make_season, small_season, tags


def notices_of(data):
    analysis = Analysis(data)
    blocks = (*verdict.bias_blocks(analysis), *verdict.precision_blocks(analysis))
    return {block.code: block for block in blocks if isinstance(block, Notice)}


def one_sample(plan=None, tagging=(), found=100, mark="tag"):
    """M 400, C 1,000 and R 100, so N is about 4,000."""
    recoveries = [
        *tags(1, found, "male", mark=mark, date=day(15)),
        {"sex": "male", "count": 900, "date": day(15)},
    ]
    return make_season(plan, tagging=[*tags(1, 400, "male"), *tagging], recoveries=recoveries)


def test_an_even_river_has_nothing_to_decide_on_its_overview():
    listed = overview_notices(build_report(Analysis(simulate("ideal", 1).data)))
    assert {(notice.code, notice.level) for notice, _ in listed} == {
        ("tag_loss_unknown", "info"),
        ("drop_back_unknown", "info"),
        ("tag_visibility_unknown", "info"),
        ("precision_met", "info"),
    }


def test_a_biased_estimate_gets_its_direction_its_size_its_cause_and_a_remedy_that_works():
    notice = notices_of(early_and_late())["escapement_biased"]
    # Petersen's 2,401 x 5,001 / 841 = 14,278 is 29% below the 20,000.
    assert notice.numbers["excess_pct"] == pytest.approx(-29, abs=2)
    assert "too low: it is 14,278" in notice.text and "The main reason is time" in notice.text
    assert (notice.level, notice.overview) == ("warning", True)
    assert "does not allow for the estimate's bias" in notices_of(early_and_late())["precision_met"].text
    assert "escapement_biased" not in notices_of(early_and_late(notice.trial))


def judged(data, **part):
    verdict = verdict_on(Analysis(data), **part)
    return verdict.state, verdict.reason


def test_a_biased_total_carries_the_better_figure_and_so_do_its_parts():
    analysis = Analysis(early_and_late())
    whole = verdict_on(analysis)
    assert (whole.state, whole.direction, round(whole.in_use)) == ("biased", "low", 14_278)
    assert whole.better_lower < 20_000 < whole.better_upper
    assert verdict_on(analysis, sex="female") == whole


def test_one_uneven_sample_is_no_bias():
    even_tagging = [(fish, 0.1, found, live, dead) for fish, _, found, live, dead in by_size()]
    assert judged(exact_season(even_tagging)) == ("no_sign", "")


def test_a_difference_that_chance_could_explain_is_not_called_a_bias_and_brings_no_advice_to_switch():
    early, late = ({}, {}), ({"date": day(20)}, {"date": day(40)})
    data = exact_season([(2000, 0.12, 0.3, *early), (2000, 0.075, 0.1, *late)])
    assert judged(data) == ("cannot_judge", "inconclusive")
    said = notices_of(data)
    assert said["bias_inconclusive"].level == "warning" and not said["bias_inconclusive"].trial
    assert "escapement_biased" not in said


def test_no_size_of_bias_is_claimed_from_a_handful_of_marks():
    early, late = ({}, {}), ({"date": day(20)}, {"date": day(40)})
    data = exact_season([(100, 0.3, 0.5, *early), (400, 0.05, 0.1, *late)])  # 17 marks
    assert judged(data) == ("cannot_judge", "few_marks")
    said = notices_of(data)
    assert "bias_not_judged" in said and not {"escapement_biased", "bias_inconclusive"} & said.keys()


def test_marks_without_numbers_give_no_all_clear_where_the_mark_rate_differs():
    reaches = [{"reach": name, "stream": "River", "area": "River"} for name in "AB"]
    a, b = {"reach": "A"}, {"reach": "B"}
    data = exact_season([(4000, 0.15, 0.4, a, a), (6000, 0.04, 0.1, b, b)], numbered=False, reaches=reaches)
    assert judged(data) == ("cannot_judge", "untraced_marks")
    notice = notices_of(data)["untraced_marks"]
    # 601 x 1,601 / 241 - 1 + 241 x 601 / 25 - 1
    assert notice.level == "warning"
    assert notice.numbers == {
        "lowest_pct": 4,
        "highest_pct": 15,
        "by_reach": 9784,
    }
    assert not any("Nothing" in block.text for block in verdict.bias_blocks(Analysis(data)))
    even = exact_season([(4000, 0.1, 0.4, a, a), (6000, 0.1, 0.1, b, b)], numbered=False, reaches=reaches)
    assert "untraced_marks" not in notices_of(even)


def test_without_lengths_there_is_no_all_clear_unless_the_tags_show_even_recovery():
    assert judged(one_sample()) == ("cannot_judge", "no_lengths")
    assert notices_of(one_sample())["no_lengths"].level == "info"
    tags_measured = [(fish, tagged, 0.2, live, {}) for fish, tagged, _, live, _ in by_size()]
    assert judged(exact_season(tags_measured)) == ("no_sign", "")


def test_an_adopted_estimator_that_keeps_the_bias_keeps_the_warning():
    schaefer, darroch = (
        notices_of(early_and_late({"adopt": [{"estimator": name, "reason": "x"}]}, strays=0.3))
        for name in ("schaefer_temporal", "darroch_temporal")
    )
    assert "escapement_biased" in schaefer and "escapement_biased" not in darroch


def test_ages_are_warned_of_though_the_total_is_sound():
    data = simulate("size_recovery", 1).data
    notice = notices_of(data)["ages_biased"]
    assert notice.numbers["3.1 excess_pct"] < -30 and notice.numbers["5.1 excess_pct"] > 20
    assert "ages_biased" not in notices_of(replace(data, plan=with_recommended(data.plan)))


def test_stressed_fish_are_warned_of_only_if_they_move_the_estimate():
    many, few = (tags(401, last, "male", condition="ventilated") for last in (480, 412))
    notice = notices_of(one_sample(tagging=many))["stress_biases_estimate"]
    assert notice.numbers == {"excess_pct": 20}  # 480 tags for 400
    assert "stress_biases_estimate" not in notices_of(one_sample(notice.trial, many))
    assert "stress_biases_estimate" not in notices_of(one_sample(tagging=few))


def test_what_the_records_cannot_show_is_stated_with_its_size():
    said = notices_of(one_sample())
    assert "each 5% of tags lost would make it about 200 fish too high" in said["tag_loss_unknown"].text
    assert "about 200 fish too high" in said["drop_back_unknown"].text
    assert "about 200 fish too low" in said["tag_visibility_unknown"].text
    carcasses = notices_of(one_sample({"tagging": "carcass"}))
    assert "carcass_decay_unknown" in carcasses and "drop_back_unknown" not in carcasses


def test_a_rate_that_is_measured_or_stated_is_not_unknown():
    assert "tag_loss_unknown" not in notices_of(one_sample(mark="both"))
    stated = notices_of(one_sample({"assumed_tag_loss_pct": 3, "assumed_drop_back_pct": 5}))
    assert not {"tag_loss_unknown", "drop_back_unknown"} & stated.keys()


def test_the_precision_is_held_to_the_programs_target():
    # The CV is about the root of (1 - 0.25)(1 - 0.1) / 100, or 8.2%.
    assert notices_of(one_sample())["precision_met"].numbers == {"cv_pct": 8, "target_pct": 15}
    missed = notices_of(one_sample({"target_cv_pct": 4}))["precision_missed"]
    assert missed.level == "warning" and "about 4." in missed.remedy
    assert "% more recaptures" in notices_of(one_sample({"target_cv_pct": 8}))["precision_missed"].remedy
    assert "precision_missed" in notices_of(small_season())


def test_more_recaptures_are_not_advised_against_the_error_of_a_stated_rate():
    stated = {"assumed_drop_back_pct": 20, "assumed_drop_back_se_pct": 15}  # a CV of 19% by itself
    assert "cannot meet it" in notices_of(one_sample(stated))["precision_missed"].remedy


def test_a_census_has_no_verdict():
    rack = [{"reach": "1", "stream": "Test River", "area": "Rack", "method": "census"}]
    data = make_season(reaches=rack, recoveries=[{"sex": "male", "count": 50}])
    assert notices_of(data) == {} and ("recommended", "", "", "") not in figures_of(data)


@pytest.mark.parametrize(
    ("name", "warnings"),
    [
        ("birkenhead-1994", set()),
        ("campbell-quinsam-1991", {"escapement_biased", "hatchery_above_age_class"}),
    ],
)
def test_a_convention_of_the_plan_is_left_to_the_verdict(name, warnings):
    listed = [notice for notice, _ in overview_notices(example_report(name))]
    assert {"jacks_expanded", "tagged_carcasses_run_high"} & {notice.code for notice in listed}
    assert {notice.code for notice in listed if notice.level == "warning"} == warnings


def test_a_cv_beside_other_limits_says_that_it_comes_from_the_full_ones():
    for interval, is_said in (("poisson", True), ("full", False)):
        notice = notices_of(one_sample({"interval": interval}))["precision_met"]
        assert ("comes from the full limits" in notice.text) is is_said
