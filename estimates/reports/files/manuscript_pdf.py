"""The manuscript as a PDF. manuscript.typ sets it from JSON, so nobody's text is ever read as markup."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from estimates.reports.document import Table
from estimates.reports.files.edition import Edition
from estimates.reports.files.fitting import fit_in_manuscript
from estimates.reports.files.manuscript_figures import Drawn, draw_figures
from estimates.reports.files.progress import Progress
from estimates.reports.files.typesetting import breakable, furniture, table_json, typeset
from estimates.reports.manuscript.model import (
    LISTS,
    Equation,
    Exhibit,
    Manuscript,
    Part,
    Prose,
    Section,
    Spans,
    Subheading,
    plain,
)
from estimates.reports.printable import one_line, printable

_ROWS_ON_LAST_PAGE = 18
_EMPTY_PAGE = 0.25


def render(manuscript: Manuscript, edition: Edition, progress: Progress) -> bytes:
    figures, page = draw_figures(manuscript, "svg", progress), manuscript.title_page
    document = furniture(manuscript.name, edition) | {
        "explanation": breakable(edition.explanation),
        "plain_title": one_line(plain(page.title), 250),
        "plain_authors": one_line(plain(page.authors), 250),
        "title": _spans(page.title),
        "authors": _spans(page.authors),
        "citation": _spans(page.citation),
        "address": [*map(_spans, page.address)],
        "imprint": [*map(breakable, page.imprint)],
        "french_series": breakable(page.french_series),
        "notes": [*map(breakable, page.notes)],
        "series": breakable(page.series),
        "year": breakable(page.year),
        "lists": [(word, title) for word, title in LISTS.items() if manuscript.exhibits(word)],
        "front_fits": manuscript.front_fits_a_page,
        "front": [_section(section, figures) for section in manuscript.front],
        "body": [_section(section, figures) for section in manuscript.body],
    }
    _fill_last_page(manuscript, document["body"][-1]["parts"])
    return typeset("manuscript.typ", document, {drawn.name: drawn.content for drawn in figures.values()})


def _fill_last_page(manuscript: Manuscript, described: list[dict[str, Any]]) -> None:
    """Keep enough of the closing tables together that the last page is not left with a few rows."""
    ending = [part.body if isinstance(part, Exhibit) else None for part in manuscript.body[-1].parts[-2:]]
    if not ending or not isinstance(ending[-1], Table):
        return
    *earlier, last = (
        fitted for table in ending if isinstance(table, Table) for fitted in fit_in_manuscript(table)
    )
    if not last.is_short:
        described[-1]["closing_rows"] = last.closing_rows(_ROWS_ON_LAST_PAGE)
    elif earlier and last.share_of_page < _EMPTY_PAGE:
        described[-2]["sticky"] = True


def _section(section: Section, figures: dict[str, Drawn]) -> dict[str, Any]:
    return {
        "key": section.key,
        "title": breakable(section.title),
        "language": section.language,
        "parts": [
            described
            for part, following in zip_longest(section.parts, section.parts[1:])
            for described in _part(part, isinstance(following, Equation), figures)
        ],
    }


def _part(part: Part, leads_on: bool, figures: dict[str, Drawn]) -> Iterator[dict[str, Any]]:
    match part:
        case Prose():
            shape = {"style": part.style, "marker": part.marker, "depth": min(part.depth, 6)}
            yield {"kind": "prose", "spans": _spans(part.spans), "leads_on": leads_on, **shape}
        case Subheading():
            yield {"kind": "heading", "level": part.level, "text": breakable(part.text)}
        case Equation():
            yield {"kind": "equation", "formula": part.formula, "number": part.number}
        case Exhibit(body=Table() as table):
            yield from map(table_json, fit_in_manuscript(table))
        case Exhibit():
            drawn, caption = figures[part.key], breakable(part.body.caption)
            titles = {"label": part.label, "caption": caption, "description": printable(drawn.description)}
            yield {"kind": "figure", "image": drawn.name, "width": drawn.width, **titles}


def _spans(spans: Spans) -> list[dict[str, Any]]:
    return [vars(span) | {"text": breakable(span.text)} for span in spans]
