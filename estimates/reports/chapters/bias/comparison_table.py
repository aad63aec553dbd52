"""The usual table of a bias test: two counts and their ratio for each stratum and sex, then the test.

The annex gives each comparison a table. A manuscript's brief form puts those of one kind in one table.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from estimates.analysis.bias.rates import RECOVERY_RATE
from estimates.analysis.bias.results import BiasTest, Comparison, Measure, Proportions
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.reports.chapters.bias.judgements import brief_result, in_last_columns, result_rows
from estimates.reports.chapters.field_words import (
    SEX_CORRECTED,
    carcass_notes,
    carcasses_counted,
    percent,
    sex_columns,
    tag_notes,
)
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.reports.words import SEX_NAMES, capitalised, listed
from estimates.stats.petersen import Floats

_SAMPLE_AND_MARKS = (
    "For mark incidence, the sample is the carcasses examined and the marks are those among them. For "
    "recovery rate, the sample is the tags applied and the marks are those recovered."
)


def comparison_table(analysis: Analysis, comparison: Comparison) -> Table:
    counts = comparison.counts
    columns = [text_column(capitalised(comparison.by))]
    efforts: list[list[Value]] = [[] for _ in range(len(counts.labels) + 1)]
    if comparison.effort:
        is_in_sets, amounts = comparison.effort
        columns.append(Column("Sets" if is_in_sets else "Days worked"))
        # Days do not add up, as a crew may work two reaches in one.
        total: Value = sum(filter(None, amounts)) if is_in_sets else ""
        efforts = [[amount] for amount in amounts]
        efforts.append([total])
    columns += _count_columns(counts)
    rows = [
        Row((label, *efforts[row], *_count_cells(counts.hits[row], counts.totals[row])))
        for row, label in enumerate(counts.labels)
        if counts.totals[row].any() or comparison.periods
    ]
    rows.append(
        Row((_total_label(counts), *efforts[-1], *_count_cells(counts.hits.sum(0), _sums(counts))), "total")
    )
    for test in [test for test in comparison.tests if test.was_made] or comparison.tests[:1]:
        rows += _test_rows(test, len(columns))
    notes = (*comparison.notes, *basis_notes(analysis, counts.measure))
    if len(counts.sexes) > 1:
        notes += sex_notes(analysis, counts.measure)
    if counts.measure is RECOVERY_RATE:
        notes += untraced_notes(analysis)
    return Table(comparison.key, caption(comparison), tuple(columns), tuple(rows), notes)


def brief_table(analysis: Analysis, key: str, by: str, comparisons: Sequence[Comparison]) -> Table | None:
    """Return the comparisons one under another, for the sexes that could be tested; or None if none could."""
    tested = [comparison for comparison in comparisons if comparison.was_tested]
    if not tested:
        return None
    all_sexes = tested[0].counts.sexes
    sexes = [sex for sex in all_sexes if any(sex in comparison.tested_sexes for comparison in tested)]
    measures = list({each.counts.measure.name: each.counts.measure for each in tested}.values())
    notes = [_SAMPLE_AND_MARKS] if len(measures) > 1 else []
    rows = []
    if len(tested) == 1:
        by = tested[0].by
        notes += _brief_notes(analysis, tested[0])
    for comparison in tested:
        if len(tested) > 1:
            rows.append(_subheading(analysis, comparison))
        rows += _brief_rows(comparison, sexes)
    notes += [f"{SEX_NAMES[sex]}s were too few to test." for sex in all_sexes if sex not in sexes]
    names = capitalised(listed(measure.name.lower() for measure in measures))
    caption = f"{names} by {by} and sex." if len(sexes) > 1 else f"{names} by {by}."
    columns = (text_column(capitalised(by)), *_brief_columns(measures, sexes))
    return Table(key, caption, columns, tuple(rows), tuple(notes))


def _brief_columns(measures: Sequence[Measure], sexes: Sequence[str]) -> Iterator[Column]:
    headings = _headings(measures[0]) if len(measures) == 1 else ("Sample", "Marks", "%")
    for sex in sexes:
        for heading in headings:
            yield Column(heading, groups=(SEX_NAMES[sex],) if sex else ())


def _subheading(analysis: Analysis, comparison: Comparison) -> Row:
    heading = f"{comparison.counts.measure.name} by {comparison.by}"
    if comparison.names_periods:
        heading += f": {comparison.periods}"
    return Row((Cell(heading, notes=_brief_notes(analysis, comparison)),), "heading")


def _brief_notes(analysis: Analysis, comparison: Comparison) -> tuple[str, ...]:
    measure = comparison.counts.measure
    notes = () if comparison.periods else comparison.notes
    notes += (*basis_notes(analysis, measure), *sex_notes(analysis, measure))
    if measure.basis == "marked" and comparison.tests[0].topic.kind != "sex":
        notes += untraced_notes(analysis)
    return notes


def _brief_rows(comparison: Comparison, sexes: Sequence[str]) -> Iterator[Row]:
    counts = comparison.counts
    columns = [counts.sexes.index(sex) for sex in sexes]
    for row, label in enumerate(counts.labels):
        if counts.totals[row, columns].any():
            cells: list[Value] = [capitalised(label)]
            for hits, total in zip(counts.hits[row, columns], counts.totals[row, columns], strict=True):
                cells += [total, hits, Cell(percent(hits, total), counts.measure.decimals)]
            yield Row(tuple(cells))
    tests: dict[tuple[Value, ...], BiasTest] = {}  # two groupings of the same fish make one row
    for test in comparison.tests:
        if test.was_made:
            tests.setdefault(tuple(cell for sex in sexes for cell in brief_result(test, sex)), test)
    for results, test in tests.items():
        name = f"Test: {test.between[0].lower()}{test.between[1:]}" if len(tests) > 1 else "Test"
        yield Row((name, *results), "subtotal")


def _headings(measure: Measure) -> tuple[str, str, str]:
    return measure.totals, measure.hits, f"{measure.name} (%)"


def _sums(counts: Proportions) -> Floats:
    return counts.totals.sum(0) if counts.sums is None else counts.sums


def _total_label(counts: Proportions) -> Value:
    note = (
        "Each line's tags are corrected for sex and rounded by themselves, so they may not add up to these."
    )
    return "Total" if (_sums(counts) == counts.totals.sum(0)).all() else Cell("Total", notes=(note,))


def caption(comparison: Comparison, ending: str = "") -> str:
    counts = comparison.counts
    by = f"{comparison.by} and sex" if len(counts.sexes) > 1 else comparison.by
    periods = f" ({comparison.periods})" if comparison.names_periods else ""
    whom = " among females" if counts.sexes == ("female",) else ""
    return f"{counts.measure.name}{whom}, by {by}{periods}{ending}."


def basis_notes(analysis: Analysis, measure: Measure) -> tuple[str, ...]:
    if measure.basis == "examined":
        return analysis.part(carcass_notes)
    if measure.basis == "marked":
        return analysis.part(tag_notes)
    if measure.basis == "released":
        corrected = (SEX_CORRECTED,) if analysis.counts.sex_error_rates.any() else ()
        return (*corrected, "Every tag applied, before any exclusion.")
    return ()


def sex_notes(analysis: Analysis, measure: Measure) -> tuple[str, ...]:
    carcasses = analysis.part(season_records).carcasses
    notes = ["Males include jacks."] if analysis.plan.jacks == "with_males" else []
    unknown = carcasses.total(carcasses["counted"] & carcasses.has("sex", "unknown"))
    if unknown and measure.basis == "examined":
        notes.append(f"Leaves out {carcasses_counted(unknown)} of unknown sex.")
    return tuple(notes)


def untraced_notes(analysis: Analysis) -> tuple[str, ...]:
    records = analysis.part(season_records)
    untraced = records.carcasses.total(
        records.carcasses["counted"] & records.carcasses["marked"] & ~records.with_tag
    )
    note = f"The recoveries leave out {carcasses_counted(untraced)} whose mark cannot be traced to a release."
    return (note,) if untraced else ()


def _count_columns(counts: Proportions) -> Iterator[Column]:
    measure = counts.measure
    for heading, decimals in zip(_headings(measure), (0, 0, measure.decimals), strict=True):
        if len(counts.sexes) > 1:
            yield from sex_columns(counts.sexes, heading, decimals=decimals)
        else:
            yield Column(heading, decimals=decimals)


def _count_cells(hits: Floats, totals: Floats) -> list[Value]:
    return [*totals.tolist(), *hits.tolist(), *map(percent, hits.tolist(), totals.tolist())]


def _test_rows(test: BiasTest, width: int) -> Iterator[Row]:
    yield Row((f"Test: {test.subject[0].lower()}{test.subject[1:]}",), "heading")
    yield from result_rows(test.judgements, test.statistic, partial(in_last_columns, width))
