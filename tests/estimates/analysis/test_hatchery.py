"""Of the small season's 200 males, 50 are checked and 10 are clipped."""

import pytest

from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from tests.seasons import figures_of, make_season, notice_texts, small_season

RELEASE = {
    "brood_year": 2022,
    "stock": "test",
    "tagged": 100,
    "untagged": 200,
    "clipped": 150,
    "unclipped": 150,
}
RESULTS = ["000001"] * 3 + ["000002", "000003", "lost_pin", "no_pin", "no_pin", "no_data"]


def hatchery_season(plan=None, results=RESULTS, **files):
    """The tenth head is still at the lab. Code 000002 is a stray, and 000003 has no release."""
    carcasses = [
        {"sex": "male", "adipose": "partial" if n else "clipped", "head": f"H{n}"} for n in range(10)
    ]
    carcasses[0] |= {"sample": "S1"}
    carcasses += [
        {"sex": "male", "adipose": "present", "count": 40},
        {"sex": "male", "adipose": "questionable", "count": 2},
    ]
    decodes = [
        {"head": f"H{n}"}
        | ({"result": "decoded", "code": result} if result.isdigit() else {"result": result})
        for n, result in enumerate(results)
    ]
    releases = [{"code": "000001", **RELEASE}, {"code": "000002", **RELEASE, "stock": "Other"}]
    return small_season(plan, sampled=carcasses, cwt_decodes=decodes, cwt_releases=releases, **files)


@pytest.fixture(scope="module")
def figures():
    return figures_of(hatchery_season())


def test_method_a_shares_the_clips_among_the_codes(figures):
    assert figures["clips_estimated", "", "male", ""] == 40
    assert figures["hatchery_a", "", "male", ""] == pytest.approx(40 * 3 / 5 * 2)
    assert figures["stray_a", "", "male", "000002"] == pytest.approx(40 / 5 * 2)
    assert figures["hatchery_a_pct", "", "male", ""] == pytest.approx(24)


def test_method_b_allows_for_lost_pins_and_unread_heads(figures):
    adjustment = 1 + 1 / 5 + 2 * (5 + 1) / (5 * (5 + 1 + 2))
    assert figures["hatchery_b", "", "male", ""] == pytest.approx(3 * adjustment * 200 / 50 * 3)
    assert figures["cwt_expansion", "Test River", "male", ""] == pytest.approx(adjustment * 4)


def test_a_code_with_no_release_keeps_its_share_and_yields_nothing(figures):
    assert figures["unexpanded_a", "", "male", "000003"] == 8
    assert ("hatchery_a", "", "male", "000003") not in figures


def test_females_that_nobody_checked_have_no_clip_figure(figures):
    assert ("clips_estimated", "", "female", "") not in figures


def test_with_no_usable_code_there_is_no_contribution_rather_than_a_zero():
    figures = figures_of(hatchery_season(results=["000003"]))
    assert not [key for key in figures if key[0].startswith("hatchery")]


def test_weighted_clips_take_the_one_sample_that_exists():
    assert figures_of(hatchery_season({"clip_sample": "weighted"}))["clips_estimated", "", "male", ""] == 40


def test_what_needs_attention_is_named():
    notices = notice_texts(build_report(Analysis(hatchery_season(ages=[{"sample": "S1", "age": "5.2"}]))))
    assert "for 1 head." in notices
    assert "no release record: 000003" in notices
    assert "above 100% of an age class: Test River male age 4" in notices
    assert "No fish were checked for clips in these strata" in notices


def test_a_season_with_no_fish_yet_has_no_failed_figures():
    analysis = Analysis(make_season())
    all_figures(analysis)
    assert not analysis.failures
