"""Sign-in links, at which a person chooses a password or joins their single sign-on.

Whoever holds such a link can become that person. So it ends when the person leaves a program, and an
administrator's link works only while that administrator could still make it.
"""

import re

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from escapement_site.accounts.models import Departure, User

_WITH_MAKER = re.compile(r"(?P<token>\w+-\w+)-(?P<maker>[0-9]{1,15})")


class _Tokens(PasswordResetTokenGenerator):
    def __init__(self, maker: User | None = None) -> None:
        super().__init__()
        self.maker = maker

    def _make_hash_value(self, user: User, timestamp: int) -> str:
        people = [user.pk, self.maker.pk] if self.maker else [user.pk]
        departures = Departure.objects.filter(user__in=people).order_by("pk").values_list("pk", flat=True)
        made_by = f" by {self.maker.pk}" if self.maker else ""
        return super()._make_hash_value(user, timestamp) + made_by + "".join(f" {pk}" for pk in departures)


class _AnyTokens(_Tokens):
    """Makes the links that are sent by email, and checks those and the administrators' alike."""

    def check_token(self, user: User | None, token: str | None) -> bool:
        if user is None or not user.is_active:
            return False
        parts = _WITH_MAKER.fullmatch(token or "")
        if parts is None:
            return super().check_token(user, token)
        maker = User.objects.filter(pk=parts["maker"], is_active=True).first()
        if maker is None or not maker.may_reset_password_of(user):
            return False
        return _Tokens(maker).check_token(user, parts["token"])


link_tokens = _AnyTokens()


def link_path(person: User, maker: User | None = None) -> str:
    """Return the path of a sign-in link. It has no maker when the server itself hands it out."""
    token = _Tokens(maker).make_token(person)
    if maker:
        token += f"-{maker.pk}"
    return reverse("password_reset_confirm", args=[urlsafe_base64_encode(str(person.pk).encode()), token])


def password_link(request: HttpRequest, maker: User, person: User) -> str:
    path = link_path(person, maker)
    return settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)
