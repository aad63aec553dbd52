"""What the estimator is given: the tags and the carcasses as arrays, any row of which may be a tally."""

from dataclasses import dataclass

import numpy as np

from estimates.stats.petersen import Floats

MALE, FEMALE, JACK, UNSEXED = range(4)
SEXES = 3  # the number of known sexes: male, female and jack
UNKNOWN = -1

# An unmeasured carcass borrows the lengths of the measured ones in its pool. Pools 0 and 1 are the unmarked
# and the marked, which are kept apart because crews often measure every mark.
CLIPPED_POOL = 2  # unmarked and clipped, where those were measured more or less often than the rest
BORROWING_POOL = 3  # both kinds, in a part of the river or the season where few unmarked ones were measured
POOLS = 4


@dataclass(frozen=True, eq=False)
class Sample:
    """The tags or the carcasses. Each array has the shape (rows,)."""

    count: Floats  # the fish in the row
    sex: np.ndarray  # MALE, FEMALE, JACK or UNSEXED
    length: Floats  # of the same kind in both samples; NaN where none was taken
    day: Floats  # days since any fixed date
    reach: np.ndarray  # a position in the arrays of `Places`


@dataclass(frozen=True, eq=False)
class Carcasses(Sample):
    """The carcasses examined, with or without a mark."""

    marked: np.ndarray
    release: np.ndarray  # the row of the tags that the mark's number names, or UNKNOWN
    origin: np.ndarray  # the area of release of a mark that names no tag, or UNKNOWN
    # Shape (SEXES,): how unmarked carcasses of unknown sex divide. None if they divide as the sexed ones do.
    unsexed_shares: Floats | None = None
    length_pool: np.ndarray | None = None  # None if the pools are just the unmarked and the marked

    @property
    def pools(self) -> np.ndarray:
        """Each row's length pool."""
        return self.marked.astype(int) if self.length_pool is None else self.length_pool


@dataclass(frozen=True, eq=False)
class Places:
    """The area and the section of each reach, numbered from zero. Reaches are in order along the stream."""

    area: np.ndarray  # shape (reaches,)
    section: np.ndarray  # shape (reaches,)

    @property
    def areas(self) -> int:
        """The number of areas."""
        return int(self.area.max()) + 1


@dataclass(frozen=True, eq=False)
class Study:
    """One season of live tagging and carcass recovery, after the field corrections (step 1).

    `tags.count` is the marks at large: those that a crew could still find and recognise.
    """

    tags: Sample
    carcasses: Carcasses
    places: Places
    missed_marks: float = 0.0  # marks estimated to be among the carcasses that were recorded as unmarked
    correction_variance: float = 0.0  # the squared relative error that the field corrections add

    @property
    def marked(self) -> float:
        """M, the marks at large."""
        return float(self.tags.count.sum())

    @property
    def examined(self) -> float:
        """C, the carcasses examined."""
        return float(self.carcasses.count.sum())

    @property
    def marks_seen(self) -> float:
        """The carcasses that were recorded as marked."""
        return float(self.carcasses.count[self.carcasses.marked].sum())

    @property
    def recaptured(self) -> float:
        """R, the marks seen and missed among the carcasses. It cannot exceed M or C."""
        return min(self.marks_seen + self.missed_marks, self.marked, self.examined)

    @property
    def handled(self) -> float:
        """M + C - R, the different fish in the two samples. The run cannot be smaller."""
        return self.marked + self.examined - self.recaptured
