"""A command that works on one season, from files or from the database."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from escapement_site.commands import PlainCommand
from escapement_site.database import prepare_database
from estimates.analysis.season import Analysis
from estimates.models import day_of_analysis
from surveys.loading import load_season
from surveys.lookup import season_named
from surveys.reading_options import add_reading_options, read_with_options


class SeasonCommand(PlainCommand):
    folders = "?"  # how many it takes, as argparse writes it

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", nargs=self.folders, metavar="FOLDER", help="a folder, zip or workbook")
        parser.add_argument("--season", metavar="NAME", help="a stored season, instead of a folder")
        parser.add_argument("--program", help="needed when several programs have a season of this name")
        add_reading_options(parser)

    def analysis(self, options: dict[str, Any]) -> Analysis:
        if bool(options["path"]) == bool(options["season"]):
            raise CommandError("Give either a season folder, or --season with the name of a stored one.")
        if options["season"]:
            prepare_database()
            season = season_named(options["season"], options["program"])
            return Analysis(load_season(season, merge_alike=True), day_of_analysis(season))
        return Analysis(read_with_options(Path(options["path"]), options, self.tell))
