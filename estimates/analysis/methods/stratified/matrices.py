"""Each Petersen stratum's matrix of releases by recoveries, scaled to its corrected M, C and R."""

from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.matching.sexes import correct_sex, merge_jacks
from estimates.analysis.methods.petersen.estimate import Working, planned_fit
from estimates.analysis.methods.stratified.area_fish import Sample, Samples
from estimates.analysis.methods.stratified.schemes import UNPLACED, Scheme
from estimates.analysis.strata.results import Stratum
from estimates.stats.petersen import Floats
from estimates.stats.pooling import Pooling
from estimates.stats.ratio import ratio
from estimates.stats.stratified_table import StratifiedTable


@dataclass(frozen=True, eq=False)
class Matrix:
    """`table` adds up to the stratum's M, C and R; `matched` holds the tags as they were counted.

    Tags and carcasses that fall in no stratum are shared out with the rest, and counted as unplaced.
    """

    stratum: Stratum  # Petersen's
    table: StratifiedTable
    matched: Floats
    unplaced_tags: float
    unplaced_carcasses: float

    def pooled(self, pooling: Pooling) -> "Matrix":
        matched = replace(self.table, recovered=self.matched).pooled(*pooling).recovered
        return replace(self, table=self.table.pooled(*pooling), matched=matched)


def build_matrices(
    analysis: Analysis, samples: Samples, scheme: Scheme, strata: list[Stratum]
) -> list[Matrix]:
    # One more row and column, the last, take the fish that are in no stratum.
    rows, columns = len(scheme.tagging.labels) + 1, len(scheme.recovery.labels) + 1
    tagged, lost = (
        _tally(sample, scheme.tagging.assign(sample) % rows, rows)
        for sample in (samples.releases, samples.lost_to_census)
    )
    released = np.maximum(correct_sex(tagged, analysis.counts.sex_error_rates) - lost, 0)
    examined = _tally(samples.carcasses, scheme.recovery.assign(samples.carcasses) % columns, columns)
    row = scheme.tagging.assign(samples.matched_releases) % rows
    column = scheme.recovery.assign(samples.matched_carcasses) % columns
    matched = _tally(samples.matched_carcasses, row * columns + column, rows * columns)
    by_sex = [merge_jacks(n, analysis.plan) for n in (released, matched.reshape(rows, columns, -1), examined)]
    workings = analysis.part(planned_fit).workings
    return [
        _scaled(s, workings[s.group], *(counts[..., s.group.sex_columns].sum(-1) for counts in by_sex))
        for s in strata
    ]


def _tally(sample: Sample, positions: np.ndarray, size: int) -> Floats:
    """Fish by [position, sex]."""
    return np.column_stack([np.bincount(positions, fish, size) for fish in sample.fish.T]).astype(float)


def _scaled(
    stratum: Stratum, working: Working, released: Floats, matched: Floats, examined: Floats
) -> Matrix:
    """Lost and missed tags have no release of their own, so they follow the tags that were matched."""
    parts = (released[:UNPLACED], matched[:UNPLACED, :UNPLACED], examined[:UNPLACED])
    totals = (max(working.marked, 0), working.recaptured, working.examined)
    table = StratifiedTable(
        *(part * ratio(total, part.sum()) for part, total in zip(parts, totals, strict=True))
    )
    return Matrix(stratum, table, parts[1], float(released[UNPLACED]), float(examined[UNPLACED]))
