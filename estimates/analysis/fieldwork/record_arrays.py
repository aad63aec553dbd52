"""Count fish by sex within any strata. Dozens of tables do so, which is too many for pandas."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.periods import as_days
from estimates.analysis.matching.sexes import UNKNOWN, true_sexes
from estimates.stats.petersen import Floats
from surveys.format.columns import SEXES

OUTSIDE = -1  # the position of a row that is in no stratum


class Records:
    """A frame's columns as arrays."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame
        self._columns: dict[str, np.ndarray] = {}
        self._distinct: dict[str, tuple[np.ndarray, np.ndarray]] = {}
        self._masks: dict[tuple[str, str], np.ndarray] = {}

    def __len__(self) -> int:
        return len(self._frame)

    def __getitem__(self, column: str) -> np.ndarray:
        if column not in self._columns:
            self._columns[column] = self._frame[column].to_numpy()
        return self._columns[column]

    @cached_property
    def days(self) -> np.ndarray:
        return as_days(self["date"])

    @cached_property
    def sex(self) -> np.ndarray:
        return self.positions("sex", SEXES)

    def positions(self, column: str, names: Sequence[object]) -> np.ndarray:
        """Where each row's value is among the names, or OUTSIDE."""
        if column not in self._distinct:
            self._distinct[column] = pd.factorize(self[column])
        return _spread(*self._distinct[column], names)

    def has(self, column: str, value: str) -> np.ndarray:
        """The rows with that text. They are remembered, since comparing text is slow."""
        if (column, value) not in self._masks:
            self._masks[column, value] = self[column] == value
            self._masks[column, value].flags.writeable = False
        return self._masks[column, value]

    def among(self, column: str, values: Sequence[str]) -> np.ndarray:
        return np.asarray(self.positions(column, values) != OUTSIDE)

    def total(self, wanted: ArrayLike = True) -> int:
        return int((self["count"] * wanted).sum())

    def tally(
        self, wanted: ArrayLike = True, strata: ArrayLike = 0, size: int = 1, column: str = "count"
    ) -> Floats:
        """The wanted rows' fish by [stratum, sex], for each of SEXES."""
        stratum = np.asarray(strata)
        weights = self[column] * (np.asarray(wanted) & (stratum != OUTSIDE))
        cells = np.maximum(stratum, 0) * len(SEXES) + self.sex
        counts = np.bincount(cells, weights, max(size, 1) * len(SEXES))
        return counts.reshape(-1, len(SEXES))[:size].astype(float)


@dataclass(frozen=True, eq=False)
class SeasonRecords:
    """The frames of `Fish`, and the other files that the tables count from."""

    handled: Records
    releases: Records
    carcasses: Records
    resurveys: Records
    visits: Records
    sets: Records
    reaches: Records

    def of_release(self, values: np.ndarray, blank: object = OUTSIDE) -> np.ndarray:
        """For each carcass, its release's entry in `values`."""
        return np.asarray(np.append(values, np.array([blank], dtype=values.dtype))[self.carcasses["release"]])

    @cached_property
    def with_tag(self) -> np.ndarray:
        """Carcasses that still bore the tag of a known release."""
        return np.asarray(self.carcasses["matched"] & self.carcasses.among("mark", ("tag", "both")))

    @cached_property
    def lost_to_census(self) -> np.ndarray:
        return self.carcasses["counted_apart"]

    def names(self, column: str, wanted: ArrayLike = True) -> tuple[str, ...]:
        """The reaches, sections, areas or streams of the wanted reaches, in the season's order."""
        names = self.reaches[column]
        return tuple(dict.fromkeys(names[(names != "") & wanted]))

    def places(self) -> dict[str, np.ndarray]:
        """Each area's reaches, as a mask; those of a mark-recapture area are split by stream."""
        reaches, places = self.reaches, {}
        for area in self.names("area"):
            here = reaches["area"] == area
            streams = self.names("stream", here & (reaches["method"] == "mark_recapture"))
            if len(streams) < 2:
                places[area] = here
            else:
                for stream in streams:
                    along = reaches["stream"] == stream
                    ambiguous = stream in reaches["area"] or (along & ~here).any()
                    places[f"{stream} ({area})" if ambiguous else stream] = here & along
        return places


def season_records(analysis: Analysis) -> SeasonRecords:
    fish, data = analysis.fish, analysis.data
    frames = (
        fish.handled,
        fish.releases,
        fish.carcasses,
        data.resurveys,
        data.visits,
        data.sets,
        data.reaches,
    )
    return SeasonRecords(*map(Records, frames))


def positions(values: np.ndarray, names: Sequence[object]) -> np.ndarray:
    """Where each value is among the names, or OUTSIDE."""
    codes, distinct = pd.factorize(values)
    return _spread(codes, distinct, names)


def _spread(codes: np.ndarray, distinct: np.ndarray, names: Sequence[object]) -> np.ndarray:
    place = {name: position for position, name in enumerate(names)}
    found = np.fromiter(map(place.get, distinct, repeat(OUTSIDE)), dtype=int, count=len(distinct))
    return np.asarray(np.append(found, OUTSIDE)[codes])


def at_large(analysis: Analysis, released: Floats, in_census: ArrayLike = 0) -> Floats:
    """Tallies of releases by [..., each of SEXES], with their sexes corrected and the census's marks off."""
    corrected, counts = released.copy(), analysis.counts
    if analysis.fish.carcass_sexes.are_known:
        corrected[..., :UNKNOWN] = true_sexes(released, counts.tag_sexes, counts.sex_error_rates)
        corrected[..., UNKNOWN] = 0
    return np.asarray(np.maximum(corrected - np.asarray(in_census), 0))
