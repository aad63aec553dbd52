"""Walks and passage counts that may have been entered twice, mistyped, or made to count for nothing."""

from collections.abc import Iterator

import pandas as pd

from surveys.checks.subject import Kind, Subject, place_words, rows_of
from surveys.format.findings import Finding

WALK_REPEATED = Kind(
    "walk_repeated",
    "Reach walked twice in a day",
    "Live counts are averaged; the dead and the redds are added. Give each part of a reach its share.",
)
WALK_SAW_NOTHING = Kind(
    "walk_saw_nothing", "Fish counted where nothing could be seen", "The walk is taken as not counted."
)
PASSAGE_REPEATED = Kind("passage_repeated", "Passage count repeated", "The fish of both rows are added.")
STANDS_OUT = Kind("count_stands_out", "Count far above the reach's others", "It is used as it was recorded.")
KINDS = (WALK_REPEATED, WALK_SAW_NOTHING, PASSAGE_REPEATED, STANDS_OUT)

COUNTS = {"walks": ("live", "dead", "new_redds"), "passage": ("upstream", "downstream")}
SMALLEST_STANDING_OUT, TIMES_THE_NEXT, FEWEST_OTHERS = 200, 8, 3
MOST_ALIKE_BY_CHANCE = 10  # fish in two of a day's checks of a fence


def check(subject: Subject) -> Iterator[Finding]:
    walks, passage = subject.data.walks, subject.data.passage
    if len(walks):
        yield from _repeated_walks(walks)
        yield from _blind_walks(walks)
    if len(passage):
        yield from _repeated_passage(passage)
    for file, rows in (("walks", walks), ("passage", passage)):
        yield from _standing_out(file, rows) if len(rows) else ()


def _repeated_walks(walks: pd.DataFrame) -> Iterator[Finding]:
    is_again = pd.Series(False, walks.index)
    for column in COUNTS["walks"]:
        shares = walks["share_surveyed"].fillna(1).where(walks[column].notna(), 0)
        is_again |= (shares.groupby([walks["date"], walks["reach"]]).cumsum() > 1 + 1e-9) & (shares > 0)
    for row, day, reach in rows_of(walks[is_again], "Index", "date", "reach"):
        message = f"there is already a walk {place_words(day, reach)}"
        yield WALK_REPEATED.warn("walks", row, "date", message, date=day, reach=reach)


def _blind_walks(walks: pd.DataFrame) -> Iterator[Finding]:
    has_fish = (walks[list(COUNTS["walks"])] > 0).any(axis=1)
    for column in ("share_surveyed", "observer_efficiency"):
        for row in walks.index[has_fish & (walks[column] == 0)].tolist():
            message = f"the walk has a count, but its {column.replace('_', ' ')} is 0"
            yield WALK_SAW_NOTHING.warn("walks", row, column, message)


def _repeated_passage(passage: pd.DataFrame) -> Iterator[Finding]:
    """A fence may be checked several times a day, so only a timed count is a repeat whatever it holds."""
    slot = ["date", "reach", "start", "sex", "adipose"]
    is_timed = (passage["start"] != "") & passage["minutes"].notna()
    is_same_time = is_timed & passage.assign(is_timed=is_timed).duplicated([*slot, "is_timed"])
    is_same_count = passage.duplicated([*slot, "upstream"]) & (passage["upstream"] > MOST_ALIKE_BY_CHANCE)
    for row, day, reach, fish in rows_of(
        passage[is_same_time | is_same_count], "Index", "date", "reach", "upstream"
    ):
        message = f"there is already such a count {place_words(day, reach)}"
        yield PASSAGE_REPEATED.warn("passage", row, "upstream", message, date=day, reach=reach, fish=fish)


def _is_tap(rows: pd.DataFrame) -> "pd.Series[bool]":
    """One fish of a whole day's passage, as the fence's buttons store it."""
    if "upstream" not in rows:
        return pd.Series(False, rows.index)
    return rows["minutes"].isna() & (rows["upstream"] + rows["downstream"].fillna(0) == 1)


def _standing_out(file: str, rows: pd.DataFrame) -> Iterator[Finding]:
    """The taps of one day are one count, with which the typed ones are compared."""
    for column in COUNTS[file]:
        if not (rows[column] >= SMALLEST_STANDING_OUT).any():
            continue
        for _, in_reach in rows.loc[rows[column] > 0].groupby("reach"):
            is_tap = _is_tap(in_reach)
            counts, tapped_days = in_reach.loc[~is_tap, column], in_reach.loc[is_tap, "date"].value_counts()
            if counts.empty or len(counts) + len(tapped_days) <= FEWEST_OTHERS:
                continue
            typed = counts.nlargest(2).tolist()
            highest, following = typed[0], max(typed[1:] + tapped_days.tolist())
            if highest >= SMALLEST_STANDING_OUT and highest > TIMES_THE_NEXT * following:
                message = f"a count of {highest:,.0f} is far above the reach's next largest, {following:,.0f}"
                yield STANDS_OUT.warn(file, int(counts.idxmax()), column, message, count=highest)
