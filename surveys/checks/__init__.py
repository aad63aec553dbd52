"""What is doubtful in a season's records. Nothing here needs Django."""

from surveys.format.data import SeasonData
from surveys.format.findings import Finding


def season_warnings(data: SeasonData) -> list[Finding]:
    """Each finding's `file` is the record file's name and its `row` the frame's index."""
    return []
