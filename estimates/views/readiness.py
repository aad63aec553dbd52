"""Whether an estimate is ready to use, and why, in a line or two."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimates.reports.headline import Headline
from estimates.reports.totals.words import qualifications
from estimates.reports.words import counted
from estimates.views.miscounts import Miscount
from estimates.warning_reviews import ResultWarning

_SOUND = "The records show nothing wrong, though they cannot test all that the method assumes."


@dataclass(frozen=True)
class Readiness:
    level: str  # "bad", "warn" or "good"
    title: str
    reasons: list[str]


def readiness(
    headline: Headline,
    warnings: list[ResultWarning],
    waiting_entries: int,
    miscounts: Sequence[Miscount] = (),
) -> Readiness | None:
    if headline.total is None:
        return None
    faults = [each.notice.text for each in warnings if each.notice.level == "problem"]
    if headline.total.baseless:
        faults.insert(0, "Much of the total is for fish of which no tag came back.")
    if headline.total.partial:
        faults.insert(0, "Part of the run has no estimate, so the total is too low.")
    faults = [each.text for each in miscounts if each.is_unbelievable] + faults
    if faults:
        return Readiness("bad", "Not ready to use", faults[:1])
    reasons = [
        *(each.text for each in miscounts[:1]),
        *_unreviewed([each for each in warnings if each.is_open]),
        *_held(waiting_entries),
    ]
    if reasons:
        return Readiness("warn", "Use with care", reasons)
    said = list(qualifications(headline.total))
    if reviewed := sum(each.review is not None for each in warnings):
        accepted = f"An analyst has accepted {counted(reviewed, 'warning')}, with a note."
        return Readiness("good", "Reviewed", [accepted, *said])
    if headline.total.is_in_question:
        return Readiness("warn", "Use with care", said)
    return Readiness("good", "No warnings found", said or [_SOUND])


def _unreviewed(warnings: list[ResultWarning]) -> list[str]:
    """Return the title of the most urgent, and how many there are."""
    if not warnings:
        return []
    first = warnings[0]
    count = "1 warning needs review." if len(warnings) == 1 else f"{len(warnings)} warnings need review."
    return [f"{first.where}: {first.title}." if first.where else f"{first.title}.", count]


def _held(entries: int) -> list[str]:
    return (
        [f"The total leaves out {counted(entries, 'field entry', 'field entries')} held for a decision."]
        if entries
        else []
    )
