"""A season's reaches: a row for each, and a box that takes a list of new ones."""

import re
from typing import Any

from django import forms

from surveys.format.columns import LABEL_LENGTH, METHODS, NOTES_LENGTH
from surveys.setup.pasted_reaches import read_reaches

MOST_REACHES = 500
_LONGEST_LIST = 100_000
_WORD = re.compile(r"[^\W\d]{3}")  # a stream has a name, where a reach may have only a number
_METHOD_NAMES = {
    "mark_recapture": "Mark-recapture",
    "walks": "Stream walks",
    "passage": "Fence, tower or sonar",
}
_METHOD_CHOICES = [(method, _METHOD_NAMES.get(method, method.capitalize())) for method in METHODS]


class ReachForm(forms.Form):
    id = forms.IntegerField(required=False, widget=forms.HiddenInput)
    reach = forms.CharField(max_length=LABEL_LENGTH)
    stream = forms.CharField(max_length=LABEL_LENGTH, widget=forms.TextInput({"list": "streams"}))
    area = forms.CharField(
        required=False, max_length=LABEL_LENGTH, widget=forms.TextInput({"placeholder": "The stream"})
    )
    section = forms.CharField(required=False, max_length=LABEL_LENGTH)
    method = forms.ChoiceField(choices=_METHOD_CHOICES)
    description = forms.CharField(required=False, max_length=NOTES_LENGTH)

    def __init__(self, *args: Any, likely_method: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["method"].initial = likely_method

    def has_changed(self) -> bool:
        """A spare row is empty whatever its method says."""
        return super().has_changed() and not (self.empty_permitted and self.changed_data == ["method"])

    def clean_area(self) -> str:
        return str(self.cleaned_data["area"] or self.cleaned_data.get("stream", ""))


ReachFormSet = forms.formset_factory(
    ReachForm, extra=3, can_delete=True, can_delete_extra=False, max_num=MOST_REACHES
)


class PastedReachesForm(forms.Form):
    prefix = "pasted"

    reaches = forms.CharField(
        label="List of reaches",
        required=False,
        strip=False,
        max_length=_LONGEST_LIST,
        widget=forms.Textarea({"rows": 6, "placeholder": "1, Lower\n2, Lower\n3, Upper"}),
        help_text="A line for each reach or creek: its name, then any section and description. "
        "Columns from a spreadsheet can come with their headings.",
    )
    stream = forms.CharField(
        label="Their stream",
        required=False,
        max_length=LABEL_LENGTH,
        widget=forms.TextInput({"list": "streams"}),
        help_text="Leave it blank if you pasted the names of creeks. Each then becomes a stream of its own.",
    )
    method = forms.ChoiceField(label="How their fish are estimated", required=False, choices=_METHOD_CHOICES)

    def clean_reaches(self) -> list[dict[str, str]]:
        rows = read_reaches(self.cleaned_data["reaches"])
        if len(rows) > MOST_REACHES:
            raise forms.ValidationError(f"The list has {len(rows)} reaches, and the most is {MOST_REACHES}.")
        return rows

    def clean_stream(self) -> str:
        stream: str = self.cleaned_data["stream"]
        unplaced = [row["reach"] for row in self.cleaned_data.get("reaches", ()) if "stream" not in row]
        if not stream and not all(map(_WORD.search, unplaced)):
            raise forms.ValidationError("Name the stream that these reaches are on.")
        return stream

    def rows(self) -> list[dict[str, Any]]:
        rows = []
        for pasted in self.cleaned_data["reaches"]:
            stream = pasted.get("stream") or self.cleaned_data["stream"] or pasted["reach"]
            rows.append({"stream": stream, "area": stream, "method": self.cleaned_data["method"]} | pasted)
        return rows


def part_areas_by_method(rows: list[dict[str, Any]]) -> list[str]:
    """Give an area of their own to reaches whose method is not their stream's first, and return its names.

    An area has one method, so the walks below a fence cannot be in the fence's area.
    """
    methods: dict[str, str] = {}
    parted = []
    for row in rows:
        if methods.setdefault(row["area"], row["method"]) != row["method"] and row["area"] == row["stream"]:
            row["area"] = f"{row['stream']} {row['method'].replace('_', '-')}"
            parted.append(row["area"])
    return list(dict.fromkeys(parted))
