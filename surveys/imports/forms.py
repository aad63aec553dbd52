from typing import Any

from django import forms

from surveys.format.findings import FormatError
from surveys.format.plan import NAME_LENGTH
from surveys.format.reading import limits
from surveys.format.reading.choices import Choices
from surveys.imports.mapping_form import ANSWERS

_LIMIT = f"Up to {limits.LARGEST_FILE // limits.MEGABYTE} MB and {limits.MOST_ROWS:,} rows."


class UploadForm(forms.Form):
    file = forms.FileField(label="CSV, TSV, XLSX or XLS file", max_length=200, help_text=_LIMIT)

    def clean_file(self) -> Any:
        upload = self.cleaned_data["file"]
        try:
            limits.check_size(upload.size, upload.name)
        except FormatError as error:
            raise forms.ValidationError(str(error)) from error
        return upload


class SeasonUploadForm(UploadForm):
    file = forms.FileField(label="Zip of a season folder, or a workbook", max_length=200, help_text=_LIMIT)
    name = forms.CharField(label="Store it under another name", required=False, max_length=NAME_LENGTH)

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        for question, (label, options) in ANSWERS.items():
            choices = [("", "Tell from the files"), *options]
            self.fields[question] = forms.ChoiceField(label=label, required=False, choices=choices)

    def choices(self) -> Choices:
        return Choices(**{question: self.cleaned_data[question] for question in ANSWERS})
