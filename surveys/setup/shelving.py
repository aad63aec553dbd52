"""Archive a season, delete an empty one, and bring either back.

A season that is put away takes no changes. Entries that devices still send are held, as for an approved one.
"""

import msgspec
from django.db import transaction
from django.db.models import Count, QuerySet

from escapement_site.accounts.models import User
from surveys.entry.models import WAITING, Receipt
from surveys.format.columns import CWT_RELEASES, YEARS_FILES
from surveys.format.plan import NAME_LENGTH
from surveys.ledger import editing, lock
from surveys.models import RECORD_MODELS, Change, Season
from surveys.models.population import Scope
from surveys.models.season import Shelf
from surveys.populations.filing import tell_seasons


def is_empty(season: Season) -> bool:
    """Return whether a season has nothing but its set-up. Its earlier years stay with its populations."""
    own = [model for model in RECORD_MODELS.values() if model.file not in (CWT_RELEASES, *YEARS_FILES)]
    if any(model.of(season).exists() for model in own):
        return False
    return not (season.approved_years.exists() or held_entries(season).exists())


def held_entries(season: Season) -> QuerySet[Receipt]:
    return Receipt.objects.filter(season=season, outcome__in=WAITING)


@transaction.atomic
def put_away(season: Season, shelf: Shelf, user: User) -> None:
    """Archive or delete a season. One that is not empty is archived either way."""
    with editing(season, user) as edit:
        if shelf == Shelf.DELETED and not is_empty(season):
            shelf = Shelf.ARCHIVED
        if shelf == Shelf.DELETED:  # its name is free again
            suffix = f" (deleted, no. {season.pk})"
            edit.set_info(
                msgspec.structs.replace(season.info, name=season.name[: NAME_LENGTH - len(suffix)] + suffix)
            )
        edit.log("season", Change.Action.CHANGED, {"shelf": ""}, {"shelf": shelf.value})
    _set_shelf(season, shelf, user)


@transaction.atomic
def bring_back(season: Season, user: User) -> None:
    lock(season)
    if shelf := season.shelf:
        _set_shelf(season, "", user)
        with editing(season, user) as edit:
            edit.log("season", Change.Action.CHANGED, {"shelf": shelf}, {"shelf": ""})


def _set_shelf(season: Season, shelf: str, user: User) -> None:
    season.shelf = shelf
    season.save(update_fields=["shelf"])
    if season.approved_years.exists():  # it was approved once, and supplies its year only while in use
        what = f"{season} was {shelf or 'brought back'}"
        tell_seasons([Scope.of_season(season).as_one()], user, what, but=season)


def shelved(seasons: QuerySet[Season]) -> list[tuple[Season, int]]:
    """Return the archived seasons, each with its count of held entries, and deleted ones that have any."""
    away = seasons.exclude(shelf="").defer("plan_settings")
    waiting = Receipt.objects.filter(season__in=away, outcome__in=WAITING).order_by()
    held = dict(waiting.values_list("season").annotate(Count("pk")))
    return [(each, held.get(each.pk, 0)) for each in away if each.shelf == Shelf.ARCHIVED or each.pk in held]
