"""Assemble a season's report from its subjects, and number its tables and figures."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

import msgspec

from estimates.analysis.core import Analysis
from estimates.reports.age_notation import european, with_ages_in
from estimates.reports.chapters import (
    ages,
    appendices,
    bias,
    biology,
    course,
    earlier_years,
    escapement,
    estimate_types,
    estimators,
    fieldwork,
    full_limits,
    hatchery,
    projection,
    sample_appendices,
    summary,
    verdict,
    whole_return,
)
from estimates.reports.chapters.hatchery import origin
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
from estimates.reports.manuscript.drafting import draft_manuscript
from estimates.reports.methods.registry import all_reporters
from estimates.reports.plan_words import season_plan_sentence
from estimates.reports.wording import wording

Subject = Callable[[Analysis], Iterable[Block]]


def _methods(analysis: Analysis) -> Iterator[Block]:
    for report in all_reporters():
        yield from _attempted(analysis, report.blocks, f"The working of “{report.name}”")


def _methods_appendices(analysis: Analysis) -> Iterator[Block]:
    for report in all_reporters():
        yield from report.appendices(analysis)


APPENDICES = "appendices"
_WITHOUT_TAGS = {"fieldwork": "Field work"}
CHAPTERS: tuple[tuple[str, str, tuple[Subject, ...]], ...] = (
    ("summary", "Summary and methods", (summary.blocks,)),
    ("fieldwork", "Tagging and recovery", (fieldwork.blocks, biology.blocks)),
    ("bias", "Bias", (verdict.bias_blocks, bias.blocks)),
    (
        "escapement",
        "Escapement",
        (
            escapement.blocks,
            whole_return.blocks,
            verdict.precision_blocks,
            full_limits.escapement_limits,
            estimators.blocks,
            _methods,
            course.blocks,
            projection.blocks,
            estimate_types.blocks,
        ),
    ),
    ("ages", "Age and length", (ages.blocks, full_limits.age_limits)),
    ("hatchery", "Hatchery contribution", (hatchery.blocks, full_limits.hatchery_limits, origin.blocks)),
    ("earlier-years", "Earlier years", (earlier_years.blocks,)),
    (APPENDICES, "Daily appendices", (appendices.blocks, _methods_appendices, sample_appendices.blocks)),
)


def build_report(analysis: Analysis) -> Report:
    """A chapter that the data does not support is left out."""
    chapters = []
    numbers: Counter[str] = Counter()
    for key, title, subjects in CHAPTERS:
        blocks = [block for each in subjects for block in _attempted(analysis, each, f"Part of “{title}”")]
        if analysis.data.info.printed_ages == "european":
            blocks = [
                with_ages_in(european, block) if isinstance(block, Table) else block for block in blocks
            ]
        if blocks:
            shown = title if analysis.involves_tags else _WITHOUT_TAGS.get(key, title)
            chapters.append(Chapter(key, shown, tuple(_numbered(block, key, numbers) for block in blocks)))
    info = analysis.data.info
    plan = analysis.attempt("plan", lambda: season_plan_sentence(analysis)) or ""
    draft = draft_manuscript(analysis, chapters)
    failures = tuple(analysis.failures)
    report = Report(info.name, tuple(chapters), info.source, info.notes, plan, failures, draft)
    # The round trip leaves plain Python values, so a fresh report is exactly what a stored one would be.
    return decode_report(encode_report(report))


def _attempted(analysis: Analysis, subject: Subject, name: str) -> list[Block]:
    """A fault in one subject must not withhold the rest; approval is refused."""
    blocks = analysis.attempt(subject.__module__, lambda: list(subject(analysis)))
    if blocks is not None:
        return blocks
    text = f"{name} is missing because of a fault in the software."
    return [Notice("problem", text, wording("fault").remedy, overview=True, code="fault", subject=name)]


def _numbered(block: Block, chapter: str, numbers: Counter[str]) -> Block:
    if isinstance(block, Chart):
        word = "Figure"
    elif isinstance(block, Table) and not block.working:
        word = "Appendix" if chapter == APPENDICES else "Table"
    else:
        return block
    numbers[word] += 1
    return msgspec.structs.replace(block, label=f"{word} {numbers[word]}")
