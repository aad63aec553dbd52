"""The warnings about a season's records. Nothing here needs Django."""

from datetime import date

from surveys.checks import (
    dates,
    heads,
    lab_matches,
    large_counts,
    length_changes,
    lengths,
    origins,
    own_fields,
    recovery_order,
    repeated_labels,
    repeated_rows,
    repeated_sheets,
    repeated_tags,
    resurvey_sizes,
    sex_changes,
    stream_counts,
    tag_pairs,
    unknown_tags,
)
from surveys.checks.subject import Kind, Subject
from surveys.format.data import SeasonData
from surveys.format.findings import Finding

# The worst first: those that change the number of fish, then of tags, then what is said of the fish.
_RULES = (
    large_counts,
    repeated_rows,
    stream_counts,
    repeated_sheets,
    resurvey_sizes,
    repeated_tags,
    unknown_tags,
    tag_pairs,
    recovery_order,
    dates,
    lengths,
    repeated_labels,
    lab_matches,
    origins,
    heads,
    sex_changes,
    length_changes,
    own_fields,
)
KINDS: dict[str, Kind] = {kind.code: kind for rule in _RULES for kind in rule.KINDS}


def season_warnings(data: SeasonData, today: date | None = None) -> list[Finding]:
    """Each finding's `file` is the record file's name and its `row` the frame's index.

    Its `context` holds the values that raised it, so it differs whenever the warning is a new one.
    """
    subject = Subject(data, today or date.today())
    return [finding for rule in _RULES for finding in rule.check(subject)]
