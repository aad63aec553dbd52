"""Assemble a season's report from its subjects, and number its tables and figures."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable

import msgspec

from estimates.analysis.season import Analysis
from estimates.reports.chapters import (
    ages,
    appendices,
    bias,
    biology,
    earlier_years,
    escapement,
    fieldwork,
    hatchery,
    open_population,
    sample_appendices,
    settling,
    stratified,
    summary,
    tag_loss,
    uncertainty,
)
from estimates.reports.document import (
    Block,
    Chapter,
    Chart,
    Notice,
    Report,
    Table,
    decode_report,
    encode_report,
)
from estimates.reports.plan_words import plan_sentence

logger = logging.getLogger(__name__)

Subject = Callable[[Analysis], Iterable[Block]]

APPENDICES = "appendices"
CHAPTERS: tuple[tuple[str, str, tuple[Subject, ...]], ...] = (
    ("summary", "Summary and methods", (summary.blocks,)),
    ("fieldwork", "Tagging and recovery", (fieldwork.blocks, biology.blocks)),
    ("bias", "Bias", (bias.blocks,)),
    (
        "escapement",
        "Escapement",
        (
            escapement.blocks,
            uncertainty.escapement_limits,
            stratified.blocks,
            open_population.blocks,
            tag_loss.blocks,
            settling.blocks,
        ),
    ),
    ("ages", "Age and length", (ages.blocks, uncertainty.age_limits)),
    ("hatchery", "Hatchery contribution", (hatchery.blocks, uncertainty.hatchery_limits)),
    ("earlier-years", "Earlier years", (earlier_years.blocks,)),
    (APPENDICES, "Daily appendices", (appendices.blocks, sample_appendices.blocks)),
)


def build_report(analysis: Analysis) -> Report:
    """A chapter that the data does not support is left out."""
    chapters, failures = [], []
    numbers: Counter[str] = Counter()
    for key, title, subjects in CHAPTERS:
        blocks: list[Block] = []
        for subject in subjects:
            try:
                blocks += list(subject(analysis))
            except Exception:  # a fault in one subject must not withhold the rest; approval is refused
                logger.exception("%s failed for %s", subject.__module__, analysis.data.info.name)
                failures.append(subject.__module__)
                text = f"Part of “{title}” is missing because of a fault in the software."
                blocks.append(Notice("problem", text, "The server's log has the details.", overview=True))
        if blocks:
            chapters.append(Chapter(key, title, tuple(_numbered(block, key, numbers) for block in blocks)))
    info = analysis.data.info
    plan = plan_sentence(analysis.plan)
    report = Report(info.name, tuple(chapters), info.source, info.notes, plan, tuple(failures))
    # The round trip leaves plain Python values, so a fresh report is exactly what a stored one would be.
    return decode_report(encode_report(report))


def _numbered(block: Block, chapter: str, numbers: Counter[str]) -> Block:
    if isinstance(block, Chart):
        word = "Figure"
    elif isinstance(block, Table) and not block.working:
        word = "Appendix" if chapter == APPENDICES else "Table"
    else:
        return block
    numbers[word] += 1
    return msgspec.structs.replace(block, label=f"{word} {numbers[word]}")
