"""Which stored result a download comes from, and what the file says of its standing."""

import zlib
from dataclasses import dataclass

from django.http import Http404
from django.utils.formats import date_format
from django.utils.text import slugify
from django.utils.timezone import localdate

from estimates.models import Approval, Computation, Result, computation_of
from estimates.reports.document import Report, decode_report
from estimates.reports.files.edition import NOT_APPROVED, PRELIMINARY, Edition
from surveys.models import Season


@dataclass(frozen=True)
class Version:
    result: Result
    edition: Edition
    text_revision: int | None = None  # the season's, as of which a manuscript takes its text
    text_number: int = 0  # that text's version, which can rise while an approved season's revision does not
    own_report: bytes | None = None  # of a manuscript that is finished or covers several years

    @property
    def packed_report(self) -> bytes:
        return self.own_report or bytes(self.result.packed_report)

    @property
    def report(self) -> Report:
        return decode_report(zlib.decompress(self.own_report)) if self.own_report else self.result.report


def version_of(season: Season, number: int | None) -> Version:
    """An approved version by its number, or else the season's latest result."""
    if number is not None:
        approval = season.approvals.filter(version=number).select_related("result").first()
        if approval is None:
            raise Http404
        return Version(approval.result, approved_edition(approval, approval.result))
    computation = computation_of(season)
    if computation.result is None:
        raise Http404
    return Version(computation.result, latest_edition(computation, computation.result))


def latest_edition(computation: Computation, result: Result) -> Edition:
    if approval := next((a for a in result.approvals.all() if a.reopened_at is None), None):
        return approved_edition(approval, result)
    if computation.is_current:
        return unapproved_edition(result)
    explanation = f"{NOT_APPROVED} The data, the plan or the software has changed since they were computed."
    return Edition(*_origin(result), f"{PRELIMINARY}, out of date", explanation)


def unapproved_edition(result: Result) -> Edition:
    return Edition(*_origin(result))


def approved_edition(approval: Approval, result: Result) -> Edition:
    signed = f"Approved by {approval.approved_by} on {date_format(localdate(approval.approved_at))}"
    if approval.reopened_at is None:
        return Edition(*_origin(result), f"Approved, version {approval.version}", f"{signed}.", approved=True)
    reopened = f"{signed}, but the season was reopened on {date_format(localdate(approval.reopened_at))}."
    return Edition(*_origin(result), f"{PRELIMINARY}, superseded version {approval.version}", reopened)


def _origin(result: Result) -> tuple[str, str]:
    return f"revision {result.revision}", result.software


def filename(subject: str, edition: Edition, extension: str) -> str:
    return f"{slugify(subject)[:120] or 'report'}-{slugify(f'{edition.data} {edition.mark}')}.{extension}"
