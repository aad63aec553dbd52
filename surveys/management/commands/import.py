from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec
from django.db import transaction

from escapement_site.commands import PlainCommand
from escapement_site.database import prepare_database
from surveys.format.columns import RECORD_FILES
from surveys.format.plan import SeasonInfo
from surveys.format.season_toml import convert_settings
from surveys.importing import import_season
from surveys.lookup import program_named
from surveys.reading_options import add_reading_options, read_with_options
from surveys.setup.second_season import notes_on_import


class Command(PlainCommand):
    help = "Add a season from a folder, a zip or a workbook. A bad file is refused whole."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, metavar="FOLDER_OR_ZIP_OR_WORKBOOK")
        parser.add_argument("--program", help="the program to add it to, when there are several or it is new")
        parser.add_argument("--name", help="store the season under this name instead of its own")
        add_reading_options(parser)

    def handle(self, *args: Any, path: Path, program: str | None, name: str | None, **options: Any) -> None:
        data = read_with_options(path, options, self.tell)
        if name:
            data = replace(
                data, info=convert_settings(msgspec.to_builtins(data.info) | {"name": name}, SeasonInfo)
            )
        rows = sum(len(data.frame(file)) for file in RECORD_FILES)
        self.tell(f"Storing {rows:,} records")
        prepare_database()
        with transaction.atomic():
            season = import_season(data, program_named(program), source=path.name)
        for note in notes_on_import(season):
            self.tell(f"Note: {note}")
        self.stdout.write(f"Imported “{season}” into {season.program}: {rows:,} records.")
