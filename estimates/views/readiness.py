"""Whether an estimate is ready to use, and why, in a line or two."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from estimates.reports.headline import Headline
from estimates.reports.totals.words import qualifications
from estimates.reports.words import counted
from estimates.views.miscounts import Miscount
from estimates.warning_reviews import ResultWarning

_SOUND = "Nothing in the records puts it in doubt, though they cannot test all that the method assumes."
_OPENING = re.compile(r".{60,}?\.(?= [A-Z])")  # whole sentences, enough to be more than a stratum's name


@dataclass(frozen=True)
class Readiness:
    level: str  # "bad", "caution" or "good"
    title: str
    reasons: list[str]
    has_details: bool = False  # the list of warnings says more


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
        faults.insert(0, "Much of it rests on strata with no mark recovered.")
    if headline.total.partial:
        faults.insert(0, "Part of the run has no estimate, so the total is too low.")
    faults = [each.text for each in miscounts if each.is_unbelievable] + faults
    if faults:
        return Readiness("bad", "Not ready to use", faults[:1], has_details=True)
    reasons = [
        *(each.text for each in miscounts[:1]),
        *_unreviewed([each for each in warnings if each.is_open]),
        *_held(waiting_entries),
    ]
    if reasons:
        return Readiness("caution", "Use with care", reasons, has_details=True)
    said = list(qualifications(headline.total))
    if reviewed := sum(each.review is not None for each in warnings):
        accepted = f"An analyst has accepted {counted(reviewed, 'warning')}, with a note."
        return Readiness("good", "Reviewed", [accepted, *said], has_details=True)
    if headline.total.is_in_question:
        return Readiness("caution", "Use with care", said, has_details=bool(warnings))
    return Readiness("good", "No warnings found", said or [_SOUND], has_details=bool(warnings))


def _unreviewed(warnings: list[ResultWarning]) -> list[str]:
    """The opening of the most urgent, and how many others there are."""
    if not warnings:
        return []
    opening = _OPENING.match(warnings[0].notice.text)
    others = [f"That is the first of {len(warnings)} warnings to review."] if len(warnings) > 1 else []
    return [opening[0] if opening else warnings[0].notice.text, *others]


def _held(entries: int) -> list[str]:
    return (
        [f"It leaves out {counted(entries, 'field entry', 'field entries')} held for a decision."]
        if entries
        else []
    )
