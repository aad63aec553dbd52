"""Live values: numbers, dates and words that a draft holds as placeholders, so that they follow the data."""

import re
import zlib
from dataclasses import dataclass
from datetime import date

from estimates.reports.document import LiveValue
from estimates.reports.layout import format_number
from estimates.reports.manuscript.outline import slug

_MONTHS = "January February March April May June July August September October November December"
_FRENCH_MONTHS = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"
_SMALL_NUMBERS = "none one two three four five six seven eight nine"
_FRENCH_SMALL_NUMBERS = "aucun un deux trois quatre cinq six sept huit neuf"
_A_NUMBER = re.compile(r"\d")
_LONGEST_NAME_PART = 30


@dataclass(frozen=True)
class Live:
    """What a template sees of a live value. It prints as its placeholder."""

    name: str
    value: float | str | date | None

    def __str__(self) -> str:
        return f"{{{{{self.name}}}}}"

    def __bool__(self) -> bool:
        return bool(self.value)

    @property
    def is_known(self) -> bool:
        return self.value is not None


class LiveValues:
    """A draft's live values by name. Only those with a description are offered in the editor's list.

    Authors' texts hold these names, so never change what a name means.
    """

    def __init__(self, dates_need_years: bool) -> None:
        self.by_name: dict[str, Live] = {}
        self.stored: dict[str, LiveValue] = {}
        self._dates_need_years = dates_need_years
        self._owners: dict[str, tuple[str, ...]] = {}

    def number(self, name: str, value: float | None, description: str = "", decimals: int = 0) -> Live:
        english = "" if value is None else format_number(value, decimals)
        french = english.replace(",", "\u00a0").replace(".", ",")
        return self._add(value, LiveValue(name, description, english, french))

    def percent(self, name: str, value: float | None, description: str = "") -> Live:
        """Return a percentage with one decimal, and without its sign."""
        return self.number(name, value, description, decimals=1)

    def spelled(self, name: str, count: int, description: str = "") -> Live:
        """Return a count that prints in words if it is under ten."""
        if count >= 10:
            return self.number(name, count, description)
        english, french = _SMALL_NUMBERS.split()[count], _FRENCH_SMALL_NUMBERS.split()[count]
        return self._add(count, LiveValue(name, description, english, french))

    def day(self, name: str, day: date | None, description: str = "") -> Live:
        if day is None:
            return self._add(None, LiveValue(name, description))
        year = f" {day.year}" if self._dates_need_years else ""
        english = f"{day.day}\u00a0{_MONTHS.split()[day.month - 1]}{year}"
        french = f"{'1er' if day.day == 1 else day.day}\u00a0{_FRENCH_MONTHS.split()[day.month - 1]}{year}"
        return self._add(day, LiveValue(name, description, english, french))

    def words(self, name: str, english: str, description: str = "", french: str = "") -> Live:
        return self._add(english or None, LiveValue(name, description, english, french or english))

    def optional_words(self, name: str, english: str, french: str, description: str = "") -> Live:
        """Return words that only some seasons need. In the others they print as nothing."""
        return self._add(english, LiveValue(name, description, english, french, is_optional=True))

    def if_numeric(self, name: str, text: str) -> Live | str:
        """Return words that were written outside the templates: live as a whole, if they hold a number."""
        return self.words(name, text) if _A_NUMBER.search(text.replace("95%", "")) else text

    def name(self, *parts: str) -> str:
        """Return a name such as "escapement.upper-river". Two areas that differ never share one."""
        name = ".".join(slug(part)[:_LONGEST_NAME_PART] for part in parts if part)
        if self._owners.setdefault(name, parts) != parts:
            name += f".{zlib.crc32(repr(parts).encode()):x}"
        return name

    def _add(self, value: float | str | date | None, stored: LiveValue) -> Live:
        self.stored[stored.name] = stored
        self.by_name[stored.name] = Live(stored.name, value)
        return self.by_name[stored.name]
