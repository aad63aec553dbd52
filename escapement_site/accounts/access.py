"""Who may open a program's pages. To an outsider, a program does not exist."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase

from escapement_site.accounts.models import ABILITIES, Ability, Program, User

View = Callable[..., HttpResponseBase]


class UserRequest(HttpRequest):
    """The type of a request that has passed the login middleware."""

    user: User
    abilities: frozenset[Ability]  # in the program of the page; templates ask `"enter" in request.abilities`
    program_id: int  # of the page


def require(user: User, program_id: int, ability: Ability) -> frozenset[Ability]:
    abilities = user.abilities_in(program_id)
    if not abilities:
        raise Http404
    if ability not in abilities:
        roles = " or ".join(role for role, allowed in ABILITIES.items() if ability in allowed)
        raise PermissionDenied(f"This needs the role of {roles}. Yours here is {user.roles[program_id]}.")
    return abilities


def program_view(ability: Ability) -> Callable[[View], View]:
    """Turn the URL's `program_id` into a program in which the user has the ability."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: UserRequest, program_id: int, **arguments: Any) -> HttpResponseBase:
            request.abilities = require(request.user, program_id, ability)
            request.program_id = program_id
            return view(request, Program.objects.get(pk=program_id), **arguments)

        return guarded

    return decorate
