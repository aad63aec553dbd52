"""Lead the owner of an empty installation to its first administrator.

Only someone who can read the server's output has the link, so a stranger cannot get there first.
"""

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from escapement_site.accounts.forms import FirstAdministratorForm
from escapement_site.accounts.models import PASSWORD_BACKEND, Action, Membership, Program, Role, User
from escapement_site.accounts.password_links import link_path
from escapement_site.accounts.security_log import log_event


def needs_first_administrator() -> bool:
    return not User.objects.exists()


def first_run_path() -> str:
    return reverse("first-run", args=[_token()])


def _token() -> str:
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:32]


@login_not_required
def first_run(request: HttpRequest, token: str) -> HttpResponse:
    if not needs_first_administrator() or not constant_time_compare(token, _token()):
        raise Http404
    imported = Program.objects.first()
    form = FirstAdministratorForm(request.POST or None, initial={"program": imported})
    if not form.is_valid():
        return render(request, "accounts/first_run.html", {"form": form})
    with transaction.atomic():
        form.instance.is_superuser = True
        user = form.save()
        program, _ = Program.objects.get_or_create(name=form.cleaned_data["program"])
        Membership.objects.create(user=user, program=program, role=Role.ADMINISTRATOR)
        log_event(user.username, Action.MADE_OWNER, user.username)
    if not user.may_use_password:
        return redirect(link_path(user))
    login(request, user, PASSWORD_BACKEND)
    return redirect("home")
