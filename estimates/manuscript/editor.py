"""The editor. Whatever it is sent is kept as the author's working copy until it is saved as a version."""

from typing import Any
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.manuscript.finishing import editing_text
from estimates.manuscript.showing import manuscript_context
from estimates.models import computation_of
from estimates.reports.manuscript.edits import EDITS, Edited, Request
from estimates.reports.manuscript.outline import BLANK_TEXT
from estimates.views.results import result_context
from surveys.access import season_view
from surveys.format.findings import FormatError
from surveys.format.writing import checked_text
from surveys.ledger import SeasonLocked
from surveys.models import Season
from surveys.writing.models import TextVersion, WorkingCopy
from surveys.writing.storing import latest_version, save_text

_CONFLICT = (
    "Not saved yet: someone else changed the same passage meanwhile. Both wordings are now in your text, "
    "between marker lines. Keep one, and save again."
)


class _TextField(forms.Field):
    def to_python(self, value: Any) -> str:
        try:
            return checked_text(value or "")
        except FormatError as error:
            raise forms.ValidationError(str(error)) from error


class TextForm(forms.Form):
    text = _TextField(required=False)
    based_on = forms.IntegerField(min_value=0, max_value=2**31 - 1)
    editor = forms.UUIDField()
    # The working copy that this editor began from, and when it was last written.
    continues = forms.UUIDField(required=False)
    continues_at = forms.DateTimeField(required=False)
    edit = forms.ChoiceField(choices=[(name, name) for name in EDITS], required=False)
    key = forms.RegexField(r"^[^{}\n]*\Z", max_length=200, required=False)

    @property
    def problem(self) -> str:
        return " ".join(str(message) for messages in self.errors.values() for message in messages)


@season_view(Ability.ANALYSE)
@never_cache
def editor(request: UserRequest, season: Season) -> HttpResponse:
    if request.method == "POST":
        return _save(request, season)
    latest, copies = latest_version(season), list(_copies(request, season))
    wanted = request.GET.get("copy", "")
    copy = next((copy for copy in copies if wanted in ("", str(copy.editor))), None)
    number = request.GET.get("version", "")
    earlier = (
        TextVersion.objects.filter(season=season, number=number).first()
        if number.isdecimal() and len(number) < 9
        else None
    )
    if earlier:
        copy = None
    text = (copy or earlier or latest).text if copy or latest.number else BLANK_TEXT
    results = result_context(season)
    context = manuscript_context(season, results["result"], text) | {
        "stamp": results["stamp"],
        "text": text,
        "based_on": copy.based_on if copy else latest.number,
        "editor": uuid4(),
        "latest": latest,
        "earlier": earlier,
        "copy": copy,
        "other_copies": [other for other in copies if other is not copy],
        "editing": True,
    }
    return render(request, "manuscript/editor.html", context)


@season_view(Ability.ANALYSE)
@require_POST
def preview(request: UserRequest, season: Season) -> HttpResponse:
    """Keeps the text, makes the edit that a button asks for, and sets the result."""
    form = TextForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"error": form.problem}, status=400)
    sent, result = form.cleaned_data, computation_of(season).result
    edited = Edited(sent["text"])
    context = manuscript_context(season, result, edited.text)
    if sent["edit"] and "manuscript" in context:
        edited = EDITS[sent["edit"]](
            Request(edited.text, sent["key"], context["draft"], context["manuscript"])
        )
        context = manuscript_context(season, result, edited.text)
    unsaved = _keep(request, season, sent | {"text": edited.text})
    latest = latest_version(season)
    newer = (
        f"{latest.user or 'An import'} has saved version {latest.number}."
        if latest.number > sent["based_on"]
        else ""
    )
    html = render_to_string("manuscript/panels.html", context | {"editing": True}, request)
    return JsonResponse({"html": html, "unsaved": unsaved, "newer": newer, **edited._asdict()})


@season_view(Ability.ANALYSE)
@require_POST
def discard(request: UserRequest, season: Season) -> HttpResponse:
    editors = set(request.POST.getlist("discard"))
    for copy in _copies(request, season).defer("text"):
        if str(copy.editor) in editors:
            copy.delete()
    return redirect("manuscript-editor", season.pk)


def _save(request: UserRequest, season: Season) -> HttpResponse:
    form = TextForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"error": form.problem}, status=400)
    sent = form.cleaned_data
    try:
        with editing_text(season, request.user) as edit:
            saved = save_text(edit, sent["text"], sent["based_on"], BLANK_TEXT)
        joined = " It includes what someone else saved meanwhile." if saved.text != sent["text"] else ""
        message = _CONFLICT if saved.conflicts else f"Saved as version {saved.number}.{joined}"
        sent, stored = sent | {"text": saved.text, "based_on": saved.number}, not saved.conflicts
    except SeasonLocked as error:
        message, stored = f"Not saved. {error} Your text is kept for you here.", False
    _keep(request, season, sent)
    if request.get_preferred_type(["text/html", "application/json"]) == "application/json":
        return JsonResponse(
            {"message": message, "saved": stored, "text": sent["text"], "based_on": sent["based_on"]}
        )
    messages.add_message(request, messages.SUCCESS if stored else messages.WARNING, message)
    return redirect("manuscript-editor", season.pk)


def _copies(request: UserRequest, season: Season) -> QuerySet[WorkingCopy]:
    return WorkingCopy.objects.filter(season=season, user=request.user)


def _keep(request: UserRequest, season: Season, sent: dict[str, Any]) -> bool:
    """Returns whether the text differs from the version that it began from."""
    base = TextVersion.objects.filter(season=season, number=sent["based_on"]).first()
    unsaved: bool = sent["text"] != (base.text if base else BLANK_TEXT)
    if unsaved:
        values = {"text": sent["text"], "based_on": sent["based_on"], "at": timezone.now()}
        WorkingCopy.objects.update_or_create(values, season=season, user=request.user, editor=sent["editor"])
    else:
        _copies(request, season).filter(editor=sent["editor"]).delete()
    if sent["continues"] and sent["continues_at"]:  # if it has been written since, its own tab is still open
        _copies(request, season).filter(editor=sent["continues"], at=sent["continues_at"]).delete()
    return unsaved
