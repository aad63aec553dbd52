"""Whole seasons in and out, the blank workbook, and the lists for the labs."""

import re

import msgspec
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify

from escapement_site.accounts.access import UserRequest, program_view
from escapement_site.accounts.models import Ability, Program
from escapement_site.responses import CSV, attachment
from surveys.access import season_view
from surveys.format.csv_text import csv_bytes, csv_text
from surveys.format.write import season_zip
from surveys.imports import work
from surveys.imports.blank_workbook import blank_workbook
from surveys.imports.forms import SeasonUploadForm
from surveys.imports.lab_status import LAB_FILES, lab_status
from surveys.imports.page import MOST_SHOWN
from surveys.imports.waiting import progress_response, take_ending, uploads
from surveys.loading import load_season
from surveys.models import Season

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@program_view(Ability.ANALYSE)
def import_whole_season(request: UserRequest, program: Program) -> HttpResponse:
    form = SeasonUploadForm(request.POST, request.FILES) if request.method == "POST" else SeasonUploadForm()
    number = request.GET.get("upload", "")
    if form.is_valid():
        decided = msgspec.to_builtins(form.decisions())
        number = str(
            work.receive(form.cleaned_data["file"], program=program, user=request.user, decided=decided).pk
        )
    upload = (
        uploads().filter(program=program, pk=number).first() if re.fullmatch("[0-9]{1,9}", number) else None
    )
    if upload and upload.task and request.method == "POST":
        return redirect(f"{request.path}?upload={upload.pk}")
    if upload and (response := progress_response(request, upload, {"base": "base.html"})):
        return response
    ending = take_ending(upload) if upload else None
    if ending and ending.season_id:
        messages.success(request, ending.message)
        for note in ending.notes:
            messages.info(request, note)
        return redirect("season", ending.season_id)
    errors = ending.errors if ending else []
    if upload and not form.is_bound:
        form = SeasonUploadForm.as_answered(upload.decisions)
    form.show_questions({error.code for error in errors})
    context = {
        "form": form,
        "program": program,
        "errors": errors[:MOST_SHOWN],
        "has_more": errors[MOST_SHOWN:],
    }
    return render(request, "imports/season.html", context)


@season_view(Ability.DOWNLOAD)
def export_season(request: UserRequest, season: Season) -> HttpResponse:
    content = season_zip(load_season(season), bom="bom" in request.GET)
    status = "approved" if season.is_locked else "preliminary"
    return attachment(
        content, "application/zip", f"{slugify(season.name)}-revision-{season.revision}-{status}.zip"
    )


def template(request: UserRequest) -> HttpResponse:
    return attachment(blank_workbook(), _XLSX, "escapement-template.xlsx")


@season_view(Ability.ANALYSE)
def lab_list(request: UserRequest, season: Season, key: str) -> HttpResponse:
    for status in lab_status(load_season(season, merge_alike=True, only=LAB_FILES)):
        if status.key == key:
            fish = status.still_out.assign(date=status.still_out["date"].dt.date, species=season.species)
            rows = fish.astype(object).where(fish.notna(), None).to_numpy().tolist()
            return attachment(
                csv_bytes(csv_text([list(fish), *rows]), bom=True), CSV, f"{slugify(season.name)}-{key}.csv"
            )
    raise Http404
