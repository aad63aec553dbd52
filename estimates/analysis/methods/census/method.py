from collections.abc import Iterator, Sequence

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.findings import Finding
from estimates.analysis.methods.interface import Method
from estimates.analysis.methods.type_criteria import Criterion
from estimates.analysis.strata.groups import CENSUS, Group
from estimates.analysis.strata.results import Stratum


class Census(Method):
    key = "census"
    survey = CENSUS
    rank = 90
    adoptable = False
    assumes = ("every_fish_counted_once",)

    def is_planned_for(self, analysis: Analysis, group: Group) -> bool:
        return True

    def estimate(self, analysis: Analysis) -> list[Stratum]:
        carcasses = analysis.part(season_records).carcasses

        def count(group: Group) -> float:
            return carcasses.total(carcasses.among("area", group.areas) & carcasses.among("sex", group.sexes))

        return [Stratum(g, self.key, float(count(g)), is_constant=True) for g in self.groups(analysis)]

    def type_criteria(self, analysis: Analysis, strata: Sequence[Stratum]) -> Iterator[Criterion]:
        yield Criterion(1, Finding("type_census"))


METHODS = (Census(),)
