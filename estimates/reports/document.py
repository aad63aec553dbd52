"""A report as data. It is built once, stored, and rendered by each output format.

Approved reports stay stored for good: add fields with defaults, and never rename or remove one.
"""

from collections.abc import Iterator
from typing import Any, Literal

import msgspec
import numpy as np
from msgspec import Struct


class _Part(Struct, frozen=True, omit_defaults=True, gc=False):
    """A report holds no cycles, so the garbage collector need not search its thousands of cells."""


# What a column is to its table. `estimates.reports.brief` decides from this whether a manuscript prints it.
Role = Literal[
    "",
    "detail",  # only the annex prints it
    "if_any",  # worth printing only if it counts some fish
    "place",  # names an area or a stream
    "sum",  # adds up the other columns of its group
    "refinement",  # the column before it, after an adjustment
    "adjusted",  # its group is another group, after corrections
    "remainder",  # its group is what is left when one group is taken from another
    "age",  # its cells are Gilbert-Rich ages
    "of_one_age",  # its heading is a Gilbert-Rich age
]


class Column(_Part, frozen=True):
    """`groups` are the headings above this one, outermost first. A percent runs from 0 to 100.

    A date is ISO text, and a plain number (a year) has no thousands separator. Text in a numeric
    column is shown as it is.
    """

    heading: str
    kind: Literal["text", "number", "percent", "probability", "date", "plain"] = "number"
    decimals: int = 0
    groups: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    role: Role = ""


class Cell(_Part, frozen=True):
    """A value that needs more than its column gives it. Notes become lettered footnotes.

    `link` is an anchor in the chapter ("#key") or a path below the season's address.
    """

    value: str | float | None
    decimals: int | None = None
    notes: tuple[str, ...] = ()
    link: str = ""


Value = Cell | str | float | None  # None is "no value", shown as a dash; "" is an empty cell


class Row(_Part, frozen=True):
    """A heading row has one cell, which spans the table."""

    cells: tuple[Value, ...]
    style: Literal["data", "subtotal", "total", "heading"] = "data"


class Table(_Part, frozen=True, tag="table"):
    """A working table has no number, and a page shows it folded. Keys are unique in a report.

    A manuscript's caption adds the river and the year. So if `caption` names an area or several years, give
    those as `place` and `years`, and the rest as `brief_caption`.
    """

    key: str
    caption: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    working: bool = False
    label: str = ""  # "Table 3", given when the report is assembled
    brief_caption: str = ""
    place: str = ""
    years: str = ""  # "1938–1994"


class Series(_Part, frozen=True):
    """A band is shaded from `lower` to `upper`. A tone sets this season (strong) off from others (faint)."""

    name: str
    style: Literal["line", "points", "bars", "stacked", "band"]
    x: tuple[str | float, ...]
    y: tuple[float | None, ...]
    lower: tuple[float | None, ...] = ()
    upper: tuple[float | None, ...] = ()
    tone: Literal["", "strong", "faint", "goal"] = ""


class Panel(_Part, frozen=True):
    x_label: str
    y_label: str
    x_kind: Literal["date", "number", "year", "category"]
    series: tuple[Series, ...]
    title: str = ""


class Chart(_Part, frozen=True, tag="chart"):
    key: str
    caption: str
    panels: tuple[Panel, ...]
    label: str = ""  # "Figure 2"
    overview: bool = False  # the season's overview shows it too
    years: str = ""  # "up to 1994", if it shows more than the season's own
    headline: str = ""  # the chart's point in one sentence, which a page prints above it


class Heading(_Part, frozen=True, tag="heading"):
    text: str


class Paragraph(_Part, frozen=True, tag="paragraph"):
    text: str


class Notice(_Part, frozen=True, tag="notice"):
    """Something to know, or to act on. With `overview`, the season's overview lists it too.

    `text` states the fact and `remedy` advises the analyst. They are the words for a finding, whose `code`,
    `subject` and `numbers` do not change with them. `evidence` is the key of a table or chart, and `trial`
    is a change to the plan that is worth trying, as a JSON merge patch. `effect` says in a few words how many
    fish are at stake, and `title` replaces the one that its code has in `warning_titles`.
    """

    level: Literal["info", "warning", "problem"]
    text: str
    remedy: str = ""
    overview: bool = False
    code: str = ""
    subject: str = ""
    numbers: dict[str, float | str] = {}
    evidence: str = ""
    trial: dict[str, Any] = {}
    effect: str = ""
    title: str = ""


Block = Table | Chart | Heading | Paragraph | Notice


class Chapter(_Part, frozen=True):
    key: str
    title: str
    blocks: tuple[Block, ...]


class Drafted(_Part, frozen=True):
    """A paragraph of the manuscript, with any equations, in the Markdown that an author writes."""

    key: str
    text: str


class Passage(_Part, frozen=True):
    """Drafted paragraphs under one subheading of a section, and the keys of the exhibits that follow them."""

    section: str
    heading: str = ""
    paragraphs: tuple[Drafted, ...] = ()
    exhibits: tuple[str, ...] = ()


class LiveValue(_Part, frozen=True):
    """What a placeholder prints; nothing if the season has no such number."""

    name: str
    description: str
    english: str = ""
    french: str = ""
    is_optional: bool = False  # without a value it prints as nothing, and not as a gap


class Draft(_Part, frozen=True):
    """The product's half of a manuscript. `tables` are made for it; it shows others from the chapters."""

    title: str
    french_title: str
    subject: str  # the river and species, for captions
    year: int
    passages: tuple[Passage, ...]
    tables: tuple[Table, ...]
    values: tuple[LiveValue, ...]
    references: tuple[str, ...] = ()  # the methods' own
    failures: tuple[str, ...] = ()
    has_roles: bool = False  # release 0.2.0 gave columns no `role`, and tables no `brief_caption`
    printed_ages: str = "gilbert_rich"
    earlier_years: tuple[int, ...] = ()  # that it covers too, if it joins several years' drafts


class Report(_Part, frozen=True):
    title: str
    chapters: tuple[Chapter, ...]
    source: str = ""
    notes: str = ""  # the season's own, such as which parts of an example are reconstructed
    plan: str = ""  # the plan in one sentence
    failures: tuple[str, ...] = ()  # subjects that a fault in the software left out
    draft: Draft | None = None  # release 0.1.0 stored none

    def blocks(self) -> Iterator[Block]:
        for chapter in self.chapters:
            yield from chapter.blocks

    def tables(self) -> list[Table]:
        return [block for block in self.blocks() if isinstance(block, Table)]

    def charts(self) -> list[Chart]:
        return [block for block in self.blocks() if isinstance(block, Chart)]


def text_column(heading: str, *groups: str) -> Column:
    return Column(heading, "text", groups=groups)


AREA_COLUMN = Column("Area", "text", role="place")
AGE_COLUMN = Column("Age", "text", role="age")


def encode_report(report: Report) -> bytes:
    return msgspec.json.encode(report, enc_hook=_plain_value)


def decode_report(stored: bytes) -> Report:
    return msgspec.json.decode(stored, type=Report)


def _plain_value(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"A report cannot hold {type(value).__name__}")
