import csv
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.carcass_surveys import simulate_survey
from estimates.stats.capture_histories import capture_histories
from estimates.stats.cormack_jolly_seber import MODELS
from estimates.stats.jolly_seber import jolly_seber
from estimates.stats.superpopulation import estimate_open_population, superpopulation
from tests.seasons import shared_path

WEEKS = range(10)


def peer_case(name, key):
    case = json.loads(shared_path(f"peer-cases/open/{name}.json").read_text())
    lines = shared_path(f"peer-cases/open/{name}.csv").read_text().splitlines()
    codes = [[int(code) for code in row[3:]] for row in csv.reader(lines[1:])]
    expected = case["expected"][key]
    return capture_histories(codes, chops=case["chops"], intervals=expected.get("intervals")), expected


def survey(seed, times=WEEKS, capture=0.45, survival=0.6, carcasses=5000):
    codes = simulate_survey(np.random.default_rng(seed), carcasses, times, capture, survival, 0.4, 0.3)
    return capture_histories(codes, intervals=np.diff(times))


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("american-river-2021", "cjs_constant"),
        ("butte-2022", "cjs_constant"),
        ("butte-2022", "cjs_constant_unequal_intervals"),
    ],
)
def test_constant_rates_match_mra(name, key):
    histories, expected = peer_case(name, key)
    result = estimate_open_population(histories)
    fit = result.chosen
    assert fit.log_likelihood == pytest.approx(expected["log_likelihood"], abs=1e-4)
    assert fit.rates == pytest.approx([expected["p"], expected["phi"]], rel=1e-4)
    assert fit.abundance == pytest.approx(expected["abundance"][1:], rel=1e-3)
    assert fit.escapement == pytest.approx(expected["escapement"], rel=1e-4)
    if limits := expected["published"].get("bootstrap_95"):
        # Both are percentiles of 500 random replicates.
        assert (result.limits.lower, result.limits.upper) == pytest.approx(limits, rel=0.06)


def test_standard_errors_match_mra_at_butte_creek():
    histories, expected = peer_case("butte-2022", "cjs_constant")
    errors = superpopulation(histories).standard_errors
    assert errors == pytest.approx([expected["se_p"], expected["se_phi"]], rel=1e-3)


def test_jolly_seber_matches_fsa():
    histories, expected = peer_case("american-river-2021", "jolly_seber")
    names = {"n": "handled", "m": "recaptured", "R": "released", "r": "seen_again", "z": "missed"}
    names |= {"M": "marked", "N": "abundance", "N_se": "abundance_se", "phi": "survival", "B": "entries"}
    for theirs, ours in names.items():
        for occasion, value in zip(jolly_seber(histories), expected[theirs], strict=True):
            if value is not None:
                assert getattr(occasion, ours) == pytest.approx(
                    value, abs=0.0005 if theirs == "phi" else 0.05
                )


def halves():
    """The counts expected when capture and survival are both a half, with 64 tags out on each occasion."""
    counts = {(1, 2, 0): 16, (1, 0, 2): 4, (1, 0, 0): 44, (0, 1, 2): 16, (0, 1, 0): 48}
    return capture_histories(list(counts), list(counts.values()), chops=[7, 20, 30])


def test_expected_counts_give_back_their_rates():
    fit = superpopulation(halves())
    assert fit.rates == pytest.approx([0.5, 0.5])
    assert fit.abundance == pytest.approx([100 / 0.5, 50 / 0.5])
    assert fit.entries == pytest.approx([100 - 0.5 * (200 - 36)])
    assert fit.escapement == pytest.approx(200 * math.log(0.5) / (0.5 - 1))
    assert fit.aicc == pytest.approx(-2 * fit.log_likelihood + 4 + 12 / (128 - 3))
    assert (fit.fit.chi_square, fit.fit.df) == pytest.approx((0, 1), abs=1e-6)


def test_jolly_seber_follows_its_formulas():
    first, middle, last = jolly_seber(halves())
    marked = 16 + 65 * 4 / 17
    assert (middle.marked, middle.abundance) == pytest.approx((marked, 101 * marked / 17))
    assert first.survival == pytest.approx(marked / 64)
    assert (first.abundance, last.abundance, middle.survival) == (None, None, None)


def test_the_unit_of_the_intervals_changes_nothing():
    weeks = survey(1)
    days = capture_histories(weeks.codes, weeks.counts, intervals=weeks.intervals * 7)
    assert superpopulation(days).escapement == pytest.approx(superpopulation(weeks).escapement)


@pytest.mark.parametrize("times", [WEEKS, (0, 1, 1.5, 3, 4, 4.5, 6, 7, 9, 10)])
def test_simulated_populations_are_estimated_without_bias_and_held_by_the_limits(times):
    results = [estimate_open_population(survey(seed, times), replicates=100) for seed in range(12)]
    assert np.mean([result.chosen.escapement for result in results]) == pytest.approx(5000, rel=0.03)
    assert sum(result.limits.lower <= 5000 <= result.limits.upper for result in results) >= 10


def test_aicc_and_the_fit_test_notice_a_capture_rate_that_varies():
    histories = survey(2, capture=[0.7, 0.7, 0.7, 0.2, 0.7, 0.15, 0.7, 0.3, 0.7, 0.7], carcasses=20_000)
    result = estimate_open_population(histories, None, replicates=100)
    assert result.chosen.model.name in ("capture_varies", "both_vary")
    assert result.chosen.escapement == pytest.approx(20_000, rel=0.05)
    assert superpopulation(histories).fit.is_poor
    assert not result.chosen.fit.is_poor


def test_limits_are_seeded_and_ignore_the_order_of_the_carcasses():
    codes = simulate_survey(np.random.default_rng(5), 800, WEEKS, 0.5, 0.6, 0.5)
    forward, backward = (estimate_open_population(capture_histories(c)) for c in (codes, codes[::-1]))
    assert forward.limits == backward.limits


def test_two_recaptures_leave_the_estimate_without_an_upper_limit():
    histories = capture_histories([[1, 2, 0, 0], [0, 1, 0, 2], [1, 0, 0, 0], [0, 1, 0, 0]], [1, 1, 20, 20])
    result = estimate_open_population(histories)
    assert result.chosen.escapement > 0
    assert result.limits.upper is None


def test_rates_that_cannot_be_told_apart_give_no_estimate():
    fit = superpopulation(capture_histories([[0, 1, 2], [0, 1, 0]], [20, 60]))
    assert fit.escapement is None
    assert "apart" in fit.problem


def test_no_recaptures_give_no_estimate():
    assert estimate_open_population(capture_histories([[1, 0, 0]], chops=[5, 5, 5])) is None


@pytest.mark.filterwarnings("error")
@given(st.integers(3, 6), st.sampled_from([None, *MODELS]), st.randoms(use_true_random=True))
def test_no_sparse_survey_gives_a_negative_or_undefined_number(occasions, model, random):
    codes = [[random.choice([0, 0, 1, 2]) for _ in range(occasions)] for _ in range(5)]
    counts = [random.choice([1, 2, 30, 10**5]) for _ in codes]
    histories = capture_histories(codes, counts, intervals=[random.choice([1, 2, 90]) for _ in codes[0][1:]])
    result = estimate_open_population(histories, model, replicates=20)
    numbers = [value for occasion in jolly_seber(histories) for value in vars(occasion).values()]
    if result:
        assert all(fit.problem or fit.escapement > 0 for fit in result.ranked)
        numbers += [result.chosen.escapement, *vars(result.limits).values(), result.chosen.fit.p]
        numbers += [value for occasion in result.chosen.by_occasion() for value in occasion]
    assert all(value is None or math.isfinite(value) for value in numbers)
