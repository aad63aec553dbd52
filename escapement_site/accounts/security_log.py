"""The security log: who signed in, whose access changed, what was approved, and what was taken out."""

import logging
from collections.abc import Callable
from email.message import Message
from typing import Any

from axes.helpers import get_client_ip_address
from django.contrib.auth import BACKEND_SESSION_KEY, signals
from django.db import OperationalError, transaction
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponseBase

from escapement_site.accounts.models import PASSWORD_BACKEND, Action, Program, SecurityEvent, User

logger = logging.getLogger(__name__)


def log_request(
    request: HttpRequest, action: Action, detail: str = "", program_id: int | None = None
) -> None:
    """Record what the signed-in person did, and from which address."""
    log_event(request.user.get_username(), action, detail, program_id, get_client_ip_address(request) or "")


def log_event(
    username: str, action: Action, detail: str = "", program_id: int | None = None, address: str = ""
) -> None:
    """Add a line to the log. The username is blank for a command that was run on the server itself."""
    event = SecurityEvent(
        username=username, action=action, detail=detail, program_id=program_id, address=address[:100]
    )
    try:
        with transaction.atomic():
            event.save()
    except OperationalError:
        # With a full disk, people must still be able to take their data out.
        logger.error("The security log could not store this: %s", event)


def log_role(request: HttpRequest, person: User, program: Program, role: str) -> None:
    log_request(request, Action.ROLE_GIVEN, f"{person.username}: {role}", program.pk)


@receiver(signals.user_logged_in)
def _log_sign_in(request: HttpRequest, user: User, **signal: Any) -> None:
    by_password = request.session.get(BACKEND_SESSION_KEY) == PASSWORD_BACKEND
    method = "password" if by_password else "single sign-on"
    log_event(user.username, Action.SIGNED_IN, method, address=get_client_ip_address(request) or "")


@receiver(signals.user_login_failed)
def _log_refused_sign_in(credentials: dict[str, Any], request: HttpRequest | None, **signal: Any) -> None:
    """Only for an account's name: any other text may be a password, typed in the wrong field."""
    username = credentials.get("username", "")
    if request is None or not User.objects.filter(username=username).exists():
        return
    # A paused username tries no password, and a flood of such requests would only fill the log.
    if not getattr(request, "axes_locked_out", False):
        log_refused_password(request, username)


def log_refused_password(request: HttpRequest, username: str) -> None:
    log_event(username, Action.SIGN_IN_REFUSED, "password", address=get_client_ip_address(request) or "")


class LogDownloads:
    """Log every file that is handed to a person, so that no view has to remember to."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        disposition = response.get("Content-Disposition", "")
        if disposition.startswith("attachment") and request.user.is_authenticated:
            header = Message()
            header["Content-Disposition"] = disposition
            program_id = getattr(request, "program_id", None)
            log_request(request, Action.EXPORTED, header.get_filename(request.path), program_id)
        return response
