from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.db import transaction

from escapement_site.commands import PlainCommand
from escapement_site.database import prepare_database
from surveys.format.population_sheets import read_population_sheet
from surveys.format.reading.sheets import read_file, read_sheets
from surveys.lookup import program_named
from surveys.populations.importing import import_populations


class Command(PlainCommand):
    help = "Add earlier years from a NuSEDS extract, or a sheet by stream and species."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, metavar="FILE", help="a CSV file or a workbook")
        parser.add_argument(
            "--program", help="the program to add them to, when there are several or it is new"
        )
        parser.add_argument(
            "--species", default="", help="the one species to take, or that of a sheet that names none"
        )

    def handle(self, *args: Any, path: Path, program: str | None, species: str, **options: Any) -> None:
        sheet = read_population_sheet(read_sheets(read_file(path), path.name), species)
        for note in sheet.notes:
            self.tell(f"Note: {note}")
        self.tell(f"Storing the years of {len(sheet.populations):,} populations")
        prepare_database()
        with transaction.atomic():
            imported = import_populations(sheet, program_named(program), None, path.name)
        self.stdout.write("\n".join(imported.sentences()))
