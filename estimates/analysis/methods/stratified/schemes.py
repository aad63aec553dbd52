"""Sort a season's tags and carcasses into strata of time or place: the plan's, or a first choice of ours."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Literal

import numpy as np
import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.periods import AUTOMATIC_PERIODS, PeriodSet, equal_share_starts, period_set
from estimates.analysis.fieldwork.record_arrays import positions
from estimates.analysis.methods.stratified.area_fish import Sample, Samples
from estimates.stats.pooling import Pooling

Kind = Literal["temporal", "spatial"]
KINDS: tuple[Kind, ...] = ("temporal", "spatial")
UNPLACED = -1


@dataclass(frozen=True)
class Times:
    periods: PeriodSet
    automatic: bool

    @property
    def labels(self) -> tuple[str, ...]:
        return self.periods.labels

    def assign(self, sample: Sample) -> np.ndarray:
        return self.periods.assign(sample.days)

    def pooled(self, firsts: Sequence[int]) -> "Times":
        starts = tuple(self.periods.starts[first] for first in firsts)
        span = np.array([self.periods.first_day, self.periods.last_day])
        return Times(period_set("", starts, span), self.automatic)


@dataclass(frozen=True)
class Places:
    """Groups of reaches, or of sections."""

    groups: tuple[tuple[str, ...], ...]
    automatic: bool

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(" + ".join(group) for group in self.groups)

    def assign(self, sample: Sample) -> np.ndarray:
        """UNPLACED for a place that is in no group."""
        groups = {name: position for position, group in enumerate(self.groups) for name in group}
        return np.take([*groups.values(), UNPLACED], positions(sample.places, list(groups)))

    def pooled(self, firsts: Sequence[int]) -> "Places":
        runs = pairwise((*firsts, len(self.groups)))
        return Places(tuple(sum(self.groups[first:end], ()) for first, end in runs), self.automatic)


@dataclass(frozen=True)
class Scheme:
    """The strata of release and of recovery. Rows with one number in `row_groups` share a tagging rate."""

    kind: Kind
    tagging: Times | Places
    recovery: Times | Places
    row_groups: tuple[int, ...] = ()

    @property
    def automatic(self) -> bool:
        return self.tagging.automatic and self.recovery.automatic

    def pooled(self, pooling: Pooling) -> "Scheme":
        """Row groups are kept only while the rows are."""
        row_groups = self.row_groups if len(pooling.rows) == len(self.row_groups) else ()
        tagging, recovery = self.tagging.pooled(pooling.rows), self.recovery.pooled(pooling.columns)
        return Scheme(self.kind, tagging, recovery, row_groups)


def first_scheme(analysis: Analysis, kind: Kind, samples: Samples) -> Scheme:
    """Where the plan is silent: five periods of equal numbers, or each tagging reach by each section."""
    if kind == "temporal":
        dates = analysis.plan.strata.temporal
        tagging, recovery = _times(dates.tagging, samples.releases), _times(dates.recovery, samples.carcasses)
        return Scheme(kind, tagging, recovery, dates.row_groups)
    names, reaches = analysis.plan.strata.spatial, analysis.data.reaches
    sites = _places(names.tagging, reaches["reach"], samples.releases)
    sections = _places(names.recovery, reaches["section"], samples.carcasses)
    return Scheme(kind, sites, sections, names.row_groups)


def _times(planned: tuple[date, ...], sample: Sample) -> Times:
    starts = planned or equal_share_starts(sample.days, sample.fish.sum(1), AUTOMATIC_PERIODS)
    return Times(period_set("", starts, sample.days), automatic=not planned)


def _places(planned: tuple[tuple[str, ...], ...], in_order: pd.Series, sample: Sample) -> Places:
    if planned:
        return Places(planned, automatic=False)
    with_fish = set(sample.places) - {""}
    return Places(tuple((name,) for name in dict.fromkeys(in_order) if name in with_fish), automatic=True)
