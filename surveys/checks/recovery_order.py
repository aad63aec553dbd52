"""A tag seen before it was applied, or after its carcass was chopped."""

from collections.abc import Iterator

from surveys.checks.subject import Kind, Subject, day_words, place_words, repeats, rows_of
from surveys.format.findings import Finding

ALREADY_RECOVERED = Kind(
    "tag_already_recovered",
    "Tag recovered twice",
    "Each chopped carcass counts as a mark recovered, and a resurvey's tag as one more. "
    "That lowers the estimate.",
)
BEFORE_RELEASE = Kind(
    "recovered_before_release",
    "Tag seen before it was applied",
    "A fish recovered before its release is left out of the estimate.",
)
KINDS = (ALREADY_RECOVERED, BEFORE_RELEASE)


def check(subject: Subject) -> Iterator[Finding]:
    seen = subject.sightings
    early = seen[seen["date"] < seen["release_date"]]
    for file, row, tag, day, released in rows_of(early, "file", "row", "tag", "date", "release_date"):
        message = f"tag {tag} was seen on {day_words(day)}, but not applied until {day_words(released)}"
        yield BEFORE_RELEASE.warn(file, row, "date", message, tag=tag, seen=day, released=released)

    # A carcass left in place may rightly be seen again, so each story starts at its first chop.
    # A fish is known by its release, whichever tag was read, or else by its number.
    seen = seen.assign(
        release_row=seen["release_row"].fillna(-1), stranger=seen["tag"].where(seen["release_row"].isna(), "")
    )
    since_chop = seen[seen.groupby(["stranger", "release_row"])["chopped"].cumsum() > 0]
    again = repeats(since_chop, "stranger", "release_row")
    for file, row, column, tag, day, reach in rows_of(
        again, "file", "row", "column", "tag", "first_date", "first_reach"
    ):
        message = f"tag {tag} was already recovered {place_words(day, reach)}"
        yield ALREADY_RECOVERED.warn(file, row, column, message, tag=tag, first=day)
