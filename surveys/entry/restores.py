"""Noticing a restore: whether the server still has what it told a device that it had.

A mark names the season's newest receipt and newest line of history. A database has both only if it has
all that came before, so a mark shows up any restore, whether by our command or by copying a file.
"""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

from escapement_site.accounts.models import Ability, User
from surveys.entry.models import Receipt
from surveys.entry.owners import owner_key
from surveys.entry.pulling import is_in_history
from surveys.models import Season

_AT_ONCE = 900  # within the parameters that every SQLite allows


def mark_of(season: Season) -> str:
    """Take it after whatever the reply reports, so that it covers all of that."""
    receipt = Receipt.objects.filter(season=season).order_by("-pk").values_list("pk", "sent_at").first()
    change = season.changes.order_by("-season_revision").values_list("pk", "at").first()
    return f"{_token(receipt)}-{_token(change)}"


def has_reached(season: Season, mark: str) -> bool:
    """A device with no mark has been told nothing."""
    tables = (Receipt.objects.values_list("pk", "sent_at"), season.changes.values_list("pk", "at"))
    for token, rows in zip(mark.split("-"), tables, strict=False):
        number = token.partition(".")[0]
        is_number = number.isdecimal() and len(number) < 18
        if token and not (is_number and token == _token(rows.filter(pk=int(number)).first())):
            return False
    return True


def _token(row: tuple[int, datetime] | None) -> str:
    """A row with its moment, since after a restore its number is given out again."""
    if row is None:
        return ""
    return f"{row[0]}.{hashlib.sha256(f'{row[1].timestamp():.6f}'.encode()).hexdigest()[:12]}"


def standing_of(asked: Mapping[str, Any], installation: UUID) -> dict[str, Any]:
    """How a season that a device knows stands here, and which of the entries named have no receipt.

    It needs no role in the season, because a shared tablet asks for everyone who has used it. It says
    nothing to someone who does not already hold the ids.
    """
    season = Season.objects.filter(uuid=asked["id"]).first()
    if season is None:
        return {"state": "gone" if asked["installation"] in (None, installation) else "elsewhere"}
    if not has_reached(season, asked["mark"]):
        return {"state": "rewound"}
    if asked["entries"] is None:
        return {"state": "same"}
    return {"state": "same", "lacks": _lacking(season, asked["entries"]), "mark": mark_of(season)}


def _lacking(season: Season, ids: Sequence[UUID]) -> list[UUID]:
    receipts = Receipt.objects.filter(season=season).values_list("entry_id", flat=True)
    found = {
        entry_id
        for start in range(0, len(ids), _AT_ONCE)
        for entry_id in receipts.filter(entry_id__in=ids[start : start + _AT_ONCE])
    }
    return [entry_id for entry_id in ids if entry_id not in found]


def season_of_release_0_1(number: int, name: str, owner: str, cursor: str) -> UUID | None:
    """Release 0.1.0 kept only a season's row number, which a restore may have given to another."""
    season = Season.objects.filter(pk=number).first()
    if season is None:
        return None
    earlier = season.changes.filter(record=None, subject="season").values_list("before", flat=True)
    if name not in {season.name, *(before.get("name") for before in earlier if before)}:
        return None
    return season.uuid if is_in_history(season, cursor) or _works_in(season, owner) else None


def _works_in(season: Season, owner: str) -> bool:
    number = owner.partition("-")[0]
    user = User.objects.filter(pk=int(number)).first() if number.isdecimal() and len(number) < 10 else None
    return bool(user and owner_key(user) == owner and Ability.READ in user.abilities_in(season.program_id))
