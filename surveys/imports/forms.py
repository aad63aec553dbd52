from typing import Any

from django import forms

from surveys.format.findings import FormatError
from surveys.format.plan import NAME_LENGTH
from surveys.format.reading import limits
from surveys.format.reading.recipe import ONE_FISH, QUESTIONS, Recipe
from surveys.imports.models import Decisions

_LIMIT = f"Up to {limits.LARGEST_FILE // limits.MEGABYTE} MB and {limits.MOST_ROWS:,} rows."
_ANSWERED = (*(name for name, question in QUESTIONS.items() if question.has_flag), "count_column")


class UploadForm(forms.Form):
    file = forms.FileField(label="CSV, TSV, XLSX or XLS file", max_length=200, help_text=_LIMIT)

    def clean_file(self) -> Any:
        upload = self.cleaned_data["file"]
        try:
            limits.check_size(upload.size, upload.name)
            limits.unpacked_size(upload.read(), upload.name)
            upload.seek(0)
        except FormatError as error:
            raise forms.ValidationError(str(error)) from error
        return upload


class SeasonUploadForm(UploadForm):
    file = forms.FileField(label="Zip of a season folder, or a workbook", max_length=200, help_text=_LIMIT)
    name = forms.CharField(label="Store it under another name", required=False, max_length=NAME_LENGTH)

    count_column = forms.CharField(
        label="The column that counts the fish of a row",
        required=False,
        max_length=200,
        help_text=f"Its heading, or “{ONE_FISH}” if each row is one fish.",
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in (name for name in _ANSWERED if name in QUESTIONS):
            choices = [("", "Tell from the files"), *QUESTIONS[name].answers.items()]
            self.fields[name] = forms.ChoiceField(
                label=QUESTIONS[name].label, required=False, choices=choices
            )

    @classmethod
    def as_answered(cls, decisions: Decisions) -> "SeasonUploadForm":
        answers = {name: getattr(decisions.choices, name) for name in _ANSWERED}
        return cls(initial={"name": decisions.season_name, **answers})

    def show_questions(self, asked: set[str]) -> None:
        """Only those that the files have raised."""
        for name in _ANSWERED:
            if name not in asked and not self[name].value():
                del self.fields[name]

    def decisions(self) -> Decisions:
        choices = Recipe(**{name: self.cleaned_data[name] for name in _ANSWERED})
        return Decisions(choices=choices, season_name=self.cleaned_data["name"])
