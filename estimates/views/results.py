"""A season's report, chapter by chapter, and the stamp that keeps an open page current."""

from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.models import Computation, computation_of, computations
from estimates.reports.build import CHAPTERS
from estimates.views.bias_grid import bias_page
from surveys.access import season_view
from surveys.models import Season


def result_context(season: Season) -> dict[str, Any]:
    """What every page that shows results needs."""
    computation = computation_of(season)
    result = computation.result
    return {
        "season": computation.season,
        "computation": computation,
        "result": result,
        "stamp": _stamp(computation),
    }


@season_view(Ability.READ)
def report_start(request: UserRequest, season: Season) -> HttpResponse:
    return redirect("chapter", season.pk, "escapement")


@season_view(Ability.READ)
def chapter(request: UserRequest, season: Season, key: str) -> HttpResponse:
    title = next((title for known, title, _ in CHAPTERS if known == key), None)
    if title is None:
        raise Http404
    context = result_context(season)
    chapters = context["result"].report.chapters if context["result"] else ()
    shown = next((chapter for chapter in chapters if chapter.key == key), None)
    context |= {"chapters": chapters, "chapter": shown, "title": title}
    context["may_decide"] = Ability.ANALYSE in request.abilities and not season.is_locked
    if shown and key == "bias":
        context["bias"] = bias_page(shown, context["result"].headline.bias_results)
    return render(request, "estimates/chapter.html", context)


@season_view(Ability.READ)
@never_cache
def result_state(request: UserRequest, season: Season) -> HttpResponse:
    """An open page asks this, and fetches itself again when the stamp differs from its own.

    An overview names its result. Until there is a later one, the answer holds the parts that have changed,
    because the whole page would first have to check every record again.
    """
    computation = computations().filter(season=season).first() or Computation(season=season)
    state = {"stamp": _stamp(computation)}
    if computation.state == "stale" and request.GET.get("overview_of") == str(computation.result_id):
        context = {
            "season": computation.season,
            "computation": computation,
            "result": computation.result,
            "newer_total": computation.newer_total,
        }
        state["parts"] = render_to_string("estimates/recomputing.html", context)
    return JsonResponse(state)


def _stamp(computation: Computation) -> str:
    newest = f"{computation.result_id}-{computation.total_revision}-{computation.has_latest_total}"
    return f"{newest}-{computation.state}-{computation.season.status}"
