"""A fish whose sex is not the one noted at its release."""

from collections.abc import Iterator

from surveys.checks.subject import Kind, Subject, rows_of
from surveys.format.findings import Finding

SEX_DIFFERS = Kind(
    "sex_differs",
    "Tagged as one sex, found as the other",
    "Each carcass counts by its own sex. These cases show how often crews misjudge sex at tagging, and the "
    "estimate is corrected for that. So accept them, unless one is a copying slip.",
)
KINDS = (SEX_DIFFERS,)
_KNOWN = ("male", "female", "jack")


def check(subject: Subject) -> Iterator[Finding]:
    seen = subject.sightings
    known = seen["sex"].isin(_KNOWN) & seen["release_sex"].isin(_KNOWN)
    differing = seen[known & (seen["sex"] != seen["release_sex"])]
    for file, row, tag, sex, released in rows_of(differing, "file", "row", "tag", "sex", "release_sex"):
        message = f"tag {tag} is on a {sex}, but was applied to a {released}"
        yield SEX_DIFFERS.warn(file, row, "sex", message, tag=tag, sex=sex, released=released)
