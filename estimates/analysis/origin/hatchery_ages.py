"""The ages of each stratum's hatchery fish."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from estimates.analysis.biology.specimens import total_age
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.origin.sample import Sample
from estimates.analysis.origin.shares import StratumShare
from estimates.analysis.replicates import REPLICATES, random_stream
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio

OLDEST = 12
_UNKNOWN = 0


class HatcheryAges(NamedTuple):
    """The share of each total age, from 0 to OLDEST, among the hatchery fish. Age 0 has none."""

    shares: Floats  # (strata, ages)
    replicates: Floats  # (replicates, strata, ages)


def hatchery_ages(
    analysis: Analysis, sample: Sample, shares: Sequence[StratumShare | None]
) -> HatcheryAges | None:
    """Return each stratum's hatchery fish by age; None if no hatchery fish has an age.

    A stratum with no aged hatchery fish takes the ages of the others.
    """
    read = sample.readings
    year = analysis.data.info.year
    age_of_source = np.array([_age_in(year, source.brood_year) for source in read.sources], dtype=int)
    by_brood_year = np.append(age_of_source, _UNKNOWN)[read.origin]
    age_of_row = np.where(by_brood_year != _UNKNOWN, by_brood_year, _scale_ages(analysis))
    is_aged = age_of_row != _UNKNOWN
    stratum_of_row = analysis.part(expansion).stratum_of(analysis.part(season_records).carcasses)

    at_age = np.zeros((len(shares), OLDEST + 1))
    sample_sizes = np.zeros(len(shares))
    for stratum, share in enumerate(shares):
        if share is None:
            continue
        aged_clips, _ = sample.own_or_borrowed(stratum_of_row == stratum, read.clipped & is_aged, 1)
        # Each part of the hatchery share is spread over its own aged rows.
        by_row = _scaled_to(share.clipped, sample.weights * aged_clips)
        by_row += _scaled_to(share.detected.sum(), share.detected * is_aged)
        at_age[stratum] = np.bincount(age_of_row, by_row, OLDEST + 1)
        at_age[stratum] += np.bincount(age_of_source, share.inferred, OLDEST + 1)
        aged_sample = replace(sample, weights=by_row)
        sample_sizes[stratum] = max(aged_sample.effective_size(is_aged), 1)
    at_age[:, _UNKNOWN] = 0
    if not at_age.any():
        return None

    has_ages = at_age.any(axis=1, keepdims=True)
    age_shares = _scaled_to(1, np.where(has_ages, at_age, at_age.sum(axis=0)))
    # Gamma variates, scaled to sum to 1, are a Dirichlet draw that allows an age with no fish.
    # They are rounded, since a difference in the last digit could change every later draw.
    aged_fish = np.round(age_shares * sample_sizes[:, None], 9)
    drawn = random_stream("origin ages").gamma(aged_fish, size=(REPLICATES, *aged_fish.shape))
    return HatcheryAges(age_shares, _scaled_to(1, drawn))


def _scaled_to(total: float, values: Floats) -> Floats:
    """Return the values, scaled so that their last axis sums to `total`. Zeros stay zeros."""
    return total * ratio(values, values.sum(axis=-1, keepdims=True))


def _scale_ages(analysis: Analysis) -> np.ndarray:
    """Return each carcass row's total age by its scales, or _UNKNOWN."""
    lab = analysis.data.ages
    labels = analysis.part(season_records).carcasses["sample"]
    read_ages = [total_age(age) if age else _UNKNOWN for age in lab["age"]]
    # A carcass with no scales has row -1, which takes the last entry.
    ages = np.array([*read_ages, _UNKNOWN])[pd.Index(lab["sample"]).get_indexer(labels)]
    return np.where(ages <= OLDEST, ages, _UNKNOWN)


def _age_in(year: int, brood_year: int | None) -> int:
    """Return the total age of a brood in that year; _UNKNOWN if it has no year or an impossible one."""
    if brood_year and 0 < year - brood_year <= OLDEST:
        return year - brood_year
    return _UNKNOWN
