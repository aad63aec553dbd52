"""The sections of a manuscript report, and the author's text sorted into them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from estimates.reports.manuscript.markdown import Directive, Typed, parse_markdown
from estimates.reports.manuscript.model import Prose, Subheading

TITLE_PAGE, ARRANGEMENT = "title-page", "tables-and-figures"
ABSTRACT, RESUME, REFERENCES, APPENDICES = "abstract", "resume", "references", "appendices"
SECTIONS = {
    ABSTRACT: "Abstract",
    RESUME: "Résumé",
    "introduction": "Introduction",
    "study-area": "Study area",
    "field-methods": "Field methods",
    "analytic-procedures": "Analytic procedures",
    "results": "Results",
    "discussion": "Discussion",
    "recommendations": "Recommendations",
    "acknowledgements": "Acknowledgements",
    REFERENCES: "References",
    APPENDICES: "Appendices",
}
_OTHER_NAMES = {
    "title": TITLE_PAGE,
    "study-site": "study-area",
    "methods": "field-methods",
    "analytical-procedures": "analytic-procedures",
    "acknowledgments": "acknowledgements",
    "literature-cited": REFERENCES,
    "appendix": APPENDICES,
}
_KNOWN = {TITLE_PAGE, ARRANGEMENT, *SECTIONS}
_COMMENT = re.compile(r" ?<!--(?:(?!<!--).)*?-->", re.DOTALL)
_UNSPACED = re.compile(r"(?m)^(#{1,3})(\w.*)")

BLANK_TEXT = "# Title page\n\nAuthors: \nAddress: \nNumber: \nPublished: \n\n" + "".join(
    f"# {title}\n\n\n\n" for key, title in SECTIONS.items() if key != APPENDICES
)


@dataclass
class Replacement:
    """The author's words for a drafted paragraph. `seen` is the draft's digest when they last checked."""

    key: str
    seen: str
    line: int
    blocks: list[Typed] = field(default_factory=list)


@dataclass
class Written:
    """What the author put under one heading."""

    title: str
    line: int | None = None
    blocks: list[Typed | Replacement] = field(default_factory=list)


def slug(text: str) -> str:
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "-".join(re.findall(r"[^\W_]+", letters.lower()))


def section_key(heading: str) -> str:
    name = re.sub(r"^(\d+-)+", "", slug(heading))
    return _OTHER_NAMES.get(name, name)


@lru_cache(maxsize=4)  # one request reads the same text several times, and none changes the result
def written_sections(text: str) -> Mapping[str, Written]:
    """Every section in the order of printing. One of the author's own follows the one typed above it."""
    blocks = parse_markdown(_UNSPACED.sub(_spaced_if_a_section, without_comments(text)))
    known = [b.level for b in blocks if isinstance(b, Subheading) and section_key(b.text) in _KNOWN]
    top = min(known, default=1)
    sections = {key: Written(title) for key, title in SECTIONS.items()}
    order, key = list(SECTIONS), "introduction"
    for block in _with_replacements(blocks, top):
        if isinstance(block, Subheading) and block.level <= top:
            above, key = key, section_key(block.text) or "untitled"
            if key not in order and key not in (TITLE_PAGE, ARRANGEMENT):
                at_top = above in (TITLE_PAGE, ABSTRACT, RESUME) or not any(s.line for s in sections.values())
                above = RESUME if at_top else REFERENCES if above in (ARRANGEMENT, APPENDICES) else above
                order.insert(order.index(above) + 1, key)
            section = sections.setdefault(key, Written(block.text))
            section.line = section.line or block.line
        elif isinstance(block, Subheading):
            sections[key].blocks.append(replace(block, level=min(block.level - top + 1, 3)))
        else:
            sections[key].blocks.append(block)
    return {key: sections[key] for key in (TITLE_PAGE, ARRANGEMENT, *order) if key in sections}


def without_comments(text: str) -> str:
    """Return the text without any "<!-- a note -->". Every line keeps its number."""
    return _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)


def title_page_lines(text: str) -> dict[int, str]:
    """Return the lines under "Title page" by number, as typed, since Markdown would run them together."""
    written = written_sections(text)
    start = written[TITLE_PAGE].line if TITLE_PAGE in written else None
    if start is None:
        return {}
    lines = without_comments(text).split("\n")
    end = min((s.line for s in written.values() if s.line and s.line > start), default=len(lines) + 1)
    return {number: lines[number - 1] for number in range(start + 1, end)}


def _spaced_if_a_section(line: re.Match[str]) -> str:
    """ "#Discussion" is surely meant as a heading, and "#3 net" is not."""
    return f"{line[1]} {line[2]}" if section_key(line[2]) in _KNOWN else line[0]


def _with_replacements(blocks: list[Typed], top: int) -> list[Typed | Replacement]:
    """A replacement runs to {{end}}. Without one it is a single paragraph, so that it cannot swallow more."""
    gathered: list[Typed | Replacement] = []
    at = 0
    while at < len(blocks):
        block, at = blocks[at], at + 1
        if not isinstance(block, Directive) or block.name not in ("replace", "end"):
            gathered.append(block)
            continue
        same_line: list[Typed] = [Prose(block.spans, line=block.line)] if block.spans else []
        if block.name == "end":
            gathered += same_line
            continue
        end = _end_of_replacement(blocks, at, top)
        if end is None:
            end = at + (not same_line and at < len(blocks) and isinstance(blocks[at], Prose))
        key, _, seen = block.argument.partition(" ")
        gathered.append(Replacement(key, seen.strip(), block.line, same_line + blocks[at:end]))
        at = end
    return gathered


def _end_of_replacement(blocks: list[Typed], start: int, top: int) -> int | None:
    for at in range(start, len(blocks)):
        match blocks[at]:
            case Directive(name="end"):
                return at
            case Directive(name="replace"):
                break
            case Subheading(level=level) if level <= top:
                break
    return None
