"""What holds a counted area's estimate to its NuSEDS type."""

from collections.abc import Iterator

from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.areas import PASSAGE, Area
from estimates.analysis.methods.counts.rounds import Rounds
from estimates.analysis.methods.counts.series_warnings import (
    FEWEST_ROUNDS,
    FEWEST_ROUNDS_FOR_A_PEAK,
    poor_visibility_share,
)
from estimates.analysis.methods.type_criteria import Criterion

GOOD_COVERAGE, LEAST_COVERAGE = 0.8, 0.5
FULL_UPTIME, LEAST_UPTIME = 0.95, 0.9
_PEAK_MISSED = {"starts_on_its_peak", "ends_on_its_peak"}
_RUN_MISSED = {"starts_late", "ends_high", "gap_at_peak", *_PEAK_MISSED}


def criteria(area: Area) -> Iterator[Criterion]:
    if area.computed.estimate and area.survey == PASSAGE:
        yield from _of_passage(area)
    elif area.computed.estimate and (rounds := area.walked.rounds_for(area.estimator)):
        yield from _of_walks(area, rounds)
    elif area.computed.estimate == 0 and area.computed.basis:  # every fish that passed was removed
        yield from _of_passage(area)
    elif len(area.passage.counts if area.survey == PASSAGE else area.walked.walks.day):
        yield Criterion(6, Finding("type_not_detected" if area.computed.estimate == 0 else "type_presence"))


def _of_passage(area: Area) -> Iterator[Criterion]:
    sites = area.passage.sites
    uptime, by_the_hour = min(site.uptime for site in sites), any(site.is_by_the_hour for site in sites)
    yield Criterion(2, Finding("type_timed_passage")) if by_the_hour else Criterion(1, Finding("type_fence"))
    if uptime < FULL_UPTIME:
        best = 3 if by_the_hour and uptime < LEAST_UPTIME else 2
        yield Criterion(best, Finding("type_uptime", {"pct": 100 * uptime}))
    elif not by_the_hour and any(site.passage.hours_filled.any() for site in sites):
        yield Criterion(2, Finding("type_days_filled"))
    if _warns_of(area, {"passage_starts_late", "passage_ends_high"}):
        yield Criterion(2, Finding("type_run_not_covered"))


def _of_walks(area: Area, rounds: Rounds) -> Iterator[Criterion]:
    walks, is_aerial = {"walks": len(rounds)}, (rounds.walks.how == "aerial").mean() > 0.5
    if is_aerial:
        yield Criterion(3, Finding("type_aerial", walks))
    elif area.estimator == "peak":
        yield Criterion(3, Finding("type_peak", walks))
    elif area.estimator == "redds":
        yield Criterion(2, Finding("type_redds", walks))
        if area.plan.fish_per_redd_se is None:
            yield Criterion(3, Finding("type_redd_factor_untested"))
    else:
        yield from _of_a_curve(area, rounds)
    if len(rounds) < FEWEST_ROUNDS_FOR_A_PEAK:
        yield Criterion(4, Finding("type_few_visits", {"needed": FEWEST_ROUNDS_FOR_A_PEAK}))
    elif _warns_of(area, _PEAK_MISSED) and area.estimator != "redds":
        yield Criterion(4, Finding("type_peak_not_shown"))
    elif _warns_of(area, _RUN_MISSED):
        yield Criterion(3, Finding("type_run_not_covered"))
    coverage = rounds.coverage * len(rounds.reaches) / len(area.walked.reaches)
    if coverage < GOOD_COVERAGE - 1e-9:
        best = 4 if is_aerial or coverage < LEAST_COVERAGE else 3
        yield Criterion(best, Finding("type_coverage", {"pct": 100 * coverage}))
    if (poor := poor_visibility_share(rounds, unless_allowed_for=False)) > 0.5:
        yield Criterion(4 if is_aerial or poor > 0.9 else 3, Finding("type_visibility"))


def _of_a_curve(area: Area, rounds: Rounds) -> Iterator[Criterion]:
    yield Criterion(2, Finding("type_curve", {"walks": len(rounds)}))
    if FEWEST_ROUNDS_FOR_A_PEAK <= len(rounds) < FEWEST_ROUNDS:
        yield Criterion(3, Finding("type_few_visits", {"needed": FEWEST_ROUNDS}))
    if _warns_of(area, {"no_efficiency"}):
        yield Criterion(3, Finding("type_no_efficiency"))


def _warns_of(area: Area, codes: set[str]) -> bool:
    return any(warning.code in codes for warning in area.computed.warnings)
