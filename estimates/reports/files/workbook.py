"""The report as a workbook: its contents, its text, and a sheet for each table and each chart's data."""

import io
import math
from datetime import date
from string import ascii_lowercase
from typing import Any

from xlsxwriter import Workbook

from estimates.reports.charts.contents import chart_table
from estimates.reports.document import Cell, Chart, Column, Notice, Paragraph, Report, Table
from estimates.reports.files.edition import Edition, notice_parts
from estimates.reports.files.fitting import column_ems
from estimates.reports.files.progress import Progress
from estimates.reports.layout import SMALLEST_PROBABILITY, LaidCell, Layout, as_cell, lay_out
from estimates.reports.printable import printable

_RAISED = str.maketrans(ascii_lowercase + ",", "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖqʳˢᵗᵘᵛʷˣʸᶻ˒")
_ROW_STYLES: dict[str, dict[str, Any]] = {
    "data": {},
    "heading": {"bold": True, "italic": True},
    "subtotal": {"bold": True, "top": 7},
    "total": {"bold": True, "top": 1},
}
_SMALL = {"font_color": "#4F6167", "font_size": 9}
_HEADER_ROW = 3
# Widths are in digits, as a spreadsheet measures them, and heights in points.
_DIGITS_PER_EM, _WIDEST_COLUMN, _NARROWEST_TABLE, _WIDEST_UPRIGHT = 2.1, 70, 80, 100
_LINE, _TALLEST_ROW = 15, 409
_LONGEST_TEXT = 32000


class _Sheet:
    """A worksheet that carries the edition's mark, and on which text is never taken for anything else."""

    def __init__(self, book: "_Book", name: str, widths: list[float]) -> None:
        self.book, self.widths, self.heights = book, widths, dict[int, float]()
        self.cells = sheet = book.file.add_worksheet(name)
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)
        if sum(widths) > _WIDEST_UPRIGHT:
            sheet.set_landscape()
        edition = book.edition
        sheet.set_header(f"&L&A&R&B{edition.mark}")
        sheet.set_footer(f"&L{edition.stamp}&R&P of &N")
        colour = "#0F3B46" if edition.approved else "#9C2318"
        self.across(0, f"{edition.mark} · {book.report.title} · {edition.stamp}", font_color=colour)

    def text(self, row: int, column: int, text: str, columns: int = 1, rows: int = 1, **style: Any) -> None:
        text = printable(text)[:_LONGEST_TEXT]
        if text.startswith("<r>"):  # XlsxWriter would copy it into the file as markup
            text += " "
        form = self.book.format(**{"text_wrap": True, "valign": "top"} | style)
        if columns > 1 or rows > 1:
            self.cells.merge_range(row, column, row + rows - 1, column + columns - 1, "", form)
        if text:
            self.cells.write_string(row, column, text, form)
        else:
            self.cells.write_blank(row, column, None, form)
        # A spreadsheet does not grow a row to fit a merged cell.
        room = sum(self.widths[column : column + columns]) * 11 / style.get("font_size", 11)
        lines = sum(math.ceil(len(line) / room) for line in text.split("\n")) - rows + 1
        if lines * _LINE > self.heights.get(last := row + rows - 1, _LINE):
            self.heights[last] = min(lines * _LINE, _TALLEST_ROW)
            self.cells.set_row(last, self.heights[last])

    def across(self, row: int, text: str, **style: Any) -> None:
        self.text(row, 0, text, len(self.widths), **style)


class _Book:
    def __init__(self, content: io.BytesIO, report: Report, edition: Edition) -> None:
        self.report, self.edition = report, edition
        self.file = Workbook(content, {"in_memory": True})
        self.file.set_properties(
            {"title": printable(report.title), "status": edition.mark, "comments": edition.stamp}
        )
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}

    def format(self, **style: Any) -> Any:
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self.file.add_format(style)
        return self._formats[key]


def render(report: Report, edition: Edition, progress: Progress) -> bytes:
    content = io.BytesIO()
    book, tables = _Book(content, report, edition), sheet_tables(report)
    _contents(book, tables)
    _text(book)
    for done, (name, table) in enumerate(tables.items()):
        progress(100 * done // len(tables), "Writing the sheets")
        _table(book, name, table)
    book.file.close()
    return content.getvalue()


def sheet_tables(report: Report) -> dict[str, Table]:
    """By the name of their sheet, in the report's order."""
    tables, workings = {}, 0
    for block in report.blocks():
        if isinstance(block, Table | Chart):
            workings += not block.label
            name = block.label or f"Working {workings}"
            tables[name] = chart_table(block) if isinstance(block, Chart) else block
    return tables


def _contents(book: _Book, tables: dict[str, Table]) -> None:
    sheet = _Sheet(book, "Contents", [17, 110])
    sheet.across(1, book.report.title, bold=True, font_size=14)
    facts = book.edition.facts(book.report)
    for row, (name, text) in enumerate(facts, 3):
        sheet.text(row, 0, name, bold=True)
        sheet.text(row, 1, text)
    captions = {"Text": "The report's sentences, notes and warnings."} if _prose(book.report) else {}
    captions |= {name: table.caption for name, table in tables.items()}
    link = book.format(font_color="#0A5C73", underline=1, valign="top")
    for row, (name, caption) in enumerate(captions.items(), len(facts) + 4):
        sheet.cells.write_url(row, 0, f"internal:'{name}'!A1", link, name)
        sheet.text(row, 1, caption)


def _prose(report: Report) -> list[tuple[str, str]]:
    return [
        (chapter.title, "".join(notice_parts(block)) if isinstance(block, Notice) else block.text)
        for chapter in report.chapters
        for block in chapter.blocks
        if isinstance(block, Paragraph | Notice)
    ]


def _text(book: _Book) -> None:
    if prose := _prose(book.report):
        sheet = _Sheet(book, "Text", [24, 110])
        for row, (chapter, text) in enumerate(prose, 2):
            sheet.text(row, 0, chapter, bold=True)
            sheet.text(row, 1, text)


def _table(book: _Book, name: str, table: Table) -> None:
    layout = lay_out(table)
    sheet = _Sheet(book, name, _widths(layout, len(table.columns)))
    sheet.across(1, f"{name}. {table.caption}{layout.caption_marks.translate(_RAISED)}", bold=True)
    first = _header(sheet, layout)
    for at, (row, laid) in enumerate(zip(table.rows, layout.body, strict=True), first):
        style = _ROW_STYLES[row.style]
        if row.style == "heading":
            sheet.across(at, _noted(laid.cells[0]), **style)
            continue
        for value, column, shown in zip(row.cells, table.columns, laid.cells, strict=True):
            _value(sheet, at, as_cell(value), column, shown, style)
    end = first + len(table.rows)
    sheet.across(end, "", top=2)
    notes = [f"{mark.translate(_RAISED)} {note}" for mark, note in layout.footnotes]
    for at, note in enumerate([*notes, *filter(None, [book.report.notes])], end + 1):
        sheet.across(at, note, **_SMALL)


def _widths(layout: Layout, columns: int) -> list[float]:
    widths = [min(_DIGITS_PER_EM * ems + 2, _WIDEST_COLUMN) for ems in column_ems(layout, columns)[1]]
    spare = max(_NARROWEST_TABLE - sum(widths), 0)  # the caption needs room too
    return [width + spare / columns for width in widths]


def _header(sheet: _Sheet, layout: Layout) -> int:
    """Returns the first row of the body."""
    for level, cells in enumerate(layout.header):
        for cell in cells:
            align = "center" if cell.is_group else "right" if cell.numeric else "left"
            style = {"bold": True, "align": align, "valign": "bottom", "bottom": 1, "top": 0 if level else 2}
            sheet.text(_HEADER_ROW + level, cell.column, _noted(cell), cell.columns, cell.rows, **style)
    first = _HEADER_ROW + len(layout.header)
    sheet.cells.freeze_panes(first, 0)
    sheet.cells.repeat_rows(_HEADER_ROW, first - 1)
    return first


def _noted(cell: LaidCell) -> str:
    return cell.text + cell.marks.translate(_RAISED)


def _value(
    sheet: _Sheet, row: int, cell: Cell, column: Column, shown: LaidCell, style: dict[str, Any]
) -> None:
    """A number keeps its full precision. Its format rounds it, and shows its footnote letters."""
    style = style | {"align": "right" if shown.numeric else "left", "valign": "top"}
    marks = shown.marks and f'"{shown.marks.translate(_RAISED)}"'
    if isinstance(cell.value, int | float) and math.isfinite(cell.value):
        form = sheet.book.format(num_format=_number_format(cell, column) + marks, **style)
        sheet.cells.write_number(row, shown.column, cell.value, form)
    elif column.kind == "date" and isinstance(cell.value, str) and shown.text != cell.value:
        form = sheet.book.format(num_format=f"d mmm{marks}", **style)
        sheet.cells.write_datetime(row, shown.column, date.fromisoformat(cell.value), form)
    else:
        sheet.text(row, shown.column, _noted(shown), **style)


def _number_format(cell: Cell, column: Column) -> str:
    if column.kind == "probability":
        return f'[<{SMALLEST_PROBABILITY}]"<{SMALLEST_PROBABILITY}";0.000'
    if column.kind == "text":
        return "General"
    decimals = column.decimals if cell.decimals is None else cell.decimals
    digits = ("0" if column.kind == "plain" else "#,##0") + ("." + "0" * decimals if decimals else "")
    return digits + ('"%"' if column.kind == "percent" else "")
