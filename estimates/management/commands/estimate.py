import logging
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.escapement.recommendation import recommended_escapement
from estimates.analysis.figure import Figure
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.analysis.totals.of_season import season_total, total_of
from estimates.analysis.years.record import years_on_record
from estimates.reports.chapters import projection, verdict, whole_return
from estimates.reports.chapters.escapement import escapement_notices, escapement_table, method_notes
from estimates.reports.chapters.hatchery.origin import origin_notices
from estimates.reports.document import Notice, Paragraph
from estimates.reports.figures_csv import figures_csv
from estimates.reports.plain_text import table_text, wrapped
from estimates.reports.plan_words import season_plan_sentence
from estimates.reports.totals.words import long_form, marks, with_limits
from estimates.reports.years.comparison import standing
from estimates.season_command import SeasonCommand
from surveys.format.csv_text import csv_text
from surveys.format.findings import FormatError
from surveys.format.recommended_plan import follows_recommendation

logger = logging.getLogger(__name__)


class Command(SeasonCommand):
    help = "Print the escapement of one season or several, or every figure as CSV."
    folders = "*"
    _speaking_of = ""  # one of several seasons

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--format", choices=["text", "csv"], default="text")

    def handle(self, *args: Any, **options: Any) -> None:
        given = options["path"] or []
        paths = [str(path) for path in (given if isinstance(given, list) else [given])]
        if len(paths) < 2 or options["season"]:
            self._estimate(options | {"path": paths[0] if paths else None})
            return
        if options["format"] == "csv":
            self.stdout.write(csv_text([("season", *Figure._fields)]), ending="")
        failed = [path for path in paths if not self._estimate_among_others(options | {"path": path})]
        if failed:
            raise CommandError(f"{len(failed)} of {len(paths)} seasons failed: {', '.join(failed)}")

    def tell(self, message: str) -> None:
        super().tell(f"{self._speaking_of}: {message}" if self._speaking_of else message)

    def _estimate_among_others(self, options: dict[str, Any]) -> bool:
        self._speaking_of = options["path"]
        try:
            self._estimate(options)
        except BrokenPipeError:
            raise
        except (CommandError, FormatError, OSError) as error:
            self.tell(f"Error: {error}")
            return False
        except Exception:  # a fault in one season must not stop the rest
            logger.exception("%s: a fault in the software stopped it", options["path"])
            return False
        return True

    def _estimate(self, options: dict[str, Any]) -> None:
        analysis = self.analysis(options)
        if options["format"] == "csv":
            self._write_figures(analysis)
        else:
            self.stdout.write(_as_text(analysis), ending="\n\n\n" if self._speaking_of else "\n")
        if analysis.failures:
            raise CommandError("A fault in the software left some figures out. The details are above.")

    def _write_figures(self, analysis: Analysis) -> None:
        figures = all_figures(analysis)
        if self._speaking_of:
            self.stdout.write(csv_text([(self._speaking_of, *figure) for figure in figures]), ending="")
        else:
            self.stdout.write(figures_csv(figures), ending="")
        total = season_total(analysis)
        if total and marks(total):
            self.tell(long_form(total))
        of_origin = analysis.attempt("origin", lambda: list(origin_notices(analysis))) or []
        for notice in (*escapement_notices(analysis), *_warnings_on_total(analysis), *of_origin):
            self.tell(notice.text)
        for note in method_notes(analysis):
            self.tell(note)


def _the_total(analysis: Analysis) -> list[str]:
    """Return the sentences that give the season's total, and the recommended estimate if it differs."""
    total = season_total(analysis)
    sentences = [long_form(total) if total else "", whole_return.whole_return_sentence(analysis)]
    recommended = analysis.part(recommended_escapement)
    if recommended and not follows_recommendation(analysis.plan) and (summed := recommended.total()):
        sentences.append(f"The recommended estimate is {with_limits(total_of(analysis, summed))}.")
    return [sentence for sentence in sentences if sentence]


def _goal_and_projection(analysis: Analysis) -> list[str]:
    """Return the sentences on the whole season's goal, and on any projection of a run."""
    sentences = []
    if goal := analysis.part(years_on_record).goal(analysis.data.info.year, analysis.data.places.whole):
        judged = standing(season_total(analysis, fish="natural_spawners"), goal)
        sentences.append(f"Goal for natural spawners, {judged.bounds}: {judged.words}.")
    for block in projection.blocks(analysis):
        if isinstance(block, Paragraph):
            sentences.append(block.text)
        elif isinstance(block, Notice):
            sentences.append(f"{block.text} {block.remedy}")
    return sentences


def _warnings_on_total(analysis: Analysis) -> list[Notice]:
    """Return the overview's warnings of bias, of precision and of removals, which no footnote gives."""
    subjects = (verdict.bias_blocks, verdict.precision_blocks, whole_return.blocks)
    blocks = analysis.attempt("verdict", lambda: [block for each in subjects for block in each(analysis)])
    return [block for block in blocks or () if isinstance(block, Notice) and block.level != "info"]


def _as_text(analysis: Analysis) -> str:
    info = analysis.data.info
    parts = [wrapped(info.name)]
    if not analysis.part(adopted_escapement).strata:
        parts.append("No field records, so no estimate yet.")
    else:
        parts += map(wrapped, _the_total(analysis))
        parts += map(wrapped, analysis.attempt("goal", lambda: _goal_and_projection(analysis)) or ())
        tables = (escapement_table(analysis), whole_return.whole_return_table(analysis))
        parts += [table_text(table) for table in tables if table]
        parts += [wrapped(f"Warning: {notice.text}") for notice in _warnings_on_total(analysis)]
    facts = (("Plan", season_plan_sentence(analysis)), ("Source", info.source), ("Notes", info.notes))
    return "\n\n".join(parts + [wrapped(f"{name}: {text}") for name, text in facts if text])
