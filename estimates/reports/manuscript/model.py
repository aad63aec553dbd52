"""A manuscript that is ready to set: every number filled in, and every table and figure numbered."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from estimates.reports.document import Chart, Table
from estimates.reports.manuscript.findings import TextFinding
from estimates.reports.manuscript.formulas import Node

TABLE, FIGURE, APPENDIX = "Table", "Figure", "Appendix"
LISTS = {TABLE: "List of tables", FIGURE: "List of figures", APPENDIX: "List of appendices"}


@dataclass(frozen=True)
class Span:
    """A run of text. `target` is a link's address, an exhibit's anchor, or a placeholder's name.

    A gap is something that the author has yet to write or mend. `pages` is the end of a citation, where
    a file gives its own length. A footnote's `text` is its number, and its `target` is its words.
    """

    text: str
    kind: Literal["text", "placeholder", "value", "exhibit", "link", "gap", "pages", "footnote"] = "text"
    target: str = ""
    bold: bool = False
    italic: bool = False
    script: Literal["", "sub", "sup"] = ""


Spans = tuple[Span, ...]


def plain(spans: Spans) -> str:
    return "".join(span.text for span in spans)


@dataclass(frozen=True)
class Prose:
    """A paragraph. `line` is its place in the author's text, and `drafted` the key of the product's own."""

    spans: Spans
    style: Literal["body", "item", "quote", "reference"] = "body"
    marker: str = ""  # of a list's item
    depth: int = 0
    line: int | None = None
    drafted: str = ""


@dataclass(frozen=True)
class Subheading:
    text: str
    level: int = 2
    line: int | None = None


@dataclass(frozen=True)
class Equation:
    formula: Node
    line: int | None = None
    number: int = 0


@dataclass(frozen=True)
class Photograph:
    """An author's picture, such as a map. The key is its file's name."""

    key: str
    caption: str


@dataclass(frozen=True)
class Exhibit:
    word: str  # TABLE, FIGURE or APPENDIX
    body: Table | Chart | Photograph
    number: int = 0
    line: int | None = None  # if the author put it here

    @property
    def key(self) -> str:
        return self.body.key

    @property
    def label(self) -> str:
        return f"{self.word} {self.number}"

    @property
    def anchor(self) -> str:
        return f"{self.word.lower()}_{self.number}"


Part = Prose | Subheading | Equation | Exhibit


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    parts: tuple[Part, ...]
    language: str = "en"
    line: int | None = None


@dataclass(frozen=True)
class TitlePage:
    """What the cover, the title page and the copyright page say."""

    title: Spans
    authors: Spans
    address: tuple[Spans, ...]  # its lines
    series: str  # with the report's number
    french_series: str  # for the cover, if the series has a French name
    year: str
    imprint: tuple[str, ...]  # the lines for copyright, catalogue number, ISBN, ISSN and DOI
    citation: Spans
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Manuscript:
    """`front` is the abstract and the résumé. `spare` are the exhibits that the author could add."""

    name: str
    title_page: TitlePage
    front: tuple[Section, ...]
    body: tuple[Section, ...]
    spare: tuple[Exhibit, ...] = ()
    findings: tuple[TextFinding, ...] = ()
    pictures: dict[str, bytes] = field(default_factory=dict)
    works: tuple[tuple[str, str], ...] = ()  # the key and the reference of each that could be cited

    @property
    def sections(self) -> tuple[Section, ...]:
        return self.front + self.body

    @property
    def front_fits_a_page(self) -> bool:
        """If so the abstract and the résumé share a page; otherwise each has its own."""
        parts = [part for section in self.front for part in section.parts]
        prose = [plain(part.spans) for part in parts if isinstance(part, Prose)]
        return (
            len(prose) == len(parts)
            and sum(len(text) + 100 * text.count("\n") + 100 for text in prose) < 3800
        )

    def parts(self) -> Iterator[Part]:
        for section in self.sections:
            yield from section.parts

    def exhibits(self, word: str = "") -> list[Exhibit]:
        return [part for part in self.parts() if isinstance(part, Exhibit) and word in ("", part.word)]

    def footnotes(self) -> list[Span]:
        prose = (part for part in self.parts() if isinstance(part, Prose))
        return [span for part in prose for span in part.spans if span.kind == "footnote"]

    def charts(self) -> list[Chart]:
        return [exhibit.body for exhibit in self.exhibits() if isinstance(exhibit.body, Chart)]
