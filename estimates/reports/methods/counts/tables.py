"""How each counted area's estimate came about."""

from collections.abc import Iterator, Sequence

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.sex_samples import FEWEST_SEXED, sex_samples
from estimates.analysis.methods.counts.areas import Area
from estimates.analysis.methods.counts.result import CountEstimate, iso_day
from estimates.reports.document import AREA_COLUMN, Cell, Column, Row, Table, Value, text_column
from estimates.reports.methods.counts.descriptions import ESTIMATORS
from estimates.reports.wording import sentence
from estimates.reports.words import SEX_NAMES, records_link

_LIMITS = (Column("Lower", groups=("95% limits",)), Column("Upper", groups=("95% limits",)))
_ESTIMATE = (Column("Escapement"), Column("SE"), *_LIMITS)
_SPAN = (Column("First", "date"), Column("Last", "date"))
_ERROR_SOURCES = {
    "counts": "Scatter of counts",
    "ends": "Ends",
    "unsurveyed": "Missed reaches",
    "survey_life": "Survey life",
    "efficiency": "Efficiency",
    "peak_factor": "Peak factor",
    "fish_per_redd": "Fish per redd",
    "sampled_hours": "Part hours",
    "filled": "Filled days",
}


def curve_table(areas: Sequence[Area]) -> Table:
    rows = tuple(
        Row(
            (
                *_walks(area),
                area.estimator.capitalize(),
                area.computed.basis,
                _stated(area.plan.survey_life_days, area.plan.survey_life_se),
                _efficiency(area, "live"),
                *_estimate(area, area.computed),
            )
        )
        for area in areas
    )
    columns = (
        text_column("Curve"),
        Column("Fish-days"),
        text_column("Survey life (days)"),
        text_column("Efficiency"),
    )
    note = "Fish-days allow for efficiency and for water that was not walked. Stated values are ± 1 SE."
    caption = "Escapement by area under the curve of live counts."
    return Table("curve-estimates", caption, _walk_columns(*columns), rows, (note,))


def peak_table(areas: Sequence[Area]) -> Table:
    rows = []
    for area in areas:
        index = area.walked.peak_index
        counts = (iso_day(index.day), index.live, index.dead) if index else (None, None, None)
        factor = _stated(area.plan.peak_factor, area.plan.peak_factor_sd)
        rows.append(Row((*_walks(area), *counts, factor, *_estimate(area, area.computed))))
    peak = (
        Column("Day", "date", groups=("Peak",)),
        *(Column(name, groups=("Peak",)) for name in ("Live", "Dead")),
    )
    note = "The dead are those found by the peak. The factor, ± 1 SD, covers fish not seen."
    if any((area.walked.walks.how == "aerial").any() for area in areas):
        note += " From the air, only the dead of that flight count."
    columns = _walk_columns(*peak, text_column("Factor"))
    return Table(
        "peak-estimates", "Escapement from the peak count of live and dead.", columns, tuple(rows), (note,)
    )


def redd_table(areas: Sequence[Area]) -> Table:
    rows = tuple(
        Row(
            (
                *_walks(area),
                float(area.walked.redds.counts_seen.sum()) if area.walked.redds else None,
                _efficiency(area, "new_redds"),
                Cell(
                    area.computed.basis,
                    notes=() if area.computed.curve else ("No curve fits, so this is the sum.",),
                ),
                _stated(area.plan.fish_per_redd, area.plan.fish_per_redd_se),
                *_estimate(area, area.computed),
            )
        )
        for area in areas
    )
    columns = (Column("Redds seen"), text_column("Efficiency"), Column("Redds"), text_column("Fish per redd"))
    note = "Redds are the area under a Gaussian curve of new redds. Stated values are ± 1 SE."
    return Table("redd-estimates", "Escapement from redds.", _walk_columns(*columns), rows, (note,))


def passage_table(areas: Sequence[Area]) -> Table:
    rows = []
    for area in areas:
        sites = area.passage.sites
        days = [iso_day(day) for site in sites for day in site.days[[0, -1]]]
        expanded, filled = (
            sum(site.passage.expanded.sum() for site in sites),
            sum(s.filled.sum() for s in sites),
        )
        counts = (sum(site.seen.sum() for site in sites), expanded, filled) if sites else (None,) * 3
        name = Cell(area.name, link=records_link("passage", area=area.name))
        span = (min(days, default=None), max(days, default=None))
        rows.append(Row((name, *span, *counts, area.plan.removed_above, *_estimate(area, area.computed))))
    upstream = ("Net fish upstream",)
    net = (
        Column("Seen", groups=upstream),
        Column("In counted hours", groups=upstream, role="refinement"),
        Column("Filled", groups=upstream),
    )
    columns = (AREA_COLUMN, *_SPAN, *net, Column("Removed above", role="if_any"), *_ESTIMATE)
    note = "Escapement is the fish in counted hours, plus those filled."
    if any(area.plan.removed_above for area in areas):
        note += " The fish that the plan gives as removed above the site are taken off."
    return Table(
        "passage-estimates", "Escapement from counts of passing fish.", columns, tuple(rows), (note,)
    )


def stated_table(areas: Sequence[Area]) -> Table:
    rows = []
    for area in areas:
        computed, _, lower, upper = _estimate(area, area.computed)
        rows.append(Row((area.name, area.plan.stated, computed, lower, upper, area.plan.reason)))
    computed_columns = (Column(name, groups=("Computed",)) for name in ("Escapement", "Lower", "Upper"))
    columns = (AREA_COLUMN, Column("Stated"), *computed_columns, text_column("Reason"))
    caption = "Figures that the analyst stated, beside the computed ones with their 95% limits."
    return Table("stated-figures", caption, columns, tuple(rows))


def alternatives_table(areas: Sequence[Area]) -> Table:
    rows = []
    for area in areas:
        rows.append(Row((area.name,), "heading"))
        for result in (area.computed, *area.alternatives):
            estimate, error, lower, upper = _estimate(area, result, with_warnings=True)
            in_use = "Yes" if result is area.computed and area.plan.stated is None else ""
            rows.append(Row((ESTIMATORS[result.estimator].name, estimate, error, lower, upper, in_use)))
    columns = (text_column("Estimator"), *_ESTIMATE, text_column("In use"))
    caption = "The walks by each estimator that the plan has the numbers for."
    return Table("walk-estimators", caption, columns, tuple(rows))


def error_table(areas: Sequence[Area]) -> Table:
    shares = {
        area.name: {
            e.source: 100 * e.variance / area.computed.variance for e in area.computed.errors if e.variance
        }
        for area in areas
    }
    sources = [source for source in _ERROR_SOURCES if any(source in own for own in shares.values())]
    columns = (AREA_COLUMN, *(Column(_ERROR_SOURCES[source], "percent") for source in sources))
    rows = tuple(Row((area, *(own.get(source, "") for source in sources))) for area, own in shares.items())
    caption = "Where the error of each counted area comes from, as shares of its variance."
    return Table("count-errors", caption, columns, rows, working=True)


def sex_table(analysis: Analysis) -> Iterator[Table]:
    samples = analysis.part(sex_samples)
    if not any(sample.source for sample in samples.values()):
        return
    sexes = [sex for sex in SEX_NAMES if any(sex in sample.shares for sample in samples.values())]
    sources = {"passage": "Passing fish", "carcasses": "Carcasses", "": None}
    rows = []
    for area, sample in samples.items():
        percents: dict[str, Value] = {sex: 100 * sample.shares.get(sex, 0) for sex in sexes}
        if sample.jacks_apart:
            percents["jack"] = Cell(None, notes=("Jacks were counted on the walks, and estimated apart.",))
        rows.append(Row((area, sources[sample.source], sample.sexed or None, *percents.values())))
    shares = (Column(SEX_NAMES[sex], "percent", 1) for sex in sexes)
    columns = (AREA_COLUMN, text_column("Sample"), Column("Fish sexed"), *shares)
    note = f"An area is not divided with under {FEWEST_SEXED} fish sexed, or where crews noted one sex alone."
    yield Table(
        "count-sexes", "The samples that divide the counted areas by sex.", columns, tuple(rows), (note,)
    )


def _walk_columns(*own: Column) -> tuple[Column, ...]:
    return (AREA_COLUMN, Column("Rounds"), *own, *_ESTIMATE)


def _walks(area: Area) -> tuple[Value, ...]:
    """Return the cells of the area's name and its number of rounds."""
    name = Cell(area.name, link=records_link("walks", area=area.plan.area))
    return name, len(area.walked.rounds_for(area.estimator) or ())


def _estimate(area: Area, result: CountEstimate, with_warnings: bool = False) -> tuple[Value, ...]:
    """Return the cells of an estimate, its standard error and its limits.

    The escapement table carries the warnings of the figures in use, so by default they are not repeated.
    """
    is_set_aside = area.plan.stated is not None
    findings = [result.problem] if result.problem else []
    if with_warnings or is_set_aside:
        findings += result.warnings
    notes = [sentence(finding) for finding in (*findings, *result.notes)]
    if is_set_aside:
        notes.append("The analyst's stated figure is used in its place.")
    error = result.variance**0.5 if result.limits and result.variance else None
    return Cell(result.estimate, notes=tuple(notes)), error, *(result.limits or (None, None))


def _stated(value: float | None, error: float | None) -> str | None:
    """Return a factor of the plan as text, such as "11 ± 2.2"."""
    if value is None:
        return None
    return f"{value:.4g} ± {error:.3g}" if error else f"{value:.4g}"


def _efficiency(area: Area, what: str) -> str | None:
    """Return the efficiency as text, or its range if walks had their own."""
    usual = area.walked.usual_efficiency(what)
    used = area.walked.efficiencies(what)
    if usual and not np.allclose(used, usual):
        return f"{used.min():.2f} to {used.max():.2f}, by walk"
    return _stated(usual, area.plan.observer_efficiency_se)
