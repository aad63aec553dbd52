"""The manuscript as a page, and the history of its text."""

from collections.abc import Iterator
from difflib import SequenceMatcher

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.manuscript.showing import manuscript_context
from estimates.views.results import result_context
from surveys.access import season_view
from surveys.models import Season
from surveys.writing.models import TextVersion
from surveys.writing.storing import latest_version

VERSIONS_A_PAGE = 10
_MOST_WORDS_COMPARED = 2000


@season_view(Ability.READ)
def manuscript(request: UserRequest, season: Season) -> HttpResponse:
    context = result_context(season)
    text = latest_version(season).text
    context |= manuscript_context(context["season"], context["result"], text, final=season.is_locked)
    return render(request, "manuscript/page.html", context)


@season_view(Ability.READ)
def history(request: UserRequest, season: Season) -> HttpResponse:
    versions = TextVersion.objects.filter(season=season).select_related("user").reverse()
    page = Paginator(versions, VERSIONS_A_PAGE).get_page(request.GET.get("page"))
    earlier = versions.filter(number__in=[version.number - 1 for version in page])
    texts = dict(earlier.values_list("number", "text"))
    changes = [
        (version, list(changed_passages(texts.get(version.number - 1, ""), version.text))) for version in page
    ]
    return render(
        request,
        "manuscript/history.html",
        {
            "season": season,
            "page": page,
            "changes": changes,
            "sign_offs": season.finished_texts.defer("packed_report"),
        },
    )


def changed_passages(before: str, after: str) -> Iterator[list[tuple[str, str]]]:
    """Each run of changed lines, as pieces that were "kept", "removed" or "added"."""
    old, new = ([line for line in text.split("\n") if line.strip()] for text in (before, after))
    for change, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if change != "equal":
            was, now = "\n".join(old[old_start:old_end]), "\n".join(new[new_start:new_end])
            yield [(how, words) for how, words in _changed_words(was.split(" "), now.split(" ")) if words]


def _changed_words(old: list[str], new: list[str]) -> Iterator[tuple[str, str]]:
    if max(len(old), len(new)) > _MOST_WORDS_COMPARED:
        yield from (("removed", " ".join(old)), ("added", " ".join(new)))
        return
    for change, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if change != "equal":
            yield "removed", " ".join(old[old_start:old_end])
        yield "kept" if change == "equal" else "added", " ".join(new[new_start:new_end])
