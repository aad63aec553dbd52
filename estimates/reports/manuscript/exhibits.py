"""The tables and charts that a manuscript can show, each in its brief form and with a full caption."""

from functools import lru_cache

from msgspec.structs import replace

from estimates.reports.age_notation import subscripted, with_ages_in
from estimates.reports.brief import brief
from estimates.reports.document import Chart, Draft, Report, Table
from estimates.reports.manuscript.model import APPENDIX, FIGURE, TABLE, Exhibit
from estimates.reports.manuscript.older_drafts import with_roles
from estimates.reports.manuscript.outline import APPENDICES


def available_exhibits(report: Report) -> dict[str, Exhibit]:
    """Return them by key."""
    assert report.draft
    exhibits = {}
    for key, block in brief_blocks(report).items():
        word = FIGURE if isinstance(block, Chart) else block.label
        exhibits[key] = Exhibit(word, replace(block, caption=_full_caption(block, report.draft), label=""))
    return exhibits


def brief_blocks(report: Report) -> dict[str, Table | Chart]:
    """Return the annex's exhibits and the draft's own, by key. A table's label is TABLE or APPENDIX."""
    assert report.draft
    draft = report.draft
    appended = {
        key for passage in draft.passages if passage.section == APPENDICES for key in passage.exhibits
    }
    numbered = [block for block in report.blocks() if isinstance(block, Table | Chart) and block.label]
    blocks = {}
    for stored in (*numbered, *draft.tables):
        block = stored if draft.has_roles else with_roles(stored, draft.year)
        if isinstance(block, Table):
            word = APPENDIX if block.key in appended or block.label.startswith(APPENDIX) else TABLE
            subject = draft.subject if draft.has_roles else None
            block = replace(_as_printed(block, subject, draft.printed_ages), label=word)
        blocks[block.key] = block
    return blocks


@lru_cache(maxsize=512)
def _as_printed(table: Table, subject: str | None, printed_ages: str) -> Table:
    """European ages are in the stored table already, since the annex prints them too."""
    table = brief(table, subject)
    return table if printed_ages == "european" else with_ages_in(subscripted, table)


def _full_caption(block: Table | Chart, draft: Draft) -> str:
    """A table is often read alone, so the first sentence of its caption says which run it is of."""
    topic, stop, others = block.caption.rstrip(".").partition(". ")
    if isinstance(block, Table):
        topic = block.brief_caption or topic
        is_said = topic.endswith(f" in {block.place}") or draft.subject.startswith(f"{block.place} ")
        if block.place and not is_said:
            topic = f"{topic} in {block.place}"
    return f"{topic}, {draft.subject}, {block.years or draft.year}{stop}{others}."
