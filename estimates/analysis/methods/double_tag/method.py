from collections.abc import Sequence

from numpy.random import Generator

from estimates.analysis.core import Analysis
from estimates.analysis.methods.double_tag.estimate import DOUBLE_TAG, double_tag_estimate, double_tagged
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.petersen.conventions import with_conventions
from estimates.analysis.methods.petersen.resampling import widened_for_corrections
from estimates.analysis.strata.results import Stratum
from estimates.stats.petersen import Floats


class DoubleTag(Method):
    key = DOUBLE_TAG
    rank = 25
    figure = (DOUBLE_TAG, "")
    allows_for = frozenset({"tag_loss"})
    stated_rates = ("drop_back",)
    assumes = ("one_sample_is_even", "tags_lost_apart", "tagged_fish_stay")

    def applies(self, analysis: Analysis) -> bool:
        return bool(double_tagged(analysis).any()) and super().applies(analysis)

    def estimate(self, analysis: Analysis) -> Sequence[Stratum]:
        return with_conventions(analysis, analysis.part(double_tag_estimate).strata)

    def replicates(self, analysis: Analysis, strata: Sequence[Stratum], random: Generator) -> Floats:
        return widened_for_corrections(analysis, strata)


METHODS = (DoubleTag(),)
