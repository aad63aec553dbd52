"""The precision of the season's escapement, against the program's target."""

from dataclasses import dataclass
from math import hypot

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import with_full_limits
from estimates.analysis.fieldwork.stated_rates import STATED_RATES, relative_error
from estimates.analysis.strata.groups import MARK_RECAPTURE
from estimates.analysis.strata.results import add_up, has_basis
from estimates.stats.petersen import Z_95


@dataclass(frozen=True)
class Precision:
    cv_pct: float
    target_pct: float
    fixed_pct: float  # the CV that more recaptures would leave: that of stated rates and of counted areas
    errors_left_out: tuple[str, ...] = ()  # of the CV, which is then too small by an unknown amount

    @property
    def is_met(self) -> bool:
        return round(self.cv_pct, 1) <= self.target_pct

    @property
    def times_the_recaptures(self) -> float | None:
        """The multiple of the season's recaptures that would meet the target; None if none would."""
        room = self.target_pct**2 - self.fixed_pct**2
        return (self.cv_pct**2 - self.fixed_pct**2) / room if room > 0 else None


def precision(analysis: Analysis) -> Precision | None:
    """Return the CV that the full limits imply; None for an exact count, or if no recapture bounds it."""
    total = analysis.part(with_full_limits).total()
    if total is None or total.is_constant or not total.estimate or not has_basis(total.strata):
        return None
    error = (total.upper - total.lower) / (2 * Z_95)
    if not error:
        return None
    from_marks = sum(s.estimate or 0 for s in total.strata if s.group.survey == MARK_RECAPTURE)
    counted = add_up([stratum for stratum in total.strata if stratum.group.survey != MARK_RECAPTURE])
    error_of_rates = from_marks * relative_error(analysis.plan, STATED_RATES)
    error_of_counts = counted.variance**0.5 if counted else 0
    fixed_error = min(hypot(error_of_rates, error_of_counts), error)
    return Precision(
        cv_pct=100 * error / total.estimate,
        target_pct=analysis.plan.target_cv_pct,
        fixed_pct=100 * fixed_error / total.estimate,
        errors_left_out=total.errors_left_out,
    )
