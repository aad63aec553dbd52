"""The title page and the citation, from the lines that the author typed under "Title page"."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from estimates.reports.document import Draft
from estimates.reports.manuscript.findings import TextFinding
from estimates.reports.manuscript.markdown import parse_inline
from estimates.reports.manuscript.model import Span, Spans, TitlePage, plain
from estimates.reports.manuscript.outline import TITLE_PAGE
from estimates.reports.words import listed

SERIES = "Canadian Manuscript Report of Fisheries and Aquatic Sciences"
_ABBREVIATIONS = {
    SERIES: "Can. Manuscr. Rep. Fish. Aquat. Sci.",
    "Canadian Technical Report of Fisheries and Aquatic Sciences": "Can. Tech. Rep. Fish. Aquat. Sci.",
    "Canadian Data Report of Fisheries and Aquatic Sciences": "Can. Data Rep. Fish. Aquat. Sci.",
}
_FIELD = re.compile(r"(?i)[-* ]*(title|titre|author|address|series|number|published|note)s? *:(.*)")
_NAME = re.compile(r"((?:[^\W\d]\.[ -]?)+|\S+ (?:[^\W\d]\. ?)*)(\S.*)")

Fill = Callable[[Spans, int], Spans]  # of the words on a numbered line


@dataclass(frozen=True)
class Front:
    page: TitlePage
    french_citation: Spans
    findings: list[TextFinding]


def front_matter(
    lines: dict[int, str], draft: Draft, about: tuple[str, ...], fill: Fill, final: bool
) -> Front:
    """`lines` are by number. `about` says where the data came from; a final edition shows no gaps."""
    fields: dict[str, list[Spans]] = {}
    findings = []
    for number, line in lines.items():
        if (field := _FIELD.fullmatch(line)) and field[2].strip():
            fields.setdefault(field[1].lower(), []).append(fill(parse_inline(field[2].strip()), number))
        elif not field and line.strip() and not line.lstrip().startswith("{{"):
            findings.append(TextFinding("not_printed", line.strip(), number))

    def texts(name: str) -> list[str]:
        return [plain(spans) for spans in fields.get(name, ())]

    def one(name: str, otherwise: str = "") -> str:
        return " ".join(texts(name)) or otherwise

    authors = [name for text in texts("author") for name in _names(text)]
    if not authors:
        findings.append(TextFinding("no_authors", detail=TITLE_PAGE))
    gap = () if final else (Span("[Authors]", "gap"),)
    title = fields.get("title", [parse_inline(draft.title)])[0]
    french_title = fields.get("titre", [title if "title" in fields else parse_inline(draft.french_title)])[0]
    series, number_in_series, year = one("series", SERIES), one("number"), one("published")
    source = " ".join(filter(None, (_ABBREVIATIONS.get(series, series), number_in_series)))

    def citation(title: Spans, conjunction: str) -> Spans:
        who = (Span(_as_cited(authors, conjunction).rstrip(".")),) if authors else gap
        when = f"{year}. " if year else ""
        opening = (*who, Span(f". {when}" if who else when))
        stop = "" if plain(title).endswith((".", "?")) else "."
        return (
            *opening,
            *title,
            Span(f"{stop} {source}"),
            Span("" if source.endswith(".") else ".", "pages"),
        )

    page = TitlePage(
        title=title,
        authors=(Span(listed(authors)),) if authors else gap,
        address=tuple(part.strip() for text in texts("address") for part in text.split(";")),
        series=f"{series} {number_in_series}".strip(),
        year=year,
        citation=citation(title, "and"),
        notes=(*texts("note"), *about),
    )
    return Front(page, citation(french_title, "et"), findings)


def _names(text: str) -> list[str]:
    """Semicolons part the names. Without any, commas and "and" do, unless they only set off initials."""
    parting = ";" if ";" in text else r",(?! *(?:[^\W\d]\.[ -]?)+(?:,|$| ?and\b))|\band\b"
    names = (re.sub(r"^and ", "", name.strip(" ,")) for name in re.split(parting, text))
    return [" ".join(part.strip() for part in reversed(name.split(",", 1))) for name in names if name]


def _as_cited(authors: list[str], conjunction: str) -> str:
    """ "Name, A.B., C. Second, and D. Third". The name of a body, which has no initials, stays as it is."""
    first, *others = authors
    parts = _NAME.fullmatch(first)
    if parts and ("." in parts[1] or len(first.split()) == 2):
        first = f"{parts[2]}, {parts[1].strip()}"
    comma = "," if conjunction == "and" else ""
    return f"{', '.join([first, *others[:-1]])}{comma} {conjunction} {others[-1]}" if others else first
