"""The open-population estimate of each Petersen stratum, in a season of carcass tagging."""

from collections.abc import Iterator
from dataclasses import dataclass

from estimates.analysis.core import Analysis
from estimates.analysis.findings import Finding
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.analysis.methods.open_population.histories import (
    SeasonHistories,
    Survey,
    season_histories,
    survey_of,
)
from estimates.analysis.methods.open_population.occasions import Occasions, survey_occasions
from estimates.analysis.strata.groups import Group, marked_groups
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.stats.capture_histories import FEWEST_OCCASIONS, MOST_OCCASIONS, Histories
from estimates.stats.petersen import Z_95
from estimates.stats.superpopulation import OpenEstimate, estimate_open_population

OPEN_POPULATION = "open_population"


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
    groups = analysis.part(marked_groups)
    if analysis.plan.tagging != "carcass":
        return tuple(_unmodelled(group, Finding("needs_carcass_tagging")) for group in groups)
    areas = dict.fromkeys(group.area for group in groups)
    return tuple(part for area in areas for part in _in_area(analysis, [g for g in groups if g.area == area]))


def _in_area(analysis: Analysis, groups: list[Group]) -> list[OpenStratum]:
    every = analysis.data.reaches
    reaches = every.loc[every["area"].isin(groups[0].areas), "reach"].tolist()
    occasions = survey_occasions(analysis, reaches)
    if not FEWEST_OCCASIONS <= len(occasions) <= MOST_OCCASIONS:
        numbers = {"fewest": FEWEST_OCCASIONS, "most": MOST_OCCASIONS, "occasions": len(occasions)}
        return [_unmodelled(group, Finding("number_of_occasions", numbers)) for group in groups]
    survey = survey_of(analysis, occasions, reaches)
    return [_estimate(analysis, group, survey) for group in groups]


def _unmodelled(group: Group, problem: Finding) -> OpenStratum:
    return OpenStratum(without_estimate(group, OPEN_POPULATION, problem))


def _estimate(analysis: Analysis, group: Group, survey: Survey) -> OpenStratum:
    records = season_histories(analysis, survey, group)
    model = analysis.plan.open_population.model
    result = estimate_open_population(records.histories, None if model == "best" else model)
    if result is None:
        return _unmodelled(group, Finding("no_tag_seen_again"))
    fit, lower, upper = OpenFit(survey.occasions, records, result), result.limits.lower, result.limits.upper
    if lower is None or upper is None:
        reason = result.chosen.problem
        problem = Finding("open_model_fails", {"reason": reason}) if reason else Finding("no_upper_limit")
        return OpenStratum(without_estimate(group, OPEN_POPULATION, problem), fit)
    estimate = Stratum(
        group,
        OPEN_POPULATION,
        result.chosen.escapement,
        variance=((upper - lower) / (2 * Z_95)) ** 2,
        limits=(lower, upper),
        warnings=tuple(fit_warnings(records.histories, result)),
    )
    return OpenStratum(estimate, fit)


def fit_warnings(histories: Histories, result: OpenEstimate) -> Iterator[Finding]:
    """What should travel with an estimate, wherever it is shown."""
    chosen = result.chosen
    if chosen.escapement is None:
        return
    if histories.recaptured.sum() < FEWEST_RECAPTURES:
        yield Finding("few_tags_seen_again", {"fewest": FEWEST_RECAPTURES})
    if chosen.fit.is_poor:
        yield Finding("open_model_fits_poorly")
    if chosen.escapement < histories.counts.sum():
        yield Finding("open_estimate_below_handled")
