"""Sheets with a count for each sex. Beside “Marked males”, “Males” may be all males or only the others."""

from collections.abc import Mapping, Sequence

from surveys.format.reading.headings import TALLY, Heading, says_unmarked

Counts = Mapping[str, Sequence[int | None]]  # by target


def ambiguous_tallies(headings: Sequence[Heading], counts: Counts) -> list[Heading]:
    return [h for h in headings if any(counts.get(f"{h.target} tag", ())) and not says_unmarked(h.text)]


def settled_by_totals(counts: Counts, totals: Sequence[str]) -> str:
    """ "within" or "besides", if the sheet's own totals add up that way in every row; otherwise blank."""
    tallies = [name for name in counts if name.startswith(TALLY)]
    plain = [name for name in tallies if not name.endswith(" tag")]
    for answer, names in (("besides", tallies), ("within", plain)):
        sums = (sum(filter(None, row)) for row in zip(*(counts[name] for name in names), strict=True))
        if [str(fish) for fish in sums] == [total or "0" for total in totals]:
            return answer
    return ""


def unmarked(counts: Counts, target: str) -> list[int]:
    pairs = zip(counts[target], counts[f"{target} tag"], strict=True)
    return [(fish or 0) - (marked or 0) for fish, marked in pairs]
