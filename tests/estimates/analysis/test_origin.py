"""pHOS on seasons small enough to work by hand, and against another program."""

import json
from itertools import count

import numpy as np
import pytest

from estimates.analysis.origin.spawners import Estimate, influence_of
from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.stats.hatchery_share import MarkSample, Releases, hatchery_shares
from tests.seasons import figures_of, make_season, notice_texts, shared_path, table_rows

FENCE = [{"reach": "1", "stream": "S", "area": "River", "method": "census"}]
OTOLITHS = {"group": "H3", "method": "otolith", "marked_share": 1}


def season(*kinds, plan=None, **files):
    """Each kind is a number of females, their fin, and what their tests found: a group, or another result."""
    numbers, rows = count(), {"recoveries": [], "origins": [], "cwt_decodes": [], "ages": []}
    for fish, fin, tests in kinds:
        carcass = {"sex": tests.pop("sex", "female"), "adipose": fin, "wand_reading": tests.pop("wand", "")}
        for label in (str(next(numbers)) for _ in range(fish if tests else 0)):
            rows["recoveries"].append(carcass | {"sample": label, "head": label if "wire" in tests else ""})
            for method, answer in tests.items():
                named = answer not in ("no_mark", "unreadable", "no_pin")
                if method == "age":
                    rows["ages"].append({"sample": label, "age": answer})
                elif method == "wire":
                    found = {"result": "decoded", "code": answer} if named else {"result": answer}
                    rows["cwt_decodes"].append({"head": label} | found)
                else:
                    found = {"result": "hatchery", "group": answer} if named else {"result": answer}
                    rows["origins"].append({"sample": label, "method": method} | found)
        rows["recoveries"] += [] if tests else [carcass | {"count": fish}]
    return make_season(plan, reaches=FENCE, **rows, **files)


def release(code, clipped, tagged, stock="Test"):
    numbers = {"clipped": clipped, "unclipped": 1 - clipped, "tagged": tagged, "untagged": 1 - tagged}
    return {"code": code, "brood_year": 2022, "stock": stock} | {
        k: round(1e8 * n) for k, n in numbers.items()
    }


def phos(data, quantity="phos", sex=""):
    return figures_of(data)[quantity, "", sex, ""]


def test_a_partly_marked_group_is_expanded_and_an_unreadable_sample_is_not_a_wild_fish():
    kinds = [
        (20, "", {"otolith": "H3"}),
        (80, "", {"otolith": "no_mark"}),
        (50, "", {"otolith": "unreadable"}),
    ]
    data = season(
        *kinds,
        (850, "", {}),
        origin_groups=[OTOLITHS | {"marked_share": 0.5}],
        plan={"natural_broodstock_share": 0.6},
    )
    figures = figures_of(data)
    assert [figures[name, "", "", ""] for name in ("phos", "natural_origin", "pni")] == pytest.approx(
        [0.4, 600, 0.6]
    )
    # The standard error is 2 x sqrt(0.2 x 0.8 / 100), less a little for the tenth of the run in hand.
    assert (figures["phos_upper", "", "", ""] - figures["phos_lower", "", "", ""]) / 3.92 == pytest.approx(
        0.078, rel=0.06
    )
    assert table_rows(build_report(Analysis(data)), "origin")[1][1:3] == ["1,000", "40.0%"]


def test_clipped_and_unclipped_fish_may_be_tested_at_different_rates():
    kinds = [
        (200, "clipped", {"otolith": "H3"}),
        (10, "present", {"otolith": "H3"}),
        (70, "present", {"otolith": "no_mark"}),
    ]
    assert phos(season(*kinds, (720, "present", {}), origin_groups=[OTOLITHS])) == pytest.approx(
        0.2 + 0.8 * 10 / 80
    )


def test_a_release_known_by_its_wire_and_by_its_otolith_counts_once():
    kinds = [
        (100, "clipped", {"wire": "000001"}),
        (30, "present", {"otolith": "H3"}),
        (60, "present", {"otolith": "no_mark"}),
    ]
    files = {"origin_groups": [OTOLITHS], "cwt_releases": [release("000001", 0.25, 0.25)]}
    assert phos(season(*kinds, (810, "present", {}), **files)) == pytest.approx(0.4)


def test_a_release_known_by_parentage_and_by_its_otolith_counts_once():
    def both(fish, parentage, otolith):
        return fish, "", {"parentage": parentage, "otolith": otolith}

    kinds = [
        both(10, "P", "H3"),
        both(10, "P", "no_mark"),
        both(10, "no_mark", "H3"),
        both(70, "no_mark", "no_mark"),
    ]
    groups = [OTOLITHS | {"marked_share": 0.5}, {"group": "P", "method": "parentage", "marked_share": 0.5}]
    assert phos(season(*kinds, origin_groups=groups)) == pytest.approx(0.4)


def test_strays_that_only_a_wire_can_tell_are_added_and_kept_apart():
    kinds = [
        (20, "clipped", {"wire": "000002"}),
        (10, "present", {"otolith": "H3"}),
        (88, "present", {"otolith": "no_mark"}),
    ]
    files = {"origin_groups": [OTOLITHS], "cwt_releases": [release("000002", 0.5, 0.5, "Other")]}
    data = season(*kinds, (882, "present", {}), **files)
    assert (phos(data), phos(data, "phos_strays")) == pytest.approx((0.14, 0.04))


@pytest.mark.parametrize("listed", [[], [release("000009", 1, 0)]])
def test_clipped_fish_of_a_release_with_no_wire_count_once_each(listed):
    kinds = [
        (20, "clipped", {"wire": "000001"}),
        (180, "clipped", {"wand": "negative"}),
        (800, "present", {}),
    ]
    data = season(*kinds, cwt_releases=[release("000001", 0.25, 0.25), *listed])
    assert phos(data) == pytest.approx(0.08 + 0.18, abs=1e-3)


def test_a_stratum_that_borrows_its_tests_does_not_narrow_the_limits():
    tested = [(20, "", {"otolith": "H3"}), (80, "", {"otolith": "no_mark"}), (900, "", {})]
    data = season(*tested, (1000, "", {"sex": "male"}), origin_groups=[OTOLITHS])
    both, females = (phos(data, "phos_upper", sex) - phos(data, "phos_lower", sex) for sex in ("", "female"))
    assert both == pytest.approx(females, rel=0.02)


def test_phos_goes_by_sex_and_by_age():
    def aged(fish, sex, age, otolith):
        return fish, "", {"sex": sex, "age": age, "otolith": otolith}

    kinds = [
        aged(30, "male", "3.1", "H3"),
        aged(10, "male", "3.1", "no_mark"),
        aged(10, "male", "4.1", "no_mark"),
    ]
    figures = figures_of(
        season(
            *kinds,
            aged(10, "female", "4.1", "H3"),
            aged(40, "female", "4.1", "no_mark"),
            origin_groups=[OTOLITHS],
        )
    )
    assert [figures["phos", "", sex, ""] for sex in ("male", "female", "")] == pytest.approx([0.6, 0.2, 0.4])
    assert [figures["phos_at_age", "", "", age] for age in "34"] == pytest.approx([0.75, 10 / 60])


def test_no_hatchery_fish_in_a_sample_still_has_an_upper_limit():
    figures = figures_of(season((40, "", {"otolith": "no_mark"}), (960, "", {}), origin_groups=[OTOLITHS]))
    assert figures["phos", "", "", ""] == pytest.approx(0, abs=1e-9)
    assert 0.03 < figures["phos_upper", "", "", ""] < 0.1


def test_a_stratum_with_no_clip_may_still_hold_hatchery_fish():
    kinds = [(20, "clipped", {"wire": "000001"}), (980, "present", {})]
    males = [(100, "present", {"sex": "male"})]
    figures = figures_of(season(*kinds, *males, cwt_releases=[release("000001", 0.05, 0.05)]))
    assert figures["phos", "", "male", ""] == pytest.approx(0, abs=1e-9)
    # With 1 in 20 clipped, 40 hatchery males show no clip one time in 8, and 70 one time in 36.
    assert 0.3 < figures["phos_upper", "", "male", ""] < 0.7


def test_the_report_says_what_it_had_to_assume():
    said = notice_texts(
        build_report(Analysis(season((20, "clipped", {"otolith": "H9"}), (80, "present", {}))))
    )
    assert "was marked: H9" in said
    assert "No unclipped fish was tested" in said


def peer(name):
    return json.loads(shared_path(f"peer-cases/phos/{name}.json").read_text())


@pytest.mark.parametrize("name", ["four-hatcheries", "hanford-2010"])
def test_the_shares_match_hinrichsens_program(name):
    case = peer(name)
    given, expected = (
        {key: np.array(value, dtype=float) for key, value in case["inputs"].items()},
        case["expected"],
    )
    counts = (
        given[key] for key in ("marked_tested", "unmarked_tested", "tags_in_marked", "tags_in_unmarked")
    )
    sample = MarkSample(given["marked"], given["sampled"] - given["marked"], *counts)
    fit = hatchery_shares(sample, Releases(given["mark_rate"], given["tag_rate"], given["tag_rate"]))
    assert [fit.phos, fit.standard_error, *fit.by_group, *np.diag(fit.covariance) ** 0.5] == pytest.approx(
        [expected["phos"], expected["se"], *expected["by_group"], *expected["by_group_se"]], rel=0.001
    )


def test_hanford_reach_as_a_season_gives_its_published_phos():
    case = peer("hanford-2010")
    given = case["inputs"]
    rates = zip(given["mark_rate"], given["tag_rate"], strict=True)
    releases = [release(f"00000{at}", mark, mark * tag) for at, (mark, tag) in enumerate(rates)]
    wired = [(fish, "clipped", {"wire": f"00000{at}"}) for at, fish in enumerate(given["tags_in_marked"])]
    bare = (given["marked"] - sum(given["tags_in_marked"]), "clipped", {"wire": "no_pin"})
    data = season(*wired, bare, (given["sampled"] - given["marked"], "present", {}), cwt_releases=releases)
    assert phos(data) == pytest.approx(case["expected"]["phos"], rel=0.001)


def otoliths(fin, hatchery, natural, **more):
    return [(hatchery, fin, {"otolith": "H3"} | more), (natural, fin, {"otolith": "no_mark"} | more)]


@pytest.mark.parametrize(
    "kinds",
    [
        [*otoliths("clipped", 20, 0), *otoliths("questionable", 10, 0), *otoliths("present", 0, 70)],
        [*otoliths("clipped", 20, 0), *otoliths("", 0, 40), *otoliths("present", 10, 30)],
        [
            *otoliths("questionable", 10, 10),
            (180, "questionable", {}),
            *otoliths("present", 20, 60),
            (720, "present", {}),
        ],
        [*otoliths("clipped", 0, 20), *otoliths("", 5, 45), *otoliths("present", 10, 70)],
        [*otoliths("clipped", 20, 0), *otoliths("", 5, 35), (39, "", {}), (1, "present", {})],
    ],
    ids=["questionable", "blank", "questionable tallies", "clips with no otolith mark", "only clips written"],
)
def test_tested_fish_count_whatever_was_written_of_their_fins(kinds):
    assert phos(season(*kinds, origin_groups=[OTOLITHS])) == pytest.approx(0.3)


def test_tallies_that_note_only_the_clips_are_warned_of():
    def warned(*tallies):
        data = season(*otoliths("present", 2, 8), (20, "clipped", {}), *tallies, origin_groups=[OTOLITHS])
        return "If a blank meant unclipped" in notice_texts(build_report(Analysis(data)))

    assert warned((70, "", {}))
    assert not warned((70, "", {}), (50, "present", {}))


def test_unsexed_carcasses_are_in_phos_where_crews_sex_mostly_the_clipped_ones():
    sexed = [
        {"sex": sex} | kind
        for sex in ("male", "female")
        for kind in (
            {"adipose": "clipped", "count": 150},
            {"adipose": "present", "count": 50, "mark": "tag"},
            {"adipose": "present", "count": 50},
        )
    ]
    data = make_season(
        tagging=[{"sex": sex, "count": 250} for sex in ("male", "female")],
        recoveries=[*sexed, {"sex": "unknown", "adipose": "present", "count": 500}],
        cwt_releases=[release("000001", 1, 0)],
    )
    assert phos(data) == pytest.approx(0.3)
    # Methods A and B see 300 clips in 500, not in 1,000.
    assert "methods A and B run about 100% high" in notice_texts(build_report(Analysis(data)))


def test_the_lower_limit_of_pni_comes_from_the_upper_limit_of_phos():
    analysis = Analysis(make_season({"natural_broodstock_share": 0.6}))
    influence = influence_of(analysis, Estimate(0.4, lower=0.2, upper=0.6))
    assert (influence.value, influence.lower, influence.upper) == pytest.approx(
        (0.6 / 1, 0.6 / 1.2, 0.6 / 0.8)
    )


def test_a_hatchery_fish_is_as_old_as_its_brood_year_says():
    """The brood of 2022 is four in 2026: 10 of the 40 four-year-olds, and none of the 60 five-year-olds."""
    kinds = [*otoliths("", 10, 30, age="4.1"), *otoliths("", 0, 60, age="5.1")]
    figures = figures_of(season(*kinds, origin_groups=[OTOLITHS | {"brood_year": 2022}]))
    assert [figures["phos_at_age", "", "", age] for age in "45"] == pytest.approx([0.25, 0], abs=1e-9)


def test_removed_fish_are_not_among_the_hatchery_spawners():
    removals = [{"purpose": "broodstock", "count": 20, "sex": "female", "counted": "yes"}]
    data = season(*otoliths("", 30, 70), origin_groups=[OTOLITHS], removals=removals)
    assert [phos(data, name) for name in ("phos", "hatchery_origin", "natural_origin")] == pytest.approx(
        [0.3, 24, 56]
    )
