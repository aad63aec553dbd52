"""The tables and charts of a population's years and broods. The annex and the pages share them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from statistics import fmean
from typing import Any

from msgspec.structs import replace

from estimates.analysis.totals.total import Total, mean_total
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
Cells = dict[Column, Value]  # one row of a table
GoalOf = Callable[[int], Goal | None]  # the goal in force in a year

LIMITS = ("95% limits",)
YEAR_COLUMN = Column("Year", "plain")
_SPAWNERS = "Spawners"
_MOST_LISTED = 6  # disputed years in a warning
_PROPOSED = "Proposed from the records, and not yet confirmed by the analyst."
_UNSPECIFIED = "A total of unknown make-up, which may include fish that were removed before they spawned."


def total_column(fish: str = _SPAWNERS) -> Column:
    return Column("Total", groups=(fish,))


def year_cells(year: Year, goal: Goal | None = None, fish: str = _SPAWNERS) -> Cells:
    """Return a year's row of a table, from the year to its source. `fish` heads the numbers."""
    total = total_in(year)
    cells: Cells = {YEAR_COLUMN: Cell(year["year"], notes=year.get("notes", ()), link=year.get("link", ""))}
    for name in ("males", "females", "adults", "jacks"):
        cells[Column(name.capitalize(), groups=(fish,))] = year[name]
    nuseds_type = Cell(year["nuseds_type"], notes=(_PROPOSED,)) if year.get("is_type_proposed") else None
    return cells | {
        total_column(fish): total_cell(total),
        Column("Lower", groups=LIMITS): year["lower"],
        Column("Upper", groups=LIMITS): year["upper"],
        text_column("Goal"): goal_bounds(goal) if goal else None,
        text_column("Against the goal"): capitalised(standing(total, goal).words) if goal and total else None,
        Column("Spawning success", "percent", 1): year["spawning_success_pct"],
        Column("Effective females"): year["effective_females"],
        Column("Broodstock", groups=("Removals",)): year["broodstock"],
        Column("Other", groups=("Removals",)): year["other_removals"],
        Column("Unspecified return", notes=(_UNSPECIFIED,)): year["unspecified_return"],
        Column("Catch"): year["catch"],
        text_column("Presence"): presence_words(year),
        Column("NuSEDS type", "plain", role="detail"): nuseds_type or year["nuseds_type"],
        Column("Method", "text", role="detail"): year["method"],
        text_column("Arrival"): year["arrival"],
        text_column("Peak of spawning"): year["peak_spawning"],
        Column("Source", "text", role="detail"): year["source"],
    }


def presence_words(year: Year) -> str:
    """Return why a year has no number, or that its number is of no fish seen."""
    has_number = year["total"] is not None or year["unspecified_return"] is not None
    if year["presence"] == "present" and has_number:
        return ""
    return capitalised(year["presence"].replace("_", " "))


def filled_table(key: str, caption: str, rows: Sequence[Cells], total_at: int | None = None) -> Table:
    """Return a table of the first row's columns, less those with no value. One row may be a total."""
    columns = [column for column in rows[0] if any(row.get(column) not in (None, "") for row in rows)]
    body = [
        Row(tuple(None if row.get(column) == "" else row.get(column) for column in columns)) for row in rows
    ]
    if total_at is not None:
        body[total_at] = replace(body[total_at], style="total")
    return Table(key, caption, tuple(columns), tuple(body))


def numbered(blocks: Iterable[Table | Chart]) -> tuple[Block, ...]:
    """Return the tables and charts of a short report, each with its number."""
    counts: Counter[str] = Counter()
    labelled = []
    for block in blocks:
        word = "Table" if isinstance(block, Table) else "Figure"
        counts[word] += 1
        labelled.append(replace(block, label=f"{word} {counts[word]}"))
    return tuple(labelled)


def means(years: Sequence[Year], fish: str) -> Cells:
    """Return the row of the years' means. A mean of limits would be no limit of the mean."""
    rows = [year_cells(year, fish=fish) for year in years]
    cells: Cells = {
        YEAR_COLUMN: Cell("Mean", notes=("Of the years that have a value, leaving out this season.",))
    }
    for column in rows[0]:
        numbers = [cell for row in rows if isinstance(cell := row[column], int | float)]
        if numbers and column.kind in ("number", "percent") and column.groups != LIMITS:
            cells[column] = fmean(numbers)
    if totals := list(filter(None, map(total_in, years))):
        mean = replace(mean_total(totals), errors_left_out=())  # its limits are not printed
        cells[total_column(fish)] = total_cell(mean)
    return cells


def years_panel(groups: dict[str, list[Year]], goal_of: GoalOf, y_label: str, title: str = "") -> Panel:
    """Return a bar for each year of each named group, and the goal's bounds as lines."""
    series, unspecified = [], {}
    for name, years in groups.items():
        totals = {}
        for year in years:
            if total := total_in(year):
                totals[year["year"]] = total
            elif year["unspecified_return"] is not None:
                unspecified[year["year"]] = Total(year["unspecified_return"])
        series.append(year_bars(name, totals))
    series = [each for each in (*series, year_bars("Unspecified return", unspecified)) if each.x]
    if drawn := [int(year) for each in series for year in each.x]:
        series += _goal_lines(range(min(drawn), max(drawn) + 1), goal_of)
    return Panel("Year", y_label, "year", tuple(series), title)


def year_bars(name: str, totals: dict[int, Total]) -> Series:
    return Series(
        name,
        "stacked",
        x=tuple(totals),
        y=tuple(total.estimate for total in totals.values()),
        lower=tuple(total.lower for total in totals.values()),
        upper=tuple(total.upper for total in totals.values()),
    )


def _goal_lines(years: range, goal_of: GoalOf) -> Iterator[Series]:
    goals = {year: goal for year in years if (goal := goal_of(year))}
    for name, bound in (("Goal", "lower"), ("Upper goal", "upper")):
        bounds = tuple(getattr(goal, bound) for goal in goals.values())
        if any(each is not None for each in bounds):
            yield Series(name, "line", tuple(goals), bounds, tone="goal")


def brood_table(key: str, broods: Sequence[Brood], place: str = "") -> Table:
    caption = f"Brood table, {place}." if place else "Brood table."
    table = filled_table(key, caption, [_brood_cells(brood) for brood in broods])
    note = "Recruits are spawners, removals and catch. A brood has a total once every age has returned."
    years = f"{broods[0].year}–{broods[-1].year}"
    return replace(table, notes=(note,), brief_caption="Brood table", place=place, years=years)


def _brood_cells(brood: Brood) -> Cells:
    """Without the catch, a brood's fish are its returns to the river."""
    cells: Cells = {Column("Brood year", "plain"): brood.year, Column("Spawners"): brood.spawners}
    for age, fish in brood.at_age.items():
        cells[Column(str(age), groups=("Returned at age",))] = fish
    for name, applies in (("Recruits", brood.has_catch), ("Returns to the river", not brood.has_catch)):
        cells[Column("Total", groups=(name,))] = brood.total if applies else None
        cells[Column("Per spawner", decimals=2, groups=(name,))] = brood.per_spawner if applies else None
    cells[text_column("Brood")] = "Incomplete" if brood.total is None else None
    return cells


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
