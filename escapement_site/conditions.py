"""The state of the disk, clock, backups and results, for the status page and the health check."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import Enum
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.models import Exists, F, OuterRef
from django.db.models.functions import Coalesce
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.timesince import timesince

from escapement_site import disk
from escapement_site.backups import automatic
from estimates.models import Result, computations_for
from surveys.models import Change, Season, Status

LOW_BELOW = 500 * disk.MEGABYTE
LONGEST_STALE = timedelta(minutes=5)
CLOCK_TOLERANCE = timedelta(minutes=5)


class State(Enum):
    WORKING = "Working"
    WARNING = "Needs attention"
    DOWN = "Down"
    OFF = "Off"


@dataclass(frozen=True)
class Condition:
    name: str
    state: State
    detail: str


def disk_condition() -> Condition:
    if disk.is_full():
        return Condition("Disk", State.DOWN, "The disk is full, so nothing can be saved. Free some space.")
    free = disk.free_bytes()
    if free < max(LOW_BELOW, automatic.room_needed()):
        return Condition("Disk", State.WARNING, f"Only {filesizeformat(free)} is free. Free some space.")
    return Condition("Disk", State.WORKING, f"{filesizeformat(free)} is free.")


def clock_condition() -> Condition:
    """A camp has no time server to ask, but the clock must not be earlier than what has already happened."""
    now = timezone.now()
    for event, moment in _known_moments().items():
        if moment and moment > now + CLOCK_TOLERANCE:
            gap = timesince(now - timedelta(seconds=30), moment)  # to the nearest minute
            detail = f"The clock is {gap} earlier than {event}. It is slow now, or was fast then."
            return Condition("Clock", State.WARNING, detail)
    return Condition("Clock", State.WORKING, f"It reads {timezone.localtime(now):%Y-%m-%d %H:%M %Z}.")


def _known_moments() -> dict[str, datetime | None]:
    moments = {
        "the last change to a season": Change.objects.order_by("-pk").values_list("at", flat=True).first(),
        "the last result": Result.objects.order_by("-pk").values_list("computed_at", flat=True).first(),
        "this software's installation": datetime.fromtimestamp(Path(__file__).stat().st_mtime, UTC),
    }
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT clock_timestamp()")
            moments["the database's clock"] = cursor.fetchone()[0]
    return moments


def results_condition() -> Condition:
    """Whether each season's results follow its data. It names no season, since anyone may read it."""
    seasons = Season.objects.exclude(status=Status.APPROVED)
    failed = [each.season_id for each in computations_for(seasons) if each.state == "failed"]
    overdue_changes = Change.objects.filter(
        season=OuterRef("pk"), season_revision__gt=OuterRef("computed"), at__lt=timezone.now() - LONGEST_STALE
    )
    behind = seasons.exclude(pk__in=failed).annotate(computed=Coalesce("computation__result__revision", 0))
    stale = behind.filter(Exists(overdue_changes), revision__gt=F("computed")).count()
    if failed or stale:
        minutes = LONGEST_STALE.seconds // 60
        detail = (
            f"Seasons whose analysis failed: {len(failed)}. Seasons over {minutes} minutes behind: {stale}."
        )
        return Condition("Results", State.WARNING, detail)
    return Condition("Results", State.WORKING, "They follow the data.")


def backup_condition() -> Condition:
    if not settings.AUTOMATIC_BACKUPS:
        return Condition("Backups", State.OFF, "This server takes none by itself.")
    age = automatic.age_of_latest()
    if age is None:
        if automatic.has_something_to_keep():
            return Condition("Backups", State.WARNING, "There is no automatic backup yet.")
        return Condition("Backups", State.WORKING, "They start with the first season.")
    latest = f"The latest backup is {timesince(timezone.now() - age)} old"
    if age > 2 * settings.BACKUP_INTERVAL:
        return Condition("Backups", State.WARNING, f"{latest}, and the next is overdue.")
    return Condition("Backups", State.WORKING, f"{latest}.")
