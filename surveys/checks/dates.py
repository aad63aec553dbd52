"""A date outside the season, or one that has not come yet."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from surveys.checks.subject import ENTERED_ON, Kind, Subject, day_words, rows_of
from surveys.format.columns import RECORD_FILES, YEARS_FILES
from surveys.format.findings import Finding
from surveys.format.plan import SeasonInfo

OUTSIDE_SEASON = Kind(
    "date_outside_season", "Date outside the season", "The record counts, under the date that it has."
)
IN_FUTURE = Kind(
    "date_in_future", "Sheet dated in the future", "Its records count, under the date that they have."
)
KINDS = (OUTSIDE_SEASON, IN_FUTURE)

_DATED_FILES = [file for file in RECORD_FILES if "date" in file.by_name and file not in YEARS_FILES]
_TIME_ZONES = np.timedelta64(1, "D")  # a crew's day can begin before the server's


def season_span(info: SeasonInfo) -> tuple[date, date]:
    """Without dates of its own, a season has its year and the winter after, when late runs still spawn."""
    return info.starts_on or date(info.year, 1, 1), info.ends_on or date(info.year + 1, 4, 30)


def check(subject: Subject) -> Iterator[Finding]:
    yield from _outside_season(subject)
    yield from _in_future(subject)


def _outside_season(subject: Subject) -> Iterator[Finding]:
    first, last = season_span(subject.data.info)
    span = f"{day_words(first)} to {day_words(last)}"
    for file in _DATED_FILES:
        dates = subject.data.frame(file)[["date"]]
        outside = dates[(dates["date"] < np.datetime64(first)) | (dates["date"] > np.datetime64(last))]
        for row, day in rows_of(outside, "Index", "date"):
            message = f"{day_words(day)} is outside the season, {span}"
            yield OUTSIDE_SEASON.warn(file.name, row, "date", message, date=day)


def _in_future(subject: Subject) -> Iterator[Finding]:
    """Once for a sheet, on its first fish if it has one. The warning stays when that day has come."""
    told = set()
    for file in sorted(_DATED_FILES, key=lambda file: "sex" not in file.by_name):
        if (frame := subject.data.frame(file)).empty:
            continue
        ahead = frame["date"] > np.datetime64(subject.today)
        if ENTERED_ON in frame:
            ahead |= frame["date"] > frame[ENTERED_ON] + _TIME_ZONES
        place = [name for name in ("date", "reach", "crew") if name in file.by_name]
        for row, day, *rest in rows_of(frame.loc[ahead, place].drop_duplicates(), "Index", *place):
            if (day, *rest) not in told:
                told.add((day, *rest))
                message = f"{day_words(day)} was still in the future when this sheet was entered"
                yield IN_FUTURE.warn(file.name, row, "date", message, date=day)
