"""Commit an upload whole, and undo one."""

from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet

from escapement_site.accounts.models import User
from surveys.format.data import frame_rows
from surveys.format.findings import FormatError
from surveys.importing import import_season
from surveys.imports.additions import Addition
from surveys.imports.models import ImportedFile, Upload
from surveys.imports.overlap import Amendment
from surveys.imports.preview import Added, added_by, imported_file, signature
from surveys.imports.upload_reading import ReadUpload
from surveys.ledger import Edit, editing, lock
from surveys.loading import load_season
from surveys.models import RECORD_MODELS, Change, ImportBatch, Record, Season

_IDS_AT_ONCE = 900  # within the parameters that every SQLite allows


class SeasonMoved(Exception):
    """The season changed after the preview, so that the import would now store something else."""


@transaction.atomic
def commit(upload: Upload, season: Season, read: ReadUpload) -> Added:
    """Store the upload, and return what it changed. It is compared again under the seasons' locks."""
    for existing in sorted((part.season for part in read.parts if part.season), key=lambda each: each.pk):
        lock(existing)
    for part in read.parts:
        if part.season:
            part.stored = load_season(part.season, only=RECORD_MODELS)
        if set(part.stored.reaches["reach"]) != set(part.known.reaches or ()):
            raise SeasonMoved
    added = added_by(read)
    if signature(read, added) != upload.seen:
        raise SeasonMoved
    for part, its_additions in zip(read.parts, added, strict=True):
        if any(addition.changes_anything for addition in its_additions):
            into = part.season or import_season(part.stored, season.program, upload.user, upload.name)
            with editing(into, upload.user) as edit:
                _store(edit, its_additions, upload.name, imported_file(read))
    return added


def _store(edit: Edit, added: list[Addition], name: str, imported: ImportedFile) -> None:
    batch = imported.batch = ImportBatch.objects.create(season=edit.season, name=name, user=edit.user)
    imported.source = min(added[0].earlier.sources, default=batch.pk)
    imported.records = sum(len(addition.frame) for addition in added)
    imported.amended = [change for addition in added for change in addition.amendments]
    imported.removed = {addition.file.name: addition.removed for addition in added if addition.removed}
    imported.save(force_insert=True)
    for kind, ids in imported.removed.items():
        _set_deleted(edit, kind, _with_ids(kind, ids), Change.Action.DELETED, batch)
    for addition in added:
        edit.add_batch(RECORD_MODELS[addition.file.name], frame_rows(addition.file, addition.frame), batch)
    if imported.amended:  # this line tells the changes below from a person's corrections
        edit.log(
            imported.amended[0].file,
            Change.Action.IMPORTED,
            None,
            {"rows": len(imported.amended)},
            batch=batch,
        )
    for change in imported.amended:
        edit.change(RECORD_MODELS[change.file].objects.get(pk=change.pk), {change.column: change.after})


def _with_ids(kind: str, ids: list[int]) -> list[QuerySet[Record]]:
    records = RECORD_MODELS[kind].objects
    return [records.filter(pk__in=ids[at : at + _IDS_AT_ONCE]) for at in range(0, len(ids), _IDS_AT_ONCE)]


def _set_deleted(
    edit: Edit, kind: str, parts: list[QuerySet[Record]], action: str, batch: ImportBatch
) -> int:
    """Delete or restore many records, with one line of history. Return how many that changed."""
    deleted, rows = action != Change.Action.RESTORED, 0
    for records in parts:
        rows += records.exclude(deleted=deleted).update(
            deleted=deleted, revision=F("revision") + 1, season_revision=edit.revision
        )
    if rows:
        edit.log(kind, action, {"rows": rows}, None, batch=batch)
    return rows


def undo(season: Season, imported: ImportedFile, user: User) -> tuple[int, int]:
    """Delete an import's records, and bring back those that it replaced. Return how many of each."""
    removed = restored = 0
    with editing(season, user) as edit:
        if imported.has_later_version():
            raise FormatError.because(f"{imported} has a later version. Undo that first.")
        if not ImportedFile.objects.filter(pk=imported.pk, undone=False).update(undone=True):
            return 0, 0
        for kind, model in RECORD_MODELS.items():
            own = model.objects.filter(season=season, batch=imported.batch)
            removed += _set_deleted(edit, kind, [own], Change.Action.UNDONE, imported.batch)
        undone = ImportedFile.objects.filter(undone=True).values("pk")
        for kind, ids in imported.removed.items():
            parts = [records.exclude(batch__in=undone) for records in _with_ids(kind, ids)]
            try:
                restored += _set_deleted(edit, kind, parts, Change.Action.RESTORED, imported.batch)
            except IntegrityError as error:
                message = (
                    f"{imported} cannot be undone: a label that it replaced has been entered again since."
                )
                raise FormatError.because(message) from error
        for change in imported.amended:
            _put_back(edit, Amendment(*change))
        if imported.amended and not removed:
            edit.log(imported.amended[0][0], Change.Action.UNDONE, {"rows": 0}, None, batch=imported.batch)
    return removed, restored


def _put_back(edit: Edit, change: Amendment) -> None:
    """A total gets its fish back even if it has changed since; anything else only if it has not."""
    record = RECORD_MODELS[change.file].of(edit.season).filter(pk=change.pk).first()
    now = record and record.values()[change.column]
    if record and change.column == "count":
        edit.change(record, {"count": max(now + change.before - change.after, 0)})
    elif record and now == change.after:
        edit.change(record, {change.column: change.before})
