"""What the tagging and the carcasses show of the fish themselves."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.reports.chapters.biology import live_fish, spawning
from estimates.reports.document import Block, Heading


def blocks(analysis: Analysis) -> Iterator[Block]:
    if found := list(_subjects(analysis)):
        yield Heading("The run and its spawning")
        yield from found


def _subjects(analysis: Analysis) -> Iterator[Block]:
    yield from live_fish.index_counts(analysis)
    yield from live_fish.scars(analysis)
    yield from spawning.days_out_and_success(analysis)
    yield from spawning.success_by_mark(analysis)
    yield from spawning.effective_females(analysis)
    yield from spawning.fecundity(analysis)
