from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.text import slugify

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from escapement_site.responses import CSV, attachment
from estimates.analysis.season import Analysis
from estimates.exchange import psc
from estimates.exchange.nuseds import nuseds_csv
from estimates.exchange.review import NO_REVIEW_PACK, review_zip
from estimates.models import Result, computation_of
from surveys.access import season_view
from surveys.format.csv_text import csv_bytes, csv_text
from surveys.format.data import SeasonData
from surveys.loading import load_season
from surveys.models import Season


@season_view(Ability.DOWNLOAD)
def nuseds(request: UserRequest, season: Season) -> HttpResponse:
    def write(data: SeasonData, result: Result) -> str:
        return nuseds_csv(data, result.figures, result.headline, season.is_locked)

    return _export(request, season, "nuseds", write)


@season_view(Ability.DOWNLOAD)
def psc_recoveries(request: UserRequest, season: Season) -> HttpResponse:
    def write(data: SeasonData, result: Result) -> str:
        rows = ([row.get(name) for name in psc.COLUMNS] for row in psc.recovery_rows(data, result.figures))
        return csv_text([psc.COLUMNS, *rows])

    return _export(request, season, "cwt-recoveries", write)


@season_view(Ability.DOWNLOAD)
def review_pack(request: UserRequest, season: Season) -> HttpResponse:
    analysis = Analysis(load_season(season, merge_alike=True))
    content = review_zip(analysis, f"revision {season.revision}")
    if content is None:
        messages.info(request, NO_REVIEW_PACK)
        return redirect("downloads", season.pk)
    name = f"{slugify(season.name)}-review-pack-revision-{season.revision}.zip"
    return attachment(content, "application/zip", name)


def _export(
    request: UserRequest, season: Season, kind: str, write: Callable[[SeasonData, Result], str]
) -> HttpResponse:
    """These files join records to results, so both must be of one revision."""
    data, result = load_season(season, merge_alike=True), computation_of(season).result
    if result is None or result.revision != season.revision:
        messages.error(request, "The results are behind the data. Try again when they have been recomputed.")
        return redirect("downloads", season.pk)
    status = "approved" if season.is_locked else "preliminary"
    name = f"{slugify(season.name)}-{kind}-revision-{result.revision}-{status}.csv"
    return attachment(csv_bytes(write(data, result), bom="bom" in request.GET), CSV, name)
