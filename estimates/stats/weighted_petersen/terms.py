"""Describe each cell by the columns of a regression (step 4).

Each column is multiplied by the prior standard deviation of its effect, so every effect has a prior of 1.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Literal

import numpy as np

from estimates.stats.petersen import Floats
from estimates.stats.weighted_petersen.cells import CLASSES, PERIODS, UNMEASURED, Cells
from estimates.stats.weighted_petersen.study import JACK, Places

Factor = Literal["sex", "size", "time", "place"]
FACTORS: tuple[Factor, ...] = ("sex", "size", "time", "place")

METHOD_VERSION = 2  # raise it with any change to the priors or the steps that moves an estimate

# Prior standard deviations, in log odds. A trend is the change from one end of its range to the other.
SPREADS = {
    "constant": 10.0,
    "sex": 0.5,
    "jack": 1.0,
    "length trend": 3.0,
    "length piece": 0.4,
    "length trend by sex": 0.4,
    "unmeasured": 0.3,
    "time trend": 0.7,
    "time piece": 0.9,
    "time trend by sex": 0.15,
    "area": 1.5,
    "area by sex": 0.4,
    "time trend by area": 0.5,
    "upstream trend": 0.7,
    "section": 0.85,
    "reach": 0.35,
}
_TIME_PIECES, _LENGTH_PIECES = 8, 4
_MOST_LEVELS = 30  # of reaches, sections or areas; the rest hold the fewest fish, and share the average


def design(
    cells: Cells,
    sample: Cells,
    places: Places,
    factors: Collection[Factor] = FACTORS,
    spreads: Mapping[str, float] = SPREADS,
) -> Floats:
    """Return the design matrix of `cells`, shape (cells, columns). The first column is the constant.

    sample: the cells that the regression is fitted to. They decide which sexes and places get a column.
    factors: a term is included only if all of the factors that it involves are among these.
    spreads: the prior standard deviation of each term.
    """
    blocks = []
    for name, involves, columns in _terms(cells, sample, places):
        if involves <= set(factors):
            blocks.append(spreads[name] * columns)
    return np.hstack(blocks)


def _terms(cells: Cells, sample: Cells, places: Places) -> Iterator[tuple[str, set[Factor], Floats]]:
    """Yield each term's name, the factors that it involves, and its columns, shape (cells, any number)."""

    def indicators(of_cells: np.ndarray, of_sample: np.ndarray) -> Floats:
        """Return a column of 0 and 1 for each level that the sample holds."""
        return np.asarray(of_cells[:, None] == _levels(of_sample, sample.count), dtype=float)

    sexes = indicators(cells.sex, sample.sex)
    areas = indicators(places.area[cells.reach], places.area[sample.reach])
    sections = indicators(places.section[cells.reach], places.section[sample.reach])
    reaches = indicators(cells.reach, sample.reach)

    yield "constant", set(), np.ones((len(cells), 1))
    yield "sex", {"sex"}, sexes
    yield "jack", {"sex"}, sexes[:, _levels(sample.sex, sample.count) == JACK]

    if sample.size.min() < sample.size.max():
        unmeasured = cells.size == UNMEASURED
        position = np.where(unmeasured, 0.5, cells.size / (CLASSES - 1))
        pieces = _ramps(position, _LENGTH_PIECES)
        trend = pieces.mean(axis=1, keepdims=True)
        yield "length trend", {"size"}, trend
        yield "length piece", {"size"}, pieces
        yield "length trend by sex", {"size", "sex"}, sexes * trend
        yield "unmeasured", {"size"}, unmeasured[:, None].astype(float)

    if sample.period.min() < sample.period.max():
        pieces = _ramps(cells.period / (PERIODS - 1), _TIME_PIECES)
        trend = pieces.mean(axis=1, keepdims=True)
        yield "time trend", {"time"}, trend
        yield "time piece", {"time"}, pieces
        yield "time trend by sex", {"time", "sex"}, sexes * trend
        yield "time trend by area", {"time", "place"}, areas * trend

    area_and_sex = areas[:, :, None] * sexes[:, None]
    yield "area", {"place"}, areas
    yield "area by sex", {"place", "sex"}, area_and_sex.reshape(len(cells), -1)
    yield "upstream trend", {"place"}, _position_in_area(places)[cells.reach, None]
    # Sections that only repeat the areas, or reaches that only repeat the sections, add nothing.
    if sections.shape[1] > areas.shape[1]:
        yield "section", {"place"}, sections
    if reaches.shape[1] > sections.shape[1]:
        yield "reach", {"place"}, reaches


def _ramps(position: Floats, pieces: int) -> Floats:
    """Return a piecewise-linear basis for positions from 0 to 1, shape (positions, pieces).

    Each column rises from -1/2 to 1/2 across its own piece of the range, and is level on either side.
    """
    progress = position[:, None] * pieces - np.arange(pieces)
    return np.asarray(progress.clip(0, 1) - 0.5)


def _position_in_area(places: Places) -> Floats:
    """Return each reach's position along its area, from -1/2 to 1/2, shape (reaches,)."""
    position = np.zeros(len(places.area))
    for area in range(places.areas):
        reaches = places.area == area
        position[reaches] = (np.arange(reaches.sum()) + 0.5) / reaches.sum() - 0.5
    return position


def _levels(values: np.ndarray, counts: Floats) -> np.ndarray:
    """Return the distinct values that get a column: those with most fish, or none if only one has any."""
    fish = np.bincount(values, counts.clip(min=0))
    occupied = np.count_nonzero(fish)
    if occupied < 2:
        return np.zeros(0, dtype=int)
    fullest_first = np.argsort(-fish.round(6), kind="stable")
    return np.sort(fullest_first[: min(occupied, _MOST_LEVELS)])
