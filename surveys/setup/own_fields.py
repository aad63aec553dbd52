"""The page on which an analyst adds the program's own fields to the crews' sheets."""

from typing import Any, get_args

import msgspec
from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from surveys.access import season_view
from surveys.format.columns import FILES, LABEL_LENGTH
from surveys.format.own_columns import namesake
from surveys.format.own_fields import OwnField, SheetFile
from surveys.ledger import SeasonLocked, editing
from surveys.models import Season

_KINDS = {
    "number": "A number",
    "choice": "A choice",
    "yes_no": "Yes or no",
    "text": "Text",
    "position": "The device’s position",
}


class OwnFieldForm(forms.Form):
    name = forms.CharField(max_length=LABEL_LENGTH)
    file = forms.ChoiceField(
        label="Sheet", choices=[("", ""), *((name, FILES[name].title) for name in get_args(SheetFile))]
    )
    kind = forms.ChoiceField(choices=[("", ""), *_KINDS.items()])
    choices = forms.CharField(label="Choices, with commas between", required=False)
    repeats = forms.BooleanField(label="Repeats from fish to fish", required=False)

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if self.errors or values.pop("DELETE"):
            return {"DELETE": not self.errors}
        if namesake(values["name"], FILES[values["file"]].columns):
            raise forms.ValidationError(f"That sheet already has a field “{values['name']}”.")
        words = map(str.strip, values["choices"].split(","))
        try:
            return {"field": msgspec.convert(values | {"choices": list(filter(None, words))}, OwnField)}
        except msgspec.ValidationError as error:
            raise forms.ValidationError(f"It cannot be added: {error}.") from error


OwnFieldForms = forms.formset_factory(OwnFieldForm, extra=2, can_delete=True, max_num=50)


@season_view(Ability.ANALYSE)
def own_fields(request: UserRequest, season: Season) -> HttpResponse:
    initial = [
        msgspec.structs.asdict(field) | {"choices": ", ".join(field.choices)}
        for field in season.info.own_fields
    ]
    formset = OwnFieldForms(request.POST or None, initial=initial)
    errors = []
    if formset.is_valid():
        fields = tuple(row["field"] for row in formset.cleaned_data if "field" in row)
        try:
            with editing(season, request.user) as edit:
                edit.set_info(msgspec.structs.replace(season.info, own_fields=fields))
        except (SeasonLocked, ValueError) as error:
            errors = [str(error)]
        else:
            messages.success(request, "Saved. Each device gets the fields when it next has a signal.")
            return redirect("season-fields", season.pk)
    return render(request, "setup/own_fields.html", {"season": season, "formset": formset, "errors": errors})
