"""Join the cell in which each recovered mark was tagged to the cell in which it was found (step 3)."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from estimates.stats.petersen import Floats
from estimates.stats.weighted_petersen.cells import UNMEASURED, Cells, Pitch
from estimates.stats.weighted_petersen.study import UNKNOWN, UNSEXED, Places, Study

_DONORS = 8  # the releases that a mark with no number is divided among
_FEWEST_NUMBERED, _LEAST_SHARE_NUMBERED = 5, 0.1
_GOLDEN_RATIO = (5**0.5 - 1) / 2  # its multiples spread evenly between 0 and 1
_RULED_OUT = 12.0  # a distance at which a donor is as good as never drawn


@dataclass(frozen=True, eq=False)
class Pairs:
    """The recaptures: `count` fish were tagged in cell `tag` and found in cell `carcass`. Shapes (pairs,)."""

    tag: np.ndarray
    carcass: np.ndarray
    count: Floats

    def reversed(self) -> "Pairs":
        """Return the same pairs with the two samples exchanged."""
        return Pairs(self.carcass, self.tag, self.count)


def pair_up(study: Study, tags: Cells, cell_of_tag: np.ndarray, pitch: Pitch) -> Pairs:
    """Return the recaptures by tag cell and carcass cell, scaled up to include the marks that crews missed.

    cell_of_tag: the position in `tags` of each row of `study.tags`.
    """
    carcasses = study.carcasses
    numbered = carcasses.marked & (carcasses.release != UNKNOWN)
    unnumbered = carcasses.marked & ~numbered

    # Until the last step, `carcass` is an entry of `pitch.recorded` and not yet a cell.
    tag_cell = cell_of_tag[carcasses.release[numbered]]
    pairs = _added_up(tag_cell, pitch.entry_of_row[numbered], carcasses.count[numbered])
    if unnumbered.any():
        origin = carcasses.origin[unnumbered]
        marks = _added_up(origin, pitch.entry_of_row[unnumbered], carcasses.count[unnumbered])
        borrowed = _borrow_releases(marks, pairs, tags, pitch.recorded, study.places)
        pairs = Pairs(
            np.append(pairs.tag, borrowed.tag),
            np.append(pairs.carcass, borrowed.carcass),
            np.append(pairs.count, borrowed.count),
        )

    by_entry = csr_array((pairs.count, (pairs.tag, pairs.carcass)), shape=(len(tags), len(pitch.recorded)))
    by_cell = (by_entry @ pitch.spread).tocoo()
    return Pairs(by_cell.row, by_cell.col, by_cell.data * study.recaptured / study.marks_seen)


def are_traceable(numbered: float, unnumbered: float) -> bool:
    """Return whether the recaptures with a number are enough to show where and when the rest were tagged."""
    return numbered >= max(_FEWEST_NUMBERED, _LEAST_SHARE_NUMBERED * unnumbered)


def _added_up(tag: np.ndarray, carcass: np.ndarray, counts: Floats) -> Pairs:
    """Return one pair for each distinct (tag, carcass), with the counts added together."""
    distinct, pair_of_row = np.unique(np.column_stack([tag, carcass]), axis=0, return_inverse=True)
    totals = np.bincount(pair_of_row.ravel(), counts, len(distinct)).astype(float)
    return Pairs(distinct[:, 0], distinct[:, 1], totals)


def _borrow_releases(marks: Pairs, numbered: Pairs, tags: Cells, recorded: Cells, places: Places) -> Pairs:
    """Return pairs for the marks that name no tag, each divided among the tag cells of similar fish.

    The donors are the numbered recaptures. If those are too few, the donors are all the tags of the mark's
    area, and the pairs then say nothing of how dates or reaches of tagging and of recovery go together.

    marks: in place of a tag cell, `tag` holds the area of release, or UNKNOWN.
    """
    found = recorded.take(marks.carcass)
    origin = marks.tag
    if are_traceable(numbered.count.sum(), marks.count.sum()):
        donor_cells, donor_counts = numbered.tag, numbered.count
        donors = recorded.take(numbered.carcass)
        distance = _body_distance(found, donors) / 2 + _place_and_date_distance(found, donors, places)
    else:
        donor_cells, donor_counts = np.arange(len(tags)), tags.count.clip(min=1e-12)
        origin = np.where(origin == UNKNOWN, places.area[found.reach], origin)
        distance = 2 * _body_distance(found, tags)

    donor_area = places.area[tags.reach[donor_cells]]
    from_another_area = (origin[:, None] != UNKNOWN) & (origin[:, None] != donor_area)
    distance = distance + _RULED_OUT * from_another_area  # shape (marks, donors)
    closeness = np.exp(distance.min(axis=1, keepdims=True) - distance)
    drawn = _systematic_sample(donor_counts * closeness)
    return Pairs(
        tag=donor_cells[drawn.ravel()],
        carcass=marks.carcass.repeat(_DONORS),
        count=marks.count.repeat(_DONORS) / _DONORS,
    )


def _body_distance(marks: Cells, donors: Cells) -> Floats:
    """Return how unlike each mark and each donor are in sex and length, shape (marks, donors)."""
    sex, size = marks.sex[:, None], marks.size[:, None]
    other_sex = (sex != donors.sex) & (sex != UNSEXED) & (donors.sex != UNSEXED)
    classes_apart = np.where(donors.size == UNMEASURED, 1, size - donors.size)
    classes_apart = classes_apart * (size != UNMEASURED)
    return np.asarray(6.0 * other_sex + classes_apart**2)


def _place_and_date_distance(marks: Cells, donors: Cells, places: Places) -> Floats:
    """Return how far apart each mark and each donor were found, shape (marks, donors)."""
    reach = marks.reach[:, None]
    other_area = places.area[reach] != places.area[donors.reach]
    other_section = places.section[reach] != places.section[donors.reach]
    other_reach = reach != donors.reach
    periods_apart = marks.period[:, None] - donors.period
    return np.asarray(6 * other_area + 2 * other_section + other_reach + periods_apart**2 / 8)


def _systematic_sample(weights: Floats) -> np.ndarray:
    """Return `_DONORS` columns for each row, drawn in proportion to the weights, shape (rows, _DONORS).

    The draws are evenly spaced from a start that differs by row, so no random numbers are needed.
    """
    cumulative = weights.cumsum(axis=1) / weights.sum(axis=1, keepdims=True)
    starts = (np.arange(1, len(weights) + 1) * _GOLDEN_RATIO) % 1
    columns = []
    for draw in range(_DONORS):
        point = (starts + draw) / _DONORS
        columns.append((cumulative < point[:, None]).sum(axis=1))
    return np.asarray(np.column_stack(columns).clip(max=weights.shape[1] - 1))
