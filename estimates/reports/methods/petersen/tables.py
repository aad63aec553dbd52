"""The marks that strayed, and the same data under each stratification."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import planned_corrections
from estimates.analysis.matching.sexes import KNOWN_SEXES, merge_jacks
from estimates.analysis.methods.petersen.estimate import STRATIFICATIONS, stratifications
from estimates.analysis.strata.results import Escapement
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.reports.words import SEX_NAMES


def strays_table(analysis: Analysis) -> Iterator[Table]:
    counts = analysis.counts
    if "area" not in analysis.plan.stratify_by:
        return
    flows = analysis.part(planned_corrections).stray_flows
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


def stratifications_table(analysis: Analysis) -> Iterator[Table]:
    """Stratifying by a sole area, or by sexes that are not known, changes nothing and is left out."""
    possible = {"area": len(analysis.counts.areas) > 1, "sex": analysis.fish.carcass_sexes.are_known}
    idle = {name for name, is_possible in possible.items() if not is_possible}
    shown = {name: by for name, by in STRATIFICATIONS.items() if idle.isdisjoint(by)}
    alternatives = [analysis.part(stratifications)[name].escapement for name in shown]
    if not any(alternative.total() for alternative in alternatives):
        return
    headings = {"none": "Not stratified", "sex": "By sex", "area": "By area", "sex+area": "By sex and area"}
    in_use = set(analysis.plan.stratify_by) - idle
    choice = (
        "The plan's strata, though it adopts another estimator."
        if analysis.plan.adopt
        else "The plan's choice."
    )
    columns = (
        Column(headings[name], notes=(choice,) if set(by) == in_use else ()) for name, by in shown.items()
    )
    caption = "The Petersen estimate of the mark-recapture areas under each stratification."
    rows = tuple(_stratification_rows(analysis.counts.areas, alternatives))
    yield Table("stratifications", caption, (text_column(""), *columns), rows)


def _stratification_rows(areas: tuple[str, ...], alternatives: list[Escapement]) -> Iterator[Row]:
    parts = [(area, "") for area in areas] if len(areas) > 1 else []
    parts += [("", sex) for sex in (*KNOWN_SEXES, "")]
    for area, sex in parts:
        values = [_alternative(escapement, area, sex) for escapement in alternatives]
        if any(values):
            yield Row((area or SEX_NAMES[sex], *values), "data" if area or sex else "total")
    totals = [escapement.total() for escapement in alternatives]
    yield Row(("Lower 95% limit", *(total.lower if total else None for total in totals)))
    yield Row(("Upper 95% limit", *(total.upper if total else None for total in totals)))


def _alternative(escapement: Escapement, area: str, sex: str) -> Value:
    total = escapement.total(area, sex)
    if total is None:
        return None
    note = "Includes an estimate that carries a warning, or leaves out a stratum with none."
    return Cell(total.estimate, notes=(note,) if total.has_warning else ())
