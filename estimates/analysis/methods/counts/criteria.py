"""What limits a counted area's NuSEDS estimate type. Type 1 is the best, and type 6 the weakest.

Each `Criterion` is the best type that one fact allows, with that fact. The area gets the weakest of them.
"""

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
    """Yield every criterion that applies to the area; none if it was not surveyed."""
    estimate = area.computed.estimate
    records = area.passage.counts if area.survey == PASSAGE else area.walked.walks
    # An estimate of 0 is still a count if fish passed and all were removed.
    if area.survey == PASSAGE and estimate is not None and area.computed.basis:
        yield from _passage_criteria(area)
    elif estimate and (rounds := area.walked.rounds_for(area.estimator)):
        is_aerial = bool((rounds.walks.how == "aerial").mean() > 0.5)
        yield from _estimator_criteria(area, rounds, is_aerial)
        yield from _survey_criteria(area, rounds, is_aerial)
    elif records:
        yield Criterion(6, Finding("type_not_detected" if estimate == 0 else "type_presence"))


def _passage_criteria(area: Area) -> Iterator[Criterion]:
    sites = area.passage.sites
    is_by_the_hour = any(site.is_by_the_hour for site in sites)
    if is_by_the_hour:
        yield Criterion(2, Finding("type_timed_passage"))
    elif area.plan.device not in (None, "fence"):
        yield Criterion(2, Finding("type_not_a_fence"))
    else:
        yield Criterion(1, Finding("type_fence"))
    uptime = min(site.uptime for site in sites)
    if uptime < FULL_UPTIME:
        best = 3 if is_by_the_hour and uptime < LEAST_UPTIME else 2
        yield Criterion(best, Finding("type_uptime", {"pct": 100 * uptime}))
    elif not is_by_the_hour and any(site.passage.hours_filled.any() for site in sites):
        yield Criterion(2, Finding("type_days_filled"))
    if _has_warning(area, {"passage_starts_late", "passage_ends_high"}):
        yield Criterion(2, Finding("type_run_not_covered"))


def _estimator_criteria(area: Area, rounds: Rounds, is_aerial: bool) -> Iterator[Criterion]:
    """Yield the criteria that follow from how the walks were turned into an estimate."""
    walks = {"walks": len(rounds)}
    if is_aerial:
        yield Criterion(3, Finding("type_aerial", walks))
    elif area.estimator == "peak":
        yield Criterion(3, Finding("type_peak", walks))
    elif area.estimator == "redds":
        yield Criterion(2, Finding("type_redds", walks))
        if area.plan.fish_per_redd_se is None:
            yield Criterion(3, Finding("type_redd_factor_untested"))
    else:
        yield Criterion(2, Finding("type_curve", walks))
        if FEWEST_ROUNDS_FOR_A_PEAK <= len(rounds) < FEWEST_ROUNDS:
            yield Criterion(3, Finding("type_few_visits", {"needed": FEWEST_ROUNDS}))
        if _has_warning(area, {"no_efficiency"}):
            yield Criterion(3, Finding("type_no_efficiency"))


def _survey_criteria(area: Area, rounds: Rounds, is_aerial: bool) -> Iterator[Criterion]:
    """Yield the criteria that follow from how much of the run and of the stream the walks saw."""
    if len(rounds) < FEWEST_ROUNDS_FOR_A_PEAK:
        yield Criterion(4, Finding("type_few_visits", {"needed": FEWEST_ROUNDS_FOR_A_PEAK}))
    elif _has_warning(area, _PEAK_MISSED) and area.estimator != "redds":
        yield Criterion(4, Finding("type_peak_not_shown"))
    elif _has_warning(area, _RUN_MISSED):
        yield Criterion(3, Finding("type_run_not_covered"))

    # The rounds know only the reaches that were ever walked.
    coverage = rounds.coverage * len(rounds.reaches) / len(area.walked.reaches)
    if coverage < GOOD_COVERAGE - 1e-9:
        best = 4 if is_aerial or coverage < LEAST_COVERAGE else 3
        yield Criterion(best, Finding("type_coverage", {"pct": 100 * coverage}))

    poor_share = poor_visibility_share(rounds, unless_allowed_for=False)
    if poor_share > 0.5:
        best = 4 if is_aerial or poor_share > 0.9 else 3
        yield Criterion(best, Finding("type_visibility"))


def _has_warning(area: Area, codes: set[str]) -> bool:
    return any(warning.code in codes for warning in area.computed.warnings)
