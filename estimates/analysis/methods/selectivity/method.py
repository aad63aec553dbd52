from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.fieldwork.stated_rates import STATED_RATES
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.petersen.conventions import with_conventions
from estimates.analysis.methods.petersen.method import TAG_ASSUMPTIONS
from estimates.analysis.methods.petersen.resampling import widened_for_corrections
from estimates.analysis.methods.selectivity.length_models import LENGTH, length_estimates
from estimates.analysis.methods.selectivity.measured_fish import carcass_lengths, carcasses_of
from estimates.analysis.methods.selectivity.size_classes import SIZE_CLASSES, class_of, size_class_estimates
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio


class _BySize(Method):
    stated_rates = STATED_RATES
    allows_for = frozenset({"size"})

    def replicates(self, analysis: Analysis, strata: Sequence[Stratum], random: Generator) -> Floats:
        return widened_for_corrections(analysis, strata)

    def _average_weights(self, analysis: Analysis) -> Floats:
        """What a carcass with no length stands for."""
        carcasses = analysis.part(season_records).carcasses
        weights = np.ones(len(carcasses))
        for stratum in (stratum for stratum in self.strata(analysis) if stratum.estimate):
            own = carcasses.among("area", stratum.group.areas) & carcasses.among("sex", stratum.group.sexes)
            weights[own] = (stratum.estimate or 0) / max(carcasses.total(own & carcasses["counted"]), 1)
        return weights


class SizeClasses(_BySize):
    key = SIZE_CLASSES
    rank = 20
    figure = (SIZE_CLASSES, "")
    assumes = ("even_within_size_classes", *TAG_ASSUMPTIONS)

    def applies(self, analysis: Analysis) -> bool:
        return bool(analysis.plan.size_classes_mm) and super().applies(analysis)

    def is_planned_for(self, analysis: Analysis, group: Group) -> bool:
        return "size" in analysis.plan.stratify_by

    def estimate(self, analysis: Analysis) -> list[Stratum]:
        return with_conventions(analysis, (part.stratum for part in analysis.part(size_class_estimates)))

    def carcass_weights(self, analysis: Analysis) -> Floats:
        weights, numbers = (
            self._average_weights(analysis),
            class_of(analysis.part(carcass_lengths), analysis.plan),
        )
        for part in analysis.part(size_class_estimates):
            own = carcasses_of(analysis, part.stratum.group)
            for each in (each for each in part.classes if each.examined):
                weights[own & (numbers == each.number)] = ratio(each.estimate, each.examined)
        return weights


class Length(_BySize):
    key = LENGTH
    rank = 21
    figure = ("length_models", "")
    allows_for = frozenset({"size", "sex"})
    assumes = ("even_but_for_length_and_sex", *TAG_ASSUMPTIONS)

    def applies(self, analysis: Analysis) -> bool:
        return any(stratum.estimate is not None for stratum in self.strata(analysis))

    def estimate(self, analysis: Analysis) -> list[Stratum]:
        return with_conventions(
            analysis, (s for area in analysis.part(length_estimates) for s in area.strata)
        )

    def carcass_weights(self, analysis: Analysis) -> Floats:
        weights, lengths = self._average_weights(analysis), analysis.part(carcass_lengths)
        sexes = analysis.part(season_records).carcasses["sex"]
        for area in analysis.part(length_estimates):
            for group, expansions in area.fish_per_carcass().items():
                fish, own = (area.fish or {})[group], carcasses_of(analysis, group)
                # The commonest sex also serves those with no rows of their own, such as the unsexed.
                present, rows = np.unique(fish.sexes, return_counts=True)
                for turn, sex in enumerate(present[np.argsort(-rows)]):
                    which = own & (sexes == KNOWN_SEXES[sex]) if turn else own
                    known = fish.sexes == sex
                    weights[which] = np.interp(lengths[which], fish.lengths[known], expansions[known])
        return weights


METHODS = (SizeClasses(), Length())
