"""Pool adjacent strata: until none is thin, or until Darroch's fit is admissible.

Both work on several tables at once, such as the males' and the females', which share their strata.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from estimates.stats.darroch import Darroch, darroch, least_squares_odds
from estimates.stats.petersen import Floats
from estimates.stats.stratified_table import StratifiedTable

_CARRIED_FORWARD = 4
_FITTED_EACH_ROUND = 2


class Pooling(NamedTuple):
    """The position of the first stratum in each pooled one."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]


def unpooled(table: StratifiedTable) -> Pooling:
    return Pooling(tuple(range(len(table.released))), tuple(range(len(table.examined))))


def pool_thin_strata(marks: Floats, fewest: float) -> tuple[int, ...]:
    """Join the thinnest stratum to its thinner neighbour until each has `fewest` marks in every table.

    `marks` is [table, stratum].

    >>> pool_thin_strata(np.array([[1, 9, 20, 3]]), 5)
    (0, 2)
    """
    starts = list(range(marks.shape[1]))
    while len(starts) > 1:
        least = np.add.reduceat(marks, starts, axis=1).min(0)
        thinnest = int(least.argmin())
        if least[thinnest] >= fewest:
            break
        before, after = np.pad(least.astype(float), 1, constant_values=np.inf)[[thinnest, thinnest + 2]]
        del starts[thinnest if before <= after else thinnest + 1]
    return tuple(starts)


def admissible_pooling(tables: Sequence[StratifiedTable]) -> Pooling | None:
    """A pooling with few joins that is admissible for every table, and leaves two strata or more a side.

    Each round joins one more pair. A linear solution ranks the candidates, and only the best are fitted,
    so the search is quick but not exhaustive. It never looks at the estimate itself.
    """
    carried = [unpooled(tables[0])]
    while carried:
        candidates = dict.fromkeys(joined for pooling in carried for joined in _one_more_join(pooling))
        margins = {pooling: min(_margin(t.pooled(*pooling)) for t in tables) for pooling in candidates}
        # Rounding keeps a tie from turning on the order in which fractions were added.
        ranked = sorted(margins, key=lambda pooling: -round(margins[pooling], 9))
        for pooling in ranked[:_FITTED_EACH_ROUND]:
            fits = (darroch(table.pooled(*pooling)) for table in tables)
            if margins[pooling] > 0 and all(isinstance(fit, Darroch) for fit in fits):
                return pooling
        carried = ranked[:_CARRIED_FORWARD]
    return None


def _one_more_join(pooling: Pooling) -> Iterator[Pooling]:
    rows, columns = pooling
    if len(rows) > 2:
        yield from (Pooling(rows[:at] + rows[at + 1 :], columns) for at in range(1, len(rows)))
    if len(columns) > 2:
        yield from (Pooling(rows, columns[:at] + columns[at + 1 :]) for at in range(1, len(columns)))


def _margin(table: StratifiedTable) -> float:
    """The smallest odds as a share of the largest: from 1 for equal rates, to below 0 when out of range.

    A singular table scores below -1, the lower the more strata it has without marks.
    """
    table = table.without_empty_strata()
    if not table.is_stratified:
        return -np.inf
    if len(table.released) > len(table.examined):
        table = table.transposed()
    odds = least_squares_odds(table)
    if odds is None:
        return -2.0 - np.count_nonzero(~table.recovered.any(1))
    return float(odds.min() / np.abs(odds).max()) if odds.any() else -1.0
