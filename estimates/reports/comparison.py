"""Two plans, or two versions of a season, side by side."""

from collections.abc import Iterator

from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.figure import FIGURE_SEXES
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.analysis.strata.results import Total
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.reports.headline import Headline
from estimates.reports.words import SEX_NAMES

_FOLLOWING = {
    "escapement_at_age": "Escapement at age",
    "effective_females": "Effective females",
    "hatchery_a": "Hatchery contribution, method A",
    "hatchery_b": "Hatchery contribution, method B",
}
_CHANGE = (Column("Fish", groups=("Change",)), Column("Share", "percent", 1, ("Change",)))


def comparison_tables(current: Analysis, trial: Analysis) -> Iterator[Table]:
    yield _escapement(current, trial)
    following = _following(current, trial)
    if following.rows:
        yield following


def _escapement(current: Analysis, trial: Analysis) -> Table:
    both = [analysis.part(adopted_escapement) for analysis in (current, trial)]
    areas = [area for area in dict.fromkeys(both[0].areas + both[1].areas) if area]
    cells = [*((area, "") for area in areas if len(areas) > 1), *(("", sex) for sex in FIGURE_SEXES)]
    rows = []
    for area, sex in cells:
        old, new = (escapement.total(area, sex) for escapement in both)
        if old or new:
            change = _change(old.estimate if old else None, new.estimate if new else None)
            cells_of_row = (area or SEX_NAMES[sex], *_with_limits(old), *_with_limits(new), *change)
            rows.append(Row(cells_of_row, "data" if area or sex else "total"))
    plans = (
        Column(name, groups=(plan,))
        for plan in ("Current plan", "Trial plan")
        for name in ("Estimate", "Lower", "Upper")
    )
    caption = "Escapement under the two plans, with 95% limits."
    return Table("comparison", caption, (text_column(""), *plans, *_CHANGE), tuple(rows))


def _with_limits(total: Total | None) -> tuple[Value, Value, Value]:
    if total is None:
        return None, None, None
    notes = ("Includes a stratum with a warning, or leaves out one with no estimate.",) * total.has_warning
    estimate = Cell(total.estimate, notes=notes)
    return (estimate, None, None) if total.is_constant else (estimate, total.lower, total.upper)


def _change(old: float | None, new: float | None) -> tuple[Value, Value]:
    if old is None or new is None:
        return None, None
    return new - old, 100 * (new - old) / old if old else None


def _following(current: Analysis, trial: Analysis) -> Table:
    old, new = (
        {
            (f.quantity, f.group): f.value
            for f in analysis.part(all_figures)
            if f.quantity in _FOLLOWING
            and not f.area
            and f.sex == ("female" if f.quantity == "effective_females" else "adult")
            and (f.quantity == "escapement_at_age" or not f.group)
        }
        for analysis in (current, trial)
    )
    rows = tuple(
        Row(
            (
                f"{_FOLLOWING[key[0]]} {key[1]}".strip(),
                old.get(key),
                new.get(key),
                *_change(old.get(key), new.get(key)),
            )
        )
        for key in old | new
        if old.get(key) or new.get(key)
    )
    columns = (text_column(""), Column("Current plan"), Column("Trial plan"), *_CHANGE)
    return Table("comparison-following", "Figures for adults that follow from the escapement.", columns, rows)


def headline_table(before: Headline, after: Headline, names: tuple[str, str]) -> Table:
    """Two stored results side by side."""
    rows = []
    for name in ("males", "females", "jacks", "total"):
        old, new = (total.estimate if (total := getattr(side, name)) else None for side in (before, after))
        if old is not None or new is not None:
            rows.append(
                Row((name.capitalize(), old, new, *_change(old, new)), "total" if name == "total" else "data")
            )
    columns = (text_column(""), *map(Column, names), *_CHANGE)
    return Table("comparison", "Escapement before and after.", columns, tuple(rows))
