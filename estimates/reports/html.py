"""A table as HTML. Daily appendices have thousands of cells, too many for the template engine."""

from functools import lru_cache
from html import escape

from estimates.reports.document import Table
from estimates.reports.layout import LaidCell, LaidRow, lay_out

LONGEST_UNWRAPPED = 28


@lru_cache(maxsize=256)
def table_html(table: Table, link_base: str = "") -> str:
    """The table and its footnotes, with every text escaped. Links are left out without a `link_base`."""
    layout = lay_out(table)
    key = escape(table.key)
    title = f"<b>{escape(table.label)}.</b> " if table.label else ""
    caption = escape(table.caption) + _marks(layout.caption_marks)
    header = "".join(f"<tr>{''.join(map(_heading, row))}</tr>" for row in layout.header)
    body = "".join(_row(row, link_base) for row in layout.body)
    notes = "".join(f"<li><sup>{mark}</sup> {escape(note)}</li>" for mark, note in layout.footnotes)
    return (
        f'<p class="caption" id="caption-{key}">{title}{caption}</p>'
        f'<div class="scroll" role="region" tabindex="0" aria-labelledby="caption-{key}">'
        f'<table class="manuscript" aria-labelledby="caption-{key}">'
        f"<thead>{header}</thead><tbody>{body}</tbody></table></div>"
    ) + (f'<ul class="footnotes">{notes}</ul>' if notes else "")


def _marks(marks: str) -> str:
    return f"<sup>{marks}</sup>" if marks else ""


def _heading(cell: LaidCell) -> str:
    tag = "th" if cell.text else "td"
    scope = f' scope="{"colgroup" if cell.is_group else "col"}"' if cell.text else ""
    kind = "group" if cell.is_group else "num" if cell.numeric else "text"
    spans = f'colspan="{cell.columns}" rowspan="{cell.rows}"'
    return f'<{tag}{scope} class="{kind}" {spans}>{escape(cell.text)}{_marks(cell.marks)}</{tag}>'


def _row(row: LaidRow, link_base: str) -> str:
    if row.style == "heading":
        cell = row.cells[0]
        heading = (
            f'<th scope="colgroup" colspan="{cell.columns}">{escape(cell.text)}{_marks(cell.marks)}</th>'
        )
        return f'<tr class="heading">{heading}</tr>'
    style = "" if row.style == "data" else f' class="{row.style}"'
    return f"<tr{style}>{''.join(_cell(cell, link_base) for cell in row.cells)}</tr>"


def _cell(cell: LaidCell, link_base: str) -> str:
    text = escape(cell.text)
    if cell.link and link_base:
        address = cell.link if cell.link.startswith("#") else link_base + cell.link
        text = f'<a href="{escape(address)}">{text}</a>'
    kind = ' class="prose"' if len(cell.text) > LONGEST_UNWRAPPED else ' class="num"' if cell.numeric else ""
    return f"<td{kind}>{text}{_marks(cell.marks)}</td>"
