"""The daily records of tagging, recovery and resurvey, and each mark recovered."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.reports.chapters.appendices import conditions, daily_tables, marks_recovered
from estimates.reports.document import Block


def blocks(analysis: Analysis) -> Iterator[Block]:
    yield from daily_tables.tagging_tables(analysis)
    yield from daily_tables.carcass_tables(analysis)
    yield from daily_tables.resurvey_tables(analysis)
    yield from daily_tables.sequence_tables(analysis)
    yield from conditions.conditions_table(analysis)
    yield from marks_recovered.marks_table(analysis)
