"""Commit an upload whole, and undo one."""

import hashlib

from django.db.models import F

from escapement_site.accounts.models import User
from surveys.format.data import frame_rows
from surveys.format.findings import FormatError
from surveys.imports.models import ImportedFile, Upload
from surveys.imports.preview import additions
from surveys.imports.reading import ReadUpload, remember
from surveys.ledger import editing
from surveys.loading import load_season
from surveys.models import RECORD_MODELS, Change, ImportBatch, Season


def _digest(upload: Upload, read: ReadUpload) -> str:
    """Of the file, and of which of its tables are taken."""
    taken = f"{read.sheet.name if len(read.sheets) > 1 else ''} {[r.file.name for r in read.readings]}"
    return hashlib.sha256(bytes(upload.content) + taken.encode()).hexdigest()


def earlier_import(upload: Upload, read: ReadUpload) -> ImportedFile | None:
    """Its records may have been corrected since, and would then not be known for repeats."""
    return ImportedFile.objects.filter(
        batch__season=upload.season, digest=_digest(upload, read), undone=False
    ).first()


def commit(upload: Upload, read: ReadUpload, user: User) -> int:
    """The number of records added. Repeats are found again under the season's lock."""
    with editing(upload.season, user) as edit:
        if earlier_import(upload, read):
            raise FormatError.because("This file has already been imported.")
        stored = load_season(upload.season, only=[reading.file.name for reading in read.readings])
        if set(stored.reaches["reach"]) != set(read.known.reaches or ()):
            raise FormatError.because("The season's reaches have just changed. Look the file over again.")
        added, _ = additions(read.readings, stored, read.decisions.add_repeats)
        if records := sum(len(addition.frame) for addition in added):
            batch = ImportBatch.objects.create(season=upload.season, name=upload.name, user=user)
            ImportedFile.objects.create(batch=batch, digest=_digest(upload, read), records=records)
            for addition in added:
                edit.add_batch(
                    RECORD_MODELS[addition.file.name], frame_rows(addition.file, addition.frame), batch
                )
        remember(upload, read)
        upload.delete()
    return records


def undo(season: Season, imported: ImportedFile, user: User) -> int:
    """Its records are deleted as any others are, corrected ones too, and can be restored one by one."""
    removed = 0
    with editing(season, user) as edit:
        if not ImportedFile.objects.filter(pk=imported.pk, undone=False).update(undone=True):
            return 0
        for name, model in RECORD_MODELS.items():
            records = model.of(season).filter(batch=imported.batch)
            if rows := records.update(
                deleted=True, revision=F("revision") + 1, season_revision=edit.revision
            ):
                edit.log(name, Change.Action.UNDONE, {"rows": rows}, None, batch=imported.batch)
                removed += rows
    return removed
