"""Importing one file into a season: upload, look over, commit, undo."""

import msgspec
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from surveys.access import season_view
from surveys.format.findings import FormatError
from surveys.imports import storing, work
from surveys.imports.deciding import decisions_from
from surveys.imports.forms import UploadForm
from surveys.imports.lab_status import LAB_FILES, lab_status
from surveys.imports.models import ImportedFile, Upload
from surveys.imports.page import Page
from surveys.imports.waiting import progress_response, take_ending, uploads
from surveys.loading import load_season
from surveys.models import Season


@season_view(Ability.ANALYSE)
def imports(request: UserRequest, season: Season) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        upload = work.receive(form.cleaned_data["file"], season=season, user=request.user)
        return redirect("upload", season.pk, upload.pk)
    context = {
        "season": season,
        "form": form,
        "unfinished": Upload.objects.filter(season=season, packed_ending=None)
        .only("name", "at")
        .order_by("-pk"),
        "imported": ImportedFile.objects.filter(batch__season=season)
        .select_related("batch__user")
        .defer("amended", "removed")
        .order_by("-pk"),
        "labs": lab_status(load_season(season, merge_alike=True, only=LAB_FILES)),
    }
    return render(request, "imports/imports.html", context)


@season_view(Ability.ANALYSE)
def look_over(request: UserRequest, season: Season, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(uploads(), season=season, pk=upload_id)
    if request.method == "POST":
        return _take_decisions(request, season, upload)
    page = _page_of(upload)
    # A large file is not read again for every entry that a crew sends; its commit finds out if they matter.
    if page and upload.is_small and page.revision != season.revision:
        work.ask(upload, Upload.Task.PREVIEW)
        upload = get_object_or_404(uploads(), pk=upload_id)
        page = _page_of(upload)
    if response := progress_response(request, upload, {"season": season, "base": "season.html"}):
        return response
    if page is None:
        return _after_ending(request, season, upload)
    context = {
        "season": season,
        "upload": upload,
        "page": page,
        "preview": page.preview,
        "errors": page.errors,
    }
    return render(request, "imports/look_over.html", context)


def _page_of(upload: Upload) -> Page | None:
    return msgspec.json.decode(bytes(upload.packed_page), type=Page) if upload.packed_page else None


def _take_decisions(request: UserRequest, season: Season, upload: Upload) -> HttpResponse:
    """An import goes ahead only if the form still means what its preview showed."""
    if "discard" in request.POST:
        upload.delete()
        return redirect("imports", season.pk)
    if page := _page_of(upload):
        decided = msgspec.to_builtins(decisions_from(request.POST, page, upload.decisions))
        seen = str(request.POST.get("seen", page.preview.signature if page.preview else ""))[:64]
        task = Upload.Task.COMMIT if "commit" in request.POST else Upload.Task.PREVIEW
        work.ask(upload, task, decided=decided, seen=seen.replace("\x00", ""), user=request.user)
        upload = get_object_or_404(uploads(), pk=upload.pk)
    if upload.packed_ending:
        return _after_ending(request, season, upload)
    return redirect("upload", season.pk, upload.pk)


def _after_ending(request: UserRequest, season: Season, upload: Upload) -> HttpResponse:
    if (ending := take_ending(upload)) and ending.errors:
        messages.error(request, str(FormatError(ending.errors)))
    elif ending:
        messages.success(request, ending.message)
    return redirect("imports", season.pk)


@season_view(Ability.ANALYSE)
@require_POST
def undo(request: UserRequest, season: Season, batch_id: int) -> HttpResponse:
    imported = get_object_or_404(ImportedFile, batch__season=season, pk=batch_id)
    try:
        removed, restored = storing.undo(season, imported, request.user)
    except FormatError as error:
        messages.error(request, str(error))
    else:
        back = f", and brought back the {restored:,} that it replaced" if restored else ""
        messages.success(
            request, f"Removed the {removed:,} records of {imported}{back}. You can import it again."
        )
    return redirect("imports", season.pk)
