"""Weight a sample of the carcasses by how it was taken. See "Quotas" in docs/methods/ages.md.

Crews often take a quota, such as 40 otoliths in each reach. A fish from a crowded reach then stands for
more carcasses than one from an empty reach.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.stats.petersen import Floats

_FEWEST_SAMPLED = 5  # in a cell
_UNEVEN_P = 0.01  # a sample that passes this test is left alone, since weights would only add noise
_PERIOD_DAYS = 7


@dataclass(frozen=True, eq=False)
class Design:
    """Where and when each row of `Fish.carcasses` was found. Places are numbered along the river."""

    section: np.ndarray  # a reach in no section is one by itself
    reach: np.ndarray
    day: np.ndarray

    def factors(self, fish: Floats, weights: Floats, eligible: np.ndarray, sampled: np.ndarray) -> Floats:
        """Return what multiplies each row's weight so that the sampled rows stand for the eligible ones.

        Every argument has one entry for each row: its carcasses, the fish of the run that they stand for,
        whether it could have been sampled, and whether it was. The sample keeps its total weight, and a
        row outside it has a factor of 1.
        """
        factors = np.ones(len(fish))
        rows = np.flatnonzero(eligible & (weights > 0))
        in_sample = rows[sampled[rows]]
        if len(in_sample) == len(rows) or fish[in_sample].sum() < 2 * _FEWEST_SAMPLED:
            return factors
        cells = self._cells(rows, fish * sampled, fish * ~sampled)
        if len(cells) == 1:
            return factors
        overall_rate = weights[in_sample].sum() / weights[rows].sum()
        for cell in cells:
            own_sample = cell[sampled[cell]]
            rate = weights[own_sample].sum() / weights[cell].sum()
            factors[own_sample] = overall_rate / rate
        return factors

    def _cells(self, rows: np.ndarray, taken: Floats, left: Floats) -> list[np.ndarray]:
        """Return the rows, split by section, reach and week wherever the share sampled differs.

        A reach or a week must have some carcasses that were left unsampled. Where it has none, they may
        have been tallied under another reach of the section, or on a later day.
        """
        cells = []
        for section in _split(rows, self.section[rows], taken, left, needs_unsampled=False):
            for reach in _split(section, self.reach[section], taken, left, needs_unsampled=True):
                weeks = _weeks(self.day[reach], is_tally=left[reach] > 0)
                cells += _split(reach, weeks, taken, left, needs_unsampled=True)
        return cells


def sampling_design(analysis: Analysis) -> Design:
    carcasses = analysis.part(season_records).carcasses
    reaches = analysis.data.reaches
    # Each section is numbered by its first reach.
    first_reaches: dict[tuple[str, str], int] = {}
    section_of_reach = []
    for position, (area, section) in enumerate(zip(reaches["area"], reaches["section"], strict=True)):
        section_of_reach.append(first_reaches.setdefault((area, section), position) if section else position)
    reach = carcasses.positions("reach", reaches["reach"].tolist())
    return Design(np.array(section_of_reach, dtype=int)[reach], reach, carcasses.days.astype(np.int64))


def _weeks(days: np.ndarray, is_tally: np.ndarray) -> np.ndarray:
    """Return each row's week. A row goes with the next tally, since tallies may be entered once a week."""
    tally_days = np.unique(days[is_tally])
    if not len(tally_days):
        return np.zeros(len(days), dtype=int)
    next_tally = np.minimum(np.searchsorted(tally_days, days), len(tally_days) - 1)
    return np.asarray((tally_days[next_tally] - tally_days[0]) // _PERIOD_DAYS)


def _split(
    rows: np.ndarray, labels: np.ndarray, taken: Floats, left: Floats, needs_unsampled: bool
) -> list[np.ndarray]:
    """Return the rows in groups by label; or in one group, if chance explains the groups' shares sampled.

    A label with too few fish joins the next, and the last joins the one before.
    """
    groups: list[np.ndarray] = []
    pending = rows[:0]
    for label in np.unique(labels):
        pending = np.append(pending, rows[labels == label])
        if taken[pending].sum() >= _FEWEST_SAMPLED and (left[pending].any() or not needs_unsampled):
            groups.append(pending)
            pending = rows[:0]
    if len(groups) < 2 or not left[rows].any():
        return [rows]
    groups[-1] = np.append(groups[-1], pending)

    observed = np.array([(taken[group].sum(), left[group].sum()) for group in groups])  # (groups, 2)
    expected = np.outer(observed.sum(axis=1), observed.sum(axis=0)) / observed.sum()
    chi_square = ((observed - expected) ** 2 / expected).sum()
    if chdtrc(len(groups) - 1, chi_square) < _UNEVEN_P:
        return groups
    return [rows]
