"""Join a report's draft with the author's text. It computes nothing, so it can follow each keystroke."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import msgspec

from estimates.reports.document import Draft, Drafted, Report
from estimates.reports.literature import LITERATURE
from estimates.reports.manuscript.arranging import Flow, arrange
from estimates.reports.manuscript.exhibits import available_exhibits
from estimates.reports.manuscript.findings import TextFinding
from estimates.reports.manuscript.fonts import letters_without_a_font
from estimates.reports.manuscript.markdown import parse_inline
from estimates.reports.manuscript.model import (
    Exhibit,
    Manuscript,
    Part,
    Photograph,
    Prose,
    Section,
    Span,
    plain,
)
from estimates.reports.manuscript.outline import (
    ABSTRACT,
    APPENDICES,
    ARRANGEMENT,
    REFERENCES,
    RESUME,
    SECTIONS,
    TITLE_PAGE,
    Replacement,
    Written,
    slug,
    written_sections,
)
from estimates.reports.manuscript.placeholders import Filler
from estimates.reports.manuscript.section_parts import SectionBuilder, drafted_blocks
from estimates.reports.manuscript.title_page import FrontMatter, setting_of, years_named
from estimates.reports.manuscript.works import Work, by_key, work_of
from surveys.format.writing import Writing

_UNWRITTEN = Prose((Span("[Not yet written.]", "gap"),))
_BEGUN_BY_THE_DRAFT = ("introduction", "study-area", "field-methods")
_FRONT = (ABSTRACT, RESUME)
_TYPED_NUMBER = re.compile(r"\b(?!95\s?%)\d+(?:[,.\u00a0]\d+)*\b")


class NoDraft(Exception):
    def __init__(self) -> None:
        super().__init__(
            "These results were computed by a release that wrote no manuscript, so they have only the annex. "
            "An approved season gets its manuscript when it is reopened."
        )


def compose(report: Report, writing: Writing, final: bool = False) -> Manuscript:
    """Return the manuscript. A final edition leaves out unwritten sections; any other marks them."""
    if report.draft is None:
        raise NoDraft
    return _Composer(report, report.draft, writing, final).manuscript()


class _Composer:
    def __init__(self, report: Report, draft: Draft, writing: Writing, final: bool) -> None:
        self.report, self.draft, self.writing, self.final = report, draft, writing, final
        self.written = written_sections(writing.text)
        values = {value.name: value for value in draft.values}
        self.filler = Filler(values, _works(draft, self.written[REFERENCES]))
        self.available = available_exhibits(report)
        self.builder = SectionBuilder(draft, self.written, self.available, writing.pictures, self.filler)
        self.footnotes = 0

    def manuscript(self) -> Manuscript:
        filler, flow = self.filler, self._arranged()
        filler.exhibits = {p.key: p for parts in flow.values() for p in parts if isinstance(p, Exhibit)}
        filler.dropped = frozenset(self.builder.wishes.dropped)
        front = FrontMatter(self.writing.text, self.draft, filler, self.final)
        for key, parts in flow.items():
            flow[key] = [self._filled(part, _language(key)) for part in parts]
            if key in _FRONT:
                abstract = sorted(flow[key], key=_is_key_words)
                flow[key] = [front.citation(_language(key)), *abstract, *front.key_words(_language(key))]
        flow[REFERENCES][:0] = self._references()
        sections = list(self._sections(flow))
        source = self.report.source and f"Source of the data: {self.report.source}"
        return Manuscript(
            name=self.report.title,
            title_page=front.title_page(tuple(filter(None, (source, self.report.notes)))),
            front=tuple(section for section in sections if section.key in _FRONT),
            body=tuple(section for section in sections if section.key not in _FRONT),
            spare=tuple(exhibit for key, exhibit in self.available.items() if key not in filler.exhibits),
            findings=self._findings(),
            pictures={name: file for name, file in self.writing.pictures.items() if name in filler.exhibits},
            works=tuple((work.key, plain(work.spans)) for work in filler.works.values()),
        )

    def _arranged(self) -> Flow:
        """Return each section's parts, with every exhibit in its place and numbered."""
        flow: Flow = {key: list(self.builder.section(key, section)) for key, section in self.written.items()}
        flow.pop(TITLE_PAGE, None)
        for part in flow.pop(ARRANGEMENT, ()):
            if isinstance(part, Prose):
                self.filler.findings.append(TextFinding("not_printed", plain(part.spans), part.line))
            elif isinstance(part, Exhibit):
                flow["results"].append(part)
        if RESUME in map(slug, self.builder.wishes.dropped):
            del flow[RESUME]
        flow[REFERENCES] = [part for part in flow[REFERENCES] if not isinstance(part, Prose)]
        return arrange(flow, self.available, self.builder.wishes)

    def _filled(self, part: Part, language: str) -> Part:
        if isinstance(part, Prose):
            spans = tuple(self._as_footnote(span, language) for span in part.spans)
            return replace(part, spans=self.filler.fill(spans, part.line, language))
        if not isinstance(part, Exhibit):
            return part
        reworded = self.builder.wishes.captions.get(part.key)
        caption = plain(self.filler.fill(reworded.spans, reworded.line)) if reworded else part.body.caption
        if not caption:
            self.filler.findings.append(TextFinding("no_caption", part.label, part.line))
        if isinstance(part.body, Photograph):
            return replace(part, body=Photograph(part.key, caption))
        return replace(part, body=msgspec.structs.replace(part.body, caption=caption, label=part.label))

    def _as_footnote(self, span: Span, language: str) -> Span:
        """Return a footnote's mark with its number and its words, and any other span as it is."""
        kind, _, name = span.target.partition(":")
        note = self.builder.wishes.footnotes.get(name) if kind == "note" else None
        if note is None:
            return span
        self.footnotes += 1
        words = plain(self.filler.fill(note.spans, note.line, language))
        return Span(str(self.footnotes), "footnote", words, script="sup")

    def _references(self) -> list[Part]:
        """Return all that the author listed, and those of ours that the text cites."""
        works = [work for key, work in self.filler.works.items() if work.line or key in self.filler.cited]
        works.sort(key=lambda work: slug(plain(work.spans)))
        return [Prose(self.filler.fill(work.spans, work.line), "reference", line=work.line) for work in works]

    def _sections(self, flow: Flow) -> Iterator[Section]:
        for key, parts in flow.items():
            title, line = self.written[key].title, self.written[key].line
            if key in _BEGUN_BY_THE_DRAFT and parts and not self.written[key].blocks:
                self.filler.findings.append(TextFinding("only_drafted", title, line, key))
            if not parts and (key in self.filler.dropped or key in (REFERENCES, APPENDICES)):
                continue
            if not parts and key in SECTIONS:
                self.filler.findings.append(TextFinding("unwritten", title, line, key))
                if self.final:
                    continue
                parts = [_UNWRITTEN]
            yield Section(key, title, tuple(parts), _language(key), line)

    def _findings(self) -> tuple[TextFinding, ...]:
        findings = [TextFinding("failure", subject) for subject in self.draft.failures]
        findings += [
            TextFinding("no_year", str(year))
            for year in sorted(years_named(self.writing.text) - {self.draft.year, *self.draft.earlier_years})
        ]
        for paragraph, replacement in self.builder.outdated:
            findings += self._of_stale(paragraph, replacement)
        findings += self.filler.findings
        bodies = [exhibit.body for exhibit in self.filler.exhibits.values()]
        printed = msgspec.json.encode((self.report.title, self.draft.passages, bodies)).decode()
        if letters := letters_without_a_font(self.writing.text + printed):
            findings.append(TextFinding("no_font", ", ".join(f"{a} (U+{ord(a):04X})" for a in letters[:10])))
        return tuple(sorted(dict.fromkeys(findings), key=lambda finding: finding.is_of_omission))

    def _of_stale(self, paragraph: Drafted, replacement: Replacement) -> Iterator[TextFinding]:
        """Yield how a replaced paragraph's draft now reads, and any numbers that the author's has frozen."""
        aside = replace(self.filler, cited=set(), findings=[])
        language = _language(paragraph.key.partition("-")[0])
        reading = (plain(aside.fill(p.spans, language=language)) for p in _prose(drafted_blocks(paragraph)))
        yield TextFinding("changed", paragraph.key, replacement.line, " ".join(reading))
        typed = " ".join(s.text for p in _prose(replacement.blocks) for s in p.spans if s.kind == "text")
        if numbers := dict.fromkeys(_TYPED_NUMBER.findall(typed)):
            yield TextFinding("typed_numbers", paragraph.key, replacement.line, "; ".join(numbers))


def _language(section: str) -> str:
    return "fr" if section == RESUME else "en"


def _prose(blocks: Iterable[object]) -> Iterator[Prose]:
    return (block for block in blocks if isinstance(block, Prose))


def _is_key_words(part: Part) -> bool:
    setting = setting_of(plain(part.spans)) if isinstance(part, Prose) else None
    return setting is not None and setting[0] in ("keyword", "motscle")


def _works(draft: Draft, references: Written) -> dict[str, Work]:
    stock = (work_of(parse_inline(reference)) for reference in (*LITERATURE, *draft.references))
    return by_key(stock, (work_of(block.spans, block.line) for block in _prose(references.blocks)))
