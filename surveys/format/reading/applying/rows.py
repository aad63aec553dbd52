"""Leave out the rows that the recipe filters out, and those that are no records."""

from collections.abc import Callable
from typing import Any

import numpy as np

from surveys.format.columns import FISH_LABELS, LENGTH_NAMES, TAG_COLUMNS
from surveys.format.reading import dates
from surveys.format.reading.applying.years import Calendar
from surveys.format.reading.numerals import number_or_none
from surveys.format.reading.recipe import RUN_YEAR, Filter
from surveys.format.reading.spellings import word_set
from surveys.format.reading.table import Table
from surveys.format.reading.texts import Mask, Texts, is_given
from surveys.format.reading.uses import FISH_FILES, HELPERS, OWN, TALLIES

# A row that has only these says when, where or whose, and nothing of what was found.
CIRCUMSTANCES = word_set("date reach crew set notes species year area start minutes")
CIRCUMSTANCES |= {"method", OWN, *HELPERS}
OF_ONE_FISH = (*FISH_LABELS, "tag_applied", "tag_found", *LENGTH_NAMES, "weight_g", "age")
_OF_RESULTS = ("ages", "cwt_decodes", "origins")


def choose_rows(table: Table) -> dict[str, Texts]:
    """Apply the recipe's filters, and return every column that they could be on."""
    columns = {heading.text: heading.cells for heading in table.headings}
    filter_by_columns(table)
    if table.heading("run_year") or RUN_YEAR in table.recipe.filters:
        # Whether a run goes over the new year shows only in its own rows, so this comes last.
        columns[RUN_YEAR] = filter_by_year(table, Calendar(table))
    return columns


def filter_by_columns(table: Table) -> None:
    filters = table.recipe.filters
    filtered = [heading for heading in table.headings if heading.text in filters]
    for heading in sorted(filtered, key=lambda heading: filters[heading.text].mode == "ask"):
        _filter(table, heading.cells, filters[heading.text], heading.text)


def filter_by_year(table: Table, calendar: Calendar) -> Texts:
    years, stated = calendar.run_years(), table.heading("run_year")
    if stated and calendar.yearless:
        table.put("date", calendar.whole_dates())
    _filter(table, years, table.recipe.filters.get(RUN_YEAR, Filter()), stated.text if stated else RUN_YEAR)
    return years


def are_unsettled(table: Table) -> bool:
    return any(finding.code in ("no_rows", "which_rows") for finding in table.findings)


def _filter(table: Table, cells: Texts, rule: Filter, title: str) -> None:
    if rule.mode == "all" or not len(table):
        return
    if rule.mode == "ask":
        listed = ", ".join(cells.given[:6]) + (", …" if cells.given[6:] else "")
        table.say("error", "which_rows", f"say which of these belong in this season: {listed}", title)
        return
    if rule.mode == "range":
        is_kept = cells.where(_range_test(table, rule))
    else:
        values = {value.casefold() for value in rule.values}
        is_kept = cells.where(lambda text: (text.casefold() in values) == (rule.mode == "only"))
    table.leave_out(~is_kept, rule.why or f"with other values of “{title}”", title)
    if not len(table):
        info = table.known.info
        table.say("error", "no_rows", f"no row is left for this season, {info.species} of {info.year}", title)


def _range_test(table: Table, rule: Filter) -> Callable[[str], bool]:
    """Compare as numbers if the ends are numbers, as dates if they are dates, and else alphabetically."""
    ends = [end for end in (rule.low, rule.high) if end]

    def read(text: str) -> Any:
        if None not in map(number_or_none, ends):
            return number_or_none(text)
        if all(map(dates.looks_like_date, ends)):
            return dates.date_or_none(text, table.known.info.year, table.recipe.date_order)
        return text.casefold()

    def is_within(text: str) -> bool:
        values = [read(part) for part in (rule.low or text, text, rule.high or text)]
        return bool(text) and None not in values and values == sorted(values)

    return is_within


def leave_out_empty_rows(table: Table) -> None:
    if table.recipe.empty_rows == "leave-out":
        table.leave_out(empty_rows(table), "with nothing recorded")
    if table.recipe.blank_count == "none":
        table.leave_out(uncounted_rows(table), "with no count")


def empty_rows(table: Table) -> Mask:
    """Return the rows that give their circumstances, and nothing that was found."""
    found = {heading.use for heading in table.used if heading.text in table.recipe.columns} - CIRCUMSTANCES
    can_be_empty = table.file.name in (*_OF_RESULTS, "history", "fecundity")
    if table.file.name in _OF_RESULTS:
        found -= {"sample", "head"}
    if table.file in FISH_FILES:
        # Where the fish are not sexed, a blank under a tag or a clip is a fish that had none.
        is_blank_a_fish = "sex" not in found and found & {*TAG_COLUMNS, "mark", "adipose"}
        can_be_empty = not is_blank_a_fish and not found & {"count", *TALLIES}
    if not (found and can_be_empty):
        return table.any_of([])
    return ~table.filled(found | {"mark", "fate"})


def uncounted_rows(table: Table) -> Mask:
    """Return the rows of fish whose count is blank, and that have no label or measurement either."""
    count, answered = table.heading("count"), table.recipe.values.get("count", {})
    if count is None or table.file not in FISH_FILES:
        return table.any_of([])
    is_blank = count.cells.where(
        lambda text: not (is_given(text) or text in answered or text.startswith("#"))
    )
    return np.asarray(is_blank & ~table.filled(OF_ONE_FISH))
