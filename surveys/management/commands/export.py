from argparse import ArgumentParser
from pathlib import Path
from typing import Any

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

    def handle(self, *args: Any, name: str, output: Path, program: str | None, **options: Any) -> None:
        write_season(load_season(season_named(name, program)), output)
        self.stdout.write(f"Wrote “{name}” to {output}")
