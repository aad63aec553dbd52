from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.stated_rates import STATED_RATES
from estimates.analysis.figure import Figure, figure_cells
from estimates.analysis.methods.interface import Course, Method
from estimates.analysis.methods.petersen.conventions import with_conventions
from estimates.analysis.methods.petersen.course import petersen_course
from estimates.analysis.methods.petersen.estimate import (
    JACK_EXPANSION,
    PETERSEN,
    planned_fit,
    stratifications,
)
from estimates.analysis.methods.petersen.resampling import petersen_draws
from estimates.analysis.strata.groups import Group, season_groups
from estimates.analysis.strata.results import Stratum, escapement_of
from estimates.stats.petersen import Floats

TAG_ASSUMPTIONS = ("tagged_fish_stay", "marks_are_kept")


class _FromPetersenFit(Method):
    adoptable = False
    stated_rates = STATED_RATES

    def estimate(self, analysis: Analysis) -> Sequence[Stratum]:
        return with_conventions(analysis, analysis.part(planned_fit).strata)

    def replicates(self, analysis: Analysis, strata: Sequence[Stratum], random: Generator) -> Floats:
        draws = analysis.part(petersen_draws).estimates
        return np.column_stack([draws[stratum.group] for stratum in strata])


class Petersen(_FromPetersenFit):
    key = PETERSEN
    rank = 10
    assumes = ("one_sample_is_even", *TAG_ASSUMPTIONS)

    def is_planned_for(self, analysis: Analysis, group: Group) -> bool:
        return True

    def course(self, analysis: Analysis) -> Course | None:
        return petersen_course(analysis)

    def figures(self, analysis: Analysis) -> Iterator[Figure]:
        yield from _counts(analysis)
        for name, fit in analysis.part(stratifications).items():
            for area, sex in figure_cells(fit.escapement.areas):
                if total := fit.escapement.total(area, sex):
                    yield Figure("escapement_if_stratified", area, sex, name, total.estimate)


class JackExpansion(_FromPetersenFit):
    """Petersen hands its jacks to this where they have too few recaptures."""

    key = JACK_EXPANSION
    rank = 11
    assumes = ("jacks_follow_males",)

    def applies(self, analysis: Analysis) -> bool:
        return any(stratum.method == self.key for stratum in self.strata(analysis))


def _counts(analysis: Analysis) -> Iterator[Figure]:
    workings = analysis.part(planned_fit).workings
    # Every group takes part in choosing a figure's strata, though only these have marks.
    every = escapement_of((Stratum(group, "", None) for group in analysis.part(season_groups)), analysis.plan)
    for area, sex in figure_cells(every.areas):
        chosen = [workings[s.group] for s in every.select(area, sex) if s.group in workings]
        for name in ("marked", "examined", "recaptured", "missed_tags") if chosen else ():
            yield Figure(name, area, sex, "", max(sum(getattr(working, name) for working in chosen), 0))


METHODS = (Petersen(), JackExpansion())
