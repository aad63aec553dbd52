import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from escapement_site.commands import PlainCommand
from estimates.standalone.histories_file import read_histories
from estimates.standalone.open_result import open_result, open_text
from estimates.standalone.options import numbers
from estimates.stats.capture_histories import capture_histories
from estimates.stats.cormack_jolly_seber import MODELS
from estimates.stats.superpopulation import estimate_open_population


class Command(PlainCommand):
    help = "Print the Cormack-Jolly-Seber escapement estimate of a carcass survey's capture histories."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "histories",
            type=Path,
            metavar="HISTORIES.csv",
            help="tagged carcasses, with columns s1, s2, ...: 0 not seen, 1 left tagged, 2 chopped",
        )
        parser.add_argument(
            "--chops", type=numbers, metavar="1,4,10", help="untagged carcasses chopped on each occasion"
        )
        parser.add_argument(
            "--intervals", type=numbers, metavar="7,14", help="the time between occasions; equal by default"
        )
        parser.add_argument("--model", choices=[*MODELS, "best"], default="constant")
        parser.add_argument("--format", choices=["text", "json"], default="text")

    def handle(self, *args: Any, **options: Any) -> None:
        codes, counts = read_histories(options["histories"])
        try:
            histories = capture_histories(codes, counts, options["chops"], options["intervals"])
        except ValueError as error:
            raise CommandError(
                f"{options['histories'].name} has {len(codes[0])} occasions: {error}"
            ) from error
        result = estimate_open_population(histories, None if options["model"] == "best" else options["model"])
        if options["format"] == "json":
            self.stdout.write(json.dumps(open_result(histories, result), indent=2))
        else:
            self.stdout.write(open_text(histories, result))
