import hashlib
import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from escapement_site import __version__
from escapement_site.database import prepare_database
from estimates.analysis.season import Analysis
from estimates.downloads.editions import unapproved_edition, version_of
from estimates.recompute import compute
from estimates.reports.build import build_report
from estimates.reports.document import Report
from estimates.reports.files import FORMATS
from estimates.reports.files.edition import Edition
from estimates.season_command import SeasonCommand
from surveys.format.data import SeasonData
from surveys.format.write import season_files
from surveys.lookup import season_named


class Command(SeasonCommand):
    help = "Write a season's report as a workbook, a Word document or a PDF."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--format", choices=FORMATS, help="by default, the extension of the output")
        parser.add_argument("--output", type=Path, required=True, metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        output: Path = options["output"]
        file_format = FORMATS.get(options["format"] or output.suffix[1:].lower())
        if file_format is None:
            raise CommandError(f"Choose a format with --format: {', '.join(FORMATS)}.")
        if output.is_dir():
            raise CommandError(f"{output} is a folder. Give --output the name of a file.")
        if options["path"] and output.resolve() == options["path"].resolve():
            raise CommandError(f"{output} is the season itself. Give --output another name.")
        report, edition = self._report(options)
        self._last_step = ""
        content = file_format.render(report, edition, self._show_progress)
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_bytes(content)
        self.tell(f"Wrote {output} ({edition.mark.lower()}; data {edition.data}).")
        if report.failures:
            raise CommandError("A fault in the software left out part of the report. The file says where.")

    def _report(self, options: dict[str, Any]) -> tuple[Report, Edition]:
        if options["path"] or not options["season"]:
            data = self.season_data(options)
            return build_report(Analysis(data)), Edition(f"digest {data_digest(data)}", __version__)
        prepare_database()
        season = season_named(options["season"], options["program"])
        if season.is_locked:
            frozen = version_of(season, None)
            return frozen.result.report, frozen.edition
        result = compute(season)
        return result.report, unapproved_edition(result)

    def _show_progress(self, percent: int, step: str) -> None:
        if step != self._last_step:
            self.tell(f"{step}…")
        self._last_step = step


def data_digest(data: SeasonData) -> str:
    """Of the records and the plan as they were read, whatever the form of their files."""
    return hashlib.sha256(json.dumps(season_files(data)).encode()).hexdigest()[:12]
