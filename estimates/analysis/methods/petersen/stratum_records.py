"""The field counts behind one stratum, before the corrections."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, season_records


@dataclass(frozen=True)
class FieldTotal:
    """Fish recorded, and those that then leave: early carcasses, and by each of `Fish.exclusions`."""

    recorded: int
    early: int
    excluded: tuple[int, ...]


@dataclass(frozen=True)
class FieldTotals:
    areas: tuple[str, ...]
    sexes: tuple[str, ...]
    tags: FieldTotal
    carcasses: FieldTotal
    marks: FieldTotal


def field_totals(analysis: Analysis, areas: tuple[str, ...], sexes: tuple[str, ...]) -> FieldTotals:
    records, rules = analysis.part(season_records), len(analysis.fish.exclusions)
    releases, carcasses = records.releases, records.carcasses
    tagged, found = (rows.among("area", areas) & rows.among("sex", sexes) for rows in (releases, carcasses))

    def total(rows: Records, wanted: np.ndarray, early: np.ndarray | np.bool_) -> FieldTotal:
        excluded = tuple(rows.total(wanted & ~early & (rows["rule"] == number)) for number in range(rules))
        return FieldTotal(rows.total(wanted), rows.total(wanted & early), excluded)

    return FieldTotals(
        areas,
        sexes,
        total(releases, tagged, np.False_),
        total(carcasses, found, carcasses["early"]),
        total(carcasses, found & carcasses["marked"], carcasses["early"]),
    )
