"""The escapement's strata as arrays, for expanding what was sampled in each to the whole of it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records
from estimates.analysis.figure import figure_cells
from estimates.analysis.strata.results import Escapement, Stratum
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio
from surveys.format.columns import SEXES


@dataclass(frozen=True, eq=False)
class Expansion:
    """Arrays are by stratum. A stratum with no estimate has a size of zero."""

    escapement: Escapement
    sizes: Floats
    estimated: np.ndarray
    pools: Floats  # [stratum, stratum]: 1 where the second's ages and tag codes serve the first
    _areas: tuple[str, ...]
    _stratum_of: np.ndarray  # [area, recorded sex]

    @property
    def strata(self) -> tuple[Stratum, ...]:
        return self.escapement.strata

    def stratum_of(self, rows: Records) -> np.ndarray:
        return np.asarray(self._stratum_of[rows.positions("area", self._areas), rows.sex])

    def tally(self, rows: Records, wanted: np.ndarray | bool = True) -> Floats:
        """The wanted rows' fish in each stratum."""
        return self.tally_by(rows, np.where(wanted, 0, OUTSIDE), 1)[:, 0]

    def tally_by(self, rows: Records, kinds: np.ndarray, size: int) -> Floats:
        """Fish by [stratum, kind], given each row's kind or OUTSIDE."""
        cells = (self.stratum_of(rows) + 1) * (size + 1) + kinds + 1  # OUTSIDE is the first row and column
        table = np.bincount(cells, rows["count"], (len(self.strata) + 1) * (size + 1))
        return table.astype(float).reshape(-1, size + 1)[1:, 1:]

    def mask(self, strata: Sequence[Stratum]) -> np.ndarray:
        wanted = np.zeros(len(self.strata), dtype=bool)
        wanted[[self._positions[stratum.area, stratum.sex] for stratum in strata]] = True
        return np.asarray(wanted & self.estimated)

    def selections(self) -> Iterator[tuple[str, str, np.ndarray]]:
        """Each area and sex that a figure can have, with its estimated strata."""
        return iter(self._selections)

    @cached_property
    def covariances(self) -> Floats:
        """By [stratum, stratum], between strata that share a whole, a factor or joint draws."""
        between = self._covariances_from_factors()
        drawn = [
            at for at, s in enumerate(self.strata) if s.draws is not None and s.variance and np.ptp(s.draws)
        ]
        if len(drawn) > 1:
            errors = np.sqrt([self.strata[at].variance for at in drawn])
            correlations = np.corrcoef([np.asarray(self.strata[at].draws) for at in drawn]) - np.eye(
                len(drawn)
            )
            between[np.ix_(drawn, drawn)] = correlations * np.outer(errors, errors)
        for area in self.escapement.areas:
            for one, other in permutations(self.escapement.select(area), 2):
                if one.part_of and one.part_of == other.part_of:
                    at = self._positions[area, one.sex], self._positions[area, other.sex]
                    between[at] = one.part_of.covariance(one.part, other.part)
        return between

    def _covariances_from_factors(self) -> Floats:
        errors: dict[str, Floats] = defaultdict(lambda: np.zeros(len(self.strata)))
        for position, stratum in enumerate(self.strata):
            if stratum.part_of:
                for factor, (_, _, error) in stratum.part_of.shared_spreads(stratum.part).items():
                    errors[factor][position] = error
        by_factor = np.reshape(list(errors.values()), (len(errors), len(self.strata)))
        between: Floats = by_factor.T @ by_factor
        np.fill_diagonal(between, 0)
        return between

    @cached_property
    def _positions(self) -> dict[tuple[str, str], int]:
        return {(stratum.area, stratum.sex): at for at, stratum in enumerate(self.strata)}

    @cached_property
    def _selections(self) -> list[tuple[str, str, np.ndarray]]:
        cells = figure_cells(self.escapement.areas)
        masks = ((area, sex, self.mask(self.escapement.select(area, sex))) for area, sex in cells)
        return [(area, sex, mask) for area, sex, mask in masks if mask.any()]


def expansion(analysis: Analysis) -> Expansion:
    escapement, plan = analysis.part(adopted_escapement), analysis.plan
    strata, areas = escapement.strata, tuple(dict.fromkeys(analysis.data.reaches["area"]))
    stratum_of = np.full((len(areas), len(SEXES)), OUTSIDE)
    for position, stratum in enumerate(strata):
        for area in stratum.group.areas:
            stratum_of[areas.index(area), [SEXES.index(sex) for sex in stratum.group.sexes]] = position
    sexes = np.array([stratum.sex for stratum in strata], dtype=object)
    return Expansion(
        escapement,
        sizes=np.array([stratum.estimate or 0.0 for stratum in strata]),
        estimated=np.array([stratum.estimate is not None for stratum in strata], dtype=bool),
        pools=(sexes[:, None] == sexes).astype(float)
        if plan.composition == "pooled"
        else np.eye(len(strata)),
        _areas=areas,
        _stratum_of=stratum_of,
    )


def share_out(sizes: Floats, sampled: Floats, pools: Floats) -> Floats:
    """Divide sizes [..., stratum] as the samples [..., stratum, kind] of each one's pool are divided."""
    pooled = pools @ sampled
    return sizes[..., None] * ratio(pooled, pooled.sum(-1, keepdims=True))
