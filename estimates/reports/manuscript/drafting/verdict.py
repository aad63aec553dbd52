"""What the records show to have moved the estimate. A manuscript must not hide what the annex warns of."""

from collections.abc import Iterator

from estimates.analysis.escapement.recommendation import recommended_method
from estimates.analysis.matching.fish import describe_exclusion
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.verdict.shifts import age_shifts, escapement_shifts
from estimates.analysis.verdict.stress import most_stressed
from estimates.reports.age_notation import subscripted
from estimates.reports.layout import format_number
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.phrases import method_phrase
from estimates.reports.printable import literal


def probable_biases(facts: Facts) -> Iterator[str]:
    for shift in escapement_shifts(facts.analysis):
        part = f" of {shift.subject}s" if shift.subject in KNOWN_SEXES else f" for {literal(shift.subject)}"
        name = f"estimate{part}" if shift.subject else "total"
        yield (
            f"The {name}, {format_number(shift.in_use)}, was probably about {abs(shift.excess):.0%} too "
            f"{'high' if shift.excess > 0 else 'low'}: {method_phrase(recommended_method().key)} gave "
            f"{format_number(shift.better)}."
        )
    if stressed := most_stressed(facts.analysis):
        yield (
            f"Handling stress probably made the estimate about {stressed.excess:.0%} too high: "
            f"{stressed.recovered:.1%} of the {literal(describe_exclusion(stressed.rule))} were recovered, "
            f"against {stressed.others_recovered:.1%} of the other tagged fish."
        )


def probable_age_biases(facts: Facts) -> Iterator[str]:
    for shift in age_shifts(facts.analysis):
        yield (
            f"With uneven sampling allowed for, the share of age {subscripted(shift.subject)} in the "
            f"escapement was {shift.better:.0%} and not {shift.in_use:.0%}."
        )
