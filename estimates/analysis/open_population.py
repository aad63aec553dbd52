"""The open-population estimate of each Petersen stratum, in a season of carcass tagging."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from estimates.analysis.alternatives import petersen_strata, without_estimate
from estimates.analysis.counts import KNOWN_SEXES
from estimates.analysis.escapement import Stratum
from estimates.analysis.histories import SeasonHistories, Survey, season_histories, survey_of
from estimates.analysis.occasions import Occasions, survey_occasions
from estimates.analysis.pooled import FEWEST_RECAPTURES, sex_groups
from estimates.analysis.season import Analysis
from estimates.stats.capture_histories import FEWEST_OCCASIONS, MOST_OCCASIONS, Histories
from estimates.stats.petersen import Z_95
from estimates.stats.superpopulation import OpenEstimate, estimate_open_population

METHOD = "open_population"


@dataclass(frozen=True, eq=False)
class OpenFit:
    occasions: Occasions
    records: SeasonHistories
    result: OpenEstimate


@dataclass(frozen=True, eq=False)
class OpenStratum:
    """`estimate` can take the Petersen stratum's place. There is no `fit` without recaptures to model."""

    estimate: Stratum
    fit: OpenFit | None = None


def open_estimates(analysis: Analysis) -> tuple[OpenStratum, ...]:
    strata = petersen_strata(analysis)
    if analysis.plan.tagging != "carcass":
        return tuple(
            _unmodelled(s, "It is for carcass tagging, and this season tags live fish.") for s in strata
        )
    areas = dict.fromkeys(stratum.area for stratum in strata)
    return tuple(part for area in areas for part in _in_area(analysis, [s for s in strata if s.area == area]))


def _in_area(analysis: Analysis, strata: list[Stratum]) -> list[OpenStratum]:
    area, every = strata[0].area, analysis.data.reaches
    reaches = every.loc[
        (every["method"] != "census") & ((every["area"] == area) | (not area)), "reach"
    ].tolist()
    occasions = survey_occasions(analysis, reaches)
    if not FEWEST_OCCASIONS <= len(occasions) <= MOST_OCCASIONS:
        problem = f"It needs {FEWEST_OCCASIONS} to {MOST_OCCASIONS} survey occasions, not {len(occasions)}."
        return [_unmodelled(stratum, problem) for stratum in strata]
    survey = survey_of(analysis, occasions, reaches)
    return [_estimate(analysis, stratum, survey) for stratum in strata]


def _unmodelled(stratum: Stratum, problem: str) -> OpenStratum:
    return OpenStratum(without_estimate(stratum, METHOD, problem))


def _estimate(analysis: Analysis, stratum: Stratum, survey: Survey) -> OpenStratum:
    records = season_histories(analysis, survey, _recorded_sexes(analysis, stratum))
    model = analysis.plan.open_population.model
    result = estimate_open_population(records.histories, None if model == "best" else model)
    if result is None:
        return _unmodelled(stratum, "No numbered tag was seen again on a later occasion.")
    fit, lower, upper = OpenFit(survey.occasions, records, result), result.limits.lower, result.limits.upper
    if lower is None or upper is None:
        problem = result.chosen.problem or "There are too few recaptures to put an upper limit on it."
        return OpenStratum(without_estimate(stratum, METHOD, problem), fit)
    estimate = replace(
        without_estimate(stratum, METHOD, ""),
        estimate=result.chosen.escapement,
        variance=((upper - lower) / (2 * Z_95)) ** 2,
        limits=(lower, upper),
        warnings=tuple(doubts(records.histories, result)),
    )
    return OpenStratum(estimate, fit)


def doubts(histories: Histories, result: OpenEstimate) -> Iterator[str]:
    """What should travel with an estimate, wherever it is shown."""
    chosen = result.chosen
    if chosen.escapement is None:
        return
    if histories.recaptured.sum() < FEWEST_RECAPTURES:
        yield f"Under {FEWEST_RECAPTURES} tags were seen again: the estimate and its limits are unreliable."
    if chosen.fit.is_poor:
        yield "The open-population model fits poorly (p < 0.05), so its limits may be too narrow."
    if chosen.escapement < histories.counts.sum():
        yield (
            "The estimate is below the number of carcasses handled: it leaves out those chopped on the "
            "first occasion and those new on the last."
        )


def _recorded_sexes(analysis: Analysis, stratum: Stratum) -> list[str]:
    plan = analysis.plan
    sexes = [KNOWN_SEXES[column] for column in sex_groups(plan, "sex" in plan.stratify_by)[stratum.sex]]
    return [*sexes, "jack"] if plan.jacks == "with_males" and "male" in sexes else sexes
