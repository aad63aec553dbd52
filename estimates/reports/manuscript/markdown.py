"""Read simple Markdown into paragraphs, headings, equations, pictures, tables and directives.

HTML is text. A placeholder is only ever looked up by name.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from estimates.reports.manuscript.model import Prose, Span, Spans, Subheading, plain

DIRECTIVES = ("replace", "end", "place", "drop", "order", "caption", "carried", "conflict")

_DIRECTIVE = re.compile(rf"\{{\{{ *({'|'.join(DIRECTIVES)}) *(?::([^{{}}]*))?\}}\}}(.*)")
_PLACEHOLDER = re.compile(r"\{\{([^{}\n]{1,120})\}\}")
_HARD_SPACE = re.compile(r"(?m)^( *(?:#+|[-*>]|\d+\.))\u00a0")  # as pasted from a word processor
# Lowered text follows a word, which tells "4~2~" from "about ~500-~600".
_SCRIPT = re.compile(r"(\^|(?<=[\w*)}])~)([^\s~^]{1,20})(?<![-–/])\1")
_NOTE_MARK = re.compile(r"\[\^([\w-]{1,30})\]")
_NOTE_WORDS = re.compile(rf"{_NOTE_MARK.pattern}:(.*)")


@dataclass(frozen=True)
class Directive:
    """A line such as "{{caption:escapement}} Words", which arranges the manuscript and is not printed."""

    name: str
    argument: str
    spans: Spans
    line: int


@dataclass(frozen=True)
class TypedFormula:
    source: str
    line: int


@dataclass(frozen=True)
class TypedPicture:
    name: str
    caption: Spans
    line: int


@dataclass(frozen=True)
class TypedTable:
    rows: tuple[tuple[Spans, ...], ...]  # the first holds the headings
    caption: Spans
    line: int


Typed = Prose | Subheading | Directive | TypedFormula | TypedPicture | TypedTable


@lru_cache(maxsize=256)
def parse_inline(text: str) -> Spans:
    return tuple(
        part for part in _inline(_parser().parseInline(text)[0].children or ()) if isinstance(part, Span)
    )


def parse_markdown(text: str) -> list[Typed]:
    blocks: list[Typed] = []
    tokens = iter(_parser().parse(_HARD_SPACE.sub(r"\1 ", text)))
    lists, quotes, marker = 0, 0, ""
    for token in tokens:
        line = token.map[0] + 1 if token.map else 0
        if token.type.endswith(("_list_open", "_list_close")):
            lists += token.nesting
        elif token.type.startswith("blockquote"):
            quotes += token.nesting
        elif token.type == "list_item_open":
            marker = f"{token.info}." if token.info else "•"
        elif token.type == "heading_open":
            blocks.append(Subheading(plain(parse_inline(next(tokens).content)), int(token.tag[1]), line))
        elif token.type == "directive":
            blocks.append(Directive(token.tag, token.info, parse_inline(token.content), line))
        elif token.type == "formula":
            blocks.append(TypedFormula(token.content, line))
        elif token.type == "fence":
            blocks.append(Prose((Span(token.content.strip("\n")),), "quote", line=line))
        elif token.type == "table_open":
            blocks.append(TypedTable(_table_rows(tokens), _take_caption(blocks), line))
        elif token.type == "inline":
            shape = Prose((), "item" if lists else "quote" if quotes else "body", marker, lists, line)
            blocks += _paragraph(token, shape, line)
            marker = ""
    return blocks


def _paragraph(token: Token, shape: Prose, line: int) -> Iterator[Typed]:
    """A picture within a paragraph follows it."""
    parts = list(_inline(token.children or ()))
    spans = tuple(part for part in parts if isinstance(part, Span))
    if plain(spans).strip():
        yield replace(shape, spans=spans)
    yield from (replace(part, line=line) for part in parts if isinstance(part, TypedPicture))


def _inline(tokens: Sequence[Token]) -> Iterator[Span | TypedPicture]:
    bold = italic = 0
    address = ""
    for token in tokens:
        if token.tag in ("strong", "em"):
            bold += token.nesting if token.tag == "strong" else 0
            italic += token.nesting if token.tag == "em" else 0
        elif token.type == "link_open":
            address = str(token.attrGet("href"))
        elif token.type == "link_close":
            if not _is_web_address(address) and token.markup != "autolink":
                yield Span(f" ({unquote(address)})")
            address = ""
        elif token.type == "image":
            yield TypedPicture(unquote(str(token.attrGet("src"))), parse_inline(token.content), 0)
        elif text := {"softbreak": " ", "hardbreak": "\n"}.get(token.type, token.content):
            span = Span(text, bold=bold > 0, italic=italic > 0)
            if token.type == "placeholder":
                yield replace(span, kind="placeholder", target=token.info)
            elif token.type == "script":
                yield replace(span, script="sub" if token.markup == "~" else "sup")
            else:
                yield replace(span, kind="link", target=address) if _is_web_address(address) else span


def _is_web_address(address: str) -> bool:
    return address.startswith(("https://", "http://")) and len(address) < 2000


def _table_rows(tokens: Iterator[Token]) -> tuple[tuple[Spans, ...], ...]:
    rows: list[list[Spans]] = []
    for token in tokens:
        if token.type == "table_close":
            break
        if token.type == "tr_open":
            rows.append([])
        elif token.type == "inline":
            rows[-1].append(parse_inline(token.content))
    return tuple(map(tuple, rows))


def _take_caption(blocks: list[Typed]) -> Spans:
    """A paragraph that begins "Table:" is the caption of the table under it."""
    last = blocks[-1] if blocks else None
    if not isinstance(last, Prose) or not last.spans[0].text.startswith("Table:"):
        return ()
    blocks.pop()
    first, *others = last.spans
    return (replace(first, text=first.text.removeprefix("Table:").lstrip()), *others)


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False, "maxNesting": 40}).enable("table")
    # An indented paragraph is no program, and "[1]: a note" must not vanish as a link's definition.
    parser.disable(["code", "reference", "entity"])
    parser.block.ruler.before("table", "own_line", _own_line, {"alt": ["paragraph", "list", "blockquote"]})
    parser.block.ruler.before("table", "footnote", _footnote, {"alt": ["paragraph"]})
    parser.inline.ruler.before("emphasis", "placeholder_or_script", _placeholder_or_script)
    parser.render("*The rules are gathered on first use, which two threads must not do at once.*")
    return parser


def _own_line(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A directive, or an equation between double dollar signs."""
    text, last = _line(state, start), start
    directive = _DIRECTIVE.fullmatch(text)
    if text.startswith("$$"):
        while not text[2:].endswith("$$") and last + 1 < min(end, start + 20) and _line(state, last + 1):
            last += 1
            text += " " + _line(state, last)
    if not directive and not (text.startswith("$$") and text[2:].endswith("$$")):
        return False
    if not silent:
        token = state.push("directive" if directive else "formula", directive[1] if directive else "", 0)
        token.info = (directive[2] or "").strip() if directive else ""
        token.content = (directive[3] if directive else text[2:-2]).strip()
        token.map, state.line = [start, last + 1], last + 1
    return True


def _footnote(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A footnote's words, "[^1]: …", up to a blank line or the next footnote. They become a directive."""
    note = _NOTE_WORDS.fullmatch(_line(state, start))
    if note and not silent:
        lines, at = [note[2]], start + 1
        while at < end and _line(state, at) and not _NOTE_WORDS.match(_line(state, at)):
            lines.append(_line(state, at))
            at += 1
        token = state.push("directive", "note", 0)
        token.info, token.content = note[1], " ".join(lines).strip()
        token.map, state.line = [start, at], at
    return bool(note)


def _line(state: StateBlock, at: int) -> str:
    return state.src[state.bMarks[at] + state.tShift[at] : state.eMarks[at]].rstrip()


def _placeholder_or_script(state: StateInline, silent: bool) -> bool:
    """A footnote's mark is a placeholder too, for "note:1"."""
    for pattern in (_PLACEHOLDER, _NOTE_MARK, _SCRIPT):
        if found := pattern.match(state.src, state.pos, state.posMax):
            break
    else:
        return False
    if not silent and pattern is _SCRIPT:
        token = state.push("script", "", 0)
        token.content, token.markup = found[2], found[1]
    elif not silent:
        token = state.push("placeholder", "", 0)
        name = re.sub(r"\s*:\s*", ":", found[1].strip())
        token.content, token.info = found[0], f"note:{name}" if pattern is _NOTE_MARK else name
    state.pos = found.end()
    return True
