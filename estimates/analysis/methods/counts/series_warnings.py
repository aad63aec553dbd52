"""The warnings that the shape of a series of walks gives rise to."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.result import iso_day
from estimates.analysis.methods.counts.rounds import Rounds
from estimates.analysis.methods.counts.walks import Series
from estimates.stats.run_shape import RunShape, run_shape

FEWEST_ROUNDS = 5
FEWEST_ROUNDS_FOR_A_PEAK = 3
HIGH_END = 0.2  # of the highest count
HIGH_END_FOR_A_PEAK = 0.6
USUAL_SURVEY_LIFE_DAYS = 10  # only to judge gaps by, where the plan states none
MOST_UNSEEN = 1 / 3  # of the fish, in reaches that were missed or walked in part
POOR_VISIBILITY = ("poor", "very poor", "bad", "low", "nil", "none", "turbid", "muddy")
_UNUSUAL_GAP = 1.75  # times the usual gap: a round was skipped
_LONGEST_GAP = 1.5  # survey lives
_MOST_IN_POOR_VISIBILITY = 0.25  # of the run


def curve_warnings(rounds: Rounds, series: Series | Rounds, survey_life: float | None) -> Iterator[Finding]:
    """Yield the warnings for an estimator that needs counts of the whole run.

    The run's shape is judged from `series`, which may have dates of zero besides the rounds.
    `survey_life` is None for redds, which are still there after a gap between walks.
    """
    if len(rounds) < FEWEST_ROUNDS:
        yield Finding("few_walks", {"walks": len(rounds), "needed": FEWEST_ROUNDS})
    if not rounds.counts.any():
        return
    shape = run_shape(series.days, series.counts)
    yield from _high_end_warnings(series.days, shape, HIGH_END)
    if survey_life:
        yield from _gap_warning(series.days, shape, survey_life)
    yield from _two_peaks_warning(series.days, shape)
    yield from _unseen_fish_warnings(rounds, uses_efficiency=True)


def peak_warnings(rounds: Rounds, survey_life: float | None) -> Iterator[Finding]:
    """Yield the warnings for a peak count, which needs only the top of the run."""
    if len(rounds) < FEWEST_ROUNDS_FOR_A_PEAK:
        yield Finding("few_walks", {"walks": len(rounds), "needed": FEWEST_ROUNDS_FOR_A_PEAK})
    if not rounds.counts.any():
        return
    shape = run_shape(rounds.days, rounds.counts)
    yield from _high_end_warnings(rounds.days, shape, HIGH_END_FOR_A_PEAK)
    yield from _gap_warning(rounds.days, shape, survey_life or USUAL_SURVEY_LIFE_DAYS)
    yield from _two_peaks_warning(rounds.days, shape)
    yield from _unseen_fish_warnings(rounds, uses_efficiency=False)


def poor_visibility_share(rounds: Rounds, unless_allowed_for: bool) -> float:
    """Return the share of the run that was counted in poor visibility.

    With `unless_allowed_for`, a walk that states its own efficiency does not count as poor.
    """
    is_poor = np.array([word.casefold() in POOR_VISIBILITY for word in rounds.walks.visibility])
    if unless_allowed_for:
        is_poor &= np.isnan(rounds.walks.efficiency)
    poor_by_round = np.bincount(rounds.round_of_walk, is_poor) / np.bincount(rounds.round_of_walk)
    # A count is low when little could be seen, so a round weighs at least the mean of its neighbours.
    padded = np.pad(rounds.counts, 1)
    weights = np.maximum(rounds.counts, (padded[:-2] + padded[2:]) / 2)
    if not weights.any():
        return float(poor_by_round.mean())
    return float(poor_by_round @ weights / weights.sum())


def _high_end_warnings(days: np.ndarray, shape: RunShape, highest_allowed: float) -> Iterator[Finding]:
    """Yield a warning for a first or last count that is over that share of the highest count."""
    if len(days) < 2:
        return
    if shape.first_share > highest_allowed:
        code = "starts_on_its_peak" if shape.first_share == 1 else "starts_late"
        yield Finding(code, {"day": iso_day(days[0]), "pct": 100 * shape.first_share})
    if shape.last_share > highest_allowed:
        code = "ends_on_its_peak" if shape.last_share == 1 else "ends_high"
        yield Finding(code, {"day": iso_day(days[-1]), "pct": 100 * shape.last_share})


def _gap_warning(days: np.ndarray, shape: RunShape, survey_life: float) -> Iterator[Finding]:
    """Yield a warning if fish could have come and gone unseen between two rounds near the peak."""
    before = shape.before_longest_gap
    if before is None:
        return
    gap = shape.longest_gap_days
    round_was_skipped = gap > survey_life and gap >= _UNUSUAL_GAP * shape.usual_gap_days
    if round_was_skipped or gap > _LONGEST_GAP * survey_life:
        numbers = {"first": iso_day(days[before]), "last": iso_day(days[before + 1])}
        yield Finding("gap_at_peak", {**numbers, "days": gap})


def _two_peaks_warning(days: np.ndarray, shape: RunShape) -> Iterator[Finding]:
    if shape.second_peak is not None:
        first, last = sorted((shape.highest, shape.second_peak))
        yield Finding("two_peaks", {"first": iso_day(days[first]), "last": iso_day(days[last])})


def _unseen_fish_warnings(rounds: Rounds, uses_efficiency: bool) -> Iterator[Finding]:
    """Yield a warning if much of the run was in water that was not walked, or not clear."""
    unseen = rounds.share_of(rounds.filled + rounds.unsurveyed)
    if unseen > MOST_UNSEEN:
        yield Finding("much_unsurveyed", {"pct": 100 * unseen})
    poor = poor_visibility_share(rounds, unless_allowed_for=uses_efficiency)
    if poor > _MOST_IN_POOR_VISIBILITY:
        yield Finding("poor_visibility", {"pct": 100 * poor})
