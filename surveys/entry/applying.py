"""Turn one entry into changes in the ledger."""

from collections.abc import Iterable
from dataclasses import replace
from uuid import UUID

from django.db.models import QuerySet

from surveys.entry.entries import ENTERED_MODELS, Entry, Version, refusal, typed_values
from surveys.ledger import Edit, RevisionConflict
from surveys.models import Record, TaggingSet, Visit


def stored_records(entries: Iterable[Entry]) -> dict[tuple[str, UUID], Record]:
    """The records that the entries name, in whichever season, by kind and id."""
    wanted: dict[str, list[UUID]] = {}
    for entry in entries:
        if entry.model:
            wanted.setdefault(entry.kind, []).append(entry.record)
    return {
        (kind, record.uuid): record
        for kind, ids in wanted.items()
        for record in _with_reach(ENTERED_MODELS[kind]).filter(uuid__in=ids)
    }


def _with_reach(model: type[Record]) -> QuerySet[Record]:
    related = model.file.by_name.keys() & {"reach"}
    return model.objects.select_related(*related) if related else model.objects.all()


def changes_nothing(entry: Entry, stored: Record | None) -> bool:
    if stored is None:
        return entry.wanted.deleted
    return (stored.deleted and entry.wanted.deleted) or entry.wanted.matches(Version.of(stored), stored.file)


def apply_entry(edit: Edit, entry: Entry, stored: Record | None) -> Record | None:
    """Raises RecordRefused or RevisionConflict, having written nothing."""
    model = entry.model
    if model is None:
        raise refusal("unknown_kind", f"“{entry.kind[:50]}” is not one of {', '.join(ENTERED_MODELS)}")
    if stored and stored.season_id != edit.season.pk:
        raise refusal(
            "other_season",
            "this record is already stored in another season. If it belongs here, "
            "correct and save this entry, and delete the other",
        )
    if isinstance(stored, Visit):
        entry = _with_stored_sets(entry, stored)
    if changes_nothing(entry, stored):
        return stored
    if stored and not (entry.base and entry.base.matches(Version.of(stored), stored.file)):
        raise RevisionConflict(stored)
    record = _write(edit, entry, model, stored)
    if isinstance(stored, TaggingSet) and not stored.deleted:
        _count_sets(edit, stored, one_has_left=True)
    if isinstance(record, TaggingSet) or (isinstance(record, Visit) and record.activity == "tagging"):
        _count_sets(edit, record)
    return record


def _write(edit: Edit, entry: Entry, model: type[Record], stored: Record | None) -> Record:
    if stored and entry.wanted.deleted:
        return edit.delete(stored)
    values = typed_values(model.file, entry.wanted.values)
    if stored is None:
        return edit.add(model, values, entry.record)
    changed = edit.change(stored, values)
    return edit.restore(changed) if changed.deleted else changed


def _with_stored_sets(entry: Entry, visit: Visit) -> Entry:
    """The server counts a visit's sets, so a device that left the number alone is not in conflict over it."""
    if entry.base is None:
        return entry

    def updated(version: Version) -> Version:
        return replace(version, values=version.values | {"sets": visit.sets})

    left_alone = entry.wanted.values.get("sets") == entry.base.values.get("sets")
    return replace(
        entry, base=updated(entry.base), wanted=updated(entry.wanted) if left_alone else entry.wanted
    )


def _count_sets(edit: Edit, on_sheet: TaggingSet | Visit, one_has_left: bool = False) -> None:
    """Keep the sheet's effort in step with its sets. A larger number that someone typed stands."""
    sheet = {"date": on_sheet.date, "reach": on_sheet.reach_id, "crew": on_sheet.crew}
    visit = Visit.of(edit.season).filter(activity="tagging", **sheet).order_by("pk").first()
    if visit is None:
        return
    counted = TaggingSet.of(edit.season).filter(**sheet).values("set").distinct().count()
    if counted > (visit.sets or 0) or (one_has_left and visit.sets == counted + 1):
        edit.change(visit, {"sets": counted})
