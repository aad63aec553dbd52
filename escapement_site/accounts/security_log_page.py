"""Read and download the security log."""

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability, Action, SecurityEvent
from escapement_site.responses import CSV, attachment
from surveys.format.csv_text import csv_text

LINES_ON_A_PAGE = 100


@never_cache
def security_log(request: UserRequest) -> HttpResponse:
    page = Paginator(_chosen_events(request), LINES_ON_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "accounts/security_log.html", {"page": page, "actions": Action.choices})


@never_cache
def security_log_file(request: UserRequest) -> HttpResponse:
    rows: list[tuple[str, ...]] = [("time", "username", "action", "detail", "program", "address")]
    for event in _chosen_events(request).iterator():
        time = timezone.localtime(event.at).isoformat(timespec="seconds")
        program = event.program.name if event.program else ""
        rows.append((time, event.username, event.action, event.detail, program, event.address))
    return attachment(csv_text(rows), CSV, f"security-log-{timezone.localdate()}.csv")


def _chosen_events(request: UserRequest) -> QuerySet[SecurityEvent]:
    """Return the events that match the page's filter. An administrator has only their own programs'."""
    if not request.user.administers_any:
        raise PermissionDenied("The security log is for administrators.")
    events = SecurityEvent.objects.select_related("program").order_by("-pk")
    if not request.user.is_superuser:
        events = events.filter(program__in=request.user.program_ids(Ability.ADMINISTER))
    if action := request.GET.get("action"):
        events = events.filter(action=action)
    if username := request.GET.get("username", "").strip():
        events = events.filter(username__iexact=username)
    return events
