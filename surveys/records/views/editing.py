"""Adding, correcting, deleting and restoring one record."""

from typing import Any
from uuid import UUID, uuid4

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest, require
from escapement_site.accounts.models import Ability
from surveys.access import season_view
from surveys.ledger import Edit, RecordRefused, RevisionConflict, SeasonLocked, complete_values, editing
from surveys.models import Record, Season
from surveys.records import quality
from surveys.records.filters import records_of
from surveys.records.forms import CorrectionForm, NewRecordForm
from surveys.records.history import changes_of, values_at
from surveys.records.views.lists import model_named
from surveys.records.words import FILE_TITLES, column_label, record_name, summary, value_words

_CARRIED_OVER = ("date", "reach", "crew", "set")


@season_view(Ability.READ)
def add(request: UserRequest, season: Season, file: str) -> HttpResponse:
    model = model_named(file)
    require(request.user, season.program_id, model.ability)
    initial = {name: request.GET[name] for name in _CARRIED_OVER if name in request.GET}
    form = NewRecordForm(model.file, season, request.POST or None, initial=initial)
    if form.is_valid():
        try:
            with editing(season, request.user) as edit:
                record = _add_once(edit, model, form.values(), form.cleaned_data["uuid"])
        except RecordRefused as refusal:
            form.refuse(refusal)
        except SeasonLocked as locked:
            form.add_error(None, str(locked))
        else:
            return _done(request, record, "Added.")
    return render(request, "records/add.html", _about(season, model) | {"form": form})


@season_view(Ability.READ)
def record(request: UserRequest, season: Season, file: str, uuid: UUID) -> HttpResponse:
    stored = get_object_or_404(records_of(season, model_named(file)), uuid=uuid)
    if request.method != "POST":
        return _page(request, season, stored, _form_for(season, stored))
    require(request.user, season.program_id, stored.ability)
    form = CorrectionForm(stored.file, season, request.POST)
    if form.is_valid():
        seen = form.cleaned_data["revision"]
        corrections = form.corrections(values_at(stored, seen))
        try:
            with editing(season, request.user) as edit:
                saved = edit.change(stored, corrections, based_on=seen)
        except RecordRefused as refusal:
            form.refuse(refusal)
        except SeasonLocked as locked:
            form.add_error(None, str(locked))
        except RevisionConflict as conflict:
            return _conflict(request, season, conflict.current, corrections)
        else:
            return _done(request, saved, "Saved." if edit.changed else "Nothing was changed.")
    return _page(request, season, stored, form)


@require_POST
@season_view(Ability.READ)
def set_deleted(request: UserRequest, season: Season, file: str, uuid: UUID, deleted: bool) -> HttpResponse:
    stored = get_object_or_404(records_of(season, model_named(file)), uuid=uuid)
    require(request.user, season.program_id, stored.ability)
    try:
        with editing(season, request.user) as edit:
            stored.refresh_from_db()
            if stored.deleted != deleted and request.POST.get("revision") != str(stored.revision):
                raise RevisionConflict(stored)
            (edit.delete if deleted else edit.restore)(stored)
    except RevisionConflict as conflict:
        messages.error(request, f"{conflict} Nothing was done: check it, then try again.")
    except RecordRefused as refusal:
        messages.error(request, f"It cannot be restored: {refusal.findings[0].message}.")
    else:
        messages.success(request, "Deleted." if deleted else "Restored.")
    return redirect("record", season.pk, file, uuid)


def _add_once(edit: Edit, model: type[Record], values: dict[str, Any], uuid: UUID) -> Record:
    """The same form sent twice adds one record; sent again with other values, it adds another."""
    earlier = model.objects.filter(uuid=uuid).first()
    if (
        earlier
        and earlier.season_id == edit.season.pk
        and not earlier.deleted
        and earlier.values() == complete_values(model.file, values)
    ):
        return earlier
    return edit.add(model, values, uuid4() if earlier else uuid)


def _conflict(request: UserRequest, season: Season, current: Record, mine: dict[str, Any]) -> HttpResponse:
    """Offer this person's corrections on top of the other's, for them to save or drop."""
    theirs = current.values()
    clashes = [
        (column_label(current.file.name, name), value_words(theirs.get(name)), value_words(value))
        for name, value in mine.items()
        if value_words(value) != value_words(theirs.get(name))
    ]
    if not clashes:
        return _done(
            request, current, "The record already has these values. Its history shows who changed it."
        )
    response = _page(request, season, current, _form_for(season, current, **mine), clashes=clashes)
    response.status_code = 409
    return response


def _form_for(season: Season, record: Record, **corrections: Any) -> CorrectionForm:
    initial = record.values() | corrections | {"revision": record.revision}
    return CorrectionForm(record.file, season, initial=initial)


def _done(request: UserRequest, record: Record, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("record", record.season_id, record.file.name, record.uuid)


def _about(season: Season, model: type[Record]) -> dict[str, Any]:
    file = model.file.name
    return {"season": season, "file": file, "file_title": FILE_TITLES[file], "name": record_name(model)}


def _page(
    request: UserRequest, season: Season, record: Record, form: CorrectionForm, **more: Any
) -> HttpResponse:
    values = record.values()
    may_change = record.ability in request.abilities and not season.is_locked
    facts = [(column_label(record.file.name, name), value_words(value)) for name, value in values.items()]
    context = {
        "record": record,
        "summary": summary(values),
        "facts": [(label, words) for label, words in facts[: len(record.file.columns)] if words],
        "alike": {name: str(values[name]) for name in _CARRIED_OVER if values.get(name)},
        "may_change": may_change,
        # What was typed stays in view even when it can no longer be saved.
        "form": form if request.method == "POST" or (may_change and not record.deleted) else None,
        "warnings": quality.warnings_about(season, {record.uuid}),
        "changes": changes_of(record),
        "extra": list((record.extra or {}).items()),
    }
    return render(request, "records/record.html", _about(season, type(record)) | context | more)
