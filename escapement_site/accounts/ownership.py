"""The owners' page: every account of the installation, who owns it, and who is disabled."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Action, User
from escapement_site.accounts.people import password_link_page
from escapement_site.accounts.security_log import log_request


class ChangeRefused(Exception):
    pass


def accounts(request: UserRequest) -> HttpResponse:
    _require_owner(request)
    people = User.objects.order_by("-is_active", "-is_superuser", "name", "username")
    people = people.select_related("identity").prefetch_related("memberships__program")
    return render(request, "accounts/accounts.html", {"people": people})


@require_POST
def change_account(request: UserRequest, user_id: int) -> HttpResponse:
    _require_owner(request)
    person, action = get_object_or_404(User, pk=user_id), request.POST.get("action", "")
    if action == "link":
        return password_link_page(request, person)
    if action not in _CHANGES:
        return redirect("accounts")
    try:
        with transaction.atomic():
            # Two owners who remove each other at the same moment must not both succeed.
            owners = list(User.objects.select_for_update().filter(is_superuser=True, is_active=True))
            if request.user not in owners:
                raise PermissionDenied("You no longer own this installation.")
            person.refresh_from_db()
            outcome = _CHANGES[action](person)
            if not User.objects.filter(is_superuser=True, is_active=True).exists():
                raise ChangeRefused("The installation needs an owner. Make someone else an owner first.")
            log_request(request, Action(action), person.username)
    except ChangeRefused as refusal:
        messages.error(request, str(refusal))
        return redirect("accounts")
    messages.success(request, outcome)
    return redirect("home" if person == request.user else "accounts")


def _require_owner(request: UserRequest) -> None:
    if not request.user.is_superuser:
        raise PermissionDenied("This page is for the owners of the installation.")


def _make_owner(person: User) -> str:
    if not person.is_active:
        raise ChangeRefused(f"The account of {person} is disabled. Enable it first.")
    person.is_superuser = True
    person.save(update_fields=["is_superuser"])
    return f"{person} is now an owner, and administers every program."


def _end_ownership(person: User) -> str:
    person.end_ownership()
    return f"{person} is no longer an owner, and keeps only their roles in programs."


def _disable(person: User) -> str:
    person.disable()
    return f"{person} is signed out everywhere, and their tokens and links have ended. Their records stay."


def _enable(person: User) -> str:
    person.is_active = True
    person.save(update_fields=["is_active"])
    return f"{person} has their roles again. Give them a sign-in link."


_CHANGES = {
    Action.MADE_OWNER.value: _make_owner,
    Action.OWNERSHIP_ENDED.value: _end_ownership,
    Action.DISABLED.value: _disable,
    Action.ENABLED.value: _enable,
}
