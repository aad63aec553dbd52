"""A stored season's warnings, and which of them an analyst has accepted."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from uuid import UUID

from django.utils import timezone

from escapement_site.accounts.models import User
from escapement_site.snapshot import snapshot
from surveys.checks import season_warnings
from surveys.format.data import season_data
from surveys.format.findings import Finding
from surveys.ledger import editing
from surveys.models import RECORD_MODELS, Season
from surveys.records.checked_rows import frame_to_check
from surveys.records.models import Acceptance

SEASONS_REMEMBERED = 16


@dataclass(frozen=True, slots=True)
class RecordWarning:
    """A warning about a stored record.

    Its key stands for the record, the rule and the values that raised it. So an acceptance survives other
    edits, and lapses when one of those values changes.
    """

    key: str
    record: UUID
    file: str
    column: str
    code: str
    message: str


def record_warnings(season: Season) -> tuple[RecordWarning, ...]:
    """Every warning, accepted or not. The checks run again only after a change, or on a new day."""
    # Restoring a backup can bring a revision number round again, but not the time of its change.
    latest = season.changes.order_by("season_revision", "pk").values_list("season_revision", "at").last()
    return _warnings(season.pk, latest, timezone.localdate())


def accepted_keys(season: Season) -> set[str]:
    return set(season.acceptances.values_list("key", flat=True))


def open_warnings(season: Season) -> list[RecordWarning]:
    accepted = accepted_keys(season)
    return [warning for warning in record_warnings(season) if warning.key not in accepted]


def open_warning_count(season: Season) -> int:
    return len(open_warnings(season))


def with_acceptances(
    season: Season, some: Collection[RecordWarning]
) -> list[tuple[RecordWarning, Acceptance | None]]:
    found = season.acceptances.filter(key__in=[warning.key for warning in some]).select_related("user")
    by_key = {acceptance.key: acceptance for acceptance in found}
    return [(warning, by_key.get(warning.key)) for warning in some]


def warnings_about(
    season: Season, records: Collection[UUID]
) -> list[tuple[RecordWarning, Acceptance | None]]:
    return with_acceptances(
        season, [warning for warning in record_warnings(season) if warning.record in records]
    )


def fingerprint(some: Collection[RecordWarning]) -> str:
    """Stands for exactly these warnings, so that accepting them all cannot take in one that came since."""
    return _digest(sorted(warning.key for warning in some))


def accept(season: Season, user: User, some: Collection[RecordWarning], note: str = "") -> None:
    with editing(season, user):
        rows = (Acceptance(season=season, key=warning.key, user=user, note=note) for warning in some)
        Acceptance.objects.bulk_create(rows, batch_size=1000, ignore_conflicts=True)


def reopen(season: Season, user: User, key: str) -> None:
    with editing(season, user):
        season.acceptances.filter(key=key).delete()


@lru_cache(maxsize=SEASONS_REMEMBERED)
def _warnings(season_id: int, latest_change: object, today: date) -> tuple[RecordWarning, ...]:
    with snapshot():
        season = Season.objects.get(pk=season_id)
        frames = {name: frame_to_check(season, model) for name, model in RECORD_MODELS.items()}
    findings = season_warnings(season_data(season.info, season.plan, frames), today)
    return tuple(_warning(finding, frames[finding.file].at[finding.row, "uuid"]) for finding in findings)


def _warning(finding: Finding, record: UUID) -> RecordWarning:
    key = _digest([record.hex, finding.code, finding.column, dict(finding.context)])
    return RecordWarning(key, record, finding.file, finding.column, finding.code, finding.message)


def _digest(parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]
