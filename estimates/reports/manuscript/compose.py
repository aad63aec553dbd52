"""Join a report's draft with the author's text. It computes nothing, so it can follow each keystroke."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import msgspec

from estimates.reports.document import Draft, Drafted, Report
from estimates.reports.literature import LITERATURE
from estimates.reports.manuscript.arranging import Arrangement, Flow, arrange
from estimates.reports.manuscript.exhibits import available_exhibits
from estimates.reports.manuscript.findings import TextFinding
from estimates.reports.manuscript.markdown import parse_inline
from estimates.reports.manuscript.model import (
    Exhibit,
    Manuscript,
    Part,
    Photograph,
    Prose,
    Section,
    Span,
    Spans,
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
    Written,
    slug,
    written_sections,
)
from estimates.reports.manuscript.placeholders import Filler
from estimates.reports.manuscript.section_parts import SectionBuilder, drafted_blocks
from estimates.reports.manuscript.title_page import front_matter
from estimates.reports.manuscript.works import Work, by_key, work_of
from surveys.format.writing import Writing

_UNWRITTEN = Prose((Span("[Not yet written.]", "gap"),))
_BEGUN_BY_THE_DRAFT = ("introduction", "study-area", "field-methods")


class NoDraft(Exception):
    def __init__(self) -> None:
        super().__init__(
            "These results were computed by a release that wrote no manuscript, so they have only the annex. "
            "An approved season gets its manuscript when it is reopened."
        )


def compose(report: Report, writing: Writing, final: bool = False) -> Manuscript:
    """A final edition leaves out the sections that nobody wrote; any other marks them."""
    draft = report.draft
    if draft is None:
        raise NoDraft
    written = written_sections(writing.text)
    filler = Filler({value.name: value for value in draft.values}, _works(draft, written[REFERENCES]))
    available = available_exhibits(report)
    builder = SectionBuilder(draft, written, available, writing.pictures, filler)
    flow: Flow = {key: list(builder.section(key, section)) for key, section in written.items()}
    flow.pop(TITLE_PAGE, None)
    for part in flow.pop(ARRANGEMENT, ()):
        if isinstance(part, Prose):
            filler.findings.append(TextFinding("not_printed", plain(part.spans), part.line))
        elif isinstance(part, Exhibit):
            flow["results"].append(part)
    flow[REFERENCES] = [part for part in flow[REFERENCES] if not isinstance(part, Prose)]
    flow = arrange(flow, available, builder.wishes)
    filler.exhibits = {p.key: p for parts in flow.values() for p in parts if isinstance(p, Exhibit)}
    filler.dropped = frozenset(builder.wishes.dropped)

    about = tuple(filter(None, (report.source and f"Source of the data: {report.source}", report.notes)))
    front = front_matter(_title_lines(writing.text, written), draft, about, filler.fill, final)
    for key, parts in flow.items():
        flow[key] = [_filled(part, filler, builder.wishes, _language(key)) for part in parts]
    flow[REFERENCES][:0] = _references(filler)
    flow[ABSTRACT].insert(0, Prose(front.page.citation, "reference"))
    flow[RESUME].insert(0, Prose(front.french_citation, "reference"))
    sections = list(_sections(flow, written, filler, final))
    findings = [
        *(TextFinding("failure", subject) for subject in draft.failures),
        *(TextFinding("changed", old.key, line, _reading(old, filler)) for old, line in builder.outdated),
        *front.findings,
        *filler.findings,
    ]
    shown = {key for key, exhibit in filler.exhibits.items() if isinstance(exhibit.body, Photograph)}
    return Manuscript(
        name=report.title,
        title_page=front.page,
        front=tuple(section for section in sections if section.key in (ABSTRACT, RESUME)),
        body=tuple(section for section in sections if section.key not in (ABSTRACT, RESUME)),
        spare=tuple(exhibit for key, exhibit in available.items() if key not in filler.exhibits),
        findings=tuple(sorted(dict.fromkeys(findings), key=lambda finding: finding.is_of_omission)),
        pictures={name: content for name, content in writing.pictures.items() if name in shown},
        works=tuple((work.key, plain(work.spans)) for work in filler.works.values()),
    )


def _language(section: str) -> str:
    return "fr" if section == RESUME else "en"


def _works(draft: Draft, references: Written) -> dict[str, Work]:
    stock = (work_of(parse_inline(reference)) for reference in (*LITERATURE, *draft.references))
    typed = (work_of(block.spans, block.line) for block in references.blocks if isinstance(block, Prose))
    return by_key(stock, typed)


def _references(filler: Filler) -> list[Part]:
    """All that the author listed, and those of ours that the text cites."""
    works = [work for key, work in filler.works.items() if work.line or key in filler.cited]
    works.sort(key=lambda work: slug(plain(work.spans)))
    return [Prose(filler.fill(work.spans, work.line), "reference", line=work.line) for work in works]


def _title_lines(text: str, written: Mapping[str, Written]) -> dict[int, str]:
    """As typed, since Markdown would run them together."""
    start = written[TITLE_PAGE].line if TITLE_PAGE in written else None
    if start is None:
        return {}
    lines = text.split("\n")
    end = min((s.line for s in written.values() if s.line and s.line > start), default=len(lines) + 1)
    return {number: lines[number - 1] for number in range(start + 1, end)}


def _filled(part: Part, filler: Filler, wishes: Arrangement, language: str) -> Part:
    if isinstance(part, Prose):
        return replace(part, spans=filler.fill(part.spans, part.line, language))
    if not isinstance(part, Exhibit):
        return part
    reworded = wishes.captions.get(part.key)
    caption = plain(filler.fill(reworded.spans, reworded.line)) if reworded else part.body.caption
    if not caption:
        filler.findings.append(TextFinding("no_caption", part.label, part.line))
    if isinstance(part.body, Photograph):
        return replace(part, body=Photograph(part.key, caption))

    return replace(part, body=msgspec.structs.replace(part.body, caption=caption, label=part.label))


def _sections(flow: Flow, written: Mapping[str, Written], filler: Filler, final: bool) -> Iterator[Section]:
    for key, parts in flow.items():
        title, line = written[key].title, written[key].line
        if key in _BEGUN_BY_THE_DRAFT and parts and not written[key].blocks:
            filler.findings.append(TextFinding("only_drafted", title, line, key))
        if not parts:
            if key in filler.dropped or key in (REFERENCES, APPENDICES):
                continue
            if key in SECTIONS:
                filler.findings.append(TextFinding("unwritten", title, line, key))
                if final:
                    continue
                parts = [_UNWRITTEN]
        yield Section(key, title, tuple(parts), _language(key), line)


def _reading(paragraph: Drafted, filler: Filler) -> str:
    """A drafted paragraph as it would be printed."""
    aside = replace(filler, cited=set(), findings=[])
    language = _language(paragraph.key.partition("-")[0])
    prose: list[Spans] = [block.spans for block in drafted_blocks(paragraph) if isinstance(block, Prose)]
    return " ".join(plain(aside.fill(spans, language=language)) for spans in prose)
