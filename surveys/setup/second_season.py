"""Ask before a population gets a second season for one year."""

from collections.abc import Iterable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from surveys.format.plan import SeasonInfo
from surveys.models import Season
from surveys.models.population import Population, Scope, species_key, streams_key
from surveys.populations.filing import seasons_measuring

_CONFIRMED = "is_second"


def seasons_of_year(program_id: int, info: SeasonInfo, stream_ids: Iterable[int]) -> list[Season]:
    """Return the seasons in use of the same species, stock and year, on any of these streams."""
    streams, species = streams_key(set(stream_ids)), species_key(info.species)
    wanted = Population(program_id=program_id, streams=streams, species=species, run=info.stock.strip())
    return [season for season in seasons_measuring([wanted]) if season.year == info.year and not season.shelf]


def notes_on_import(season: Season) -> list[str]:
    """Return a note for each season that an imported one doubles. Scripts import too, so nothing is asked."""
    others = seasons_of_year(season.program_id, season.info, Scope.of_season(season).stream_names)
    advice = "If one of the two is a mistake, archive it in its settings."
    return [
        f"“{other}” covers the same fish in {season.year}. {advice}" for other in others if other != season
    ]


def ask_about(request: HttpRequest, others: list[Season]) -> HttpResponse | None:
    """Return a page that asks, and can send the same form again. It is None if there is nothing to ask."""
    if not others or _CONFIRMED in request.POST:
        return None
    sent = [(name, value) for name, values in request.POST.lists() for value in values]
    return render(request, "setup/second_season.html", {"others": others, "sent": sent, "button": _CONFIRMED})
