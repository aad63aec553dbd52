from collections.abc import Sequence

from numpy.random import Generator

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.stated_rates import STATED_RATES
from estimates.analysis.methods.interface import Cause, Method
from estimates.analysis.methods.petersen.conventions import with_conventions
from estimates.analysis.methods.petersen.method import TAG_ASSUMPTIONS
from estimates.analysis.methods.petersen.resampling import widened_for_corrections
from estimates.analysis.methods.stratified.fits import stratified_estimates
from estimates.analysis.methods.stratified.schemes import Kind
from estimates.analysis.strata.results import Stratum
from estimates.stats.petersen import Floats


class Stratified(Method):
    stated_rates = STATED_RATES

    def __init__(self, estimator: str, kind: Kind, rank: int, assumes: str, *allows_for: Cause) -> None:
        self.key, self.figure, self.kind, self.rank = f"{estimator}_{kind}", (estimator, kind), kind, rank
        self.assumes, self.allows_for = (assumes, *TAG_ASSUMPTIONS), frozenset(allows_for)

    def applies(self, analysis: Analysis) -> bool:
        return any(part.fits for part in analysis.part(stratified_estimates) if part.kind == self.kind)

    def estimate(self, analysis: Analysis) -> list[Stratum]:
        results = (stratum for part in analysis.part(stratified_estimates) for stratum in part.estimates)
        own = {stratum.group: stratum for stratum in results if stratum.method == self.key}
        return with_conventions(analysis, (own[group] for group in self.groups(analysis)))

    def replicates(self, analysis: Analysis, strata: Sequence[Stratum], random: Generator) -> Floats:
        return widened_for_corrections(analysis, strata)


# Schaefer's estimate allows for nothing: it is consistent only where the pooled Petersen estimate is.
METHODS = (
    Stratified("schaefer", "temporal", 30, "one_sample_is_even"),
    Stratified("darroch", "temporal", 31, "even_within_periods", "period"),
    Stratified("schaefer", "spatial", 32, "one_sample_is_even"),
    Stratified("darroch", "spatial", 33, "even_within_places", "location"),
)
