"""Put numbers, cross-references and citations in the place of their placeholders."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from estimates.reports.document import LiveValue
from estimates.reports.manuscript.findings import TextFinding
from estimates.reports.manuscript.model import Exhibit, Span, Spans
from estimates.reports.manuscript.works import Work

EXHIBIT_KINDS = ("table", "figure", "appendix")
_FRENCH_WORDS = {"Table": "tableau", "Figure": "figure", "Appendix": "annexe"}


def exhibit_named(span: Span) -> str:
    """The key of the table or figure that a span refers to, if it does."""
    kind, _, key = span.target.partition(":")
    return key if span.kind == "placeholder" and kind.lower() in EXHIBIT_KINDS else ""


@dataclass
class Filler:
    values: Mapping[str, LiveValue]
    works: Mapping[str, Work]
    exhibits: Mapping[str, Exhibit] = field(default_factory=dict)  # as numbered
    dropped: frozenset[str] = frozenset()
    cited: set[str] = field(default_factory=set)
    findings: list[TextFinding] = field(default_factory=list)

    def fill(self, spans: Spans, line: int | None = None, language: str = "en") -> Spans:
        filled = []
        for span in self._without_dropped(spans):
            found = self._looked_up(span, language) if span.kind == "placeholder" else span
            if isinstance(found, TextFinding):
                self.findings.append(replace(found, line=line))
                found = replace(span, kind="gap", target="")
            if found.text:
                filled.append(found)
            elif filled:  # optional words that this season does not need take their space with them
                filled[-1] = replace(filled[-1], text=filled[-1].text.removesuffix(" "))
        return tuple(_with_ranges(filled, language))

    def _looked_up(self, span: Span, language: str) -> Span | TextFinding:
        kind, _, key = span.target.partition(":")
        if exhibit_named(span):
            if not (exhibit := self.exhibits.get(key)):
                return TextFinding("dropped" if key in self.dropped else "no_exhibit", key)
            word = _FRENCH_WORDS[exhibit.word] if language == "fr" else exhibit.word
            return replace(span, text=f"{word} {exhibit.number}", kind="exhibit", target=exhibit.anchor)
        if kind == "note":
            return TextFinding("no_note", key)
        if kind in ("cite", "by"):
            if not (work := self.works.get(key) or self.works.get(key.removesuffix("a"))):
                return TextFinding("no_work", key)
            self.cited.add(work.key)
            authors = work.authors.replace(" and ", " et ") if language == "fr" else work.authors
            year = f"({work.year})" if kind == "by" and work.year else work.year
            return replace(span, text=f"{authors} {year}".strip(), kind="text", target="")
        if not (value := self.values.get(span.target.lower())):
            return TextFinding("unknown", span.text)
        if not value.english and not value.is_optional:
            return TextFinding("no_value", span.text)
        return replace(span, text=value.french if language == "fr" else value.english, kind="value")

    def _without_dropped(self, spans: Spans) -> Spans:
        """A reference in brackets goes when its table does: "(Table 2; Table 3)" becomes "(Table 2)"."""
        kept: list[Span] = []
        waiting = list(reversed(spans))
        while waiting:
            span = waiting.pop()
            if exhibit_named(span) in self.dropped and kept and waiting:
                joined = f"{kept[-1].text}\0{waiting[-1].text}"
                shorter = re.sub(r" ?\(\0\)|[;,] \0(?=[;,)])|(?<=\()\0[;,] ", "", joined)
                if shorter != joined:
                    kept[-1] = replace(kept[-1], text=shorter)
                    waiting.pop()
                    continue
            kept.append(span)
        return tuple(kept)


def _with_ranges(spans: list[Span], language: str) -> Iterator[Span]:
    """ "Table 2; Table 3; Table 4" is "Table 2 to Table 4". Both ends stay references."""

    def runs_on(at: int) -> bool:
        word, _, number = spans[at].target.partition("_")
        following = [span.target or span.text for span in spans[at + 1 : at + 3]]
        return spans[at].kind == "exhibit" and following == ["; ", f"{word}_{int(number) + 1}"]

    at = 0
    while at < len(spans):
        end = at
        while runs_on(end):
            end += 2
        yield spans[at]
        if end - at > 2:
            yield replace(spans[at + 1], text=" à " if language == "fr" else " to ")
            at = end
        else:
            at += 1
