"""The full limits: of the escapement, of its ages, and of its hatchery fish. Each goes in its own chapter."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from estimates.analysis.biology.ages import age_structure
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import with_own_limits
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.hatchery.contribution import contribution
from estimates.analysis.limits.bootstrap import Bootstrap, FullLimits
from estimates.analysis.replicates import REPLICATES
from estimates.analysis.strata.results import Stratum, add_up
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
    strata = analysis.part(with_own_limits).strata
    shows_own = _own_limits_differ(strata)
    rows = tuple(_escapement_rows(analysis, shows_own))
    if not rows:
        return
    reports = [reporter(s.method) for s in strata if s.estimate and not s.is_constant]
    notes = [_note(analysis), *_resampling_notes(analysis)]
    notes += dict.fromkeys(report.replicates_note for report in reports if report.replicates_note)
    groups, caption = ["Full uncertainty"], "The 95% limits, with the full uncertainty."
    if shows_own:
        headings = {report.limits_heading for report in reports}
        groups.insert(0, headings.pop() if len(headings) == 1 else "Each estimator's own")
        caption = "The 95% limits as the estimator gives them, and with the full uncertainty."
    columns = [AREA_COLUMN, text_column("Sex"), Column("Escapement")]
    columns += [Column(heading, groups=(group,)) for group in groups for heading in ("SE", "Lower", "Upper")]
    yield Table("full-limits", caption, tuple(columns), rows, tuple(notes))


def _own_limits_differ(strata: Sequence[Stratum]) -> bool:
    """Return False if the estimators' own limits are already the full ones."""
    if any(stratum.common_error for stratum in strata):
        return True
    return any(s.estimate and s.draws is None and not s.is_constant for s in strata)


def _escapement_rows(analysis: Analysis, shows_own: bool) -> Iterator[Row]:
    strata = analysis.part(with_own_limits).strata
    for area, sex, mask in _distinct_selections(analysis):
        total = add_up(list(compress(strata, mask)))
        full = analysis.part(Bootstrap).escapement(mask)
        if not (total and full):
            continue
        cells: list[Value] = [area or "All areas", SEX_NAMES[sex], total.estimate]
        if shows_own:
            cells += (None,) * 3 if total.is_constant else (total.variance**0.5, total.lower, total.upper)
        is_narrower = full.upper - full.lower < 0.9 * (total.upper - total.lower)
        cells += (
            full.standard_error,
            full.lower,
            Cell(full.upper, notes=(_NARROWER,) if is_narrower else ()),
        )
        yield Row(tuple(cells), "data" if sex else "subtotal")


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
