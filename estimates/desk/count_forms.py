"""The plan's settings for single areas: how their counts become an estimate, and their NuSEDS types."""

from datetime import date
from typing import Any

import msgspec
from django import forms
from django.http import QueryDict

from estimates.desk.fields import number, shown_when, switch
from surveys.format.plan import CountPlan
from surveys.setup.forms import date_field

TYPES = range(1, 7)
_CURVES = "trapezoid gaussian"
_FACTORS = (
    "survey_life_days",
    "survey_life_se",
    "observer_efficiency",
    "observer_efficiency_se",
    "peak_factor",
    "peak_factor_sd",
    "fish_per_redd",
    "fish_per_redd_se",
)
# For each kind of survey, the columns of its main table and of the one that is folded away.
_COLUMNS = {
    "walks": (("estimator", *_FACTORS), ("shares_factors", "first_zero", "last_zero", "stated", "reason")),
    "passage": (("device",), ("removed_above", "stated", "reason")),
}


def _error(label: str) -> forms.FloatField:
    return number(label, least=0, most=1e9)


class CountForm(forms.Form):
    """One area's row of the plan's table."""

    area = forms.CharField(strip=False)
    estimator = forms.ChoiceField(
        label="Estimate from",
        required=False,
        choices=[
            ("", "Whichever is filled in"),
            ("trapezoid", "Trapezoid curve"),
            ("gaussian", "Gaussian curve"),
            ("peak", "Peak live plus dead"),
            ("redds", "Redds"),
        ],
    )
    survey_life_days = number("Survey life (days)", most=366)
    survey_life_se = _error("SE of survey life")
    observer_efficiency = number("Observer efficiency", most=10)
    observer_efficiency_se = _error("SE of efficiency")
    peak_factor = number("Peak factor")
    peak_factor_sd = _error("SD of peak factor")
    fish_per_redd = number("Fish per redd")
    fish_per_redd_se = _error("SE of fish per redd")
    shares_factors = switch("Shares its figures with other areas")
    first_zero = date_field("No fish yet on", required=False)
    last_zero = date_field("No fish left on", required=False)
    device = forms.ChoiceField(
        label="Counted by",
        required=False,
        choices=[
            ("", "Not stated"),
            ("fence", "Fence or weir"),
            ("tower", "Tower"),
            ("sonar", "Sonar"),
            ("sonar_aris", "Sonar (ARIS)"),
            ("sonar_didson", "Sonar (DIDSON)"),
            ("video", "Video"),
            ("resistivity", "Resistivity counter"),
        ],
    )
    removed_above = number("Fish removed above the site", least=0, most=1e9)
    stated = number("Your own figure", least=0, most=1e9)
    reason = forms.CharField(label="Reason for your figure", required=False, max_length=500)

    USED_BY = {
        "survey_life_days": _CURVES,
        "survey_life_se": _CURVES,
        "peak_factor": "peak",
        "peak_factor_sd": "peak",
        "fish_per_redd": "redds",
        "fish_per_redd_se": "redds",
    }

    def __init__(self, data: QueryDict | None, settings: CountPlan, position: int, names: list[str]) -> None:
        """`names` are the columns of its table. A row that the page did not have is left unbound."""
        prefix = f"counts-{position}"
        sent = data if data and f"{prefix}-area" in data else None
        super().__init__(sent, initial=msgspec.to_builtins(settings, builtin_types=[date]), prefix=prefix)
        self.settings = settings
        for name, estimators in self.USED_BY.items():
            # With no estimator chosen, every setting shows.
            shown_when(f"{self.add_prefix('estimator')}:{estimators} ", self.fields[name])
        self.fields = {name: self.fields[name] for name in ("area", *names)}

    def clean(self) -> None:
        if self.errors:
            return
        if self.cleaned_data["area"] != self.settings.area:
            raise forms.ValidationError("The season's areas have changed since this page was opened.")
        try:
            msgspec.convert(self.keys(), CountPlan)
        except msgspec.ValidationError as error:
            raise forms.ValidationError(f"For {self.settings.area}, {error}.") from None

    def keys(self) -> dict[str, Any]:
        keys = msgspec.to_builtins(self.settings) | msgspec.to_builtins(self.cleaned_data)
        return {key: value for key, value in keys.items() if value not in (None, "") and value is not False}


class CountTable:
    """The areas of one kind of survey, with their main settings and those that are seldom needed."""

    def __init__(self, data: QueryDict | None, survey: str, areas: dict[int, CountPlan]) -> None:
        """`areas` are by their positions among all the counted areas."""
        self.survey = survey
        self.main_columns, seldom = _COLUMNS[survey]
        # A setting of the other survey shows while it is in use, so that it can be cleared.
        in_use = {name for settings in areas.values() for name in msgspec.to_builtins(settings)}
        others = [name for name in CountForm.base_fields if name not in ("area", *self.main_columns)]
        self.other_columns = [name for name in others if name in seldom or name in in_use]
        names = [*self.main_columns, *self.other_columns]
        self.forms = [CountForm(data, settings, position, names) for position, settings in areas.items()]

    def main_rows(self) -> list[tuple[CountForm, list[forms.BoundField]]]:
        return [(form, [form[name] for name in self.main_columns]) for form in self.forms]

    def other_rows(self) -> list[tuple[CountForm, list[forms.BoundField]]]:
        return [(form, [form[name] for name in self.other_columns]) for form in self.forms]

    @property
    def has_errors(self) -> bool:
        return any(form.errors for form in self.forms)


class TypesForm(forms.Form):
    """A field for each area, under the area's name. A blank leaves the proposed type unconfirmed."""

    prefix = "type"

    def __init__(self, data: QueryDict | None, confirmed: dict[str, int | None]) -> None:
        super().__init__(data, initial=confirmed)
        choices = [("", ""), *((each, str(each)) for each in TYPES)]
        for area in confirmed:
            self.fields[area] = forms.TypedChoiceField(
                choices=choices, coerce=int, empty_value=None, required=False
            )

    def changes(self) -> dict[str, int | None]:
        """An area that was added after the page was opened is not on it, and keeps its type."""
        return {
            area: self.cleaned_data[area] for area in self.changed_data if self.add_prefix(area) in self.data
        }
