"""The flags that settle what a file leaves ambiguous, for every command that reads a season."""

from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from surveys.checks import KINDS, season_warnings
from surveys.format.data import SeasonData
from surveys.format.findings import MOST_LISTED, Finding, FormatError
from surveys.format.read import QUESTIONS, read_season
from surveys.format.reading.choices import Choices


def _flag(question: str) -> str:
    return f"--{question.replace('_', '-')}"


def add_reading_options(parser: ArgumentParser) -> None:
    for question in QUESTIONS:
        parser.add_argument(_flag(question), choices=QUESTIONS[question], help="when the files leave it open")


def read_with_options(path: Path, options: dict[str, Any], tell: Callable[[str], None]) -> SeasonData:
    answers: dict[str, Any] = {question: options[question] or "" for question in QUESTIONS}
    try:
        data = read_season(path, Choices(**answers))
    except FormatError as error:
        hinted = [
            replace(
                f, message=f"{f.message}; say which with {_flag(f.code)} ({' or '.join(QUESTIONS[f.code])})"
            )
            if f.code in QUESTIONS
            else f
            for f in error.findings
        ]
        raise FormatError(hinted) from error
    for note in data.reading_notes[: 5 * MOST_LISTED]:
        tell(str(note))
    if more := len(data.reading_notes[5 * MOST_LISTED :]):
        tell(f"and {more:,} more notes")
    for line in _warning_summary(data):
        tell(line)
    return data


def _warning_summary(data: SeasonData) -> Iterator[str]:
    """At the command line nobody sees the data-quality page, so each kind is told once."""
    by_code: dict[str, list[Finding]] = {}
    for warning in season_warnings(data):
        by_code.setdefault(warning.code, []).append(warning)
    for code, (first, *others) in by_code.items():
        more = f" (and {len(others):,} more)" if others else ""
        yield f"Warning: {first}{more}. {KINDS[code].treatment}"
