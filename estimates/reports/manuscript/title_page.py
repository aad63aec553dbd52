"""The front matter and the citation, from the lines that the author typed under "Title page"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from estimates.reports.document import Draft
from estimates.reports.manuscript.findings import TextFinding
from estimates.reports.manuscript.markdown import parse_inline
from estimates.reports.manuscript.model import Prose, Span, Spans, TitlePage, plain
from estimates.reports.manuscript.outline import TITLE_PAGE, slug, title_page_lines
from estimates.reports.manuscript.placeholders import Filler

SERIES = "Canadian Manuscript Report of Fisheries and Aquatic Sciences"
_DFO_SERIES = {  # each with its abbreviation, and the start of its French name
    SERIES: ("Can. Manuscr. Rep. Fish. Aquat. Sci.", "Rapport manuscrit canadien"),
    SERIES.replace("Manuscript", "Technical"): (
        "Can. Tech. Rep. Fish. Aquat. Sci.",
        "Rapport technique canadien",
    ),
    SERIES.replace("Manuscript", "Data"): (
        "Can. Data Rep. Fish. Aquat. Sci.",
        "Rapport statistique canadien",
    ),
}
_IMPRINT = {"copyright": "© ", "catalogue": "Cat. No. ", "isbn": "ISBN ", "issn": "ISSN ", "doi": "DOI: "}
_SETTINGS = (
    *("title", "titre", "author", "address", "series", "number", "published", "note", "year"),
    *("keyword", "motscle", *_IMPRINT),
)
_OTHER_NAMES = {
    "catno": "catalogue",
    "cataloguenumber": "catalogue",
    "catalog": "catalogue",
    "motsclef": "motscle",
}
_SETTING = re.compile(r"[-* ]*([^:]{1,20}):(.*)")
_NAME = re.compile(r"((?:[^\W\d]\.[ -]?)+|\S+ (?:[^\W\d]\. ?)*)(\S.*)")
_RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_FIRST_STAND_IN = 0xE000  # of the private characters that stand for affiliations while names are parted
_STAND_IN = "[\ue000-\uf8ff]"


class Author(NamedTuple):
    name: str  # "A.B. Name"
    affiliations: str  # "1,2"


def setting_of(line: str) -> tuple[str, str] | None:
    """Return the name and the words of a line such as "Key words: chinook"; None if it is no setting."""
    if parts := _SETTING.fullmatch(line):
        typed = slug(parts[1]).replace("-", "")
        for name in (typed, typed.removesuffix("s"), typed.removesuffix("es")):
            if _OTHER_NAMES.get(name, name) in _SETTINGS:
                return _OTHER_NAMES.get(name, name), parts[2].strip()
    return None


def years_named(text: str) -> set[int]:
    """Return the years of a line such as "Years: 1984, 1986-1988"."""
    years: set[int] = set()
    for name, words in filter(None, map(setting_of, title_page_lines(text).values())):
        for first, last in re.findall(r"(\d{4})(?: *(?:[-–]|to) *(\d{4}))?", words) if name == "year" else ():
            years.update(range(int(first), int(last or first) + 1)[:50])
    return years


class FrontMatter:
    """It reports what is wrong to the `filler`. A `final` edition shows no gaps."""

    def __init__(self, text: str, draft: Draft, filler: Filler, final: bool) -> None:
        self._settings: dict[str, list[Spans]] = {}
        for number, line in title_page_lines(text).items():
            setting = setting_of(line)
            if setting and setting[1]:
                spans = filler.fill(parse_inline(_with_carets(setting[1])), number)
                self._settings.setdefault(setting[0], []).append(spans)
            elif not setting and line.strip() and not line.lstrip().startswith("{{"):
                filler.findings.append(TextFinding("not_printed", line.strip(), number))
        self._authors = [author for spans in self._settings.get("author", ()) for author in _authors(spans)]
        if not self._authors:
            filler.findings.append(TextFinding("no_authors", detail=TITLE_PAGE))
        self._no_authors: Spans = () if final else (Span("[Authors]", "gap"),)
        own_title = self._first("title")
        self._title = own_title or parse_inline(draft.title)
        self._french_title = self._first("titre") or own_title or parse_inline(draft.french_title)
        self._series = self._words("series") or SERIES

    def title_page(self, notes: tuple[str, ...]) -> TitlePage:
        number, french = self._words("number"), ""
        if self._series in _DFO_SERIES:
            french = f"{_DFO_SERIES[self._series][1]} des sciences halieutiques et aquatiques {number}"
        imprint = [
            label + self._words(name).removeprefix(label.strip()).strip()
            for name, label in _IMPRINT.items()
            if name in self._settings
        ]
        return TitlePage(
            title=self._title,
            authors=tuple(self._byline()) or self._no_authors,
            address=tuple(line for spans in self._settings.get("address", ()) for line in _lines(spans)),
            series=f"{self._series} {number}".strip(),
            french_series=french.strip(),
            year=self._words("published"),
            imprint=tuple(imprint),
            citation=self.citation("en").spans,
            notes=(*map(plain, self._settings.get("note", ())), *notes),
        )

    def citation(self, language: str) -> Prose:
        title, conjunction = (self._french_title, "et") if language == "fr" else (self._title, "and")
        spans = list(self._no_authors)
        if self._authors:
            spans = [Span(_as_cited([author.name for author in self._authors], conjunction).rstrip("."))]
        if spans:
            spans.append(Span(". "))
        if year := self._words("published"):
            spans.append(Span(f"{year}. "))
        abbreviation, _ = _DFO_SERIES.get(self._series, (self._series, ""))
        source = f"{abbreviation} {self._words('number')}".strip()
        stop = "" if plain(title).endswith((".", "?")) else "."
        ending = Span("" if source.endswith(".") else ".", "pages")
        return Prose((*spans, *title, Span(f"{stop} {source}"), ending), "reference")

    def key_words(self, language: str) -> list[Prose]:
        name, label = ("motscle", "Mots clés\u00a0: ") if language == "fr" else ("keyword", "Key words: ")
        return [Prose((Span(label), *spans)) for spans in self._settings.get(name, ())]

    def _first(self, name: str) -> Spans:
        return self._settings.get(name, [()])[0]

    def _words(self, name: str) -> str:
        return " ".join(map(plain, self._settings.get(name, ())))

    def _byline(self) -> Iterator[Span]:
        for at, author in enumerate(self._authors):
            if at:
                yield Span(" and " if at == len(self._authors) - 1 else ", ")
            yield Span(author.name)
            if author.affiliations:
                yield Span(author.affiliations, script="sup")


def _with_carets(words: str) -> str:
    """Return "Name¹" as "Name^1^"."""
    lowered = str.maketrans(_RAISED_DIGITS, "0123456789")
    raised = f"[{_RAISED_DIGITS}]+(?:,[{_RAISED_DIGITS}]+)*"
    return re.sub(raised, lambda digits: f"^{digits[0].translate(lowered)}^", words)


def _lines(address: Spans) -> list[Spans]:
    """Return an address parted at its semicolons."""
    lines: list[list[Span]] = [[]]
    for span in address:
        first, *others = span.text.split(";")
        lines[-1].append(Span(first, script=span.script, italic=span.italic))
        lines += [[Span(text.lstrip())] for text in others]
    return [tuple(line) for line in lines]


def _authors(spans: Spans) -> Iterator[Author]:
    """Semicolons part the names. Without any, commas and "and" do, unless they only set off initials."""
    text = ""
    marks: dict[str, str] = {}
    for span in spans:
        if span.script == "sup":
            stand_in = chr(_FIRST_STAND_IN + len(marks))
            marks[stand_in] = span.text
            name = text.rstrip(",;")  # "Name,^1^" is usual in print
            text = name + stand_in + text[len(name) :]
        else:
            text += span.text
    parting = ";" if ";" in text else rf",(?! *(?:[^\W\d]\.[ -]?)+{_STAND_IN}*(?:,|$| ?and\b))|\band\b"
    for typed in re.split(parting, text):
        name = re.sub(rf"^and |{_STAND_IN}", "", typed.strip(" ,"))
        if name:
            in_order = " ".join(part.strip() for part in reversed(name.split(",", 1)))
            yield Author(in_order, ",".join(marks[letter] for letter in typed if letter in marks))


def _as_cited(authors: list[str], conjunction: str) -> str:
    """ "Name, A.B., C. Second, and D. Third". The name of a body, which has no initials, stays as it is."""
    first, *others = authors
    parts = _NAME.fullmatch(first)
    if parts and ("." in parts[1] or len(first.split()) == 2):
        first = f"{parts[2]}, {parts[1].strip()}"
    comma = "," if conjunction == "and" else ""
    return f"{', '.join([first, *others[:-1]])}{comma} {conjunction} {others[-1]}" if others else first
