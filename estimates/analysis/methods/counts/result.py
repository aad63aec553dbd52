"""What an estimator of counts gives for one area."""

from dataclasses import dataclass
from datetime import date, timedelta

from estimates.analysis.findings import Finding
from estimates.stats.area_under_curve import Curve
from estimates.stats.error_budget import Error

LONGEST_SEASON_DAYS = 366
_EPOCH = date(1970, 1, 1)
# The warnings that show an estimate to have missed part of the run.
_MINIMUM = {
    "passage_starts_late",
    "passage_ends_high",
    "site_never_usable",
    "reach_never_walked",
    "starts_on_its_peak",
    "ends_on_its_peak",
}
_FACTORS_WITHOUT_ERROR = {
    "survey_life_without_error": "survey_life",
    "efficiency_without_error": "efficiency",
    "fish_per_redd_without_error": "fish_per_redd",
    "factor_without_error": "peak_factor",
}


@dataclass(frozen=True)
class CountEstimate:
    """An estimate, or the `problem` that leaves the area without one.

    `basis` is what was expanded: fish-days, the peak index, redds or net passage. `warnings` say why
    the limits may not hold, and `notes` only say what was done.
    """

    estimator: str
    estimate: float | None = None
    limits: tuple[float, float] | None = None  # None where no error is known
    errors: tuple[Error, ...] = ()
    basis: float | None = None
    curve: Curve | None = None
    problem: Finding | None = None
    warnings: tuple[Finding, ...] = ()
    notes: tuple[Finding, ...] = ()

    @property
    def variance(self) -> float:
        return sum(error.variance for error in self.errors)

    @property
    def is_minimum(self) -> bool:
        return any(warning.code in _MINIMUM for warning in self.warnings)

    @property
    def errors_left_out(self) -> tuple[str, ...]:
        codes = {finding.code for finding in (*self.warnings, *self.notes)}
        return tuple(factor for code, factor in _FACTORS_WITHOUT_ERROR.items() if code in codes)


def day_number(day: date) -> int:
    """Return the days since 1970, which is how numpy numbers them."""
    return (day - _EPOCH).days


def date_of(day: float) -> date:
    """Return the date nearest to a `day_number`."""
    return _EPOCH + timedelta(round(float(day)))


def iso_day(day: float) -> str:
    return date_of(day).isoformat()


def too_long_a_season(first_day: float, last_day: float) -> Finding | None:
    """Return a problem if the days span over a year. Bridging a mistyped year would multiply the estimate."""
    if last_day - first_day <= LONGEST_SEASON_DAYS:
        return None
    return Finding("counts_span_years", {"first": iso_day(first_day), "last": iso_day(last_day)})
