"""The tables and charts of a population's years and broods. The annex and the pages share them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from statistics import fmean
from typing import Any

from msgspec.structs import replace

from estimates.analysis.totals.total import mean_total
from estimates.analysis.years.broods import Brood
from estimates.analysis.years.record import Dispute
from estimates.reports.document import (
    Block,
    Cell,
    Chart,
    Column,
    Notice,
    Panel,
    Row,
    Series,
    Table,
    Value,
    text_column,
)
from estimates.reports.layout import format_number
from estimates.reports.totals.words import total_cell
from estimates.reports.words import capitalised, listed
from estimates.reports.years.comparison import goal_bounds, standing
from estimates.reports.years.series import total_in
from surveys.format.populations import Goal

Year = dict[str, Any]  # a row of history.csv, perhaps with "notes" and a "link" for its year
GoalOf = Callable[[int], Goal | None]  # the goal in force in a year

LIMITS = ("95% limits",)
_YEAR = Column("Year", "plain")
_MOST_LISTED = 6  # disputed years in a warning
_PROPOSED = "Proposed from the records, and not yet confirmed by the analyst."
_UNSPECIFIED = "A total of unknown make-up, which may include fish that were removed before they spawned."


def year_columns(years: Sequence[Year], goal_of: GoalOf, fish: str = "Spawners") -> dict[Column, list[Value]]:
    """Return the cells of each column, from the year to its source. `fish` heads the numbers."""

    def of(name: str) -> list[Value]:
        return [None if year[name] == "" else year[name] for year in years]

    totals = [total_in(year) for year in years]
    goals = [goal_of(year["year"]) for year in years]
    judged = [
        standing(total, goal) if goal and total else None for total, goal in zip(totals, goals, strict=True)
    ]
    numbers = {
        Column(name.capitalize(), groups=(fish,)): of(name)
        for name in ("males", "females", "adults", "jacks")
    }
    return {
        _YEAR: [Cell(year["year"], notes=year.get("notes", ()), link=year.get("link", "")) for year in years],
        **numbers,
        Column("Total", groups=(fish,)): [total_cell(total) for total in totals],
        Column("Lower", groups=LIMITS): of("lower"),
        Column("Upper", groups=LIMITS): of("upper"),
        text_column("Goal"): [goal_bounds(goal) if goal else None for goal in goals],
        text_column("Against the goal"): [capitalised(each.words) if each else None for each in judged],
        Column("Spawning success", "percent", 1): of("spawning_success_pct"),
        Column("Effective females"): of("effective_females"),
        Column("Broodstock", groups=("Removals",)): of("broodstock"),
        Column("Other", groups=("Removals",)): of("other_removals"),
        Column("Unspecified return", notes=(_UNSPECIFIED,)): of("unspecified_return"),
        Column("Catch"): of("catch"),
        text_column("Presence"): [presence_words(year) or None for year in years],
        Column("NuSEDS type", "plain", role="detail"): [_nuseds_type(year) for year in years],
        Column("Method", "text", role="detail"): of("method"),
        text_column("Arrival"): of("arrival"),
        text_column("Peak of spawning"): of("peak_spawning"),
        Column("Source", "text", role="detail"): of("source"),
    }


def _nuseds_type(year: Year) -> Value:
    return (
        Cell(year["nuseds_type"], notes=(_PROPOSED,)) if year.get("is_type_proposed") else year["nuseds_type"]
    )


def presence_words(year: Year) -> str:
    """Return why a year has no number, or that its number is of no fish seen."""
    has_number = year["total"] is not None or year["unspecified_return"] is not None
    if year["presence"] == "present" and has_number:
        return ""
    return capitalised(year["presence"].replace("_", " "))


def filled_table(key: str, caption: str, columns: dict[Column, list[Value]]) -> Table:
    """Return a table of the columns that have a value."""
    filled = {column: cells for column, cells in columns.items() if any(cell is not None for cell in cells)}
    return Table(key, caption, tuple(filled), tuple(map(Row, zip(*filled.values(), strict=True))))


def numbered(blocks: Iterable[Table | Chart]) -> tuple[Block, ...]:
    """Return the tables and charts of a short report, each with its number."""
    counts: Counter[str] = Counter()
    labelled = []
    for block in blocks:
        word = "Table" if isinstance(block, Table) else "Figure"
        counts[word] += 1
        labelled.append(replace(block, label=f"{word} {counts[word]}"))
    return tuple(labelled)


def means(years: Sequence[Year], fish: str) -> dict[Column, Value]:
    """Return the mean of each column of `year_columns`. A mean of limits would be no limit of the mean."""
    totals = [total for year in years if (total := total_in(year))]
    found: dict[Column, Value] = {}
    for column, cells in year_columns(years, lambda year: None, fish).items():
        numbers = [cell for cell in cells if isinstance(cell, int | float)]
        has_mean = numbers and column.kind in ("number", "percent") and column.groups != LIMITS
        found[column] = fmean(numbers) if has_mean else None
    found[_YEAR] = Cell("Mean", notes=("Of the years that have a value, leaving out this season.",))
    if totals:
        found[Column("Total", groups=(fish,))] = total_cell(mean_total(totals))
    return found


def years_panel(groups: dict[str, list[Year]], goal_of: GoalOf, y_label: str, title: str = "") -> Panel:
    """Return a bar for each year of each named group, and the goal's bounds as lines."""
    series = []
    for name, years in groups.items():
        if counted := [year for year in years if year["total"] is not None]:
            values = (tuple(year[part] for year in counted) for part in ("year", "total", "lower", "upper"))
            series.append(Series(name, "stacked", *values))
    everyone = [year for years in groups.values() for year in years]
    unspecified = {it["year"]: it["unspecified_return"] for it in everyone if it["total"] is None}
    if unspecified := {year: fish for year, fish in unspecified.items() if fish is not None}:
        series.append(
            Series("Unspecified return", "stacked", tuple(unspecified), tuple(unspecified.values()))
        )
    drawn = [int(year) for each in series for year in each.x]
    span = range(min(drawn), max(drawn) + 1) if drawn else range(0)
    goals = {year: goal for year in span if (goal := goal_of(year))}
    for name, bound in (("Goal", "lower"), ("Upper goal", "upper")):
        bounds = tuple(getattr(goal, bound) for goal in goals.values())
        if any(each is not None for each in bounds):
            series.append(Series(name, "line", tuple(goals), bounds, tone="goal"))
    return Panel("Year", y_label, "year", tuple(series), title)


def brood_table(key: str, broods: Sequence[Brood], place: str = "") -> Table:
    """Return the brood table. Without the catch, a brood's fish are its returns to the river."""
    columns: dict[Column, list[Value]] = {
        Column("Brood year", "plain"): [brood.year for brood in broods],
        Column("Spawners"): [brood.spawners for brood in broods],
    }
    for age in broods[0].at_age:
        columns[Column(str(age), groups=("Returned at age",))] = [brood.at_age[age] for brood in broods]
    for name, has_catch in (("Recruits", True), ("Returns to the river", False)):
        named = [brood if brood.has_catch == has_catch else None for brood in broods]
        columns[Column("Total", groups=(name,))] = [brood.total if brood else None for brood in named]
        columns[Column("Per spawner", decimals=2, groups=(name,))] = [
            it.per_spawner if it else None for it in named
        ]
    columns[text_column("Brood")] = ["Incomplete" if brood.total is None else None for brood in broods]
    table = filled_table(key, f"Brood table{f', {place}' if place else ''}.", columns)
    note = "Recruits are spawners, removals and catch. A brood has a total once every age has returned."
    years = f"{broods[0].year}–{broods[-1].year}"
    return replace(table, notes=(note,), brief_caption="Brood table", place=place, years=years)


def dispute_notices(disputes: Sequence[Dispute]) -> Iterator[Notice]:
    """Yield one warning for each place that has years with rows that disagree."""
    for areas in dict.fromkeys(dispute.areas for dispute in disputes):
        own = [dispute for dispute in disputes if dispute.areas == areas]
        years = listed(map(_disputed_year, own[:_MOST_LISTED])) + (", and more" if own[_MOST_LISTED:] else "")
        place = listed(sorted(areas))
        yield Notice(
            "warning",
            f"The records of {place} disagree for {years}. A year is left out while its records disagree.",
            "Choose the right record on the page of the years, or keep one row for the year in the folder.",
            overview=True,
            code="years_disagree",
            subject=place,
            numbers={"years": years},
        )


def _disputed_year(dispute: Dispute) -> str:
    totals = dict.fromkeys(
        format_number(row["total"]) for row in dispute.rows if row.get("total") is not None
    )
    return f"{dispute.year} ({' or '.join(totals)})" if len(totals) > 1 else str(dispute.year)
