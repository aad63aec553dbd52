"""A table as aligned text, for a terminal."""

import re
import textwrap
from collections.abc import Sequence

from estimates.reports.document import Table
from estimates.reports.layout import LaidCell, lay_out

WIDTH = 100
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(_CONTROL.sub(" ", text), WIDTH, subsequent_indent=indent)


def table_text(table: Table) -> str:
    layout = lay_out(table)
    heading_marks = {cell.column: cell.marks for row in layout.header for cell in row if not cell.is_group}
    headings = [
        LaidCell(
            " ".join((*c.groups[-1:], c.heading)).replace(" limits", ""), heading_marks[at], c.kind != "text"
        )
        for at, c in enumerate(table.columns)
    ]
    grid = [headings, *(row.cells for row in layout.body)]
    full = [cells for cells in grid if len(cells) == len(headings)]
    widths = [max(len(cell.text) for cell in column) for column in zip(*full, strict=True)]
    marks = [max(len(_marks(cell)) for cell in column) for column in zip(*full, strict=True)]

    def line(cells: Sequence[LaidCell]) -> str:
        if len(cells) < len(headings):
            return cells[0].text + _marks(cells[0])
        return "  " + "  ".join(
            (cell.text.rjust(width) if cell.numeric else cell.text.ljust(width)) + _marks(cell).ljust(mark)
            for cell, width, mark in zip(cells, widths, marks, strict=True)
        )

    lines = [_CONTROL.sub(" ", line(cells)).rstrip() for cells in grid]
    lines.insert(1, "-" * max(map(len, lines)))
    notes = [wrapped(f"({mark}) {note}", "    ") for mark, note in layout.footnotes]
    caption = table.caption + (f" ({layout.caption_marks})" if layout.caption_marks else "")
    return "\n".join([wrapped(caption), "", *lines, *([""] if notes else []), *notes])


def _marks(cell: LaidCell) -> str:
    return f" ({cell.marks})" if cell.marks else ""
