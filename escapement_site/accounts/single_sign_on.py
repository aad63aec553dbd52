"""Sign in through an agency's OpenID Connect provider.

Only people who were invited get in. A person opens their sign-in link once and signs in at the provider, and
we store the provider's stable identifier for them. An email address is never used, since it can be reissued.
"""

import logging
from collections.abc import Callable
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import BACKEND_SESSION_KEY, login, logout
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import INTERNAL_RESET_SESSION_TOKEN
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from joserfc.errors import JoseError

from escapement_site.accounts.models import PASSWORD_BACKEND, Action, Identity, User
from escapement_site.accounts.password_links import link_tokens
from escapement_site.accounts.security_log import log_request

logger = logging.getLogger(__name__)

BACKEND = "escapement_site.accounts.single_sign_on.SingleSignOnBackend"
PATIENCE_SECONDS = 10
_PENDING = "single sign-on"  # in the session, while the person is at the provider
# An OSError is any failed request, or a missing file of certificate authorities.
_PROVIDER_FAULTS = (AuthlibBaseError, JoseError, OSError, KeyError, ValueError)


class SignInRefused(Exception):
    pass


class SingleSignOnBackend(ModelBackend):
    """Marks a session as begun at the provider. It accepts no password."""

    def authenticate(self, *arguments: Any, **credentials: Any) -> None:
        return None


class EndStaffPasswordSessions:
    """Sign out whoever came in by a password, and may no longer use one."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not settings.STAFF_PASSWORDS and request.session.get(BACKEND_SESSION_KEY) == PASSWORD_BACKEND:
            person = request.user
            if person.is_authenticated and not person.may_use_password:
                logout(request)
        return self.get_response(request)


@login_not_required
@never_cache
def start(request: HttpRequest) -> HttpResponse:
    """Send the browser to the provider. From a sign-in link, `?invited=` is the id of the person invited."""
    provider = _provider()
    request.session[_PENDING] = {
        "next": request.GET.get("next", ""),
        "invited": request.GET.get("invited", ""),
    }
    # A camp's tablet is shared, so an invitation must not be joined to whoever used the provider last.
    options = {"prompt": "login"} if request.GET.get("invited") else {}
    try:
        response: HttpResponse = provider.authorize_redirect(
            request, settings.SITE_URL + reverse("single-sign-on-done"), **options
        )
    except _PROVIDER_FAULTS as fault:
        return _provider_failed(request, fault)
    return response


@login_not_required
@never_cache
def done(request: HttpRequest) -> HttpResponse:
    """Sign in the person whom the provider vouches for."""
    provider = _provider()
    pending = request.session.pop(_PENDING, {})
    required_claims = {"iss": {"essential": True, "value": settings.OIDC_ISSUER}}
    try:
        token = provider.authorize_access_token(request, claims_options=required_claims)
        subject = str(token["userinfo"]["sub"])
    except _PROVIDER_FAULTS as fault:
        return _provider_failed(request, fault)

    try:
        if pending.get("invited"):
            person = _accept_invitation(request, pending["invited"], subject)
        else:
            person = _person_known_as(subject)
    except SignInRefused as refusal:
        log_request(request, Action.SIGN_IN_REFUSED, f"single sign-on as {subject}")
        messages.error(request, str(refusal))
        return redirect("login")

    login(request, person, BACKEND)
    # The provider is asked again this often, so someone whom the agency has removed soon loses access.
    request.session.set_expiry(settings.OIDC_SIGN_IN_LASTS)
    if pending.get("invited"):
        log_request(request, Action.IDENTITY_JOINED, subject)
    is_ours = url_has_allowed_host_and_scheme(pending.get("next"), allowed_hosts=None)
    return redirect(pending["next"] if is_ours and pending["next"].startswith("/") else "home")


def _provider() -> Any:
    if not settings.OIDC_ISSUER:
        raise Http404
    return OAuth().register(
        "provider",
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET,
        server_metadata_url=settings.OIDC_ISSUER.rstrip("/") + "/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid",
            "code_challenge_method": "S256",
            "default_timeout": PATIENCE_SECONDS,
        },
    )


def _provider_failed(request: HttpRequest, fault: Exception) -> HttpResponse:
    logger.warning("Single sign-on failed: %r", fault)
    messages.error(
        request,
        "Single sign-on did not finish. Try again. If it still fails, the server's log has the cause.",
    )
    return redirect("login")


def _person_known_as(subject: str) -> User:
    known = User.objects.filter(identity__issuer=settings.OIDC_ISSUER, identity__subject=subject)
    person = known.filter(is_active=True).first()
    if person is None:
        raise SignInRefused(
            "That account has not been invited here. Ask an administrator for a sign-in link."
        )
    return person


@transaction.atomic
def _accept_invitation(request: HttpRequest, person_id: str, subject: str) -> User:
    """Return the invited person, who is known by this subject from now on. Signing in spends their link."""
    person = User.objects.filter(pk=person_id[:15]).first() if person_id.isdecimal() else None
    # The link's page left its token in the session.
    token = request.session.pop(INTERNAL_RESET_SESSION_TOKEN, None)
    if person is None or not link_tokens.check_token(person, token):
        raise SignInRefused("This link was used or has expired. Ask an administrator for a new one.")
    identity = {"issuer": settings.OIDC_ISSUER, "subject": subject}
    if Identity.objects.filter(**identity).exclude(user=person).exists():
        raise SignInRefused(
            "That account already signs in as someone else here. Open the link again, and use your own."
        )
    Identity.objects.update_or_create(user=person, defaults=identity)
    return person
