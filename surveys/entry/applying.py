"""Turn entries into changes in the ledger."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from uuid import UUID

from django.db.models import QuerySet

from surveys.added_columns import added_columns
from surveys.entry import headers
from surveys.entry.entries import ENTERED_MODELS, Entry, Version, refusal, typed_values
from surveys.entry.models import Outcome
from surveys.entry.placing import Reaches
from surveys.entry.versions import (
    EARLY,
    has_unseen_changes,
    includes,
    is_ahead,
    is_first,
    versions_in,
)
from surveys.format.own_fields import own_values
from surveys.ledger import Edit, RecordRefused, RevisionConflict
from surveys.models import Record, Season, TaggingSet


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


class Applying:
    """Applies entries under the season's lock; `finish` ends the run. A locked season has no edit."""

    def __init__(self, season: Season, edit: Edit | None, entries: Iterable[Entry]) -> None:
        self.season, self.edit = season, edit
        reaches = list(season.reaches.annotate(has_deleted_header=headers.any_deleted_in_reach()))
        self.reaches = Reaches(reaches)
        self._with_deleted_header = {reach.pk for reach in reaches if reach.has_deleted_header}
        if edit:
            edit.reaches = {reach.name: reach for reach in reaches}
        self._records = stored_records(entries)
        self._touched: dict[headers.Place, bool] = {}  # and whether anything left that place

    def stored(self, entry: Entry) -> Record | None:
        return self._records.get((entry.kind, entry.record))

    def addressed(self, entry: Entry) -> Entry:
        """The entry as it bears on the season today: its reaches as now named, and its header's twin."""
        entry = self.reaches.placed(entry, self.stored(entry))
        entry = _keeping_newer_columns(entry, self.stored(entry))
        twin = headers.twin_of(entry, self.stored(entry), self.reaches)
        if twin is None or twin.uuid == entry.record:
            return entry
        self._remember(twin)
        return headers.sent_to(twin, entry)

    def attempt(self, entry: Entry) -> tuple[Outcome, str]:
        """The outcome of an addressed entry, and its cause. Only SAVED has written anything."""
        try:
            return self._apply(entry), ""
        except RecordRefused as error:
            return (Outcome.REFUSED, str(error)) if self.edit else (Outcome.LOCKED, "")
        except RevisionConflict:
            return Outcome.CONFLICT if self.edit else Outcome.LOCKED, ""

    def finish(self) -> None:
        # Sets come first, since a visit stays for as long as it has one.
        for place in sorted(self._touched, key=lambda place: place.kind):
            left = self._touched[place]
            if not self.edit or not (left or place.reach in self._with_deleted_header):
                continue
            if header := headers.keep_while_in_use(self.edit, place, left):
                self._remember(header)
        self._touched.clear()

    def _remember(self, record: Record) -> None:
        self._records[record.file.name, record.uuid] = record

    def _apply(self, entry: Entry) -> Outcome:
        model, stored = entry.model, self.stored(entry)
        if model is None:
            raise refusal("unknown_kind", f"“{entry.kind[:50]}” is not one of {', '.join(ENTERED_MODELS)}")
        if stored is None:
            return self._apply_to_nothing(entry, model)
        if stored.season_id != self.season.pk:
            raise refusal(
                "other_season",
                "this record is already stored in another season. If it belongs here, "
                "correct and save this entry, and delete the other",
            )
        if includes(stored, entry):
            return Outcome.SAVED
        if headers.stays_in_place(entry):
            stored = _with_reach(model).get(pk=stored.pk)  # its sets may have been counted since
        result = self._result(entry, stored)
        is_unchanged = result.matches(Version.of(stored), stored.file)
        if self.edit is None:
            return Outcome.SAVED if is_unchanged else Outcome.LOCKED
        record = stored if is_unchanged else self._write(self.edit, result, stored)
        self.edit.set_versions(record, {*(stored.versions or ()), *versions_in(entry)})
        self._remember(record)
        if not is_unchanged:
            self._note(self.edit, stored, record)
        return Outcome.SAVED

    def _apply_to_nothing(self, entry: Entry, model: type[Record]) -> Outcome:
        if entry.wanted.deleted and is_first(entry):
            return Outcome.SAVED
        # Someone may have typed or imported it again since the restore, so only a person adds it.
        if entry.seen and entry.base is None and not entry.wanted.deleted:
            return Outcome.MISSING
        if self.edit is None:
            return Outcome.LOCKED
        add = self.edit.add_deleted if entry.wanted.deleted else self.edit.add
        record = add(model, self._typed(model, entry.wanted), entry.record)
        versions = versions_in(entry) if is_first(entry) else {*versions_in(entry), EARLY}
        # A header's first entry needs an id after all: after a restore it may meet a twin's record.
        if is_first(entry) and headers.stays_in_place(entry):
            versions.add(str(entry.id))
        self.edit.set_versions(record, versions)
        self._remember(record)
        self._note(self.edit, None, record)
        return Outcome.SAVED

    def _result(self, entry: Entry, stored: Record) -> Version:
        """What the record should become. Raises RevisionConflict if that would undo a change unseen."""
        current, wanted = Version.of(stored), entry.wanted
        is_header = headers.stays_in_place(entry, current)
        if is_ahead(entry, stored) and (stored.versions or not is_header):
            return wanted
        if is_header:
            if result := headers.merged(entry, current):
                return result
        elif _agrees(entry, current, stored):
            return current
        elif _starts_from(entry, current, stored):
            return wanted
        raise RevisionConflict(stored)

    def _write(self, edit: Edit, result: Version, stored: Record) -> Record:
        if result.deleted:
            with suppress(RecordRefused):  # it keeps the corrections that a restore took from it
                edit.change(stored, self._typed(type(stored), result))
            return edit.delete(stored)
        changed = edit.change(stored, self._typed(type(stored), result))
        return edit.restore(changed) if changed.deleted else changed

    def _typed(self, model: type[Record], version: Version) -> dict[str, object]:
        values = typed_values(model.file, version.values)
        if refusal := self.reaches.refusal(version):
            raise refusal
        # An own column that was emptied is not among `values`, and would keep what it had.
        return dict.fromkeys(own_values(version.values), "") | values

    def _note(self, edit: Edit, before: Record | None, after: Record) -> None:
        """Count the sheet's sets, and leave its headers to be looked at when the run ends."""
        if isinstance(before, TaggingSet) and not before.deleted:
            headers.count_sets(edit, before, one_has_left=True)
        headers.count_sets(edit, after)
        self._touched.update(dict.fromkeys(headers.places_of(before), True))
        for place in headers.places_of(after):
            self._touched[place] = after.deleted or self._touched.get(place, False)


def _keeping_newer_columns(entry: Entry, stored: Record | None) -> Entry:
    """Return a correction with the stored values of the columns that its device did not know of.

    Without them it would conflict with the stored record, and accepting it would erase them.
    """
    if entry.base is None or stored is None:
        return entry
    current = Version.of(stored).values
    unmentioned = current.keys() - entry.base.values.keys() - entry.wanted.values.keys()
    kept = {name: text for name, text in own_values(current).items() if name not in entry.wanted.values}
    for column in added_columns(type(stored)):
        if column.name in unmentioned:
            kept[column.name] = current[column.name]
    return replace(
        entry,
        base=replace(entry.base, values=entry.base.values | kept),
        wanted=replace(entry.wanted, values=entry.wanted.values | kept),
    )


def _starts_from(entry: Entry, current: Version, stored: Record) -> bool:
    if current.deleted and has_unseen_changes(stored, entry):
        return False  # two people deleted it, and only one of them takes that back
    return entry.base is not None and headers.but_for_sets(entry.base, current).matches(current, stored.file)


def _agrees(entry: Entry, current: Version, stored: Record) -> bool:
    """Nothing that the entry asks for is lacking."""
    base, wanted, file = entry.base, entry.wanted, stored.file
    if wanted.matches(current, file) or (wanted.deleted and current.deleted):
        return True
    if base is None or base.deleted:
        return base is not None and base.matches(wanted, file)
    was_deleted_as_corrected = replace(wanted, deleted=True).matches(current, file)
    return base.matches(wanted, file) or was_deleted_as_corrected
