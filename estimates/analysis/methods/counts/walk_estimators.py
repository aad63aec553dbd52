"""An area's escapement from its walks: by area under the curve, by its peak count, or by its redds.

The equations' numbers are those of docs/methods/counts.md.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.result import CountEstimate, iso_day, too_long_a_season
from estimates.analysis.methods.counts.rounds import Rounds
from estimates.analysis.methods.counts.series_warnings import curve_warnings, peak_warnings
from estimates.analysis.methods.counts.walks import ESTIMATORS, Series, WalkedArea
from estimates.stats.area_under_curve import Area, gaussian_curve, trapezoid, trapezoid_weights
from estimates.stats.error_budget import Error, skewed_limits
from estimates.stats.expansion_factor import FEWEST_PAIRS
from estimates.stats.petersen import Floats

GUESSED_CV = 0.5  # of fish that no walk saw: in a missed reach, or beyond the ends of the series
UNSURVEYED_CV = 0.3  # of the density in the part of a reach that was not walked
LARGEST_MISFIT = 0.15  # between the curve's area and that of the counts themselves


def estimate_walks(area: WalkedArea, estimator: str) -> CountEstimate:
    """Return the area's escapement by one of `ESTIMATORS`, or the problem that prevents it."""
    column, plan_key = ESTIMATORS[estimator]
    rounds = area.rounds_for(estimator)
    if rounds is None:
        return CountEstimate(estimator, problem=Finding(f"no_{column}_counts"))
    if problem := too_long_a_season(rounds.days[0], rounds.days[-1]):
        return CountEstimate(estimator, problem=problem)
    factor = getattr(area.plan, plan_key)
    if not factor:
        return CountEstimate(estimator, problem=Finding(f"no_{plan_key}"))

    functions = {"trapezoid": _by_trapezoid, "gaussian": _by_gaussian, "peak": _by_peak, "redds": _by_redds}
    result = functions[estimator](area, rounds, factor)
    if result.estimate is None:
        return result
    if result.estimate == 0 and area.fish_seen:
        return CountEstimate(estimator, problem=Finding("nothing_to_expand", {"seen": area.fish_seen}))
    return replace(
        result,
        limits=_limits(result, result.estimate, area, rounds),
        warnings=(*result.warnings, *_common_warnings(estimator, result.estimate, area, rounds)),
        notes=tuple(_notes(result, area, rounds)),
    )


def _by_trapezoid(area: WalkedArea, rounds: Rounds, survey_life: float) -> CountEstimate:
    """Return the fish-days under straight lines between the counts, over survey life (equation 1)."""
    series = area.live_series(rounds)
    if problem := too_long_a_season(series.days[0], series.days[-1]):
        return CountEstimate("trapezoid", problem=problem)
    under_lines = trapezoid(series.days, series.counts)
    fish_under_lines = under_lines.area / survey_life
    # Half a survey life is added at an end that is not zero. Those fish do not depend on the life's length.
    fish_at_ends = series.counts[[0, -1]] / 2
    estimate = fish_under_lines + float(fish_at_ends.sum())
    # No walk saw the fish at the ends, or those between the outermost walks and the dates of zero.
    days_to_zero = np.abs(series.days[[0, -1]] - rounds.days[[0, -1]])
    fish_guessed = fish_at_ends + rounds.counts[[0, -1]] * days_to_zero / 2 / survey_life
    fish_per_count = trapezoid_weights(series.days)[series.is_round] / survey_life
    errors = (
        _scatter_error(under_lines, fish_per_unit=1 / survey_life),
        Error("ends", float(((GUESSED_CV * fish_guessed) ** 2).sum())),
        _unsurveyed_error(rounds, fish_per_count),
        _factor_error("survey_life", fish_under_lines, survey_life, area.plan.survey_life_se),
        _efficiency_error(area, "live", estimate),
    )
    warnings = _live_curve_warnings(rounds, series, survey_life)
    fish_days = estimate * survey_life
    return CountEstimate("trapezoid", estimate, errors=errors, basis=fish_days, warnings=warnings)


def _by_gaussian(area: WalkedArea, rounds: Rounds, survey_life: float) -> CountEstimate:
    """Return the fish-days under a Gaussian curve through the counts, over survey life (equation 2)."""
    series = area.live_series(rounds)
    warnings = _live_curve_warnings(rounds, series, survey_life)
    if not rounds.counts.any():
        return CountEstimate("gaussian", 0.0, basis=0.0, warnings=warnings)
    curve = gaussian_curve(series.days, series.counts)
    if curve is None:
        return CountEstimate("gaussian", problem=Finding("no_curve"))
    fish_days = curve.area.area
    estimate = fish_days / survey_life
    fish_per_count = trapezoid_weights(series.days)[series.is_round] / survey_life
    errors = (
        _scatter_error(curve.area, fish_per_unit=1 / survey_life),
        _unsurveyed_error(rounds, fish_per_count),
        _factor_error("survey_life", estimate, survey_life, area.plan.survey_life_se),
        _efficiency_error(area, "live", estimate),
    )
    by_trapezoid = fish_per_count @ rounds.counts + series.counts[[0, -1]].sum() / 2
    warnings += tuple(_misfit_warning(estimate, by_trapezoid))
    return CountEstimate("gaussian", estimate, errors=errors, basis=fish_days, curve=curve, warnings=warnings)


def _by_peak(area: WalkedArea, rounds: Rounds, factor: float) -> CountEstimate:
    """Return the peak count of live and dead fish, times the factor (equation 3)."""
    index = area.peak_index
    assert index
    warnings = tuple(peak_warnings(rounds, area.plan.survey_life_days))
    if area.plan.peak_factor_sd is None and index.fish:
        warnings += (Finding("factor_without_error"),)
    factor_variance = (index.fish * (area.plan.peak_factor_sd or 0)) ** 2
    is_peak_round = np.arange(len(rounds)) == index.round
    errors = (
        # The plan does not say how many pairs the factor rests on, so the limits take DFO's minimum.
        Error("peak_factor", factor_variance, degrees_of_freedom=FEWEST_PAIRS - 1),
        _unsurveyed_error(rounds, fish_per_count=factor * is_peak_round),
    )
    return CountEstimate("peak", factor * index.fish, errors=errors, basis=index.fish, warnings=warnings)


def _by_redds(area: WalkedArea, rounds: Rounds, fish_per_redd: float) -> CountEstimate:
    """Return the redds under a Gaussian curve, or else their sum, times the fish per redd (equation 4)."""
    summed_redds = float(rounds.counts.sum())
    # The curve is fitted to the rounds' numbers, not their dates, so that its area is in redds.
    curve = gaussian_curve(np.arange(1, len(rounds) + 1), rounds.counts)
    if curve:
        redds = curve.area
    else:
        # The published variance of a sum is zero. The limits add the luck of which redds were seen.
        efficiency = area.usual_efficiency("new_redds") or 1
        binomial_variance = summed_redds * max(1 / efficiency - 1, 0)
        redds = Area(summed_redds, variance=0, cautious_variance=binomial_variance, degrees_of_freedom=np.inf)
    estimate = fish_per_redd * redds.area
    errors = (
        _scatter_error(redds, fish_per_unit=fish_per_redd),
        _unsurveyed_error(rounds, fish_per_count=np.full(len(rounds), fish_per_redd)),
        _efficiency_error(area, "new_redds", estimate),
        _factor_error("fish_per_redd", estimate, fish_per_redd, area.plan.fish_per_redd_se),
    )
    warnings = (
        *curve_warnings(rounds, rounds, None),
        *_misfit_warning(estimate, fish_per_redd * summed_redds),
    )
    return CountEstimate("redds", estimate, errors=errors, basis=redds.area, curve=curve, warnings=warnings)


def _scatter_error(area: Area, fish_per_unit: float) -> Error:
    """Return the error that the counts' scatter gives to an area under a curve, turned into fish."""
    scale = fish_per_unit**2
    return Error("counts", area.variance * scale, area.degrees_of_freedom, area.cautious_variance * scale)


def _factor_error(source: str, fish: float, factor: float, standard_error: float | None) -> Error:
    """Return the error of `fish` that were multiplied or divided by a factor: they take on its CV."""
    cv = (standard_error or 0) / factor
    return Error(source, (fish * cv) ** 2)


def _efficiency_error(area: WalkedArea, column: str, fish: float) -> Error:
    """Return the error that observer efficiency gives to `fish`; zero if no efficiency was applied."""
    efficiency = area.usual_efficiency(column)
    if efficiency is None:
        return Error("efficiency", 0.0)
    return _factor_error("efficiency", fish, efficiency, area.plan.observer_efficiency_se)


def _unsurveyed_error(rounds: Rounds, fish_per_count: Floats) -> Error:
    """Return the error of the fish in water that was not walked.

    `fish_per_count`, of shape (rounds,), is what one more fish in a round's count adds to the estimate.
    One ratio fills all the rounds that missed a reach, so its fish are summed before they are squared.
    """
    in_missed_reaches = fish_per_count @ rounds.filled  # (reaches,)
    in_unwalked_parts = fish_per_count @ rounds.unsurveyed
    variance = float(((GUESSED_CV * in_missed_reaches) ** 2).sum())
    for_limits_only = float(((UNSURVEYED_CV * in_unwalked_parts) ** 2).sum())
    return Error("unsurveyed", variance, cautious_variance=variance + for_limits_only)


def _live_curve_warnings(rounds: Rounds, series: Series, survey_life: float) -> tuple[Finding, ...]:
    ignored = [Finding("zero_date_ignored", {"day": iso_day(day)}) for day in series.zeros_ignored]
    return (*curve_warnings(rounds, series, survey_life), *ignored)


def _misfit_warning(by_curve: float, by_counts: float) -> Iterator[Finding]:
    """Yield a warning if a fitted curve gives a very different estimate from the counts themselves."""
    if abs(by_curve - by_counts) > LARGEST_MISFIT * by_counts:
        yield Finding("curve_misfits", {"curve": by_curve, "counts": float(by_counts)})


def _limits(
    result: CountEstimate, estimate: float, area: WalkedArea, rounds: Rounds
) -> tuple[float, float] | None:
    """Return log-normal 95% limits, raised to the fish that were seen; None if no error is known."""
    lower, upper = skewed_limits(estimate, result.errors)
    if upper <= lower:
        return None
    fewest = area.fish_seen
    if result.estimator == "redds":
        fewest = max(fewest, _fewest_fish_by_redds(area, rounds))
    fewest = min(fewest, estimate)
    return max(lower, fewest), max(upper, area.fish_seen)


def _fewest_fish_by_redds(area: WalkedArea, rounds: Rounds) -> float:
    """Return the lower limit that would hold if there were no redds but those seen."""
    fish_per_redd = area.plan.fish_per_redd or 1
    # An efficiency above 1 says that some of the redds seen were false.
    overcount = max(area.usual_efficiency("new_redds") or 1, 1)
    fish = fish_per_redd * float(rounds.counts_seen.sum()) / overcount
    errors = (
        _factor_error("fish_per_redd", fish, fish_per_redd, area.plan.fish_per_redd_se),
        _efficiency_error(area, "new_redds", fish),
    )
    lower, _ = skewed_limits(fish, errors)
    return lower


def _common_warnings(estimator: str, estimate: float, area: WalkedArea, rounds: Rounds) -> Iterator[Finding]:
    """Yield the warnings that do not depend on the shape of the series."""
    if estimate < area.fish_seen:
        yield Finding("below_fish_seen", {"seen": area.fish_seen})
    never_walked = [reach for reach in area.reaches if reach not in rounds.reaches]
    if never_walked:
        yield Finding("reach_never_walked", {"reaches": ", ".join(never_walked)})
    if estimator in ("trapezoid", "gaussian") and estimate and not area.usual_efficiency("live"):
        yield Finding("no_efficiency")


def _notes(result: CountEstimate, area: WalkedArea, rounds: Rounds) -> Iterator[Finding]:
    """Yield notes on the errors that the plan does not state, on filled reaches, and on a count of none."""
    is_unstated = {
        "survey_life": area.plan.survey_life_se is None,
        "efficiency": area.plan.observer_efficiency_se is None,
        "fish_per_redd": area.plan.fish_per_redd_se is None,
    }
    for error in result.errors:
        if result.estimate and is_unstated.get(error.source):
            yield Finding(f"{error.source}_without_error")
    if rounds.filled.any():
        yield Finding("reaches_filled", {"pct": 100 * rounds.share_of(rounds.filled)})
    if not result.estimate:
        yield Finding("none_seen")
