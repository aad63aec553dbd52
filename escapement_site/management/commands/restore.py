import shutil
import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.management.base import CommandError

from escapement_site.backups.automatic import take_dated_backup
from escapement_site.backups.restore import check_backup, holds_data, restore_backup
from escapement_site.commands import STANDARD_STREAM, PlainCommand
from escapement_site.database import database_exists, one_process_at_a_time, prepare_database


class Command(PlainCommand):
    help = "Restore a backup, into SQLite or PostgreSQL. Stop the server and the workers first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, metavar="FILE", help="- is standard input")
        parser.add_argument(
            "--replace", action="store_true", help="replace existing data, after backing it up"
        )

    def handle(self, *args: Any, path: Path, replace: bool, **options: Any) -> None:
        if path != STANDARD_STREAM:
            self._restore(path, replace)
            return
        if sys.stdin.isatty():
            raise CommandError("Give the backup on standard input, or name its file.")
        with TemporaryDirectory() as folder:  # a zip is read from its end
            with (copy := Path(folder) / "standard input").open("wb") as file:
                shutil.copyfileobj(sys.stdin.buffer, file)
            self._restore(copy, replace)

    def _restore(self, path: Path, replace: bool) -> None:
        manifest = check_backup(path)
        if database_exists():
            prepare_database()
        with one_process_at_a_time():
            if holds_data():
                if not replace:
                    raise CommandError("The database already holds data. Add --replace to replace all of it.")
                self.tell(f"The present data was saved as {take_dated_backup('before-restore')}")
            restore_backup(path, manifest, self.tell)
        self.stdout.write(f"Restored the backup of {manifest.taken_at:%Y-%m-%d %H:%M} UTC.")
