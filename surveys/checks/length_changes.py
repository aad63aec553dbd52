"""A fish whose length does not fit the one measured at its release."""

from collections.abc import Iterator

from surveys.checks.subject import Kind, Subject, rows_of
from surveys.format.columns import LENGTH_NAMES
from surveys.format.findings import Finding

LENGTH_DIFFERS = Kind(
    "length_differs", "Length differs from that at tagging", "Both lengths are used as they were recorded."
)
KINDS = (LENGTH_DIFFERS,)

# The range of (length now / length at release). A live fish is measured roughly, jaws grow and tails wear.
PLAUSIBLE_RATIOS = {
    ("fork_length_mm", "fork_length_mm"): (0.85, 1.15),
    ("poh_length_mm", "poh_length_mm"): (0.85, 1.15),
    ("poh_length_mm", "fork_length_mm"): (0.65, 0.95),
    ("fork_length_mm", "poh_length_mm"): (1.05, 1.55),
    ("mid_eye_length_mm", "mid_eye_length_mm"): (0.85, 1.15),
    ("total_length_mm", "total_length_mm"): (0.85, 1.15),
}


def check(subject: Subject) -> Iterator[Finding]:
    """Each fish is judged by the first pair of lengths that it has."""
    seen = subject.sightings
    for (column, at_release), (least, most) in PLAUSIBLE_RATIOS.items():
        earlier = f"release_{at_release}"
        measured = (seen[column] > 0) & (seen[earlier] > 0)
        odd = seen[measured & ~(seen[column] / seen[earlier]).between(least, most)]
        seen = seen[~measured]
        for file, row, tag, now, then in rows_of(odd, "file", "row", "tag", column, earlier):
            message = (
                f"tag {tag} has a {LENGTH_NAMES[column]} of {now:g} mm, "
                f"but had a {LENGTH_NAMES[at_release]} of {then:g} mm at release"
            )
            yield LENGTH_DIFFERS.warn(file, row, column, message, tag=tag, length=now, released=then)
