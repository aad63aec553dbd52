"""The full limits: of the escapement, of its ages, and of its hatchery fish. Each goes in its own chapter."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.escapement.adoption import with_own_limits
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.hatchery.contribution import contribution
from estimates.analysis.limits.bootstrap import Bootstrap, FullLimits
from estimates.analysis.replicates import REPLICATES
from estimates.analysis.season import Analysis
from estimates.analysis.strata.results import add_up
from estimates.reports.chapters.hatchery.cells import parts, scope_notes
from estimates.reports.document import (
    AGE_COLUMN,
    AREA_COLUMN,
    Block,
    Cell,
    Column,
    Heading,
    Row,
    Table,
    Value,
    text_column,
)
from estimates.reports.methods.registry import reporter
from estimates.reports.words import SEX_NAMES, listed

_NOT_RESAMPLED = (
    "A stratum with no marks recovered cannot be resampled: it adds no error, "
    "and a figure that rests largely on it has no limits."
)
_NARROWER = (
    "Narrower than the estimator's own limits, which add up over strata or ignore the share of the run seen."
)


def _note(analysis: Analysis, *more: str) -> str:
    sources = listed(("the recaptures", *more, "any correction for sex errors, missed tags or strays"))
    if not analysis.involves_tags:
        sources = listed(("the estimates", *more))
    return f"The central 95% of {REPLICATES:,} bootstrap replicates, which carry the error of {sources}."


def _resampling_notes(analysis: Analysis) -> tuple[str, ...]:
    return (_NOT_RESAMPLED,) if any(stratum.is_blind for stratum in analysis.part(expansion).strata) else ()


def _limit_columns(group: str) -> tuple[Column, ...]:
    return tuple(Column(heading, groups=(group,)) for heading in ("Estimate", "Lower", "Upper"))


def _cells(estimate: float, limits: FullLimits | None) -> tuple[Value, ...]:
    return (estimate, limits.lower, limits.upper) if limits else (estimate, None, None)


def _distinct_selections(analysis: Analysis) -> list[tuple[str, str, np.ndarray]]:
    """Each set of strata once, under its plainest name."""
    distinct = {}
    for area, sex, mask in analysis.part(expansion).selections():
        if not area or len(analysis.part(expansion).escapement.areas) > 1:
            key = area, mask.tobytes()
            if key not in distinct or (not sex and mask.sum() > 1):
                distinct[key] = area, sex, mask
    return list(distinct.values())


def escapement_limits(analysis: Analysis) -> Iterator[Table]:
    if not analysis.involves_tags:  # a counted area's own limits are already the full ones
        return
    strata, bootstrap = analysis.part(with_own_limits), analysis.part(Bootstrap)
    rows = []
    for area, sex, mask in _distinct_selections(analysis):
        total = add_up([stratum for stratum, wanted in zip(strata.strata, mask, strict=True) if wanted])
        if total and (full := bootstrap.escapement(mask)):
            published = (None,) * 3 if total.is_constant else (total.variance**0.5, total.lower, total.upper)
            narrower = full.upper - full.lower < 0.9 * (total.upper - total.lower)
            upper = Cell(full.upper, notes=(_NARROWER,) if narrower else ())
            cells = (total.estimate, *published, full.standard_error, full.lower, upper)
            rows.append(Row((area or "All areas", SEX_NAMES[sex], *cells), "data" if sex else "subtotal"))
    notes = [_note(analysis), *_resampling_notes(analysis)]
    reports = [reporter(s.method) for s in strata.strata if s.estimate and not s.is_constant]
    notes += dict.fromkeys(report.replicates_note for report in reports if report.replicates_note)
    headings = {report.limits_heading for report in reports}
    own = headings.pop() if len(headings) == 1 else "Each estimator's own"
    limits = (
        Column(heading, groups=(group,))
        for group in (own, "Full uncertainty")
        for heading in ("SE", "Lower", "Upper")
    )
    if rows:
        columns: tuple[Column, ...] = (AREA_COLUMN, text_column("Sex"), Column("Escapement"), *limits)
        caption = "The 95% limits as the estimator gives them, and with the full uncertainty."
        if all(s.draws is not None or s.is_constant or not s.estimate for s in strata.strata) and not any(
            s.common_error for s in strata.strata
        ):
            # The estimator's own limits are the full ones.
            columns, caption = (*columns[:3], *columns[6:]), "The 95% limits, with the full uncertainty."
            rows = [Row((*row.cells[:3], *row.cells[6:]), row.style) for row in rows]
        yield Table("full-limits", caption, columns, tuple(rows), tuple(notes))


def age_limits(analysis: Analysis) -> Iterator[Table]:
    structure, bootstrap = analysis.part(age_structure), analysis.part(Bootstrap)
    if not analysis.plan.escapement_by_age or not structure.ages:
        return
    sexes = [
        (SEX_NAMES[sex], structure.at_age[mask].sum(0), bootstrap.at_age(mask))
        for area, sex, mask in _distinct_selections(analysis)
        if not area and sex != "adult" and structure.has_ages[mask].any()
    ]
    if any(limits for *_, of_sex in sexes for limits in of_sex):
        rows = tuple(
            Row((age, *(cell for _, fish, limits in sexes for cell in _cells(fish[at], limits[at]))))
            for at, age in enumerate(structure.ages)
        )
        columns = (AGE_COLUMN, *(column for name, *_ in sexes for column in _limit_columns(name)))
        yield Table(
            "full-limits-by-age",
            "Escapement by age, with full 95% limits.",
            columns,
            rows,
            (_note(analysis, "the scale sample"), *_resampling_notes(analysis)),
        )


def hatchery_limits(analysis: Analysis) -> Iterator[Block]:
    result, bootstrap = analysis.part(contribution), analysis.part(Bootstrap)
    if not result.clips.chosen.any():
        return
    methods = [method for method in (result.a, result.b) if method.is_possible]
    rows = []
    for part in analysis.part(parts):
        cells = [*_cells(result.clips.chosen[part.mask].sum(), bootstrap.clips(part.mask))]
        for method in methods:
            cells += _cells(
                method.fish[part.mask][:, ~method.strays].sum(), bootstrap.hatchery(method.name, part.mask)
            )
        rows.append(Row((part.area, part.sex, *cells), "subtotal" if part.is_sum else "data"))
    groups = ("Clipped fish", *(f"Hatchery fish, method {method.name.upper()}" for method in methods))
    columns = (
        AREA_COLUMN,
        text_column("Sex"),
        *(column for group in groups for column in _limit_columns(group)),
    )
    notes = (
        _note(analysis, "the clips", "the tag codes"),
        "A stratum in which no clip was seen adds no error.",
        *scope_notes(analysis),
    )
    yield Heading("Full limits")
    yield Table(
        "full-limits-hatchery",
        f"{'Clipped and hatchery' if methods else 'Clipped'} fish, with full 95% limits.",
        columns,
        tuple(rows),
        notes,
    )
