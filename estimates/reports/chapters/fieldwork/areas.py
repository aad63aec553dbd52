"""Tagging and recovery in each mark-recapture area, with the rates that follow."""

from collections.abc import Iterator, Sequence

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.marks_and_carcasses import AreaTotals, area_totals
from estimates.reports.chapters.field_words import SEX_HEADINGS, carcass_notes, percent, sexes_present
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.stats.petersen import Floats
from surveys.format.columns import SEXES


def areas_table(analysis: Analysis) -> Table | None:
    """For one area, this would only repeat the table by sex."""
    totals, areas = area_totals(analysis), analysis.counts.areas
    if len(areas) < 2 or not totals.applied.any() or not totals.examined.any():
        return None
    sexes = sexes_present(totals.applied, totals.examined)
    rows: list[Row] = []
    for title, tally in _counts(totals).items():
        rows += _titled(title, sexes, _lines(tally, sexes))
    for title, (part, whole) in _rates(totals).items():
        pairs = zip(_lines(part, sexes), _lines(whole, sexes), strict=True)
        rows += _titled(title, sexes, [[Cell(rate, 1) for rate in map(percent, *pair)] for pair in pairs])
    columns = (text_column("Sex"), *map(Column, areas), Column("Total"))
    note = "The fish in the estimate, with no correction for sex errors, missed tags or strays."
    caption = "Tagging, recovery and tag loss, by area and sex."
    return Table("samples-by-area", caption, columns, tuple(rows), (note, *analysis.part(carcass_notes)))


def _counts(totals: AreaTotals) -> dict[str, Floats]:
    counts = {
        "Tags applied": totals.applied,
        "Carcasses examined": totals.examined,
        "Marks recovered": totals.marks,
    }
    if totals.without_tag.any():
        counts["Marks with a tag"] = totals.marks - totals.without_tag
        counts["Secondary marks alone"] = totals.without_tag
    if totals.strays.any():
        counts["Marks from another area"] = totals.strays
    return counts


def _rates(totals: AreaTotals) -> dict[str, tuple[Floats, Floats]]:
    rates = {
        "Mark incidence (%)": (totals.marks, totals.examined),
        "Marks recovered, of tags applied (%)": (totals.marks, totals.applied),
    }
    if totals.without_tag.any():
        with_tag = totals.marks - totals.without_tag
        rates["Tag incidence (%)"] = (with_tag, totals.examined)
        rates["Tags recovered, of tags applied (%)"] = (with_tag, totals.applied)
        rates["Tag loss (%)"] = (totals.without_tag, totals.marks)
    return rates


def _lines(tally: Floats, sexes: list[int]) -> list[list[float]]:
    """A tally by [area, sex] as lines for the sexes and their total, with a last column for all areas."""
    return [[*line, sum(line)] for line in np.vstack([tally.T[sexes], tally.sum(1)]).tolist()]


def _titled(title: str, sexes: list[int], lines: Sequence[Sequence[Value]]) -> Iterator[Row]:
    yield Row((title,), "heading")
    yield from (Row((SEX_HEADINGS[SEXES[sex]], *line)) for sex, line in zip(sexes, lines[:-1], strict=True))
    yield Row(("All", *lines[-1]), "subtotal")
