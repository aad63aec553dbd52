"""Two plans, or two versions of a season, side by side."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.figure import FIGURE_SEXES
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.totals.total import Total
from estimates.reports.document import Column, Row, Table, Value, text_column
from estimates.reports.headline import Headline
from estimates.reports.totals.words import total_cell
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
        old, new = (season_total(analysis, area, sex) for analysis in (current, trial))
        if old or new:
            change = _change_in_total(old, new)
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
    return (total_cell(total), total.lower, total.upper) if total else (None, None, None)


def _change_in_total(old: Total | None, new: Total | None) -> tuple[Value, Value]:
    return _change(old.estimate, new.estimate) if old and new else (None, None)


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
        old, new = total_cell(getattr(before, name)), total_cell(getattr(after, name))
        if old.value is not None or new.value is not None:
            change = _change_in_total(getattr(before, name), getattr(after, name))
            rows.append(Row((name.capitalize(), old, new, *change), "total" if name == "total" else "data"))
    columns = (text_column(""), *map(Column, names), *_CHANGE)
    return Table("comparison", "Escapement before and after.", columns, tuple(rows))
