"""Ages, spawning, fecundity and index counts. The small season has 200 males and 300 females."""

from dataclasses import replace

import pandas as pd
import pytest

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from tests.seasons import ONE_REACH, day, figures_of, make_season, notice_texts, small_season


def aged(sex, ages, prefix="S", **columns):
    """Carcasses, and the lab's rows for them."""
    samples = [f"{prefix}{sex}{number}" for number in range(len(ages))]
    return (
        [{"sex": sex, "sample": sample, **columns} for sample in samples],
        [{"sample": sample, "age": age} for sample, age in zip(samples, ages, strict=True)],
    )


def test_escapement_at_age_has_goodmans_standard_error():
    carcasses, ages = aged("male", ["4.2"] * 8 + ["5.2"] * 2 + [""])
    figures = figures_of(small_season(sampled=carcasses, ages=ages))
    size_variance, share_variance = 200**2 * 54 / (60 * 7), 0.8 * 0.2 / 9
    variance = 200**2 * share_variance + 0.8**2 * size_variance - share_variance * size_variance
    assert figures["escapement_at_age", "", "male", "4.2"] == 160
    assert figures["escapement_at_age_se", "", "male", "4.2"] == pytest.approx(variance**0.5)


def test_pooled_ages_take_in_jacks_that_the_plan_does_not_estimate():
    fence = {"reach": "F", "stream": "Test River", "area": "Fence", "method": "census"}
    river, river_ages = aged("jack", ["3.2"], "R")
    counted, counted_ages = aged("jack", ["2.1"] * 3, "F", reach="F")
    season = make_season(
        {"jacks": "none", "composition": "pooled", "stratify_by": []},
        reaches=[*ONE_REACH, fence],
        recoveries=[*river, *counted, {"sex": "jack", "reach": "F", "count": 17}, {"sex": "male"}],
        ages=river_ages + counted_ages,
    )
    figures = figures_of(season)
    assert (figures["escapement", "", "jack", ""], figures["escapement_at_age", "", "jack", "3.2"]) == (20, 5)


def test_a_stratum_with_no_ages_is_reported_as_unaged():
    carcasses, ages = aged("male", ["4.2"])
    figures = figures_of(small_season(sampled=carcasses, ages=ages))
    assert (figures["escapement_at_age", "", "", "4.2"], figures["escapement_unaged", "", "", ""]) == (
        200,
        300,
    )
    assert ("escapement_at_age", "", "female", "4.2") not in figures


def test_pooled_sexes_share_one_age_sample():
    (males, male_ages), (females, female_ages) = aged("male", ["4.2"]), aged("female", ["5.2"] * 3)
    figures = figures_of(
        small_season({"stratify_by": []}, sampled=males + females, ages=male_ages + female_ages)
    )
    assert figures["escapement_at_age", "", "", "5.2"] == pytest.approx(0.75 * 49 * 159 / 15)


def test_scales_taken_at_tagging_count_once_and_a_fecundity_females_not_at_all():
    season = make_season(
        tagging=[{"sex": "female", "sample": sample} for sample in ("A", "B", "F")],
        recoveries=[{"sex": "female", "sample": "B"}],
        ages=[{"sample": "A", "age": "4.2"}, {"sample": "B", "age": "5.2"}, {"sample": "F", "age": "5.2"}],
        fecundity=[{"sample": "F"}],
    )
    assert figures_of(season)["age_pct", "Test River", "female", "4.2"] == 50


def test_sections_that_differ_in_age_raise_a_warning_and_so_do_scales_at_the_lab():
    reaches = [
        {"reach": r, "stream": "S", "area": "A", "section": s} for r, s in (("1", "River"), ("2", "Lake"))
    ]
    river, river_ages = aged("female", ["4.2"] * 19 + ["4.3"], "R")
    lake, lake_ages = aged("female", ["4.2"] * 8 + ["4.3"] * 12, "L", reach="2")
    waiting = [{"sex": "male", "sample": "X"}]
    season = small_season(sampled=river + lake + waiting, reaches=reaches, ages=river_ages + lake_ages)
    notices = notice_texts(build_report(Analysis(season)))
    assert "age 4.2 is 95% of females in River and 40% in Lake" in notices
    assert "for 1 scale sample" in notices


def test_the_seasons_spawning_success_weighs_each_area_by_its_females():
    reaches = [
        {"reach": "1", "stream": "S", "area": "River"},
        {"reach": "2", "stream": "S", "area": "Channel", "method": "census"},
    ]
    scored = [{"sex": "female", "spawned": 100, "count": 3}, {"sex": "female", "spawned": 0}]
    season = small_season(sampled=scored, reaches=reaches)
    channel = make_season(
        recoveries=[{"reach": "2", "sex": "female", "spawned": 50, "count": 100}]
    ).recoveries
    figures = figures_of(replace(season, recoveries=pd.concat([season.recoveries, channel])))
    assert figures["effective_females", "", "female", ""] == 0.75 * 300 + 50
    assert figures["spawning_success_pct", "", "female", ""] == pytest.approx(100 * 275 / 400)


def test_fecundity_prefers_a_full_count_and_adds_loose_eggs():
    subsample = {"age": "4.2", "skein_g": 400, "subsample_g": 100, "subsample_eggs": 1000}
    females = [
        {"sample": "1", **subsample, "loose_eggs": 10},
        {"sample": "2", **subsample, "counted_eggs": 3000},
        {"sample": "3", **subsample, "subsample_g": 0},
    ]
    assert figures_of(make_season(fecundity=females))["fecundity", "", "female", "4.2"] == (4010 + 3000) / 2


def test_index_counts_of_the_species_are_scaled_to_15_minutes_and_expanded():
    counts = [
        {"species": "Sockeye", "start": "08:00", "minutes": 30, "count": 20},
        {"species": "sockeye", "start": "09:00", "minutes": 15, "count": 30},
        {"species": "chinook", "start": "09:00", "minutes": 15, "count": 500},
    ]
    figures = figures_of(make_season({"index_expansion": 108}, index_counts=counts))
    assert figures["index_count_mean", "", "", day(1).isoformat()] == 20
    assert figures["index_migration", "", "", day(1).isoformat()] == 2160
