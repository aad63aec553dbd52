"""However the carcasses were written down, the recommended estimate does not spoil a valid Petersen."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks import record_keeping as ways
from escapement_site.demo.rivers.river import FEMALE, River
from escapement_site.demo.rivers.season import simulate, simulate_river
from estimates.analysis.escapement.recommendation import recommended_escapement
from estimates.analysis.methods.recommended.study import records_made_alike
from estimates.analysis.season import Analysis
from estimates.analysis.verdict.bias import verdict_on
from estimates.reports.chapters.verdict import bias_blocks
from estimates.reports.methods.registry import reporter


def recovery(fish):
    """Crews find early, large, female and downstream carcasses more often."""
    log_odds = (34 - fish.death) / 12 + (fish.length - 780) / 200 + (fish.sex == FEMALE) - 0.3 * fish.reach
    return 1 / (1 + np.exp(1 - log_odds))


def smaller_if_clipped_late_or_upstream(fish):
    return replace(fish, length=fish.length - 120 * fish.clipped - 4 * fish.arrival - 25 * fish.reach + 150)


@cache
def evenly_tagged():
    river = River(
        "", 8000, lambda fish: 0.25, recovery, reshape=smaller_if_clipped_late_or_upstream, pitch_every_days=1
    )
    return simulate_river(river, np.random.default_rng(5)).data


def estimate(analysis):
    return analysis.part(recommended_escapement).total().estimate


@pytest.mark.parametrize(
    ("way", "seed", "remedies"),
    [
        (ways.a_quarter_measured, 0, {}),
        (ways.clips_and_a_sample_measured, 0, {"size": "by_fin"}),
        (ways.only_clips_measured, 0, {"size": "left_out"}),
        (ways.one_crew_measures, 0, {"size": "from_marks"}),
        (ways.measured_for_part_of_the_season, 0, {"size": "from_marks"}),
        (ways.a_quota_of_each_sex, 0, {"sex": "from_marks"}),
        *((ways.tallies_by_period, seed, {"time": "coarsened"}) for seed in range(3)),
        (ways.marks_listed_by_period, 0, {"time": "coarsened"}),
        (ways.one_tally_for_the_season, 0, {"time": "left_out"}),
        (ways.tallies_by_section, 0, {"place": "coarsened"}),
        (ways.tallies_for_the_whole_river, 0, {"place": "left_out"}),
    ],
)
def test_unlike_records_are_made_alike_and_it_says_so(way, seed, remedies):
    analysis = Analysis(way(evenly_tagged(), np.random.default_rng(seed)))
    assert analysis.part(records_made_alike).remedies == remedies
    # The standard error is 4%.
    assert estimate(analysis) == pytest.approx(8000, rel=0.06)

    methods = " ".join(reporter("recommended").sentences(analysis))
    for factor, remedy in remedies.items():
        assert reporter("recommended").wordings[f"{factor}_{remedy}"].sentence in methods
    loses_something = bool(set(remedies.values()) - {"by_fin"})
    assert verdict_on(analysis).state == "cannot_judge" or not loses_something
    codes = [getattr(block, "code", "") for block in bias_blocks(analysis)]
    assert ("unlike_records" in codes) == loses_something and "escapement_biased" not in codes


def test_lengths_in_wide_classes_are_not_mixed_with_exact_ones():
    rows = evenly_tagged().recoveries
    lengths = rows["fork_length_mm"]
    floored = rows.assign(fork_length_mm=lengths.where(rows["mark"] != "none", lengths // 150 * 150))
    analysis = Analysis(replace(evenly_tagged(), recoveries=floored))
    assert analysis.part(records_made_alike).remedies == {"size": "left_out"}


@pytest.mark.parametrize("river", ["spatial", "late_flood", "size_sampled", "two_areas"])
def test_uneven_tagging_is_not_taken_for_unlike_records(river):
    assert Analysis(simulate(river, 1).data).part(records_made_alike).remedies == {}
