"""The figures behind a counted area's escapement."""

from collections.abc import Iterator

from estimates.analysis.figure import Figure
from estimates.analysis.methods.counts.areas import PASSAGE, WALKS, Area
from estimates.analysis.methods.counts.series_warnings import peak_warnings

_BASES = {"trapezoid": "fish_days", "gaussian": "fish_days", "redds": "redds", "passage": "passage"}


def area_figures(area: Area) -> Iterator[Figure]:
    for quantity, group, value in _values(area):
        if value is not None:
            yield Figure(quantity, area.name, "", group, value)


def _values(area: Area) -> Iterator[tuple[str, str, float | None]]:
    if (index := area.walked.peak_index) and (rounds := area.walked.live_as_seen):
        yield "peak_index", "", index.fish
        if area.survey != WALKS:
            is_doubtful = any(peak_warnings(rounds, area.plan.survey_life_days))
            yield "calibration_index", "doubtful" if is_doubtful else "", index.fish
    if area.survey not in (WALKS, PASSAGE):
        return
    computed = area.computed
    if area.estimator in _BASES:
        yield _BASES[area.estimator], "", computed.basis
    if area.survey == PASSAGE and computed.basis is not None:
        yield "passage_filled", "", sum(site.filled.sum() for site in area.passage.sites)
    if area.plan.stated is not None:
        lower, upper = computed.limits or (None, None)
        yield "escapement_computed", "", computed.estimate
        yield "escapement_computed_lower", "", lower
        yield "escapement_computed_upper", "", upper
    for result in (computed, *area.alternatives) if area.alternatives else ():
        yield "escapement_by_estimator", result.estimator, result.estimate
