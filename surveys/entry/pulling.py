"""What a device keeps of a season: every numbered fish, every small record, and the days that it has open."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from escapement_site import __version__
from surveys.entry.entries import ENTERED_MODELS, as_json
from surveys.entry.held import waiting, waiting_count
from surveys.entry.sheet_setup import sheet_setup
from surveys.entry.versions import known_versions
from surveys.format.own_fields import OwnField, as_text
from surveys.models import Change, Record, Season

MOST_CHANGES = 5000  # beyond this, starting afresh is the smaller download
MOST_HELD = 500  # records that a sheet marks as having a change that waits
_NUMBERED = ~Q(tag="", second_tag="", sample="", head="")
_CHANGES_EVERYTHING = Q(record=None) | Q(action=Change.Action.UNDONE)  # set-up, reaches and imports


def changes_since(season: Season, cursor: str, days: Sequence[date], traced: bool = False) -> dict[str, Any]:
    """The records changed after `cursor`, and all those of `days`; or everything, when `full`.

    `traced` adds what a device needs in order to outlast a renaming or a restore.
    """
    current = _cursor(season, season.revision)
    since, info = _revision_in(cursor), season.info
    rewound = since is not None and cursor != current and not is_in_history(season, cursor)
    if rewound or not cursor.endswith(f":{__version__}") or (since is not None and _too_much(season, since)):
        since = None
    return {
        "cursor": current,
        "full": since is None,
        "rewound": rewound,
        "locked": season.is_closed,
        "waiting": (count := waiting_count(season)),
        "held": list(waiting(season).values_list("record", flat=True)[:MOST_HELD]) if count else [],
        "setup": sheet_setup(season) if since is None or days else None,
        "records": {
            kind: _table(model, _wanted(model, season, since, days, traced), info.fields_of(kind), traced)
            for kind, model in ENTERED_MODELS.items()
            if since != season.revision or days
        },
    }


def _cursor(season: Season, revision: int) -> str:
    """A revision with the moment it was made: after a restore, the same number names another state."""
    made = season.changes.filter(season_revision=revision).values_list("at", flat=True).first()
    return f"{revision}:{int(made.timestamp()) if made else 0}:{__version__}"


def _revision_in(cursor: str) -> int | None:
    number = cursor.partition(":")[0]
    return int(number) if number.isdecimal() and len(number) < 18 else None


def is_in_history(season: Season, cursor: str) -> bool:
    revision = _revision_in(cursor)
    if revision is None or revision > season.revision:
        return False
    return cursor.split(":")[:2] == _cursor(season, revision).split(":")[:2]


def _too_much(season: Season, since: int) -> bool:
    if since == season.revision:
        return False
    changes = season.changes.filter(season_revision__gt=since)
    return changes.filter(_CHANGES_EVERYTHING).exists() or changes.count() > MOST_CHANGES


def _wanted(
    model: type[Record], season: Season, since: int | None, days: Sequence[date], traced: bool
) -> QuerySet[Record]:
    of_the_days = Q(date__in=days, deleted=False)
    if since is not None:
        return model.objects.filter(Q(season_revision__gt=since) | of_the_days, season=season)
    kept = Q(deleted=False) & (_NUMBERED | of_the_days) if "tag" in model.file.by_name else Q(deleted=False)
    # A correction or a deletion made at a desk has no device of its own to send it again after a restore.
    return model.objects.filter(kept | Q(versions__isnull=False) if traced else kept, season=season)


def _table(
    model: type[Record], records: QuerySet[Record], own: Sequence[OwnField], traced: bool
) -> dict[str, Any]:
    """A row is the id, the place in the order of entry, whether it is deleted, and then the values.

    When traced it ends with the record's versions, whether it was imported, and its reach's id.
    """
    names = list(model.file.by_name)
    fields = ["reach__name" if name == "reach" else name for name in names]
    trace = ["versions", "batch", *(["reach__uuid"] if "reach" in names else [])] if traced else []
    extra = ["extra"] if own else []
    rows = [list(row) for row in records.values_list("uuid", "pk", "deleted", *fields, *trace, *extra)]
    moments = [at for at, column in enumerate(model.file.columns, 3) if column.kind in ("date", "time")]
    end = 3 + len(fields)
    for row in rows:
        row[0] = str(row[0])
        for at in moments:
            row[at] = as_json(row[at])
        if traced:
            row[end : end + 2] = known_versions(row[end]), row[end + 1] is not None
        if own:
            own_columns = row.pop() or {}
            row[end:end] = [as_text(own_columns.get(field.name)) for field in own]
    return {"columns": names + [field.column.name for field in own], "rows": rows}
