"""The forms of the populations' pages."""

from typing import Any, cast

from django import forms

from surveys.format.columns import FIRST_YEAR, HISTORY, LABEL_LENGTH, LARGEST_COUNT, LAST_YEAR, Column
from surveys.format.populations import Places, Row
from surveys.format.rules import row_errors
from surveys.ledger import complete_values
from surveys.models.fields import field_for
from surveys.records.forms import MeasureField


class ImportForm(forms.Form):
    file = forms.FileField(help_text="CSV or Excel.")
    species = forms.CharField(
        required=False,
        max_length=LABEL_LENGTH,
        help_text="To take only one species, or if the sheet does not name its species.",
    )


class _PlacedForm(forms.Form):
    """Asks which area is meant, where there are several."""

    area = forms.ChoiceField(required=False)

    def __init__(self, places: Places, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        labels = dict.fromkeys((*places.names, *map(places.label, places.populations())))
        parts = [label for label in labels if places.areas_named(label) != places.whole]
        choices = [("", "All together"), *zip(parts, parts, strict=True)]
        widget = forms.Select if parts else forms.HiddenInput
        self.fields["area"] = forms.ChoiceField(choices=choices, required=False, widget=widget, label="Of")


class GoalForm(_PlacedForm):
    prefix = "goal"

    from_year = forms.IntegerField(
        min_value=FIRST_YEAR, max_value=LAST_YEAR, help_text="It holds until the next goal."
    )
    lower = MeasureField(
        label="At least", min_value=0, max_value=LARGEST_COUNT, help_text="Natural spawners."
    )
    upper = MeasureField(label="At most", min_value=0, max_value=LARGEST_COUNT, required=False)
    source = forms.CharField(required=False, max_length=1000)

    def clean_upper(self) -> float | None:
        upper: float | None = self.cleaned_data["upper"]
        if upper is not None and upper < self.cleaned_data.get("lower", 0):
            raise forms.ValidationError("The upper bound is below the lower one.")
        return upper


def _field(column: Column) -> forms.Field:
    options: dict[str, Any] = {"label": column.title}
    if column.kind == "number":
        options["form_class"] = MeasureField
    elif column.is_text and not column.choices:
        options["widget"] = forms.TextInput
    return cast(forms.Field, field_for(column).formfield(**options))


class YearForm(_PlacedForm):
    prefix = "record"

    def __init__(self, places: Places, *arguments: Any, **options: Any) -> None:
        super().__init__(places, *arguments, **options)
        for column in HISTORY.columns:
            if column.name != "area":
                self.fields[column.name] = _field(column)
        self.fields["total"].label = "Natural spawners"
        self.order_fields(["year", "area", "total", "presence"])

    def clean(self) -> Row:
        values = complete_values(HISTORY, self.cleaned_data)
        for error in () if self.errors else row_errors(HISTORY, values):
            self.add_error(error.column, f"{error.message.capitalize()}.")
        return values


class IdentifiersForm(forms.Form):
    prefix = "nuseds"

    pop_id = forms.CharField(label="Population (POP_ID)", required=False, max_length=LABEL_LENGTH)
    gfe_id = forms.CharField(label="Stream (GFE_ID)", required=False, max_length=LABEL_LENGTH)
    subdistrict = forms.CharField(label="Subdistrict (AREA)", required=False, max_length=LABEL_LENGTH)
    watershed_code = forms.CharField(required=False, max_length=LABEL_LENGTH)
    conservation_unit = forms.CharField(required=False, max_length=LABEL_LENGTH)
    run_type = forms.CharField(required=False, max_length=LABEL_LENGTH)
