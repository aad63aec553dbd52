"""The pages on which anyone who may read the manuscript comments on it."""

from io import BytesIO
from itertools import islice

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.manuscript.comments import NotAWordFile, comments_in_word_file
from estimates.manuscript.showing import manuscript_context
from estimates.models import computation_of
from estimates.reports.words import counted
from surveys.access import season_view
from surveys.models import Season
from surveys.writing.models import Comment
from surveys.writing.storing import latest_version

_LONGEST = 5000  # characters
_MOST_FROM_A_FILE = 500


class CommentForm(forms.Form):
    paragraph = forms.CharField(max_length=_LONGEST, required=False, widget=forms.HiddenInput)
    text = forms.CharField(label="Your comment", max_length=_LONGEST, widget=forms.Textarea({"rows": 4}))


@season_view(Ability.READ)
def comment(request: UserRequest, season: Season) -> HttpResponse:
    """Shows the paragraph whose number is given, and takes a comment on it."""
    number = request.GET.get("paragraph", "")
    form = CommentForm(request.POST or None)
    if form.is_valid():
        saved = Comment.objects.create(season=season, user=request.user, **form.cleaned_data)
        return redirect(f"{reverse('manuscript', args=[season.pk])}#comment-{saved.pk}")
    if not form.is_bound:
        context = manuscript_context(
            season, computation_of(season).result, latest_version(season).text, season.is_locked
        )
        chosen = (
            each.paragraph for each in context.get("threads", {}).values() if str(each.number) == number
        )
        form = CommentForm(initial={"paragraph": next(chosen, "")[:_LONGEST]})
    return render(request, "manuscript/comment.html", {"season": season, "form": form})


@season_view(Ability.READ)
@require_POST
def resolve(request: UserRequest, season: Season, comment_id: int) -> HttpResponse:
    found = get_object_or_404(season.text_comments, pk=comment_id)
    if found.user != request.user and Ability.ANALYSE not in request.abilities:
        raise PermissionDenied("Only an analyst, or whoever made a comment, can resolve it.")
    found.resolved_at = timezone.now()
    found.save()
    return redirect("manuscript", season.pk)


@season_view(Ability.READ)
@require_POST
def from_word(request: UserRequest, season: Season) -> HttpResponse:
    """Keeps a Word file's tracked changes and comments as comments. The same file twice adds nothing."""
    try:
        found = list(
            islice(comments_in_word_file(request.FILES.get("file") or BytesIO()), _MOST_FROM_A_FILE + 1)
        )
    except NotAWordFile:
        messages.error(request, "Choose a Word file (.docx). That one could not be read.")
        return redirect("manuscript-comment", season.pk)
    if len(found) > _MOST_FROM_A_FILE:
        messages.error(
            request, f"The file has over {_MOST_FROM_A_FILE} changes and comments, so none was added."
        )
        return redirect("manuscript-comment", season.pk)
    found = [(paragraph[:_LONGEST], text[:_LONGEST]) for paragraph, text in found]
    known = set(season.text_comments.values_list("paragraph", "text"))
    new = [
        Comment(season=season, user=request.user, paragraph=p, text=t)
        for p, t in found
        if (p, t) not in known
    ]
    Comment.objects.bulk_create(new)
    messages.info(request, f"{counted(len(new), 'new comment')} came from the file's changes and comments.")
    return redirect("manuscript", season.pk)
