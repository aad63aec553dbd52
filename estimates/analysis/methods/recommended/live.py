"""The recommended estimate where live fish are tagged: one weighted Petersen fit serves every stratum."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.common_length import common_length
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, season_records
from estimates.analysis.findings import Finding
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.analysis.methods.recommended.marks_at_large import marks_at_large
from estimates.analysis.methods.recommended.study import area_names, in_study, sample_of, season_study
from estimates.analysis.replicates import REPLICATES, random_stream
from estimates.analysis.strata.groups import Group, marked_groups
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio
from estimates.stats.weighted_petersen.estimate import WeightedPetersen, sort_study, weighted_petersen
from estimates.stats.weighted_petersen.replicates import Draws, Errors

RECOMMENDED = "recommended"
_FEWEST_CARCASSES = 0.5  # in a stratum, counting its share of those not sexed


@dataclass(frozen=True, eq=False)
class LiveFit:
    """The season's weighted Petersen fit, its error and its replicates."""

    result: WeightedPetersen
    errors: Errors
    draws: Draws


def live_fit(analysis: Analysis) -> LiveFit | None:
    """Return the season's fit, or None unless it has live fish marked and carcasses examined."""
    study = analysis.part(season_study)
    if analysis.plan.tagging != "live" or study.marked <= 0 or not study.examined:
        return None
    result = weighted_petersen(sort_study(study))
    errors = Errors(result)
    return LiveFit(result, errors, errors.draw(REPLICATES, random_stream(RECOMMENDED)))


def live_strata(analysis: Analysis) -> list[Stratum]:
    """Return the recommended estimate of each group of fish that the plan reports."""
    return [_stratum(analysis, group) for group in analysis.part(marked_groups)]


def of_group(analysis: Analysis, by_area_and_sex: Floats, group: Group) -> Floats:
    """Return the sum over a group's areas and sexes of an array of shape (..., areas, sexes)."""
    areas = [area_names(analysis).index(area) for area in group.areas]
    in_areas = by_area_and_sex[..., areas, :]
    return np.asarray(in_areas[..., group.sex_columns].sum(axis=(-2, -1)))


def _stratum(analysis: Analysis, group: Group) -> Stratum:
    """Return a group's estimate, which is the sum of its carcasses' weights, or the reason for none."""
    fit = analysis.part(live_fit)
    if fit is None:
        problem = "nothing_at_large" if analysis.part(season_study).examined else "nothing_found"
        return without_estimate(group, RECOMMENDED, Finding(problem))
    result, pitch = fit.result, fit.result.fish.pitch

    def group_total(per_carcass: Floats) -> float:
        return float(of_group(analysis, result.by_area_and_sex(per_carcass), group))

    if group_total(np.ones(len(pitch.cells))) < _FEWEST_CARCASSES:
        return without_estimate(group, RECOMMENDED, Finding("nothing_found"))
    estimate = max(group_total(result.weights), group.handled)
    draws = of_group(analysis, fit.draws.sizes, group)  # shape (replicates,)
    draws = draws * analysis.part(marks_at_large).stated_factors  # the error of the plan's stated rates
    marks_in_group = group_total(ratio(pitch.marks, pitch.cells.count))
    warnings = _few_marks_warnings(result.fish.study.marks_seen, marks_in_group)
    return Stratum(group, RECOMMENDED, estimate, variance_of(draws), warnings=warnings, draws=draws)


def variance_of(draws: Floats) -> float:
    """Return the variance of a normal distribution whose central 68% is as wide as that of the draws.

    Their own variance will not do: with few recaptures the upper tail is so long that it has no finite one.
    """
    lower, upper = np.quantile(draws, (0.1587, 0.8413))
    return float((upper - lower) / 2) ** 2


def _few_marks_warnings(in_all: float, in_stratum: float) -> tuple[Finding, ...]:
    """Return a warning if few marks were recovered in the whole season, or else in the stratum."""
    if in_all < FEWEST_RECAPTURES:
        return (Finding("rests_on_few_marks", {"fewest": FEWEST_RECAPTURES}),)
    if round(in_stratum) < FEWEST_RECAPTURES:
        return (Finding("leans_on_other_strata", {"fewest": FEWEST_RECAPTURES}),)
    return ()


def carcass_weights(analysis: Analysis) -> Floats | None:
    """Return the fish that a carcass stands for, by row of `Fish.carcasses`, or None without a fit.

    A carcass outside the mark-recapture areas stands for itself alone.
    """
    if (fit := analysis.part(live_fit)) is None:
        return None
    studied = analysis.part(in_study)
    weights = np.ones(len(studied))
    weights[studied] = fit.result.fish.pitch.by_row(fit.result.weights)
    return weights


def live_weights(analysis: Analysis) -> Floats | None:
    """Return the fish that one caught at tagging stands for, by row of `Fish.handled`, or None."""
    if (fit := analysis.part(live_fit)) is None:
        return None
    handled = analysis.part(season_records).handled
    lengths = analysis.part(common_length).handled
    return fit.result.live_weights(sample_of(analysis, handled, lengths, handled["count"].astype(float)))


def weight_replicates(analysis: Analysis, kinds: np.ndarray, size: int) -> Floats | None:
    """Return what multiplies the weight of each kind of carcass in each replicate, shape (replicates, size).

    kinds: for each row of `Fish.carcasses`, its class (such as a stratum and age), or OUTSIDE.
    size: the number of kinds.
    """
    if (fit := analysis.part(live_fit)) is None:
        return None
    result, pitch = fit.result, fit.result.fish.pitch
    kind = kinds[analysis.part(in_study)]
    rows = kind != OUTSIDE
    counts = result.fish.study.carcasses.count[rows]
    by_entry = csr_array((counts, (kind[rows], pitch.entry_of_row[rows])), shape=(size, len(pitch.recorded)))
    by_cell = by_entry @ pitch.spread  # the carcasses of each kind in each cell, shape (kinds, cells)

    # How each effect changes the log of a kind's total weight, shape (kinds, columns).
    weight_slopes = (result.weights - 1)[:, None] * result.finding.columns
    log_slopes = ratio(by_cell @ weight_slopes, (by_cell @ result.weights)[:, None])
    return np.asarray(np.exp(fit.draws.effects @ log_slopes.T))
