"""Bring a data folder or database up to date."""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import connection, transaction

from escapement_site.backups.automatic import take_dated_backup
from escapement_site.backups.schema import applied_migrations, known_migrations

MIGRATION_LOCK = 0x65736361
LONGEST_WAIT_SECONDS = 3600


def where_data_is() -> str:
    return str(settings.DATA_DIR) if connection.vendor == "sqlite" else "PostgreSQL"


def database_exists() -> bool:
    """Asks without creating it, as a connection to SQLite would."""
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        return False
    return bool(applied_migrations())


def refuse_newer_database() -> None:
    if set(applied_migrations()) - known_migrations():
        raise CommandError("This database was written by a newer Escapement. Upgrade before opening it.")


def prepare_database() -> None:
    with one_process_at_a_time():
        refuse_newer_database()
        applied = set(applied_migrations())
        if applied == known_migrations():
            return
        if applied and (connection.vendor == "sqlite" or settings.AUTOMATIC_BACKUPS):
            print(
                f"Upgrading the database. It was saved as {take_dated_backup('before-upgrade')}",
                file=sys.stderr,
            )
        # Records are rearranged after the last migration. A crash before that must undo the migrations too,
        # or the next start would find nothing to do. SQLite needs its foreign keys off beforehand.
        with connection.constraint_checks_disabled(), transaction.atomic():
            call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def one_process_at_a_time() -> Iterator[None]:
    """The web server and the workers start together, and only one of them may migrate."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [MIGRATION_LOCK])
        return
    settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    # SQLite's own file lock works on every platform, and ends with its process.
    with closing(sqlite3.connect(settings.DATA_DIR / "migration.lock", timeout=LONGEST_WAIT_SECONDS)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield
