"""Pages on which an administrator manages programs and their people."""

from urllib.parse import urlsplit

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest, program_view
from escapement_site.accounts.forms import ExistingPersonForm, NewPersonForm, ProgramForm, RoleForm
from escapement_site.accounts.models import Ability, Action, Membership, Program, Role, User
from escapement_site.accounts.password_links import password_link
from escapement_site.accounts.security_log import log_request, log_role


def new_program(request: UserRequest) -> HttpResponse:
    if not request.user.is_superuser:
        raise PermissionDenied("Only the owner of this installation can add a program.")
    form = ProgramForm(request.POST or None)
    if form.is_valid():
        return redirect("people", form.save().pk)
    return render(request, "form_page.html", {"form": form, "title": "New program", "action": "Add program"})


@program_view(Ability.ADMINISTER)
def rename_program(request: UserRequest, program: Program) -> HttpResponse:
    form = ProgramForm(request.POST or None, program=program)
    if form.is_valid():
        return redirect("people", form.save().pk)
    return render(request, "form_page.html", {"form": form, "title": "Rename program", "action": "Rename"})


@program_view(Ability.ADMINISTER)
def people(request: UserRequest, program: Program) -> HttpResponse:
    action = request.POST.get("action")
    new = NewPersonForm(request.POST if action == "new" else None)
    existing = ExistingPersonForm(request.POST if action == "existing" else None, prefix="existing")
    if new.is_valid():
        with transaction.atomic():
            person = new.create_user()
            Membership.objects.create(user=person, program=program, role=new.cleaned_data["role"])
            log_role(request, person, program, new.cleaned_data["role"])
        if not person.has_usable_password():
            return password_link_page(request, person, program)
        messages.success(request, f"{person} can now sign in as {person.username}.")
        return redirect("people", program.pk)
    if existing.is_valid():
        person = existing.cleaned_data["username"]
        _, added = program.memberships.get_or_create(
            user=person, defaults={"role": existing.cleaned_data["role"]}
        )
        if added:
            log_role(request, person, program, existing.cleaned_data["role"])
        messages.success(request, f"{person} is {'now' if added else 'already'} in {program}.")
        return redirect("people", program.pk)
    memberships = program.memberships.filter(user__is_superuser=False).select_related("user")
    context = {
        "program": program,
        "owners": User.objects.filter(is_superuser=True).order_by("name", "username"),
        "memberships": memberships.order_by("user__name", "user__username"),
        "roles": Role.choices,
        "new": new,
        "existing": existing,
    }
    return render(request, "accounts/people.html", context)


@program_view(Ability.ADMINISTER)
@require_POST
def change_member(request: UserRequest, program: Program, member_id: int) -> HttpResponse:
    membership = get_object_or_404(program.memberships, pk=member_id)
    person, action, form = membership.user, request.POST.get("action"), RoleForm(request.POST)
    if action == "password":
        if not request.user.may_reset_password_of(person):
            raise PermissionDenied(
                f"{person} works or has worked outside your programs. Ask the installation's owner."
            )
        return password_link_page(request, person, program)
    if person == request.user:
        messages.error(request, "Ask another administrator to change your own role.")
    elif person.is_superuser:
        messages.error(
            request, f"{person} owns this installation, and keeps every program until an owner ends that."
        )
    elif action == "remove":
        membership.end()
        log_request(request, Action.REMOVED, person.username, program.pk)
        messages.success(request, f"{person} is no longer in {program}. Their records stay.")
    elif form.is_valid():
        membership.role = form.cleaned_data["role"]
        membership.save()
        log_role(request, person, program, membership.role)
        messages.success(request, f"{person} now has the role of {membership.role}.")
        if not person.may_use_password and not hasattr(person, "identity"):
            messages.warning(request, f"Only crews use a password here, so {person} needs a sign-in link.")
    return redirect("people", program.pk)


def password_link_page(request: UserRequest, person: User, program: Program | None = None) -> HttpResponse:
    """Return the page that shows a new sign-in link for the person."""
    back = reverse("people", args=[program.pk]) if program else reverse("accounts")
    if not person.is_active:
        messages.error(request, f"The account of {person} is disabled. An owner must enable it first.")
        return redirect(back)
    link = password_link(request, request.user, person)
    log_request(request, Action.LINK_MADE, person.username, program.pk if program else None)
    only_here = urlsplit(link).hostname in ("localhost", "127.0.0.1", "::1")
    context = {"back": back, "person": person, "link": link, "only_here": only_here}
    return render(request, "accounts/password_link.html", context)
