"""The text's own sign-off. It is written and finished against approved results, without reopening them."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability, User
from estimates.manuscript.showing import manuscript_context
from estimates.manuscript.versions import finished_text, manuscript_version
from estimates.models import computation_of
from estimates.reports.words import counted
from surveys.access import season_view
from surveys.ledger import Edit, SeasonLocked, editing, lock
from surveys.models import Season
from surveys.writing.models import FinishedText
from surveys.writing.storing import latest_version


class TextIsFinished(SeasonLocked):
    def __str__(self) -> str:
        return "The text is finished. It must be reopened, on the manuscript's page, before it can change."


@contextmanager
def editing_text(season: Season, user: User) -> Iterator[Edit]:
    """As `editing`, but an approved season takes the change too, and keeps the revision that was approved."""
    with transaction.atomic():
        lock(season)
        if season.shelf or not season.is_locked:
            with editing(season, user) as edit:
                yield edit
        elif finished_text(season):
            raise TextIsFinished(season)
        else:
            edit = Edit(season, user)
            edit.revision = season.revision
            yield edit


@season_view(Ability.DOWNLOAD)
def finish(request: UserRequest, season: Season) -> HttpResponse:
    """Lists what stands in the way and what needs a tick, and finishes or reopens the text."""
    if request.method != "POST":
        return render(request, "manuscript/finish.html", _readiness(season))
    with transaction.atomic():
        lock(season)
        if "reopen" in request.POST:
            if finished := finished_text(season):
                finished.reopened_at = timezone.now()
                finished.save()
            return redirect("manuscript", season.pk)
        context = _readiness(season)
        if refusal := _refusal(request, context):
            messages.error(request, refusal)
            return redirect("manuscript-finish", season.pk)
        version = manuscript_version(season, None)
        FinishedText.objects.create(
            season=season,
            text_version=version.text_number,
            approved_version=season.approvals.get(reopened_at=None).version,
            packed_report=version.packed_report,
            user=request.user,
        )
    return redirect("manuscript", season.pk)


def _readiness(season: Season) -> dict[str, Any]:
    text = latest_version(season)
    context = manuscript_context(season, computation_of(season).result, text.text, final=True)
    findings = context["manuscript"].findings if "manuscript" in context else ()
    seasons = (season, *context.get("earlier_seasons", ()))
    obstacles = [f"The results of {each} are not approved." for each in seasons if not each.is_locked]
    if "no_draft" in context:
        obstacles.append(context["no_draft"])
    obstacles += [finding.text for finding in findings if finding.is_unresolved]
    to_tick = [finding.text for finding in findings if not finding.is_unresolved]
    if comments := season.text_comments.filter(resolved_at=None).count():
        to_tick.append(f"{counted(comments, 'comment is', 'comments are')} not resolved.")
    seen = hashlib.sha256(
        repr((text.number, [each.revision for each in seasons], to_tick)).encode()
    ).hexdigest()
    return context | {"text": text, "obstacles": obstacles, "to_tick": to_tick, "seen": seen}


def _refusal(request: UserRequest, readiness: dict[str, Any]) -> str:
    """Return why the text cannot be finished, or "". Nobody finishes what they did not see."""
    if readiness.get("finished"):
        return "The text is already finished."
    if readiness["obstacles"]:
        return "The text cannot be finished until these are mended."
    if request.POST.get("seen") != readiness["seen"]:
        return "The text or its results changed after you opened this page. Check them, then finish again."
    if readiness["to_tick"] and "checked" not in request.POST:
        return "Tick the box to say that you have checked these."
    return ""
