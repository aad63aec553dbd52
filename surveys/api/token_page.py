"""A person's own API tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Action
from escapement_site.accounts.security_log import log_request
from surveys.api.models import Token, issue_token


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What it is for, such as “R scripts on my laptop”.")
    may_write = forms.BooleanField(label="Let it change records, as far as my role allows", required=False)


@never_cache
def tokens(request: UserRequest) -> HttpResponse:
    form, secret = TokenForm(request.POST or None), ""
    if form.is_valid():
        rights = "reads and writes" if form.cleaned_data["may_write"] else "reads only"
        log_request(request, Action.TOKEN_MADE, f"{form.cleaned_data['name']}: {rights}")
        # Shown in this answer and not after a redirect, which would have to store it on the way.
        form, secret = TokenForm(), issue_token(request.user, **form.cleaned_data)
    context = {
        "form": form,
        "secret": secret,
        "tokens": Token.objects.filter(user=request.user, revoked_at=None),
    }
    return render(request, "api/tokens.html", context)


@require_POST
def revoke(request: UserRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(Token, user=request.user, pk=token_id)
    token.revoked_at = token.revoked_at or timezone.now()
    token.save(update_fields=["revoked_at"])
    log_request(request, Action.TOKEN_REVOKED, token.name)
    messages.success(request, f"“{token}” is revoked, and no longer works.")
    return redirect("api-tokens")
