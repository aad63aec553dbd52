"""The chapter on adipose clips, coded wire tags and the hatchery contribution."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.hatchery.contribution import contribution
from estimates.reports.chapters.hatchery import clips, codes, notices, shares
from estimates.reports.document import Block, Heading
from surveys.format.columns import CLIPPED


def blocks(analysis: Analysis) -> Iterator[Block]:
    records = analysis.part(season_records)
    samples = (records.handled, records.carcasses)
    if not any((rows.among("adipose", CLIPPED) | ~rows.has("head", "")).any() for rows in samples):
        return
    yield from notices.notices(analysis)
    yield from shares.summary(analysis)
    yield from clips.head_samples(analysis)
    yield from clips.estimated_clips(analysis)
    yield from clips.weighted_clips(analysis)
    yield from clips.killed_at_tagging(analysis)
    yield from codes.releases(analysis)
    result = analysis.part(contribution)
    if result.a.marked.any():
        yield Heading("Method A: from adipose clips")
        yield from codes.clips_by_code(analysis)
        yield from codes.contribution_by_code(analysis, result.a)
        yield from shares.by_age(analysis, result.a)
    if result.b.marked.any():
        yield Heading("Method B: from coded wire tags")
        yield from codes.tags_by_code(analysis)
        yield from codes.contribution_by_code(analysis, result.b)
        yield from shares.by_age(analysis, result.b)
