"""Dated backups in the data folder, which a camp laptop takes by itself."""

import time
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.db import connection
from django.utils import timezone

from escapement_site.background import register
from escapement_site.backups.write import write_backup

INTERVAL_SECONDS = 3600
LATEST_KEPT, DAYS_KEPT = 12, 30
ROUTINE = "automatic"


def backup_folder() -> Path:
    return Path(settings.DATA_DIR) / "backups"


def take_dated_backup(occasion: str) -> Path:
    backup_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    path = backup_folder() / f"{occasion}-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"
    write_backup(path)
    return path


def routine_backups() -> list[Path]:
    """Oldest first."""
    return sorted(backup_folder().glob(f"{ROUTINE}-*.zip"))


def _due() -> list[int]:
    if connection.vendor != "sqlite" or not settings.AUTOMATIC_BACKUPS:
        return []
    # The absolute value allows for a clock that was set wrong and then put right.
    if any(abs(time.time() - path.stat().st_mtime) < INTERVAL_SECONDS for path in routine_backups()):
        return []
    # Backups of an emptied database must not push the good ones out.
    return [0] if apps.get_model("surveys", "Season").objects.exists() else []


def take_routine_backup(_: int = 0) -> None:
    if not _due():
        return
    taken = take_dated_backup(ROUTINE)
    backups = routine_backups()
    last_of_each_day = {path.name.rpartition("-")[0]: path for path in backups}
    kept = {taken, *backups[-LATEST_KEPT:], *list(last_of_each_day.values())[-DAYS_KEPT:]}
    for path in set(backups) - kept:
        path.unlink(missing_ok=True)


register("backup", take_routine_backup, _due)
