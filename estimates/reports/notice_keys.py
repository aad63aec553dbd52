"""The notices that a season's overview lists, and the keys by which a review of one is remembered."""

import hashlib
import json

from estimates.reports.document import Chapter, Notice, Report

_URGENCY = ("problem", "warning", "info")
_DIGITS = 3  # a number that moves by less than this shows is the same finding


def overview_notices(report: Report) -> list[tuple[Notice, Chapter]]:
    """The most urgent first; among equals, those with a remedy to try."""
    found = [
        (block, chapter)
        for chapter in report.chapters
        for block in chapter.blocks
        if isinstance(block, Notice) and block.overview
    ]
    return sorted(found, key=lambda pair: (_URGENCY.index(pair[0].level), not pair[0].trial))


def needs_decision(notice: Notice) -> bool:
    return notice.level != "info"


def topic_key(notice: Notice) -> str:
    """Stands for what the notice is about, whatever its numbers."""
    return _digest([notice.code, notice.subject] if notice.code else notice.text)


def warning_key(notice: Notice) -> str:
    """Stands for the notice and its numbers, so a review lapses when they change."""
    numbers = {
        name: value if isinstance(value, str) else f"{value:.{_DIGITS}g}"
        for name, value in notice.numbers.items()
    }
    return _digest([topic_key(notice), notice.level, numbers or notice.text])


def remedy_key(notice: Notice) -> str:
    return _digest(notice.trial)


def open_warning_keys(report: Report) -> tuple[str, ...]:
    return tuple(warning_key(notice) for notice, _ in overview_notices(report) if needs_decision(notice))


def _digest(parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]
