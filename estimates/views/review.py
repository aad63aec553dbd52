"""The sign-off page, and what changed since an approved version."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.desk.differences import plan_differences
from estimates.manuscript.showing import manuscript_context
from estimates.models import BULKY, Result, computation_of
from estimates.reports.comparison import headline_table
from estimates.reports.layout import format_day
from estimates.reports.words import counted
from estimates.signoff import (
    Step,
    StepRefused,
    obstacle_to_approval,
    obstacle_to_review,
    open_moves,
    take_step,
)
from estimates.views.overview import judged_result
from surveys.access import season_view
from surveys.format.columns import NOTES_LENGTH
from surveys.format.plan import Plan
from surveys.format.season_toml import convert_settings
from surveys.models import Season
from surveys.writing.storing import latest_version

CHANGES_A_PAGE = 100


class StepForm(forms.Form):
    step = forms.CharField()
    text = forms.CharField(
        label="Comment or reason", required=False, max_length=NOTES_LENGTH, widget=forms.Textarea({"rows": 3})
    )
    result = forms.IntegerField(required=False)
    # The page insists on it. The server does not, since scripts that approve know of no such field.
    knowingly = forms.BooleanField(required=False)


@season_view(Ability.DOWNLOAD)
def review(request: UserRequest, season: Season) -> HttpResponse:
    form = StepForm(request.POST or None)
    if form.is_valid():
        step, seen_result = form.cleaned_data["step"], form.cleaned_data["result"]
        text = form.cleaned_data["text"]
        if step == Step.APPROVE and form.cleaned_data["knowingly"]:
            text = _with_acknowledgement(text, season)
        try:
            take_step(season, request.user, step, text, seen_result)
        except StepRefused as refusal:
            form.add_error(None, str(refusal))
        else:
            return redirect("review", season.pk)
    approvals = season.approvals.select_related("approved_by", "result")
    context = judged_result(season)
    context |= {
        "form": form,
        "unsettled": list(_unsettled(season, context)),
        "has_tags": season.has_tags,
        "since": _since_last_version(season, context["result"]),
        "writing": (writing := latest_version(season)),
        "to_check": _things_to_check(season, context["result"], writing.text),
        "moves": open_moves(season, request.user),
        "obstacle": obstacle_to_approval(context["computation"]),
        "obstacle_to_review": obstacle_to_review(context["computation"]),
        "notes": season.review_notes.select_related("user"),
        "approvals": approvals.defer(*(f"result__{name}" for name in BULKY)).order_by("-version"),
    }
    return render(request, "estimates/review.html", context)


def _with_acknowledgement(text: str, season: Season) -> str:
    """Return the comment with what the manager approved in spite of, which a later page may not show."""
    unsettled = " ".join(_unsettled(season, judged_result(season)))
    return f"{text}\nAcknowledged: {unsettled}".strip() if unsettled else text


def _unsettled(season: Season, judged: dict[str, Any]) -> Iterator[str]:
    """What does not block an approval, but must not pass unnoticed."""
    if warnings := len(judged["unreviewed_warnings"]):
        yield f"{counted(warnings, 'warning needs', 'warnings need')} review."
    if records := sum(each.records for each in judged["miscounts"]):
        yield f"{counted(records, 'unlikely count needs', 'unlikely counts need')} checking."
    if entries := judged["waiting_entries"]:
        yield f"The total leaves out {counted(entries, 'held field entry', 'held field entries')}."
    if season.ends_on and season.ends_on > timezone.localdate():
        yield f"The season runs until {format_day(season.ends_on)}, so more fish may come."


def _things_to_check(season: Season, result: Result | None, text: str) -> int:
    manuscript = manuscript_context(season, result, text).get("manuscript") if text else None
    return len(manuscript.findings) if manuscript else 0


def _since_last_version(season: Season, result: Result | None) -> dict[str, Any] | None:
    """What sets this result apart from the last version that was approved and then reopened."""
    approval = season.approvals.exclude(reopened_at=None).select_related("result").last()
    if approval is None or result is None:
        return None
    earlier = approval.result
    changes = season.changes.filter(
        season_revision__gt=earlier.revision, season_revision__lte=result.revision
    )
    names = (f"Version {approval.version}", "Now")
    then, now = (convert_settings(each.plan_settings, Plan) for each in (earlier, result))
    return {
        "approval": approval,
        "comparison": headline_table(earlier.headline, result.headline, names),
        "plan_changes": list(plan_differences(then, now)),
        "record_changes": changes.exclude(subject="plan").count(),
    }


@season_view(Ability.DOWNLOAD)
def changes_since(request: UserRequest, season: Season, version: int) -> HttpResponse:
    """Up to the next approved version, or else up to now."""
    approval = get_object_or_404(season.approvals, version=version)
    following = season.approvals.filter(version=version + 1).first()
    changes = season.changes.filter(season_revision__gt=approval.result.revision).select_related(
        "user", "batch"
    )
    if following:
        changes = changes.filter(season_revision__lte=following.result.revision)
    later = following.result if following else computation_of(season).result or approval.result
    names = (f"Version {version}", f"Version {version + 1}" if following else "Latest result")
    context = {
        "season": season,
        "approval": approval,
        "following": following,
        "comparison": headline_table(approval.result.headline, later.headline, names),
        "changes": Paginator(changes, CHANGES_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "estimates/changes_since.html", context)
