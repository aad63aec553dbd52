from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from escapement_site.backups.write import write_backup
from escapement_site.commands import PlainCommand


class Command(PlainCommand):
    help = "Write records, history, results, approvals and accounts to one file. The server may keep running."
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--output", type=Path, required=True, metavar="FILE")

    def handle(self, *args: Any, output: Path, **options: Any) -> None:
        if output.exists():
            raise CommandError(f"{output} already exists. Choose a new name.")
        output.parent.mkdir(parents=True, exist_ok=True)
        manifest = write_backup(output, self.tell)
        self.stdout.write(f"Wrote {sum(table.rows for table in manifest.tables):,} rows to {output}")
