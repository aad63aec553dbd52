"""The list of seasons, a season's overview, and its report."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability, Program
from estimates.models import Computation, Result, computation_of, computations, computations_for
from estimates.reports.build import CHAPTERS
from estimates.reports.document import Chapter, Notice
from surveys.access import season_view, seasons_of
from surveys.entry.held import waiting_count
from surveys.models import Season
from surveys.records.quality import open_warning_count

_URGENCY = ("problem", "warning", "info")


def season_list(request: UserRequest) -> HttpResponse:
    states = computations_for(seasons_of(request.user))
    programs = [
        {
            "program": program,
            "abilities": request.user.abilities_in(program.pk),
            "rows": [state for state in states if state.season.program_id == program.pk],
        }
        for program in Program.objects.filter(pk__in=request.user.program_ids())
    ]
    context = {"programs": programs, "may_download": states and request.user.program_ids(Ability.DOWNLOAD)}
    return render(request, "estimates/season_list.html", context)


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


def loose_ends(season: Season) -> dict[str, int]:
    return {"open_warnings": open_warning_count(season), "waiting_entries": waiting_count(season)}


def leading_notices(result: Result | None, levels: Sequence[str] = _URGENCY) -> list[tuple[Notice, Chapter]]:
    """The most urgent first."""
    return [
        (block, chapter)
        for level in levels
        for chapter in (result.report.chapters if result else ())
        for block in chapter.blocks
        if isinstance(block, Notice) and block.overview and block.level == level
    ]


@season_view(Ability.READ)
def overview(request: UserRequest, season: Season) -> HttpResponse:
    context = result_context(season)
    chapters = context["result"].report.chapters if context["result"] else ()
    context |= {"chapters": chapters, "has_reaches": season.reaches.exists()}
    context["notices"] = leading_notices(context["result"])
    context |= loose_ends(season)
    return render(request, "estimates/overview.html", context)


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
    return render(
        request, "estimates/chapter.html", context | {"chapters": chapters, "chapter": shown, "title": title}
    )


@season_view(Ability.READ)
@never_cache
def result_state(request: UserRequest, season: Season) -> HttpResponse:
    """An open page asks this, and fetches itself again when the stamp differs from its own."""
    computation = computations().filter(season=season).first() or Computation(season=season)
    return JsonResponse({"stamp": _stamp(computation)})


def _stamp(computation: Computation) -> str:
    return f"{computation.result_id}-{computation.state}-{computation.season.status}"
