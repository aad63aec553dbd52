"""What is said to be left out is left out of the estimate that is reported."""

from dataclasses import replace

import pytest

from surveys.format.plan import Plan
from surveys.format.recommended_plan import REASON, with_recommended
from tests.estimates.reports.manuscript.reading import drafted, prose, table
from tests.seasons import adopting, day, figures_of, small_season


@pytest.mark.parametrize("adoption", [{}, adopting("recommended")])
def test_only_an_estimate_that_leaves_fish_out_is_said_to(adoption):
    early = {"sex": "female", "tag": "229", "mark": "tag", "date": day(2)}
    plan = {"min_days_out": 5, "unsexed_carcasses": "leave_out"} | adoption
    season = small_season(plan, sampled=[early, {"sex": "male", "sample": "S"}])
    season.recoveries.loc[season.recoveries["sample"] == "S", "sex"] = "unknown"
    text = prose(drafted(season))
    claims = (
        "estimate left out 1",
        "left out one of the fish recovered under",
        "as if they had not been found",
    )
    assert [claim in text for claim in claims] == [not adoption] * 3


def test_the_estimators_table_has_the_limits_that_were_reported():
    season = small_season({"interval": "full"})
    _, estimate, _, upper, *_ = table(drafted(season), "estimators").rows[0].cells
    assert estimate.notes == ("The estimate reported.",)
    assert upper == pytest.approx(figures_of(season)["escapement_upper", "", "male", ""])


def test_an_adopted_estimator_that_gave_nothing_is_still_named():
    assert "the study adopted the Petersen estimat" in prose(drafted(small_season(adopting("double_tag"))))


def test_the_stock_reason_for_the_recommended_estimate_does_not_repeat_its_name():
    results = prose(drafted(replace(small_season(), plan=with_recommended(Plan()))), "results")
    assert REASON.rstrip(".") not in results and "when both samples favour the same fish." in results
