from collections.abc import Iterable

from estimates.analysis.core import Analysis
from estimates.analysis.methods.open_population.estimate import OPEN_POPULATION
from estimates.reports.document import Block
from estimates.reports.methods.interface import MethodReport, Wording
from estimates.reports.methods.open_population import tables
from estimates.reports.methods.petersen.method import WIDENED
from estimates.stats.superpopulation import REPLICATES

_FORMULAS = (
    "With *n*~j~ carcasses handled and *c*~j~ removed on occasion *j* of *k*, a chance *p*~j~ of being found "
    "and a chance *φ*~j~ of lasting to the next occasion, the numbers present and newly arrived were",
    r"$$ N_j = \frac{n_j}{p_j}, \quad B_j = N_{j+1} - \phi_j (N_j - c_j) $$",
    "and the escapement, allowing for carcasses that came and went between surveys, was",
    r"$$ N = N_2 \frac{\ln \phi_1}{\phi_1 - 1} + \sum_{j=2}^{k-2} B_j \frac{\ln \phi_j}{\phi_j - 1} $$",
)


class OpenPopulationReport(MethodReport):
    key = OPEN_POPULATION
    name = "Open population"
    phrase = "a Cormack-Jolly-Seber model of the carcasses as an open population"
    french_phrase = "un modèle de Cormack-Jolly-Seber traitant les carcasses comme une population ouverte"
    citations = ("Seber 1982",)
    replicates_note = WIDENED
    nuseds_method = "Mark & Recapture: Jolly-Seber"
    wordings = {
        "carcasses_equally_visible": Wording(
            "All carcasses present on an occasion were taken to be equally likely to be found, and to last."
        ),
        "needs_carcass_tagging": Wording("It is for carcass tagging, and this season tags live fish."),
        "number_of_occasions": Wording("It needs {fewest} to {most} survey occasions, not {occasions}."),
        "no_tag_seen_again": Wording("No numbered tag was seen again on a later occasion."),
        "open_model_fails": Wording("{reason}"),
        "no_upper_limit": Wording("There are too few recaptures to put an upper limit on it."),
        "few_tags_seen_again": Wording(
            "Under {fewest} tags were seen again: the estimate and its limits are unreliable.",
            label="few marks",
        ),
        "open_model_fits_poorly": Wording(
            "The open-population model fits poorly (p < 0.05), so its limits may be too narrow.",
            label="poor fit",
        ),
        "open_estimate_below_handled": Wording(
            "The estimate is below the number of carcasses handled: it leaves out those chopped on the "
            "first occasion and those new on the last.",
            label="runs low",
        ),
    }

    def sentences(self, analysis: Analysis) -> list[str]:
        return [
            "The carcasses were treated as an open population: a Cormack-Jolly-Seber model estimated how "
            "many were present on each survey occasion, and their arrivals were added up.",
            f"Its 95% limits came from {REPLICATES} resamplings of the carcasses, added over strata.",
        ]

    def procedure(self, analysis: Analysis) -> list[str]:
        return [*super().procedure(analysis), *_FORMULAS]

    def manuscript_exhibits(self, analysis: Analysis) -> tuple[str, ...]:
        return ("open-models",)

    def blocks(self, analysis: Analysis) -> Iterable[Block]:
        return tables.blocks(analysis)


METHODS = (OpenPopulationReport(),)
