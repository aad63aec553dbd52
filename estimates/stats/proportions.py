"""Compare the proportions of several groups, and put limits on one."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv, chdtrc, chdtri, gammaln

from estimates.stats.petersen import Floats
from estimates.stats.significance import ALPHA, Significance, Untestable

SMALL_EXPECTED = 5
SIMULATED_TABLES = 4_999
_MOST_ENUMERATED = 20_000
_MOST_SIMULATED_FISH = 10**9 - 1  # the limit of numpy's hypergeometric sampler
_SEED = 1


def compare_proportions(hits: ArrayLike, totals: ArrayLike) -> Significance:
    """Pearson's chi-square test that `hits` out of `totals` is one proportion in every group.

    Empty groups are dropped, and one degree of freedom takes Yates's correction. When an expected
    count is under 5, the result also has the p of Fisher's exact test (Freeman and Halton's, for more
    than two groups).

    >>> round(compare_proportions([133, 5], [654, 9]).statistic, 2)
    4.72
    """
    hit, total = _occupied(hits, totals)
    observed = np.stack([hit, total - hit])
    expected = np.outer(observed.sum(1), total / total.sum())
    df = len(total) - 1
    gap = np.abs(observed - expected)
    if df == 1:
        gap = np.maximum(gap - 0.5, 0)
    statistic = float((gap**2 / expected).sum())
    small = bool(expected.min() < SMALL_EXPECTED)
    exact_p, simulated = _exact_p(observed) if small else (None, False)
    critical, p = float(chdtri(df, ALPHA)), float(chdtrc(df, statistic))
    return Significance(statistic, df, critical, p, small, exact_p, simulated)


def rates_differ(hits: ArrayLike, totals: ArrayLike, alpha: float) -> bool:
    """Return whether `compare_proportions` gives a p below `alpha`. False if there is nothing to compare."""
    try:
        test = compare_proportions(hits, totals)
    except Untestable:
        return False
    return (test.p if test.exact_p is None else test.exact_p) < alpha


def departures(hits: Floats, totals: Floats) -> Floats:
    """How far each group lies above the common proportion, allowing for its size. None may be empty."""
    excess = hits - totals * hits.sum() / totals.sum()
    return np.asarray(excess / np.sqrt(totals))


def proportion_limits(hits: ArrayLike, totals: ArrayLike) -> tuple[Floats, Floats]:
    """Clopper and Pearson's exact 95% limits of a proportion, lower and upper.

    hits, totals: the successes and the trials, as numbers or arrays.

    >>> [round(float(limit), 3) for limit in proportion_limits(0, 10)]
    [0.0, 0.308]
    """
    hit = np.asarray(hits, dtype=float)
    miss = np.asarray(totals, dtype=float) - hit
    lower = np.where(hit > 0, betaincinv(np.maximum(hit, 1), miss + 1, ALPHA / 2), 0.0)
    upper = np.where(miss > 0, betaincinv(hit + 1, np.maximum(miss, 1), 1 - ALPHA / 2), 1.0)
    return lower, upper


def _occupied(hits: ArrayLike, totals: ArrayLike) -> tuple[Floats, Floats]:
    """The groups that have members, smallest first, so that a simulation ignores the order given."""
    hit, total = np.asarray(hits, dtype=float), np.asarray(totals, dtype=float)
    if hit.shape != total.shape or (hit < 0).any() or (hit > total).any():
        raise ValueError("hits must give each group a count between zero and its total")
    order = np.lexsort((hit, total))
    order = order[total[order] > 0]
    if len(order) < 2:
        raise Untestable("There are not two groups to compare.")
    if hit.sum() in (0, total.sum()):
        raise Untestable("Every fish had the same outcome.")
    return hit[order], total[order]


def _exact_p(observed: Floats) -> tuple[float | None, bool]:
    """The chance of a table no likelier than this one, given its margins; and whether it was simulated."""
    totals = observed.sum(0).astype(np.int64)
    rarer = observed[observed.sum(1).argmin()].astype(np.int64)
    drawn = int(rarer.sum())
    # The slack keeps equally likely tables together despite rounding in the logarithms.
    threshold = _log_ways(totals, rarer).sum() + 1e-7 + 1e-14 * gammaln(totals.sum())
    if _most_tables(totals, drawn) <= _MOST_ENUMERATED:
        ways = _every_table(totals, drawn)
        chances = np.exp(ways - ways.max())
        return float(chances[ways <= threshold].sum() / chances.sum()), False
    if totals.sum() > _MOST_SIMULATED_FISH:
        return None, False
    tables = np.random.default_rng(_SEED).multivariate_hypergeometric(totals, drawn, SIMULATED_TABLES)
    ways = np.zeros(SIMULATED_TABLES)
    for total, taken in zip(totals, tables.T, strict=True):
        # A group takes few distinct values, so looking them up saves most of the logarithms.
        ways += _log_ways(total, np.arange(taken.min(), taken.max() + 1))[taken - taken.min()]
    as_unlikely = int((ways <= threshold).sum())
    return (as_unlikely + 1) / (SIMULATED_TABLES + 1), True


def _most_tables(totals: np.ndarray, drawn: int) -> int:
    free: list[int] = totals[:-1].tolist()
    return min(math.comb(drawn + len(free), len(free)), math.prod(min(total, drawn) + 1 for total in free))


def _every_table(totals: np.ndarray, drawn: int) -> Floats:
    """For each way to share `drawn` fish among the groups, the log of the number of samples that give it."""
    left, ways = np.array([drawn]), np.zeros(1)
    for total in totals[:-1]:
        taken = np.arange(min(total, drawn) + 1)
        table, take = np.nonzero(taken <= left[:, None])
        left, ways = left[table] - take, ways[table] + _log_ways(total, taken)[take]
    fits = left <= totals[-1]
    return np.asarray(ways[fits] + _log_ways(totals[-1], left[fits]))


def _log_ways(total: np.ndarray, taken: np.ndarray) -> Floats:
    return np.asarray(gammaln(total + 1) - gammaln(taken + 1) - gammaln(total - taken + 1))
