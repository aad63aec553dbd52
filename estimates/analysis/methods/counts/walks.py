"""An area's escapement from its walks: by area under the curve, by its peak count, or by its redds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.result import CountEstimate, too_long_a_season
from estimates.analysis.methods.counts.rounds import Rounds, Walks, rounds_of
from estimates.analysis.methods.counts.series_warnings import curve_warnings, peak_warnings
from estimates.stats.area_under_curve import Area, gaussian_curve, trapezoid, trapezoid_weights
from estimates.stats.error_budget import Error, skewed_limits
from estimates.stats.expansion_factor import FEWEST_PAIRS
from estimates.stats.petersen import Floats
from estimates.stats.run_shape import last_highest
from surveys.format.plan import CountPlan

# What each estimator counts, and the key of the plan that it cannot do without.
ESTIMATORS = {
    "trapezoid": ("live", "survey_life_days"),
    "gaussian": ("live", "survey_life_days"),
    "peak": ("live", "peak_factor"),
    "redds": ("new_redds", "fish_per_redd"),
}
GUESSED_CV = 0.5  # of fish that no walk saw: in a missed reach, or beyond the ends of the series
UNSURVEYED_CV = 0.3  # of the density in the part of a reach that was not walked
LARGEST_MISFIT = 0.15  # between the curve's area and that of the counts themselves


@dataclass(frozen=True)
class PeakIndex:
    round: int
    day: float
    live: float
    dead: float

    @property
    def fish(self) -> float:
        return self.live + self.dead


@dataclass(frozen=True, eq=False)
class WalkedArea:
    plan: CountPlan
    reaches: tuple[str, ...]
    walks: Walks

    @property
    def estimator(self) -> str:
        """The plan's, or else the first that the plan gives the numbers for."""
        possible = (name for name, (_, key) in ESTIMATORS.items() if getattr(self.plan, key))
        return self.plan.estimator or next(possible, "trapezoid")

    @cached_property
    def live(self) -> Rounds | None:
        """Allowing for observer efficiency."""
        return self._rounds("live")

    @cached_property
    def live_as_seen(self) -> Rounds | None:
        """Not allowing for it, since a peak factor does."""
        walks = self.walks.counting("live")
        return rounds_of(walks, "live") if len(walks.day) else None

    @cached_property
    def redds(self) -> Rounds | None:
        return self._rounds("new_redds")

    def rounds_for(self, estimator: str) -> Rounds | None:
        if estimator == "peak":
            return self.live_as_seen
        return self.redds if estimator == "redds" else self.live

    @cached_property
    def peak_index(self) -> PeakIndex | None:
        """The highest live count, with the dead found by then; from the air, with those of that flight."""
        if not (rounds := self.live_as_seen):
            return None
        peak, dead = last_highest(rounds.counts), self.walks.counting("dead")
        at_peak = rounds.walks.where(rounds.round_of_walk == peak)
        is_counted = (dead.day <= at_peak.day[-1]) & ((dead.how != "aerial") | (dead.day >= at_peak.day[0]))
        if (at_peak.how == "aerial").all():
            is_counted &= dead.day >= at_peak.day[0]
        found = rounds_of(dead.where(is_counted), "dead") if is_counted.any() else None
        carcasses = float((found.expanded - found.filled).sum()) if found else 0.0
        return PeakIndex(peak, float(rounds.days[peak]), float(rounds.counts[peak]), carcasses)

    @cached_property
    def fish_seen(self) -> float:
        """The most fish that were certainly there: one round's live, and the carcasses found by then."""
        dead = self.walks.where(~np.isnan(self.walks.dead) & (self.walks.how != "aerial"))
        rounds = self.live_as_seen
        together = [
            live + dead.dead[dead.day <= rounds.last_day_of(number)].sum()
            for number, live in enumerate(rounds.counts_seen if rounds else ())
            if rounds
        ]
        return float(max([dead.dead.sum(), *together]))

    def usual_efficiency(self, what: str) -> float | None:
        """For walks that state none. The plan's is of redds or of fish, whichever its estimator counts."""
        if self.plan.observer_efficiency and ESTIMATORS[self.estimator][0] == what:
            return self.plan.observer_efficiency
        stated = self._stated_efficiencies(self.walks.counting(what), what)
        return float(np.nanmean(stated)) if not np.isnan(stated).all() else None

    def _stated_efficiencies(self, walks: Walks, what: str) -> Floats:
        return walks.efficiency if ESTIMATORS[self.estimator][0] == what else np.full(len(walks.day), np.nan)

    def _rounds(self, what: str) -> Rounds | None:
        walks = self.walks.counting(what)
        stated = self._stated_efficiencies(walks, what)
        efficiency = np.nan_to_num(stated, nan=self.usual_efficiency(what) or 1)
        return rounds_of(walks, what, efficiency) if len(walks.day) else None


def estimate_walks(area: WalkedArea, estimator: str) -> CountEstimate:
    what, needed = ESTIMATORS[estimator]
    rounds = area.rounds_for(estimator)
    if not rounds:
        return CountEstimate(estimator, problem=Finding(f"no_{what}_counts"))
    if problem := too_long_a_season(rounds.days[0], rounds.days[-1]):
        return CountEstimate(estimator, problem=problem)
    if not getattr(area.plan, needed):
        return CountEstimate(estimator, problem=Finding(f"no_{needed}"))
    by_estimator = {"trapezoid": _trapezoid, "gaussian": _gaussian, "peak": _peak, "redds": _redds}
    result = by_estimator[estimator](area, rounds)
    if result.estimate == 0 and area.fish_seen:
        return CountEstimate(estimator, problem=Finding("nothing_to_expand", {"seen": area.fish_seen}))
    return result if result.estimate is None else _with_limits(result, result.estimate, area, rounds)


def _trapezoid(area: WalkedArea, rounds: Rounds) -> CountEstimate:
    """Half a survey life is added at each end, so those fish do not depend on how long the life is."""
    life = area.plan.survey_life_days or 1
    between, beyond = trapezoid(rounds.days, rounds.counts), rounds.counts[[0, -1]] / 2
    estimate = between.area / life + float(beyond.sum())
    errors = (
        _scatter(between, 1 / life),
        Error("ends", float(((GUESSED_CV * beyond) ** 2).sum())),
        _missed_reaches(rounds, trapezoid_weights(rounds.days) / life),
        _stated("survey_life", between.area / life, life, area.plan.survey_life_se),
        _efficiency(area, "live", estimate),
    )
    warnings = tuple(curve_warnings(rounds, life))
    return CountEstimate("trapezoid", estimate, None, errors, estimate * life, warnings=warnings)


def _gaussian(area: WalkedArea, rounds: Rounds) -> CountEstimate:
    life, curve = area.plan.survey_life_days or 1, gaussian_curve(rounds.days, rounds.counts)
    warnings = tuple(curve_warnings(rounds, life))
    if not rounds.counts.any():
        return CountEstimate("gaussian", 0.0, basis=0.0, warnings=warnings)
    if curve is None:
        return CountEstimate("gaussian", problem=Finding("no_curve"))
    estimate = curve.area.area / life
    errors = (
        _scatter(curve.area, 1 / life),
        _missed_reaches(rounds, trapezoid_weights(rounds.days) / life),
        _stated("survey_life", estimate, life, area.plan.survey_life_se),
        _efficiency(area, "live", estimate),
    )
    joined = float(trapezoid_weights(rounds.days) @ rounds.counts) / life + rounds.counts[[0, -1]].sum() / 2
    warnings += tuple(_misfit(estimate, joined))
    return CountEstimate("gaussian", estimate, None, errors, curve.area.area, curve, warnings=warnings)


def _peak(area: WalkedArea, rounds: Rounds) -> CountEstimate:
    """The plan does not say how many pairs the factor rests on, so the limits take DFO's minimum."""
    index, factor = area.peak_index, area.plan.peak_factor or 1
    assert index
    warnings = tuple(peak_warnings(rounds, area.plan.survey_life_days))
    if area.plan.peak_factor_sd is None and index.fish:
        warnings += (Finding("factor_without_error"),)
    errors = (
        Error("peak_factor", (index.fish * (area.plan.peak_factor_sd or 0)) ** 2, FEWEST_PAIRS - 1),
        _missed_reaches(rounds, factor * (np.arange(len(rounds)) == index.round)),
    )
    return CountEstimate("peak", factor * index.fish, None, errors, index.fish, warnings=warnings)


def _redds(area: WalkedArea, rounds: Rounds) -> CountEstimate:
    """The curve is fitted to the rounds' numbers, not their dates, so that its area is in redds."""
    each, found = area.plan.fish_per_redd or 1, float(rounds.counts.sum())
    curve = gaussian_curve(np.arange(1, len(rounds) + 1), rounds.counts)
    redds = curve.area if curve else Area(found, 0, 0, np.inf)
    estimate = each * redds.area
    # Without a curve the published variance leaves out the luck of which redds were seen.
    overlooked = 0 if curve else found * max(1 / (area.usual_efficiency("new_redds") or 1) - 1, 0)
    errors = (
        _scatter(replace(redds, cautious_variance=max(redds.cautious_variance, overlooked)), each),
        _missed_reaches(rounds, np.full(len(rounds), each)),
        _efficiency(area, "new_redds", estimate),
        _stated("fish_per_redd", estimate, each, area.plan.fish_per_redd_se),
    )
    warnings = (*curve_warnings(rounds, None), *_misfit(estimate, each * found))
    return CountEstimate("redds", estimate, None, errors, redds.area, curve, warnings=warnings)


def _scatter(area: Area, fish_per_unit: float) -> Error:
    scale = fish_per_unit**2
    return Error("counts", area.variance * scale, area.degrees_of_freedom, area.cautious_variance * scale)


def _stated(source: str, fish: float, value: float, standard_error: float | None) -> Error:
    return Error(source, (fish * (standard_error or 0) / value) ** 2)


def _efficiency(area: WalkedArea, what: str, fish: float) -> Error:
    usual = area.usual_efficiency(what)
    is_the_plans = usual and ESTIMATORS[area.estimator][0] == what
    return _stated("efficiency", fish, usual or 1, area.plan.observer_efficiency_se if is_the_plans else None)


def _missed_reaches(rounds: Rounds, fish_per_count: Floats) -> Error:
    """One ratio fills all the rounds that missed a reach, so their errors add in step."""
    variance = float(((GUESSED_CV * fish_per_count @ rounds.filled) ** 2).sum())
    unsurveyed = float(((UNSURVEYED_CV * fish_per_count @ rounds.unsurveyed) ** 2).sum())
    return Error("unsurveyed", variance, cautious_variance=variance + unsurveyed)


def _misfit(by_curve: float, by_counts: float) -> Iterator[Finding]:
    if abs(by_curve - by_counts) > LARGEST_MISFIT * by_counts:
        yield Finding("curve_misfits", {"curve": by_curve, "counts": float(by_counts)})


def _with_limits(result: CountEstimate, estimate: float, area: WalkedArea, rounds: Rounds) -> CountEstimate:
    lower, upper = skewed_limits(estimate, result.errors)
    warnings = list(result.warnings)
    if estimate < area.fish_seen:
        warnings.append(Finding("below_fish_seen", {"seen": area.fish_seen}))
    if never := [reach for reach in area.reaches if reach not in rounds.reaches]:
        warnings.append(Finding("reach_never_walked", {"reaches": ", ".join(never)}))
    if result.estimator in ("trapezoid", "gaussian") and not area.usual_efficiency("live") and estimate:
        warnings.append(Finding("no_efficiency"))
    fewest = max(area.fish_seen, _fewest_by_redds(area, rounds) if result.estimator == "redds" else 0)
    limits = (max(lower, min(fewest, estimate)), max(upper, area.fish_seen)) if upper > lower else None
    return replace(result, limits=limits, warnings=tuple(warnings), notes=tuple(_notes(result, area, rounds)))


def _fewest_by_redds(area: WalkedArea, rounds: Rounds) -> float:
    """The lower limit if there were no redds but those seen, whatever the curve makes of them."""
    each, efficiency = area.plan.fish_per_redd or 1, area.usual_efficiency("new_redds") or 1
    fish = each * float(rounds.counts_seen.sum()) / max(efficiency, 1)
    errors = [_stated("fish_per_redd", fish, each, area.plan.fish_per_redd_se)]
    errors.append(_efficiency(area, "new_redds", fish))
    return skewed_limits(fish, errors)[0]


def _notes(result: CountEstimate, area: WalkedArea, rounds: Rounds) -> Iterator[Finding]:
    plan = area.plan
    unstated = {
        "survey_life": plan.survey_life_se is None,
        "efficiency": plan.observer_efficiency_se is None,
        "fish_per_redd": plan.fish_per_redd_se is None,
    }
    for error in result.errors:
        if unstated.get(error.source) and result.estimate:
            yield Finding(f"{error.source}_without_error")
    if rounds.filled.any():
        yield Finding("reaches_filled", {"pct": 100 * rounds.share_of(rounds.filled)})
    if not result.estimate:
        yield Finding("none_seen")
