"""The estimate as it stood at the end of each day of recovery."""

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES, count_fish
from estimates.analysis.methods.interface import Course
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.stats.petersen import Z_95


def petersen_course(analysis: Analysis) -> Course | None:
    """From the day of the fifth mark recovered. Exclusions are those of the whole season."""
    carcasses, fit = analysis.part(season_records).carcasses, analysis.part(planned_fit)
    if analysis.counts.marks.sum() < FEWEST_RECAPTURES or not fit.escapement.total():
        return None
    days = np.unique(carcasses.days[carcasses["counted"]])
    daily = count_fish(analysis.data, analysis.fish, days)
    estimates, variances = (by_group.sum(1) for by_group in fit.repeated_on(daily, analysis.plan))
    shown, spread = daily.marks.sum((1, 2, 3)) >= FEWEST_RECAPTURES, Z_95 * np.sqrt(variances)
    lower = np.maximum(estimates - spread, 0)
    return Course(days[shown], estimates[shown], lower[shown], (estimates + spread)[shown])
