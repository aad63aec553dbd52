"""Steps 3 to 7 for many sets of counts at once: a bootstrap's replicates, or a season's days."""

import numpy as np

from estimates.analysis.corrections import correct, ratio
from estimates.analysis.counts import FieldCounts
from estimates.analysis.pooled import sex_groups
from estimates.analysis.season import Analysis
from estimates.stats.petersen import Floats, petersen, petersen_variance, round_half_up


def pooled_estimates(analysis: Analysis, counts: FieldCounts) -> tuple[Floats, Floats]:
    """Estimates and variances by [set, stratum of `analysis.pooled`].

    Each stratum keeps the method that the season's own data gave it. A census is zero here, and so is a
    stratum without carcasses. Where a set has more marks recovered than at large, M is raised to R.
    """
    plan, strata = analysis.plan, analysis.pooled.strata
    by_area, columns = "area" in plan.stratify_by, sex_groups(plan, "sex" in plan.stratify_by)
    corrected = correct(counts, plan, by_area)

    def working(area: str, sex: str) -> tuple[Floats, Floats, Floats]:
        row = counts.areas.index(area) if by_area else 0
        marked, examined, recaptured = (
            values[:, row, columns[sex]].sum(-1)
            for values in (corrected.marked, corrected.examined, corrected.recaptured)
        )
        if plan.round_counts:
            marked, recaptured = round_half_up(marked), round_half_up(recaptured)
        recaptured = np.minimum(recaptured, examined)
        return np.maximum(marked, recaptured), examined, recaptured

    estimates, variances = np.zeros((2, len(counts.examined), len(strata)))
    for at, stratum in enumerate(strata):
        if stratum.working is None or stratum.estimate is None:
            continue
        marked, examined, recaptured = working(stratum.area, stratum.sex)
        if stratum.method == "jack_expansion":
            males, _, male_marks = working(stratum.area, "male")
            estimates[:, at] = examined * (plan.jack_expansion or 0) * ratio(males, male_marks)
        else:
            estimates[:, at] = petersen(marked, examined, recaptured, plan.formula) * (examined > 0)
            variances[:, at] = petersen_variance(marked, examined, recaptured, plan.formula)
    return estimates, variances
