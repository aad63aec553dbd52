"""Who may open a season's pages."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from escapement_site.accounts.access import UserRequest, View, require
from escapement_site.accounts.models import Ability, User
from surveys.format.findings import FormatError
from surveys.ledger import SeasonLocked
from surveys.models import Season
from surveys.models.season import Shelf
from surveys.setup.shelving import held_entries
from surveys.setup.stored_plan import plan_fault


def seasons_of(user: User, ability: Ability = Ability.READ) -> QuerySet[Season]:
    return Season.objects.filter(program__in=user.program_ids(ability), shelf="")


def season_view(ability: Ability) -> Callable[[View], View]:
    """Turn the URL's `season_id` into a season in which the user has the ability."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: UserRequest, season_id: int, **arguments: Any) -> HttpResponseBase:
            season = get_object_or_404(Season.objects.select_related("program"), pk=season_id)
            request.abilities = require(request.user, season.program_id, ability)
            request.program_id = season.program_id
            if season.shelf == Shelf.DELETED and not held_entries(season).exists():
                raise Http404
            try:
                return view(request, season, **arguments)
            except SeasonLocked as error:  # a view with a form catches this itself, to keep what was typed
                messages.error(request, str(error))
                return redirect(season)
            except FormatError:
                if not plan_fault(season) or request.path == season.get_absolute_url():
                    raise
                return redirect(season)  # the overview explains, and offers to mend it

        return guarded

    return decorate
