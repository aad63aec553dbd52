from collections.abc import Iterable

from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.methods.recommended.live import RECOMMENDED
from estimates.analysis.methods.recommended.marks_at_large import marks_at_large
from estimates.analysis.methods.recommended.study import records_made_alike
from estimates.analysis.strata.results import Stratum
from estimates.reports.document import Block
from estimates.reports.methods.interface import MethodReport, Wording
from estimates.reports.methods.open_population.method import OpenPopulationReport
from estimates.reports.methods.petersen.method import PetersenReport
from estimates.reports.methods.recommended import sentences, tables
from estimates.reports.methods.recommended.review.pack import review_files
from surveys.format.plan import Plan

_FORMULAS = (
    "The chance of being found was fitted by a logistic regression of which tags were recovered, and the "
    "chance of being tagged by one of which carcasses were marked. A tag that was not recovered has no "
    "carcass, so each tag was given the date, place, sex and length expected of its carcass, as predicted "
    "from the recovered tags; and likewise for an unmarked carcass. Normal priors drew each effect toward "
    "zero, the more strongly the fewer the marks recovered. With *v* and *w* one over a fish's chances of "
    "being tagged and of being found, the escapement was",
    r"$$ \hat{N} = \frac{\sum_{M} v \sum_{C} w}{\sum_{R} v w + A} $$",
    "where the sums run over the marks at large (*M*), the carcasses (*C*) and the marks recovered (*R*). "
    "Weights that are fitted to the recovered marks make their sum too small, and *A* is the expected "
    "shortfall. With equal weights, *A* is one added mark and the estimate is the adjusted Petersen "
    "({{cite:chapman-1951}}). Like other doubly robust estimators ({{cite:das-2021}}), it holds if either "
    "set of weights is right. Its variance was found by the delta method. Its 95% limits were the exact "
    "Poisson limits of the number of recoveries that would have given that variance under even sampling. "
    "The estimator is documented with the Escapement software, and has not been published elsewhere.",
)


class RecommendedReport(MethodReport):
    key = RECOMMENDED
    name = "Recommended estimate"
    phrase = "a model that allows for uneven sampling"
    french_phrase = "un modèle tenant compte de l'échantillonnage inégal"
    references = (
        "Das, M., and E.H. Kennedy. 2021. drpop: efficient and doubly robust population size estimation. "
        "R package version 0.0.3. doi:10.32614/CRAN.package.drpop.",
    )
    when_compared = (
        "The model of uneven sampling is the Escapement software's own. It weights each fish by its fitted "
        "chances of being tagged and of being found, as other doubly robust estimators do "
        "({{cite:das-2021}})."
    )
    replicates_note = "The limits of the model of uneven sampling already carry the field corrections."
    note = "With uneven sampling allowed for, and so not worked from M, C and R alone."
    wordings = {
        "nothing_found": Wording("No carcass of these fish was found.", passing=True),
        "nothing_at_large": Wording("No marks are at large, so there is nothing to expand the carcasses by."),
        "rests_on_no_marks": Wording(
            "No mark was recovered there, so the estimate rests on no recapture and is not reliable.",
            label="no marks",
            passing=True,
        ),
        "rests_on_few_marks": Wording(
            "Under {fewest} marks were recovered in all: the estimate is very uncertain, as its limits show.",
            label="few marks",
        ),
        "leans_on_other_strata": Wording(
            "Under {fewest} marks were recovered among these fish, so their estimate leans on the rate at "
            "which the others were found.",
            label="few marks",
        ),
        "raised_to_those_handled": Wording(
            "The open-population model gave fewer carcasses than were handled, so the estimate is that "
            "count.",
            label="runs low",
        ),
        "expanded_as_others": Wording(
            "These carcasses had too few recaptures for a model of their own, and were expanded at the rate "
            "of the other strata.",
            label="few marks",
        ),
        "taken_as_closed": Wording(
            "There were too few surveys or numbered recaptures for an open-population model, so the "
            "carcasses were taken as one closed population.",
            label="closed model",
        ),
        "untraced_marks": Wording(
            "Whether the estimate is biased cannot be judged. The share of carcasses with a mark differs by "
            "{subject}, from {lowest_pct:g}% to {highest_pct:g}%, and marks without numbers cannot show "
            "whether the share of fish found differs too. {cause}",
            "Use numbered tags, or mark the same share of the run in every reach and week.",
        ),
        "estimate_by_reach": Wording(
            "If no fish moved from where it was marked, the estimates by reach would add up to {by_reach:,}."
        ),
        "no_lengths": Wording(
            "Too few fish were measured to show selection by size, so a bias from it cannot be judged.",
            "Measure the tagged fish, the marked carcasses and a fair sample of the unmarked ones.",
        ),
        "unlike_records": Wording(
            "{cause} Some bias by {subject} could therefore remain unseen.",
            "Record marked and unmarked carcasses in the same way.",
        ),
        "time_coarsened": Wording(
            "Marked and unmarked carcasses were not dated alike, as when the unmarked are tallied by the "
            "week. The recommended estimate joined the days into periods that hold both."
        ),
        "time_left_out": Wording(
            "Marked and unmarked carcasses were not dated alike, as when a season's total is entered on one "
            "day. The recommended estimate did not use the dates of recovery."
        ),
        "place_coarsened": Wording(
            "Marked and unmarked carcasses were not located alike, as when the unmarked are tallied by "
            "section. The recommended estimate joined the reaches into groups that hold both."
        ),
        "place_left_out": Wording(
            "Marked and unmarked carcasses were not located alike, as when one tally serves a whole river. "
            "The recommended estimate did not use the reaches of recovery."
        ),
        "size_left_out": Wording(
            "The unmarked carcasses that were measured were not a fair sample, as when only clipped ones "
            "are. The recommended estimate did not use length."
        ),
        "size_from_marks": Wording(
            "Few unmarked carcasses were measured in part of the river or of the season. The recommended "
            "estimate gave the unmarked carcasses there the lengths of the marked ones."
        ),
        "size_by_fin": Wording(
            "Clipped carcasses were not measured as often as the others, so an unmeasured carcass took its "
            "length from those with the same kind of fin."
        ),
        "sex_from_marks": Wording(
            "Most unmarked carcasses were not sexed, and the rest may have been a quota of each sex. The "
            "recommended estimate gave the unmarked carcasses the sex ratio of the marked ones."
        ),
    }

    def sentences(self, analysis: Analysis) -> list[str]:
        remedies = analysis.part(records_made_alike).remedies if analysis.plan.tagging == "live" else {}
        of_records = [self.wordings[f"{factor}_{remedy}"].sentence for factor, remedy in remedies.items()]
        return sentences.methods(analysis) + of_records

    def procedure(self, analysis: Analysis) -> list[str]:
        return [*super().procedure(analysis), *(_FORMULAS if analysis.plan.tagging == "live" else ())]

    def manuscript_exhibits(self, analysis: Analysis) -> tuple[str, ...]:
        return ("recommended-steps", "recommended-weights")

    def plan_as_applied(self, analysis: Analysis, plan: Plan) -> Plan:
        plan = replace(plan, correct_sex=False, correct_strays=False, round_counts=False)
        if plan.tagging == "carcass":
            return plan
        return replace(
            plan,
            min_days_out=0,
            correct_missed_tags=bool(analysis.counts.resurveyed.any()),
            assumed_tag_loss_pct=0
            if analysis.part(marks_at_large).loss_is_measured
            else plan.assumed_tag_loss_pct,
        )

    def nuseds_method_under(self, plan: Plan) -> str:
        return (OpenPopulationReport if plan.tagging == "carcass" else PetersenReport).nuseds_method

    def comparison(self, analysis: Analysis) -> list[str]:
        return sentences.why_it_differs(analysis)

    def blocks(self, analysis: Analysis) -> Iterable[Block]:
        return tables.blocks(analysis)

    def review_files(self, analysis: Analysis) -> dict[str, str]:
        return review_files(analysis, self.sentences(analysis))

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        return "#recommended"


METHODS = (RecommendedReport(),)
