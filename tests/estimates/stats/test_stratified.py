import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.special import xlogy

from estimates.stats.darroch import Darroch, Inadmissible, darroch
from estimates.stats.pooling import admissible_pooling, pool_thin_strata
from estimates.stats.schaefer import schaefer
from estimates.stats.stratified_table import stratified_table
from tests.seasons import shared_path

PEER_CASES = (
    "chilko1994-f-2x2",
    "chilko1994-f-2x4",
    "conne1991-4x5",
    "conne1991-6x6",
    "conne1992-6x3",
    "conne1992-6x6",
    "harrison2011-f-1x5",
    "harrison2011-f-4x5",
    "harrison2011-f-6x5-logical-pairs",
    "proportional-rows-2x4",
    "schaefer-sockeye-3x3",
    "schaefer-sockeye-4x4",
)
# Odds of 9 and 19 explain every column, so the strata hold 200 x 10 and 100 x 20 fish.
EXACT = stratified_table([200, 100], [[30, 10, 5], [5, 10, 15]], [400, 300, 350])


@pytest.mark.parametrize("name", PEER_CASES)
def test_peer_cases_match_or_are_flagged(name):
    case = json.loads(shared_path(f"peer-cases/stratified/{name}.json").read_text())
    table, expected = (
        stratified_table(case["released"], case["recovered"], case["examined"]),
        case["expected"],
    )
    fit = darroch(table, case.get("row_groups", ()))
    assert schaefer(table).estimate == pytest.approx(case["from_formula"]["schaefer"], abs=0.01)
    assert isinstance(fit, Darroch) == expected["admissible"]
    if expected["admissible"]:
        detail = case["spas_detail"]
        assert fit.estimate == pytest.approx(expected["darroch_ml"], rel=1e-4)
        assert fit.variance**0.5 == pytest.approx(expected["darroch_se"], rel=5e-3)
        assert fit.sizes == pytest.approx(detail["stratum_sizes"], rel=1e-3)
        assert fit.log_likelihood == pytest.approx(detail["log_likelihood"], abs=1e-3)
        assert fit.fit.chi_square == pytest.approx(detail["gof_chisq"], abs=1e-3)
        assert fit.fit.df == detail["gof_df"]


def test_a_table_that_fits_exactly_gives_back_its_strata():
    fit = darroch(EXACT)
    assert (fit.estimate, *fit.sizes) == pytest.approx((4000, 2000, 2000))
    assert (fit.fit.chi_square, fit.fit.df) == pytest.approx((0, 1), abs=1e-6)


def test_more_release_strata_than_recovery_strata_swap_the_samples():
    fit = darroch(EXACT.transposed())
    assert (fit.estimate, fit.side, fit.aic) == (pytest.approx(4000), "recovery", None)


def test_separate_strata_add_up_as_plain_petersen_estimates():
    table = stratified_table([100, 50], [[10, 0], [0, 20]], [200, 100])
    variance = 100 * 200 * 90 * 190 / 10**3 + 50 * 100 * 30 * 80 / 20**3
    for fit in (darroch(table), schaefer(table)):
        assert (fit.estimate, fit.variance) == pytest.approx((2000 + 250, variance))


def test_schaefer_weights_each_cell_by_its_row_and_its_column():
    table = stratified_table([100, 60], [[8, 2], [2, 4]], [200, 60])
    assert schaefer(table).estimate == pytest.approx(8 * 10 * 20 + 2 * 10 * 10 + 2 * 10 * 20 + 4 * 10 * 10)


def test_schaefer_says_when_it_skips_a_stratum():
    assert schaefer(stratified_table([100, 60], [[8, 2], [0, 0]], [200, 60])).skips_strata
    assert not schaefer(EXACT).skips_strata


def test_schaefers_variance_is_that_of_simulated_studies():
    rng = np.random.default_rng(3)
    fates = np.array([[0.15, 0.05, 0.8], [0.04, 0.1, 0.86]])
    fits = []
    for _ in range(600):
        released = rng.binomial(10_000, [0.08, 0.12])
        marks, others = (rng.multinomial(fish, fates)[:, :2] for fish in (released, 10_000 - released))
        fits.append(schaefer(stratified_table(released, marks, (marks + others).sum(0))))
    spread = np.std([fit.estimate for fit in fits])
    assert np.mean([fit.variance for fit in fits]) ** 0.5 == pytest.approx(spread, rel=0.1)


def test_logical_pooling_gives_the_estimate_of_summed_rows_and_a_comparable_aic():
    table = stratified_table([120, 100, 80], [[25, 4, 1], [5, 10, 15], [5, 6, 4]], [400, 300, 350])
    grouped, summed = darroch(table, "aba"), darroch(EXACT)
    assert (grouped.estimate, grouped.variance) == pytest.approx((summed.estimate, summed.variance))
    assert grouped.rates == pytest.approx([0.1, 0.05, 0.1])
    assert darroch(table).aic - grouped.aic == pytest.approx(2, abs=1e-5)


@pytest.mark.parametrize(
    ("recovered", "examined", "reason"),
    [
        ([[0, 0], [0, 0]], [50, 50], "No marks"),
        ([[10, 5], [0, 0]], [200, 100], "no upper bound"),
        ([[10, 20, 6], [5, 10, 3]], [200, 300, 150], "singular"),
        ([[10, 5], [5, 10]], [400, 100], "every fish of a release stratum"),
        ([[10, 5, 5], [5, 10, 10]], [400, 100, 100], "every fish of a release stratum"),
    ],
)
def test_an_inadmissible_fit_has_a_reason_and_no_number(recovered, examined, reason):
    fit = darroch(stratified_table([100, 100], recovered, examined))
    assert isinstance(fit, Inadmissible)
    assert reason in fit.reason


@pytest.mark.parametrize(
    "recovered", [[[20, 8, 3], [4, 12, 15]], [[20, 8, 0], [0, 12, 15]], [[20, 8, 0], [4, 12, 0]]]
)
def test_the_fit_is_the_maximum_of_the_likelihood_in_all_its_parameters(recovered):
    table = stratified_table([200, 100], recovered, [330, 400, 30 + 20 * recovered[1][2]])

    def minus_likelihood(x):
        odds, theta = x[:2], x[2:].reshape(2, 3)
        counts, means = np.vstack([table.recovered, table.unmarked]), np.vstack([theta, odds @ theta])
        return (means - xlogy(counts, means)).sum()

    start = np.append([15, 15], table.recovered + 1)
    best = minimize(minus_likelihood, start, method="SLSQP", bounds=[(1e-9, None)] * 8, tol=1e-13).x[:2]
    assert darroch(table).sizes == pytest.approx(table.released * (1 + best), rel=1e-3)


def test_thin_strata_join_their_thinner_neighbour():
    assert pool_thin_strata(np.array([[30, 2, 6, 40], [30, 9, 9, 1]]), 5) == (0, 1)
    assert pool_thin_strata(np.array([[30, 2, 6, 40]]), 5) == (0, 1, 3)


def test_the_proposed_pooling_joins_the_stratum_without_recoveries():
    table = stratified_table([200, 90, 10], [[30, 10, 5], [5, 10, 15], [0, 0, 0]], [400, 300, 350])
    assert darroch(table.pooled(*admissible_pooling([table]))).estimate == pytest.approx(4000, rel=0.02)


def test_no_pooling_is_proposed_that_is_only_the_petersen_estimate():
    assert admissible_pooling([stratified_table([100, 100], [[10, 5], [5, 10]], [400, 100])]) is None


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        (([5], [[4, 4]], [9, 9]), "release stratum 1 has more marks recovered"),
        (([9], [[4, 4]], [9, 3]), "recovery stratum 2 has more marks recovered"),
        (([9], [[4, -4]], [9, 9]), "recovered must hold counts of zero or more"),
        (([9, 9], [[4, 4]], [9, 9]), "a row for each count released"),
    ],
)
def test_an_impossible_table_is_refused(counts, message):
    with pytest.raises(ValueError, match=message):
        stratified_table(*counts)


@pytest.mark.filterwarnings("error")
@given(st.integers(1, 4), st.integers(1, 4), st.randoms(use_true_random=True))
def test_no_sparse_table_gives_fewer_fish_than_were_seen(rows, columns, random):
    cells = np.array(
        [[random.choice([0, 0, 1, 3, 40, 10**6]) for _ in range(columns + 1)] for _ in range(rows + 1)]
    )
    table = stratified_table(cells[:-1].sum(1), cells[:-1, :-1], cells[:, :-1].sum(0))
    fit = darroch(table)
    if isinstance(fit, Darroch):
        assert table.released.sum() + table.unmarked.sum() <= fit.estimate < np.inf
        assert 0 <= fit.variance < np.inf
    else:
        assert fit.reason
