"""The season's escapement: the pooled estimate, with any estimator that the plan adopts in its place."""

from dataclasses import replace

from estimates.analysis.alternatives import petersen_strata, without_estimate
from estimates.analysis.escapement import Escapement, Stratum
from estimates.analysis.estimators import estimates_by
from estimates.analysis.season import Analysis
from surveys.format.plan import Adoption, Plan


def adopted_escapement(analysis: Analysis) -> Escapement:
    """The plan's strata stay, and each names its method.

    Where the adopted estimator cannot be computed there is no estimate, and the stratum says why: the
    analyst has set the Petersen estimate aside, so it must not come back unasked.
    """
    strata = tuple(_adopted(analysis, s) if s.working else s for s in analysis.pooled.strata)
    return replace(analysis.pooled, strata=strata)


def adoption_for(stratum: Stratum, plan: Plan) -> Adoption | None:
    """The adoption that concerns any of the stratum's fish."""
    sexes = (stratum.sex,) if stratum.sex else ("male", "female", *(["jack"] * (plan.jacks == "separate")))
    return next((adoption for adoption in plan.adopt if adoption.sex in (None, *sexes)), None)


def _adopted(analysis: Analysis, stratum: Stratum) -> Stratum:
    adoption = adoption_for(stratum, analysis.plan)
    if adoption is None:
        return stratum
    if adoption.sex and not stratum.sex:
        problem = (
            f"The plan adopts another estimator for {adoption.sex}s, but estimates the sexes together: "
            "stratify by sex, or adopt it for all fish."
        )
        return without_estimate(stratum, adoption.estimator, problem)
    other = estimates_by(analysis, adoption.estimator)[petersen_strata(analysis).index(stratum)]
    if other.estimate is not None:
        return other
    # Jacks seldom have the recaptures for more than Petersen, so only an adoption that names them binds them.
    if stratum.sex == "jack" and not adoption.sex:
        return stratum
    return replace(other, problem=f"The estimator that the plan adopts cannot be computed. {other.problem}")
