"""Every figure of a season."""

from collections.abc import Callable, Iterable

from estimates.analysis.core import Analysis
from estimates.analysis.figure import Figure
from estimates.analysis.figures import (
    ages,
    bias,
    biology,
    escapement,
    estimate_types,
    hatchery,
    limits,
    origin,
    projection,
    recommended,
    whole_return,
    years,
)
from estimates.analysis.methods.registry import all_methods

Subject = Callable[[Analysis], Iterable[Figure]]


def all_figures(analysis: Analysis) -> list[Figure]:
    """A subject that fails is left out, and named in `analysis.failures`."""
    subjects: tuple[Subject, ...] = (
        escapement.figures,
        whole_return.figures,
        limits.of_escapement,
        recommended.figures,
        *(method.figures for method in all_methods()),
        estimate_types.figures,
        ages.figures,
        limits.of_ages,
        hatchery.figures,
        limits.of_hatchery_fish,
        origin.figures,
        biology.figures,
        bias.figures,
        years.figures,
        projection.figures,
    )
    return [figure for subject in subjects for figure in _attempted(analysis, subject)]


def _attempted(analysis: Analysis, subject: Subject) -> list[Figure]:
    def listed() -> list[Figure]:
        return [figure._replace(value=float(figure.value)) for figure in subject(analysis)]

    return analysis.attempt(subject.__module__, listed) or []
