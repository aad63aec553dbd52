from contextlib import suppress

from django.db import OperationalError
from django.utils import timezone
from drf_spectacular.authentication import TokenScheme
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

from escapement_site.accounts.models import Action, User
from escapement_site.accounts.security_log import log_event
from surveys.api.models import Token, digest_of


class BearerToken(TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        standing = Token.objects.filter(digest=digest_of(key), revoked_at=None, user__is_active=True)
        token = standing.select_related("user").first()
        if token is None:
            raise AuthenticationFailed("This token is unknown or has been revoked.")
        if token.last_used_on != timezone.localdate():  # by the day, so that reading seldom has to write
            with suppress(OperationalError):  # a full disk can still be read
                standing.update(last_used_on=timezone.localdate())
                log_event(token.user.username, Action.TOKEN_USED, token.name)
        roles = token.user.roles.items()
        token.user.roles = {program: role for program, role in roles if program not in token.programs_left}
        return token.user, token


class BearerTokenScheme(TokenScheme):  # type: ignore[no-untyped-call]
    target_class = "surveys.api.authentication.BearerToken"
    priority = 1
