"""The downloads page, the files that it links to, and the summary of a year."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability, Program
from escapement_site.responses import CSV, attachment
from estimates.downloads.chart_images import chart_response
from estimates.downloads.editions import (
    approved_edition,
    filename,
    latest_edition,
    version_of,
)
from estimates.downloads.models import Download
from estimates.downloads.preparing import request_download
from estimates.downloads.year_summary import summarise
from estimates.manuscript.versions import manuscript_version
from estimates.models import BULKY, computation_of
from estimates.reports.charts.contents import chart_table
from estimates.reports.document import Chart, Table
from estimates.reports.files import FORMATS, MANUSCRIPT_FORMATS
from estimates.reports.files.csv_files import stamped_figures_csv, table_csv
from estimates.reports.files.edition import Edition
from estimates.reports.manuscript.compose import NoDraft
from estimates.views.results import result_context
from surveys.access import season_view, seasons_of
from surveys.models import EarlierYear, Season

YEARS_SHOWN = 12  # as tabs, around the one that is open


@season_view(Ability.DOWNLOAD)
def downloads(request: UserRequest, season: Season) -> HttpResponse:
    context = result_context(season)
    result = context["result"]
    approvals = season.approvals.select_related("approved_by", "result").order_by("-version")
    context |= {
        "formats": FORMATS,
        "manuscript_formats": MANUSCRIPT_FORMATS,
        "edition": result and latest_edition(context["computation"], result),
        "approvals": [
            (approval, approved_edition(approval, approval.result))
            for approval in approvals.defer(*(f"result__{name}" for name in BULKY))
        ],
    }
    return render(request, "downloads/season.html", context)


@season_view(Ability.DOWNLOAD)
@never_cache
def report_file(request: UserRequest, season: Season, extension: str) -> HttpResponse:
    """The file if it is ready, or else the page that shows its progress."""
    if extension not in FORMATS:
        raise Http404
    number = _version_number(request)
    return _file_or_progress(request_download(version_of(season, number), number, extension))


@season_view(Ability.DOWNLOAD)
@never_cache
def manuscript_file(request: UserRequest, season: Season, extension: str) -> HttpResponse:
    if extension not in MANUSCRIPT_FORMATS:
        raise Http404
    number = _version_number(request)
    version = manuscript_version(season, number)
    if version.result.report.draft is None:
        messages.info(request, str(NoDraft()))
        return redirect("downloads", season.pk)
    return _file_or_progress(request_download(version, number, extension))


def _file_or_progress(download: Download) -> HttpResponse:
    if download.is_ready:
        return _finished(download)
    return redirect("download-progress", download.season_id, download.pk)


@season_view(Ability.DOWNLOAD)
@never_cache
def progress(request: UserRequest, season: Season, download_id: int) -> HttpResponse:
    download = (
        Download.objects.defer("content", "packed_report").filter(season=season, pk=download_id).first()
    )
    if download is None:  # it has expired
        return redirect("downloads", season.pk)
    if request.get_preferred_type(["text/html", "application/json"]) == "application/json":
        return JsonResponse(
            {"percent": download.percent, "step": download.step, "failed": bool(download.failure)}
        )
    return render(request, "downloads/progress.html", {"season": season, "download": download})


@season_view(Ability.DOWNLOAD)
@never_cache
def prepared_file(request: UserRequest, season: Season, download_id: int) -> HttpResponse:
    download = get_object_or_404(Download, season=season, pk=download_id)
    if not download.is_ready:
        return redirect("download-progress", season.pk, download.pk)
    current = manuscript_version if download.is_manuscript else version_of
    if download.edition.approved and download.edition != current(season, download.version).edition:
        return redirect(download.request_address)  # the season or its text was reopened meanwhile
    return _finished(download)


@season_view(Ability.DOWNLOAD)
@never_cache
def table_file(request: UserRequest, season: Season, key: str) -> HttpResponse:
    version = version_of(season, _version_number(request))
    report, edition = version.result.report, version.edition
    for block in report.blocks():
        if isinstance(block, Table | Chart) and block.key == key:
            content = table_csv(chart_table(block) if isinstance(block, Chart) else block, report, edition)
            return _stamped(content, CSV, f"{report.title} {key}", edition, "csv")
    raise Http404


@season_view(Ability.DOWNLOAD)
@never_cache
def figures_file(request: UserRequest, season: Season) -> HttpResponse:
    version = version_of(season, _version_number(request))
    report, edition = version.result.report, version.edition
    content = stamped_figures_csv(version.result.figures, report, edition)
    return _stamped(content, CSV, f"{report.title} all numbers", edition, "csv")


@season_view(Ability.READ)
def chart_image(request: UserRequest, season: Season, key: str) -> HttpResponse:
    result = computation_of(season).result
    for chart in result.report.charts() if result else ():
        if chart.key == key:
            return chart_response(request, chart)
    raise Http404


def year_summary(request: UserRequest, year: int | None = None) -> HttpResponse:
    programs, years = _programs_and_years(request, year)
    context: dict[str, object] = {"formats": FORMATS}
    if years:
        shown = year or years[0]
        nearest = sorted(years, key=lambda other: abs(other - shown))[:YEARS_SHOWN]
        report, edition = summarise(programs, shown, for_analysis=False)
        context |= {
            "year": shown,
            "years": sorted(nearest, reverse=True),
            "report": report,
            "edition": edition,
        }
    return render(request, "downloads/year.html", context)


@never_cache
def year_file(request: UserRequest, year: int, extension: str) -> HttpResponse:
    """A few tables, so it is made within the request. Only the workbook has a row for each population."""
    programs, _ = _programs_and_years(request, year)
    if extension not in FORMATS:
        raise Http404
    report, edition = summarise(programs, year, for_analysis=extension == "xlsx")
    content = FORMATS[extension].render(report, edition)
    return _stamped(content, FORMATS[extension].media_type, report.title, edition, extension)


def _programs_and_years(request: UserRequest, wanted: int | None) -> tuple[list[Program], list[int]]:
    """Return the programs from which the user may download, and their years, the latest first."""
    programs = list(Program.objects.filter(pk__in=request.user.program_ids(Ability.DOWNLOAD)))
    if not programs:
        raise PermissionDenied("This needs the role of analyst, manager or administrator in a program.")
    recorded = EarlierYear.objects.filter(population__program__in=programs, deleted=False)
    years = set(recorded.values_list("year", flat=True).distinct())
    years |= set(seasons_of(request.user, Ability.DOWNLOAD).values_list("year", flat=True))
    if wanted is not None and wanted not in years:
        raise Http404
    return programs, sorted(years, reverse=True)


def _version_number(request: UserRequest) -> int | None:
    try:
        return int(request.GET["version"]) if "version" in request.GET else None
    except ValueError:
        raise Http404 from None


def _finished(download: Download) -> HttpResponse:
    content, media_type = bytes(download.content or b""), download.file_format.media_type
    subject = f"{download.season.name} manuscript" if download.is_manuscript else download.season.name
    return _stamped(content, media_type, subject, download.edition, download.extension)


def _stamped(content: bytes, media_type: str, subject: str, edition: Edition, extension: str) -> HttpResponse:
    return attachment(content, media_type, filename(subject, edition, extension))
