from estimates.analysis.core import Analysis
from estimates.analysis.matching.field_counts import areas_of
from estimates.analysis.strata.groups import CENSUS
from estimates.analysis.strata.results import Stratum
from estimates.reports.methods.interface import MethodReport, Wording
from estimates.reports.words import listed, place_name, records_link


class CensusReport(MethodReport):
    key = "census"
    name = "Census"
    phrase, french_phrase = "a complete count", "un dénombrement complet"
    note = "A complete count."
    wordings = {
        "every_fish_counted_once": Wording("It was assumed that no fish was missed or counted twice.")
    }

    def sentences(self, analysis: Analysis) -> list[str]:
        areas = listed(map(place_name, areas_of(analysis.data, CENSUS)))
        return [f"Every fish in {areas} was counted, and the count has no sampling error."]

    def procedure(self, analysis: Analysis) -> list[str]:
        """A manuscript has just named the areas."""
        return ["Such a count has no sampling error."]

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        return records_link("recoveries", area=stratum.area, sex=stratum.group.sexes)


METHODS = (CensusReport(),)
