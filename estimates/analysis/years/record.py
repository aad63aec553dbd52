"""The years on record, sorted by the areas that each row covers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import pandas as pd

from estimates.analysis.core import Analysis
from surveys.format.columns import HISTORY, HISTORY_AGES, HISTORY_DAILY
from surveys.format.data import SeasonData, frame_rows
from surveys.format.populations import Areas, Goal, Places, Row, combined

T = TypeVar("T")  # an area's name, or a stream's id


@dataclass(frozen=True)
class Dispute:
    """Rows that give different figures for one year of the same areas. None of them is used."""

    year: int
    areas: Areas
    rows: Sequence[Row]


class YearsOnRecord:
    """The rows of history.csv and history_ages.csv, and the goals, of some areas.

    A row of a place that is not among the areas is kept under its own label, so that it is listed and
    never added to anything.
    """

    def __init__(
        self, places: Places, history: Iterable[Row], ages: Iterable[Row] = (), goals: Iterable[Goal] = ()
    ) -> None:
        self.places = places
        self.goals = sorted(goals, key=lambda goal: goal.from_year)
        self.disputes: list[Dispute] = []
        self.history: dict[int, dict[Areas, Row]] = defaultdict(dict)
        self.ages: dict[int, dict[Areas, list[Row]]] = defaultdict(dict)
        for (year, areas), rows in self._grouped(history).items():
            if row := combined(rows):
                self.history[year][areas] = row
            else:
                self.disputes.append(Dispute(year, areas, rows))
        for (year, areas), rows in self._grouped(ages).items():
            self._add_ages(year, areas, rows)

    def areas_named(self, label: str) -> Areas:
        return self.places.areas_named(label) or frozenset({label})

    def goal(self, year: int, areas: Areas) -> Goal | None:
        """Return the goal of exactly these areas that was in force in the year."""
        begun = [goal for goal in self.goals_of(areas) if goal.from_year <= year]
        return begun[-1] if begun else None

    def goals_of(self, areas: Areas) -> list[Goal]:
        return [goal for goal in self.goals if self.areas_named(goal.area) == areas]

    def _grouped(self, rows: Iterable[Row]) -> dict[tuple[int, Areas], list[Row]]:
        groups = defaultdict(list)
        for row in sorted(rows, key=lambda row: row["year"]):
            groups[row["year"], self.areas_named(row["area"])].append(row)
        return groups

    def _add_ages(self, year: int, areas: Areas, rows: list[Row]) -> None:
        by_age = defaultdict(list)
        for row in rows:
            by_age[row["age"]].append(row)
        disputed = [alike for alike in by_age.values() if not combined(alike)]
        if disputed:
            self.disputes.append(Dispute(year, areas, disputed[0]))
        else:
            self.ages[year][areas] = [combined(alike) or {} for alike in by_age.values()]
            self._add_total_of_ages(year, areas)

    def _add_total_of_ages(self, year: int, areas: Areas) -> None:
        """Give a year that is on record only by age the sum of its ages as its spawners."""
        rows = self.history[year]
        taken = [part for part, row in rows.items() if row["total"] is not None]
        taken += [dispute.areas for dispute in self.disputes if dispute.year == year]
        spawners = sum(row["spawners"] for row in self.ages[year][areas])
        if spawners and all(map(areas.isdisjoint, taken)):
            rows[areas] = rows.get(areas, empty_row(year)) | {"total": spawners}


def empty_row(year: int) -> Row:
    """Return a row of history.csv that has only its year."""
    row: Row = {column.name: "" if column.is_text else None for column in HISTORY.columns}
    return row | {"year": year}


def years_on_record(analysis: Analysis) -> YearsOnRecord:
    data = analysis.data
    history, ages = frame_rows(HISTORY, data.history), frame_rows(HISTORY_AGES, data.history_ages)
    return YearsOnRecord(data.places, history, ages, data.populations.goal)


def daily_counts(data: SeasonData, area: str = "") -> pd.DataFrame:
    """Return the `date` and `count` of each day on record for an area, or for the whole system.

    A day that has two different counts is left out.
    """
    wanted = data.places.areas_named(area)
    daily = data.frame(HISTORY_DAILY)
    labels = [label for label in daily["area"].unique() if data.places.areas_named(label) == wanted]
    days = daily.loc[daily["area"].isin(labels), ["date", "count"]].drop_duplicates()
    return days.drop_duplicates("date", keep=False).sort_values("date", ignore_index=True)


def cover(available: Collection[frozenset[T]], wanted: frozenset[T]) -> list[frozenset[T]]:
    """Return sets of areas that do not overlap and that make up as much of `wanted` as they can.

    The widest come first, so a total for several areas is used in place of the sum of its parts.
    """
    chosen, remaining = [], wanted
    for areas in sorted(available, key=len, reverse=True):
        if areas <= remaining:
            chosen.append(areas)
            remaining -= areas
    return chosen


def exact_cover(available: Collection[frozenset[T]], wanted: frozenset[T]) -> list[frozenset[T]]:
    """Return `cover`, or nothing if that leaves out one of the wanted areas."""
    chosen = cover(available, wanted)
    return chosen if sum(map(len, chosen)) == len(wanted) else []
