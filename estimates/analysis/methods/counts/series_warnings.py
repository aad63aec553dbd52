"""Reasons to doubt an estimate from a series of walks."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.findings import Finding
from estimates.analysis.methods.counts.result import iso_day
from estimates.analysis.methods.counts.rounds import Rounds
from estimates.stats.run_shape import RunShape, run_shape

FEWEST_ROUNDS = 5
FEWEST_ROUNDS_FOR_A_PEAK = 3
HIGH_END = 0.2  # of the highest count
HIGH_END_FOR_A_PEAK = 0.6
USUAL_SURVEY_LIFE_DAYS = 10  # only to judge gaps by, where the plan states none
MOST_UNSEEN = 1 / 3  # of the fish, in reaches that were missed or walked in part
POOR_VISIBILITY = ("poor", "very poor", "bad", "low", "nil", "none", "turbid", "muddy")
_UNUSUAL_GAP = 1.75  # times the usual one: a round was skipped
_MUCH_OF_THE_COUNT = 0.25


def curve_warnings(rounds: Rounds, survey_life: float | None) -> Iterator[Finding]:
    """For an estimator that needs the whole run. `survey_life` is None for redds, which outlast a gap."""
    if len(rounds) < FEWEST_ROUNDS:
        yield Finding("few_walks", {"walks": len(rounds), "needed": FEWEST_ROUNDS})
    if not rounds.counts.any():
        return
    shape = run_shape(rounds.days, rounds.counts)
    yield from _high_ends(rounds, shape, HIGH_END)
    if survey_life:
        yield from _gap(rounds, shape, survey_life)
    yield from _of_any_series(rounds, shape, uses_efficiency=True)


def peak_warnings(rounds: Rounds, survey_life: float | None) -> Iterator[Finding]:
    if len(rounds) < FEWEST_ROUNDS_FOR_A_PEAK:
        yield Finding("few_walks", {"walks": len(rounds), "needed": FEWEST_ROUNDS_FOR_A_PEAK})
    if rounds.counts.any():
        shape = run_shape(rounds.days, rounds.counts)
        yield from _high_ends(rounds, shape, HIGH_END_FOR_A_PEAK)
        yield from _gap(rounds, shape, survey_life or USUAL_SURVEY_LIFE_DAYS)
        yield from _of_any_series(rounds, shape, uses_efficiency=False)


def poor_visibility_share(rounds: Rounds, unless_allowed_for: bool) -> float:
    """The share of the run that was counted in poor water. A walk's own efficiency allows for it."""
    is_poor = np.array([word.casefold() in POOR_VISIBILITY for word in rounds.walks.visibility])
    if unless_allowed_for:
        is_poor &= np.isnan(rounds.walks.efficiency)
    by_round = np.bincount(rounds.round_of_walk, is_poor) / np.bincount(rounds.round_of_walk)
    # A count is low when little could be seen, so it is weighed by its neighbours too.
    padded = np.pad(rounds.counts, 1)
    weights = np.maximum(rounds.counts, (padded[:-2] + padded[2:]) / 2)
    return float(by_round @ weights / weights.sum()) if weights.any() else float(by_round.mean())


def _high_ends(rounds: Rounds, shape: RunShape, highest_allowed: float) -> Iterator[Finding]:
    ends = (
        (0, shape.first_share, "starts_late", "starts_on_its_peak"),
        (-1, shape.last_share, "ends_high", "ends_on_its_peak"),
    )
    for end, share, high, highest in ends if len(rounds) > 1 else ():
        if share > highest_allowed:
            yield Finding(
                highest if share == 1 else high, {"day": iso_day(rounds.days[end]), "pct": 100 * share}
            )


def _gap(rounds: Rounds, shape: RunShape, survey_life: float) -> Iterator[Finding]:
    gap, before = shape.longest_gap_days, shape.before_longest_gap
    was_skipped = gap > survey_life and gap >= _UNUSUAL_GAP * shape.usual_gap_days
    if before is not None and (was_skipped or gap > 1.5 * survey_life):
        first, last = map(iso_day, rounds.days[before : before + 2])
        yield Finding("gap_at_peak", {"first": first, "last": last, "days": gap})


def _of_any_series(rounds: Rounds, shape: RunShape, uses_efficiency: bool) -> Iterator[Finding]:
    if shape.second_peak is not None:
        first, last = sorted(iso_day(rounds.days[peak]) for peak in (shape.highest, shape.second_peak))
        yield Finding("two_peaks", {"first": first, "last": last})
    if (unseen := rounds.share_of(rounds.filled + rounds.unsurveyed)) > MOST_UNSEEN:
        yield Finding("much_unsurveyed", {"pct": 100 * unseen})
    if (poor := poor_visibility_share(rounds, unless_allowed_for=uses_efficiency)) > _MUCH_OF_THE_COUNT:
        yield Finding("poor_visibility", {"pct": 100 * poor})
