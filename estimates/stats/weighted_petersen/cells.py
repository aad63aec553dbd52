"""Sort each sample into cells of reach, period, sex and length class (step 3).

The fit then takes the same time however many rows the sample has.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from estimates.stats.petersen import Floats
from estimates.stats.weighted_petersen.study import MALE, POOLS, SEXES, UNSEXED, Carcasses, Places, Sample

PERIODS, CLASSES = 19, 13  # the numbers of periods and of length classes
UNMEASURED = CLASSES  # the length class of a fish with no length
FEWEST_MEASURED = 10
_TAIL = 0.01  # this share of a sample, at each end, joins the outermost period or class
_BORROWED_FISH = 20  # a group's own sexes and lengths are smoothed with this many fish of the whole season
_PARTS_OF_SEASON = 3
_NEGLIGIBLE_SHARE = 1e-6


@dataclass(frozen=True)
class Axis:
    """Classes of dates or lengths: `steps` of them, with midpoints evenly spaced from `first` to `last`."""

    first: float
    last: float
    steps: int

    def step_of(self, values: Floats) -> np.ndarray:
        """Return the class whose midpoint is nearest to each value, or `steps` where the value is NaN."""
        position = (values - self.first) / (self.last - self.first) * (self.steps - 1)
        nearest = np.floor(position + 0.5).clip(0, self.steps - 1)
        return np.asarray(np.where(np.isnan(values), self.steps, nearest), dtype=int)

    def bound(self, step: float) -> float:
        """Return the value at which a class begins. The first class has no start, and the last no end."""
        if step <= 0:
            return -np.inf
        if step >= self.steps:
            return np.inf
        return self.first + (step - 0.5) * (self.last - self.first) / (self.steps - 1)


def axis_of(values: Floats, counts: Floats, steps: int) -> Axis | None:
    """Return `steps` classes from the 1st to the 99th percentile, or None if those two are equal."""
    known = np.isfinite(values) & (counts > 0)
    if not known.any():
        return None
    first, last = np.quantile(values[known], (_TAIL, 1 - _TAIL), weights=counts[known], method="inverted_cdf")
    if first == last:
        return None
    return Axis(float(first), float(last), steps)


def length_axis(carcasses: Carcasses) -> Axis | None:
    """Return the length classes, or None if too few marked or too few unmarked carcasses were measured."""
    measured = carcasses.count * np.isfinite(carcasses.length)
    if min(measured[carcasses.marked].sum(), measured[~carcasses.marked].sum()) < FEWEST_MEASURED:
        return None
    return axis_of(carcasses.length, carcasses.count, CLASSES)


@dataclass(frozen=True, eq=False)
class Cells:
    """Groups of like fish. Each array has an entry for each group."""

    reach: np.ndarray
    period: np.ndarray
    sex: np.ndarray
    size: np.ndarray  # a length class, or UNMEASURED
    count: Floats

    def __len__(self) -> int:
        return len(self.count)

    def take(self, rows: np.ndarray) -> "Cells":
        """Return the entries at these positions."""
        return Cells(self.reach[rows], self.period[rows], self.sex[rows], self.size[rows], self.count[rows])

    def merged(self, apart: np.ndarray | int = 0) -> tuple["Cells", np.ndarray]:
        """Return the cells with like entries added together, and the new position of each old entry.

        apart: a whole number for each entry. Entries that differ in it are not added together.
        """
        key = self.reach * PERIODS + self.period
        key = key * (UNSEXED + 1) + self.sex
        key = key * (UNMEASURED + 1) + self.size
        key = key * (np.max(apart, initial=0) + 1) + apart
        _, firsts, merged_into = np.unique(key, return_index=True, return_inverse=True)
        counts = np.bincount(merged_into, self.count, len(firsts)).astype(float)
        return replace(self.take(firsts), count=counts), merged_into


def classify(sample: Sample, time: Axis | None, size: Axis | None) -> Cells:
    """Return an entry for each row of the sample. Without an axis, all rows share one period or one class."""
    periods = classes = np.zeros(len(sample.count), dtype=int)
    if time:
        periods = time.step_of(sample.day)
    if size:
        classes = size.step_of(sample.length)
    return Cells(sample.reach, periods, sample.sex, classes, sample.count)


@dataclass(frozen=True, eq=False)
class Pitch:
    """The carcasses of the dead pitch, grouped in two ways.

    The entries of `recorded` are as the crews wrote them, so some have no sex or no length. Every one of the
    `cells` has both: a carcass that lacks either is divided among the cells that it could belong to.
    """

    recorded: Cells
    marked: np.ndarray  # shape (entries,): whether the entry's carcasses are marked
    entry_of_row: np.ndarray  # shape (rows,): the entry that each row of the sample went into
    cells: Cells
    spread: csr_array  # shape (entries, cells): the share of each entry in each cell; a row adds up to 1

    def by_row(self, by_cell: Floats) -> Floats:
        """Return a value for each row of the sample: the mean of `by_cell` over the row's cells."""
        by_entry = self.spread @ by_cell
        return np.asarray(by_entry[self.entry_of_row])

    @cached_property
    def marks(self) -> Floats:
        """The marks seen in each cell, shape (cells,)."""
        return np.asarray((self.recorded.count * self.marked) @ self.spread)

    @cached_property
    def incomplete(self) -> np.ndarray:
        """Whether each entry lacks a sex or a length, shape (entries,)."""
        return np.asarray((self.recorded.sex == UNSEXED) | (self.recorded.size == UNMEASURED))


def sort_carcasses(carcasses: Carcasses, places: Places, time: Axis | None, size: Axis | None) -> Pitch:
    """Return the carcasses in cells. One with no sex or no length is divided as similar carcasses are."""
    rows = classify(carcasses, time, size)
    recorded, entry_of_row = rows.merged(apart=2 * carcasses.pools + carcasses.marked)
    first_rows = np.unique(entry_of_row, return_index=True)[1]
    marked, pool = carcasses.marked[first_rows], carcasses.pools[first_rows]

    sexes = _likely_sexes(recorded, marked.astype(int), places, carcasses.unsexed_shares)
    lengths = _likely_lengths(recorded, pool, places)
    shares = _limited_to_what_was_recorded(sexes[..., None] * lengths, recorded)

    entry, sex, length_class = np.nonzero(shares)
    share = shares[entry, sex, length_class]
    source = recorded.take(entry)
    cells, cell = Cells(source.reach, source.period, sex, length_class, source.count * share).merged()
    spread = csr_array((share, (entry, cell)), shape=(len(recorded), len(cells)))
    return Pitch(recorded, marked, entry_of_row, cells, spread)


def _likely_sexes(
    recorded: Cells, marked: np.ndarray, places: Places, unsexed_shares: Floats | None
) -> Floats:
    """Return the shares of the sexes in each entry's group and mark status, shape (entries, SEXES)."""
    fish, group = _fish_by_group(recorded, marked, places)
    shares = _smoothed_shares(fish.sum(axis=-1)[..., :SEXES], last_resort=np.eye(SEXES)[MALE])
    if unsexed_shares is not None:
        shares[0] = unsexed_shares.clip(min=1e-9)
    return np.asarray(shares[marked, group])


def _likely_lengths(recorded: Cells, pool: np.ndarray, places: Places) -> Floats:
    """Return each entry's length shares for each sex, shape (entries, SEXES, CLASSES).

    They are those of the measured carcasses of its group and its pool. A pool is a kind of carcass that crews
    measured alike, such as the marked ones.
    """
    fish, group = _fish_by_group(recorded, pool, places)
    measured = fish[..., :CLASSES]
    all_lengths = _as_shares(measured.sum(axis=(0, 1, 2)) + 1e-12)
    return np.asarray(_smoothed_shares(measured[:, :, :SEXES], last_resort=all_lengths)[pool, group])


def _fish_by_group(recorded: Cells, pool: np.ndarray, places: Places) -> tuple[Floats, np.ndarray]:
    """Return the carcasses by pool, group, sex and length class as recorded; and each entry's group.

    A group is one area in one third of the season.
    """
    part_of_season = recorded.period * _PARTS_OF_SEASON // PERIODS
    group = places.area[recorded.reach] * _PARTS_OF_SEASON + part_of_season
    fish = np.zeros((POOLS, places.areas * _PARTS_OF_SEASON, UNSEXED + 1, UNMEASURED + 1))
    np.add.at(fish, (pool, group, recorded.sex, recorded.size), recorded.count)
    return fish, group


def _limited_to_what_was_recorded(likely: Floats, recorded: Cells) -> Floats:
    """Return `likely` without the sexes and classes that each entry's record rules out, rescaled to 1."""
    sex, size = recorded.sex[:, None, None], recorded.size[:, None, None]
    fits_sex = (sex == np.arange(SEXES)[:, None]) | (sex == UNSEXED)
    fits_length = (size == np.arange(CLASSES)) | (size == UNMEASURED)
    possible = (likely + 1e-30) * (fits_sex & fits_length)  # the tiny amount rules out a share of 0 / 0
    shares = _as_shares(possible.reshape(len(recorded), -1))
    shares = _as_shares(shares * (shares > _NEGLIGIBLE_SHARE))
    return shares.reshape(likely.shape)


def _smoothed_shares(fish: Floats, last_resort: Floats) -> Floats:
    """Return counts of shape (pools, groups, ..., kinds) as shares of the kinds, in the same shape.

    A group with few fish takes after its pool over the whole season. A pool with no fish takes after all the
    pools together, and `last_resort` serves if there is no fish at all.
    """
    of_all_pools = _as_shares(fish.sum(axis=(0, 1), keepdims=True) + 1e-9 * last_resort)
    of_pool = _as_shares(fish.sum(axis=1, keepdims=True) + of_all_pools)
    return _as_shares(fish + _BORROWED_FISH * of_pool)


def _as_shares(amounts: Floats) -> Floats:
    """Return the amounts scaled to add up to 1 along the last axis."""
    return np.asarray(amounts / amounts.sum(axis=-1, keepdims=True))
