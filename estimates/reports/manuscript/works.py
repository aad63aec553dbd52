"""Literature: how a reference is named in the text, and the key by which it is cited."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from string import ascii_lowercase

from estimates.reports.manuscript.model import Spans, plain
from estimates.reports.manuscript.outline import slug

_YEAR = re.compile(r"[ (]((?:MS )?(?:1[6-9]|20)\d\d[a-z]?)\)?[.,:]")
_INITIALS = re.compile(r"\b(?:[A-ZÀ-Ý]\.[ -]?)+|\b[A-ZÀ-Ý]$")


@dataclass(frozen=True)
class Work:
    key: str  # "schubert-1997"
    authors: str  # "Schubert and Tadey"
    year: str
    spans: Spans
    line: int | None = None  # if the author typed it


def work_of(spans: Spans, line: int | None = None) -> Work:
    """A reference begins with its authors and its year: "Name, A.B., and C. Other. 1997. Title." """
    text = plain(spans)
    dated = _YEAR.search(text)
    names = _INITIALS.sub("", text[: dated.start()] if dated else " ".join(text.split()[:3]))
    surnames = [name for part in re.split(r",|\band\b|&", names) if (name := part.strip(" ."))] or ["Anon."]
    authors = f"{surnames[0]} et al." if len(surnames) > 2 else " and ".join(surnames)
    year = dated[1] if dated else ""
    return Work(slug(f"{surnames[0]} {year.removeprefix('MS ')}"), authors, year, spans, line)


def by_key(stock: Iterable[Work], typed: Iterable[Work]) -> dict[str, Work]:
    """The author's form of a work takes the place of ours. A second of theirs with one key gains a letter."""
    works = {work.key: work for work in stock}
    for work in typed:
        keys = (work.key + letter for letter in ("", *ascii_lowercase[1:]))
        free = (key for key in keys if key not in works or _is_our_copy(works[key], work))
        key = next(free, f"{work.key}-{len(works)}")
        works[key] = replace(work, key=key)
    cited_alike: dict[tuple[str, str], list[Work]] = {}
    for work in works.values():
        cited_alike.setdefault((work.authors, work.year), []).append(work)
    for alike in cited_alike.values():
        if len(alike) > 1 and alike[0].year[-1:].isdigit():
            works |= {work.key: _lettered(work, a) for work, a in zip(alike, ascii_lowercase, strict=False)}
    return works


def _lettered(work: Work, letter: str) -> Work:
    """Return the work with a letter after its year, in the reference and in citations."""
    spans = list(work.spans)
    for at, span in enumerate(spans):
        if work.year in span.text:
            spans[at] = replace(span, text=span.text.replace(work.year, work.year + letter, 1))
            break
    return replace(work, year=work.year + letter, spans=tuple(spans))


def _is_our_copy(ours: Work, typed: Work) -> bool:
    return ours.line is None and ours.authors == typed.authors
