"""The figures behind a counted area's escapement."""

from collections.abc import Iterator

from estimates.analysis.figure import Figure
from estimates.analysis.methods.counts.areas import PASSAGE, WALKS, Area
from estimates.analysis.methods.counts.series_warnings import peak_warnings

# The name of the figure that holds each estimator's `basis`.
_BASES = {"trapezoid": "fish_days", "gaussian": "fish_days", "redds": "redds", "passage": "passage"}

_Value = tuple[str, str, float | None]  # a quantity, its group, and its value if it has one


def area_figures(area: Area) -> Iterator[Figure]:
    """Yield the area's figures other than its escapement, which its strata give."""
    for quantity, group, value in (*_peak_values(area), *_estimate_values(area)):
        if value is not None:
            yield Figure(quantity, area.name, "", group, value)
    if area.jacks and area.estimator in _BASES and area.jacks.computed.basis is not None:
        yield Figure(_BASES[area.estimator], area.name, "jack", "", area.jacks.computed.basis)


def _peak_values(area: Area) -> Iterator[_Value]:
    """Yield the peak index. Where another survey gives the estimate, the index can calibrate a factor."""
    index = area.walked.peak_index
    rounds = area.walked.live_for_peak
    if index is None or rounds is None:
        return
    yield "peak_index", "", index.fish
    if area.survey != WALKS:
        has_warning = any(peak_warnings(rounds, area.plan.survey_life_days))
        yield "calibration_index", "doubtful" if has_warning else "", index.fish


def _estimate_values(area: Area) -> Iterator[_Value]:
    """Yield what the estimate was expanded from, and the estimates that are not in use."""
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
    if area.alternatives:
        for result in (computed, *area.alternatives):
            yield "escapement_by_estimator", result.estimator, result.estimate
