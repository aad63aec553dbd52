"""Join the author's words and the draft into one run of parts for each section."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from estimates.reports.document import Column, Draft, Drafted, Row, Table
from estimates.reports.manuscript.arranging import Arrangement
from estimates.reports.manuscript.findings import TextFinding
from estimates.reports.manuscript.formulas import FormulaError, parse_formula
from estimates.reports.manuscript.markdown import (
    Directive,
    Typed,
    TypedFormula,
    TypedPicture,
    TypedTable,
    parse_markdown,
)
from estimates.reports.manuscript.model import (
    FIGURE,
    TABLE,
    Equation,
    Exhibit,
    Part,
    Photograph,
    Prose,
    Span,
    Subheading,
    plain,
)
from estimates.reports.manuscript.outline import Replacement, Written, slug
from estimates.reports.manuscript.placeholders import Filler

_MOST_COLUMNS = 30


def digest(paragraph: Drafted, draft: Draft) -> str:
    """Changes with the paragraph's words and numbers, and not with the numbering of the tables."""
    names = set(re.findall(r"\{\{([^{}]+)\}\}", paragraph.text))
    values = [value.english for value in draft.values if value.name in names]
    return hashlib.sha256(" ".join([paragraph.text, *values]).encode()).hexdigest()[:6]


@lru_cache(maxsize=512)
def drafted_blocks(paragraph: Drafted) -> tuple[Typed, ...]:
    return tuple(parse_markdown(paragraph.text))


class SectionBuilder:
    def __init__(
        self,
        draft: Draft,
        written: Mapping[str, Written],
        available: Mapping[str, Exhibit],
        pictures: Iterable[str],
        filler: Filler,
    ) -> None:
        self.draft, self.available, self.filler = draft, available, filler
        self.pictures = {name.lower(): name for name in pictures}
        self.wishes = Arrangement()
        self.outdated: list[tuple[Drafted, Replacement]] = []
        self._own_tables: set[str] = set()
        drafted = {paragraph.key for passage in draft.passages for paragraph in passage.paragraphs}
        self._replacements: dict[str, Replacement] = {}
        for block in (block for section in written.values() for block in section.blocks):
            if isinstance(block, Replacement) and block.key in drafted:
                self._replacements.setdefault(block.key, block)

    def section(self, key: str, written: Written) -> Iterator[Part]:
        """The author's opening comes first. Words under one of the draft's subheadings join that passage."""
        (_, opening), *subsections = _under_subheadings(written.blocks)
        yield from self.parts(opening, written.title)
        for passage in (passage for passage in self.draft.passages if passage.section == key):
            same = [pair for pair in subsections if pair[0] and slug(pair[0].text) == slug(passage.heading)]
            subsections = [pair for pair in subsections if pair not in same]
            if passage.heading:
                yield Subheading(passage.heading)
            for paragraph in passage.paragraphs:
                yield from self._paragraph(paragraph, written.title)
            for _, blocks in same:
                yield from self.parts(blocks, written.title)
            yield from (self.available[name] for name in passage.exhibits if name in self.available)
        for heading, blocks in subsections:
            yield from self.parts([*filter(None, [heading]), *blocks], written.title)

    def parts(self, blocks: Iterable[Typed | Replacement], section: str) -> Iterator[Part]:
        for block in blocks:
            match block:
                case Replacement() if self._replacements.get(block.key) is not block:
                    self._finding("no_draft", block.key, block.line)
                    yield from self.parts(block.blocks, section)
                case Directive():
                    yield from self._directive(block, section)
                case TypedFormula():
                    yield self._equation(block)
                case TypedPicture():
                    yield self._picture(block)
                case TypedTable():
                    yield from self._table(block)
                case Prose() | Subheading():
                    yield block

    def _paragraph(self, paragraph: Drafted, section: str) -> Iterator[Part]:
        if replacement := self._replacements.get(paragraph.key):
            if replacement.blocks and replacement.seen != digest(paragraph, self.draft):
                self.outdated.append((paragraph, replacement))
            yield from self.parts(replacement.blocks, section)
            return
        for at, part in enumerate(self.parts(drafted_blocks(paragraph), section)):
            part = replace(part, line=None)
            yield replace(part, drafted=paragraph.key) if isinstance(part, Prose) and not at else part

    def _directive(self, directive: Directive, section: str) -> Iterator[Part]:
        name, key, line = directive.name, directive.argument, directive.line
        if name == "carried":
            self._finding("carried", section, line, key)
        elif name == "conflict":
            if key == "yours":
                self._finding("conflict", "", line)
            yield Prose((Span(f"{{{{conflict:{key}}}}}", "gap"),), line=line)
        else:
            self.wishes.note(directive)
        if directive.spans and name not in ("place", "caption", "note"):
            yield Prose(directive.spans, line=line)
        if name == "place" and key in self.available:
            yield replace(self.available[key], line=line)
        elif name == "place":
            self._finding("no_exhibit", key, line)

    def _equation(self, typed: TypedFormula) -> Part:
        try:
            return Equation(parse_formula(typed.source), typed.line)
        except FormulaError as error:
            self._finding("formula", str(error), typed.line)
            return Prose((Span(f"$$ {typed.source} $$", "gap"),), line=typed.line)

    def _picture(self, typed: TypedPicture) -> Part:
        name = self.pictures.get(typed.name.lower().removeprefix("./"))
        if name is None:
            self._finding("no_picture", typed.name, typed.line)
            return Prose((Span(f"[Missing picture: {typed.name}] ", "gap"), *typed.caption), line=typed.line)
        self._caption(name, typed)
        return Exhibit(FIGURE, Photograph(name, ""), line=typed.line)

    def _table(self, typed: TypedTable) -> Iterator[Part]:
        rows = [[plain(self.filler.fill(cell, typed.line)) for cell in row] for row in typed.rows]
        if len(rows[0]) > _MOST_COLUMNS:
            yield from (Prose((Span(" | ".join(row)),), line=typed.line) for row in rows)
            return
        words = "-".join(slug(re.sub(r"\{\{.*?\}\}", "", plain(typed.caption))).split("-")[:3])
        key = f"own-{words or 'table'}"
        key += f"-{len(self._own_tables) + 1}" if key in self._own_tables else ""
        self._own_tables.add(key)
        self._caption(key, typed)
        columns = tuple(_own_column(heading, cells) for heading, *cells in zip(*rows, strict=True))
        yield Exhibit(TABLE, Table(key, "", columns, tuple(Row(tuple(r)) for r in rows[1:])), line=typed.line)

    def _caption(self, key: str, typed: TypedPicture | TypedTable) -> None:
        self.wishes.captions.setdefault(key, Directive("caption", key, typed.caption, typed.line))

    def _finding(self, code: str, subject: str, line: int, detail: str = "") -> None:
        self.filler.findings.append(TextFinding(code, subject, line, detail))


def _own_column(heading: str, cells: list[str]) -> Column:
    numeric = all(re.fullmatch(r"[-−–<>±\d\s.,%]*", cell) for cell in cells)
    return Column(heading, "number" if numeric else "text")


def _under_subheadings(
    blocks: Iterable[Typed | Replacement],
) -> list[tuple[Subheading | None, list[Typed | Replacement]]]:
    groups: list[tuple[Subheading | None, list[Typed | Replacement]]] = [(None, [])]
    for block in blocks:
        if isinstance(block, Subheading) and block.level == 2:
            groups.append((block, []))
        else:
            groups[-1][1].append(block)
    return groups
