"""Fish passing a site, from counts of whole days or of part of each hour, with the gaps filled.

Hours are expanded and filled as at Alaska's counting towers: by the daily pattern, with the variance of a
systematic sample from successive differences. Days are filled from their neighbours.
"""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from estimates.stats.petersen import Floats

HOURS = 24
COUNT_DAY_STARTS = 16  # salmon often run at night, and a day that began at midnight would cut that in two
LEAST_SHARE_COUNTED = 0.25  # of a day's usual passage; a day with less is filled from its neighbours
NEIGHBOUR_DAYS = 3
UNTESTED_CV = 0.5  # of a filled figure whose error the counts cannot show
_FEWEST_PATTERN_DAYS = 3
_PATTERN_STEPS = 30
_NEARBY_DAYS = 14
_TAIL = 0.1  # of the run's fish, at each end


@dataclass(frozen=True)
class Passage:
    """`expanded` and `filled` are fish by day: in the hours with a count, and in those without."""

    expanded: Floats
    filled: Floats
    sampling_variance: float
    filling_variance: float
    hours_filled: np.ndarray  # by day
    in_hours_never_counted: float  # the part of `filled` in hours of the day that have no count all season

    @property
    def total(self) -> float:
        return float(self.expanded.sum() + self.filled.sum())


def estimate_passage(fish: Floats, minutes: Floats, is_timed: np.ndarray) -> Passage:
    """Expand the hours that were counted, and fill the hours and days that were not.

    fish, minutes: the net fish seen and the minutes watched, both by [day, hour].
    is_timed: by day; false where the count was spread evenly, because nobody noted the hours.

    Nothing is filled before the first count or after the last.

    >>> days = np.array([[240.0], [0], [720]]) * np.ones(24) / 24
    >>> estimate_passage(days, 60.0 * (days > 0), np.zeros(3, bool)).filled.round().tolist()
    [0.0, 480.0, 0.0]
    """
    counted = minutes > 0
    if not counted.any():
        raise ValueError("minutes must hold at least one count")
    rates = _divide(60 * fish, minutes)
    pattern = daily_pattern(rates[is_timed], counted[is_timed])
    hours = np.flatnonzero(counted)
    wanted = np.zeros(counted.shape, bool)
    wanted.flat[hours[0] : hours[-1] + 1] = True
    shift = HOURS - COUNT_DAY_STARTS if is_timed[counted.any(axis=1)].all() else 0

    def by_count_day(values: np.ndarray) -> np.ndarray:
        return np.pad(values.ravel(), (shift, -shift % HOURS)).reshape(-1, HOURS)

    weights = by_count_day(wanted) * np.roll(pattern, shift)
    every_hour, variances, shares = _fill_hours(
        by_count_day(rates), by_count_day(minutes), by_count_day(wanted), weights
    )
    is_gap = shares < LEAST_SHARE_COUNTED
    days, gap_variance = fill_days(every_hour.sum(axis=1), np.where(is_gap, 0, shares), weights.sum(axis=1))
    missing = weights * ~by_count_day(counted)
    rest_of_day = days - by_count_day(rates).sum(axis=1)
    rest_of_day = np.where(is_gap, np.maximum(rest_of_day, 0), rest_of_day)
    shared_out = rest_of_day[:, None] * _divide(missing, missing.sum(axis=1, keepdims=True))
    filled = shared_out.ravel()[shift : shift + fish.size].reshape(fish.shape)
    unseen = float(filled[:, _never_counted(counted)].sum())
    return Passage(
        expanded=rates.sum(axis=1),
        filled=filled.sum(axis=1),
        sampling_variance=float(variances[~is_gap].sum()),
        filling_variance=gap_variance + (UNTESTED_CV * unseen) ** 2,
        hours_filled=(wanted & ~counted).sum(axis=1),
        in_hours_never_counted=unseen,
    )


def daily_pattern(rates: Floats, counted: np.ndarray) -> Floats:
    """Each hour's share of a day's passage, from fish an hour by [day, hour].

    It comes from the complete days. With too few of those, a day effect and an hour effect are fitted to
    all the counts, and an hour that was never counted lies between its neighbours.
    """
    fish = np.abs(rates)
    complete = counted.all(axis=1) & fish.any(axis=1)
    if complete.sum() >= _FEWEST_PATTERN_DAYS:
        return np.asarray(fish[complete].sum(axis=0) / fish[complete].sum())
    pattern = np.ones(HOURS)
    if not fish.any():
        return pattern / HOURS
    for _ in range(_PATTERN_STEPS):
        expected = _divide(fish.sum(axis=1), counted @ pattern) @ counted
        pattern = _divide(fish.sum(axis=0), expected)
    known = np.flatnonzero(expected)
    pattern = np.interp(np.arange(HOURS), known, pattern[known], period=HOURS)
    return np.asarray(pattern / pattern.sum())


def fill_days(fish: Floats, trust: Floats, lengths: Floats) -> tuple[Floats, float]:
    """Daily passage with each day of no `trust` filled, and the variance that this adds to the total.

    A gap is bridged by a straight line between the means of the days on either side, weighted by `trust`.
    `lengths` are the shares of a whole day that the days stand for: the first and last may be short.
    """
    known = np.flatnonzero((trust > 0) & (lengths > 0))
    if not len(known):
        return fish, float((UNTESTED_CV * fish.sum()) ** 2)
    levels, filled, variance = _divide(fish, lengths), fish.copy(), 0.0
    for is_gap, run in groupby(range(len(fish)), lambda day: bool(trust[day] == 0)):
        if not is_gap:
            continue
        gap = np.array(list(run))
        before, after = known[known < gap[0]][::-1][:NEIGHBOUR_DAYS], known[known > gap[-1]][:NEIGHBOUR_DAYS]
        sides = [days[: len(gap)] for days in (before, after) if len(days)]
        middles, means = (
            [np.average(values[days], weights=(trust * lengths)[days]) for days in sides]
            for values in (np.arange(len(fish)), levels)
        )
        filled[gap] = np.interp(gap, middles, means) * lengths[gap]
        size, span = abs(filled[gap].sum()), lengths[gap].sum()
        steps = np.diff(levels[[*before[::-1], *after]])
        if len(steps) < 2:
            variance += (UNTESTED_CV * size) ** 2
        else:
            # Each missing day strays from the line, and the line itself rests on a few days.
            variance += size + (steps**2).mean() / 2 * (span + span**2 / sum(map(len, sides)))
    return filled, variance


@dataclass(frozen=True)
class Gap:
    """A stretch of lost days, by their positions in the season."""

    first: int
    last: int
    room: float  # the fish that it could have held, beyond those that were filled in


def gaps_in(fish: Floats, is_lost: np.ndarray) -> list[Gap]:
    """Return each stretch of lost days, with the fish that a pulse could have added to it.

    fish: by day, with the lost days filled.
    is_lost: by day.

    The days beside a gap do not show a pulse within it, and sites are lost in the high water that moves
    fish. So a gap could have been as busy as the season's busiest stretch of the same length. In the first
    or last tenth of the run, only the stretches within two weeks count.

    >>> gaps_in(np.array([5, 300, 10, 10, 10, 200, 5.0]), np.arange(7) == 3)
    [Gap(first=3, last=3, room=290.0)]
    """
    gaps = []
    edges = np.flatnonzero(np.diff(is_lost, prepend=False, append=False))
    for first, end in edges.reshape(-1, 2).tolist():
        compared = fish
        if min(fish[:end].sum(), fish[first:].sum()) < _TAIL * fish.sum():
            compared = fish[max(first - _NEARBY_DAYS, 0) : end + _NEARBY_DAYS]
        stretches = np.convolve(compared, np.ones(end - first), "valid")
        gaps.append(Gap(first, end - 1, float(stretches.max() - fish[first:end].sum())))
    return gaps


def _fill_hours(
    rates: Floats, minutes: Floats, wanted: np.ndarray, weights: Floats
) -> tuple[Floats, Floats, Floats]:
    """Fish in every hour; and for each day, the variance and the share of its usual passage with a count."""
    counted, hours = minutes > 0, wanted.sum(axis=1)
    counted_weight = (weights * counted).sum(axis=1)
    shares = np.where((counted == wanted).all(axis=1), 1.0, _divide(counted_weight, weights.sum(axis=1)))
    rates = np.where(counted, rates, _divide(rates.sum(axis=1), counted_weight)[:, None] * weights)
    # Hours are worth their share of the passage: losing the busy ones loses most of the sample.
    sample_size = np.maximum(shares * hours, 1)
    sampled = shares * _divide(minutes.sum(axis=1), 60.0 * counted.sum(axis=1))
    steps = np.diff(rates, axis=1) * (wanted[:, 1:] & wanted[:, :-1])
    scatter = (steps**2).sum(axis=1) / (2 * np.maximum(sample_size - 1, 1))
    by_chance_alone = _divide(np.abs(rates.sum(axis=1)), sampled)
    variances = np.maximum(hours**2 * scatter / sample_size, by_chance_alone) * np.maximum(1 - sampled, 0)
    return rates, variances, shares


def _never_counted(counted: np.ndarray) -> np.ndarray:
    """Hours of the day that have no count on any day, unless the hours on both sides have."""
    ever = counted.any(axis=0)
    return np.asarray(~(ever | (np.roll(ever, 1) & np.roll(ever, -1))))


def _divide(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom > 0)
