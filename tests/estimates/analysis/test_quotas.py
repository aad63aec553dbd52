"""Samples that crews took by quota, on seasons small enough to work by hand."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from escapement_site.demo.rivers.season import simulate
from estimates.analysis.biology.ages import age_structure
from estimates.analysis.season import Analysis
from estimates.reports.chapters.composition_verdict import composition_warnings
from surveys.format.columns import LENGTH_NAMES
from surveys.format.recommended_plan import with_recommended
from tests.estimates.analysis.test_origin import OTOLITHS, release
from tests.estimates.counts.seasons import daily
from tests.seasons import adopting, day, figures_of, make_season

LOWER, UPPER = {"reach": "1", "date": day(20)}, {"reach": "2", "date": day(20)}
EARLY, LATE = {"reach": "1", "date": day(10)}, {"reach": "1", "date": day(20)}


def river(crowded, empty, plan=None, method="mark_recapture", tally=None, section=""):
    """Of 900 carcasses in one cell, 80% are hatchery fish, and of 100 in the other 20%: 74% in all.

    Crews sample 40 in each. Hatchery fish are of age 3, and the others of age 4. A tenth of all are tagged.
    """
    labels, rows = count(), {"recoveries": [], "origins": [], "ages": []}
    for cell, carcasses, hatchery in ((crowded, 900, 32), (empty, 100, 8)):
        for number in range(40):
            label, is_hatchery = str(next(labels)), number < hatchery
            rows["recoveries"].append(cell | {"sex": "female", "sample": label})
            rows["ages"].append({"sample": label, "age": "3.1" if is_hatchery else "4.1"})
            found = {"result": "hatchery", "group": "H3"} if is_hatchery else {"result": "no_mark"}
            rows["origins"].append({"sample": label, "method": "otolith"} | found)
        rest = cell | {"sex": "female"} | (tally or {})
        rows["recoveries"].append(rest | {"count": carcasses * 9 // 10 - 40})
        rows["recoveries"].append(rest | {"count": carcasses // 10, "mark": "tag"})
    place = {"stream": "S", "area": "River", "method": method, "section": section}
    if method == "passage":
        rows["passage"] = daily((0, 4000, 0))
    else:
        rows["tagging"] = [{"sex": "female", "count": 400}]
    return make_season(
        plan, reaches=[place | {"reach": name} for name in "12"], origin_groups=[OTOLITHS], **rows
    )


def phos(data):
    return figures_of(data)["phos", "", "", ""]


def share_of_age_3(data):
    figures = figures_of(data)
    return figures["escapement_at_age", "", "", "3.1"] / figures["escapement", "", "", ""]


def codes(data):
    return [notice.code for notice in composition_warnings(Analysis(data))]


@pytest.mark.parametrize("cells", [(LOWER, UPPER), (EARLY, LATE)], ids=["reach", "week"])
def test_phos_allows_for_a_quota(cells):
    assert phos(river(*cells)) == pytest.approx(0.9 * 0.8 + 0.1 * 0.2)


def test_a_quota_shows_though_the_tallies_are_not_sexed():
    data = river(LOWER, UPPER, method="passage", tally={"sex": "unknown"})
    assert phos(data) == pytest.approx(0.74)


@pytest.mark.parametrize(
    "data",
    [
        river(EARLY, LATE, tally={"date": day(30)}),
        river(EARLY, LATE, tally={"date": day(10)}),
        river(LOWER, UPPER, tally={"reach": "1"}, section="Both"),
    ],
    ids=["all on a last day", "all on the first day", "all under one reach of the section"],
)
def test_tallies_entered_in_one_lump_are_not_taken_for_a_quota(data):
    assert phos(data) == pytest.approx(0.5)


def test_the_published_method_keeps_its_ages_and_the_verdict_warns_of_them():
    data = river(LOWER, UPPER)
    assert (share_of_age_3(data), codes(data)) == (pytest.approx(0.5), ["ages_biased"])


@pytest.mark.parametrize("settings", [{"plan": adopting("recommended")}, {"method": "passage"}])
def test_other_methods_weight_the_ages_by_the_quota(settings):
    data = river(LOWER, UPPER, **settings)
    assert (share_of_age_3(data), codes(data)) == (pytest.approx(0.74, abs=0.01), [])


def heads_by_quota(plan=None):
    """180 clips in one reach are of a release that was half clipped, and 20 in the other of one fully so."""
    carcasses, decodes = [], []
    for place, code, clips in ((LOWER, "000001", 180), (UPPER, "000002", 20)):
        fish = place | {"sex": "female"}
        for number in range(10):
            carcasses.append(fish | {"adipose": "clipped", "head": f"{code}-{number}"})
            decodes.append({"head": f"{code}-{number}", "result": "decoded", "code": code})
        carcasses.append(fish | {"adipose": "clipped", "count": clips - 10})
        carcasses.append(fish | {"adipose": "present", "count": clips * 7 // 2})
        carcasses.append(fish | {"adipose": "present", "count": clips // 2, "mark": "tag"})
    return make_season(
        plan,
        reaches=[{"reach": name, "stream": "S", "area": "River"} for name in "12"],
        tagging=[{"sex": "female", "count": 400}],
        recoveries=carcasses,
        cwt_decodes=decodes,
        cwt_releases=[release("000001", 0.5, 0.5), release("000002", 1, 1)],
    )


def test_heads_taken_by_quota_stand_for_their_own_reach():
    """The 1,000 carcasses hold 360 + 20 hatchery fish. Equal numbers of heads would make it 200 + 100."""
    published, recommended = figures_of(heads_by_quota()), figures_of(heads_by_quota(adopting("recommended")))
    assert published["phos", "", "", ""] == pytest.approx(0.38, abs=0.001)
    assert published["hatchery_a_pct", "", "", ""] == pytest.approx(30)
    assert recommended["hatchery_a_pct", "", "", ""] == pytest.approx(38, abs=0.5)
    assert codes(heads_by_quota()) == ["contribution_biased"]


def test_phos_is_warned_of_where_the_hatcherys_reach_is_the_easiest_to_search():
    """Two reaches hold 3,000 fish each. Crews find 30% of the hatchery's, and 10% of the other's."""
    tagging, carcasses = [], []
    for reach, fin, found in (("1", "clipped", 90), ("2", "present", 30)):
        fish = {"reach": reach, "sex": "female"}
        tagging += [fish | {"tag": f"{reach}{number}"} for number in range(300)]
        carcass = fish | {"date": day(20), "adipose": fin}
        carcasses += [carcass | {"tag": f"{reach}{number}", "mark": "tag"} for number in range(found)]
        carcasses.append(carcass | {"count": 9 * found})
    data = make_season(
        reaches=[{"reach": name, "stream": "S", "area": "River", "section": name} for name in "12"],
        tagging=tagging,
        recoveries=carcasses,
        cwt_releases=[release("000001", 1, 0)],
    )
    assert (phos(data), "phos_biased" in codes(data)) == (pytest.approx(0.75), True)
    assert phos(replace(data, plan=with_recommended(data.plan))) == pytest.approx(0.5, abs=0.06)


def test_the_limits_by_age_are_wider_where_no_length_can_show_selection_by_size():
    data = simulate("ideal", 1).data
    measured = replace(data, plan=with_recommended(data.plan))
    blank = dict.fromkeys(LENGTH_NAMES, np.nan)
    unmeasured = replace(
        measured,
        recoveries=data.recoveries.assign(**blank),
        tagging=data.tagging.assign(**{name: np.nan for name in blank if name in data.tagging}),
    )
    with_lengths, without = (Analysis(each).part(age_structure) for each in (measured, unmeasured))
    assert np.diff(without.selection_errors) == pytest.approx(np.full((2, 2), 0.35))
    both_sexes = np.ones(2, dtype=bool)
    assert without.standard_errors(both_sexes)[0] > 1.5 * with_lengths.standard_errors(both_sexes)[0]
