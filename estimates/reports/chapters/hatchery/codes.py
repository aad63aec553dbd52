"""The tables that run by tag code."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, product
from typing import Literal

import numpy as np
from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.hatchery.contribution import Method, contribution
from estimates.analysis.hatchery.expand import tag_adjustment
from estimates.analysis.hatchery.heads import TagCode, tag_codes
from estimates.analysis.hatchery.samples import clip_samples
from estimates.reports.chapters.field_words import percent, without_blank_columns
from estimates.reports.chapters.hatchery.cells import ALL_AREAS, parts, scope_notes
from estimates.reports.document import Cell, Column, Paragraph, Row, Table, Value, text_column
from estimates.stats.petersen import Floats

_CODE = (Column("Brood year", "plain"), text_column("Tag code"))


def releases(analysis: Analysis) -> Iterator[Table]:
    """Yield the table of the releases whose codes were found, if any has a record."""
    records = {row["code"]: row for row in analysis.data.cwt_releases.to_dict("records")}
    rows = []
    for code in analysis.part(tag_codes):
        record = records.get(code.code)
        if record is None:
            continue
        cells = [
            code.brood_year,
            _code_cell(code),
            record["stock"],
            record["hatchery"],
            record["release_site"],
        ]
        for column in ("tagged", "untagged", "clipped", "unclipped"):
            cells.append(None if np.isnan(record[column]) else record[column])
        untagged_pct = None
        if record["tagged"] <= record["clipped"]:
            untagged_pct = percent(record["clipped"] - record["tagged"], record["clipped"]) or 0.0
        rows.append(Row((*cells, untagged_pct)))
    columns = (
        *_CODE,
        *map(text_column, ("Stock", "Hatchery", "Release site")),
        *(
            Column(heading, groups=("Fish released",))
            for heading in ("Tagged", "Untagged", "Clipped", "Unclipped")
        ),
        Column("Clipped with no tag", "percent", 1),
    )
    if rows:
        yield without_blank_columns(
            Table("cwt-releases", "Releases of the tag codes recovered.", columns, tuple(rows))
        )


def clips_by_code(analysis: Analysis) -> Iterator[Table]:
    method = analysis.part(contribution).a
    pooled = ("The codes' shares are pooled over the areas.",) * (analysis.plan.composition == "pooled")
    values = {"Decoded": (method.observed, 0), "Estimated": (method.marked, 1)}
    caption = "Escapement of clipped fish by tag code."
    table = _by_code(analysis, method, "clips-by-code", caption, values, notes=pooled)
    # By area and sex it would be wider than a manuscript's page.
    areas = {part.area for part in analysis.part(parts)}
    single_areas = areas - {ALL_AREAS} if ALL_AREAS in areas else set()
    columns = (replace(c, role="detail") if single_areas & set(c.groups[:1]) else c for c in table.columns)
    yield replace(table, columns=tuple(columns))


def tags_by_code(analysis: Analysis) -> Iterator[Table]:
    method = analysis.part(contribution).b
    adjusted = method.observed * tag_adjustment(analysis.part(clip_samples).recovery)[:, None]
    if (adjusted != method.observed).any():
        caption = "Coded wire tags among the carcasses, adjusted for lost tags and unread heads."
        values = {"Decoded": (method.observed, 0), "Adjusted": (adjusted, 1)}
        yield _by_code(analysis, method, "tags-adjusted", caption, values)
    values = {"Adjusted": (adjusted, 1), "Estimated": (method.marked, 1)}
    yield _by_code(
        analysis, method, "tags-by-code", "Escapement of coded-wire-tagged fish by tag code.", values
    )


def contribution_by_code(analysis: Analysis, method: Method) -> Iterator[Table | Paragraph]:
    if not method.is_possible:
        numbers = {"a": "clipped and unclipped", "b": "tagged and untagged"}[method.name]
        yield Paragraph(
            f"This method gives no contribution: the releases lack their numbers of {numbers} fish."
        )
    else:
        caption = f"Hatchery contribution by tag code, method {method.name.upper()}."
        key = f"contribution-by-code-{method.name}"
        yield _by_code(analysis, method, key, caption, {"": (method.fish, 1)}, expanded=True)


def _code_cell(code: TagCode) -> Cell:
    if code.brood_year is None:
        return Cell(code.code, notes=("No release record.",))
    if code.is_stray:
        return Cell(code.code, notes=("A stray from another stock.",))
    return Cell(code.code)


def _by_code(
    analysis: Analysis,
    method: Method,
    key: str,
    caption: str,
    values: Mapping[str, tuple[Floats, int]],
    notes: tuple[str, ...] = (),
    expanded: bool = False,
) -> Table:
    """Return a table with a row for each tag code found, and columns for each area, value and sex.

    `values` maps a heading to an array of shape (strata, codes) and its decimals. An `expanded` table is of
    all hatchery fish, marked or not, and shows each code's factor.
    """
    columns = list(_CODE)
    if expanded:
        marked = {"a": "clipped", "b": "tagged"}[method.name]
        columns.append(Column("Factor", decimals=2, notes=(f"Fish released for each one {marked}.",)))
    fish_by_column = []
    single_sexes = [part for part in analysis.part(parts) if not part.is_sum]
    for area, group in groupby(single_sexes, lambda part: part.area):
        for (heading, (fish, decimals)), part in product(values.items(), group):
            groups = (area, heading) if heading else (area,)
            columns.append(Column(part.sex, decimals=decimals, groups=groups))
            fish_by_column.append(fish[part.mask].sum(axis=0))
    rows = _code_rows(method, np.array(fish_by_column).T, expanded)
    return Table(key, caption, tuple(columns), tuple(rows), (*notes, *scope_notes(analysis)))


def _code_rows(method: Method, fish: Floats, expanded: bool) -> Iterator[Row]:
    """Yield a row for each code, subtotals by brood year and by stock, and the total.

    `fish` has shape (codes, columns).
    """

    def sum_row(label: str, positions: Sequence[int], style: Literal["subtotal", "total"]) -> Row:
        no_factor = [""] if expanded else []
        return Row(("", label, *no_factor, *fish[positions].sum(axis=0).tolist()), style)

    found = np.flatnonzero(method.observed.sum(axis=0)).tolist()
    for year, group in groupby(found, lambda position: method.codes[position].brood_year):
        brood = list(group)
        for position in brood:
            cells = fish[position].tolist()
            if expanded:
                cells = _with_factor(method.factors[position], cells)
            yield Row((year if position == brood[0] else "", _code_cell(method.codes[position]), *cells))
        if 1 < len(brood) < len(found):
            yield sum_row("Subtotal", brood, "subtotal")

    by_stock = _codes_by_stock(method.codes, found)
    if expanded:
        del by_stock["Stock unknown"]  # a code with no release record cannot be expanded
    for label, positions in by_stock.items():
        if positions and by_stock["Strays"]:
            yield sum_row(label, positions, "subtotal")
    yield sum_row("Total", found, "total")


def _with_factor(factor: float | None, fish: list[Value]) -> list[Value]:
    """Return a code's cells with its factor in front. With no factor, the code has no fish to show."""
    if factor:
        return [Cell(factor), *fish]
    return [Cell(None, notes=("No release numbers.",)), *[None] * len(fish)]


def _codes_by_stock(codes: Sequence[TagCode], positions: list[int]) -> dict[str, list[int]]:
    """Return those positions among the codes, grouped under the labels of their subtotals."""
    by_stock: dict[str, list[int]] = {"Own stock": [], "Strays": [], "Stock unknown": []}
    for position in positions:
        if codes[position].brood_year is None:
            by_stock["Stock unknown"].append(position)
        elif codes[position].is_stray:
            by_stock["Strays"].append(position)
        else:
            by_stock["Own stock"].append(position)
    return by_stock
