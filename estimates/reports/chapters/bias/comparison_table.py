"""The usual table of a bias test: two counts and their ratio for each stratum and sex, then the test."""

from collections.abc import Iterator
from functools import partial

from estimates.analysis.bias.rates import RECOVERY_RATE
from estimates.analysis.bias.results import BiasTest, Comparison, Measure, Proportions
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.season import Analysis
from estimates.reports.chapters.bias.judgements import in_last_columns, result_rows
from estimates.reports.chapters.field_words import (
    SEX_CORRECTED,
    carcass_notes,
    carcasses_counted,
    percent,
    sex_columns,
    tag_notes,
)
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.stats.petersen import Floats


def comparison_table(analysis: Analysis, comparison: Comparison) -> Table:
    counts = comparison.counts
    columns = [text_column(comparison.by[0].upper() + comparison.by[1:])]
    efforts: list[list[Value]] = [[] for _ in range(len(counts.labels) + 1)]
    if comparison.effort:
        heading, amounts = comparison.effort
        columns.append(Column(heading))
        # Days do not add up, as a crew may work two reaches in one.
        total: Value = sum(filter(None, amounts)) if heading == "Sets" else ""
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
    for heading, decimals in (
        (measure.totals, 0),
        (measure.hits, 0),
        (f"{measure.name} (%)", measure.decimals),
    ):
        if len(counts.sexes) > 1:
            yield from sex_columns(counts.sexes, heading, decimals=decimals)
        else:
            yield Column(heading, decimals=decimals)


def _count_cells(hits: Floats, totals: Floats) -> list[Value]:
    return [*totals.tolist(), *hits.tolist(), *map(percent, hits.tolist(), totals.tolist())]


def _test_rows(test: BiasTest, width: int) -> Iterator[Row]:
    yield Row((f"Test: {test.subject[0].lower()}{test.subject[1:]}",), "heading")
    yield from result_rows(test.judgements, test.statistic, partial(in_last_columns, width))
