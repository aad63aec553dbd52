"""The other species' seasons that a walk or a fence also feeds."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from surveys.checks.dates import season_span
from surveys.models import Season, SeasonReach, Status, Walk


def takes_walks(seasons: QuerySet[Season]) -> QuerySet[Season]:
    """Those with a counted area, and any other that has begun to record walks."""
    counted = SeasonReach.objects.filter(season=OuterRef("pk"), method__in=("walks", "passage"))
    return seasons.filter(Q(Exists(counted)) | Q(Exists(Walk.objects.filter(season=OuterRef("pk")))))


def other_species(season: Season) -> list[dict[str, Any]]:
    """The program's open seasons that share a reach and some days with this one, as data for the browser."""
    if not takes_walks(Season.objects.filter(pk=season.pk)).exists():
        return []
    near = season.program.seasons.filter(year__range=(season.year - 1, season.year + 1))
    others = takes_walks(near.filter(shelf="").exclude(pk=season.pk).exclude(status=Status.APPROVED))
    own, (first_day, last_day) = list(season.reaches.select_related("reach")), season_span(season.info)
    found = []
    for other in others.prefetch_related("reaches__reach").order_by("species", "name"):
        first, last = season_span(other.info)
        # Last year's season of the same fish runs on into the winter, but is not another species.
        is_same_fish = (other.species.casefold(), other.stock) == (season.species.casefold(), season.stock)
        if is_same_fish or first > last_day or last < first_day:
            continue
        if reaches := _same_water(own, list(other.reaches.all())):
            url = reverse("entry", args=[other.pk])
            identity = {"uuid": str(other.uuid), "number": other.pk, "name": other.name, "url": url}
            found.append(
                identity
                | {
                    "species": other.species,
                    "first_day": str(first),
                    "last_day": str(last),
                    "reaches": reaches,
                }
            )
    return found


def _same_water(own: Sequence[SeasonReach], theirs: Sequence[SeasonReach]) -> dict[str, str]:
    """Their reach for each of ours, by UUID: the same one, or the only one that each has on a stream."""
    pairs = {}
    for reach in own:
        ours, others = (
            [r for r in side if r.reach.stream_id == reach.reach.stream_id] for side in (own, theirs)
        )
        same = [other for other in others if other.reach_id == reach.reach_id]
        if match := same or (others if len(ours) == len(others) == 1 else []):
            pairs[str(reach.uuid)] = str(match[0].uuid)
    return pairs
