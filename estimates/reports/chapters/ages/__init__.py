"""The chapter on age and length."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.reports.chapters.ages import composition, lengths, notices, numbers
from estimates.reports.document import Block


def blocks(analysis: Analysis) -> Iterator[Block]:
    yield from notices.notices(analysis)
    yield from numbers.escapement_by_age(analysis)
    yield from numbers.jacks_by_age(analysis)
    yield from composition.composition(analysis)
    yield from composition.by_section(analysis)
    yield from composition.age_length(analysis)
    yield from composition.scale_against_code(analysis)
    yield from lengths.mean_lengths(analysis)
    yield from lengths.length_frequencies(analysis)
    yield from lengths.regressions(analysis)
    yield from lengths.flesh_colour(analysis)
