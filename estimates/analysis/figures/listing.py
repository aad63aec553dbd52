"""Every figure of a season."""

from estimates.analysis.figures import (
    ages,
    bias,
    biology,
    escapement,
    hatchery,
    open_population,
    stratified,
    uncertainty,
)
from estimates.analysis.figures.figure import Figure
from estimates.analysis.season import Analysis

_SUBJECTS = (escapement, uncertainty, stratified, open_population, ages, hatchery, biology, bias)


def all_figures(analysis: Analysis) -> list[Figure]:
    return [
        figure._replace(value=float(figure.value))
        for subject in _SUBJECTS
        for figure in subject.figures(analysis)
    ]
