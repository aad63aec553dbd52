"""The fields of a season's total, on seasons small enough to work by hand."""

from msgspec.structs import replace

from estimates.analysis.season import Analysis
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.totals.total import Total
from tests.estimates.counts.seasons import daily, reach, walked, weekly
from tests.seasons import day, make_season, small_season, tags


def two_fences(today=None):
    """400 fish pass at Alder, where 30 of them and 7 others are removed, and 100 pass at Birch."""
    removals = [
        {"purpose": "broodstock", "sex": "female", "count": 30, "counted": "yes", "reach": "A"},
        {"purpose": "harvest", "sex": "male", "count": 5, "reach": "A"},
        {"purpose": "harvest", "sex": "jack", "count": 2, "reach": "A"},
    ]
    data = make_season(
        reaches=[reach("A", "Alder", "passage"), reach("B", "Birch", "passage")],
        passage=[*daily((0, 400, 0), reach="A"), *daily((0, 100, 0), reach="B")],
        removals=removals,
    )
    return Analysis(data, today)


def test_each_kind_of_fish_at_a_fence():
    analysis = two_fences()
    escapement = Total(400, areas=("Alder",), removals_included=30)
    assert season_total(analysis, "Alder") == escapement
    for fish, count in (("natural_spawners", 370), ("removals", 37), ("return_to_river", 407)):
        expected = replace(escapement, estimate=count, fish=fish, removals_included=0)
        assert season_total(analysis, "Alder", fish=fish) == expected


def test_a_total_of_every_area_names_none():
    assert season_total(two_fences(), ["Alder", "Birch"]) == Total(500, removals_included=30)


def test_the_removals_of_adults_leave_out_jacks():
    analysis = two_fences()
    removed = [
        season_total(analysis, sex=sex, fish="removals").estimate for sex in ("adult", "female", "jack")
    ]
    assert removed == [35, 30, 2]


def test_removals_in_mid_run_are_those_so_far():
    assert season_total(two_fences(today=day(3)), fish="removals").completeness == "so_far"


def test_a_tagged_rivers_total_has_limits_and_a_verdict():
    """The variances are 200² × 54 / (60 × 7) and 300² × 90 / (100 × 11), so 1.96 errors are 219 fish."""
    total = season_total(Analysis(small_season()))
    assert [round(limit) for limit in total.limits] == [281, 719]
    assert (total.verdict.reason, total.baseless, total.partial) == ("few_marks", False, False)


def test_a_stratum_with_no_estimate_makes_the_total_a_minimum():
    data = make_season(
        tagging=[*tags(1, 19, "male"), *tags(20, 20, "female")],
        recoveries=[
            *tags(1, 5, "male", mark="tag", date=day(15)),
            {"sex": "male", "count": 54, "date": day(15)},
        ],
    )
    total = season_total(Analysis(data))
    assert (total.estimate, total.partial, total.completeness) == (200, True, "minimum")


def test_a_total_with_no_recapture_is_baseless():
    data = make_season(tagging=tags(1, 9, "male"), recoveries=[{"sex": "male", "count": 9, "date": day(15)}])
    assert season_total(Analysis(data)).baseless


def test_a_stratums_warning_is_passed_on():
    creek = walked(weekly((0, 100, 0)), survey_life_days=10)
    assert "no_efficiency" in season_total(Analysis(creek)).warnings


def test_fish_counted_at_a_fence_may_be_jacks_but_unsexed_carcasses_may_not():
    def jacks_left_out(method, **records):
        data = make_season(
            reaches=[reach("1", "Alder", "census"), reach("B", "Birch", method)],
            recoveries=[{"sex": "jack", "count": 3}, *records.pop("carcasses", ())],
            **records,
        )
        return season_total(Analysis(data), sex="jack").unsexed_left_out

    assert jacks_left_out("passage", passage=daily((0, 100, 0), reach="B")) == 100
    assert jacks_left_out("census", carcasses=[{"sex": "unknown", "count": 100, "reach": "B"}]) == 0
