"""The two rates that most tests compare, for any strata: mark incidence and recovery rate."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from estimates.analysis.bias.results import Measure, Proportions
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, at_large, season_records
from estimates.analysis.matching.sexes import JACK, KNOWN_SEXES, merge_jacks
from estimates.stats.petersen import Floats, round_half_up

INCIDENCE = Measure(
    "Mark incidence",
    "Marked carcasses",
    "Carcasses examined",
    "No marked carcass was found.",
    "Every carcass was marked.",
    "examined",
    decimals=2,
    counts_marks=True,
)
RECOVERY_RATE = Measure(
    "Recovery rate",
    "Tags recovered",
    "Tags applied",
    "No tag was recovered.",
    "Every tag was recovered.",
    "marked",
    counts_marks=True,
)
_RATE_OF_ALL_RELEASES = replace(RECOVERY_RATE, basis="released")


def tested_sexes(analysis: Analysis) -> tuple[str, ...]:
    """Males and females, and jacks if any were marked and the plan keeps them apart; "" if unsexed."""
    if not analysis.fish.carcass_sexes.are_known:
        return ("",)
    records = analysis.part(season_records)
    fish = records.releases.tally() + records.carcasses.tally(records.carcasses["marked"])
    return KNOWN_SEXES if fish[0, JACK] and analysis.plan.jacks != "with_males" else KNOWN_SEXES[:JACK]


def is_sex(analysis: Analysis, rows: Records, sex: str) -> np.ndarray:
    if not sex:
        return np.ones(len(rows), dtype=bool)
    with_jacks = sex == "male" and analysis.plan.jacks == "with_males"
    return np.asarray((rows.sex == KNOWN_SEXES.index(sex)) | (with_jacks & (rows.sex == JACK)))


def by_tested_sex(analysis: Analysis, tally: Floats) -> Floats:
    if analysis.part(tested_sexes) == ("",):
        return np.asarray(tally.sum(1, keepdims=True))
    return merge_jacks(tally, analysis.plan)[:, : len(analysis.part(tested_sexes))]


def carcass_share(
    analysis: Analysis, measure: Measure, labels: Sequence[str], strata: ArrayLike, hit: np.ndarray
) -> Proportions:
    """Of the carcasses in C, by sex."""
    carcasses = analysis.part(season_records).carcasses
    hits, totals = (
        by_tested_sex(analysis, carcasses.tally(carcasses["counted"] & wanted, strata, len(labels)))
        for wanted in (hit, True)
    )
    return Proportions(measure, tuple(labels), analysis.part(tested_sexes), hits, totals)


def pooled_share(
    rows: Records,
    measure: Measure,
    labels: Sequence[str],
    strata: np.ndarray,
    hit: np.ndarray,
    among: np.ndarray,
) -> Proportions:
    """Of any rows, with the sexes together."""
    hits, totals = (
        rows.tally(among & wanted, strata, len(labels)).sum(1, keepdims=True) for wanted in (hit, True)
    )
    return Proportions(measure, tuple(labels), ("",), hits, totals)


def incidence(analysis: Analysis, labels: Sequence[str], strata: ArrayLike) -> Proportions:
    """`strata` places each carcass."""
    return carcass_share(
        analysis, INCIDENCE, labels, strata, analysis.part(season_records).carcasses["marked"]
    )


def recovery_rate(analysis: Analysis, labels: Sequence[str], strata: np.ndarray) -> Proportions:
    """`strata` places each release. The tags applied are those in M: steps 2 to 4, in each stratum."""
    records, size = analysis.part(season_records), len(labels)
    releases, carcasses, origin = records.releases, records.carcasses, records.of_release(strata)
    released = at_large(
        analysis,
        releases.tally(~releases["excluded"], strata, size),
        carcasses.tally(records.lost_to_census, origin, size),
    )
    recovered = carcasses.tally(records.with_tag & carcasses["counted"], origin, size)
    return recovered_of(analysis, RECOVERY_RATE, labels, recovered, released)


def recovery_rate_of_all(analysis: Analysis, labels: Sequence[str], strata: np.ndarray) -> Proportions:
    """Before any exclusion, for the tests that decide what to exclude."""
    records, size = analysis.part(season_records), len(labels)
    carcasses = records.carcasses
    found = records.with_tag & ~carcasses["census"] & ~carcasses["early"]
    released = at_large(analysis, records.releases.tally(True, strata, size))
    recovered = carcasses.tally(found, records.of_release(strata), size)
    return recovered_of(analysis, _RATE_OF_ALL_RELEASES, labels, recovered, released)


def recovered_of(
    analysis: Analysis, measure: Measure, labels: Sequence[str], recovered: Floats, released: Floats
) -> Proportions:
    hits = by_tested_sex(analysis, recovered)
    # Sex errors can leave a small stratum with more recoveries of one sex than releases.
    totals = np.maximum(round_half_up(by_tested_sex(analysis, released)), hits)
    sums = np.maximum(round_half_up(by_tested_sex(analysis, released).sum(0)), hits.sum(0))
    return Proportions(measure, tuple(labels), analysis.part(tested_sexes), hits, totals, sums)
