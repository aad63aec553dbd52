"""The one verdict on the estimate. These notices, and none of the tests', speak of bias on the overview."""

from collections.abc import Iterator
from typing import Any

import msgspec

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement, planned_escapement
from estimates.analysis.escapement.recommendation import recommended_method
from estimates.analysis.findings import Finding
from estimates.analysis.matching.field_counts import FEWEST_MARKS
from estimates.analysis.matching.fish import describe_exclusion
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.strata.groups import MARK_RECAPTURE
from estimates.analysis.strata.results import NO_LIMITS, add_up
from estimates.analysis.verdict.bias import against_recommended, verdict_on
from estimates.analysis.verdict.precision import precision
from estimates.analysis.verdict.result import Verdict
from estimates.analysis.verdict.stress import Stressed, most_stressed
from estimates.analysis.verdict.unknowns import unknowns
from estimates.reports.chapters.composition_verdict import composition_warnings
from estimates.reports.document import Block, Notice, Paragraph
from estimates.reports.layout import format_number
from estimates.reports.methods.registry import reporter
from estimates.reports.plan_changes import adopt_recommended
from estimates.reports.totals.words import error_words
from estimates.reports.wording import notice
from estimates.reports.words import fish_off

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
    "tag_visibility_unknown": (
        "The records cannot show whether crews notice a tagged carcass more readily than an untagged one. "
        "The estimate assumes not: if they were {pct:g}% more likely to, it would be about {fish} fish too "
        "low.",
        "Use dull tags, and have crews pick up every carcass before they look for a tag.",
    ),
}


def bias_blocks(analysis: Analysis) -> Iterator[Block]:
    """Yield what the records show of bias, then what these records could hide, then what none can show."""
    verdict = verdict_on(analysis)
    warnings = [*_differences(analysis), *composition_warnings(analysis)]
    if stressed := analysis.part(most_stressed):
        warnings.append(_stress(analysis, stressed))
    yield from warnings
    if verdict.state == "no_sign" and not warnings:
        yield Paragraph("Nothing that the records show moves the estimate in use by a material amount.")

    if verdict.reason == "few_marks" and analysis.counts.marks.any():
        text = f"Whether the estimate is biased cannot be judged: under {FEWEST_MARKS} marks were recovered."
        yield Notice("info", text, overview=True, code="bias_not_judged")
    elif evidence := analysis.part(recommended_method().evidence):
        yield from map(_blind_spot, evidence.blind_spots)

    for finding in unknowns(analysis):
        text, remedy = _UNKNOWNS[finding.code]
        said = text.format(pct=finding.numbers["pct"], fish=_about(float(finding.numbers["fish"])))
        yield Notice("info", said, remedy, overview=True, code=finding.code, numbers=dict(finding.numbers))


def precision_blocks(analysis: Analysis) -> Iterator[Block]:
    if (found := precision(analysis)) is None:
        return
    numbers: dict[str, float | str] = {"cv_pct": round(found.cv_pct), "target_pct": found.target_pct}
    facts = f"the program's target: the CV is {found.cv_pct:.1f}%, against at most {found.target_pct:g}%."
    if analysis.plan.interval != "full":
        facts += " This CV comes from the full limits, which can differ from the limits that the plan chose."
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
        if verdict_on(analysis).state == "biased":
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


def _blind_spot(finding: Finding) -> Notice:
    """Return the notice of a way in which the records could hide a bias.

    It is a warning only for marks without numbers, where a mark rate that differs is a sign of bias.
    """
    return notice(finding, "warning" if finding.code == "untraced_marks" else "info", overview=True)


def _differences(analysis: Analysis) -> Iterator[Notice]:
    """Yield a warning if the total differs from the recommended estimate, or else if areas or sexes do."""
    escapement = analysis.part(adopted_escapement)
    whole = {"": against_recommended(analysis, escapement.strata)}
    areas = {area: against_recommended(analysis, escapement.select(area)) for area in escapement.areas}
    sexes = {sex: against_recommended(analysis, escapement.select("", sex)) for sex in KNOWN_SEXES}
    for state, warning in (("biased", _biased), ("cannot_judge", _inconclusive)):
        for verdicts in (whole, areas, sexes):
            if found := {part: verdict for part, verdict in verdicts.items() if verdict.state == state}:
                yield warning(analysis, found)
                return


def _estimate_of(part: str) -> str:
    """Return the name of the estimate of a sex, of an area, or of all the fish ("")."""
    if part in KNOWN_SEXES:
        return f"estimate of {part}s"
    return f"estimate for {part}" if part else "estimate"


def _excesses(verdicts: dict[str, Verdict]) -> dict[str, float | str]:
    return {f"{part} excess_pct".strip(): round(100 * verdict.excess) for part, verdict in verdicts.items()}


def _biased(analysis: Analysis, verdicts: dict[str, Verdict]) -> Notice:
    sentences = []
    for part, verdict in verdicts.items():
        sentences.append(
            f"The {_estimate_of(part)} is probably biased, and about {abs(verdict.excess):.0%} too "
            f"{verdict.direction}: it is {format_number(verdict.in_use)}, where the records point to "
            f"{format_number(verdict.better)}."
        )
    worst = max(verdicts, key=lambda part: abs(verdicts[part].in_use - verdicts[part].better))
    in_use, planned = analysis.part(adopted_escapement).strata, analysis.part(planned_escapement).strata
    if "" in verdicts and [s.method for s in in_use] == [s.method for s in planned]:
        sentences += reporter(recommended_method().key).comparison(analysis)[1:]
    return Notice(
        "warning",
        " ".join(sentences),
        "Adopt the recommended estimate, which allows for this.",
        overview=True,
        code="escapement_biased",
        numbers=_excesses(verdicts),
        evidence="recommended",
        trial=adopt_recommended(analysis.plan),
        title=f"The {_estimate_of(worst)} is probably too {verdicts[worst].direction}",
        effect=fish_off(verdicts[worst].in_use - verdicts[worst].better),
    )


def _inconclusive(analysis: Analysis, verdicts: dict[str, Verdict]) -> Notice:
    sentences = []
    for part, verdict in verdicts.items():
        sentences.append(
            f"Whether the {_estimate_of(part)}, {format_number(verdict.in_use)}, is biased cannot be judged: "
            f"the recommended estimate is {format_number(verdict.better)} "
            f"({format_number(verdict.better_lower)} to {format_number(verdict.better_upper)})."
        )
    sentences.append("The records hint at a bias, but chance could explain the difference.")
    return Notice(
        "warning",
        " ".join(sentences),
        "Report the recommended estimate's limits as well, since they allow for uneven sampling.",
        overview=True,
        code="bias_inconclusive",
        numbers=_excesses(verdicts),
        evidence="recommended",
    )


def _stress(analysis: Analysis, group: Stressed) -> Notice:
    rule = msgspec.structs.replace(group.rule, reason="Handling stress")
    strata = analysis.part(adopted_escapement).strata
    total = add_up([stratum for stratum in strata if stratum.group.survey == MARK_RECAPTURE])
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
        effect=fish_off(total.estimate * group.excess / (1 + group.excess)) if total else "",
    )
