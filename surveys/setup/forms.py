from typing import Any

import msgspec
from django import forms
from django.http import QueryDict

from escapement_site.accounts.models import Program
from surveys.format.columns import (
    FIRST_YEAR,
    LABEL_LENGTH,
    LAST_YEAR,
    NOTES_LENGTH,
    RECOVERIES,
    TAGGING,
    RecordFile,
)
from surveys.format.plan import NAME_LENGTH, Plan, SeasonInfo
from surveys.format.recommended_plan import with_recommended
from surveys.models import Season, Stream
from surveys.setup.starting import plan_for_another_year

UNTAGGED = "nothing"
UNTAGGED_PLAN = Plan(interval="full")  # what such a season starts with, if it is no copy


def date_field(label: str, **options: Any) -> forms.DateField:
    return forms.DateField(label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)


def _entry_choices(file: RecordFile) -> list[tuple[str, str]]:
    optional = [column for column in file.columns if not column.required and column.shown != "always"]
    return [(f"{file.name}.{column.name}", column.title) for column in optional]


class ReachNamesField(forms.CharField):
    """Names separated by commas or line breaks."""

    def clean(self, value: Any) -> list[str]:
        text = super().clean(value).replace("\n", ",")
        names = list(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))
        if any(len(name) > LABEL_LENGTH for name in names):
            raise forms.ValidationError(f"A reach's name has at most {LABEL_LENGTH} characters.")
        return names


class StreamForm(forms.Form):
    name = forms.CharField(label="Stream name", max_length=LABEL_LENGTH)
    reaches = ReachNamesField(required=False, help_text="Names separated by commas, such as 1, 2, 3a, Rack.")

    def __init__(self, data: QueryDict | None, stream: Stream) -> None:
        reaches = ", ".join(reach.name for reach in stream.reaches.all()) if stream.pk else ""
        super().__init__(data, initial={"name": stream.name, "reaches": reaches})
        self.stream = stream

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if self.stream.program.streams.filter(name=name).exclude(pk=self.stream.pk).exists():
            raise forms.ValidationError("The program already has a stream of that name.")
        return name

    def clean_reaches(self) -> list[str]:
        names: list[str] = self.cleaned_data["reaches"]
        used = self.stream.reaches.exclude(uses=None).exclude(name__in=names) if self.stream.pk else ()
        if used:
            kept = ", ".join(reach.name for reach in used)
            raise forms.ValidationError(f"Seasons use these reaches, so they must stay: {kept}.")
        return names


class _SeasonForm(forms.Form):
    name = forms.CharField(max_length=NAME_LENGTH, help_text="Such as “Birkenhead River sockeye 2026”.")
    species = forms.CharField(max_length=LABEL_LENGTH, widget=forms.TextInput({"list": "species"}))
    year = forms.IntegerField(min_value=FIRST_YEAR, max_value=LAST_YEAR)
    stock = forms.CharField(
        required=False,
        max_length=LABEL_LENGTH,
        help_text="Needed only where a stream has two runs, or where tags of other stocks count as strays.",
    )
    starts_on = date_field("First day", required=False, help_text="Entries outside these days get a warning.")
    ends_on = date_field("Last day", required=False)

    others: Any  # the seasons whose names are taken

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if self.others.filter(name=name).exists():
            raise forms.ValidationError("The program already has a season of that name.")
        return name

    def clean_ends_on(self) -> Any:
        first, last = self.cleaned_data.get("starts_on"), self.cleaned_data["ends_on"]
        if first and last and last < first:
            raise forms.ValidationError("The last day is before the first.")
        return last

    def info(self) -> SeasonInfo:
        return SeasonInfo(**{k: v for k, v in self.cleaned_data.items() if k in SeasonInfo.__struct_fields__})


class NewSeasonForm(_SeasonForm):
    tagging = forms.ChoiceField(
        label="What do the crews tag?",
        choices=[
            ("live", "Live fish, which are recovered as carcasses"),
            ("carcass", "Carcasses, which are put back and found again"),
            (UNTAGGED, "Nothing: the fish are counted on walks, or at a fence, tower or sonar"),
        ],
        initial="live",
        required=False,
        widget=forms.RadioSelect,
    )
    copy_of = forms.ModelChoiceField(
        Season.objects.none(),
        label="Start from an earlier season",
        required=False,
        empty_label="No, start afresh",
        help_text="Copies its reaches, plan, sheet fields, tag code releases, and the manuscript's text and "
        "authors, but no field records. For another species or stock, it copies only the reaches.",
    )
    streams = forms.ModelMultipleChoiceField(
        Stream.objects.none(),
        label="Or take the reaches of these streams",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    field_order = ["name", "species", "year", "tagging"]

    def __init__(self, data: QueryDict | None, program: Program, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.others = program.seasons.all()
        for name, choices in (("copy_of", self.others.filter(shelf="")), ("streams", program.streams.all())):
            self.fields[name].queryset = choices  # type: ignore[attr-defined]
            if not choices:
                del self.fields[name]

    def clean_streams(self) -> Any:
        if self.cleaned_data["streams"] and self.cleaned_data.get("copy_of"):
            raise forms.ValidationError("Choose either an earlier season or streams, not both.")
        return self.cleaned_data["streams"]

    def plan(self) -> Plan:
        earlier, tagging = self.cleaned_data.get("copy_of"), self.cleaned_data["tagging"]
        plan = plan_for_another_year(earlier.plan) if earlier else Plan()
        if tagging == UNTAGGED:
            return msgspec.structs.replace(plan, interval=UNTAGGED_PLAN.interval)
        return with_recommended(msgspec.structs.replace(plan, tagging=tagging or plan.tagging))


_BY_SHEET = ("tagging_fields", "recovery_fields", "passage_fields")


class SeasonDetailsForm(_SeasonForm):
    source = forms.CharField(
        required=False, widget=forms.Textarea({"rows": 2}), help_text="A citation, if the data is published."
    )
    notes = forms.CharField(
        required=False,
        max_length=NOTES_LENGTH,
        widget=forms.Textarea({"rows": 3}),
        help_text="Shown with the results, on every page and in every file.",
    )
    printed_ages = forms.ChoiceField(
        label="Ages in reports",
        required=False,
        choices=[("gilbert_rich", "Gilbert-Rich, as 5₂"), ("european", "European, as 1.3")],
    )
    choose_fields = forms.BooleanField(
        label="Show only the fields ticked below",
        required=False,
        help_text="Otherwise the sheets show the usual fields and any that already hold values.",
    )
    tagging_fields = forms.MultipleChoiceField(
        label="Tagging sheet",
        required=False,
        choices=_entry_choices(TAGGING),
        widget=forms.CheckboxSelectMultiple,
    )
    recovery_fields = forms.MultipleChoiceField(
        label="Dead-pitch sheet",
        required=False,
        choices=_entry_choices(RECOVERIES),
        widget=forms.CheckboxSelectMultiple,
    )
    passage_fields = forms.MultipleChoiceField(
        label="Passage sheet",
        required=False,
        choices=[("passage.adipose", "Fin clips")],
        widget=forms.CheckboxSelectMultiple,
    )
    fish_per_card = forms.IntegerField(
        label="Fish on a scale card",
        required=False,
        min_value=1,
        max_value=99,
        help_text="With 10, sample 55501-10 is followed by 55502-1.",
    )

    def __init__(self, data: QueryDict | None, season: Season) -> None:
        chosen = season.entry_fields
        ticks = {"choose_fields": chosen is not None} | dict.fromkeys(_BY_SHEET, chosen)
        super().__init__(data, initial=msgspec.structs.asdict(season.info) | ticks)
        self.others = season.program.seasons.exclude(pk=season.pk)
        self.season = season

    def clean_printed_ages(self) -> str:
        return str(self.cleaned_data["printed_ages"] or self.initial["printed_ages"])

    def info(self) -> SeasonInfo:
        values = self.cleaned_data
        ticked = tuple(name for sheet in _BY_SHEET for name in values[sheet])
        chosen = ticked if values["choose_fields"] else None
        return msgspec.structs.replace(
            super().info(), entry_fields=chosen, own_fields=self.season.info.own_fields
        )
