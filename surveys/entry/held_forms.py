"""Correcting an entry that could not be stored."""

from typing import Any

from django import forms
from django.http import QueryDict

from surveys.entry.entries import as_json, printable
from surveys.format.columns import Column
from surveys.format.own_fields import own_values
from surveys.models import Record, Season
from surveys.reach_names import ReachCheckingForm

_FIELDS: dict[str, type[forms.Field]] = {
    "date": forms.DateField,
    "time": forms.TimeField,
    "integer": forms.IntegerField,
    "number": forms.FloatField,
}


class CorrectionForm(ReachCheckingForm):
    """Starts with what was sent, however wrong. The ledger judges the result."""

    def __init__(
        self, data: QueryDict | None, season: Season, model: type[Record], sent: dict[str, Any]
    ) -> None:
        super().__init__(
            data, initial={name: printable(value) for name, value in sent.items() if value is not None}
        )
        self.file, reaches = model.file, list(season.reaches.all())
        names = tuple(reach.name for reach in reaches)
        self.own = own_values(sent)  # these are never the cause of a refusal
        for column in model.file.columns:
            field = _field(column, names if column.name == "reach" else column.choices)
            field.label = column.title
            self.fields[column.name] = field
        self.remember_reaches(reaches)

    def values(self) -> dict[str, Any]:
        return {name: as_json(self.cleaned_data[name]) for name in self.file.by_name} | self.own


def _field(column: Column, choices: tuple[str, ...] | tuple[int, ...]) -> forms.Field:
    options = [("", ""), *((choice, choice) for choice in choices)]
    widget = forms.Select(choices=options) if choices else forms.TextInput()
    return _FIELDS.get(column.kind, forms.CharField)(required=column.required, widget=widget)
