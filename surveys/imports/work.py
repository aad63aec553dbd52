"""Read uploads off the request, and clear away those that are refused or abandoned."""

import logging
from datetime import timedelta
from typing import Any

import msgspec
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Q, QuerySet
from django.utils import timezone

from escapement_site.background import register
from escapement_site.clock import over
from surveys.format.findings import Finding, FormatError
from surveys.format.reading import limits
from surveys.imports import steps
from surveys.imports.models import Upload
from surveys.imports.page import MOST_SHOWN, Ending
from surveys.imports.small_files import TooHeavy

logger = logging.getLogger(__name__)

KEPT_FOR = timedelta(hours=24)  # after a person last worked on it
MOST_ATTEMPTS = 2
# Bytes, unpacked. Such a file is read in less time than it takes to show a progress bar.
SMALL_FILE = 300_000
# A step can be long, and says nothing while it runs.
CLAIMS_A_STEP = 10


class _Superseded(Exception):
    """The upload was cancelled, or another worker has taken it over."""


def receive(file: UploadedFile, **fields: Any) -> Upload:
    content, name = file.read(), file.name or ""
    is_small = limits.unpacked_size(content, name) <= SMALL_FILE
    upload = Upload.objects.create(name=name, content=content, is_small=is_small, **fields)
    _start(upload)
    return upload


def ask(upload: Upload, task: str, **fields: Any) -> None:
    """Nothing is asked of an upload that is still being worked on."""
    now, idle = timezone.now(), Upload.objects.filter(pk=upload.pk, task="", packed_ending=None)
    if idle.update(task=task, percent=0, step="", attempts=0, retry_at=now, at=now, **fields):
        _start(upload)


def _start(upload: Upload) -> None:
    if upload.is_small:
        work_on(upload.pk)
    else:
        job.trigger(upload.pk)


def _claim_length() -> timedelta:
    return timedelta(seconds=CLAIMS_A_STEP * settings.CLAIM_SECONDS)


def _waiting() -> Q:
    return ~Q(task="") & (Q(attempts=0) | over("retry_at", _claim_length()))


def _abandoned() -> Q:
    return Q(at__lte=timezone.now() - KEPT_FOR)


def due_uploads() -> list[int]:
    return list(Upload.objects.filter(_waiting() | _abandoned()).values_list("pk", flat=True))


def work_on(upload_id: int) -> None:
    """Safe to run twice, at once, or late."""
    Upload.objects.filter(_abandoned(), pk=upload_id).only("pk").delete()
    upload = Upload.objects.filter(_waiting(), pk=upload_id).first()
    if upload is None:
        return
    unclaimed = Upload.objects.filter(_waiting(), pk=upload_id, attempts=upload.attempts, at=upload.at)
    if not unclaimed.update(attempts=upload.attempts + 1, retry_at=timezone.now() + _claim_length()):
        return
    held = Upload.objects.filter(pk=upload_id, attempts=upload.attempts + 1, at=upload.at).exclude(task="")

    def progress(percent: int, step: str) -> None:
        if not held.update(percent=percent, step=step[:100], retry_at=timezone.now() + _claim_length()):
            raise _Superseded

    def end(ending: Ending) -> None:
        if not held.update(task="", content=b"", packed_page=None, packed_ending=msgspec.json.encode(ending)):
            raise _Superseded

    try:
        if upload.attempts >= MOST_ATTEMPTS:
            raise FormatError.because("the worker stopped each time that it read this file", upload.name)
        if upload.season and (page := steps.look_over(upload, upload.season, progress, end)):
            held.update(task="", packed_page=msgspec.json.encode(page))
        elif upload.program:
            steps.store_whole_season(upload, upload.program, progress, end)
    except _Superseded:
        return
    except TooHeavy:
        held.update(is_small=False, attempts=0, percent=0, step="")
        job.trigger(upload_id)
    except FormatError as error:
        _refuse(held, error.findings)
    except Exception as error:  # recorded for the page to show
        logger.exception("Reading %s failed", upload)
        message = f"it could not be read, and nothing was imported ({type(error).__name__}: {error})"
        _refuse(held, [Finding("error", "unreadable", message[:500], upload.name)])


def _refuse(held: QuerySet[Upload], errors: list[Finding]) -> None:
    ending = msgspec.json.encode(Ending(errors=errors[: MOST_SHOWN + 1]))
    held.update(task="", content=b"", packed_page=None, packed_ending=ending)


job = register("import", work_on, due_uploads)
