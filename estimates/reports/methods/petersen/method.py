from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.analysis.methods.petersen.conventions import convention_findings, matters
from estimates.analysis.methods.petersen.estimate import JACK_EXPANSION, PETERSEN, planned_fit
from estimates.analysis.strata.results import Stratum
from estimates.reports.document import Block, Heading, Notice
from estimates.reports.methods.interface import CountColumn, MethodReport, Wording
from estimates.reports.methods.petersen import assumed_loss, procedure
from estimates.reports.methods.petersen.reconciliation import reconciliation_table
from estimates.reports.methods.petersen.tables import stratifications_table, strays_table
from estimates.reports.methods.petersen.working import working_key, working_table
from estimates.reports.plan_changes import adopt_recommended, keep_early_deaths, pool_strata
from estimates.reports.wording import notice, sentence

WIDENED = "The replicates followed the estimator's own variance, widened for any corrections."
_CHECK = "Check its working, and the warnings on the data-quality page."
_UNEVEN = "The correction for strays assumes one recovery rate in every area, but the rates differ."
_BY_PLACE = "Compare an estimator that gives each area its own rate."
_THIN = "Survey more, or pool this stratum with another in the plan."
_LIMITS = {
    "normal": "Its 95% limits were N ± 1.96 standard errors, with the variances added over strata.",
    "poisson": "Its 95% limits put the Poisson limits of R into the formula, and were added over strata.",
    "full": "Its 95% limits came from a bootstrap of the field counts, through every correction.",
}
_COUNTS = {
    "marked": ("M", "marks at large"),
    "examined": ("C", "carcasses examined"),
    "recaptured": ("R", "marks recovered"),
}


class PetersenReport(MethodReport):
    key = PETERSEN
    name = "Pooled Petersen"
    phrase, french_phrase = "the pooled Petersen estimator", "l'estimateur groupé de Petersen"
    citations = ("Chapman 1951", "Ricker 1975", "Seber 1982")
    limits_heading = "Published method"
    nuseds_method = "Mark & Recapture: Petersen"
    wordings = {
        "one_sample_is_even": Wording(
            "Within each stratum, the tagging or else the recovery was taken to have sampled the run evenly."
        ),
        "no_carcasses": Wording("No carcass of these fish was found.", passing=True),
        "no_carcasses_since_tagging": Wording(
            "No carcasses have been examined since the first day of tagging.", passing=True
        ),
        "sex_error_rates_unusable": Wording(
            "The two sex error rates add up to 1 or more, so the tags cannot be shared between the sexes.",
            _CHECK,
        ),
        "more_marks_than_released": Wording(
            "More marks were recovered ({recaptured:,.1f}) than were at large ({marked:,.1f}).", _CHECK
        ),
        "more_marks_than_carcasses": Wording(
            "With the missed tags added, there are more marks than carcasses.", _CHECK
        ),
        "no_marks_released": Wording(
            "No marks were at large, so the carcasses found ({carcasses:,.0f}) cannot be expanded.",
            "Enter their tags, or pool this stratum with another in the plan. If every fish was counted, "
            "make the area a census. Jacks can be counted with the males, or left unestimated.",
            change=pool_strata,
        ),
        "strays_assume_one_rate": Wording(
            "The correction for strays assumes one recovery rate in every area. The tags show no sure "
            "difference; if there is one, an area with a better rate runs high and the others low."
        ),
        "strays_at_uneven_rates": Wording(
            f"{_UNEVEN} An area with a better rate runs high, and one with a poorer rate low.",
            _BY_PLACE,
            "strays",
            change=adopt_recommended,
        ),
        "strays_run_high": Wording(
            f"{_UNEVEN} That alone makes this area's estimate about {{percent:.0f}}% too high.",
            _BY_PLACE,
            "runs high",
            change=adopt_recommended,
        ),
        "strays_run_low": Wording(
            f"{_UNEVEN} That alone makes this area's estimate about {{percent:.0f}}% too low.",
            _BY_PLACE,
            "runs low",
            change=adopt_recommended,
        ),
        "days_out_runs_high": Wording(
            "The rule on days out takes from M only the early deaths that were found ({found:,.0f}). "
            "Those not found stay in it, so the estimate runs about {percent:.1f}% high.",
            "Keep these fish in the estimate, or state the share that die early as drop-back.",
            "runs high",
            change=keep_early_deaths,
        ),
        "days_out_may_run_high": Wording(
            "The rule on days out takes from M only the early deaths that were found. Those not found stay "
            "in it, so the estimate runs high. Too few marks were recovered to say by how much.",
            "Keep these fish in the estimate, or state the share that die early as drop-back.",
            "runs high",
            change=keep_early_deaths,
        ),
        "tagged_carcasses_run_high": Wording(
            "A carcass counts in C on the day that it is tagged, by the usual convention, though it "
            "cannot then be found marked. So the estimate runs high: that alone puts the sum of the "
            "mark-recapture estimates {percent:.0f}% above what it would be without those carcasses.",
            "Compare the open-population estimate, which is made for carcass tagging.",
            "runs high",
            change=adopt_recommended,
            left_to_verdict=True,
        ),
        "no_marks_recovered": Wording(
            "No mark was recovered: the formula's result is not a reliable estimate.",
            _THIN,
            "no marks recovered",
            change=pool_strata,
        ),
        "few_marks": Wording(
            "Fewer than {fewest} marks were recovered, so the estimate and its limits are unreliable.",
            _THIN,
            "few marks",
            change=pool_strata,
        ),
    }

    def sentences(self, analysis: Analysis) -> list[str]:
        plan = analysis.plan
        formula = "(M+1)(C+1)/(R+1) − 1" if plan.formula == "seber" else "(M+1)(C+1)/(R+1)"
        return [
            f"The adjusted Petersen estimate was computed in {plan.formula.capitalize()}'s form, "
            f"N = {formula}, from M marks at large, C carcasses examined and R marks among them.",
            _LIMITS[plan.interval],
        ]

    def procedure(self, analysis: Analysis) -> list[str]:
        return procedure.petersen(analysis.plan)

    def blocks(self, analysis: Analysis) -> Iterator[Block]:
        strata = analysis.part(planned_fit).strata
        if strata:
            yield Heading("The Petersen estimate")
            yield from _lesser_conventions(analysis)
            yield reconciliation_table(analysis)
            yield from (working_table(analysis, stratum) for stratum in strata)
            yield from strays_table(analysis)
            yield from stratifications_table(analysis)
            yield from assumed_loss.blocks(analysis)

    def count_columns(self, analysis: Analysis) -> Iterator[CountColumn]:
        workings = analysis.part(planned_fit).workings
        for count, (heading, meaning) in _COUNTS.items() if workings else ():
            yield CountColumn(heading, meaning, {group: getattr(w, count) for group, w in workings.items()})

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        return f"#{working_key(analysis, stratum)}"


def _lesser_conventions(analysis: Analysis) -> Iterator[Notice]:
    """Those that matter are warnings of their strata."""
    findings = [f for own in analysis.part(convention_findings).values() for f in own if not matters(f)]
    for finding in {sentence(finding): finding for finding in findings}.values():
        yield notice(finding, "info", f"{finding.subject}." if finding.numbers else "")


class JackExpansionReport(MethodReport):
    key = JACK_EXPANSION
    name = "Expanded by the males' recovery rate"
    phrase = "an expansion of the carcasses by the males' recovery rate"
    french_phrase = "une extrapolation des carcasses selon le taux de récupération des mâles"
    limits_heading = PetersenReport.limits_heading
    wordings = {
        "jacks_follow_males": Wording("That factor was taken to have no error."),
        "jacks_expanded": Wording(
            "Fewer than {fewest} marked jacks were recovered, so the jack carcasses were expanded by the "
            "males' recovery rate, and the estimate has no limits.",
            label="jacks expanded",
            left_to_verdict=True,
        ),
    }

    def sentences(self, analysis: Analysis) -> list[str]:
        return [
            "Jacks with too few recaptures were estimated from their carcasses, divided by the males' "
            f"recovery rate and multiplied by {analysis.plan.jack_expansion:g}."
        ]

    def procedure(self, analysis: Analysis) -> list[str]:
        return procedure.JACK_EXPANSION

    def procedure_values(self, analysis: Analysis) -> dict[str, str]:
        return {"fewest_marks": str(FEWEST_RECAPTURES), "jack_factor": f"{analysis.plan.jack_expansion:g}"}

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        return f"#{working_key(analysis, stratum)}"


METHODS = (PetersenReport(), JackExpansionReport())
