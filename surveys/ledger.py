"""The one way to change a season.

Each change is checked, written to the history and raises the season's revision, all in one transaction:

    with editing(season, user) as edit:
        edit.add(CarcassRecovery, {"date": today, "reach": "1", "sex": "female"})
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import time
from functools import cached_property
from typing import Any, TypeVar
from uuid import UUID, uuid4

import msgspec
from django.db import transaction
from django.dispatch import Signal

from escapement_site.accounts.models import User
from surveys.bulk_insert import insert_rows
from surveys.format.columns import RecordFile
from surveys.format.data import EXTRA
from surveys.format.findings import Finding, FormatError
from surveys.format.own_fields import OWN, own_values, respelt
from surveys.format.plan import Plan, SeasonInfo
from surveys.format.rules import row_errors
from surveys.models import Change, ImportBatch, Record, Season, SeasonReach
from surveys.models.season import INFO_FIELDS, info_as_fields, plan_as_json
from surveys.models.years import PopulationRecord

R = TypeVar("R", bound=Record)

season_changed = Signal()  # sent inside the transaction, with `season` and `edit`


class SeasonLocked(Exception):
    def __init__(self, season: Season) -> None:
        state, remedy = ("archived", "brought back") if season.shelf else ("approved and locked", "reopened")
        super().__init__(f"{season} is {state}. It must be {remedy} before anything can change.")


class RecordRefused(FormatError):
    """The values cannot be stored. Nothing was written, and the edit can go on."""


class RevisionConflict(Exception):
    """Someone else changed the record first."""

    def __init__(self, current: Record) -> None:
        super().__init__("Someone else has changed this record since it was opened.")
        self.current = current


@contextmanager
def editing(season: Season, user: User | None) -> Iterator["Edit"]:
    with transaction.atomic():
        lock(season)
        if season.is_closed:
            raise SeasonLocked(season)
        edit = Edit(season, user)
        yield edit
        if edit.changed:
            Season.objects.filter(pk=season.pk).update(revision=edit.revision)
            season.revision = edit.revision
            season_changed.send(Season, season=season, edit=edit)


def lock(season: Season) -> None:
    """Make other writers wait until this transaction ends, and read the season again."""
    season.refresh_from_db(from_queryset=Season.objects.select_for_update(no_key=True))


def complete_values(file: RecordFile, values: Mapping[str, Any]) -> dict[str, Any]:
    """A value for every column: blanks become the default, or else "" for text and None for the rest.

    The program's own columns come too, but only those that have a value.
    """
    complete = {}
    for column in file.columns:
        value = values.get(column.name)
        if value is None or value == "":
            value = "" if column.default is None and column.is_text else column.default
        complete[column.name] = (
            time.fromisoformat(value) if column.kind == "time" and isinstance(value, str) else value
        )
    return complete | {name: text for name, text in own_values(values).items() if text}


class Edit:
    """Changes that share one revision. Values are typed, keyed by column, with the reach by name."""

    def __init__(self, season: Season, user: User | None) -> None:
        self.season, self.user = season, user
        self.revision = season.revision + 1
        self.changed = False
        self.subjects: set[str] = set()  # of the lines written to the history
        self._is_upkeep = False

    @cached_property
    def reaches(self) -> dict[str, SeasonReach]:
        return {reach.name: reach for reach in SeasonReach.objects.filter(season=self.season)}

    def add(self, model: type[R], values: Mapping[str, Any], uuid: UUID | None = None) -> R:
        record = model(season=self.season, uuid=uuid or uuid4(), added_by=self.user, revision=0)
        self._write(record, values, Change.Action.ADDED, None)
        return record

    def add_deleted(self, model: type[R], values: Mapping[str, Any], uuid: UUID) -> R:
        """For a deletion that arrives ahead of its record, so that the record never counts."""
        record = model(season=self.season, uuid=uuid, revision=0, deleted=True)
        self._write(record, values, Change.Action.DELETED, complete_values(model.file, values))
        return record

    def change(self, record: R, values: Mapping[str, Any], based_on: int | None = None) -> R:
        """Change the columns given. `based_on` is the revision that the person saw."""
        current = self._current(record, based_on)
        before = current.values()
        if complete_values(current.file, before | dict(values)) != before:
            self._write(current, before | dict(values), Change.Action.CHANGED, before)
        return current

    def delete(self, record: R, based_on: int | None = None) -> R:
        current = self._current(record, based_on)
        if not current.deleted:
            current.deleted = True
            self._save(current, Change.Action.DELETED, current.values(), None)
        return current

    def restore(self, record: R, based_on: int | None = None) -> R:
        current = self._current(record, based_on)
        if current.deleted:
            current.deleted = False
            self._write(current, current.values(), Change.Action.RESTORED, None)
        return current

    def set_versions(self, record: Record, versions: Iterable[str]) -> None:
        """Say which changes the record now includes, where they were made and named on a device."""
        if (wanted := sorted(versions)) != sorted(record.versions or ()):
            record.versions, record.season_revision = wanted, self.revision
            record.save(update_fields=["versions", "season_revision"])

    @contextmanager
    def upkeep(self) -> Iterator[None]:
        """For changes that only follow from others. They are nobody's, and make no new version."""
        user, self.user, self._is_upkeep = self.user, None, True
        try:
            yield
        finally:
            self.user, self._is_upkeep = user, False

    def add_batch(self, model: type[Record], rows: Sequence[Mapping[str, Any]], batch: ImportBatch) -> None:
        """Add many rows that a reader has already checked, as `frame_rows` gives them."""
        if not rows:
            return
        if fields := self.season.info.fields_of(model.file.name):
            rows = [{**row, EXTRA: respelt(row.get(EXTRA) or {}, fields)} for row in rows]
        shared = model(season=self.season, season_revision=self.revision, added_by=self.user, batch=batch)
        insert_rows(shared, rows, {name: reach.pk for name, reach in self.reaches.items()})
        self.log(model.file.name, Change.Action.IMPORTED, None, {"rows": len(rows)}, batch=batch)

    def set_plan(self, plan: Plan) -> None:
        before, after = plan_as_json(self.season.plan), plan_as_json(plan)
        if before != after:
            self.season.plan_settings = after
            self.season.save(update_fields=["plan_settings"])
            self.log("plan", Change.Action.CHANGED, before, after)

    def set_info(self, info: SeasonInfo) -> None:
        if (before := self.season.info) != info:
            for name, value in info_as_fields(info).items():
                setattr(self.season, name, value)
            self.season.save(update_fields=INFO_FIELDS)
            self.log("season", Change.Action.CHANGED, msgspec.to_builtins(before), msgspec.to_builtins(info))

    def log(self, subject: str, action: str, before: Any, after: Any, **links: Any) -> None:
        """Write a line of history, and so raise the revision."""
        self.changed = True
        self.subjects.add(subject)
        Change.objects.create(
            season=self.season,
            season_revision=self.revision,
            user=self.user,
            subject=subject,
            action=action,
            before=before,
            after=after,
            **links,
        )

    def _current(self, record: R, based_on: int | None) -> R:
        current = type(record).all_of(self.season).get(pk=record.pk)
        if based_on is not None and based_on != current.revision:
            raise RevisionConflict(current)
        return current

    def _write(self, record: Record, values: Mapping[str, Any], action: str, before: Any) -> None:
        complete = complete_values(record.file, values)
        if errors := row_errors(record.file, complete) or list(self._season_errors(record, complete)):
            raise RecordRefused(errors)
        for name in record.file.by_name:
            setattr(record, name, self.reaches[complete[name]] if name == "reach" else complete[name])
        record.extra = {name.removeprefix(OWN): text for name, text in own_values(complete).items()} or None
        if isinstance(record, PopulationRecord):
            self._file(record, before)
        self._save(record, action, before, None if action == Change.Action.DELETED else complete)

    def _file(self, record: PopulationRecord, before: Any) -> None:
        """Give a row to its population, unless it would contradict one that is there."""
        record.file_under(self.season)
        key = {name: getattr(record, name) for name in (*record.key_columns, "area")}
        keeps_its_key = before is not None and key.items() <= before.items()
        if not keeps_its_key and record.is_disputed():
            name = record.key_columns[0]
            message = f"{key[name]} is already on record with other figures; correct that record instead"
            raise RecordRefused([Finding("error", "duplicate", message, column=name)])

    def _save(self, record: Record, action: str, before: Any, after: Any) -> None:
        if record.revision and not self._is_upkeep:
            record.versions = [*(record.versions or ()), str(uuid4())]
        record.revision += 1
        record.season_revision = self.revision
        record.save()
        self.log(record.file.name, action, before, after, record=record.uuid)

    def _season_errors(self, record: Record, values: Mapping[str, Any]) -> Iterator[Finding]:
        if "reach" in values and values["reach"] not in self.reaches:
            yield Finding(
                "error", "unknown_reach", f"this season has no reach “{values['reach']}”", column="reach"
            )
        if (area := values.get("tagged_in")) and all(area != reach.area for reach in self.reaches.values()):
            yield Finding("error", "unknown_area", f"this season has no area “{area}”", column="tagged_in")
        key = {} if record.deleted else {name: values[name] for name in record.file.unique}
        if key and type(record).of(self.season).filter(**key).exclude(pk=record.pk).exists():
            name = record.file.unique[0]
            yield Finding("error", "duplicate", f"{name} {values[name]} already has a record", column=name)
