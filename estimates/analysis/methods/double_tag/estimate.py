"""Fit the models of tag retention, and average the estimates that follow from them."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.analysis.matching.sexes import merge_jacks
from estimates.analysis.methods.petersen.assumed_loss import has_secondary_marks
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.analysis.replicates import joint_normal, random_stream
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.stats.double_tagging import DoubleTagFit, Retention, TagsShown, fit_double_tags
from estimates.stats.model_average import akaike_weights, model_average
from estimates.stats.petersen import Floats

DOUBLE_TAG = "double_tag"
FEWEST_DOUBLES = 10  # recovered, for a rate of loss that can be relied on


@dataclass(frozen=True, eq=False)
class DoubleTagEstimate:
    strata: tuple[Stratum, ...]
    shown: TagsShown
    fits: tuple[DoubleTagFit, ...] = ()
    weights: Floats | None = None


def double_tagged(analysis: Analysis) -> np.ndarray:
    """By release."""
    releases = analysis.part(season_records).releases
    return np.asarray((releases["tag"] != "") & (releases["second_tag"] != "") & ~releases["excluded"])


def double_tag_estimate(analysis: Analysis) -> DoubleTagEstimate:
    pooled, shown = analysis.part(planned_fit).strata, tags_shown(analysis)
    counts = {stratum.group: _counts(analysis, stratum.group) for stratum in pooled}
    problems = {s.group: s.problem or _problem(analysis, shown, counts[s.group][-1]) for s in pooled}
    strata = {group: without_estimate(group, DOUBLE_TAG, why) for group, why in problems.items() if why}
    usable = [group for group in counts if group not in strata]
    if not usable:
        return DoubleTagEstimate(tuple(strata.values()), shown)
    releases = analysis.part(season_records).releases
    single_share = 1 - releases.total(double_tagged(analysis)) / releases.total(~releases["excluded"])
    marked, examined, recaptured = np.array([counts[group] for group in usable]).T
    recaptured = np.minimum(recaptured, examined)  # which rounding can exceed

    def fit(marked: Floats, model: Retention) -> DoubleTagFit:
        return fit_double_tags(shown, single_share, marked, examined, recaptured, model)

    if (in_census := _in_census(analysis, usable)).any():
        # Each tag seen in a census also stands for fish that came there with none left.
        kept = fit(marked, "constant").still_marked
        marked = np.maximum(marked - in_census * (1 / kept - 1), recaptured)
    can_tell_apart = shown.first_only + shown.second_only >= shown.one_of_two
    fits = (fit(marked, "constant"), *([fit(marked, "by_tag")] if can_tell_apart else []))
    weights = akaike_weights([fit.aicc for fit in fits])
    average = model_average([fit.abundance for fit in fits], weights)
    errors = joint_normal(average.covariance, random_stream(DOUBLE_TAG))
    # Limits of N exp(±1.96 SE / N) for the total, which its parts share.
    relative = errors.sum(0) / average.total
    draws = np.maximum(average.estimates[:, None] + errors - np.outer(average.estimates, relative), 0)
    for at, group in enumerate(usable):
        strata[group] = Stratum(
            group,
            DOUBLE_TAG,
            float(average.estimates[at]),
            float(average.covariance[at, at]),
            warnings=_warnings(shown, recaptured[at]),
            draws=draws[at] * np.exp(relative),
        )
    return DoubleTagEstimate(tuple(strata[group] for group in counts), shown, fits, weights)


def tags_shown(analysis: Analysis) -> TagsShown:
    records = analysis.part(season_records)
    carcasses, found = records.carcasses, records.with_tag & records.carcasses["counted"]
    double = found & records.of_release(double_tagged(analysis), False)
    numbers = [records.of_release(records.releases[column], "") for column in ("tag", "second_tag")]
    first, second = ((number == carcasses["tag"]) | (number == carcasses["second_tag"]) for number in numbers)
    # Two tags of one number were both there only if it is written twice.
    one_twin = double & (numbers[0] == numbers[1]) & (carcasses["tag"] != carcasses["second_tag"])
    return TagsShown(
        single=carcasses.total(found & ~double),
        both=carcasses.total(double & first & second & ~one_twin),
        first_only=carcasses.total(double & first & ~second),
        second_only=carcasses.total(double & ~first & second),
        one_of_two=carcasses.total(one_twin),
    )


def _counts(analysis: Analysis, group: Group) -> tuple[float, float, float]:
    """M before any assumed loss, C, and R without the fish that only a secondary mark gave away."""
    working, carcasses = analysis.part(planned_fit).workings[group], analysis.part(season_records).carcasses
    tagless = carcasses["counted"] & carcasses.among("area", group.areas) & (carcasses["mark"] == "secondary")
    sexes = merge_jacks(analysis.fish.carcass_sexes.fish[tagless].sum(0), analysis.plan)
    return (
        working.marked - working.assumed_loss,
        working.examined,
        working.recaptured - sexes[group.sex_columns].sum(),
    )


def _in_census(analysis: Analysis, groups: list[Group]) -> Floats:
    """The tags that each lost to a census. None where a secondary mark shows the untagged fish there too."""
    workings = analysis.part(planned_fit).workings
    return np.array([-workings[group].census for group in groups]) * (not has_secondary_marks(analysis))


def _problem(analysis: Analysis, shown: TagsShown, recaptured: float) -> Finding | None:
    if not double_tagged(analysis).any():
        return Finding("no_double_tags")
    if not shown.both:
        return Finding("no_fish_with_both_tags")
    return None if recaptured >= 1 else Finding("no_tag_recovered")


def _warnings(shown: TagsShown, recaptured: float) -> tuple[Finding, ...]:
    warnings = (
        (
            recaptured < FEWEST_RECAPTURES,
            Finding("few_marks", {"fewest": FEWEST_RECAPTURES, "marks": recaptured}),
        ),
        (shown.doubles < FEWEST_DOUBLES, Finding("few_double_tags", {"doubles": shown.doubles})),
    )
    return tuple(finding for applies, finding in warnings if applies)
