"""The form for one record of any file. It types the values; the ledger judges them."""

from collections.abc import Mapping
from typing import Any
from uuid import uuid4

from django import forms

from surveys.format.columns import LABEL_LENGTH, SCARS, Column, RecordFile
from surveys.format.own_fields import OWN, as_text
from surveys.ledger import RecordRefused
from surveys.models import Season
from surveys.reach_names import ReachCheckingForm
from surveys.records.words import value_words


class ScarsField(forms.MultipleChoiceField):
    """Boxes to tick, stored as "net;hook"."""

    widget = forms.CheckboxSelectMultiple

    def prepare_value(self, value: Any) -> Any:
        return value.split(";") if isinstance(value, str) else value

    def clean(self, value: Any) -> str:
        return ";".join(super().clean(value))


class NotesField(forms.CharField):
    widget = forms.Textarea({"rows": 2})

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class MeasureField(forms.FloatField):
    def prepare_value(self, value: Any) -> Any:
        return int(value) if isinstance(value, float) and value.is_integer() else value


class RecordForm(ReachCheckingForm):
    def __init__(self, file: RecordFile, season: Season, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.columns = (*file.columns, *(field.column for field in season.info.fields_of(file.name)))
        reaches = list(season.reaches.all())
        choices = {"reach": [reach.name for reach in reaches], "tagged_in": [reach.area for reach in reaches]}
        for column in self.columns:
            field = _field(column, column.choices or choices.get(column.name))
            field.label, field.initial = column.title, column.default
            self.fields[column.name] = field
        self.remember_reaches(reaches)

    def values(self) -> dict[str, Any]:
        return {column.name: self.cleaned_data[column.name] for column in self.columns}

    def refuse(self, refusal: RecordRefused) -> None:
        for finding in refusal.findings:
            self.add_error(finding.column or None, f"{finding.message[0].upper()}{finding.message[1:]}.")


class NewRecordForm(RecordForm):
    uuid = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)  # so that a double click adds one fish


class CorrectionForm(RecordForm):
    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=1)

    def corrections(self, opened: Mapping[str, Any]) -> dict[str, Any]:
        """The values that differ from those that the form was opened with."""
        return {
            name: value
            for name, value in self.values().items()
            if _plain(name, value) != _plain(name, opened.get(name))
        }


def _plain(column: str, value: object) -> object:
    """Without the differences that a trip through a form makes by itself."""
    if column == "scars":
        return set(str(value).split(";"))
    if column.startswith(OWN):
        return as_text(value)
    return value if isinstance(value, int | float) else value_words(value).replace("\r\n", "\n").strip()


def _field(column: Column, choices: Any) -> forms.Field:
    required = column.required
    if column.name == "scars":
        return ScarsField(choices=[(scar, scar) for scar in SCARS], required=False)
    if choices is not None:
        blank = [] if column.default else [("", "")]
        options = [*blank, *((choice, choice) for choice in dict.fromkeys(choices))]
        return forms.TypedChoiceField(
            choices=options, coerce=int if column.kind == "integer" else str, required=required
        )
    match column.kind:
        case "date":
            return forms.DateField(required=required, widget=forms.DateInput({"type": "date"}))
        case "time":
            return forms.TimeField(required=required, widget=forms.TimeInput({"type": "time"}, "%H:%M"))
        case "integer":
            return forms.IntegerField(required=required)
        case "number":
            return MeasureField(required=required)
    text = NotesField if column.max_length > LABEL_LENGTH else forms.CharField
    return text(required=required, max_length=column.max_length)
