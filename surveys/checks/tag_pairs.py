"""A fish whose two tags were applied to different fish, or were recorded with one number."""

from collections.abc import Iterator

from surveys.checks.subject import Kind, Subject, rows_of
from surveys.format.findings import Finding

TAGS_DISAGREE = Kind(
    "tags_disagree", "Two tags from different fish", "The fish is matched to the release of its first tag."
)
TAGS_ALIKE = Kind("tags_alike", "One number for both tags", "The fish is taken to have had that number only.")
KINDS = (TAGS_DISAGREE, TAGS_ALIKE)


def check(subject: Subject) -> Iterator[Finding]:
    yield from _from_two_fish(subject)
    yield from _alike(subject)


def _alike(subject: Subject) -> Iterator[Finding]:
    """Some pairs are made with one number, so only a run of them after unlike numbers is questioned."""
    fish = subject.data.tagging
    pairs = fish[(fish["second_tag"] != "") & (fish["tag"] != "") & (fish["fate"] == "tagged")]
    is_alike = pairs["tag"] == pairs["second_tag"]
    is_in_run = is_alike & (is_alike.shift(1, fill_value=False) | is_alike.shift(-1, fill_value=False))
    for row, tag in rows_of(pairs[is_in_run & (~is_alike).cummax()], "Index", "tag"):
        message = f"both tags are {tag}, but earlier fish got two different numbers"
        yield TAGS_ALIKE.warn("tagging", row, "second_tag", message, tag=tag)


def _from_two_fish(subject: Subject) -> Iterator[Finding]:
    known = subject.numbers_seen.dropna(subset="release_row")
    first, second = (known[known["column"] == column] for column in ("tag", "second_tag"))
    pairs = first.merge(second, on=["file", "row"], suffixes=("", "_second"))
    odd = pairs[pairs["release_row"] != pairs["release_row_second"]]
    for file, row, tag, other in rows_of(odd, "file", "row", "tag", "tag_second"):
        message = f"tags {tag} and {other} were applied to different fish"
        yield TAGS_DISAGREE.warn(file, row, "second_tag", message, tag=tag, second_tag=other)
