"""The plan's settings for single areas: how their counts become an estimate, and their NuSEDS types."""

from typing import Any

import msgspec
from django import forms
from django.http import QueryDict

from estimates.desk.fields import number, shown_when
from surveys.format.plan import CountPlan

TYPES = range(1, 7)
_CURVES = "trapezoid gaussian"


def _error(label: str) -> forms.FloatField:
    return number(label, "It widens the limits.", 0, 1e9)


class CountForm(forms.Form):
    area = forms.CharField(widget=forms.HiddenInput, strip=False)
    estimator = forms.ChoiceField(
        label="Estimate from",
        help_text="Walks need one of these: a survey life, a peak factor, or the fish per redd.",
        required=False,
        choices=[
            ("", "Whichever the settings allow"),
            ("trapezoid", "Area under the curve, trapezoid"),
            ("gaussian", "Area under the curve, Gaussian"),
            ("peak", "Peak live plus dead"),
            ("redds", "Redds"),
        ],
    )
    survey_life_days = number("Survey life (days)", "How long a fish can be counted alive.", most=366)
    survey_life_se = _error("Standard error of survey life")
    observer_efficiency = number("Observer efficiency", "The share seen, from 0 to 1.", most=10)
    observer_efficiency_se = _error("Standard error of efficiency")
    peak_factor = number("Peak factor", "Escapement = the peak count × this.")
    peak_factor_sd = _error("Standard deviation of the factor")
    fish_per_redd = number("Fish per redd")
    fish_per_redd_se = _error("Standard error of fish per redd")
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
    removed_above = number(
        "Fish removed above the site", "Only those not in the records of removals.", 0, 1e9
    )
    stated = number("Your own figure", "It is used, and the computed one stays beside it.", 0, 1e9)
    reason = forms.CharField(label="Reason for your figure", required=False, max_length=500)

    USED_BY = {
        "survey_life_days": _CURVES,
        "survey_life_se": _CURVES,
        "peak_factor": "peak",
        "peak_factor_sd": "peak",
        "fish_per_redd": "redds",
        "fish_per_redd_se": "redds",
    }

    def __init__(self, data: QueryDict | None, settings: CountPlan, survey: str, position: int) -> None:
        initial = msgspec.to_builtins(settings)
        super().__init__(data, initial=initial, prefix=f"counts-{position}")
        self.settings = settings
        for name, estimators in self.USED_BY.items():
            # With no estimator chosen, every setting shows.
            shown_when(f"{self.add_prefix('estimator')}:{estimators} ", self.fields[name])
        if survey == "passage":
            unused = self.fields.keys() - {"area", "device", "removed_above", "stated", "reason"}
        else:
            unused = {"device", "removed_above"}
        for name in unused - initial.keys():
            del self.fields[name]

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
        keys = msgspec.to_builtins(self.settings) | self.cleaned_data
        return {key: value for key, value in keys.items() if value not in (None, "")}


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
