"""Give each record a row with its whole date, where a sheet spreads hours, days, years or areas across."""

from datetime import date, timedelta

import numpy as np

from surveys.format.columns import HISTORY
from surveys.format.reading import dates
from surveys.format.reading.applying.years import stated_year
from surveys.format.reading.numerals import is_whole
from surveys.format.reading.recipe import ABOVE
from surveys.format.reading.records import firsts
from surveys.format.reading.table import Heading, Table
from surveys.format.reading.texts import Texts, is_given

FIGURES = [column.name for column in HISTORY.columns if column.kind == "number"]


def lengthen(table: Table) -> None:
    """Make a row of each cell under an hour, a day, a year or an area."""
    for heading in table.used:
        if table.recipe.values.get(heading.use, {}).get("") == ABOVE:
            heading.cells = heading.cells.filled_down()
    _join_date_parts(table)
    if wide := table.used_as("hour_count"):
        _by_hour(table, wide)
    if wide := table.used_as("day_count"):
        _melt(table, wide, "date", [heading.text for heading in wide], "upstream")
    if wide := table.used_as("year_count"):
        _melt(table, wide, "run_year", [heading.text for heading in wide], "upstream")
        # A spreadsheet gives “25 May” some year of its own.
        table.put("date", table.cells("date").respelt(dates.without_year))
    if wide := table.used_as("year_total"):
        _by_year(table, wide)
    if wide := table.used_as("area_total"):
        _by_area(table, wide)


def _join_date_parts(table: Table) -> None:
    year = table.heading("run_year")
    if year and (not table.cells("date").given or any(map(dates.lacks_year, table.cells("date").given))):
        years = year.cells.respelt(lambda text: text if stated_year(text, table) else "")
        if "" in years.distinct:
            year.cells = years.filled_down()
            table.say("note", "interpreted", "a blank year was read as the one above it", year.text)

    def nth_day(nth: str, of_year: str) -> str:
        first = date(stated_year(of_year, table) or table.known.info.year, 1, 1)
        return str(first + timedelta(int(nth) - 1)) if nth.isdecimal() and len(nth) < 4 else nth

    if table.heading("date"):
        return
    if day := table.heading("day_of_month"):
        table.put("date", Texts.combined(_day_of_month, day.cells, table.cells("month")), day.text)
    elif day := table.heading("day_of_year"):
        table.put("date", Texts.combined(nth_day, day.cells, table.cells("run_year")), day.text)


def _day_of_month(day: str, month: str) -> str:
    number = dates.month_number(month)
    if number and number <= 12 and is_whole(day):
        return f"{day.removesuffix('.0')} {date(2000, number, 1):%b}"
    return f"{month} {day}".strip() if is_given(month) or is_given(day) else ""


def _melt(table: Table, wide: list[Heading], key: str, keys: list[str], value: str) -> None:
    """Stack the `wide` columns as one with the use `value`, beside their `keys` with the use `key`."""
    rows, cells = len(table), Texts.stacked([heading.cells for heading in wide])
    table.headings = [heading for heading in table.headings if heading not in wide]
    table.take(np.repeat(np.arange(rows), len(wide)))
    table.put(key, Texts.of(keys * rows))
    table.put(value, cells, f"{wide[0].text} to {wide[-1].text}")
    table.leave_out(~cells.filled, "with no count")  # an empty cell is not a zero


def _by_hour(table: Table, wide: list[Heading]) -> None:
    minutes = [dates.minute_named(heading.text) for heading in wide]
    if 24 * 60 in minutes[1:] and 0 not in minutes:
        table.say("note", "interpreted", "the hours run to 24, so each was read as the hour that ends then")
        minutes = [minute and minute - 60 for minute in minutes]
    starts = [h.text if minute is None else _clock(minute) for h, minute in zip(wide, minutes, strict=True)]
    _melt(table, wide, "start", starts, "upstream")

    def start_in_shift(period: str, shift: str) -> str:
        if not (shift.isdecimal() and period[:2].isdecimal()):
            return f"shift {shift}"
        return _clock(60 * ((int(shift) - 1) * len(wide) + int(period[:2]) - 1))

    if table.heading("shift"):
        table.put("start", Texts.combined(start_in_shift, table.cells("start"), table.cells("shift")))


def _clock(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def _by_year(table: Table, wide: list[Heading]) -> None:
    """A row is an area's totals, or one figure such as the females, or both."""
    _melt(table, wide, "year", [str(dates.year_named(h.text) or h.text) for h in wide], "total")
    figures = table.heading("figure")
    if figures is None:
        return
    named = table.recipe.values.get("figure", {})
    figures.cells = figures.cells.respelt(lambda text: named.get(text, text))
    table.leave_out(
        ~figures.cells.where(FIGURES.__contains__), "of figures that we do not keep", figures.text
    )
    if len(table.keys("year", "area", "figure").distinct) < len(table):
        table.say("error", "duplicate", "a figure is given twice for one year and area", figures.text)
    keys = table.keys("year", "area")
    columns = {
        name: np.full(len(keys.distinct), "", dtype=object) for name in ("total", *figures.cells.distinct)
    }
    for key, name, text in zip(
        keys.codes, figures.cells.spread(str), table.cells("total").spread(str), strict=True
    ):
        columns[name][key] = text
    table.headings.remove(figures)
    table.merged_rows = dict.fromkeys(table.numbers.tolist(), int(table.numbers[0]))
    first = firsts(keys.codes)
    table.take(first)
    for name, column in columns.items():
        table.put(name, Texts.of(column[keys.codes[first]]))


def _by_area(table: Table, wide: list[Heading]) -> None:
    whole = table.used_as("total")
    _melt(table, wide + whole, "area", [heading.text for heading in wide] + [""] * len(whole), "total")
    # Any other figure of the row is the whole system's, and must not be copied to each area.
    for heading in table.used_as(*FIGURES):
        if heading.use != "total":
            table.write(heading.use, table.cells("area").filled, "")
