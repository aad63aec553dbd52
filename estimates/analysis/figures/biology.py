"""The figures of spawning, fecundity and index counts."""

from collections.abc import Iterator

from estimates.analysis.biology.index_counts import index_days
from estimates.analysis.biology.spawning import fecundity_by_age, spawning
from estimates.analysis.core import Analysis
from estimates.analysis.figure import Figure


def figures(analysis: Analysis) -> Iterator[Figure]:
    for result in analysis.part(spawning):
        yield Figure("spawning_success_pct", result.area, "female", "", result.success_pct)
        if result.effective_females is not None:
            yield Figure("effective_females", result.area, "female", "", result.effective_females)
    for age, (eggs, _) in analysis.part(fecundity_by_age).items():
        yield Figure("fecundity", "", "female", age, eggs.mean or 0.0)
    for day in analysis.part(index_days):
        yield Figure("index_count_mean", "", "", day.day.isoformat(), day.mean)
        if day.migration is not None:
            yield Figure("index_migration", "", "", day.day.isoformat(), day.migration)
