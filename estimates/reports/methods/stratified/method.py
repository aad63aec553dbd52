from collections.abc import Iterable

from estimates.analysis.core import Analysis
from estimates.reports.document import Block
from estimates.reports.methods.interface import MethodReport, Wording
from estimates.reports.methods.petersen.method import WIDENED
from estimates.reports.methods.stratified import tables

_UNITS = {"temporal": "period", "spatial": "place"}
_FRENCH_UNITS = {"temporal": "période", "spatial": "lieu"}
_SCHAEFER = (
    "With *M*~i~ marks released in stratum *i*, *C*~j~ carcasses examined in stratum *j*, and *R*~ij~ of "
    "those marks among those carcasses, which add up to *R*~i~ and *R*~j~, the escapement was",
    r"$$ N = \sum_{i,j} R_{ij} \frac{M_i}{R_i} \frac{C_j}{R_j} $$",
)
_DARROCH = (
    "With *M* marks at large, *U* unmarked carcasses, *Z*~i~ marks of release stratum *i* never recovered, "
    "and fitted odds *b*~i~ against a fish of that stratum being marked, the escapement was",
    r"$$ N = M + U + \sum_i b_i Z_i $$",
    "Where there were fewer strata of recovery than of release, the two samples exchanged roles.",
)
_LIMITS = "Its 95% limits were N ± 1.96 standard errors."
_WORDINGS = {
    "even_within_periods": Wording("Fish of one period were taken to have had the same chance of a tag."),
    "even_within_places": Wording("Fish of one place were taken to have had the same chance of a tag."),
    "no_matched_tags": Wording("No tag has been matched to its release."),
    "no_sections": Wording("The reaches are not grouped into sections."),
    "few_placed_tags": Wording(
        "Under {fewest} tags can be placed in a stratum of both release and recovery."
    ),
    "one_period": Wording(
        "The tags or the recoveries make only one period, so there is nothing to stratify."
    ),
    "one_place": Wording("The tags or the recoveries make only one place, so there is nothing to stratify."),
    "excess_of_scaled_marks": Wording("Once the marks are scaled to R, {excess}."),
    "schaefer_skips_a_stratum": Wording(
        "A stratum has no recovered mark, so Schaefer's estimate leaves its fish out.", label="runs low"
    ),
    "darroch_not_admissible": Wording("Not admissible. {reason}"),
    "darroch_fits_poorly": Wording(
        "Darroch's model fits poorly (p < 0.05), so its limits are too narrow.", label="poor fit"
    ),
    "thin_release_stratum": Wording(
        "A release stratum has under {fewest} recovered marks.", label="thin strata"
    ),
    "thin_recovery_stratum": Wording(
        "A recovery stratum has under {fewest} recovered marks.", label="thin strata"
    ),
}


class _StratifiedReport(MethodReport):
    wordings = _WORDINGS
    replicates_note = WIDENED
    formulas: tuple[str, ...]
    nuseds_method = "Mark & Recapture: Petersen"  # the database counts the stratified forms with it

    def __init__(self, author: str, kind: str) -> None:
        self.unit = _UNITS[kind]
        self.key, self.name = f"{author.lower()}_{kind}", f"{author}, by {self.unit}"
        self.phrase = f"{author}'s estimator stratified by {self.unit}"
        self.french_phrase = f"l'estimateur de {author} stratifié par {_FRENCH_UNITS[kind]}"

    def procedure(self, analysis: Analysis) -> list[str]:
        return [*super().procedure(analysis), *self.formulas]


class SchaeferReport(_StratifiedReport):
    citations = ("Schaefer 1951",)
    formulas = _SCHAEFER
    limits_note = "Schaefer's limits are approximate (delta method)."

    def sentences(self, analysis: Analysis) -> list[str]:
        return [
            f"Schaefer's estimate was computed from the tags' {self.unit}s of release and of recovery.",
            "It does not remove the bias that arises when both samples are uneven.",
            _LIMITS,
        ]


class DarrochReport(_StratifiedReport):
    citations = ("Darroch 1961", "Plante et al. 1998")
    formulas = _DARROCH

    def sentences(self, analysis: Analysis) -> list[str]:
        return [
            f"Darroch's estimate was fitted by maximum likelihood to the tags' {self.unit}s of release and "
            f"of recovery, which lets the rates of tagging and recovery differ by {self.unit}.",
            _LIMITS,
        ]


class _WithTables(DarrochReport):
    """The four estimators share their matrices, so one of them shows those of all."""

    def blocks(self, analysis: Analysis) -> Iterable[Block]:
        return tables.blocks(analysis)


METHODS = (
    SchaeferReport("Schaefer", "temporal"),
    _WithTables("Darroch", "temporal"),
    SchaeferReport("Schaefer", "spatial"),
    DarrochReport("Darroch", "spatial"),
)
