"""Render a template of prose into passages. `../prose/README.md` describes the templates."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Undefined
from jinja2.runtime import LoopContext

from estimates.reports.document import Drafted, Passage
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.manuscript.outline import slug
from estimates.reports.printable import literal
from estimates.reports.words import listed

_HEADING = re.compile(r"(?m)^## (.*)$")
_PARAGRAPH_NAME = re.compile(r"(?m)^\[(.*)\]$")
_EQUATION = re.compile(r"(?m)^(\$\$.*\$\$)$")


class Markdown(str):
    """Text that is Markdown already. A template escapes any other, since someone may have typed it."""


def render_passages(template: str, section: str, context: Mapping[str, Any]) -> Iterator[Passage]:
    """Yield a passage for each subheading that has something under it."""
    text = _environment().get_template(f"{template}.jinja").render(context)
    for heading, body in _split(_HEADING, text):
        paragraphs = []
        for name, lines in _split(_PARAGRAPH_NAME, body):
            if paragraph := _paragraph(lines, is_french=template.startswith("fr/")):
                paragraphs.append(Drafted(f"{section.partition('-')[0]}-{slug(name)}", paragraph))
        if paragraphs:
            yield Passage(section, heading, tuple(paragraphs))


def _split(marker: re.Pattern[str], text: str) -> Iterator[tuple[str, str]]:
    """Return what each marker names, with the text that follows it. The text before the first is of ""."""
    pieces = ["", *marker.split(text)]
    return zip(pieces[::2], pieces[1::2], strict=True)


def _paragraph(lines: str, is_french: bool) -> str:
    """Return a template's lines as Markdown, with a line for each sentence and equations set apart."""
    blocks = []
    for equation, words in _split(_EQUATION, lines):
        sentences = (" ".join(sentence.split()) for sentence in re.split(r"(?<=\.) *\n", words))
        words = re.sub(r"\s+(?=[,.:](?:\s|$))", "", "\n".join(filter(None, sentences)))
        if is_french:
            words = re.sub(r" (?=%)|(?<=\S)(?=: )", "\u00a0", words)
        blocks += [equation, words]
    return "\n\n".join(filter(None, blocks))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parents[1] / "prose"),
        line_statement_prefix="%",
        keep_trailing_newline=True,
        undefined=StrictUndefined,
        finalize=_printed,
        auto_reload=False,
        optimized=False,  # it takes longer to compile, and these templates have no constants to fold
    )
    environment.filters.update(counted=_counted, joint=_joint, listed=listed)
    environment.globals.update(
        cite=lambda work: Markdown(f"{{{{cite:{work}}}}}"), by=lambda work: Markdown(f"{{{{by:{work}}}}}")
    )
    return environment


def _printed(value: object) -> str:
    """Return what a template prints for a value. It refuses a plain number, which Rewrite would freeze."""
    if isinstance(value, Live | Markdown | Undefined):
        return str(value)
    if isinstance(value, str):
        return literal(value)
    raise TypeError(f"A template may print {value!r} only as a live value.")


def _counted(count: Live, singular: str, plural: str = "") -> Markdown:
    is_one = isinstance(count.value, float | int) and round(count.value) == 1
    return Markdown(f"{count} {singular if is_one else plural or singular + 's'}")


def _joint(loop: LoopContext, conjunction: str = "and", apart: bool = False) -> Markdown:
    """Return what follows this item of a list. `apart` is for items that may hold an "and" themselves."""
    if loop.last:
        return Markdown("")
    if loop.revindex > 2:
        return Markdown(",")
    return Markdown(f", {conjunction}" if apart else f" {conjunction}")


def in_brackets(references: Iterable[str]) -> Markdown:
    """Return " (Table 2; Figure 1)", or nothing."""
    joined = "; ".join(references)
    return Markdown(f" ({joined})" if joined else "")
