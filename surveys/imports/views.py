"""Importing one file into a season: upload, look over, commit, undo."""

from datetime import timedelta

import msgspec
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from surveys.access import season_view
from surveys.format.data import SeasonData
from surveys.format.findings import FormatError
from surveys.imports import mapping_form, storing
from surveys.imports.forms import UploadForm
from surveys.imports.lab_status import LAB_FILES, lab_status
from surveys.imports.models import ImportedFile, Upload
from surveys.imports.preview import preview
from surveys.imports.reading import ReadUpload, read_upload
from surveys.loading import load_season
from surveys.models import Season

UPLOADS_KEPT = timedelta(days=7)
MOST_SHOWN = 100


@season_view(Ability.ANALYSE)
def imports(request: UserRequest, season: Season) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        Upload.objects.filter(at__lt=timezone.now() - UPLOADS_KEPT).only("pk").delete()
        file = form.cleaned_data["file"]
        upload = Upload.objects.create(season=season, user=request.user, name=file.name, content=file.read())
        return redirect("upload", season.pk, upload.pk)
    context = {
        "season": season,
        "form": form,
        "imported": ImportedFile.objects.filter(batch__season=season)
        .select_related("batch__user")
        .order_by("-pk"),
        "labs": lab_status(load_season(season, merge_alike=True, only=(*LAB_FILES, "fecundity"))),
    }
    return render(request, "imports/imports.html", context)


@season_view(Ability.ANALYSE)
def look_over(request: UserRequest, season: Season, upload_id: int) -> HttpResponse:
    upload, stored = get_object_or_404(Upload, season=season, pk=upload_id), load_season(season)
    try:
        read = read_upload(upload, stored)
        if request.method == "POST":
            return _take_decisions(request, upload, read, stored)
    except FormatError as error:
        messages.error(request, str(error))
        return redirect("imports", season.pk)
    errors = [error for reading in read.readings for error in reading.errors]
    context = {
        "season": season,
        "upload": upload,
        "read": read,
        "kinds": mapping_form.KINDS,
        "parts": [(name, mapping_form.KINDS[name]) for name in read.lab_parts],
        "columns": list(mapping_form.column_fields(read)),
        "missing": list(mapping_form.missing_fields(read)),
        "values": [
            (name, fields, any(f.needed or f.value for f in fields))
            for name, fields in mapping_form.value_groups(read)
        ],
        "errors": errors,
        "notes": [note for reading in read.readings for note in reading.findings if note.level == "note"],
        "earlier": storing.earlier_import(upload, read),
        "preview": None if errors else preview(read.readings, stored, read.decisions.add_repeats),
        "shown": f":{MOST_SHOWN}",
    }
    return render(request, "imports/look_over.html", context)


def _take_decisions(
    request: UserRequest, upload: Upload, shown: ReadUpload, stored: SeasonData
) -> HttpResponse:
    """An import goes ahead only if the form still means what its preview showed."""
    upload.decided = msgspec.to_builtins(mapping_form.decisions_from(request.POST, shown))
    upload.save(update_fields=["decided"])
    if "commit" in request.POST:
        read = read_upload(upload, stored)
        if _outcome(read) == _outcome(shown) and not any(reading.errors for reading in read.readings):
            records = storing.commit(upload, read, request.user)
            messages.success(
                request, f"Imported {records:,} record{'s' * (records != 1)} from {upload.name}."
            )
            return redirect("imports", upload.season_id)
        messages.info(request, "Your choices changed what would be imported. Check the new preview first.")
    return redirect("upload", upload.season_id, upload.pk)


def _outcome(read: ReadUpload) -> object:
    readings = [(r.file.name, r.headings, r.meanings, r.frame.index.tolist()) for r in read.readings]
    return read.sheet.name, read.decisions.add_repeats, readings


@season_view(Ability.ANALYSE)
@require_POST
def undo(request: UserRequest, season: Season, batch_id: int) -> HttpResponse:
    imported = get_object_or_404(ImportedFile, batch__season=season, pk=batch_id)
    removed = storing.undo(season, imported, request.user)
    messages.success(request, f"Removed the {removed:,} records of {imported}. You can import it again.")
    return redirect("imports", season.pk)
