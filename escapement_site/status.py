"""Whether the server is doing its job: a page for administrators, and a check for machines."""

from collections.abc import Iterator

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from escapement_site import disk
from escapement_site.accounts.access import UserRequest
from escapement_site.background import in_process_worker_is_running
from escapement_site.conditions import (
    CLOCK_TOLERANCE,
    Condition,
    State,
    backup_condition,
    clock_condition,
    disk_condition,
    results_condition,
)
from estimates.models import computations_for
from surveys.access import seasons_of


@login_not_required
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    """Fails when entries cannot be saved, which needs no broker.

    With `?strict` it also fails on a warning, and when results are not being computed.
    """
    is_strict = "strict" in request.GET
    try:
        conditions = [disk_condition(), clock_condition(), backup_condition()]
        if is_strict:
            conditions += [*_workers(), results_condition()]
    except DatabaseError:
        conditions = [disk_condition(), Condition("Database", State.DOWN, "The database does not answer.")]
    troubles = [condition for condition in conditions if condition.state in (State.WARNING, State.DOWN)]
    failed = any(trouble.state is State.DOWN or is_strict for trouble in troubles)
    text = "\n".join(trouble.detail for trouble in troubles) or "ok"
    return HttpResponse(text, status=503 if failed else 200, content_type="text/plain; charset=utf-8")


@never_cache
def status(request: UserRequest) -> HttpResponse:
    if not request.user.administers_any:
        raise PermissionDenied("The server's status is for administrators.")
    storage = [_database(), disk_condition(), clock_condition(), backup_condition()]
    context = {
        "conditions": [*storage, *_workers(), results_condition()],
        "behind": [state for state in computations_for(seasons_of(request.user)) if not state.is_current],
        "now": timezone.now().isoformat(timespec="seconds"),
        "tolerance_seconds": CLOCK_TOLERANCE.seconds,
    }
    return render(request, "status.html", context)


def _database() -> Condition:
    if disk.is_full():
        return Condition(
            "Database", State.WARNING, f"{connection.display_name} can be read, but not written."
        )
    return Condition("Database", State.WORKING, f"{connection.display_name}.")


def _service(name: str, is_working: bool, detail: str) -> Condition:
    return Condition(name, State.WORKING if is_working else State.DOWN, detail)


def _workers() -> Iterator[Condition]:
    if not settings.REDIS_URL:
        if in_process_worker_is_running():
            yield _service("Worker", True, "Inside the web server; it needs no broker.")
        else:
            yield _service(
                "Worker", False, "The worker inside the web server has stopped. Restart the server."
            )
        return
    from escapement_site.celery import BROKER_DOWN, answering_workers, seconds_since_sweep

    try:
        age, workers = seconds_since_sweep(), answering_workers()
    except BROKER_DOWN:
        yield _service("Broker", False, "Redis does not answer. Entry goes on; results wait for it.")
        return
    yield _service("Broker", True, "Redis.")
    yield _service(
        "Workers", bool(workers), f"{len(workers)} answering." if workers else "No worker answers."
    )
    sweep = "No recent sweep." if age is None else f"Last swept {age:.0f} s ago."
    yield _service("Scheduler", age is not None, sweep)
