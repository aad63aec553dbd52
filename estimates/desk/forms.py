"""The whole plan as a page's forms. A key that no control shows keeps its value."""

from typing import Any

import msgspec
from django import forms
from django.http import QueryDict

from estimates.analysis.methods.registry import adoptable_methods
from estimates.desk.count_forms import CountTable, TypesForm
from estimates.desk.sections import Section, arrange, what_it_has
from estimates.desk.settings_form import SettingsForm, form_values
from estimates.reports.methods.registry import method_name
from surveys.format.columns import RELEASE_CONDITIONS, SEXES
from surveys.format.findings import FormatError
from surveys.format.plan import CountPlan, Plan
from surveys.format.plan_places import unknown_places
from surveys.format.recommended_plan import REASON, RECOMMENDED
from surveys.format.season_toml import convert_settings
from surveys.models import Season

USUAL_METHOD = "Pooled Petersen"  # when the plan adopts no other
_COUNTED = ("walks", "passage")


def _any_of(label: str, words: tuple[str, ...], blank: str = "Any") -> forms.ChoiceField:
    choices = [("", blank), *((word, word.capitalize()) for word in words)]
    return forms.ChoiceField(label=label, required=False, choices=choices)


def _estimators() -> list[tuple[str, str]]:
    adoptable = ((method.key, method_name(method.key)) for method in adoptable_methods())
    return [("", USUAL_METHOD), *adoptable]


class ExclusionForm(forms.Form):
    min_recaptures = forms.IntegerField(
        label="Recaptured at least", required=False, min_value=1, max_value=1000
    )
    condition = _any_of("Released", RELEASE_CONDITIONS)
    sex = _any_of("Sex at tagging", SEXES)
    reason = forms.CharField(max_length=500)

    def clean(self) -> None:
        if not any(self.cleaned_data.get(key) for key in ("min_recaptures", "condition", "sex")):
            raise forms.ValidationError("Say which fish this rule excludes.")


class AdoptionForm(forms.Form):
    """With no estimator, the row adopts nothing."""

    estimator = forms.ChoiceField(label="Method", required=False, choices=_estimators)
    sex = _any_of("For", SEXES[:3], "Every sex")
    reason = forms.CharField(label="Reason, for the report", required=False, max_length=500)

    def clean_reason(self) -> str:
        reason: str = self.cleaned_data["reason"]
        estimator = self.cleaned_data.get("estimator")
        if estimator == RECOMMENDED:
            return reason or REASON
        if estimator and (not reason or reason == REASON):
            raise forms.ValidationError("Say why this method suits the season, for the report.")
        return reason


Exclusions = forms.formset_factory(
    ExclusionForm, extra=1, can_delete=True, can_delete_extra=False, max_num=50
)
Adoptions = forms.formset_factory(AdoptionForm, extra=1, max_num=3)


class PlanForms:
    def __init__(self, data: QueryDict | None, season: Season, plan: Plan) -> None:
        self.start = plan
        self.reaches = list(season.reaches.all())
        self.has = what_it_has(season, plan, self.reaches)
        self.settings = SettingsForm(data, initial=form_values(plan))
        self.settings.offer_only_what_applies(several_areas="several tagged areas" in self.has)
        self.exclusions = Exclusions(data, prefix="exclude", initial=_as_rows(plan.exclude))
        self.adoptions = Adoptions(data, prefix="adopt", initial=_as_rows(plan.adopt))
        if any(adoption.sex is None for adoption in plan.adopt):
            self.adoptions.extra = 0
        surveys = {reach.area: reach.method for reach in self.reaches if reach.method in _COUNTED}
        planned = {count.area: count for count in plan.counts}
        by_survey: dict[str, dict[int, CountPlan]] = {}
        for position, (name, survey) in enumerate(surveys.items()):
            by_survey.setdefault(survey, {})[position] = planned.get(name, CountPlan(name))
        self.count_tables = [CountTable(data, survey, areas) for survey, areas in by_survey.items()]
        self.counts = [form for table in self.count_tables for form in table.forms]
        areas = dict.fromkeys(reach.area for reach in self.reaches)
        self.types = TypesForm(
            data, {name: planned[name].nuseds_type if name in planned else None for name in areas}
        )

    @property
    def sections(self) -> list[Section]:
        return arrange(self.settings, self.has)

    @property
    def has_errors(self) -> bool:
        rules = (self.exclusions, self.adoptions)
        errors = [form.errors for form in (self.settings, self.types, *self.counts)]
        return any(errors) or any(formset.total_error_count() for formset in rules)

    @property
    def places(self) -> dict[str, list[str]]:
        """What each sample's spatial strata can be made of."""
        spatial = self.start.strata.spatial
        tagged = [reach for reach in self.reaches if reach.method == "mark_recapture"]
        names = {
            "tagging": [*(reach.name for reach in tagged), *sum(spatial.tagging, ())],
            "recovery": [*(reach.section for reach in tagged if reach.section), *sum(spatial.recovery, ())],
        }
        return {sample: list(dict.fromkeys(places)) for sample, places in names.items()}

    def plan(self) -> Plan | None:
        """The plan that was typed, or None with the errors on the forms."""
        if not self.settings.is_bound or self.has_errors:
            return None
        settings = self.settings.applied_to(self.start) | {
            "exclude": _kept_rows(self.exclusions),
            "adopt": [row for row in _kept_rows(self.adoptions) if "estimator" in row],
            "counts": self._count_rows(),
        }
        try:
            plan = convert_settings(settings, Plan)
            errors = unknown_places(plan, {r.name for r in self.reaches}, {r.section for r in self.reaches})
        except FormatError as error:
            errors = [str(error)]
        for message in errors:
            self.settings.add_error(None, message)
        return None if errors else plan

    def _count_rows(self) -> list[dict[str, Any]]:
        rows = {count.area: msgspec.to_builtins(count) for count in self.start.counts}
        edited = {
            form.settings.area: form.keys() for form in self.counts if form.is_bound and form.has_changed()
        }
        for area, number in self.types.changes().items():
            row = edited.get(area) or rows.get(area) or {"area": area}
            edited[area] = {
                key: value for key, value in (row | {"nuseds_type": number}).items() if value is not None
            }
        return [row for area, row in (rows | edited).items() if area not in edited or len(row) > 1]


def _as_rows(rules: tuple[msgspec.Struct, ...]) -> list[dict[str, Any]]:
    return [msgspec.structs.asdict(rule) for rule in rules]


def _kept_rows(formset: Any) -> list[dict[str, Any]]:
    kept = (
        form.cleaned_data for form in formset if form.cleaned_data and not form.cleaned_data.get("DELETE")
    )
    return [{key: value for key, value in row.items() if value and key != "DELETE"} for row in kept]
