from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.methods.double_tag.estimate import DOUBLE_TAG, double_tag_estimate, double_tagged
from estimates.analysis.strata.results import Stratum
from estimates.reports.document import Block, Column, Heading, Row, Table, text_column
from estimates.reports.methods.interface import MethodReport, Wording
from estimates.reports.methods.petersen.method import WIDENED, PetersenReport

_MODELS = {"constant": "One rate for both tags", "by_tag": "A rate for each tag"}
_COLUMNS = (
    text_column("Retention"),
    *(Column(name, "percent", 1, (tag,)) for tag in ("First tag", "Second tag") for name in ("Kept", "SE")),
    Column("Fish still tagged", "percent", 1),
    Column("Weight", "percent", 1),
    Column("Escapement"),
    Column("SE"),
)


class DoubleTagReport(MethodReport):
    key = DOUBLE_TAG
    name = "Petersen, with tag loss from double tags"
    phrase = "the Petersen estimator corrected for the loss that double tags showed"
    french_phrase = "l'estimateur de Petersen corrigé de la perte d'étiquettes par double marquage"
    citations = ("Seber 1982",)
    replicates_note = WIDENED
    nuseds_method = PetersenReport.nuseds_method
    wordings = {
        "tags_lost_apart": Wording(
            "A fish's two tags were taken to be lost independently, and both to be read where both were kept."
        ),
        "no_double_tags": Wording("No fish was given two numbered tags."),
        "no_fish_with_both_tags": Wording(
            "No fish was recovered with both of its tags, so retention cannot be estimated.",
            "Check that the crews recorded both numbers.",
        ),
        "no_tag_recovered": Wording("No tag was recovered from these fish."),
        "few_double_tags": Wording(
            "Only {doubles:,.0f} double-tagged fish were recovered, so the rate of loss is unreliable.",
            label="few double tags",
        ),
    }

    def sentences(self, analysis: Analysis) -> list[str]:
        return [
            "The share of tagged fish that kept a tag was estimated by maximum likelihood, from those "
            "recovered with one and with both of their two tags.",
            "The escapement was M × that share × C / R, and its limits carried the error of the share.",
        ]

    def procedure(self, analysis: Analysis) -> list[str]:
        return [
            self.sentences(analysis)[0],
            "With that share *q*, *M* marks at large, *C* carcasses examined and *R* tagged among them,",
            r"$$ N = \frac{q M C}{R} $$",
            "and its limits carried the error of *q*.",
        ]

    def manuscript_exhibits(self, analysis: Analysis) -> tuple[str, ...]:
        return ("tag-retention",)

    def blocks(self, analysis: Analysis) -> Iterator[Block]:
        if not double_tagged(analysis).any():
            return
        result, rows = analysis.part(double_tag_estimate), []
        if result.weights is None:
            return
        for fit, weight in zip(result.fits, result.weights, strict=True):
            rates = (rate[tag] for tag in (0, -1) for rate in (fit.retention, fit.retention_errors))
            percents = (100 * share for share in (*rates, fit.still_marked, weight))
            rows.append(Row((_MODELS[fit.model], *percents, fit.abundance.total, fit.abundance.total_error)))
        shown = result.shown
        note = (
            f"Of the double-tagged fish recovered, {shown.both:,.0f} had both tags, {shown.first_only:,.0f} "
            f"only the first and {shown.second_only:,.0f} only the second."
        )
        if shown.one_of_two:
            note += f" Another {shown.one_of_two:,.0f} had one of two tags that bore the same number."
        if len(rows) > 1:
            note += " The weights are by AICc."
        yield Heading("Double tags")
        yield Table(
            "tag-retention", "Tag retention, and the escapement that follows.", _COLUMNS, tuple(rows), (note,)
        )

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        return "#tag-retention"


METHODS = (DoubleTagReport(),)
