from collections.abc import Sequence

from numpy.random import Generator

from estimates.analysis.core import Analysis
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.open_population.estimate import OPEN_POPULATION, open_estimates
from estimates.analysis.methods.petersen.resampling import widened_for_corrections
from estimates.analysis.strata.results import Stratum
from estimates.stats.petersen import Floats


class OpenPopulation(Method):
    key = OPEN_POPULATION
    rank = 40
    figure = (OPEN_POPULATION, "")
    uses_every_carcass = True
    stated_rates = ("tag_loss",)
    allows_for = frozenset({"period"})
    assumes = ("carcasses_equally_visible", "marks_are_kept")

    def applies(self, analysis: Analysis) -> bool:
        return analysis.plan.tagging == "carcass" and super().applies(analysis)

    def estimate(self, analysis: Analysis) -> list[Stratum]:
        return [part.estimate for part in analysis.part(open_estimates)]

    def replicates(self, analysis: Analysis, strata: Sequence[Stratum], random: Generator) -> Floats:
        return widened_for_corrections(analysis, strata)


METHODS = (OpenPopulation(),)
