"""What the editor's buttons do. Each is a change to the text that the author could as well have typed."""

import re
from collections.abc import Callable
from typing import NamedTuple

from estimates.reports.document import Draft
from estimates.reports.manuscript.model import Manuscript
from estimates.reports.manuscript.outline import ARRANGEMENT, SECTIONS, TITLE_PAGE, written_sections
from estimates.reports.manuscript.section_parts import digest
from estimates.reports.printable import literal

_TITLES = SECTIONS | {TITLE_PAGE: "Title page", ARRANGEMENT: "Tables and figures"}


class Request(NamedTuple):
    text: str
    key: str  # of a drafted paragraph, an exhibit or a section; or the number of a line
    draft: Draft
    manuscript: Manuscript


class Edited(NamedTuple):
    text: str
    line: int | None = None  # where the author should go on typing


def rewrite(request: Request) -> Edited:
    """Copy a drafted paragraph into the text, with its numbers still live."""
    if (at := request.text.find(f"{{{{replace:{request.key} ")) >= 0:  # the button was pressed twice
        return Edited(request.text, request.text.count("\n", 0, at) + 2)
    for passage in request.draft.passages:
        for paragraph in (paragraph for paragraph in passage.paragraphs if paragraph.key == request.key):
            opening = f"{{{{replace:{paragraph.key} {digest(paragraph, request.draft)}}}}}"
            words = re.sub(r"(?<!\n)\n(?!\n)", " ", paragraph.text)  # the draft has a line for each sentence
            text, line = _append(request.text, passage.section, f"{opening}\n{words}\n{{{{end}}}}")
            return Edited(text, line + 1)
    return Edited(request.text)


def begin(request: Request) -> Edited:
    """Make a place for the first words of a section, or for the authors' names."""
    if request.key != TITLE_PAGE:
        return (
            Edited(*_append(request.text, request.key, ""))
            if request.key in SECTIONS
            else Edited(request.text)
        )
    if empty := re.search(r"(?im)^authors?: *$", request.text):
        text = f"{request.text[: empty.start()]}Authors: {request.text[empty.end() :]}"
        return Edited(text, text.count("\n", 0, empty.start()) + 1)
    return Edited(*_append(request.text, TITLE_PAGE, "Authors: "))


def checked(request: Request) -> Edited:
    """The author has held their replacement against the draft as it now is."""
    drafted = (p for passage in request.draft.passages for p in passage.paragraphs if p.key == request.key)
    text = request.text
    for paragraph in drafted:
        opening = f"{{{{replace:{paragraph.key} {digest(paragraph, request.draft)}}}}}"
        text = re.sub(rf"\{{\{{ *replace *: *{re.escape(paragraph.key)}( [^{{}}]*)?\}}\}}", opening, text)
    return Edited(text)


def still_true(request: Request) -> Edited:
    """Take away the mark of a section that was carried over."""
    lines = request.text.split("\n")
    at = int(request.key) - 1 if re.fullmatch(r"[0-9]{1,7}", request.key) else -1
    if 0 <= at < len(lines):
        lines[at] = re.sub(r"\{\{ *carried[^{}]*\}\} *", "", lines[at])
        while at < len(lines) - 1 and not lines[at] and not lines[at - 1]:
            del lines[at]
    return Edited("\n".join(lines))


def drop(request: Request) -> Edited:
    return Edited(_append(request.text, ARRANGEMENT, f"{{{{drop:{request.key}}}}}")[0])


def add(request: Request) -> Edited:
    """One that was dropped goes back to its place, and any other to the end of the results."""
    undropped = re.sub(rf"(?m)^\{{\{{drop:{re.escape(request.key)}\}}\}}\n*", "", request.text)
    if undropped != request.text:
        return Edited(undropped)
    return Edited(_append(request.text, ARRANGEMENT, f"{{{{place:{request.key}}}}}")[0])


def reword(request: Request) -> Edited:
    opening = f"{{{{caption:{request.key}}}}}"
    if (at := request.text.rfind(opening)) >= 0:
        return Edited(request.text, request.text.count("\n", 0, at) + 1)
    for exhibit in (exhibit for exhibit in request.manuscript.exhibits() if exhibit.key == request.key):
        return Edited(*_append(request.text, ARRANGEMENT, f"{opening} {literal(exhibit.body.caption)}"))
    return Edited(request.text)


def _move(request: Request, step: int) -> Edited:
    word = next((e.word for e in request.manuscript.exhibits() if e.key == request.key), None)
    keys = [exhibit.key for exhibit in request.manuscript.exhibits() if exhibit.word == word]
    if not keys or not 0 <= (at := keys.index(request.key)) + step < len(keys):
        return Edited(request.text)
    keys[at], keys[at + step] = keys[at + step], keys[at]

    def unless_superseded(order: re.Match[str]) -> str:
        return "" if {key.strip() for key in order[1].split(",")} & set(keys) else order[0]

    text = re.sub(r"(?m)^\{\{order:([^{}]*)\}\}\n*", unless_superseded, request.text)
    return Edited(_append(text, ARRANGEMENT, f"{{{{order:{', '.join(keys)}}}}}")[0])


def _append(text: str, section: str, addition: str) -> tuple[str, int]:
    """At the end of a section, which is begun if need be. Returns the text and the addition's first line."""
    sections, lines = written_sections(text), text.split("\n")
    start = sections[section].line if section in sections else None
    if start is None:
        starts = [lines[other.line - 1] for other in sections.values() if other.line]
        marks = max((len(line) - len(line.lstrip("#")) for line in starts), default=1) or 1
        before, after = f"{text.rstrip()}\n\n{'#' * marks} {_TITLES[section]}".lstrip(), ""
    else:
        end = min((s.line for s in sections.values() if s.line and s.line > start), default=len(lines) + 1)
        before, after = "\n".join(lines[: end - 1]).rstrip(), "\n".join(lines[end - 1 :])
    return f"{before}\n\n{addition}\n" + (f"\n{after}" if after else ""), before.count("\n") + 3


EDITS: dict[str, Callable[[Request], Edited]] = {
    "rewrite": rewrite,
    "begin": begin,
    "checked": checked,
    "still-true": still_true,
    "drop": drop,
    "add": add,
    "reword": reword,
    "earlier": lambda request: _move(request, -1),
    "later": lambda request: _move(request, 1),
}
