"""Which paragraph each comment belongs to, and the comments that a reviewer made in a Word file."""

import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from typing import IO, Any

from estimates.reports.manuscript.model import Manuscript, Prose, plain
from surveys.models import Season
from surveys.writing.models import Comment

_LEAST_LIKENESS = 0.4  # the share of their words that two wordings of one paragraph have in common
_LARGEST_WORD_PART = 30 * 2**20  # bytes, unpacked
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_CHANGES = {"del": "deletes", "ins": "inserts", "moveFrom": "moves away", "moveTo": "moves here"}


@dataclass
class Thread:
    number: int  # of the paragraph, in the manuscript as it is now
    paragraph: str
    comments: list[Comment] = field(default_factory=list)


def threads_of(season: Season, manuscript: Manuscript) -> tuple[dict[int, Thread], list[Comment]]:
    """Return each paragraph's open comments, by its `id`; and those whose paragraph is gone.

    A comment goes to the paragraph most like the one that it was made on, so it outlasts rewording.
    """
    paragraphs = [part for part in manuscript.parts() if isinstance(part, Prose)]
    threads = {id(part): Thread(number, plain(part.spans)) for number, part in enumerate(paragraphs)}
    wordings = [(set(thread.paragraph.split()), thread) for thread in threads.values()]
    strays: list[Comment] = []
    for comment in season.text_comments.filter(resolved_at=None).select_related("user"):
        words = set(comment.paragraph.split())
        likeness, closest = max(
            ((_likeness(words, other), thread) for other, thread in wordings), key=itemgetter(0)
        )
        (closest.comments if likeness >= _LEAST_LIKENESS else strays).append(comment)
    return threads, strays


def _likeness(words: set[str], other: set[str]) -> float:
    shared = len(words & other)
    return shared / max(len(words) + len(other) - shared, 1)


class NotAWordFile(ValueError):
    """The file is of another kind, damaged or too large."""


def comments_in_word_file(file: IO[bytes]) -> Iterator[tuple[str, str]]:
    """Yield each tracked change and comment in words, after its paragraph as that read before the changes."""
    said = {each.get(f"{_WORD}id"): each for each in _part(file, "comments").iter(f"{_WORD}comment")}
    for paragraph in _part(file, "document").iter(f"{_WORD}p"):
        added = {
            run for kind in ("ins", "moveTo") for change in paragraph.iter(_WORD + kind) for run in change
        }
        before = "".join(_words(run) for run in paragraph.iter(f"{_WORD}r") if run not in added)
        changes = [
            f"{change.get(f'{_WORD}author')} {_CHANGES[change.tag.removeprefix(_WORD)]} “{_words(change)}”."
            for change in paragraph.iter(*(_WORD + kind for kind in _CHANGES))
            if _words(change)
        ]
        if changes:
            yield before, " ".join(changes)
        for mark in paragraph.iter(f"{_WORD}commentReference"):
            if (comment := said.get(mark.get(f"{_WORD}id"))) is not None:
                yield before, f"{comment.get(f'{_WORD}author')}: {' '.join(map(_words, comment))}"


def _part(file: IO[bytes], name: str) -> Any:
    """Return one of the file's XML parts. A file with no comments has no part for them."""
    from docx.oxml import parse_xml

    try:
        with zipfile.ZipFile(file) as archive:
            if name == "comments" and "word/comments.xml" not in archive.namelist():
                return parse_xml("<none/>")
            with archive.open(f"word/{name}.xml") as part:
                return parse_xml(part.read(_LARGEST_WORD_PART))
    except (zipfile.BadZipFile, zlib.error, KeyError, SyntaxError, RuntimeError, EOFError) as error:
        raise NotAWordFile from error


def _words(element: Any) -> str:
    return "".join(text.text or "" for text in element.iter(f"{_WORD}t", f"{_WORD}delText"))
