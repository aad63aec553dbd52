"""The recommended estimate where carcasses are tagged: the open population, however they were recorded."""

from dataclasses import dataclass, replace

import msgspec
import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.fieldwork.stated_rates import replicate_factors
from estimates.analysis.findings import Finding
from estimates.analysis.methods.open_population.estimate import open_estimates
from estimates.analysis.methods.petersen.resampling import widened_for_corrections
from estimates.analysis.methods.recommended.live import RECOMMENDED, variance_of
from estimates.analysis.methods.recommended.marks_at_large import marks_at_large, missed_marks
from estimates.analysis.methods.recommended.pitched_twice import tagged_are_also_pitched
from estimates.analysis.replicates import REPLICATES, lognormal, random_stream
from estimates.analysis.strata.groups import Group, marked_groups
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.stats.petersen import Floats

_BORROWING_CV = 0.3  # how far one stratum's share handled may lie from the others'


@dataclass(frozen=True, eq=False)
class _Expansion:
    """The carcasses in the run for each one handled, for strata that the open model cannot serve."""

    factor: float
    draws: Floats  # of the factor, shape (replicates,)
    warning: Finding  # says where the factor came from
    stratum_cv: float = 0  # how far one stratum's own factor may lie from it


def as_recorded(analysis: Analysis) -> Analysis:
    """Return the season with its plan's `recoveries_include_tagged` set to what the records show."""
    plan, pitched = analysis.plan, analysis.part(tagged_are_also_pitched)
    if pitched == plan.open_population.recoveries_include_tagged:
        return analysis
    settings = msgspec.structs.replace(plan.open_population, recoveries_include_tagged=pitched)
    plan = msgspec.structs.replace(plan, open_population=settings)
    return Analysis(replace(analysis.data, plan=plan))


def carcass_strata(analysis: Analysis) -> list[Stratum]:
    """Return the open-population estimate of each group of fish that the plan reports.

    A group that the model cannot serve is expanded at the rate of the others. If the model serves none, all
    are expanded as one closed population.
    """
    groups, handled = analysis.part(marked_groups), carcasses_handled(analysis)
    strata = _modelled_strata(analysis, handled)
    if strata:
        expansion: _Expansion | None = _expansion_of_others(list(strata.values()), handled)
    else:
        expansion = _closed_expansion(analysis)

    random = random_stream(RECOMMENDED)
    for group in groups:
        if group in strata:
            continue
        if not handled[group]:
            strata[group] = without_estimate(group, RECOMMENDED, Finding("nothing_found"))
        elif expansion is None:
            strata[group] = without_estimate(group, RECOMMENDED, Finding("nothing_at_large"))
        else:
            own_error = lognormal(1, expansion.stratum_cv**2, random.standard_normal(REPLICATES))
            size = handled[group] * expansion.factor
            draws = handled[group] * expansion.draws * own_error
            strata[group] = _at_least_handled(group, size, draws, handled[group], (expansion.warning,))
    return [strata[group] for group in groups]


def _modelled_strata(analysis: Analysis, handled: dict[Group, float]) -> dict[Group, Stratum]:
    """Return the estimate of each group that the open-population model can serve."""
    recorded = analysis.part(as_recorded)
    fitted = [part.estimate for part in recorded.part(open_estimates) if part.estimate.estimate]
    if not fitted:
        return {}
    all_draws = widened_for_corrections(recorded, fitted).T * replicate_factors(analysis.plan, ["tag_loss"])
    strata = {}
    for stratum, draws in zip(fitted, all_draws, strict=True):
        group, size = stratum.group, stratum.estimate or 0.0
        strata[group] = _at_least_handled(group, size, draws, handled[group], stratum.warnings)
    return strata


def carcasses_handled(analysis: Analysis) -> dict[Group, float]:
    """Return the different carcasses that crews saw in each group: tagged, or chopped with no tag."""
    return {group: group.handled for group in analysis.part(as_recorded).part(marked_groups)}


def _at_least_handled(
    group: Group, size: float, draws: Floats, handled: float, warnings: tuple[Finding, ...]
) -> Stratum:
    """Return a stratum whose estimate and draws are raised, where need be, to the carcasses handled."""
    warnings = tuple(warning for warning in warnings if warning.code != "open_estimate_below_handled")
    if size < handled:
        size = handled
        warnings += (Finding("raised_to_those_handled"),)
    draws = draws.clip(min=handled)
    return Stratum(group, RECOMMENDED, size, variance_of(draws), warnings=warnings, draws=draws)


def _expansion_of_others(others: list[Stratum], handled: dict[Group, float]) -> _Expansion:
    """Return the estimate of the other strata for each carcass handled in them."""
    carcasses = max(sum(handled[stratum.group] for stratum in others), 1)
    estimate = sum(stratum.estimate or 0.0 for stratum in others)
    draws = np.sum([np.asarray(stratum.draws) for stratum in others], axis=0)
    return _Expansion(estimate / carcasses, draws / carcasses, Finding("expanded_as_others"), _BORROWING_CV)


def _closed_expansion(analysis: Analysis) -> _Expansion | None:
    """Return Chapman's estimate for each carcass handled, or None if no mark is at large.

    Carcasses found by the first day of tagging are simply added, since no mark could be among them. A carcass
    does not count as examined on the day it is tagged.
    """
    records, at_large = analysis.part(season_records), analysis.part(marks_at_large)
    carcasses, releases = records.carcasses, records.releases
    marked = float(at_large.by_release.sum())
    if marked <= 0:
        return None

    in_study, first_day = carcasses.among("area", analysis.counts.areas), releases.days.min()
    early = carcasses.total(in_study & (carcasses.days <= first_day))
    later = carcasses.total(in_study & (carcasses.days > first_day))
    if analysis.part(tagged_are_also_pitched):
        early = max(early - releases.total(releases.days == first_day), 0)
        later -= releases.total(releases.days > first_day)

    missed, _ = missed_marks(analysis, max(later, 0))
    recaptured = carcasses.total(in_study & carcasses["marked"]) + missed
    examined = max(later, recaptured)
    handled = early + marked + examined - recaptured
    never_seen = max(marked - recaptured, 0) * (examined - recaptured) / (recaptured + 1)

    # The recaptures are a Poisson count, and the carcasses never seen vary inversely with that count.
    relative_count = random_stream("closed").gamma(recaptured + 0.5, size=REPLICATES) / (recaptured + 1)
    draws = at_large.stated_factors * (1 + never_seen / relative_count / handled)
    return _Expansion(1 + never_seen / handled, draws, Finding("taken_as_closed"))
