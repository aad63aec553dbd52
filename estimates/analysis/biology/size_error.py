"""The error that selection by size may leave in each age's weight, after the weights have allowed for it."""

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.common_length import common_length
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, season_records
from estimates.stats.petersen import Floats

SELECTION_SD = 0.35  # of the change in the log of the chance of being found, for each year of age


def selection_errors(analysis: Analysis, age_of_carcass: np.ndarray, years: Floats) -> Floats:
    """Return, for each age, what one standard deviation of unseen selection adds to the log of its weight.

    age_of_carcass: for each row of `Fish.carcasses`, the position of its age, or OUTSIDE.
    years: for each age, how much older it is than the mean aged fish.

    Only marks of an age's size show how readily it was found. With few of them, the fit stays near an even
    chance, and leaves most of any true difference (equation 2 of docs/methods/ages.md).
    """
    ages = len(years)
    carcasses = analysis.part(season_records).carcasses
    lengths = analysis.part(common_length).carcasses
    is_measured = np.isfinite(lengths)
    is_known = is_measured & (age_of_carcass != OUTSIDE)
    if not is_known.any():
        return SELECTION_SD * years
    mean_lengths = np.full(ages, np.inf)
    for age in np.unique(age_of_carcass[is_known]):
        mean_lengths[age] = lengths[is_known & (age_of_carcass == age)].mean()

    nearest_age = np.abs(lengths[is_measured, None] - mean_lengths).argmin(axis=1)
    fish = carcasses["count"][is_measured]
    is_marked = carcasses["marked"][is_measured]
    marked = np.bincount(nearest_age, fish * is_marked, ages)
    unmarked = np.bincount(nearest_age, fish * ~is_marked, ages)
    share_left = 1 / (1 + np.minimum(marked, unmarked) * SELECTION_SD**2)
    return np.asarray(SELECTION_SD * years * share_left)
