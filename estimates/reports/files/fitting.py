"""Fit tables to US Letter pages, in points: smaller type first, then landscape, then in parts."""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby, pairwise
from operator import add

from msgspec.structs import replace

from estimates.reports.brief import keeping
from estimates.reports.document import Chapter, Chart, Heading, Notice, Paragraph, Table
from estimates.reports.layout import LaidCell, Layout, lay_out

PAGE_SIZE = (612, 792)
MARGIN = 60
UPRIGHT, TURNED = (side - 2 * MARGIN for side in PAGE_SIZE)
TALLEST_CHART = 450  # a taller one could leave the page before it nearly empty
PADDING = 0.4  # ems on each side of a cell
_INDENT = 0.8  # ems more before text that follows a number, which it would otherwise seem to belong to
SIZES = (9, 8, 7, 6.5)
_CHOICES = ((UPRIGHT, 9), (UPRIGHT, 8), (TURNED, 9), (TURNED, 8), (TURNED, 7), (TURNED, 6.5))
_LINE = 1.35  # ems
_TALLEST_UNBROKEN = 0.36  # of an upright page, and so the most that a table can leave empty before it
_TALLEST_ESCAPEMENT = 0.7  # the table that most readers come for is worth a larger gap
_TALLEST_IN_MANUSCRIPT = 0.6  # there the text goes on while the table waits for the next page
_TALLEST_ROW = 0.7
_CLOSING_ROWS = 3
_SMALLEST_TABLE = 0.7 * UPRIGHT
_PROSE = 12  # ems; longer text may wrap
_LONGEST_WORD = 16
_FURTHER = " (Further columns.)"
# A computer without Times sets a Word document in DejaVu Serif, whose digits are this much wider.
_WIDEST_FONT = 1.27
# Roughly Times, which is no narrower than the type of the PDF.
_EMS = {
    **dict.fromkeys(" .,:;'fijlrtI()-/", 0.31),
    **dict.fromkeys("mw%&", 0.82),
    **dict.fromkeys("MW", 0.96),
    **dict.fromkeys("−<>+±×", 0.58),
}


@dataclass(frozen=True)
class FittedTable:
    table: Table
    layout: Layout
    widths: tuple[float, ...]
    size: float
    landscape: bool
    is_further: bool = False  # it holds further columns of the table before it
    tallest_unbroken: float = _TALLEST_UNBROKEN

    @property
    def is_short(self) -> bool:
        """Better moved to the next page than broken."""
        return self.share_of_page <= (
            _TALLEST_ESCAPEMENT if self.table.key == "escapement" else self.tallest_unbroken
        )

    @property
    def share_of_page(self) -> float:
        return self._height(sum(self._row_lines)) / TURNED

    @property
    def keeps_rows_whole(self) -> bool:
        """What may not break must fit a page, or its end would be cut off."""
        page = UPRIGHT if self.landscape else TURNED
        return self._height(max(self._row_lines, default=0)) <= _TALLEST_ROW * page

    def closing_rows(self, most: int = _CLOSING_ROWS) -> int:
        """How many of the last rows stay with the footnotes. A heading, and the row under it, never do."""
        styles = [row.style for row in self.layout.body][::-1]
        plain = styles.index("heading") - 1 if "heading" in styles else len(styles) - 1
        rows = max(min(plain, most), 0)
        return rows if max(self._row_lines, default=0) <= 2 else min(rows, 1)

    @cached_property
    def _row_lines(self) -> list[float]:
        return [
            max(_lines(cell.text, self.span(cell) / self.size) for cell in row.cells)
            for row in self.layout.body
        ]

    def _height(self, lines: float) -> float:
        """With the headings and footnotes."""
        lines += sum(_lines(note, UPRIGHT / self.size) for _, note in self.layout.footnotes)
        return (lines + 2 * len(self.layout.header)) * _LINE * self.size

    @cached_property
    def indents(self) -> list[float]:
        return _indents(self.layout)

    def span(self, cell: LaidCell) -> float:
        return sum(self.widths[cell.column : cell.column + cell.columns])


PageBlock = FittedTable | Chart | Heading | Paragraph | Notice


def page_runs(chapter: Chapter, any_font: bool = False) -> Iterator[tuple[bool, list[PageBlock]]]:
    """A chapter's blocks in runs, each with whether its pages are landscape.

    Text goes with the table that follows it, and so does a short table between two landscape ones.
    """
    blocks: list[PageBlock] = []
    for part in chapter.blocks:
        blocks += _fit_annexed(part, any_font) if isinstance(part, Table) else [part]
    turned = [False] * len(blocks)
    previous = None
    for at, block in enumerate(blocks):
        if isinstance(block, FittedTable) and block.landscape:
            start = at
            while start and not isinstance(blocks[start - 1], FittedTable | Chart):
                start -= 1
            start = start if previous is None else previous
            turned[start : at + 1] = [True] * (at + 1 - start)
            previous = at
        elif isinstance(block, Chart) or (isinstance(block, FittedTable) and not block.is_short):
            previous = None
    for landscape, run in groupby(zip(turned, blocks, strict=True), key=lambda pair: pair[0]):
        yield landscape, [block for _, block in run]


def _fit_annexed(table: Table, any_font: bool) -> list[FittedTable]:
    """Only a long table is worth a turned page, which a short one would leave nearly empty."""
    fitted = fit_table(table, any_font)
    is_wasteful = any(part.landscape for part in fitted) and all(part.is_short for part in fitted)
    return fit_upright(table, any_font) if is_wasteful else fitted


def fit_upright(table: Table, any_font: bool = False) -> list[FittedTable]:
    """Turning a page would leave the one before it part empty, which a manuscript cannot afford."""
    return fit_table(table, any_font, [(UPRIGHT, size) for size in SIZES])


def fit_in_manuscript(table: Table, any_font: bool = False) -> list[FittedTable]:
    parts = fit_upright(table, any_font)
    return [dataclasses.replace(part, tallest_unbroken=_TALLEST_IN_MANUSCRIPT) for part in parts]


def fit_table(
    table: Table, any_font: bool = False, choices: Sequence[tuple[int, float]] = _CHOICES
) -> list[FittedTable]:
    """`choices` are the widths of page and sizes of type to try. `any_font` leaves room for a wider one."""
    layout = lay_out(table)
    least, wanted = column_ems(layout, len(table.columns))
    wider = _WIDEST_FONT if any_font else 1
    if any_font:
        padding = 2 * PADDING * (wider - 1)
        least, wanted = ([wider * ems - padding for ems in widths] for widths in (least, wanted))
    for room, size in choices:
        if sum(least) * size <= room:
            return [FittedTable(table, layout, _shared(least, wanted, room, size), size, room == TURNED)]
    first, *others = (fitted for part in _halves(table) for fitted in fit_table(part, any_font, choices))
    return [first, *(dataclasses.replace(fitted, is_further=True) for fitted in others)]


def column_ems(layout: Layout, columns: int) -> tuple[list[float], list[float]]:
    """The least width of each column, and the width at which nothing in its body wraps."""
    least, wanted = [1.0] * columns, [1.0] * columns
    for row in layout.body:
        for cell in row.cells if row.style != "heading" else ():
            width = _ems(cell.text) * (1 if row.style == "data" else 1.08) + 0.4 * len(cell.marks)
            wanted[cell.column] = max(wanted[cell.column], width)
            needed = width if width <= _PROSE else max(_PROSE, _longest_word(cell))
            least[cell.column] = max(least[cell.column], needed)
    for cell in (cell for headings in reversed(layout.header) for cell in headings):
        spanned = range(cell.column, cell.column + cell.columns)
        needed = max(_longest_word(cell), min(_ems(cell.text) / 3, _PROSE))
        lacking = needed - sum(least[at] for at in spanned) - 2 * PADDING * (cell.columns - 1)
        for at in spanned:
            least[at] += max(lacking, 0) / cell.columns
            wanted[at] = max(wanted[at], least[at], min(1.1 * _ems(cell.text), _PROSE / 2) / cell.columns)
    margins = [2 * PADDING + indent for indent in _indents(layout)]
    return [*map(add, least, margins)], [*map(add, wanted, margins)]


def _indents(layout: Layout) -> list[float]:
    """In ems, for each column."""
    return [_INDENT * (before and not own) for before, own in pairwise((False, *layout.numeric))]


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(_EMS.get(letter, 0.72 if letter.isupper() else 0.51) for letter in text)


def _lines(text: str, ems: float) -> float:
    return sum(_ems(line) // ems + 1 for line in text.split("\n"))


def _longest_word(cell: LaidCell) -> float:
    longest = 1.1 * max(map(_ems, cell.text.split()), default=0) + 0.4 * len(cell.marks)
    return min(longest, _LONGEST_WORD)


def _shared(least: list[float], wanted: list[float], room: float, size: float) -> tuple[float, ...]:
    """Columns that would wrap share the spare room; what is then left spaces them all out a little."""
    lacking, spare = sum(wanted) - sum(least), room / size - sum(least)
    share = min(spare / lacking, 1) if lacking else 0
    widths = [size * (low + share * (high - low)) for low, high in zip(least, wanted, strict=True)]
    target = min(max(sum(widths) + 1.5 * size * len(widths), _SMALLEST_TABLE), room)
    return tuple(width + (target - sum(widths)) / len(widths) for width in widths)


def _halves(table: Table) -> tuple[Table, Table]:
    """Cut near the middle, between groups if possible. Both halves keep the columns that name the rows."""
    columns = table.columns
    kept = 2 if columns[1].kind in ("text", "date") else 1
    middle = (kept + len(columns)) // 2
    quarter = (len(columns) - kept) // 4
    cut = min(
        range(middle - quarter, middle + quarter + 1),
        key=lambda at: (columns[at].groups[:1] == columns[at - 1].groups[:1], abs(at - middle)),
    )
    second = keeping(table, [*range(kept), *range(cut, len(columns))])
    caption = f"{table.caption.removesuffix(_FURTHER)}{_FURTHER}"
    return keeping(table, list(range(cut))), replace(second, key=f"{table.key}-{cut}", caption=caption)
