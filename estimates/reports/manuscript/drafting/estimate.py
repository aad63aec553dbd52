"""The results' first passage: the escapement, the method behind it and why, and the other estimators."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from estimates.analysis.escapement.adoption import adoption_for, methods_in_use, planned_escapement
from estimates.analysis.escapement.comparison import alternatives, limits_overlap
from estimates.analysis.strata.results import Stratum, add_up
from estimates.reports.brief import without_notes
from estimates.reports.chapters.escapement import adoption_notes
from estimates.reports.document import Cell, Column, Passage, Row, Table, Value, text_column
from estimates.reports.layout import format_number
from estimates.reports.manuscript.drafting.abstracts import escapement_sentences
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.phrases import (
    fish_of,
    listed_apart,
    method_phrase,
    part_of_the_run,
)
from estimates.reports.manuscript.drafting.verdict import probable_biases
from estimates.reports.methods.registry import reporter
from estimates.reports.printable import literal
from estimates.reports.wording import sentence
from estimates.reports.words import SEX_NAMES, capitalised
from surveys.format.plan import Adoption
from surveys.format.recommended_plan import REASON

_ROUNDING = "Totals are of the unrounded estimates."
_SAME_LIMITS = 0.005  # of the estimate


def passages(facts: Facts) -> Iterator[Passage]:
    see = facts.see(facts.own(_escapement_table(facts)))
    total = [english for english, _ in escapement_sentences(facts, see)]
    paragraphs = {
        "escapement": [*total, *_by_area(facts), *_full_limits(facts)],
        "cautions": _cautions(facts),
        "method": [*_methods(facts), *_comparison(facts), *_choice(facts)],
        "probable-bias": probable_biases(facts),
    }
    yield facts.passage("results", "Escapement", paragraphs)


def _escapement_table(facts: Facts) -> Table | None:
    table, total = facts.table("escapement"), facts.escapement.total()
    if table:
        table = without_notes(table, adoption_notes(facts.analysis))
    if table and total and sum(round(s.estimate or 0) for s in total.strata) != round(total.estimate):
        return replace(table, notes=(*table.notes, _ROUNDING))
    return table


def _by_area(facts: Facts) -> Iterator[str]:
    parts = [
        f"{format_number(total.estimate)} in {literal(area or 'the mark-recapture areas')}"
        for area in facts.escapement.areas
        if (total := add_up([stratum for stratum in facts.escapement.strata if stratum.area == area]))
    ]
    if len(parts) > 1:
        yield f"By area, there were {listed_apart(parts)}."


def has_other_limits(facts: Facts) -> bool:
    """Whether the full limits are worth giving beside those of the table."""
    if not facts.is_mark_recapture:  # only its limits leave out the error of corrections
        return False
    estimate = facts.figure("escapement") or 0
    sides = [
        (facts.figure(f"escapement_{side}"), facts.figure(f"escapement_full_{side}"))
        for side in ("lower", "upper")
    ]
    return any(
        own is not None and full is not None and abs(own - full) > _SAME_LIMITS * estimate
        for own, full in sides
    )


def _full_limits(facts: Facts) -> Iterator[str]:
    if has_other_limits(facts):
        yield (
            "The bootstrap limits of the total were {{escapement_full_lower}} and {{escapement_full_upper}}."
        )


def _cautions(facts: Facts) -> Iterator[str]:
    """A finding that recurs with other numbers is told once; the table's notes have each."""
    strata = facts.escapement.strata
    kinds: dict[tuple[bool, str], dict[str, list[Stratum]]] = {}
    for stratum in strata:
        for finding in stratum.findings:
            kind = kinds.setdefault((stratum.estimate is None, finding.code), {})
            kind.setdefault(sentence(finding), []).append(stratum)
    for (missing, _), wordings in kinds.items():
        (said, members), *others = wordings.items()
        fish = fish_of(members, strata)
        yield f"There was no estimate for {fish}." if missing else f"A caution applies to {fish}."
        yield literal(said)
        if rest := [stratum for _, alike in others for stratum in alike]:
            yield f"Much the same held for {fish_of(rest, strata)}{facts.see('escapement')}."


def _methods(facts: Facts) -> Iterator[str]:
    strata = facts.escapement.strata
    clauses: list[str] = []
    for method in facts.analysis.part(methods_in_use):
        if served := [s for s in strata if s.method == method.key and s.estimate is not None]:
            see = facts.see(*reporter(method.key).manuscript_exhibits(facts.analysis))
            part, source = part_of_the_run(served, strata), f"{method_phrase(method.key)}{see}"
            clauses.append(
                f"that{part} from {source}" if clauses else f"The escapement{part} came from {source}"
            )
    if clauses:
        *others, last = clauses
        yield f"{', '.join(others)}, and {last}." if others else f"{last}."


def _choice(facts: Facts) -> Iterator[str]:
    strata, plan = facts.escapement.strata, facts.plan
    planned = {stratum.group: stratum.method for stratum in facts.analysis.part(planned_escapement).strata}
    adopted: dict[tuple[Adoption | None, str], list[Stratum]] = {}
    for stratum in strata:
        if stratum.method != planned[stratum.group]:
            adopted.setdefault((adoption_for(stratum.group, plan), stratum.method), []).append(stratum)
    if not adopted and compared_strata(facts):
        yield "The study kept to the method that its plan had specified."
    for (adoption, method), chosen in adopted.items():
        if adoption:
            subject = re.sub("^an? ", "the ", method_phrase(method))
            whom = f" for {adoption.sex}s" if adoption.sex else ""
            replaced = listed_apart(map(method_phrase, dict.fromkeys(planned[s.group] for s in chosen)))
            yield f"In place of {replaced}, the study adopted {subject}{whom}, {_why(adoption)}."


def _why(adoption: Adoption) -> str:
    if adoption.reason == REASON:  # which only says again what the method's name does
        return "since an estimate that pools the run is biased when both samples favour the same fish"
    return f"for this reason: {literal(adoption.reason.rstrip('. '))}"


def compared_strata(facts: Facts) -> list[Stratum]:
    """Every estimate of the fish that more than one method estimated, the planned one first.

    Jacks are left out: they seldom have the recaptures for a second estimate.
    """
    pairs = [p for p in alternatives(facts.analysis) if p.other.sex != "jack"]
    estimated = {pair.other.method for pair in pairs if pair.other.estimate is not None}
    pairs = [pair for pair in pairs if pair.other.method in estimated]
    return list(dict.fromkeys([*(pair.planned for pair in pairs), *(pair.other for pair in pairs)]))


def _comparison(facts: Facts) -> Iterator[str]:
    compared = compared_strata(facts)
    reported = {stratum.group: stratum for stratum in facts.escapement.strata}
    verdicts = {
        s: limits_overlap([s], [reported[s.group]]) for s in compared if s.method != reported[s.group].method
    }
    others = [stratum for stratum, overlaps in verdicts.items() if overlaps is not None]
    if not others:
        return
    see = facts.see(facts.own(_estimators_table(facts, compared)))
    apart = [stratum for stratum in others if not verdicts[stratum]]
    if not apart:
        yield f"The 95% limits of every other estimate overlapped those of the one reported{see}."
        return
    yield f"Not all of the estimators agreed{see}."
    methods: dict[tuple[str, str], list[str]] = {}  # by the fish, and the side on which their limits lay
    for key in dict.fromkeys(stratum.method for stratum in apart):
        for side, is_higher in (("above", True), ("below", False)):
            members = [
                reported[s.group]
                for s in apart
                if s.method == key and ((s.estimate or 0) > (reported[s.group].estimate or 0)) == is_higher
            ]
            if members:
                methods.setdefault((fish_of(members, facts.escapement.strata), side), []).append(key)
    for (fish, side), keys in methods.items():
        sources = listed_apart(map(method_phrase, keys))
        yield f"For {fish}, the limits from {sources} lay wholly {side} those reported."


def _estimators_table(facts: Facts, compared: list[Stratum]) -> Table:
    areas, sexes = (list(dict.fromkeys(getattr(s, name) for s in compared)) for name in ("area", "sex"))
    columns = [text_column("Estimator")]
    for sex in sexes:
        group = (SEX_NAMES[sex],) if sex else ()
        columns += [
            Column("Estimate", groups=group),
            *(Column(side, groups=(*group, "95% limits")) for side in ("Lower", "Upper")),
        ]
    rows = []
    for area in areas:
        rows += [Row((area,), "heading")] if len(areas) > 1 else []
        for key in dict.fromkeys(stratum.method for stratum in compared):
            strata = [stratum for stratum in compared if (stratum.area, stratum.method) == (area, key)]
            if any(stratum.estimate is not None for stratum in strata):
                cells = (cell for sex in sexes for cell in _cells(facts, [s for s in strata if s.sex == sex]))
                note = reporter(key).limits_note
                rows.append(Row((Cell(_row_name(key), notes=(note,) if note else ()), *cells)))
    return Table("estimators", "Escapement by each estimator, with 95% limits.", tuple(columns), tuple(rows))


def _row_name(key: str) -> str:
    """As the text calls it."""
    report = reporter(key)
    return (
        capitalised(report.phrase.removeprefix("the ").removeprefix("a ").removeprefix("an ")) or report.name
    )


def _is_same(one: Stratum, other: Stratum) -> bool:
    return (one.group, one.method) == (other.group, other.method)


def _cells(facts: Facts, strata: list[Stratum]) -> list[Value]:
    total = add_up(strata)
    notes = tuple(dict.fromkeys(sentence(finding) for stratum in strata for finding in stratum.findings))
    if total is None or total.missing:
        return [Cell(None, notes=notes), None, None]
    reported = [s for s in facts.escapement.strata if any(_is_same(s, stratum) for stratum in strata)]
    if len(reported) == len(strata):
        total = add_up(reported) or total  # with the limits that the plan asks for
        notes = ("The estimate reported.",)  # whose cautions are in the escapement table
    return [
        Cell(total.estimate, notes=notes),
        *((None, None) if total.is_constant else (total.lower, total.upper)),
    ]
