from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from escapement_site.commands import PlainCommand
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.calibration.pairs import Pair, calibration_of, calibration_warning, pairs_in
from estimates.reports.document import Cell, Column, Row, Table, text_column
from estimates.reports.plain_text import table_text, wrapped
from surveys.reading_options import add_reading_options, read_with_options


class Command(PlainCommand):
    help = "Calibrate a peak factor from seasons in which an area had both walks and a precise estimate."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "paths", type=Path, nargs="+", metavar="FOLDER", help="folders, zips or workbooks"
        )
        parser.add_argument("--area", action="append", default=[], help="only this area; may be repeated")
        parser.add_argument("--doubtful", action="store_true", help="use the pairs that are left out too")
        add_reading_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        pairs: list[Pair] = []
        for path in options["paths"]:
            data = read_with_options(path, options, self.tell)
            pairs += pairs_in(data.info.name, all_figures(Analysis(data)))
        pairs = [pair for pair in pairs if pair.area in (options["area"] or [pair.area])]
        if not pairs:
            raise CommandError(
                "No area has both live counts and an estimate by passage, census or mark-recapture."
            )
        used = [pair for pair in pairs if options["doubtful"] or not pair.why_left_out]
        self.stdout.write(table_text(_table(pairs, used)) + "\n\n")
        if not used:
            raise CommandError("Every pair is left out. Add --doubtful to use them all the same.")
        result = calibration_of(used)
        self.stdout.write(f"peak_factor = {result.factor:.3f}")
        if result.sd is not None:
            self.stdout.write(f"peak_factor_sd = {result.sd:.3f}")
        if warning := calibration_warning(result):
            self.tell(wrapped(warning))


def _table(pairs: list[Pair], used: list[Pair]) -> Table:
    numbers = (Column("Peak index"), Column("Estimate"), Column("SE"), Column("Ratio", decimals=2))
    rows = tuple(
        Row(
            (
                *(pair.season, pair.area, pair.index, pair.reference, pair.reference_se, pair.ratio),
                Cell(
                    "Yes" if pair in used else "No", notes=(pair.why_left_out,) if pair.why_left_out else ()
                ),
            )
        )
        for pair in pairs
    )
    columns = (text_column("Season"), text_column("Area"), *numbers, text_column("Used"))
    return Table("pairs", "Peak indices beside precise estimates.", columns, rows)
