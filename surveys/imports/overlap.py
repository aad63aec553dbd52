"""A day's total may include fish that also have rows of their own, such as the tagged and the measured."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from surveys.checks.subject import place_words
from surveys.format.columns import FISH_LABELS, LENGTH_NAMES, RECOVERIES, TAGGING, RecordFile
from surveys.format.findings import Finding

_WEEK = pd.Timedelta(days=6)  # before the day that it ends on


def _days(frame: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(frame[["date", "reach"]])


class Amendment(NamedTuple):
    """A change to one value of a stored record."""

    file: str
    pk: int
    column: str
    before: Any
    after: Any


class Overlap:
    """Between a file and the season: one has only totals for a day and reach, and the other single fish.

    `new` is those of the file's `rows` that are not stored already, and `gone` the records that it replaces.
    """

    def __init__(
        self,
        file: RecordFile,
        rows: pd.DataFrame,
        new: pd.DataFrame,
        stored: pd.DataFrame,
        gone: pd.DataFrame,
    ) -> None:
        self.file, self.rows, self.stored = file, rows, stored
        self.shortfalls: list[Finding] = []
        self._stored_fish = self._new_fish = rows.iloc[:0]
        if file in (TAGGING, RECOVERIES) and len(new) + len(gone) and len(stored):
            self._stored_fish = self._fish_under_totals(stored, rows, among=new)
            # A fish that is replaced goes back into its total.
            changed = pd.concat([gone.assign(count=-gone["count"]), new])
            self._new_fish = self._fish_under_totals(changed, stored, among=stored)

    @property
    def fish(self) -> int:
        return int(
            sum(part["count"].abs().sum() for part in (self._stored_fish, self._new_fish) if len(part))
        )

    def warnings(self) -> Iterator[Finding]:
        """A week's or a whole river's total may include fish that are stored under another day or reach."""
        if self.file is not RECOVERIES or not self._is_of_totals(self.rows):
            return
        first, last = self.rows["date"].min() - _WEEK, self.rows["date"].max()
        fish = self.stored[self._is_described(self.stored) & self.stored["date"].between(first, last)]
        if others := int((~_days(fish).isin(_days(self.rows))).sum()):
            message = (
                f"stored fish with rows of their own, on days or reaches with no total here: {others:,}. "
                "If the totals include them, they would count twice"
            )
            yield Finding("warning", "totals_of_other_days", message, self.file.name)

    def _is_of_totals(self, frame: pd.DataFrame) -> bool:
        return bool((frame["count"] > 1).any() and not self._is_described(frame).any())

    def totals_less_stored_fish(self) -> pd.DataFrame:
        fish = self._fish_under_totals(self.stored, self.rows, among=self.rows)
        return self.rows.assign(count=self._reduced(self.rows, fish))

    def stored_totals_less_new_fish(self) -> Iterator[Amendment]:
        counts = self._reduced(self.stored, self._new_fish)
        for pk, before, after in zip(
            self.stored.index.tolist(), self.stored["count"].tolist(), counts, strict=True
        ):
            if before != after:
                yield Amendment(self.file.name, pk, "count", before, after)

    def _is_described(self, frame: pd.DataFrame) -> pd.Series:
        measures = [name for name in (*LENGTH_NAMES, "weight_g") if name in frame]
        return (frame[list(FISH_LABELS)] != "").any(axis=1) | frame[measures].notna().any(axis=1)

    def _status(self, frame: pd.DataFrame) -> pd.Series:
        return frame["fate"] if self.file is TAGGING else frame["mark"] != "none"

    def _fish_under_totals(
        self, fish: pd.DataFrame, totals: pd.DataFrame, among: pd.DataFrame
    ) -> pd.DataFrame:
        """The single fish of one side, on days when the other has totals and no single fish of its own."""
        # In a sheet of nothing but totals, a count of one is a total too.
        is_all_totals = among is not self.stored and self._is_of_totals(among)
        tallied = _days(among if is_all_totals else among[among["count"] > 1])
        if not len(tallied) or not len(fish):
            return fish.iloc[:0]
        is_single = self._is_described(fish)
        if self.file is RECOVERIES:  # a marked fish stands out from totals that say nothing of marks
            is_single |= self._status(fish) & ~_days(fish).isin(_days(totals[self._status(totals)]))
        # A side that lists some of a day's fish and tallies the rest has kept them apart itself.
        has_own_fish = (
            _days(fish).isin(_days(totals[self._is_described(totals)])) if among is not self.stored else False
        )
        has_own_totals = (
            _days(fish).isin(_days(fish[(fish["count"] > 1) & ~is_single])) if among is self.stored else False
        )
        return fish[is_single & _days(fish).isin(tallied) & ~(np.asarray(has_own_fish | has_own_totals))]

    def _reduced(self, totals: pd.DataFrame, fish: pd.DataFrame) -> list[int]:
        """Each fish comes off a total of its own sex and mark if there is one, and otherwise the nearest."""
        counts: list[int] = totals["count"].tolist()
        by_day = defaultdict(list)
        described = self._is_described(totals).tolist()
        for at, (day, reach, sex, status) in enumerate(
            zip(totals["date"], totals["reach"], totals["sex"], self._status(totals), strict=True)
        ):
            if not described[at]:
                by_day[day, reach].append((at, sex, status))
        for day, reach, sex, status, count in zip(
            fish["date"], fish["reach"], fish["sex"], self._status(fish), fish["count"], strict=True
        ):
            fitting = [
                (its_sex != sex, its_status != status, at)
                for at, its_sex, its_status in by_day[day, reach]
                if "unknown" in (sex, its_sex) or sex == its_sex or (sex, its_sex) == ("jack", "male")
            ]
            for *_, at in sorted(fitting):
                taken = min(count, counts[at])
                counts[at], count = counts[at] - taken, count - taken
            if count:
                message = f"more fish ({sex}) have rows of their own {place_words(day, reach)} than its total"
                self.shortfalls.append(Finding("warning", "more_than_total", message, self.file.name))
        return counts
