"""The tables that run by tag code."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Literal

import numpy as np
from msgspec.structs import replace

from estimates.analysis.hatchery.contribution import Method, contribution
from estimates.analysis.hatchery.expand import tag_adjustment
from estimates.analysis.hatchery.heads import TagCode, tag_codes
from estimates.analysis.hatchery.samples import clip_samples
from estimates.analysis.season import Analysis
from estimates.reports.chapters.field_words import without_blank_columns
from estimates.reports.chapters.hatchery.cells import ALL_AREAS, parts, scope_notes
from estimates.reports.document import Cell, Column, Paragraph, Row, Table, Value, text_column
from estimates.stats.petersen import Floats

_CODE = (Column("Brood year", "plain"), text_column("Tag code"))


def releases(analysis: Analysis) -> Iterator[Table]:
    records = {row["code"]: row for row in analysis.data.cwt_releases.to_dict("records")}
    rows = tuple(
        Row(
            (
                code.brood_year,
                _code_cell(code),
                *(record[name] for name in ("stock", "hatchery", "release_site")),
                *(
                    None if np.isnan(record[name]) else record[name]
                    for name in ("tagged", "untagged", "clipped", "unclipped")
                ),
                record["clipped"] and 100 * (1 - record["tagged"] / record["clipped"])
                if record["tagged"] <= record["clipped"]
                else None,
            )
        )
        for code in analysis.part(tag_codes)
        if (record := records.get(code.code))
    )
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
            Table("cwt-releases", "Releases of the tag codes recovered.", columns, rows)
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
    notes = ("A stray from another stock.",) * code.is_stray + ("No release record.",) * (
        code.brood_year is None
    )
    return Cell(code.code, notes=notes)


def _by_code(
    analysis: Analysis,
    method: Method,
    key: str,
    caption: str,
    values: Mapping[str, tuple[Floats, int]],
    notes: tuple[str, ...] = (),
    expanded: bool = False,
) -> Table:
    """A row for each code, with subtotals by brood year, then for the own stock and the strays."""
    by_sex = [part for part in analysis.part(parts) if not part.is_sum]
    cells = [
        (Column(part.sex, decimals=decimals, groups=(area, *filter(None, [name]))), array[part.mask].sum(0))
        for area, group in ((area, list(group)) for area, group in groupby(by_sex, lambda part: part.area))
        for name, (array, decimals) in values.items()
        for part in group
    ]
    grid = np.array([sums for _, sums in cells]).T
    seen = [at for at, observed in enumerate(method.observed.sum(0)) if observed]

    def total(label: str, codes: Sequence[int], style: Literal["subtotal", "total"]) -> Row:
        return Row(("", label, *([""] * expanded), *grid[codes].sum(0).tolist()), style)

    rows = []
    for year, group in groupby(seen, lambda at: method.codes[at].brood_year):
        brood = list(group)
        for at in brood:
            factor: list[Value] = [
                Cell(method.factors[at], notes=("No release numbers.",) * (not method.factors[at]))
            ]
            fish = grid[at].tolist() if method.factors[at] or not expanded else [None] * len(cells)
            rows.append(
                Row((year if at == brood[0] else "", _code_cell(method.codes[at]), *factor * expanded, *fish))
            )
        rows += [total("Subtotal", brood, "subtotal")] if 1 < len(brood) < len(seen) else []
    if strays := [at for at in seen if method.codes[at].is_stray]:
        unknown = [at for at in seen if method.codes[at].brood_year is None]
        own = [at for at in seen if at not in strays + unknown]
        origins = {"Own stock": own, "Strays": strays, "Stock unknown": [] if expanded else unknown}
        rows += [total(name, codes, "subtotal") for name, codes in origins.items() if codes]
    rows.append(total("Total", seen, "total"))
    marked = {"a": "clipped", "b": "tagged"}[method.name]
    factor_column = [
        Column("Factor", decimals=2, notes=(f"Fish released for each one {marked}.",))
    ] * expanded
    columns = (*_CODE, *factor_column, *(column for column, _ in cells))
    return Table(key, caption, columns, tuple(rows), (*notes, *scope_notes(analysis)))
