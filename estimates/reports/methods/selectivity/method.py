from collections.abc import Iterable

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.matching.sexes import FEMALE, MALE
from estimates.analysis.methods.selectivity.length_models import LENGTH
from estimates.analysis.methods.selectivity.size_classes import SIZE_CLASSES, size_class_estimates
from estimates.analysis.strata.results import Stratum
from estimates.reports.document import Block
from estimates.reports.methods.interface import BySize, MethodReport, Wording
from estimates.reports.methods.petersen import procedure
from estimates.reports.methods.petersen.method import WIDENED, PetersenReport
from estimates.reports.methods.selectivity.tables import length_model_blocks, length_name, size_class_blocks
from estimates.reports.words import listed

_WIDER = "Make the size classes wider in the plan."


class SizeClassReport(MethodReport):
    key = SIZE_CLASSES
    name = "Petersen, by size class"
    phrase = "the Petersen estimate within classes of length"
    french_phrase = "l'estimateur de Petersen par classe de longueur"
    citations = PetersenReport.citations
    replicates_note = WIDENED
    nuseds_method = PetersenReport.nuseds_method
    wordings = {
        "even_within_size_classes": Wording(
            "Within each class, the tagging or else the recovery was taken to have sampled the run evenly."
        ),
        "no_size_classes": Wording("The plan names no size classes.", "Give their bounds in the plan."),
        "too_few_measured": Wording(
            "Too few of the {fish} were measured ({measured:,.0f}) to stand for the rest.",
            "Enter their lengths, or do without size in the plan.",
        ),
        "size_class_without_marks": Wording("A size class has carcasses but no marks at large.", _WIDER),
        "thin_size_class": Wording(
            "A size class has under {fewest} marks recovered, so its part of the estimate is unreliable.",
            _WIDER,
            "few marks",
        ),
    }

    def sentences(self, analysis: Analysis) -> list[str]:
        bounds = listed(f"{bound:g}" for bound in analysis.plan.size_classes_mm)
        return [
            f"The fish were divided at a {length_name(analysis)} of {bounds} mm.",
            "The adjusted Petersen estimate was computed in each class, and the classes were added.",
        ]

    def procedure(self, analysis: Analysis) -> list[str]:
        return [" ".join(self.sentences(analysis)), *procedure.petersen(analysis.plan)]

    def manuscript_exhibits(self, analysis: Analysis) -> tuple[str, ...]:
        return ("size-classes",)

    def by_size(self, analysis: Analysis) -> BySize | None:
        """None unless this method gave every mark-recapture stratum its estimate."""
        parts, bounds = analysis.part(size_class_estimates), analysis.plan.size_classes_mm
        in_use = {stratum.group: stratum.method for stratum in analysis.part(adopted_escapement).strata}
        if not all(
            part.classes and in_use[part.stratum.group] == self.key
            for part in parts
            if not part.stratum.is_constant
        ):
            return None
        classes = [each for part in parts for each in part.classes]
        large = [each for each in classes if each.number == len(bounds)]
        males = females = None
        if all(each.by_sex for each in classes):
            males, females = (
                sum(each.by_sex[MALE] for each in classes),
                sum(each.by_sex[FEMALE] for each in classes),
            )
        estimate, variance = sum(each.estimate for each in large), sum(each.variance for each in large)
        return BySize(length_name(analysis), bounds[-1], estimate, variance**0.5, males, females)

    def blocks(self, analysis: Analysis) -> Iterable[Block]:
        return size_class_blocks(analysis)

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        return "#size-classes"


class LengthReport(MethodReport):
    key = LENGTH
    name = "Conditional likelihood, by length and sex"
    phrase = "models of capture by length and sex"
    french_phrase = "des modèles de capture selon la longueur et le sexe"
    citations = ("Huggins 1989",)
    references = (
        "Huggins, R.M. 1989. On the statistical analysis of capture experiments. Biometrika 76: 133–140.",
    )
    replicates_note = WIDENED
    nuseds_method = PetersenReport.nuseds_method
    wordings = {
        "even_but_for_length_and_sex": Wording(
            "Among fish of one length and sex, one of the two samples was taken to be even."
        ),
        "needs_live_tagging": Wording("It is for live tagging, and this season tags carcasses."),
        "too_few_for_length_models": Wording(
            "The models need recaptures of these fish, and at least {fewest} in the area."
        ),
    }

    def sentences(self, analysis: Analysis) -> list[str]:
        return [
            f"A fish's chances of being tagged and of being recovered were modelled by conditional "
            f"likelihood, on its {length_name(analysis)} and its sex.",
            "Each fish seen stood for 1 / its chance of being seen.",
            "The models were averaged by their AICc weights, and the limits took in their disagreement.",
        ]

    def procedure(self, analysis: Analysis) -> list[str]:
        return [
            " ".join(self.sentences(analysis)),
            "With chances *p*~1~ and *p*~2~ of being in each sample, the sum over the fish seen was",
            r"$$ N = \sum \frac{1}{p_1 + p_2 - p_1 p_2} $$",
        ]

    def manuscript_exhibits(self, analysis: Analysis) -> tuple[str, ...]:
        return ("length-models",)

    def blocks(self, analysis: Analysis) -> Iterable[Block]:
        return length_model_blocks(analysis)

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        return "#length-models"


METHODS = (SizeClassReport(), LengthReport())
