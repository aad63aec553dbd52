"""What is doubtful in a season's records. Nothing here needs Django."""

from surveys.checks import (
    dates,
    heads,
    lab_matches,
    length_changes,
    lengths,
    recovery_order,
    repeated_labels,
    repeated_sheets,
    repeated_tags,
    sex_changes,
    unknown_tags,
)
from surveys.checks.subject import Kind, Subject
from surveys.format.data import SeasonData
from surveys.format.findings import Finding

_RULES = (
    repeated_tags,
    unknown_tags,
    recovery_order,
    sex_changes,
    length_changes,
    lengths,
    heads,
    dates,
    repeated_sheets,
    repeated_labels,
    lab_matches,
)
KINDS: dict[str, Kind] = {kind.code: kind for rule in _RULES for kind in rule.KINDS}


def season_warnings(data: SeasonData) -> list[Finding]:
    """Each finding's `file` is the record file's name and its `row` the frame's index.

    Its `context` holds the values that raised it, so it differs whenever the doubt is a new one.
    """
    subject = Subject(data)
    return [finding for rule in _RULES for finding in rule.check(subject)]
