"""The brood table: what each year's spawners gave rise to. See docs/methods/populations.md."""

from collections import defaultdict
from dataclasses import dataclass

from estimates.analysis.years.record import YearsOnRecord, exact_cover
from surveys.format.populations import Areas, Row


@dataclass(frozen=True)
class Run:
    """One year's spawners, removals and catch together by total age."""

    at_age: dict[int, float]
    in_river: dict[int, float]  # the same without the catch
    has_catch: bool


@dataclass(frozen=True)
class Brood:
    year: int
    spawners: float | None
    at_age: dict[int, float | None]  # None where the year of that age's return is not on record
    has_catch: bool

    @property
    def total(self) -> float | None:
        """The fish of all ages, once the brood is complete."""
        known = [fish for fish in self.at_age.values() if fish is not None]
        return sum(known) if len(known) == len(self.at_age) else None

    @property
    def recruits(self) -> float | None:
        return self.total if self.has_catch else None

    @property
    def per_spawner(self) -> float | None:
        return self.total / self.spawners if self.total is not None and self.spawners else None


def runs_by_age(record: YearsOnRecord, areas: Areas) -> dict[int, Run]:
    """Return the run of each year whose ages are on record for all of the areas."""
    runs = {}
    for year, by_areas in sorted(record.ages.items()):
        if rows := [row for part in exact_cover(by_areas, areas) for row in by_areas[part]]:
            runs[year] = _run(rows)
    return runs


def _run(rows: list[Row]) -> Run:
    at_age: dict[int, float] = defaultdict(float)
    in_river: dict[int, float] = defaultdict(float)
    for row in rows:
        total_age = int(row["age"].partition(".")[0])
        returned = row["spawners"] + (row["removals"] or 0)
        in_river[total_age] += returned
        at_age[total_age] += returned + (row["catch"] or 0)
    # A blank catch is unknown, and is passed over only for an age that had no spawners.
    has_catch = all(row["catch"] is not None for row in rows if row["spawners"])
    has_catch = has_catch and any(row["catch"] is not None for row in rows)
    return Run(dict(at_age), dict(in_river), has_catch)


def broods(record: YearsOnRecord, areas: Areas) -> list[Brood]:
    """Return every brood of which an age has returned, and those since that have spawners."""
    runs = runs_by_age(record, areas)
    if not runs:
        return []
    ages = sorted({age for run in runs.values() for age in run.at_age})
    found = []
    for year in range(min(runs) - ages[-1], max(runs) + 1):
        returns = {age: runs[year + age] for age in ages if year + age in runs}
        has_catch = all(run.has_catch for run in returns.values())
        at_age: dict[int, float | None] = dict.fromkeys(ages)
        for age, run in returns.items():
            # With only some of its catch, a brood would be neither recruits nor returns to the river.
            at_age[age] = (run.at_age if has_catch else run.in_river).get(age, 0.0)
        spawners = _spawners(record, areas, year)
        if returns or spawners is not None:
            found.append(Brood(year, spawners, at_age, has_catch))
    return found


def _spawners(record: YearsOnRecord, areas: Areas, year: int) -> float | None:
    totals = {part: row["total"] for part, row in record.history[year].items() if row["total"] is not None}
    parts = exact_cover(totals, areas)
    return sum(totals[part] for part in parts) if parts else None
