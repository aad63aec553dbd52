"""The season's escapement as the product recommends it, whatever the plan adopts."""

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement, stratum_by
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.registry import all_methods
from estimates.analysis.strata.results import Escapement, escapement_of


def recommended_method() -> Method:
    return next(method for method in all_methods() if method.is_recommended)


def recommended_escapement(analysis: Analysis) -> Escapement | None:
    """Areas that are counted keep their counts. None unless the recommended method gives some estimate."""
    method = recommended_method()
    if all(stratum.estimate is None for stratum in method.strata(analysis)):
        return None
    strata = (
        stratum_by(analysis, method, stratum.group) if stratum.group.survey == method.survey else stratum
        for stratum in analysis.part(adopted_escapement).strata
    )
    return escapement_of(strata, analysis.plan)
