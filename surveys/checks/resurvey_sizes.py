"""A resurvey of more carcasses than had been pitched in its reach."""

from collections.abc import Iterator

import pandas as pd

from surveys.checks.subject import Kind, Subject, place_words, rows_of
from surveys.format.findings import Finding

ABOVE_PITCHED = Kind(
    "resurvey_above_pitched",
    "More carcasses checked again than were found",
    "The resurvey is used as it stands, so too few tags are taken to have been missed. "
    "Check its count, date and reach, and that the dead pitch has been entered.",
)
KINDS = (ABOVE_PITCHED,)


def check(subject: Subject) -> Iterator[Finding]:
    """The warning goes on the day's largest row, which is the likeliest slip."""
    resurveys = subject.data.resurveys
    if resurveys.empty:
        return
    by_day = resurveys.iloc[::-1].groupby(["reach", "date"])["examined"]
    days = by_day.agg(examined="sum", row="idxmax").reset_index()
    so_far = subject.fish_by_day(subject.data.recoveries).groupby("reach").cumsum().rename("pitched")
    days = pd.merge_asof(
        days.astype({"reach": object}).sort_values("date"),
        so_far.reset_index().astype({"reach": object}).sort_values("date"),
        on="date",
        by="reach",
    ).fillna({"pitched": 0})
    above = days[days["examined"] > days["pitched"]]
    for row, day, reach, examined, pitched in rows_of(above, "row", "date", "reach", "examined", "pitched"):
        message = (
            f"the resurvey {place_words(day, reach)} examined {examined:,}, "
            f"but only {pitched:,.0f} had been pitched there"
        )
        yield ABOVE_PITCHED.warn("resurveys", row, "examined", message, examined=examined, date=day)
