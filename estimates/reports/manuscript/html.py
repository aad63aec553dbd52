"""Runs of text and equations as HTML, with every text escaped."""

from html import escape

from estimates.reports.manuscript.formulas import EMPTY, Node
from estimates.reports.manuscript.model import Span, Spans

_LEAVES = {"name": "mi", "number": "mn", "sign": "mo", "word": "mtext"}
_WRAPPERS = {"row": "mrow", "fraction": "mfrac", "root": "msqrt"}


def spans_html(spans: Spans) -> str:
    return "".join(map(_span, spans))


def formula_html(formula: Node) -> str:
    return f'<math display="block">{_mathml(formula)}</math>'


def _span(span: Span) -> str:
    html = escape(span.text).replace("\n", "<br>")
    for tag in filter(None, (span.script, "i" if span.italic else "", "b" if span.bold else "")):
        html = f"<{tag}>{html}</{tag}>"
    if span.kind == "exhibit":
        return f'<a href="#{escape(span.target)}">{html}</a>'
    if span.kind == "footnote":
        return f'<a href="#footnote-{span.text}" aria-label="Footnote {span.text}">{html}</a>'
    if span.kind == "link":
        return f'<a href="{escape(span.target)}" rel="noreferrer">{html}</a>'
    return f'<span class="{span.kind}">{html}</span>' if span.kind in ("value", "gap") else html


def _mathml(node: Node) -> str:
    parts = [_mathml(part) for part in node.parts]
    if node.kind in _LEAVES:
        return _tag(_LEAVES[node.kind], escape(node.text))
    if node.kind in _WRAPPERS:
        return _tag(_WRAPPERS[node.kind], *parts)
    if node.kind == "fence":
        return _tag("mrow", _tag("mo", node.text[0]), *parts, _tag("mo", node.text[1]))
    if node.kind == "large":
        return _tag("mrow", _tag("munderover", _tag("mo", node.text), *parts[1:]), parts[0])
    if node.kind == "scripts":
        used = [at for at in (1, 2) if node.parts[at] != EMPTY]
        return _tag(
            "m" + "".join(("sub", "sup")[at - 1] for at in used), parts[0], *(parts[at] for at in used)
        )
    return f'<mover accent="true">{parts[0]}<mo>{"^" if node.kind == "hat" else "¯"}</mo></mover>'


def _tag(name: str, *inner: str) -> str:
    return f"<{name}>{''.join(inner)}</{name}>"
