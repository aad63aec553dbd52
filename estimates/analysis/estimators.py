"""Every estimator's result for each Petersen stratum, and the rule for choosing between them."""

from collections.abc import Sequence

from estimates.analysis.alternatives import petersen_strata
from estimates.analysis.escapement import Stratum, add_up
from estimates.analysis.open_population import open_estimates
from estimates.analysis.season import Analysis
from estimates.analysis.stratified import stratified_estimates
from surveys.format.plan import Estimator

STRATIFIED: tuple[Estimator, ...] = (
    "schaefer_temporal",
    "darroch_temporal",
    "schaefer_spatial",
    "darroch_spatial",
)
ESTIMATORS: tuple[Estimator, ...] = (*STRATIFIED, "open_population")


def estimates_by(analysis: Analysis, estimator: Estimator) -> list[Stratum]:
    """One for each of `petersen_strata`, in the same order, with an estimate or the reason for none."""
    if estimator in STRATIFIED:
        results = [e for part in analysis.part(stratified_estimates) for e in part.estimates]
    else:
        results = [part.estimate for part in analysis.part(open_estimates)]
    found = {(result.area, result.sex): result for result in results if result.method == estimator}
    return [found[stratum.area, stratum.sex] for stratum in petersen_strata(analysis)]


def limits_overlap(first: Sequence[Stratum], second: Sequence[Stratum]) -> bool | None:
    """Whether the 95% limits of two sums of strata overlap; None when either lacks an estimate or limits.

    The pooled Petersen estimate is the more precise, so it is kept unless they do not.
    """
    one, other = add_up(first), add_up(second)
    if not one or not other or one.missing or other.missing or one.is_constant or other.is_constant:
        return None
    return one.lower <= other.upper and other.lower <= one.upper
