"""Each year's total for any set of areas, and the areas on which years can be compared."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.figure import Figure
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.totals.total import Fish, Total, add_totals, recorded_total
from estimates.analysis.years.record import cover, empty_row, exact_cover, years_on_record
from estimates.reports.glance import YearTotal
from surveys.format.populations import Areas, Goal, Row

Totals = Mapping[Areas, Total]  # of one year

_ADDED_UP = ("males", "females", "adults", "jacks", "effective_females", "catch")
_REMOVALS = ("broodstock", "other_removals")
# A row with any of these was written by someone who knew `total` to be the natural spawners.
_OF_SPAWNERS = (*_REMOVALS, "presence", "nuseds_type")


class RecordedYear(Struct, frozen=True, array_like=True):
    year: int
    areas: tuple[str, ...]
    total: float
    lower: float | None = None
    upper: float | None = None
    is_minimum: bool = False


class OnRecord(Struct, frozen=True):
    """What a season's result keeps of its populations, so that pages can compare without the records."""

    areas: tuple[str, ...]  # the season's
    years: tuple[RecordedYear, ...]  # the earlier ones
    fish: Fish = "natural_spawners"
    goals: dict[str, Goal] = {}  # in force, by area; "" is the whole system

    def totals(self, before: int) -> dict[int, dict[Areas, Total]]:
        by_year: dict[int, dict[Areas, Total]] = {}
        for each in self.years:
            if each.year < before:
                total = recorded_total(each.total, each.lower, each.upper, self.fish, each.is_minimum)
                by_year.setdefault(each.year, {})[frozenset(each.areas)] = total
        return by_year

    def whole_years(self, before: int) -> tuple[YearTotal, ...]:
        """Return the years that have a total for all of the areas."""
        whole = {
            year: total_for(totals, frozenset(self.areas)) for year, totals in self.totals(before).items()
        }
        return tuple(YearTotal(year, it.estimate, it.lower, it.upper) for year, it in whole.items() if it)


def on_record(analysis: Analysis) -> OnRecord:
    record, this_year = analysis.part(years_on_record), analysis.data.info.year
    fish = compared_fish(analysis)
    years = []
    for year, rows in sorted(record.history.items()):
        for areas, row in rows.items():
            if year < this_year and (total := total_in(row, fish)):
                numbers = (total.estimate, total.lower, total.upper, total.is_floor)
                years.append(RecordedYear(year, tuple(sorted(areas)), *numbers))
    goals = {area: record.goal(this_year, record.areas_named(area)) for area in ("", *record.places.names)}
    in_force = {area: goal for area, goal in goals.items() if goal}
    return OnRecord(record.places.names, tuple(years), fish, in_force)


def compared_fish(analysis: Analysis) -> Fish:
    """Return "natural_spawners", unless the earlier years can only be held against the escapement.

    Before removals were recorded, a year's total was its escapement, with any fish of a hatchery rack.
    """
    escapement = season_total(analysis)
    if not escapement or not escapement.removals_included or len(analysis.data.removals):
        return "natural_spawners"
    for rows in analysis.part(years_on_record).history.values():
        for row in rows.values():
            if row["total"] is not None and all(row[name] in (None, "") for name in _OF_SPAWNERS):
                return "escapement"
    return "natural_spawners"


def total_in(row: Row, fish: Fish = "natural_spawners") -> Total | None:
    """Return a row's total. A row that a season gave has it whole, with its marks, under "spawners"."""
    if whole := row.get("spawners"):
        total: Total = whole if isinstance(whole, Total) else msgspec.convert(whole, Total)
    elif row["total"] is None:
        return None
    else:
        total = recorded_total(
            row["total"], row["lower"], row["upper"], is_minimum=row["is_minimum"] == "yes"
        )
    if fish == "escapement":
        return replace(total.plus((row["broodstock"] or 0) + (row["other_removals"] or 0)), fish=fish)
    return total


def total_for(totals: Totals, areas: Areas) -> Total | None:
    """Return a year's total for exactly these areas, if it has one or can add one up."""
    parts = exact_cover(totals, areas)
    return add_totals(totals[part] for part in parts) if parts else None


def row_for(rows: Mapping[Areas, Row], areas: Areas) -> Row | None:
    """Return a year's row for exactly these areas: its own, or else the sum of its parts."""
    counted = {part: total for part, row in rows.items() if (total := total_in(row))}
    parts = [rows[part] for part in exact_cover(counted, areas)]
    if len(parts) < 2:
        return rows.get(areas)
    summed = blank_row(parts[0]["year"], total_for(counted, areas))
    for name in _ADDED_UP:
        if all(part[name] is not None for part in parts):
            summed[name] = sum(part[name] for part in parts)
    for name in _REMOVALS:  # most streams have none
        summed[name] = sum(part[name] or 0 for part in parts) or None
    summed["status"] = ", ".join(dict.fromkeys(part.get("status", "") for part in parts))
    return summed


def shared_areas(this_year: Totals, other_years: Iterable[Totals], wanted: Areas) -> Areas:
    """Return those of the wanted areas on which this year can be compared with most of the record.

    We take the set that gives the most years times areas. So a new creek is left out of the comparison,
    and a year in which most creeks were not walked is left out instead of those creeks.
    """
    years = list(other_years)
    comparable = _covered(this_year, wanted) if this_year else wanted
    candidates: dict[Areas, None] = {}
    in_all_so_far = comparable
    for totals in reversed(years):
        covered = _covered(totals, comparable)
        in_all_so_far = (in_all_so_far & covered) or in_all_so_far
        candidates |= dict.fromkeys((covered, in_all_so_far))

    def worth(areas: Areas) -> tuple[int, int]:
        return len(areas) * sum(bool(exact_cover(totals, areas)) for totals in years), len(areas)

    possible = [areas for areas in candidates if areas and (not this_year or exact_cover(this_year, areas))]
    return max(possible, key=worth, default=frozenset())


def _covered(totals: Totals, wanted: Areas) -> Areas:
    return frozenset().union(*cover(totals, wanted))


def blank_row(year: int, total: Total | None) -> Row:
    """Return a row of history.csv that has only its year and its total."""
    row = empty_row(year)
    if total:
        row |= {"total": total.estimate, "lower": total.lower, "upper": total.upper, "spawners": total}
        row["is_minimum"] = "yes" if total.is_floor else ""
    return row


def season_row(year: int, total: Total, figures: Iterable[Figure], areas: Sequence[str]) -> Row:
    """Return what a season found in some areas, as a row of history.csv. The area "" is the whole season."""
    values = {figure[:4]: figure.value for figure in figures if figure.area in areas}

    def summed(quantity: str, sex: str = "", group: str = "") -> Any:
        parts = [values.get((quantity, area, sex, group)) for area in areas]
        return None if None in parts else sum(filter(None, parts))

    row = blank_row(year, total)
    for sex in ("male", "female", "jack"):
        row[f"{sex}s"] = summed(total.fish, sex)
    row["effective_females"] = summed("effective_females", "female")
    if len(areas) == 1:
        row["spawning_success_pct"] = summed("spawning_success_pct", "female")
    if total.fish == "natural_spawners" and (removed := summed("removals")):
        broodstock = sum(values.get(("removals", area, "", "broodstock"), 0) for area in areas)
        row |= {"broodstock": broodstock, "other_removals": removed - broodstock}
    return row
