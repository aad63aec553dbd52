"""Form fields for the plan's lists, typed as plain text."""

import csv
import io
import re
from datetime import date
from typing import Any

from django import forms


class _ListField(forms.CharField):
    """Shows a list as text and reads it back; text that failed to parse is shown as it was typed."""

    def __init__(self, label: str, help_text: str = "", rows: int = 0) -> None:
        widget = forms.Textarea({"rows": rows}) if rows else forms.TextInput()
        super().__init__(label=label, help_text=help_text, required=False, widget=widget)

    def prepare_value(self, value: Any) -> str:
        return value if isinstance(value, str) else self.show(value or ())

    def clean(self, value: Any) -> Any:
        return self.parse(super().clean(value))

    def show(self, value: Any) -> str:
        return ", ".join(map(str, value))

    def parse(self, text: str) -> Any:
        return _words(text)


class WordsField(_ListField):
    pass


class WholeNumbersField(_ListField):
    def parse(self, text: str) -> list[int]:
        if not all(word.isdecimal() and len(word) < 5 for word in _words(text)):
            raise forms.ValidationError("Enter whole numbers separated by commas.")
        return [int(word) for word in _words(text)]


class DatesField(_ListField):
    def __init__(self, label: str, help_text: str) -> None:
        super().__init__(label, help_text, rows=2)

    def parse(self, text: str) -> list[date]:
        return _dates(text)


class PeriodSetsField(_ListField):
    """A line for each set: its name, a colon, and its start dates."""

    def show(self, value: Any) -> str:
        return "\n".join(f"{name}: {', '.join(map(str, starts))}" for name, starts in dict(value).items())

    def parse(self, text: str) -> dict[str, list[date]]:
        sets: dict[str, list[date]] = {}
        for line in filter(str.strip, text.splitlines()):
            name, _, starts = (part.strip() for part in line.rpartition(":"))
            if not name or name in sets:
                raise forms.ValidationError("Start each line with a name of its own and a colon.")
            sets[name] = _dates(starts)
        return sets


class GroupsField(_ListField):
    """A line for each group, its names separated by commas."""

    def show(self, value: Any) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(value)
        return text.getvalue().strip()

    def parse(self, text: str) -> list[list[str]]:
        rows = csv.reader(text.splitlines(), skipinitialspace=True)
        return [names for row in rows if (names := [name.strip() for name in row if name.strip()])]


def _words(text: str) -> list[str]:
    return [word for word in re.split(r"[,;\s]+", text) if word]


def _dates(text: str) -> list[date]:
    days = []
    for word in _words(text):
        try:
            days.append(date.fromisoformat(word))
        except ValueError:
            raise forms.ValidationError(f"“{word}” is not a date. Write dates like 2026-09-07.") from None
    if days != sorted(set(days)):
        raise forms.ValidationError("Put the dates in order, with none repeated.")
    return days
