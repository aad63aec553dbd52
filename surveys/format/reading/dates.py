"""Dates and times in their usual spellings."""

import re
import unicodedata
from collections.abc import Collection
from datetime import date, timedelta

from surveys.format.reading.numerals import Ambiguous

Span = tuple[date, date]

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME_OF_DAY = re.compile(r"[ T]+\d{1,2}:\d\d.*$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_NUMERIC = re.compile(r"(\d{1,2})(?:/|[-. ](?=\d+[-/. ]))(\d{1,2})(?:[-/. ](\d{4}|\d{2}))?")
_SHORT_YEAR_FIRST = re.compile(r"(3[2-9]|[4-9]\d)[-/. ]\w+[-/. ]\d{1,2}")
_LONGEST = 100  # of a date. The patterns take seconds over a long text
_SERIAL_EPOCH = date(1899, 12, 30)
_SLACK = timedelta(days=45)


def _cleaned(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    return _WEEKDAY.sub("", _TIME_OF_DAY.sub("", unicodedata.normalize("NFKC", text)).lower())


def choose_order(texts: Collection[str], year: int, span: Span | None) -> str:
    """Whether "day" or "month" is first, by the whole column or else the span; "" if it is no matter."""
    doubtful = dict.fromkeys(text for text in sorted(texts) if _NUMERIC.fullmatch(_cleaned(text)))
    readings = {order: [date_or_none(text, year, order) for text in doubtful] for order in ("day", "month")}
    if readings["day"] == readings["month"]:
        return ""
    misfits = {order: days.count(None) for order, days in readings.items()}
    if misfits["day"] != misfits["month"]:
        return min(misfits, key=lambda order: misfits[order])
    span = span or _span_of(set(texts) - doubtful.keys(), year)
    fitting = [
        order
        for order, days in readings.items()
        if span and all(span[0] - _SLACK <= day <= span[1] + _SLACK for day in days if day)
    ]
    if len(fitting) != 1:
        example = next(text for text, a, b in zip(doubtful, *readings.values(), strict=True) if a != b)
        raise Ambiguous("date_order", f"“{example}” could be day first or month first")
    return fitting[0]


def _span_of(texts: Collection[str], year: int) -> Span | None:
    days = [day for text in texts if (day := date_or_none(text, year, ""))]
    return (min(days), max(days)) if days else None


def swapped_by_a_spreadsheet(texts: Collection[str], year: int, order: str) -> set[str]:
    """One that expects the other order leaves 25/9 as text, but makes a real date of 10 March from 3/10."""
    days = {text: day for text in texts if (day := date_or_none(text, year, order))}
    as_text = [day for text, day in days.items() if _NUMERIC.fullmatch(_cleaned(text))]
    real = {text: day for text, day in days.items() if not _NUMERIC.fullmatch(_cleaned(text))}
    if not as_text or any(day.day <= 12 for day in as_text) or any(day.day > 12 for day in real.values()):
        return set()
    first, last = min(as_text) - _SLACK, max(as_text) + _SLACK
    return {
        text
        for text, day in real.items()
        if not first <= day <= last and first <= date(day.year, day.day, day.month) <= last
    }


def date_or_none(text: str, year: int, order: str) -> date | None:
    try:
        return parse_date(text, year, order)
    except ValueError:
        return None


def parse_date(text: str, year: int, order: str) -> date:
    """`year` is the season's: it completes a two-digit year, and stands in for a missing one."""
    text = _cleaned(text)
    if parts := _SHORT_YEAR_FIRST.fullmatch(text):  # too large for a day
        text = f"{whole_year(parts[1], year)}{text[2:]}"
    try:
        if parts := re.fullmatch(r"(\d{4})[-/. ](\d{1,2})[-/. ](\d{1,2})|(\d{4})(\d\d)(\d\d)(?:\.0)?", text):
            return date(*(int(part) for part in parts.groups() if part))
        if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", text):
            return _SERIAL_EPOCH + timedelta(int(text[:5]))
        if parts := _NUMERIC.fullmatch(text):
            day, month = (parts[2], parts[1]) if order == "month" else (parts[1], parts[2])
            return date(whole_year(parts[3] or str(year), year), int(month), int(day))
        return _with_month_name(text, year)
    except (ValueError, OverflowError):
        way = f", {order} first like the rest of the column" if order and _NUMERIC.fullmatch(text) else ""
        raise ValueError(f"is not a date{way}") from None


def _with_month_name(text: str, year: int) -> date:
    (name,) = re.findall(r"[a-z]{3,}", text)
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 2 and len(numbers[0]) == 4:
        numbers.reverse()
    day, written_year = numbers if len(numbers) > 1 else (*numbers, str(year))
    return date(whole_year(written_year, year), _MONTHS.index(name[:3]) + 1, int(day))


def whole_year(written: str, near: int) -> int:
    return int(written) if len(written) != 2 else near + (int(written) - near + 50) % 100 - 50


def parse_time(text: str) -> str:
    """08:30, from 8:30, 0830, 8:30:00 AM or a spreadsheet's fraction of a day. A bare 8 is an hour."""
    if re.fullmatch(r"0?[.,]\d+", text):
        hour, minute = divmod(round(float(text.replace(",", ".")) * 1440), 60)
    elif parts := re.fullmatch(
        r"(\d{1,2})[:h]?(\d\d)(?::\d\d(?:\.\d+)?)?\s*(?:([ap])\.?m\.?)?", text.lower()
    ):
        hour, minute = int(parts[1]), int(parts[2])
        hour = hour % 12 + 12 * (parts[3] == "p") if parts[3] else hour
    elif (minutes := minute_named(text)) is not None:
        hour, minute = divmod(minutes, 60)
    else:
        hour = minute = 99
    if hour > 23 or minute > 59:
        raise ValueError("is not a time of day, like 08:30")
    return f"{hour:02}:{minute:02}"


def lacks_year(text: str) -> bool:
    orders = ("day", "month")
    return any(date_or_none(text, 2000, order) != date_or_none(text, 2004, order) for order in orders) and (
        not re.search(r"\d\D+\w+\D+\d", _cleaned(text))
    )


def without_year(text: str) -> str:
    if parts := _NUMERIC.fullmatch(_cleaned(text)):
        return f"{parts[1]}/{parts[2]}"
    day = date_or_none(text, 2000, "")
    return f"{day.day} {_MONTHS[day.month - 1]}" if day else text


def looks_like_date(text: str) -> bool:
    """A bare number could be a spreadsheet's serial, but is no sign of one."""
    return not re.fullmatch(r"[\d.,]{1,7}", text) and any(
        date_or_none(text, 2000, order) for order in ("day", "month")
    )


def month_number(text: str) -> int | None:
    if text.isdecimal() and len(text) < 3:
        return int(text)
    return _MONTHS.index(text[:3].lower()) + 1 if text[:3].lower() in _MONTHS else None


def year_named(text: str) -> int | None:
    """2023 from 2023, 2023.0, X2023 or the 2023-24 of a winter run."""
    parts = re.fullmatch(r"[XxYy]?((?:18|19|20|21)\d\d)(?:\.0|\s?[-/–]\s?(?:\d\d){1,2})?\*?", text)
    return int(parts[1]) if parts else None


def day_named(text: str) -> int | None:
    """A heading that is a date, as a count of days."""
    day = looks_like_date(text) and (date_or_none(text, 2000, "month") or date_or_none(text, 2000, "day"))
    return day.toordinal() if day else None


def minute_named(text: str) -> int | None:
    """A heading that is a time of day, as minutes from midnight: 6, 06:00, X0600, h6, 6 am or 0600-0700."""
    parts = re.fullmatch(
        r"(?:x|h|hr|hour|period)?[ _]?(\d{1,2}?)(?:[:.h]?(\d\d))?(?::00)?\s*(?:([ap])\.?m\.?|h|hrs?)?"
        r"(?:\s*[-–]\s*[\d:]{1,5}\s*(?:[ap]m)?)?",
        text.lower(),
    )
    if not parts or int(parts[1]) > 24 or int(parts[2] or 0) > 59:
        return None
    hour = int(parts[1]) % 12 + 12 * (parts[3] == "p") if parts[3] else int(parts[1])
    return 60 * hour + int(parts[2] or 0)


def years_later(day: date, years: int) -> date:
    year = min(max(day.year + years, date.min.year), date.max.year)
    return day.replace(year=year, day=28 if (day.month, day.day) == (2, 29) and years else day.day)
