"""Which year's run each row belongs to. A run that goes over the new year is named for its first autumn."""

import re
from datetime import date
from itertools import pairwise

from surveys.checks.dates import season_span
from surveys.format.plan import SeasonInfo
from surveys.format.reading import dates
from surveys.format.reading.species import species_named
from surveys.format.reading.table import Table
from surveys.format.reading.texts import Texts

_TIME_OF_YEAR = re.compile("spring|summer|fall|autumn|winter|run|season", re.IGNORECASE)
_LAST_WINTER_DAY = 120  # of the year. A run that ends by then is named for the autumn before
_LAST_STEELHEAD_DAY = 182  # they hold over winter, and spawn in spring
_SHORTEST_BREAK = 60  # days without a record between one run and the next


def stated_year(text: str, table: Table) -> int | None:
    """Return the year that a cell such as 2024, '24 or “Fall 2024” gives."""
    if re.fullmatch(r"['’]?\d\d", text):
        return dates.whole_year(text[-2:], table.known.info.year)
    return dates.year_named(_TIME_OF_YEAR.sub("", text).replace(",", "").strip())


class Calendar:
    """A table's dates and stated years, and which of its dates come after the new year of their run."""

    def __init__(self, table: Table) -> None:
        self.table, self.written = table, table.cells("date")
        self.stated = table.cells("run_year").respelt(lambda text: str(stated_year(text, table) or ""))
        self.yearless = set(filter(dates.lacks_year, self.written.given))
        self.days: dict[str, date] = {}
        for text in self.written.given:
            year = 2000 if text in self.yearless else table.known.info.year  # 2000 has a 29 February
            # The year is the same in either order, and the order is asked for when the dates are read.
            if day := dates.date_or_none(text, year, table.recipe.date_order or "month"):
                self.days[text] = day
        last_day = self._end_of_winter_run()
        self.after_new_year = {text for text, day in self.days.items() if _nth(day) <= last_day}

    def _end_of_winter_run(self) -> int:
        """Return the day of the year on which a run that goes over the new year ends, or else 0."""
        info = self.table.known.info
        stated = (info.starts_on, info.ends_on) if info.starts_on and info.ends_on else ()
        nths = sorted(set(map(_nth, (*self.days.values(), *stated))))
        # A season of 2026 that starts in December 2025 is named for the year in which it ends.
        if len(nths) < 2 or (info.starts_on and info.starts_on.year < info.year):
            return 0
        gap, end = max((later - earlier, earlier) for earlier, later in pairwise(nths))
        over_new_year = 365 - nths[-1] + nths[0]
        latest = _LAST_STEELHEAD_DAY if species_named(info.species) == "steelhead" else _LAST_WINTER_DAY
        return end if gap > max(2 * over_new_year, _SHORTEST_BREAK) and end <= latest else 0

    def whole_dates(self) -> Texts:
        """Return the dates, with the stated year added to those that have none."""

        def whole(text: str, year: str) -> str:
            if text not in self.yearless or not year:
                return text
            is_next_year = self.table.recipe.year_means == "run" and text in self.after_new_year
            return f"{text} {int(year) + is_next_year}"

        return Texts.combined(whole, self.written, self.stated)

    def run_years(self) -> Texts:
        """Return the year of each row's run, or a blank."""
        years = Texts.combined(self._run_year, self.written, self.stated)
        own = self.table.known.info.year
        if years.given == [str(own + 1)] and self._is_the_winter_after():
            return years.respelt(lambda year: year and str(own))
        return years

    def _run_year(self, text: str, year: str) -> str:
        if year and self.table.recipe.year_means == "run":
            return year
        day = None if text in self.yearless else self.days.get(text)
        if day and year in ("", str(day.year)) and (run := _run_by_season_dates(day, self.table.known.info)):
            return str(run)
        calendar_year = int(year) if year else day and day.year
        return str(calendar_year - (text in self.after_new_year)) if calendar_year else ""

    def _is_the_winter_after(self) -> bool:
        """A file of nothing but January's surveys shows no run over the new year, but the season does."""
        known = self.table.known
        first, last = season_span(known.info)
        days = [day for text, day in self.days.items() if text not in self.yearless]
        is_late_run = known.span is None or known.span[1] >= date(known.info.year, 10, 1)
        is_within = bool(days) and first <= min(days) and max(days) <= last
        return is_late_run and is_within and self.table.recipe.year_means != "run"


def _nth(day: date) -> int:
    return day.timetuple().tm_yday


def _run_by_season_dates(day: date, info: SeasonInfo) -> int | None:
    """Return the year whose season would hold this day, if all had this one's first and last days."""
    if not (info.starts_on and info.ends_on):
        return None
    for shift in (day.year - info.starts_on.year, day.year - info.ends_on.year):
        if dates.years_later(info.starts_on, shift) <= day <= dates.years_later(info.ends_on, shift):
            return info.year + shift
    return None
