"""A date outside the season."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from surveys.checks.subject import Kind, Subject, day_words, rows_of
from surveys.format.columns import RECORD_FILES
from surveys.format.findings import Finding
from surveys.format.plan import SeasonInfo

OUTSIDE_SEASON = Kind(
    "date_outside_season", "Date outside the season", "The record counts, under the date that it has."
)
KINDS = (OUTSIDE_SEASON,)


def season_span(info: SeasonInfo) -> tuple[date, date]:
    """Without dates of its own, a season has its year and the winter after, when late runs still spawn."""
    return info.starts_on or date(info.year, 1, 1), info.ends_on or date(info.year + 1, 4, 30)


def check(subject: Subject) -> Iterator[Finding]:
    first, last = season_span(subject.data.info)
    span = f"{day_words(first)} to {day_words(last)}"
    for file in (file for file in RECORD_FILES if "date" in file.by_name):
        dates = subject.data.frame(file)[["date"]]
        outside = dates[(dates["date"] < np.datetime64(first)) | (dates["date"] > np.datetime64(last))]
        for row, day in rows_of(outside, "Index", "date"):
            message = f"{day_words(day)} is outside the season, {span}"
            yield OUTSIDE_SEASON.warn(file.name, row, "date", message, date=day)
