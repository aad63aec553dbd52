"""The hatchery's share of the escapement, in all and by age."""

from collections.abc import Iterator
from itertools import groupby

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.hatchery.contribution import AgeClass, Method, age_classes, contribution
from estimates.reports.chapters.field_words import percent, without_blank_columns
from estimates.reports.chapters.hatchery.cells import parts, scope_notes
from estimates.reports.document import AREA_COLUMN, Cell, Column, Role, Row, Table, Value, text_column

_OVERFULL = "More hatchery fish than the scale ages put in this age class."
_METHODS = {"a": "Method A expands adipose clips.", "b": "Method B expands coded wire tags."}


def _columns(*groups: str, strays: Role = "") -> list[Column]:
    roles: dict[str, Role] = {"Hatchery": "", "Strays": strays}
    return [
        column
        for origin, role in roles.items()
        for column in (
            Column("Fish", groups=(*groups, origin), role=role),
            Column("Share", "percent", 1, (*groups, origin), role=role),
        )
    ]


def _cells(
    method: Method, size: float | None, own: float, strays: float, flagged: bool = False
) -> list[Value]:
    hatchery = Cell(percent(own, size or 0), notes=(_OVERFULL,) * flagged)
    return [own, hatchery, *((strays, percent(strays, size or 0)) if method.strays.any() else (None, None))]


def summary(analysis: Analysis) -> Iterator[Table]:
    result, sizes = analysis.part(contribution), analysis.part(expansion).sizes
    methods = [method for method in (result.a, result.b) if method.is_possible]
    rows = []
    for part in analysis.part(parts) if methods else ():
        size, fish = float(sizes[part.mask].sum()), [method.fish[part.mask].sum(0) for method in methods]
        cells = (
            cell
            for method, by_code in zip(methods, fish, strict=True)
            for cell in _cells(method, size, by_code[~method.strays].sum(), by_code[method.strays].sum())
        )
        rows.append(Row((part.area, part.sex, size, *cells), "subtotal" if part.is_sum else "data"))
    shares = (column for method in methods for column in _columns(f"Method {method.name.upper()}"))
    columns = (AREA_COLUMN, text_column("Sex"), Column("Escapement"), *shares)
    notes = [_METHODS[method.name] for method in methods]
    if any(method.strays.any() for method in methods):
        notes.append("Strays are hatchery fish of other stocks.")
    if rows:
        caption = "Hatchery contribution to the escapement."
        yield without_blank_columns(
            Table("hatchery-contribution", caption, columns, tuple(rows), (*notes, *scope_notes(analysis)))
        )


def by_age(analysis: Analysis, method: Method) -> Iterator[Table]:
    if not method.is_possible:
        return
    sizes, every = analysis.part(expansion).sizes, analysis.part(parts)
    sexes = list(dict.fromkeys(part.sex for part in sorted(every, key=lambda part: part.is_sum)))
    rows = []
    for area, group in groupby(every, lambda part: part.area):
        masks = {part.sex: part.mask for part in group}
        classes = {
            sex: {c.age: c for c in age_classes(analysis, method, mask)} for sex, mask in masks.items()
        }
        rows.append(Row((area,), "heading"))
        for age in sorted({age for of_sex in classes.values() for age in of_sex}):
            rows.append(
                Row(
                    (
                        str(age),
                        *(
                            cell
                            for sex in sexes
                            for cell in _age_cells(method, classes.get(sex, {}).get(age))
                        ),
                    )
                )
            )
        totals = {
            sex: AgeClass(
                0,
                float(sizes[masks[sex]].sum()),
                sum(c.hatchery for c in ages.values()),
                sum(c.strays for c in ages.values()),
            )
            for sex, ages in classes.items()
        }
        rows.append(
            Row(
                ("Total", *(cell for sex in sexes for cell in _age_cells(method, totals.get(sex)))),
                "subtotal",
            )
        )
    columns = (
        text_column("Total age"),
        *(c for sex in sexes for c in (Column("Escapement", groups=(sex,)), *_columns(sex, strays="detail"))),
    )
    notes = ("Escapement goes by scale age, and hatchery fish by brood year.", *scope_notes(analysis))
    caption = f"Hatchery contribution by age, method {method.name.upper()}."
    yield without_blank_columns(
        Table(f"contribution-by-age-{method.name}", caption, columns, tuple(rows), notes)
    )


def _age_cells(method: Method, age: AgeClass | None) -> list[Value]:
    if age is None:
        return [None] * 5
    return [age.escapement, *_cells(method, age.escapement, age.hatchery, age.strays, age.is_overfull)]
