"""The fish of a mark-recapture area by sex, length and capture history, scaled to its M, C and R."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.common_length import common_length
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.matching.sexes import merge_jacks, one_hot
from estimates.analysis.strata.groups import Group
from estimates.stats.petersen import Floats

FEWEST_MEASURED = 10  # to stand for others that were not
_HISTORIES = ("unrecovered tags", "unmarked carcasses", "marked carcasses")


@dataclass(frozen=True, eq=False)
class MeasuredFish:
    """A row for each sex and length that a group has."""

    sexes: np.ndarray  # positions in KNOWN_SEXES
    lengths: Floats
    histories: Floats  # [row, (tagged only, examined only, both)]


def carcass_lengths(analysis: Analysis) -> Floats:
    # Rounding keeps a converted length that lies on the bound of a class from slipping below it.
    return analysis.part(common_length).carcasses.round(3)


def measured_fish(analysis: Analysis, group: Group) -> MeasuredFish | Finding:
    """Fish with no length, and the corrections, follow the measured fish of their sex and history."""
    corrected, samples = analysis.part(planned_corrections), _samples(analysis, group)
    row = analysis.counts.areas.index(group.area) if len(corrected.marked) > 1 else 0
    marked, examined, recaptured = (
        n[row] for n in (corrected.marked, corrected.examined, corrected.recaptured)
    )
    totals = np.maximum([marked - recaptured, examined - recaptured, recaptured], 0)
    lengths = np.unique(np.concatenate([measured[np.isfinite(measured)] for measured, _ in samples]))
    table = np.zeros((len(marked), len(lengths), len(samples)))
    for history, (measured, fish) in enumerate(samples):
        known = np.isfinite(measured)
        for sex in (sex for sex in group.sex_columns if totals[history, sex] > 1e-9):
            by_length = np.bincount(np.searchsorted(lengths, measured[known]), fish[known, sex], len(lengths))
            if by_length.sum() < min(FEWEST_MEASURED, max(fish[:, sex].sum() / 2, 1e-9)):
                return Finding("too_few_measured", {"fish": _HISTORIES[history], "measured": by_length.sum()})
            table[sex, :, history] = by_length * totals[history, sex] / by_length.sum()
    sexes, at = np.nonzero(table.any(-1))
    return MeasuredFish(sexes, lengths[at], table[sexes, at])


def _samples(analysis: Analysis, group: Group) -> list[tuple[Floats, Floats]]:
    """For each history, its records' lengths and their fish by [record, sex]."""
    records, plan = analysis.part(season_records), analysis.plan
    releases, carcasses = records.releases, records.carcasses
    tags = one_hot(analysis.fish.releases["sex"]) @ analysis.counts.tag_sexes * releases["count"][:, None]
    tagged_here = releases.among("area", group.areas) | ~releases["mark_recapture"]
    lost = tagged_here & ~releases["excluded"] & ~releases["recovered"]
    found = carcasses["counted"] & carcasses.among("area", group.areas)
    dead, dead_lengths = merge_jacks(analysis.fish.carcass_sexes.fish, plan), analysis.part(carcass_lengths)
    unmarked, marked = found & ~carcasses["marked"], found & carcasses["marked"]
    return [
        (analysis.part(common_length).releases.round(3)[lost], merge_jacks(tags, plan)[lost]),
        (dead_lengths[unmarked], dead[unmarked]),
        (dead_lengths[marked], dead[marked]),
    ]


def carcasses_of(analysis: Analysis, group: Group) -> np.ndarray:
    """Those with a length."""
    carcasses = analysis.part(season_records).carcasses
    own = carcasses.among("area", group.areas) & carcasses.among("sex", group.sexes)
    return np.asarray(own & np.isfinite(analysis.part(carcass_lengths)))
