"""A count that is too large to believe, or that is a tag number typed in the wrong cell."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from surveys.checks.subject import Kind, Subject, rows_of
from surveys.format.findings import Finding

IMPLAUSIBLE = Kind("count_implausible", "Count too large to believe", "Every fish of the count is used.")
TAG_AS_COUNT = Kind(
    "tag_as_count",
    "Tag number typed as a count",
    "It counts as that many carcasses and no tag recovered, which raises the estimate.",
)
KINDS = (IMPLAUSIBLE, TAG_AS_COUNT)

COUNTED_FILES = ("tagging", "recoveries", "index_counts", "removals")
# Of one sex in one reach in a day. Like the lengths, they are wide on purpose.
CEILINGS = {"chinook": 3000, "coho": 3000, "steelhead": 1000}
ANY_SPECIES_CEILING = 20_000
CENSUS_FACTOR = 10  # a fence passes more fish in a day than a crew can pitch
SMALLEST_LEAP, LEAP = 1000, 10  # a count of this many stands out when it is so many times the next
SMALLEST_TAG_COUNT = 100
NEIGHBOURS = 3  # with so many other tallies within a factor of two, a tag's number is a coincidence


def ceiling(species: str) -> int:
    return next((most for name, most in CEILINGS.items() if name in species.lower()), ANY_SPECIES_CEILING)


def largest_believed(amounts: np.ndarray, most: int) -> int:
    """The largest of the amounts before the first leap, or 0. Only the upper half can be slips."""
    amounts = np.sort(amounts[(amounts > 0) & (amounts <= most)])
    leaps = np.flatnonzero((amounts[1:] >= SMALLEST_LEAP) & (amounts[1:] > LEAP * amounts[:-1]))
    leaps = leaps[2 * (leaps + 1) >= len(amounts)]
    return int(amounts[leaps[0] if len(leaps) else -1]) if len(amounts) else 0


def check(subject: Subject) -> Iterator[Finding]:
    reaches = subject.data.reaches
    census = reaches.loc[reaches["method"] == "census", "reach"]
    most = ceiling(subject.data.info.species)
    for file in COUNTED_FILES:
        rows = getattr(subject.data, file)
        at_fence = rows["reach"].isin(census)
        yield from _check_alike(subject, file, rows[~at_fence], most)
        yield from _check_alike(subject, file, rows[at_fence], most * CENSUS_FACTOR)


def _check_alike(subject: Subject, file: str, rows: pd.DataFrame, most: int) -> Iterator[Finding]:
    tallies = rows[rows["count"] > 1]
    if not (tallies["count"] >= SMALLEST_TAG_COUNT).any():
        return
    singles = subject.fish_by_day(rows[rows["count"] <= 1])
    believed = largest_believed(np.concatenate([tallies["count"], singles]), most)
    as_tags = _tags_as_counts(subject, tallies) if file == "recoveries" else {}
    for row, tag in as_tags.items():
        message = f"this counts {int(tag):,} carcasses, and {tag} is the number of a tag"
        yield TAG_AS_COUNT.warn(file, row, "count", message, tag=tag)
    for row, count in rows_of(tallies[tallies["count"] > believed], "Index", "count"):
        if row not in as_tags:
            against = f"over {most:,}" if count > most else f"over {LEAP} times the next, {believed:,}"
            yield IMPLAUSIBLE.warn(file, row, "count", f"a count of {count:,} is {against}", count=count)


def _tags_as_counts(subject: Subject, tallies: pd.DataFrame) -> dict[int, str]:
    """The tag, by the row whose count it is."""
    applied = {
        int(tag): (tag, sex)
        for tag, sex in rows_of(subject.releases, "tag", "sex")
        if tag.isdecimal() and len(tag) < 10
    }
    rows = list(rows_of(tallies, "Index", "count", "sex"))
    # Where tags are numbered from 1 most counts are some tag's number, but not one of their own sex.
    genuine = {row: count for row, count, sex in rows if applied.get(count, ("", ""))[1] != sex}
    sizes = np.sort(list(genuine.values()))

    def stands_alone(row: int, count: int) -> bool:
        near = np.searchsorted(sizes, 2 * count, "right") - np.searchsorted(sizes, count / 2)
        return bool(near - (row in genuine) < NEIGHBOURS)

    return {
        row: applied[count][0]
        for row, count, _ in rows
        if count >= SMALLEST_TAG_COUNT and count in applied and stands_alone(row, count)
    }
