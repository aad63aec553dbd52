"""What pages call the files, their columns and their values."""

from collections.abc import Mapping
from datetime import date, time
from typing import Any

from django.utils.text import capfirst

from surveys.checks.subject import day_words
from surveys.format.columns import FILES, FISH_LABELS
from surveys.format.own_fields import OWN
from surveys.models import RECORD_MODELS, Record

_LISTED_FIRST = (
    "tagging",
    "recoveries",
    "resurveys",
    "walks",
    "passage",
    "removals",
    "visits",
    "sets",
    "index_counts",
)
FILE_TITLES = {name: FILES[name].title for name in (*_LISTED_FIRST, *RECORD_MODELS)}
_IDENTIFYING = ("date", "reach", "activity", "sex", *FISH_LABELS, "code", "group", "year")


def record_name(model: type[Record]) -> str:
    return str(model._meta.verbose_name)


def column_label(file: str, column: str) -> str:
    if file in FILES and column in FILES[file].by_name:
        return FILES[file].by_name[column].title
    return capfirst(column.removeprefix(OWN).replace("_", " "))


def value_words(value: object) -> str:
    """Any value of a record or of the plan, as plain text; a blank is empty."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:.10g}"
        case date():
            return day_words(value)
        case time():
            return f"{value:%H:%M}"
        case dict():
            return "; ".join(f"{key.replace('_', ' ')}: {value_words(part)}" for key, part in value.items())
        case list():
            return ", ".join(
                f"({value_words(p)})" if isinstance(p, dict | list) else value_words(p) for p in value
            )
    return str(value)


def summary(values: Mapping[str, Any]) -> str:
    """Enough to tell one record from its neighbours: "15 Sep 2026, reach 1, male, tag 101"."""
    parts = []
    for name in (name for name in _IDENTIFYING if values.get(name)):
        value = values[name]
        if name == "date" and isinstance(value, str):  # as the history stores it
            value = date.fromisoformat(value)
        speaks_for_itself = name in ("date", "activity", "sex", "year")
        parts.append(value_words(value) if speaks_for_itself else f"{name.replace('_', ' ')} {value}")
    return ", ".join(parts)
