"""What may be said of a total beside another total, or beside a goal."""

from dataclasses import dataclass
from math import inf
from typing import Literal

from estimates.analysis.totals.total import Total, require_alike

Judgement = Literal["above", "probably_above", "met", "probably_met", "probably_below", "below", "unknown"]


@dataclass(frozen=True)
class Comparison:
    """`change_pct` is None where the totals do not show which run was the larger."""

    change_pct: float | None = None
    qualifier: Literal["", "at_least", "early"] = ""


def compare(total: Total, other: Total) -> Comparison:
    """Return how far `total` is above or below `other`, if that can be said.

    The smaller of the two must be a whole run that is over, since any other may yet prove the larger.
    Nothing is said either where a known bias would reverse the order.
    """
    require_alike((total, other))
    smaller, larger = sorted((total, other), key=lambda each: each.estimate)
    if not other.estimate or smaller.is_floor or not smaller.is_over or smaller.better > larger.better:
        return Comparison()
    change_pct = 100 * (total.estimate / other.estimate - 1)
    if larger.is_floor:
        return Comparison(change_pct, "at_least")
    return Comparison(change_pct, "" if larger.is_over else "early")


def judge(total: Total, goal_lower: float, goal_upper: float | None = None) -> Judgement:
    """Return where the run stands against a goal. It is "probably" so if the limits span a bound.

    A minimum, or a run that is not over, can meet a goal but cannot fall short of one. The limits of a
    biased total are widened to take in those of its better figure.
    """
    ceiling = inf if goal_upper is None else goal_upper
    lowest = min(total.limits[0], total.better_limits[0])
    highest = max(total.limits[1], total.better_limits[1])
    limits_hold = not total.unknown_errors and total.completeness != "early"
    if (total.estimate < goal_lower) != (total.better < goal_lower):
        return "unknown"
    if total.estimate < goal_lower:
        if total.is_floor or not total.is_over:
            return "unknown"
        return "below" if limits_hold and highest < goal_lower else "probably_below"
    if total.estimate > ceiling:
        return "above" if limits_hold and lowest > ceiling else "probably_above"
    if total.is_floor:
        highest = inf
    return "met" if limits_hold and goal_lower <= lowest and highest <= ceiling else "probably_met"
