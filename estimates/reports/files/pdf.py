"""The report as a PDF. report.typ sets it from JSON, so nobody's text is ever read as Typst markup."""

import json
import re
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import typst

from estimates.reports.charts.geometry import measure
from estimates.reports.document import Chart, Heading, Notice, Report
from estimates.reports.files import fitting
from estimates.reports.files.edition import Edition, notice_parts
from estimates.reports.files.fitting import FittedTable, PageBlock, page_runs
from estimates.reports.files.progress import Progress, draw_charts
from estimates.reports.layout import LaidCell
from estimates.reports.printable import one_line, printable

_TEMPLATE = Path(__file__).with_name("report.typ")
_UNBROKEN = re.compile(r"\S{24}(?=\S{4})")


def render(report: Report, edition: Edition, progress: Progress) -> bytes:
    images = draw_charts(report, "svg", progress)
    with tempfile.TemporaryDirectory(prefix="escapement-") as name:
        folder = Path(name)
        for key, image in images.items():
            (folder / f"{key}.svg").write_bytes(image)
        (folder / "report.json").write_text(json.dumps(_document(report, edition)), encoding="ascii")
        source = shutil.copyfile(_TEMPLATE, folder / _TEMPLATE.name)
        content: bytes = typst.compile(str(source), font_paths=_fonts(), ignore_system_fonts=True)
        return content


@cache
def _fonts() -> typst.Fonts:
    """Typst's own, and matplotlib's for the letters that they lack: the same on every computer."""
    from matplotlib import get_data_path

    return typst.Fonts(include_system_fonts=False, font_paths=[str(Path(get_data_path(), "fonts", "ttf"))])


def _text(text: str) -> str:
    """A very long word may break, rather than run off the page."""
    return _UNBROKEN.sub("\\g<0>\u200b", printable(text))


def _document(report: Report, edition: Edition) -> dict[str, Any]:
    return {
        "title": _text(report.title),
        "running_title": one_line(report.title, 60),
        "mark": edition.mark,
        "approved": edition.approved,
        "stamp": edition.stamp,
        "facts": [(name, _text(text)) for name, text in edition.facts(report)],
        "margin": fitting.MARGIN,
        "padding": fitting.PADDING,
        "has_contents": len(report.chapters) > 1,
        "runs": [
            {"landscape": landscape, "chapter": None if at else chapter.title, "blocks": [*map(_block, run)]}
            for chapter in report.chapters
            for at, (landscape, run) in enumerate(page_runs(chapter))
        ],
    }


def _block(block: PageBlock) -> dict[str, Any]:
    if isinstance(block, FittedTable):
        return _table(block)
    if isinstance(block, Chart):
        size = measure(block)
        width = size.width * min(fitting.TALLEST_CHART / size.height, 1)
        titles = {"label": block.label, "caption": _text(block.caption)}
        return {"kind": "chart", "image": f"{block.key}.svg", "width": width, **titles}
    if isinstance(block, Notice):
        word, text = notice_parts(block)
        return {"kind": "notice", "word": word, "text": _text(text)}
    return {"kind": "heading" if isinstance(block, Heading) else "paragraph", "text": _text(block.text)}


def _table(fitted: FittedTable) -> dict[str, Any]:
    layout = fitted.layout
    return {
        "kind": "table",
        "label": fitted.table.label,
        "caption": _text(fitted.table.caption),
        "marks": layout.caption_marks,
        "size": fitted.size,
        "room": fitting.TURNED if fitted.landscape else fitting.UPRIGHT,
        "short": fitted.is_short,
        "whole_rows": fitted.keeps_rows_whole,
        "widths": fitted.widths,
        "numeric": layout.numeric,
        "indents": fitted.indents,
        "header": [[_heading(cell) for cell in row] for row in layout.header],
        "rows": [(row.style, [_cell(cell) for cell in row.cells]) for row in layout.body],
        "footnotes": [(mark, _text(note)) for mark, note in layout.footnotes],
    }


def _heading(cell: LaidCell) -> dict[str, Any]:
    return {
        "body": _cell(cell),
        "x": cell.column,
        "columns": cell.columns,
        "rows": cell.rows,
        "group": cell.is_group,
    }


def _cell(cell: LaidCell) -> str | tuple[str, str, bool]:
    return (_text(cell.text), cell.marks, cell.numeric) if cell.marks else _text(cell.text)
