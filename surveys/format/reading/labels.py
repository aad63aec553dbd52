"""Tag, sample and head numbers: a label that names a fish of another file takes that file's spelling."""

import re
from collections.abc import Callable, Collection
from functools import cache

from surveys.format.columns import (
    AGES,
    CWT_DECODES,
    FISH_LABELS,
    ORIGINS,
    RECOVERIES,
    TAG_COLUMNS,
    RecordFile,
)
from surveys.format.reading.known import Known
from surveys.format.reading.spellings import NO_TAG, TICKS, UNNUMBERED, squeezed

LABELS = (*FISH_LABELS, "tag_applied", "tag_found", "set", "reach", "code")


def label_finder(labels: Collection[str]) -> Callable[..., str]:
    """Crews write 5322/1 where the lab has book 05322, cell 1. Gives the crew's label, or else the first."""

    def key(label: str) -> tuple[str, ...]:
        if label.isdecimal():  # most are, and a season can have a million
            return (label.lstrip("0"),)
        return tuple(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", label.casefold()))

    @cache
    def by_key() -> dict[tuple[str, ...], list[str]]:
        """Made when first needed, since in most seasons every label matches as it is."""
        found: dict[tuple[str, ...], list[str]] = {}
        for label in labels:
            found.setdefault(key(label), []).append(label)
        return found

    def find(*candidates: str) -> str:
        if candidates[0] in labels or not labels:
            return candidates[0]
        matches = (found[0] for label in candidates if len(found := by_key().get(key(label), [])) == 1)
        return next((label for label in candidates if label in labels), None) or next(matches, candidates[0])

    return find


def respeller(file: RecordFile, column: str, known: Known) -> Callable[[str], str]:
    """Gives a label as the season spells it, and "" for a word that says that there is no tag."""
    referred = {
        (RECOVERIES.name, "tag"): known.tags,
        (RECOVERIES.name, "second_tag"): known.tags,
        (ORIGINS.name, "sample"): known.samples,
        (AGES.name, "sample"): known.samples,
        (CWT_DECODES.name, "head"): known.heads,
    }.get((file.name, column))
    if referred is None:
        return str
    find = label_finder(referred)
    return lambda label: (
        "" if column in TAG_COLUMNS and label not in referred and squeezed(label) in NO_TAG else find(label)
    )


def answer_in_place_of_label(text: str) -> str:
    """ "yes" or "no" for a word that says whether a fish has a label, and blank for a label."""
    if text in TICKS:
        return "yes"
    if len(text) > 12 or text.startswith("'") or (text != "0" and not text.replace(" ", "").isalpha()):
        return ""
    return "no" if squeezed(text) in NO_TAG else "yes" if squeezed(text) in UNNUMBERED else ""
