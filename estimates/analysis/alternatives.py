"""What the estimators that can take the pooled Petersen's place have in common."""

from estimates.analysis.escapement import Stratum
from estimates.analysis.season import Analysis


def petersen_strata(analysis: Analysis) -> list[Stratum]:
    """The strata that another estimator can replace: all but the census counts."""
    return [stratum for stratum in analysis.pooled.strata if stratum.working]


def without_estimate(stratum: Stratum, method: str, problem: str) -> Stratum:
    """The same fish and working under another method, which `problem` keeps from an estimate."""
    return Stratum(stratum.area, stratum.sex, method, None, working=stratum.working, problem=problem)
