"""The sign-off page, and what changed since an approved version."""

from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.models import BULKY, computation_of
from estimates.reports.comparison import headline_table
from estimates.signoff import StepRefused, obstacle_to_approval, open_moves, take_step
from estimates.views.results import leading_notices, loose_ends, result_context
from surveys.access import season_view
from surveys.format.columns import NOTES_LENGTH
from surveys.models import Season

CHANGES_A_PAGE = 100


class StepForm(forms.Form):
    step = forms.CharField()
    text = forms.CharField(
        label="Comment or reason", required=False, max_length=NOTES_LENGTH, widget=forms.Textarea({"rows": 3})
    )
    result = forms.IntegerField(required=False)


@season_view(Ability.DOWNLOAD)
def review(request: UserRequest, season: Season) -> HttpResponse:
    form = StepForm(request.POST or None)
    if form.is_valid():
        try:
            take_step(season, request.user, *(form.cleaned_data[key] for key in ("step", "text", "result")))
        except StepRefused as refusal:
            form.add_error(None, str(refusal))
        else:
            return redirect("review", season.pk)
    context = result_context(season) | loose_ends(season)
    approvals = season.approvals.select_related("approved_by", "result")
    context |= {
        "form": form,
        "notices": leading_notices(context["result"], ("problem", "warning")),
        "moves": open_moves(season, request.user),
        "obstacle": obstacle_to_approval(context["computation"]),
        "notes": season.review_notes.select_related("user"),
        "approvals": approvals.defer(*(f"result__{name}" for name in BULKY)).order_by("-version"),
    }
    return render(request, "estimates/review.html", context)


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
