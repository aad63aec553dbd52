"""The escapement divided by age."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.biology.ages import AgeStructure, age_structure, reclassified
from estimates.analysis.season import Analysis
from estimates.reports.chapters.ages.groups import jack_notes
from estimates.reports.chapters.field_words import percent
from estimates.reports.chapters.weighting import weight_notes
from estimates.reports.document import AGE_COLUMN, AREA_COLUMN, Column, Role, Row, Table, Value
from estimates.reports.words import SEX_NAMES, left_out_notes, listed


def escapement_by_age(analysis: Analysis) -> Iterator[Table]:
    structure = analysis.part(age_structure)
    strata, escapement = structure.expansion, structure.expansion.escapement
    if not analysis.plan.escapement_by_age or not (structure.has_ages & strata.estimated).any():
        return
    sexes = [sex for sex in ("male", "female", "jack") if strata.mask(escapement.select("", sex)).any()]
    sexes += ["adult", ""] if "jack" in sexes else [""]
    areas = [area for area in escapement.areas if area] if len(escapement.areas) > 1 else []
    rows: list[Row] = []
    for area in (*areas, ""):
        masks = [strata.mask(escapement.select(area, sex)) for sex in sexes]
        if masks[-1].any():
            rows += [Row((area or "All areas",), "heading")] if areas else []
            rows += _rows(structure, masks, last=not area)
    columns = [column for sex in sexes for column in _columns_of(sex)]
    notes = [
        "The standard errors carry the error of the estimate and of the age sample.",
        *weight_notes(analysis),
        *jack_notes(analysis),
        *left_out_notes(strata.strata),
    ]
    if any(stratum.estimate and not stratum.variance for stratum in strata.strata):
        notes.append("Where the total has no standard error, those by age are of the age sample alone.")
    if analysis.plan.composition == "pooled" and areas:
        notes.append("The age samples of the areas are pooled.")
    caption = "Escapement by age and sex."
    yield Table("escapement-by-age", caption, (AGE_COLUMN, *columns), tuple(rows), tuple(notes))


def _columns_of(sex: str) -> tuple[Column, ...]:
    """A manuscript leaves out the adults, and the jacks' shares, which follow from the other columns."""
    groups = (SEX_NAMES[sex],)
    role: Role = "detail" if sex == "adult" else ""
    return (
        Column("Fish", groups=groups, role=role),
        Column("SE", groups=groups, role=role),
        Column("Share", "percent", 1, groups, role="detail" if sex == "jack" else role),
    )


def _rows(structure: AgeStructure, masks: list[np.ndarray], last: bool) -> Iterator[Row]:
    strata = structure.expansion
    sizes = [float(strata.sizes[mask].sum()) for mask in masks]
    fish, errors = [structure.at_age[mask].sum(0) for mask in masks], [*map(structure.standard_errors, masks)]
    aged = [structure.has_ages[mask].any() for mask in masks]

    def cells(values: list[tuple[float, float | None] | None]) -> Iterator[Value]:
        for value, size in zip(values, sizes, strict=True):
            yield from (*value, percent(value[0], size)) if value else (None, None, None)

    for at, age in enumerate(structure.ages):
        if fish[-1][at]:
            yield Row(
                (
                    age,
                    *cells(
                        [(f[at], e[at]) if ok else None for f, e, ok in zip(fish, errors, aged, strict=True)]
                    ),
                )
            )
    if structure.unaged(masks[-1]):
        yield Row(
            (
                "No age sample",
                *cells([(n, None) if (n := structure.unaged(mask)) else None for mask in masks]),
            )
        )
    variances = np.array([stratum.variance for stratum in strata.strata])
    totals = [
        (size, max(variances[mask].sum() + mask @ strata.covariances @ mask, 0) ** 0.5 or None)
        if mask.any()
        else None
        for size, mask in zip(sizes, masks, strict=True)
    ]
    yield Row(("Total", *cells(totals)), "total" if last else "subtotal")


def jacks_by_age(analysis: Analysis) -> Iterator[Table]:
    results = reclassified(analysis)
    rows = tuple(
        Row(
            (
                r.area or "All areas",
                r.males,
                r.jacks,
                r.males_to_jacks,
                r.jacks_to_males,
                r.true_males,
                r.true_jacks,
            ),
            "data" if r.area else "total",
        )
        for r in results
        if r.area or len(results) != 2
    )
    groups = (
        ("As estimated", "Males", "Jacks"),
        ("Moved", "To jacks", "To males"),
        ("By age", "Males", "Jacks"),
    )
    columns = (Column(heading, groups=(group,)) for group, *headings in groups for heading in headings)
    if rows:
        note = f"True jacks are those of age {listed(analysis.plan.jack_ages)}. The total does not change."
        caption = "Males and jacks, reclassified by age."
        yield Table("jacks-by-age", caption, (AREA_COLUMN, *columns), rows, (note, *jack_notes(analysis)))
