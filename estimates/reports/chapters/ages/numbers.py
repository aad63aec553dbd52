"""The escapement divided by age."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from estimates.analysis.biology.ages import AgeStructure, age_structure, reclassified
from estimates.analysis.core import Analysis
from estimates.reports.age_notation import in_annex
from estimates.reports.chapters.ages.groups import jack_notes
from estimates.reports.chapters.field_words import percent
from estimates.reports.chapters.weighting import quota_notes, weight_notes
from estimates.reports.document import AGE_COLUMN, AREA_COLUMN, Column, Role, Row, Table, Value
from estimates.reports.words import SEX_NAMES, left_out_notes, listed


def escapement_by_age(analysis: Analysis) -> Iterator[Table]:
    """Yield the table of fish by age and sex, for each area and for the season, if any fish was aged."""
    structure = analysis.part(age_structure)
    strata = structure.expansion
    escapement = strata.escapement
    if not analysis.plan.escapement_by_age or not (structure.has_ages & strata.estimated).any():
        return
    sexes = [sex for sex in ("male", "female", "jack") if strata.mask(escapement.select("", sex)).any()]
    if "jack" in sexes:
        sexes.append("adult")
    sexes.append("")
    columns = [AGE_COLUMN]
    for sex in sexes:
        columns += _columns_of(sex)

    has_areas = len(escapement.areas) > 1
    named_areas = filter(None, escapement.areas) if has_areas else ()
    rows: list[Row] = []
    for area in (*named_areas, ""):
        masks = [strata.mask(escapement.select(area, sex)) for sex in sexes]
        if not masks[-1].any():
            continue
        if has_areas:
            rows.append(Row((area or "All areas",), "heading"))
        rows += _area_rows(structure, masks, is_season=not area)
    notes = tuple(_notes(analysis, has_areas))
    caption = "Escapement by age and sex." if len(sexes) > 1 else "Escapement by age."
    yield Table("escapement-by-age", caption, tuple(columns), tuple(rows), notes)


def _columns_of(sex: str) -> tuple[Column, ...]:
    """A manuscript leaves out the adults, and the jacks' shares, which follow from the other columns."""
    groups = (SEX_NAMES[sex],)
    role: Role = "detail" if sex == "adult" else ""
    return (
        Column("Fish", groups=groups, role=role),
        Column("SE", groups=groups, role=role),
        Column("Share", "percent", 1, groups, role="detail" if sex == "jack" else role),
    )


def _notes(analysis: Analysis, has_areas: bool) -> Iterator[str]:
    structure = analysis.part(age_structure)
    strata = structure.expansion.strata
    yield "The standard errors carry the error of the estimate and of the age sample."
    if structure.selection_errors.any():
        yield "They also allow for any selection by size that the marks were too few to show."
    yield from weight_notes(analysis)
    yield from quota_notes(structure.weights)
    yield from jack_notes(analysis)
    yield from left_out_notes(strata)
    if any(stratum.estimate and not stratum.variance for stratum in strata):
        yield "Where the total has no standard error, those by age are of the age sample alone."
    if analysis.plan.composition == "pooled" and has_areas:
        yield "The age samples of the areas are pooled."


def _area_rows(structure: AgeStructure, masks: list[np.ndarray], is_season: bool) -> Iterator[Row]:
    """Yield a row for each age, one for unaged fish, and the total. The last of `masks` is all the sexes."""
    cells_by_sex = [_sex_cells(structure, mask) for mask in masks]
    all_fish = masks[-1]
    labels = [*structure.ages, "No age sample", "Total"]
    has_fish = [*structure.at_age[all_fish].sum(axis=0), structure.unaged(all_fish), True]
    for label, is_shown, *of_each_sex in zip(labels, has_fish, *cells_by_sex, strict=True):
        cells = (label, *chain(*of_each_sex))
        if label == "Total":
            yield Row(cells, "total" if is_season else "subtotal")
        elif is_shown:
            yield Row(cells)


def _sex_cells(structure: AgeStructure, mask: np.ndarray) -> list[tuple[Value, Value, Value]]:
    """Return the fish, standard error and share of some strata: at each age, unaged, and in total."""
    strata = structure.expansion
    size = float(strata.sizes[mask].sum())
    blank = (None, None, None)
    cells: list[tuple[Value, Value, Value]] = []
    is_aged = structure.has_ages[mask].any()
    for fish, error in zip(structure.at_age[mask].sum(axis=0), structure.standard_errors(mask), strict=True):
        cells.append((fish, error, percent(fish, size)) if is_aged else blank)
    unaged = structure.unaged(mask)
    cells.append((unaged, None, percent(unaged, size)) if unaged else blank)
    own_variances = np.array([stratum.variance for stratum in strata.strata])
    variance = max(own_variances[mask].sum() + mask @ strata.covariances @ mask, 0)
    cells.append((size, variance**0.5 or None, percent(size, size)) if mask.any() else blank)
    return cells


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
        young = listed(in_annex(age, analysis.data.info) for age in analysis.plan.jack_ages)
        note = f"True jacks are those of age {young}. The total does not change."
        caption = "Males and jacks, reclassified by age."
        yield Table("jacks-by-age", caption, (AREA_COLUMN, *columns), rows, (note, *jack_notes(analysis)))
