"""Whole seasons in and out, the blank workbook, and the lists for the labs."""

from dataclasses import replace

import msgspec
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify

from escapement_site.accounts.access import UserRequest, program_view
from escapement_site.accounts.models import Ability, Program
from escapement_site.responses import CSV, attachment
from surveys.access import season_view
from surveys.format.csv_text import csv_text
from surveys.format.findings import MOST_LISTED, Finding, FormatError
from surveys.format.read import read_source
from surveys.format.reading.sources import open_content
from surveys.format.write import season_zip
from surveys.importing import import_season
from surveys.imports.blank_workbook import blank_workbook
from surveys.imports.forms import SeasonUploadForm
from surveys.imports.lab_status import LAB_FILES, lab_status
from surveys.loading import load_season
from surveys.models import Season

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@program_view(Ability.ANALYSE)
def import_whole_season(request: UserRequest, program: Program) -> HttpResponse:
    form = SeasonUploadForm(request.POST, request.FILES) if request.method == "POST" else SeasonUploadForm()
    errors: list[Finding] = []
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            data = read_source(open_content(file.read(), file.name), form.choices())
            info = msgspec.structs.replace(data.info, name=form.cleaned_data["name"] or data.info.name)
            season = import_season(replace(data, info=info), program, request.user, file.name)
        except FormatError as error:
            errors = error.findings
        else:
            messages.success(request, f"Imported {season}.")
            for note in data.reading_notes[:MOST_LISTED]:
                messages.info(request, str(note))
            if more := len(data.reading_notes[MOST_LISTED:]):
                messages.info(request, f"There were {more:,} more notes like these.")
            return redirect(season)
    return render(
        request, "imports/season.html", {"form": form, "program": program, "errors": errors, "shown": ":100"}
    )


@season_view(Ability.DOWNLOAD)
def export_season(request: UserRequest, season: Season) -> HttpResponse:
    content = season_zip(load_season(season))
    status = "approved" if season.is_locked else "preliminary"
    return attachment(
        content, "application/zip", f"{slugify(season.name)}-revision-{season.revision}-{status}.zip"
    )


def template(request: UserRequest) -> HttpResponse:
    return attachment(blank_workbook(), _XLSX, "escapement-template.xlsx")


@season_view(Ability.ANALYSE)
def lab_list(request: UserRequest, season: Season, key: str) -> HttpResponse:
    for status in lab_status(load_season(season, merge_alike=True, only=(*LAB_FILES, "fecundity"))):
        if status.key == key:
            fish = status.still_out.assign(date=status.still_out["date"].dt.date, species=season.species)
            rows = fish.astype(object).where(fish.notna(), None).to_numpy().tolist()
            return attachment(csv_text([list(fish), *rows]), CSV, f"{slugify(season.name)}-{key}.csv")
    raise Http404
