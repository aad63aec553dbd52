"""The plan's single settings as a form. A field named `a__b` is key b of the plan's table a."""

from typing import Any

from django import forms

from estimates.desk.fields import (
    DatesField,
    GroupsField,
    LengthsField,
    PeriodSetsField,
    PoolingField,
    WordsField,
    choice,
    number,
    shown_when,
    switch,
)
from surveys.format.plan import Plan
from surveys.models.season import plan_as_json

_STRATA = [("sex", "Sex"), ("area", "Area"), ("size", "Size")]
_SEX_ERRORS = ("females_as_males", "males_as_females")


class SettingsForm(forms.Form):
    tagging = choice("Fish are tagged", live="Alive", carcass="As carcasses")
    stratify_by = forms.MultipleChoiceField(
        label="Estimate separately by",
        required=False,
        choices=_STRATA,
        widget=forms.CheckboxSelectMultiple,
    )
    size_classes_mm = LengthsField("Size classes start at (mm)", "660 makes two: under 660, and the rest.")
    jacks = choice(
        "Jacks", separate="Estimated on their own", with_males="With the males", none="Not estimated"
    )
    interval = choice(
        "95% limits",
        full="Full: with the corrections' errors",
        normal="As in the reports: ± 1.96 SE",
        poisson="Poisson: for few recaptures",
    )
    target_cv_pct = number(
        "Target precision (CV, %)",
        "A CV of 15% gives limits of about ±30%. The overview warns of a miss.",
        most=100,
    )

    min_days_out = forms.IntegerField(
        label="Fewest days from tagging to recovery",
        help_text="A tag recovered sooner is left out. Early deaths that were never found stay in, "
        "so this tends to raise the estimate.",
        min_value=0,
        max_value=366,
    )

    correct_sex = switch("Correct for errors of sex at tagging")
    correct_missed_tags = switch("Add the tags that resurveys show were missed")
    correct_strays = switch("Correct for tagged fish that moved to another area")
    unsexed_carcasses = choice(
        "Carcasses of unknown sex",
        auto="Decide from how many there are",
        share="Share them between the sexes",
        leave_out="Leave them out",
    )
    females_as_males = number("Share of females tagged as males", "Blank measures it from recoveries.", 0, 1)
    males_as_females = number("Share of males tagged as females", "Give both shares, or neither.", 0, 1)

    assumed_tag_loss_pct = number("Tags lost (%)", "Only where no second mark was used.", 0, 99)
    assumed_tag_loss_se_pct = number("Standard error of tags lost (%)", "It widens the full limits.", 0, 99)
    assumed_drop_back_pct = number("Drop-back (%)", "Tagged fish that die or leave below the surveys.", 0, 99)
    assumed_drop_back_se_pct = number("Standard error of drop-back (%)", "It widens the full limits.", 0, 99)

    periods__tagging = PeriodSetsField("Tagging periods", "tagging")
    periods__recovery = PeriodSetsField("Recovery periods", "recovery")

    strata__temporal__tagging = DatesField("Tagging strata by period", "tagging")
    strata__temporal__recovery = DatesField("Recovery strata by period", "recovery")
    strata__temporal__row_groups = PoolingField("Pooling of tagging periods", "strata__temporal__tagging")
    strata__spatial__tagging = GroupsField("Tagging strata by reach", "tagging")
    strata__spatial__recovery = GroupsField("Recovery strata by section", "recovery")
    strata__spatial__row_groups = PoolingField("Pooling of tagging places", "strata__spatial__tagging")

    open_population__occasions = DatesField("Survey occasions", "recovery")
    open_population__model = choice(
        "Rates of finding and of staying",
        best="The best by AICc",
        constant="Constant",
        capture_varies="Capture varies",
        survival_varies="Survival varies",
        both_vary="Both vary",
    )
    open_population__recoveries_include_tagged = switch(
        "Each day's unmarked carcasses include those tagged that day"
    )

    escapement_by_age = switch("Estimate escapement by age")
    composition = choice("Ages and tag codes", by_area="By area", pooled="Pooled over areas")
    jack_ages = WordsField("Ages of true jacks", "Such as 3.2, 4.3.")
    clip_sample = choice("Clip rate from", recovery="Carcasses", weighted="Tagging and carcasses, weighted")
    natural_broodstock_share = number("Natural-origin share of the broodstock", "pNOB, from 0 to 1.", 0, 1)

    index_expansion = number("Index expansion", "Daily migration = mean 15-minute count × this.")
    tag_target_pct = number("Tagging target (%)", "Of the daily migration.", most=100)

    formula = choice("Formula", ricker="Ricker: (M+1)(C+1)/(R+1)", seber="Seber: one less")
    jack_expansion = number("Jack expansion", "With under 5 jack recaptures: C × this / male recovery rate.")
    round_counts = switch("Round corrected counts of tags to whole fish")

    def offer_only_what_applies(self, several_areas: bool) -> None:
        strata = self.fields["stratify_by"]
        if not several_areas and "area" not in self.initial["stratify_by"]:
            strata.widget.choices = [(key, name) for key, name in _STRATA if key != "area"]
        if not self.initial["size_classes_mm"]:
            shown_when("stratify_by:size", self.fields["size_classes_mm"])

    def clean_stratify_by(self) -> list[str]:
        """Their order means nothing, and must not pass for a change."""
        chosen: list[str] = self.cleaned_data["stratify_by"]
        return (
            list(self.initial["stratify_by"]) if set(chosen) == set(self.initial["stratify_by"]) else chosen
        )

    def clean_size_classes_mm(self) -> list[float]:
        bounds: list[float] = self.cleaned_data["size_classes_mm"]
        if "size" in self.cleaned_data.get("stratify_by", ()) and not bounds:
            raise forms.ValidationError("To estimate by size, give the length at which a class starts.")
        return bounds

    def clean_males_as_females(self) -> float | None:
        share: float | None = self.cleaned_data["males_as_females"]
        if (share is None) != (self.cleaned_data.get("females_as_males") is None):
            raise forms.ValidationError("Give both shares, or neither.")
        return share

    def applied_to(self, plan: Plan) -> dict[str, Any]:
        """The plan's keys with the form's values in their places. A blank goes back to its default."""
        values, settings = dict(self.cleaned_data), plan_as_json(plan)
        rates = [values.pop(name) for name in _SEX_ERRORS]
        for name, value in (values | {"sex_error_rates": None if None in rates else rates}).items():
            *tables, key = name.split("__")
            table = settings
            for part in tables:
                table = table.setdefault(part, {})
            table.pop(key, None)
            if value is not None:
                table[key] = value
        return settings


def form_values(plan: Plan) -> dict[str, Any]:
    values = dict(zip(_SEX_ERRORS, plan.sex_error_rates or (None, None), strict=True))
    for name in SettingsForm.base_fields.keys() - values.keys():
        value: Any = plan
        for key in name.split("__"):
            value = getattr(value, key)
        values[name] = value
    return values
