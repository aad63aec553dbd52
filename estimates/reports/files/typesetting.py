"""Run Typst on one of our templates. It reads the document from JSON, so nobody's text is ever markup."""

import json
import re
import shutil
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import typst

from estimates.reports.files import fitting
from estimates.reports.files.edition import Edition
from estimates.reports.files.fitting import FittedTable
from estimates.reports.layout import LaidCell
from estimates.reports.manuscript.fonts import font_folder
from estimates.reports.printable import one_line, printable

_UNBROKEN = re.compile(r"\S{24}(?=\S{4})")


def typeset(template: str, document: Mapping[str, Any], images: Mapping[str, bytes]) -> bytes:
    with tempfile.TemporaryDirectory(prefix="escapement-") as name:
        folder = Path(name)
        for image, content in images.items():
            (folder / image).write_bytes(content)
        (folder / "report.json").write_text(json.dumps(document), encoding="ascii")
        for source in (template, "shared.typ"):
            shutil.copyfile(Path(__file__).with_name(source), folder / source)
        pdf: bytes = typst.compile(str(folder / template), font_paths=_fonts(), ignore_system_fonts=True)
        return pdf


@cache
def _fonts() -> typst.Fonts:
    """Typst's own, and matplotlib's for the letters that they lack: the same on every computer."""
    return typst.Fonts(include_system_fonts=False, font_paths=[str(font_folder())])


def breakable(text: str) -> str:
    """A very long word may break, rather than run off the page."""
    return _UNBROKEN.sub("\\g<0>\u200b", printable(text))


def furniture(title: str, edition: Edition) -> dict[str, Any]:
    """What shared.typ needs of every document."""
    return {
        "running_title": one_line(title, 60),
        "mark": "" if edition.is_finished else edition.mark,
        "approved": edition.approved,
        "stamp": "" if edition.is_finished else edition.stamp,
        "margin": fitting.MARGIN,
        "padding": fitting.PADDING,
    }


def table_json(fitted: FittedTable) -> dict[str, Any]:
    layout = fitted.layout
    return {
        "kind": "table",
        "label": fitted.table.label,
        "caption": breakable(fitted.table.caption),
        "further": fitted.is_further,
        "marks": layout.caption_marks,
        "size": fitted.size,
        "room": fitting.TURNED if fitted.landscape else fitting.UPRIGHT,
        "short": fitted.is_short,
        "closing_rows": fitted.closing_rows(),
        "whole_rows": fitted.keeps_rows_whole,
        "widths": fitted.widths,
        "numeric": layout.numeric,
        "indents": fitted.indents,
        "header": [[_heading(cell) for cell in row] for row in layout.header],
        "rows": [(row.style, [_cell(cell) for cell in row.cells]) for row in layout.body],
        "footnotes": [(mark, breakable(note)) for mark, note in layout.footnotes],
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
    return (breakable(cell.text), cell.marks, cell.numeric) if cell.marks else breakable(cell.text)
