"""The page of a population's years. A season has the same page, for all of its populations together."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import add_never_cache_headers
from django.utils.text import slugify

from escapement_site import __version__
from escapement_site.accounts.access import UserRequest, program_view
from escapement_site.accounts.models import Ability, Program
from escapement_site.responses import CSV, attachment
from estimates.downloads.chart_images import chart_response
from estimates.models import computations
from estimates.populations.forms import GoalForm, IdentifiersForm, YearForm
from estimates.populations.years import PopulationYears
from estimates.reports.files import FORMATS
from estimates.reports.files.edition import Edition
from estimates.reports.years.comparison import among_years
from surveys.access import season_view
from surveys.format.csv_text import csv_text
from surveys.format.populations import combined
from surveys.models import ApprovedYear, EarlierYear, Population, PopulationGoal, Season
from surveys.models.population import Scope
from surveys.models.years import POPULATION_MODELS
from surveys.populations import correcting
from surveys.populations.filing import seasons_measuring

_EDITION = Edition("as on record", __version__, "As on record", "The table gives the status of each year.")


def may_change(request: UserRequest) -> bool:
    return bool({Ability.ANALYSE, Ability.APPROVE} & request.abilities)


def scope_of(population: Population) -> Scope:
    """Return the population with the areas that its latest season gave it, or else one for each stream."""
    names = population.stream_names
    reaches = [(stream_id, name, name) for stream_id, name in names.items()]
    for season, scope in reversed(Scope.of_seasons(seasons_measuring([population])).items()):
        if areas := scope.areas_on(population.stream_ids):
            pairs = season.reaches.filter(area__in=areas).values_list("reach__stream", "area")
            reaches = [(stream_id, names[stream_id], area) for stream_id, area in pairs]
            break
    return Scope(population.program_id, population.species, population.run, reaches)


@program_view(Ability.READ)
def population(request: UserRequest, program: Program, population_id: int) -> HttpResponse:
    found = get_object_or_404(program.populations, pk=population_id)
    context = {"program": program, "base": "base.html", "seasons": seasons_measuring([found])}
    return _years_page(request, PopulationYears(scope_of(found)), context)


@season_view(Ability.READ)
def season_years(request: UserRequest, season: Season) -> HttpResponse:
    state = computations().filter(season=season).first()
    among = state and state.result and among_years(state.result.whole_headline, season.year, season.species)
    context = {"program": season.program, "base": "season.html", "season": season, "among": among}
    return _years_page(request, PopulationYears(Scope.of_season(season), season), context)


@program_view(Ability.READ)
def population_file(request: UserRequest, program: Program, population_id: int, name: str) -> HttpResponse:
    return _file(
        request, PopulationYears(scope_of(get_object_or_404(program.populations, pk=population_id))), name
    )


@season_view(Ability.READ)
def season_years_file(request: UserRequest, season: Season, name: str) -> HttpResponse:
    return _file(request, PopulationYears(Scope.of_season(season), season), name)


def _file(request: UserRequest, years: PopulationYears, name: str) -> HttpResponse:
    """Return one of the page's charts, or a download."""
    for chart in years.charts():
        if name == f"{chart.key}.svg":
            return chart_response(request, chart)
    if Ability.DOWNLOAD not in request.abilities:
        raise PermissionDenied("This needs the role of analyst, manager or administrator.")
    filename, extension = f"{slugify(years.title)[:120]}-{name}", name.removeprefix("years.")
    if name == "spawners-and-runs.csv":
        response = attachment(csv_text(years.spawners_and_runs()), CSV, filename)
    elif extension in FORMATS and extension != name:
        response = attachment(
            FORMATS[extension].render(years.report(), _EDITION), FORMATS[extension].media_type, filename
        )
    else:
        raise Http404
    add_never_cache_headers(response)
    return response


def _years_page(request: UserRequest, years: PopulationYears, context: dict[str, Any]) -> HttpResponse:
    scope, year = years.scope, request.GET.get("year", "")
    records = EarlierYear.seen_from(scope).filter(year=year if year.isdecimal() and len(year) == 4 else 0)
    forms = _forms(request, scope, records)
    if request.method == "POST":
        if not may_change(request):
            raise PermissionDenied("This needs the role of analyst, manager or administrator.")
        if done := _change(request, scope, forms):
            messages.success(request, done)
            return redirect(request.path)
    own = list(scope.labels)
    stored = {areas: each for each, areas in scope.populations.items()}
    streams = scope.places.populations()
    context |= forms | {
        "years": years,
        "charts": years.charts(),
        "tables": years.tables(),
        "formats": FORMATS,
        "may_change": may_change(request) and scope.places.whole,
        "parts": [stored[areas] for areas in streams if areas in stored and len(streams) > 1],
        "other_runs": [each for each in scope.of_any_run() if each not in scope.populations],
        "goals": PopulationGoal.objects.filter(population__in=own).select_related("population"),
        "records": records.order_by("population", "part", "deleted", "-pk").select_related(
            "season", "added_by"
        ),
        "disputes": [
            rows
            for model in POPULATION_MODELS
            for rows in correcting.disputes(
                model.seen_from(scope).select_related("population", "season", "added_by")
            )
        ],
        "rival_seasons": correcting.rival_seasons(
            ApprovedYear.standing().filter(population__in=own, part="")
        ).select_related("population", "season"),
    }
    return render(request, "populations/years.html", context)


def _forms(request: UserRequest, scope: Scope, records: QuerySet[EarlierYear]) -> dict[str, Any]:
    """Return the page's forms by name. Only the one that was sent is bound."""

    def sent(name: str) -> QueryDict | None:
        return request.POST if name in request.POST else None

    in_use = [record.values() for record in records if not record.deleted]
    forms: dict[str, Any] = {
        "goal_form": GoalForm(scope.places, sent("save_goal")),
        "year_form": YearForm(scope.places, sent("save_year"), initial=combined(in_use) if in_use else None),
    }
    if len(scope.stream_names) == 1:
        known = [values for each in scope.populations for values in each.identifiers]
        forms["identifiers_form"] = IdentifiersForm(
            sent("save_identifiers"), initial=known[0] if known else None
        )
    return forms


def _change(request: UserRequest, scope: Scope, forms: dict[str, Any]) -> str:
    """Make the change that the button asks for, and return what to say of it; "" if a form has errors."""
    user, own = request.user, list(scope.labels)
    if not scope.places.whole:
        return ""
    if forms["goal_form"].is_valid():
        correcting.set_goal(scope, user=user, **forms["goal_form"].cleaned_data)
        return "The goal is saved."
    if forms["year_form"].is_valid():
        correcting.record_year(scope, forms["year_form"].cleaned_data, user)
        return "The year is saved."
    if (form := forms.get("identifiers_form")) and form.is_valid():
        correcting.set_identifiers(scope, {name: form.cleaned_data[name] for name in form.changed_data}, user)
        return "The identifiers are saved."
    if goal := _pressed(request, "remove_goal", PopulationGoal.objects.filter(population__in=own)):
        correcting.remove_goal(goal, user)
        return "The goal is removed."
    if chosen := _pressed(request, "choose_season", ApprovedYear.objects.filter(population__in=own)):
        correcting.choose_season(chosen, user)
        return f"{chosen.season} now supplies {chosen.year}."
    for model in POPULATION_MODELS:
        if row := _pressed(request, f"choose_{model.file.name}", model.seen_from(scope)):
            correcting.choose(row, user)
            return "That record is now the one in use."
        if row := _pressed(request, f"set_aside_{model.file.name}", model.seen_from(scope)):
            correcting.set_aside(row, user)
            return "That record is set aside. It can be chosen again under its year."
    return ""


def _pressed(request: UserRequest, button: str, rows: QuerySet[Any]) -> Any:
    """Return the row whose id the button sent, if it was that button."""
    number = request.POST.get(button, "")
    return rows.filter(pk=number).first() if number.isdecimal() and len(number) < 18 else None
