from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from escapement_site.accounts.models import Action
from escapement_site.accounts.security_log import log_event
from escapement_site.commands import PlainCommand
from surveys.format.write import write_season
from surveys.loading import load_season
from surveys.lookup import season_named


class Command(PlainCommand):
    help = "Write a season to a new folder, or to a zip when the name ends in .zip."
    needs_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="SEASON_NAME")
        parser.add_argument("--output", type=Path, required=True, metavar="FOLDER_OR_ZIP")
        parser.add_argument("--program", help="needed when several programs have a season of this name")
        parser.add_argument(
            "--bom", action="store_true", help="start each CSV file with a byte-order mark, for Excel"
        )

    def handle(
        self, *args: Any, name: str, output: Path, program: str | None, bom: bool, **options: Any
    ) -> None:
        season = season_named(name, program)
        write_season(load_season(season), output, bom)
        log_event("", Action.EXPORTED, f"{season.name}, to {output.name}", season.program_id)
        self.stdout.write(f"Wrote “{name}” to {output}")
