"""The one verdict on the estimate. These notices, and none of the tests', speak of bias on the overview."""

from collections.abc import Iterator
from typing import Any

import msgspec

from estimates.analysis.escapement.adoption import adopted_escapement, planned_escapement
from estimates.analysis.escapement.recommendation import recommended_escapement, recommended_method
from estimates.analysis.matching.fish import describe_exclusion
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.season import Analysis
from estimates.analysis.strata.results import NO_LIMITS
from estimates.analysis.verdict.precision import precision
from estimates.analysis.verdict.shifts import Shift, escapement_shifts
from estimates.analysis.verdict.stress import Stressed, most_stressed
from estimates.analysis.verdict.unknowns import unknowns
from estimates.reports.chapters.composition_verdict import composition_warnings
from estimates.reports.document import Block, Notice, Paragraph
from estimates.reports.layout import format_number
from estimates.reports.methods.registry import reporter
from estimates.reports.plan_changes import adopt_recommended
from estimates.reports.totals.words import error_words

_ADOPT = "Adopt the recommended estimate, which allows for this."
_UNKNOWNS = {
    "tag_loss_unknown": (
        "The records cannot show tag loss, since no second mark was seen. The estimate assumes none: each "
        "{pct:g}% of tags lost would make it about {fish} fish too high.",
        "State a rate of tag loss in the plan, or give some fish a second mark.",
    ),
    "drop_back_unknown": (
        "The records cannot show drop-back: tagged fish that died or left below the surveys. The estimate "
        "assumes none: each {pct:g}% of tagged fish would make it about {fish} fish too high.",
        "State a rate of drop-back in the plan, such as one from radio tags.",
    ),
    "carcass_decay_unknown": (
        "The records cannot show whether carcasses get harder to see as they decay. The estimate assumes "
        "not. In simulated surveys where only fresh carcasses were tagged, and the chance of seeing one "
        "halved in two weeks, the open-population estimate ran {pct:g}% high, which here would be about "
        "{fish} fish.",
        "Tag carcasses of every condition, not only the fresh ones.",
    ),
}


def bias_blocks(analysis: Analysis) -> Iterator[Block]:
    warnings = [*_escapement(analysis), *composition_warnings(analysis)]
    if stressed := most_stressed(analysis):
        warnings.append(_stress(analysis, stressed))
    yield from warnings
    if not warnings and analysis.part(recommended_escapement) and analysis.counts.marks.any():
        yield Paragraph("Nothing that the records show moves the estimate in use by a material amount.")
    for finding in unknowns(analysis):
        text, remedy = _UNKNOWNS[finding.code]
        said = text.format(pct=finding.numbers["pct"], fish=_about(float(finding.numbers["fish"])))
        yield Notice("info", said, remedy, overview=True, code=finding.code, numbers=dict(finding.numbers))


def precision_blocks(analysis: Analysis) -> Iterator[Block]:
    if (found := precision(analysis)) is None:
        return
    numbers: dict[str, float | str] = {"cv_pct": round(found.cv_pct), "target_pct": found.target_pct}
    facts = f"the program's target: the CV is {found.cv_pct:.1f}%, against at most {found.target_pct:g}%."
    if found.is_met and found.errors_left_out:
        text = (
            f"The precision cannot be judged against the program's target. The CV of {found.cv_pct:.1f}% "
            f"leaves out the error of {error_words(found.errors_left_out)}."
        )
        remedy = "Give each factor its standard error in the plan."
        if found.errors_left_out == (NO_LIMITS,):
            remedy = ""  # a stated figure can be given none
        numbers["left_out"] = " ".join(found.errors_left_out)
        yield Notice("warning", text, remedy, overview=True, code="precision_unknown", numbers=numbers)
        return
    if found.is_met:
        text = f"The precision meets {facts}"
        if analysis.part(escapement_shifts):
            text += " The CV does not allow for the estimate's bias."
        yield Notice("info", text, overview=True, code="precision_met", numbers=numbers)
        return
    remedy = ""
    if analysis.counts.marks.any():
        remedy = (
            f"It would take about {_more(times)} recaptures. The planner shows how to get them."
            if (times := found.times_the_recaptures)
            else "More recaptures cannot meet it: the stated rates or the counted areas are too uncertain."
        )
    text = f"The precision misses {facts}"
    yield Notice("warning", text, remedy, overview=True, code="precision_missed", numbers=numbers)


def _more(times: float) -> str:
    return f"{times:.1f} times as many" if times >= 2 else f"{max(times - 1, 0.01):.0%} more"


def _about(fish: float) -> str:
    return format_number(float(f"{fish:.2g}"))


def _too(shift: Shift) -> str:
    return f"{abs(shift.excess):.0%} too {'high' if shift.excess > 0 else 'low'}"


def _warning(analysis: Analysis, code: str, text: str, shifts: list[Shift]) -> Notice:
    return Notice(
        "warning",
        text,
        _ADOPT,
        overview=True,
        code=code,
        numbers={f"{shift.subject} excess_pct".strip(): round(100 * shift.excess) for shift in shifts},
        evidence="recommended",
        trial=adopt_recommended(analysis.plan),
    )


def _escapement(analysis: Analysis) -> Iterator[Notice]:
    if not (shifts := analysis.part(escapement_shifts)):
        return
    sentences = []
    for shift in shifts:
        whose = f"of {shift.subject}s" if shift.subject in KNOWN_SEXES else f"for {shift.subject}"
        name = f"The estimate {whose}" if shift.subject else "The estimate"
        sentences.append(
            f"{name} is probably biased, and about {_too(shift)}: it is {format_number(shift.in_use)}, "
            f"where the records point to {format_number(shift.better)}."
        )
    in_use, planned = (analysis.part(each).strata for each in (adopted_escapement, planned_escapement))
    if not shifts[0].subject and [s.method for s in in_use] == [s.method for s in planned]:
        sentences += reporter(recommended_method().key).comparison(analysis)[1:]
    yield _warning(analysis, "escapement_biased", " ".join(sentences), shifts)


def _stress(analysis: Analysis, group: Stressed) -> Notice:
    rule = msgspec.structs.replace(group.rule, reason="Handling stress")
    exclude: list[Any] = msgspec.to_builtins([*analysis.plan.exclude, rule])
    return Notice(
        "warning",
        f"The estimate is probably biased by handling stress, and about {group.excess:.0%} too high. Of the "
        f"{format_number(group.tags)} {describe_exclusion(rule)}, {group.recovered:.1%} were recovered, "
        f"against {group.others_recovered:.1%} of the other tags.",
        "Exclude those fish in the plan.",
        overview=True,
        code="stress_biases_estimate",
        subject=describe_exclusion(rule),
        numbers={"excess_pct": round(100 * group.excess)},
        evidence="recovery-by-condition" if rule.condition else "recovery-by-recaptures",
        trial={"exclude": exclude},
    )
