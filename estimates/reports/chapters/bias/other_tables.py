"""The bias tables that have a layout of their own."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from estimates.analysis.bias.places import Destinations
from estimates.analysis.bias.profile import BiasProfile
from estimates.analysis.bias.rates import INCIDENCE
from estimates.analysis.bias.results import Proportions
from estimates.analysis.bias.size import MeanLengths
from estimates.analysis.bias.stress import DaysOut
from estimates.analysis.bias.timing import REGRESSION_DAYS, Regression
from estimates.analysis.core import Analysis
from estimates.reports.chapters.bias.comparison_table import sex_notes
from estimates.reports.chapters.bias.judgements import (
    in_last_columns,
    judgement_cell,
    result_lines,
    result_rows,
)
from estimates.reports.chapters.field_words import carcass_notes, percent, sex_columns, tag_notes
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.reports.words import SEX_NAMES, counted
from estimates.stats.petersen import Floats
from estimates.stats.residual_trend import ResidualTrend


def sex_table(analysis: Analysis, profile: BiasProfile) -> Iterator[Table]:
    tags, carcasses = profile.recovery_by_sex, profile.incidence_by_sex
    tests = [*tags.tests, *carcasses.tests]
    if not any(test.was_made for test in tests):
        return
    columns = [text_column("Sex")]
    for sample, parts, notes in (
        ("Tags applied", ("Recovered", "Not recovered"), analysis.part(tag_notes)),
        ("Carcasses examined", ("Marked", "Unmarked"), analysis.part(carcass_notes)),
    ):
        columns.append(Column("Fish", groups=(sample,), notes=notes))
        columns += [Column(f"{part} (%)", decimals=1, groups=(sample,)) for part in (*parts, "All")]
    rows = [
        Row((name, *_sex_shares(tags.counts, row), *_sex_shares(carcasses.counts, row)))
        for row, name in enumerate(("Male", "Female"))
    ]
    rows.append(Row(("Test: sex ratio of the two parts of each sample",), "heading"))
    rows += result_rows([test.judgements[0] for test in tests], "chi_square", _under_each_sample)
    caption = (
        "Sex composition of the adults tagged, by recovery status, and of those examined, by mark status."
    )
    notes = ("A carcass that lost its tag counts as recovered.", *sex_notes(analysis, INCIDENCE))
    yield Table(tags.key, caption, tuple(columns), tuple(rows), notes)


def regression_table(analysis: Analysis, regression: Regression) -> Iterator[Table]:
    if not regression.test.was_made:
        return
    counts = regression.counts
    columns = (
        text_column("Recovery period"),
        *sex_columns(counts.sexes, "Unmarked carcasses"),
        *sex_columns(counts.sexes, "Marked carcasses"),
        *sex_columns(counts.sexes, "Residual", decimals=1),
    )
    residuals = map(_residuals, regression.fits, counts.totals.T)
    lines = zip(counts.labels, *(counts.totals - counts.hits).T, *counts.hits.T, *residuals, strict=True)
    place = partial(in_last_columns, len(columns))
    slopes: list[Value] = [Cell(100 * fit.slope, 2) if fit else None for fit in regression.fits]
    line_tests = result_lines([fit.fit if fit else None for fit in regression.fits], "t")
    rows = (
        *map(Row, lines),
        Row(("Fitted line",), "heading"),
        *(Row((name, *place(cells))) for name, cells in ({"Slope (%)": slopes} | line_tests).items()),
        Row(("Test: trend of the residuals in time",), "heading"),
        *result_rows(regression.test.judgements, "t", place),
    )
    caption = f"Regression of marked on unmarked carcasses, in {REGRESSION_DAYS}-day intervals, by sex."
    note = "Even tagging gives a rising line, with residuals that show no trend in time."
    yield Table("marked-on-unmarked", caption, columns, rows, (note, *analysis.part(carcass_notes)))


def destination_tables(each_grouping: Iterable[Destinations]) -> Iterator[Table]:
    for found in each_grouping:
        if np.count_nonzero(found.tags.sum((1, 2))) < 2 or np.count_nonzero(found.tags.sum((0, 2))) < 2:
            continue
        columns = [text_column(f"Tagging {found.by}")]
        for place in found.places:
            columns += [Column("Tags", groups=(place,)), Column("%", groups=(place,))]
        rows: list[Row] = []
        for sex, tags in zip(found.sexes, np.moveaxis(found.tags, 2, 0).tolist(), strict=True):
            if any(map(any, tags)):
                rows.append(Row((SEX_NAMES[sex],), "heading"))
                rows += [
                    Row((label, *(value for count in line for value in (count, percent(count, sum(line))))))
                    for label, line in zip(found.labels, tags, strict=True)
                ]
        caption = f"Where the tags were recovered, by sex and tagging {found.by}."
        note = (
            "By the sex of the carcass. Leaves out excluded fish, and any found in a reach with no section."
        )
        yield Table(f"destinations-by-{found.by}", caption, tuple(columns), tuple(rows), (note,))


def mean_length_table(key: str, parts: Sequence[MeanLengths], *notes: str) -> Iterator[Table]:
    tested = [part for part in parts if part.test.was_made]
    if not tested:
        return
    columns = [text_column("Sex")]
    for group in tested[0].groups:
        columns += [Column(name, groups=(group.capitalize(),)) for name in ("Fish", "Mean (mm)", "SD")]
    lines = {"t": "t", "Degrees of freedom": "df", "Critical value": "Critical", "p": "p"}
    columns += [Column(heading, groups=("Welch's test",)) for heading in (*lines.values(), "Significant")]
    rows: list[Row] = []
    for part in tested:
        rows.append(Row((f"{part.test.area or 'All areas'}: {part.length}",), "heading"))
        for pair, judgement in zip(part.samples, part.test.judgements, strict=True):
            results = result_lines([judgement.result], "t")
            test = (results[line][0] if results else None for line in lines)
            sizes = (value for sample in pair for value in (sample.size, sample.mean, sample.sd))
            rows.append(
                Row(
                    (
                        SEX_NAMES[judgement.sex] if judgement.sex else "All",
                        *sizes,
                        *test,
                        judgement_cell(judgement),
                    )
                )
            )
    caption = f"Mean length of {' and of '.join(tested[0].groups)}, by sex."
    yield Table(key, caption, tuple(columns), tuple(rows), notes)


def days_out_table(days_out: DaysOut | None) -> Iterator[Table]:
    if days_out is None or not days_out.test.was_made:
        return
    soon = (f"Out under {days_out.limit} days",)
    columns = (
        text_column("Sex"),
        Column("Tags recovered"),
        Column("Fewest days out"),
        Column("Tags", groups=soon),
        Column("Kept in the estimate", groups=soon),
    )
    rows = tuple(
        Row((SEX_NAMES[q.sex] if q.sex else "All", q.recovered, q.fewest_days, q.too_soon, q.kept))
        for q in days_out.sexes
    )
    note = (
        f"Recovery began {counted(days_out.unwatched, 'day')} after tagging, "
        "so an early death among the first fish tagged could not be seen."
    )
    notes = (note,) if days_out.unwatched >= days_out.limit else ()
    yield Table("quick-recoveries", "Tags recovered soon after release, by sex.", columns, rows, notes)


def _sex_shares(counts: Proportions, row: int) -> list[Value]:
    parts = (counts.hits, counts.totals - counts.hits, counts.totals)
    return [counts.totals[row, 0], *(percent(part[row, 0], part.sum()) for part in parts)]


def _under_each_sample(cells: list[Value]) -> list[Value]:
    return [value for cell in cells for value in ("", "", "", cell)]


def _residuals(fit: ResidualTrend | None, examined: Floats) -> list[Value]:
    """The fit skips intervals with no carcasses."""
    residuals = iter(fit.residuals.tolist() if fit else ())
    return [next(residuals, None) if carcasses else None for carcasses in examined]
