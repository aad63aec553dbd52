"""Each adoptable method's estimate beside the one that the plan implies."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import planned_escapement
from estimates.analysis.methods.registry import adoptable_methods
from estimates.analysis.strata.results import Stratum, add_up


@dataclass(frozen=True)
class Alternative:
    planned: Stratum
    other: Stratum

    @property
    def overlaps(self) -> bool | None:
        return limits_overlap([self.planned], [self.other])


def alternatives(analysis: Analysis) -> list[Alternative]:
    """Those of each method that applies. Its failures are listed too, but for those of jacks."""
    planned = {stratum.group: stratum for stratum in analysis.part(planned_escapement).strata}
    found = []
    for method in adoptable_methods():
        if analysis.attempt(method.key, partial(method.applies, analysis)):
            others = [s for s in method.strata(analysis) if s.method != planned[s.group].method]
            if any(other.estimate is not None for other in others):
                shown = [other for other in others if other.estimate is not None or other.sex != "jack"]
                found += [Alternative(planned[other.group], other) for other in shown]
    return found


def limits_overlap(first: Sequence[Stratum], second: Sequence[Stratum]) -> bool | None:
    """Whether the 95% limits of two sums of strata overlap; None when either lacks an estimate or limits."""
    one, other = add_up(first), add_up(second)
    if not one or not other or one.missing or other.missing or one.is_constant or other.is_constant:
        return None
    return one.lower <= other.upper and other.lower <= one.upper
