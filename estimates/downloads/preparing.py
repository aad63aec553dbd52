"""Build files off the request, and clear them away again."""

import hashlib
import logging
import zlib
from datetime import timedelta

import msgspec
from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from escapement_site import __version__
from escapement_site.background import register
from escapement_site.clock import over
from estimates.downloads.editions import Version
from estimates.downloads.models import Download
from estimates.reports.document import Report, decode_report
from estimates.reports.manuscript.compose import compose
from estimates.reports.manuscript.model import Manuscript
from surveys.writing.storing import writing_of

logger = logging.getLogger(__name__)

KEPT_FOR = timedelta(hours=1)  # after it was last asked for; making it again takes seconds
MOST_ATTEMPTS = 3
_UNFINISHED = Q(percent__lt=100, failure="")


def request_download(version: Version, number: int | None, extension: str) -> Download:
    """Everyone who asks for the same file shares it. Asking again for one that failed starts it afresh."""
    result, expires_at = version.result, timezone.now() + KEPT_FOR
    text = (version.text_revision, version.text_number)
    inputs = (__version__, extension, number, version.edition, text, version.packed_report)
    identity = {
        "season_id": result.season_id,
        "fingerprint": hashlib.sha256(msgspec.json.encode(inputs)).hexdigest(),
    }
    Download.objects.filter(**identity).exclude(failure="").delete()
    Download.objects.filter(**identity).update(expires_at=expires_at)
    download, _ = Download.objects.get_or_create(
        **identity,
        defaults={
            "version": number,
            "extension": extension,
            "text_revision": version.text_revision,
            "edition_values": msgspec.to_builtins(version.edition),
            "packed_report": version.packed_report,
            "expires_at": expires_at,
        },
    )
    if not download.is_ready:
        job.trigger(download.pk)
    return download


def _unclaimed() -> Q:
    return _UNFINISHED & over("retry_at", timedelta(seconds=settings.CLAIM_SECONDS))


def due_downloads() -> list[int]:
    due = Download.objects.filter(_unclaimed() | over("expires_at", KEPT_FOR))
    return list(due.values_list("pk", flat=True))


def prepare(download_id: int) -> None:
    """Safe to run twice, at once, or late."""
    now, row = timezone.now(), Download.objects.filter(pk=download_id)
    row.filter(over("expires_at", KEPT_FOR)).delete()
    download = row.filter(_unclaimed()).first()
    if download is None:
        return
    if download.attempts >= MOST_ATTEMPTS:
        row.filter(_UNFINISHED).update(failure="The worker stopped each time that it tried.")
        return
    attempt, lapses_at = download.attempts + 1, now + timedelta(seconds=settings.CLAIM_SECONDS)
    if not row.filter(attempts=download.attempts).update(attempts=attempt, retry_at=lapses_at):
        return

    def show_progress(percent: int, step: str) -> None:
        if step != download.step:
            download.step = step
            row.filter(_UNFINISHED).update(percent=percent, step=step)

    try:
        report = decode_report(zlib.decompress(download.packed_report))
        content = download.file_format.render(_document(download, report), download.edition, show_progress)
    except Exception as error:  # recorded for the page to show
        logger.exception("Making %s failed", download)
        row.filter(_UNFINISHED).update(failure=f"{type(error).__name__}: {error}"[:500])
    else:
        row.update(content=content, percent=100, step="Ready", failure="")


def _document(download: Download, report: Report) -> Report | Manuscript:
    if not download.is_manuscript:
        return report
    return compose(report, writing_of(download.season, download.text_revision), download.edition.approved)


job = register("download", prepare, due_downloads)
