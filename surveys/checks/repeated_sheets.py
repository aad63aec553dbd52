"""A second sheet for one day, reach and crew, which may be the first one entered again."""

from collections.abc import Iterator

from surveys.checks.subject import Kind, Subject, place_words, rows_of
from surveys.format.findings import Finding

SECOND_SHEET = Kind(
    "second_sheet",
    "Second sheet for a day, reach and crew",
    "The effort and fish of both count. Check that one sheet was not entered twice.",
)
KINDS = (SECOND_SHEET,)
_SHEET = ["date", "reach", "crew"]


def check(subject: Subject) -> Iterator[Finding]:
    for file, column, wording in (("visits", "activity", "a {} sheet"), ("sets", "set", "a set {}")):
        frame = getattr(subject.data, file)
        again = frame[frame.duplicated([*_SHEET, column])]
        for row, day, reach, crew, which in rows_of(again, "Index", *_SHEET, column):
            whose = f"crew {crew} already has" if crew else "there is already"
            message = f"{whose} {wording.format(which)} {place_words(day, reach)}"
            yield SECOND_SHEET.warn(file, row, "date", message, date=day, reach=reach, crew=crew, which=which)
