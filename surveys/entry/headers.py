"""A sheet's visit and its sets head the fish under them, and are shared by every device on the sheet.

Each device makes them when it lacks them, and takes them back with its last fish. So the server knows a
header by its place: there is one there, however many were sent, and it stays while anything is under it.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q

from surveys.entry.entries import ENTERED_MODELS, Entry, Version, as_json, typed_values
from surveys.entry.placing import Reaches
from surveys.entry.versions import includes
from surveys.ledger import Edit, RecordRefused
from surveys.models import Change, Record, TaggingSet, Visit
from surveys.models.record import FieldRecord

_NAMED_BY = {"visits": "activity", "sets": "set"}  # besides the date, reach and crew
_ACTIVITY_OF = {"recoveries": "recovery", "resurveys": "resurvey", "tagging": "tagging", "sets": "tagging"}


class Place(NamedTuple):
    kind: str
    date: Any
    reach: int
    crew: str
    name: str

    @property
    def sheet(self) -> dict[str, Any]:
        return {"date": self.date, "reach": self.reach, "crew": self.crew}

    def headers(self) -> list[Record]:
        """Deleted ones too."""
        found = ENTERED_MODELS[self.kind].objects.filter(**self.sheet, **{_NAMED_BY[self.kind]: self.name})
        return list(found.order_by("pk"))

    def is_in_use(self) -> bool:
        if self.kind == "sets":
            kinds, narrower = ["tagging"], {"set": self.name}
        else:
            kinds, narrower = [kind for kind, activity in _ACTIVITY_OF.items() if activity == self.name], {}
        return any(
            ENTERED_MODELS[kind].objects.filter(deleted=False, **self.sheet, **narrower).exists()
            for kind in kinds
        )


def places_of(record: Record | None) -> Iterator[Place]:
    """The headers that a record is, or lies under."""
    if not isinstance(record, FieldRecord):
        return
    kind, values = record.file.name, record.values()
    sheet = (record.date, record.reach_id, values.get("crew", ""))
    if kind in ("sets", "tagging") and values["set"]:
        yield Place("sets", *sheet, values["set"])
    if activity := values["activity"] if kind == "visits" else _ACTIVITY_OF.get(kind):
        yield Place("visits", *sheet, activity)


def _place_columns(kind: str) -> tuple[str, ...]:
    return ("date", "reach", "crew", _NAMED_BY[kind])


def _place_in(kind: str, version: Version) -> dict[str, Any]:
    return {name: version.values.get(name) or "" for name in _place_columns(kind)}


def stays_in_place(entry: Entry, current: Version | None = None) -> bool:
    """It is a header's entry, and one that does not move it."""
    if entry.kind not in _NAMED_BY:
        return False
    place = _place_in(entry.kind, entry.wanted)
    return all(_place_in(entry.kind, other) == place for other in (entry.base, current) if other)


def twin_of(entry: Entry, own: Record | None, reaches: Reaches) -> Record | None:
    """The header that stands in the place of this entry's, under another device's id."""
    reach = reaches.get(entry.wanted)
    if not (reach and stays_in_place(entry)) or (own and (not own.deleted or includes(own, entry))):
        return None
    try:
        values = typed_values(ENTERED_MODELS[entry.kind].file, entry.wanted.values)
    except RecordRefused:
        return None
    there = Place(
        entry.kind, values["date"], reach.pk, values["crew"], values[_NAMED_BY[entry.kind]]
    ).headers()
    standing = [header for header in there if not header.deleted]
    knowing = [header for header in there if str(entry.id) in (header.versions or ())]
    return next(iter(knowing or standing), None)


def sent_to(twin: Record, entry: Entry) -> Entry:
    return replace(entry, record=twin.uuid, base=entry.base or _blank(entry))


def _blank(entry: Entry) -> Version:
    return Version(_place_in(entry.kind, entry.wanted), reach_id=entry.wanted.reach_id)


def _details(kind: str, version: Version) -> dict[str, Any]:
    """What was filled in besides the place."""
    values = typed_values(ENTERED_MODELS[kind].file, version.values)
    filled = {name: as_json(value) for name, value in values.items() if value not in (None, "")}
    return {name: value for name, value in filled.items() if name not in _place_columns(kind)}


def _typed_in(kind: str, version: Version) -> dict[str, Any]:
    """The server counts a visit's sets, so nobody is in conflict over that number."""
    return {name: value for name, value in _details(kind, version).items() if name != "sets"}


def but_for_sets(base: Version, current: Version) -> Version:
    """`base` with the number of sets that the server has counted since."""
    counted = {"sets": current.values["sets"]} if "sets" in current.values else {}
    return replace(base, values=base.values | counted)


def merged(entry: Entry, current: Version) -> Version | None:
    """Return the header with this entry's changes, or None when two people disagree."""
    kind, base = entry.kind, entry.base or _blank(entry)
    if entry.wanted.deleted:
        return _deleted(kind, base, current)
    if current.deleted and not base.deleted and _typed_in(kind, current):
        return None  # someone deleted what this entry corrects
    before = {} if base.deleted and not current.deleted else _details(kind, base)
    changes = _merged_fields(before, _details(kind, entry.wanted), _details(kind, current))
    if changes is None:
        return None
    return replace(current, values=current.values | changes, deleted=False)


def _deleted(kind: str, base: Version, current: Version) -> Version | None:
    if current.deleted or _typed_in(kind, base) == _typed_in(kind, current):
        return replace(current, deleted=True)
    if _typed_in(kind, base):
        return None
    return current  # someone has since filled in the blank header, so it stays


def _merged_fields(
    before: dict[str, Any], mine: dict[str, Any], theirs: dict[str, Any]
) -> dict[str, Any] | None:
    """Return the fields of `theirs` to change, or None if both changed one field in different ways."""
    changes = {}
    for name in mine.keys() | before.keys():
        was, wanted, stored = before.get(name), mine.get(name), theirs.get(name)
        if wanted in (was, stored):
            continue
        if name == "sets" and was is None:
            changes[name] = max(wanted or 0, stored or 0)
        elif stored in (was, None) or name == "sets":
            changes[name] = wanted
        elif name == "notes" and was is None:
            changes[name] = stored if str(wanted) in str(stored) else f"{stored}\n{wanted}"
        else:
            return None
    return changes


def count_sets(edit: Edit, on_sheet: Record, one_has_left: bool = False) -> None:
    """Keep the sheet's effort in step with its sets. A larger number that someone typed stands."""
    if not (
        isinstance(on_sheet, TaggingSet) or (isinstance(on_sheet, Visit) and on_sheet.activity == "tagging")
    ):
        return
    sheet = {"date": on_sheet.date, "reach": on_sheet.reach_id, "crew": on_sheet.crew}
    visit = Visit.of(edit.season).filter(activity="tagging", **sheet).order_by("pk").first()
    if visit is None:
        return
    counted = TaggingSet.of(edit.season).filter(**sheet).values("set").distinct().count()
    if counted > (visit.sets or 0) or (one_has_left and visit.sets == counted + 1):
        with edit.upkeep():
            edit.change(visit, {"sets": counted})


def any_deleted_in_reach() -> Q:
    """For a query of reaches. Where none is, a new fish needs no look at its headers."""
    visits, sets = (model.objects.filter(reach=OuterRef("pk"), deleted=True) for model in (Visit, TaggingSet))
    return Q(Exists(visits)) | Q(Exists(sets))


def keep_while_in_use(edit: Edit, place: Place, something_left: bool) -> Record | None:
    """Bring back a header that still has fish, and let it go with the last. Returns it if it changed."""
    there = place.headers()
    standing = [header for header in there if not header.deleted]
    with edit.upkeep():
        if there and not standing and place.is_in_use():
            header = edit.restore(max(there, key=lambda header: header.season_revision))
        elif standing and something_left and not place.is_in_use() and _was_only_kept(standing[0]):
            header = edit.delete(standing[0])
        else:
            return None
    count_sets(edit, header, one_has_left=header.deleted)
    return header


def _was_only_kept(header: Record) -> bool:
    last = Change.objects.filter(record=header.uuid).exclude(user=None).last()
    is_blank = not _typed_in(header.file.name, Version.of(header))
    return is_blank and last is not None and last.action == Change.Action.DELETED
