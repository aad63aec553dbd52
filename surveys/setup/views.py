from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from escapement_site.accounts.access import UserRequest, program_view
from escapement_site.accounts.models import Ability, Program, User
from surveys.access import season_view
from surveys.format.findings import FormatError
from surveys.format.recommended_plan import follows_recommendation
from surveys.ledger import SeasonLocked, editing
from surveys.models import Reach, Season, Status, Stream
from surveys.models.population import Scope
from surveys.models.season import Shelf
from surveys.reaches import set_reaches
from surveys.setup.forms import UNTAGGED, UNTAGGED_PLAN, NewSeasonForm, SeasonDetailsForm, StreamForm
from surveys.setup.reach_forms import PastedReachesForm, ReachFormSet, part_areas_by_method
from surveys.setup.second_season import ask_about, seasons_of_year
from surveys.setup.shelving import bring_back, held_entries, is_empty, put_away
from surveys.setup.starting import is_same_run, start_from_season, start_from_streams


@program_view(Ability.ANALYSE)
def streams(request: UserRequest, program: Program, stream_id: int | None = None) -> HttpResponse:
    stream = (
        Stream(program=program) if stream_id is None else get_object_or_404(program.streams, pk=stream_id)
    )
    form = StreamForm(request.POST or None, stream)
    if form.is_valid():
        _save_stream(stream, form.cleaned_data["name"], form.cleaned_data["reaches"], request.user)
        messages.success(request, f"Saved {stream}.")
        return redirect("streams", program.pk)
    context = {"program": program, "streams": program.streams.prefetch_related("reaches"), "form": form}
    return render(request, "setup/streams.html", context)


@transaction.atomic
def _save_stream(stream: Stream, name: str, reach_names: list[str], user: User) -> None:
    stream.name = name
    stream.save()
    stream.reaches.exclude(name__in=reach_names).delete()
    for reach_name in reach_names:
        Reach.objects.get_or_create(stream=stream, name=reach_name)
    # Approved seasons keep the name that they were approved under.
    for season in (
        Season.objects.filter(reaches__reach__stream=stream, shelf="")
        .exclude(status=Status.APPROVED)
        .distinct()
    ):
        with editing(season, user) as edit:
            rows = [
                {"id": r.pk, **r.values()} | ({"stream": name} if r.reach.stream_id == stream.pk else {})
                for r in season.reaches.select_related("reach")
            ]
            set_reaches(edit, rows)


@program_view(Ability.ANALYSE)
def new_season(request: UserRequest, program: Program) -> HttpResponse:
    year = timezone.localdate().year
    initial: dict[str, object] = {"year": year}
    copy = request.GET.get("copy", "")
    if earlier := program.seasons.filter(pk=copy).first() if copy.isdecimal() else None:
        year = max(year, earlier.year + 1)
        name = earlier.name.replace(str(earlier.year), str(year))
        initial = {
            "name": name,
            "species": earlier.species,
            "year": year,
            "stock": earlier.stock,
            "copy_of": earlier,
            "tagging": earlier.plan.tagging if earlier.reaches.filter(method="mark_recapture") else UNTAGGED,
        }
    form = NewSeasonForm(request.POST or None, program, initial)
    if form.is_valid():
        earlier, chosen = form.cleaned_data.get("copy_of"), form.cleaned_data.get("streams", ())
        stream_ids = Scope.of_season(earlier).stream_names if earlier else [stream.pk for stream in chosen]
        if question := ask_about(request, seasons_of_year(program.pk, form.info(), stream_ids)):
            return question
        try:
            if earlier:
                season = _copy(request, earlier, form)
            else:
                method = "walks" if form.cleaned_data["tagging"] == UNTAGGED else "mark_recapture"
                season = start_from_streams(program, chosen, form.info(), form.plan(), request.user, method)
        except FormatError as error:
            form.add_error(None, str(error))
        else:
            if earlier and not is_same_run(earlier, season.species, season.stock):
                return redirect("plan", season.pk)  # it has its reaches, but none of its factors
            return redirect("season-reaches", season.pk)
    return render(request, "setup/new_season.html", {"form": form, "program": program})


def _copy(request: UserRequest, earlier: Season, form: NewSeasonForm) -> Season:
    info = form.info()
    if not is_same_run(earlier, info.species, info.stock):
        del form.cleaned_data["copy_of"]  # so that its plan starts afresh
        text = "These are other fish, so only the reaches were copied. Set their own factors in the plan."
        messages.info(request, text)
    elif form.plan().adopt and not follows_recommendation(earlier.plan):
        messages.info(request, "This season starts with the recommended estimate. Plan can change that.")
    return start_from_season(earlier, info, form.plan(), request.user)


@season_view(Ability.ANALYSE)
def season_details(request: UserRequest, season: Season) -> HttpResponse:
    form = SeasonDetailsForm(request.POST or None, season)
    if form.is_valid():
        info = form.info()
        if info.year != season.year or not is_same_run(season, info.species, info.stock):
            others = seasons_of_year(season.program_id, info, Scope.of_season(season).stream_names)
            if question := ask_about(request, others):
                return question
        try:
            with editing(season, request.user) as edit:
                edit.set_info(info)
        except SeasonLocked as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, "The season's details are saved.")
            return redirect("season-setup", season.pk)
    context = {"season": season, "form": form}
    return render(request, "setup/season_details.html", context)


@season_view(Ability.ANALYSE)
def season_reaches(request: UserRequest, season: Season) -> HttpResponse:
    initial = [{"id": reach.pk, **reach.values()} for reach in season.reaches.all()]
    likely, errors = _likely_for_new_reaches(season, initial), []
    formset = ReachFormSet(
        request.POST or None, initial=initial, form_kwargs={"likely_method": likely["method"]}
    )
    pasted = PastedReachesForm(request.POST or None, initial=likely)
    if formset.is_valid() and pasted.is_valid():
        rows = [row for row in formset.cleaned_data if row.get("reach") and not row.get("DELETE")]
        # A reach that someone added while this page was open is not on it, and must stay.
        shown = {form.cleaned_data.get("id") for form in formset}
        rows += [row for row in initial if row["id"] not in shown] + pasted.rows()
        parted = part_areas_by_method(rows)
        if question := ask_about(request, _seasons_on_new_streams(season, rows)):
            return question
        try:
            with editing(season, request.user) as edit:
                set_reaches(edit, rows)
        except (FormatError, SeasonLocked) as error:
            errors = str(error).splitlines()
        else:
            names = ", ".join(reach.name for reach in season.reaches.all())
            messages.success(request, f"The reaches are saved: {names or 'none'}.")
            for area in parted:
                messages.info(
                    request,
                    f"An area has one method, so “{area}” is an area of its own. The areas are added up, "
                    "which is right only if no fish is counted in both, as with walks below a fence.",
                )
            return redirect("season-reaches" if "more" in request.POST else "season", season.pk)
    context = {
        "season": season,
        "formset": formset,
        "pasted": pasted,
        "errors": errors,
        "streams": season.program.streams.all(),
    }
    return render(request, "setup/reaches.html", context)


def _seasons_on_new_streams(season: Season, rows: list[dict[str, Any]]) -> list[Season]:
    """Return the year's other seasons of the same run, on any stream that these reaches would add."""
    names = {row["stream"].casefold() for row in rows}
    added = season.program.streams.exclude(reaches__uses__season=season)
    stream_ids = [stream.pk for stream in added if stream.name.casefold() in names]
    return seasons_of_year(season.program_id, season.info, stream_ids)


@season_view(Ability.ANALYSE)
def shelf(request: UserRequest, season: Season) -> HttpResponse:
    wanted = request.POST.get("shelf")
    if wanted in Shelf.values:
        name = season.name
        put_away(season, Shelf(wanted), request.user)
        messages.success(request, f"{name} is {season.shelf}.")
        return redirect("home")
    if wanted == "":
        bring_back(season, request.user)
        messages.success(request, f"{season} is back in use.")
        return redirect(season)
    context = {"season": season, "is_empty": is_empty(season), "held": held_entries(season).count()}
    return render(request, "setup/shelf.html", context)


def _likely_for_new_reaches(season: Season, reaches: list[dict[str, Any]]) -> dict[str, str]:
    if len({reach["stream"] for reach in reaches}) > 1:
        return {"method": reaches[-1]["method"]}
    if reaches:
        return {name: reaches[-1][name] for name in ("stream", "method")}
    return {"method": "walks" if season.plan == UNTAGGED_PLAN else "mark_recapture"}
