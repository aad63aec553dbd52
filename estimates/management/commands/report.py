import hashlib
import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from escapement_site import __version__
from escapement_site.database import prepare_database
from estimates.analysis.figures.listing import all_figures
from estimates.downloads.editions import unapproved_edition, version_of
from estimates.exchange.nuseds import nuseds_csv
from estimates.exchange.review import NO_REVIEW_PACK, review_zip
from estimates.manuscript.versions import earlier_seasons, joined_report, manuscript_version
from estimates.recompute import compute
from estimates.reports.build import build_report
from estimates.reports.document import Report
from estimates.reports.files import FORMATS, MANUSCRIPT_FORMATS
from estimates.reports.files.edition import Edition
from estimates.reports.headline import build_headline
from estimates.reports.manuscript.compose import NoDraft, compose
from estimates.reports.manuscript.model import Manuscript
from estimates.reports.manuscript.several_years import UnlikeYears, join_years
from estimates.season_command import SeasonCommand
from surveys.format.data import SeasonData
from surveys.format.write import season_files
from surveys.format.writing import MANUSCRIPT, Writing
from surveys.lookup import season_named
from surveys.writing.storing import writing_of

NUSEDS, REVIEW = "nuseds", "review"
ALL_FORMATS = (*FORMATS, NUSEDS, REVIEW)


class Command(SeasonCommand):
    help = "Write a season's manuscript, or its statistical annex, as a PDF, a Word document or a workbook."
    folders = "*"

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--format",
            choices=ALL_FORMATS,
            help=f"by default, the extension of the output; {NUSEDS} is CSV for NuSEDS, and "
            f"{REVIEW} is a zip from which R can recompute the recommended estimate",
        )
        parser.add_argument("--output", type=Path, required=True, metavar="FILE")
        parser.add_argument(
            "--edition",
            choices=("manuscript", "annex"),
            default="annex",
            help="the manuscript has the author's text; the annex, the default, has every table and test. "
            "Given the folders of several years of a stock, one manuscript covers them all",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        output: Path = options["output"]
        is_manuscript = options["edition"] != "annex"
        extension = _checked_format(options["format"] or output.suffix[1:].lower(), is_manuscript)
        if output.is_dir():
            raise CommandError(f"{output} is a folder. Give --output the name of a file.")
        given = options["path"] or []
        paths = given if isinstance(given, list) else [given]
        if len(paths) > 1 and not is_manuscript:
            raise CommandError("Only a manuscript can cover several seasons. Add --edition manuscript.")
        options["path"] = paths[0] if paths else None
        if any(output.resolve() == Path(path).resolve() for path in paths):
            raise CommandError(f"{output} is the season itself. Give --output another name.")
        if extension == NUSEDS:
            self._write_nuseds(options, output)
            return
        if extension == REVIEW:
            self._write_review_pack(options, output)
            return
        report, edition, writing = self._of_years(paths, options) if len(paths) > 1 else self._report(options)
        self._last_step = ""
        if is_manuscript:
            manuscript = self._manuscript(report, edition, writing)
            content = MANUSCRIPT_FORMATS[extension].render(manuscript, edition, self._show_progress)
        else:
            content = FORMATS[extension].render(report, edition, self._show_progress)
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_bytes(content)
        self.tell(f"Wrote {output} ({edition.mark.lower()}; data {edition.data}).")
        if is_manuscript and report.draft and (report.failures or report.draft.failures):
            raise CommandError("A fault in the software left out part of the manuscript.")
        if report.failures:
            raise CommandError("A fault in the software left out part of the report. The file says where.")

    def _report(self, options: dict[str, Any]) -> tuple[Report, Edition, Writing]:
        if options["path"] or not options["season"]:
            analysis = self.analysis(options)
            data = analysis.data
            edition = Edition(f"from files with checksum {data_digest(data)}", __version__)
            return build_report(analysis), edition, data.writing
        prepare_database()
        season = season_named(options["season"], options["program"])
        writing, is_manuscript = writing_of(season), options["edition"] == "manuscript"
        if season.is_locked:
            frozen = manuscript_version(season, None) if is_manuscript else version_of(season, None)
            return frozen.report, frozen.edition, writing
        result = compute(season)
        earlier = earlier_seasons(season, result, writing.text) if is_manuscript else {}
        return joined_report(result, earlier), unapproved_edition(result), writing

    def _of_years(self, paths: list[str], options: dict[str, Any]) -> tuple[Report, Edition, Writing]:
        """Return the report of several folders, with the text of the last year's."""
        analyses = [self.analysis(options | {"path": path}) for path in paths]
        analyses.sort(key=lambda analysis: analysis.data.info.year)
        *earlier, last = (analysis.data for analysis in analyses)
        for data in earlier:
            is_same_species = data.info.species.lower() == last.info.species.lower()
            if not is_same_species or set(data.reaches["stream"]).isdisjoint(last.reaches["stream"]):
                raise CommandError(
                    f"{data.info.name} and {last.info.name} differ in species or share no stream."
                )
            if data.writing.text:
                self.tell(f"The text of {data.info.name} is not used: the last year's {MANUSCRIPT} is.")
        try:
            report = join_years([build_report(analysis) for analysis in analyses])
        except UnlikeYears as error:
            raise CommandError(str(error)) from error
        checksums = " and ".join(data_digest(analysis.data) for analysis in analyses)
        return report, Edition(f"from files with checksums {checksums}", __version__), last.writing

    def _write_nuseds(self, options: dict[str, Any], output: Path) -> None:
        analysis = self.analysis(options)
        season = season_named(options["season"], options["program"]) if options["season"] else None
        if season and season.is_locked:
            frozen = version_of(season, None).result
            content = nuseds_csv(analysis.data, frozen.figures, frozen.headline, approved=True)
        else:
            figures = analysis.part(all_figures)
            content = nuseds_csv(analysis.data, figures, build_headline(analysis, figures), approved=False)
        if analysis.failures:
            raise CommandError("A fault in the software left some figures out, so nothing was written.")
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_text(content, encoding="utf-8", newline="")
        self.tell(f"Wrote {output}.")

    def _write_review_pack(self, options: dict[str, Any], output: Path) -> None:
        analysis = self.analysis(options)
        content = review_zip(analysis, f"with checksum {data_digest(analysis.data)}")
        if content is None:
            raise CommandError(NO_REVIEW_PACK)
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_bytes(content)
        self.tell(f"Wrote {output}.")

    def _manuscript(self, report: Report, edition: Edition, writing: Writing) -> Manuscript:
        try:
            manuscript = compose(report, writing, final=edition.approved)
        except NoDraft as error:
            raise CommandError(str(error)) from error
        for finding in manuscript.findings:
            self.tell(f"{MANUSCRIPT}{f', line {finding.line}' if finding.line else ''}: {finding.text}")
        return manuscript

    def _show_progress(self, percent: int, step: str) -> None:
        if step != self._last_step:
            self.tell(f"{step}…")
        self._last_step = step


def _checked_format(name: str, is_manuscript: bool) -> str:
    """Return the name of a format, or raise CommandError if the edition has none of that name."""
    if is_manuscript and name not in MANUSCRIPT_FORMATS:
        raise CommandError(f"Choose the manuscript's format with --format: {', '.join(MANUSCRIPT_FORMATS)}.")
    if name not in ALL_FORMATS:
        raise CommandError(f"Choose a format with --format: {', '.join(ALL_FORMATS)}.")
    return name


def data_digest(data: SeasonData) -> str:
    """Of the records and the plan as they were read, whatever the form of their files."""
    return hashlib.sha256(json.dumps(season_files(data)).encode()).hexdigest()[:12]
