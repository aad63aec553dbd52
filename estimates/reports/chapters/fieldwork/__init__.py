"""What the crews did and found: effort, tags, carcasses, and what the estimate leaves out or corrects."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.reports.chapters.fieldwork import areas, corrections, effort, run_timing, samples
from estimates.reports.document import Block, Heading


def blocks(analysis: Analysis) -> Iterator[Block]:
    sections = {
        "Study area and effort": (effort.effort_table, effort.reaches_table, run_timing.water_level_chart),
        "Tags and carcasses" if analysis.involves_tags else "Carcasses": (
            samples.samples_table,
            areas.areas_table,
            samples.handled_table,
            samples.carcasses_by_reach_table,
            run_timing.daily_chart,
            run_timing.cumulative_chart,
        ),
        "Exclusions and corrections": (
            corrections.exclusions_table,
            corrections.sex_errors_table,
            corrections.resurvey_table,
        ),
    }
    for title, exhibits in sections.items():
        if shown := [block for exhibit in exhibits if (block := exhibit(analysis))]:
            yield Heading(title)
            yield from shown
