"""Whether the database, the broker and the workers are doing their jobs."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.timesince import timesince
from django.views.decorators.cache import never_cache

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from escapement_site.background import in_process_worker_is_running
from escapement_site.backups.automatic import INTERVAL_SECONDS, routine_backups
from estimates.models import computations_for
from surveys.access import seasons_of


@dataclass(frozen=True)
class Service:
    name: str
    working: bool
    detail: str


@login_not_required
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    """For a container's health check. Entry goes on without the broker, so only the database counts."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return HttpResponse("The database does not answer.", status=503, content_type="text/plain")
    return HttpResponse("ok", content_type="text/plain")


@never_cache
def status(request: UserRequest) -> HttpResponse:
    if not request.user.program_ids(Ability.ADMINISTER):
        raise PermissionDenied("The server's status is for administrators.")
    services = [Service("Database", True, connection.display_name)]
    services += _celery_services() if settings.REDIS_URL else _embedded_services()
    behind = [state for state in computations_for(seasons_of(request.user)) if not state.is_current]
    return render(request, "status.html", {"services": services, "behind": behind})


def _embedded_services() -> Iterator[Service]:
    yield Service("Worker", in_process_worker_is_running(), "Inside the web server; no broker is needed")
    if connection.vendor == "sqlite" and settings.AUTOMATIC_BACKUPS:
        taken = max((path.stat().st_mtime for path in routine_backups()), default=None)
        if taken is None:
            yield Service("Backups", True, "None yet; they start with the first season")
        else:
            recent = time.time() - taken < 2 * INTERVAL_SECONDS
            yield Service(
                "Backups", recent, f"The latest is {timesince(datetime.fromtimestamp(taken, UTC))} old"
            )


def _celery_services() -> list[Service]:
    from escapement_site.celery import BROKER_DOWN, answering_workers, seconds_since_sweep

    try:
        age, workers = seconds_since_sweep(), answering_workers()
    except BROKER_DOWN:
        return [Service("Broker", False, "Redis does not answer. Entry goes on; results wait for it.")]
    return [
        Service("Broker", True, "Redis"),
        Service("Workers", bool(workers), f"{len(workers)} answering"),
        Service(
            "Scheduler", age is not None, "No recent sweep" if age is None else f"Last swept {age:.0f} s ago"
        ),
    ]
