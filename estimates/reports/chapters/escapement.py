"""The escapement table, its working, and the same data under each stratification."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from estimates.analysis.adopted import adopted_escapement
from estimates.analysis.corrections import correct, merge_jacks
from estimates.analysis.counts import KNOWN_SEXES
from estimates.analysis.escapement import ADULT, Escapement, Stratum, add_up
from estimates.analysis.field_totals import field_totals
from estimates.analysis.pooled import STRATIFICATIONS
from estimates.analysis.season import Analysis
from estimates.reports.chapters.working import records_link, working_key, working_table
from estimates.reports.document import Block, Cell, Column, Notice, Paragraph, Row, Table, Value, text_column
from estimates.reports.plan_words import stratification_words
from estimates.reports.words import ESTIMATOR_NAMES, SEX_NAMES, counted, left_out_notes

_LIMITS = ("95% limits",)
_COLUMNS = (
    text_column("Sex"),
    Column("M"),
    Column("C"),
    Column("R"),
    Column("Escapement"),
    Column("Lower", groups=_LIMITS),
    Column("Upper", groups=_LIMITS),
)


def blocks(analysis: Analysis) -> Iterator[Block]:
    escapement = analysis.part(adopted_escapement)
    if not escapement.strata:
        yield Paragraph("There is no estimate yet. It will appear here once tags and carcasses are entered.")
        return
    yield from _notices(escapement)
    yield from _fewer_than_found(analysis, escapement)
    yield escapement_table(analysis)
    yield from (working_table(analysis, stratum) for stratum in analysis.pooled.strata if stratum.working)
    yield from _strays(analysis)
    yield from _stratifications(analysis)


def escapement_table(analysis: Analysis) -> Table:
    escapement = analysis.part(adopted_escapement)
    several = len(escapement.areas) > 1
    rows: list[Row] = []
    for area in escapement.areas:
        strata = tuple(stratum for stratum in escapement.strata if stratum.area == area)
        if several:
            rows.append(Row((area or "Mark-recapture areas, pooled",), "heading"))
        rows += [_row(analysis, SEX_NAMES[s.sex] if s.sex else "All", (s,), "data") for s in strata]
        rows += _sums(analysis, Escapement(strata), "subtotal" if several else "total")
    if several:
        rows.append(Row(("All areas",), "heading"))
        rows += [
            _row(analysis, SEX_NAMES[sex], strata, "data")
            for sex in (*KNOWN_SEXES, "unknown")
            if (strata := escapement.select("", sex))
        ]
        rows += _sums(analysis, escapement, "total")
    counts = "marks at large (M), carcasses examined (C) and marks recovered (R)"
    caption = f"Escapement {stratification_words(analysis.plan)}, from {counts}."
    return Table("escapement", caption, _COLUMNS, tuple(rows), tuple(_table_notes(analysis)))


def _sums(analysis: Analysis, part: Escapement, style: Literal["subtotal", "total"]) -> Iterator[Row]:
    adults = part.select("", ADULT)
    if 1 < len(adults) < len(part.strata):
        yield _row(analysis, "Adults", adults, "subtotal")
    if len(part.strata) > 1:
        yield _row(analysis, "Total", part.strata, style)


def _row(
    analysis: Analysis, name: str, strata: Sequence[Stratum], style: Literal["data", "subtotal", "total"]
) -> Row:
    workings = [stratum.working for stratum in strata if stratum.working]
    counts = [
        max(sum(getattr(working, count) for working in workings), 0) if workings else None
        for count in ("marked", "examined", "recaptured")
    ]
    total = add_up(strata)
    limits = (None, None) if total is None or total.is_constant else (total.lower, total.upper)
    link = _link(analysis, strata[0]) if len(strata) == 1 else ""
    estimate = Cell(total.estimate if total else None, notes=tuple(dict.fromkeys(_notes(strata))), link=link)
    return Row((name, *counts, estimate, *limits), style)


def _link(analysis: Analysis, stratum: Stratum) -> str:
    if stratum.method == "census":
        jacks = ("jack",) if stratum.sex == "male" and analysis.plan.jacks == "with_males" else ()
        return records_link("recoveries", area=stratum.area, sex=(stratum.sex, *jacks))
    adopted = stratum.method in {adoption.estimator for adoption in analysis.plan.adopt}
    return "#estimators" if adopted else f"#{working_key(analysis, stratum)}"


def _notes(strata: Sequence[Stratum]) -> Iterator[str]:
    if len(strata) > 1 and any(stratum.estimate is not None for stratum in strata):
        yield from left_out_notes(strata)
        if any(stratum.warnings for stratum in strata):
            yield "Includes a stratum that carries a warning."
        return
    for stratum in strata:
        yield from filter(None, (stratum.problem, *stratum.warnings))
        if stratum.method == "census":
            yield "A complete count."
        elif stratum.method not in ("petersen", "jack_expansion"):
            yield f"Adopted in place of the pooled Petersen estimate: {ESTIMATOR_NAMES[stratum.method]}."


def _table_notes(analysis: Analysis) -> Iterator[str]:
    releases, carcasses = analysis.fish.releases, analysis.fish.carcasses
    reasons = (*(rule.reason for rule in analysis.plan.exclude), "")
    for number, (rule, reason) in enumerate(zip(analysis.fish.exclusions, reasons, strict=True)):
        if count := releases.loc[releases["rule"] == number, "count"].sum():
            found = counted(carcasses.loc[carcasses["rule"] == number, "count"].sum(), "carcass", "carcasses")
            yield f"Excludes {rule}: {counted(count, 'tag')} and {found}{f' ({reason})' if reason else ''}."
    if early := carcasses.loc[carcasses["early"], "count"].sum():
        yield f"C excludes {counted(early, 'carcass', 'carcasses')} found up to the first day of tagging."
    if unknown := carcasses.loc[carcasses["counted"] & (carcasses["sex"] == "unknown"), "count"].sum():
        yield f"C and R exclude {counted(unknown, 'carcass', 'carcasses')} of unknown sex."
    if analysis.plan.jacks == "with_males":
        yield "Males include jacks."


def _notices(escapement: Escapement) -> Iterator[Notice]:
    for stratum in escapement.strata:
        if stratum.problem:
            waiting = stratum.working is not None and not stratum.working.examined
            remedy = "" if waiting else "Check its working, and the warnings on the data-quality page."
            if stratum.method != "petersen":
                remedy = "Give the estimator other strata in the plan, or withdraw the adoption."
            text = f"{stratum.label}: no estimate. {stratum.problem}"
            yield Notice("info" if waiting else "problem", text, remedy, overview=True)
        for warning in stratum.warnings:
            thin = stratum.method == "petersen"
            remedy = "Survey more, or pool this stratum with another in the plan." if thin else ""
            yield Notice("warning", f"{stratum.label}. {warning}", remedy, overview=True)


def _fewer_than_found(analysis: Analysis, escapement: Escapement) -> Iterator[Notice]:
    for stratum in (s for s in escapement.strata if s.working and s.estimate is not None):
        totals = field_totals(analysis, stratum)
        # A tagged carcass was counted once already, on the day that it was tagged.
        found = totals.carcasses.recorded - totals.marks.recorded * (analysis.plan.tagging == "carcass")
        if round(stratum.estimate or 0) < found:
            text = f"{stratum.label}: the estimate is below the {found:,} different carcasses already found."
            yield Notice("warning", text, "Too few of the fish had a chance to be marked.", overview=True)


def _strays(analysis: Analysis) -> Iterator[Table]:
    counts = analysis.counts
    if "area" not in analysis.plan.stratify_by:
        return
    flows = correct(counts, analysis.plan, by_area=True).stray_flows
    seen = merge_jacks(counts.marks, analysis.plan)
    rows = tuple(
        Row((counts.areas[start], counts.areas[end], SEX_NAMES[KNOWN_SEXES[sex]], seen[cell], flows[cell]))
        for cell in map(tuple, np.argwhere(flows))
        for start, end, sex in [cell]
    )
    names = ("Released in", "Recovered in", "Sex")
    columns = (*map(text_column, names), Column("Marks recovered"), Column("Marks moved", decimals=1))
    note = "Each recovery stands for M/R marks of its sex, with the areas pooled."
    if rows:
        yield Table("strays", "Marks that strayed between areas.", columns, rows, (note,))


def _stratifications(analysis: Analysis) -> Iterator[Table]:
    if not any(alternative.total() for alternative in analysis.stratifications.values()):
        return
    headings = {"none": "Not stratified", "sex": "By sex", "area": "By area", "sex+area": "By sex and area"}
    in_use = set(analysis.plan.stratify_by)
    columns = (
        Column(headings[name], notes=("The plan's choice.",) if set(by) == in_use else ())
        for name, by in STRATIFICATIONS.items()
    )
    areas = analysis.counts.areas if len(analysis.counts.areas) > 1 else ()
    cells = [*((area, "") for area in areas), *(("", sex) for sex in KNOWN_SEXES), ("", "")]
    rows = [
        Row((area or SEX_NAMES[sex], *values), "data" if area or sex else "total")
        for area, sex in cells
        if any(values := [_alternative(other, area, sex) for other in analysis.stratifications.values()])
    ]
    totals = [other.total() for other in analysis.stratifications.values()]
    rows.append(Row(("Lower 95% limit", *(total.lower if total else None for total in totals))))
    rows.append(Row(("Upper 95% limit", *(total.upper if total else None for total in totals))))
    caption = "The Petersen estimate of the mark-recapture areas under each stratification."
    yield Table("stratifications", caption, (text_column(""), *columns), tuple(rows))


def _alternative(escapement: Escapement, area: str, sex: str) -> Value:
    total = escapement.total(area, sex)
    if total is None:
        return None
    note = "Includes a stratum with few marks recovered, or leaves out one with no estimate."
    return Cell(total.estimate, notes=(note,) if total.is_doubtful else ())
