"""Which tables and figures a manuscript shows, where, and under which numbers."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from estimates.reports.manuscript.markdown import Directive
from estimates.reports.manuscript.model import APPENDIX, Equation, Exhibit, Part, Prose, Spans
from estimates.reports.manuscript.outline import APPENDICES
from estimates.reports.manuscript.placeholders import exhibit_named

Flow = dict[str, list[Part]]  # by section


@dataclass
class Arrangement:
    """What the author's directives ask for, wherever in the text they stand."""

    dropped: set[str] = field(default_factory=set)
    orders: list[list[str]] = field(default_factory=list)
    captions: dict[str, Directive] = field(default_factory=dict)
    footnotes: dict[str, Directive] = field(default_factory=dict)

    def note(self, directive: Directive) -> None:
        keys = [key.strip() for key in directive.argument.split(",")]
        if directive.name == "drop":
            self.dropped.update(keys)
        elif directive.name == "order":
            self.orders.append(list(dict.fromkeys(keys)))
        elif directive.name == "note":
            self.footnotes[directive.argument] = directive
        elif directive.name == "caption" and directive.spans:
            self.captions[directive.argument] = directive


def arrange(flow: Flow, available: Mapping[str, Exhibit], wishes: Arrangement) -> Flow:
    """Each exhibit once: where the author put it, or else where the draft did, or else where first cited."""
    flow = {key: list(parts) for key, parts in flow.items()}
    _add_those_cited(flow, available)
    chosen: dict[str, Exhibit] = {}
    for exhibit in sorted(_exhibits(flow), key=lambda exhibit: exhibit.line is None):
        if exhibit.key not in wishes.dropped:
            chosen.setdefault(exhibit.key, exhibit)
    appendices: list[Part] = []
    for key, parts in flow.items():
        flow[key] = []
        for part in parts:
            if not isinstance(part, Exhibit):
                flow[key].append(part)
            elif chosen.get(part.key) is part:
                del chosen[part.key]
                (appendices if part.word == APPENDIX and key != APPENDICES else flow[key]).append(part)
    flow[APPENDICES] += appendices
    for keys in wishes.orders:
        _reorder(flow, keys)
    return _numbered(flow)


def _exhibits(flow: Flow) -> list[Exhibit]:
    return [part for parts in flow.values() for part in parts if isinstance(part, Exhibit)]


def _cited(spans: Spans) -> Iterable[str]:
    return filter(None, map(exhibit_named, spans))


def _add_those_cited(flow: Flow, available: Mapping[str, Exhibit]) -> None:
    shown = {exhibit.key for exhibit in _exhibits(flow)}
    for section, parts in flow.items():
        flow[section] = []
        for part in parts:
            flow[section].append(part)
            for key in _cited(part.spans) if isinstance(part, Prose) else ():
                if key in available and key not in shown:
                    shown.add(key)
                    flow[section].append(available[key])


def _reorder(flow: Flow, keys: list[str]) -> None:
    """Those named trade places among themselves, tables with tables and figures with figures."""
    named = sorted((e for e in _exhibits(flow) if e.key in keys), key=lambda e: keys.index(e.key))
    for parts in flow.values():
        for at, part in enumerate(parts):
            if isinstance(part, Exhibit) and part.key in keys:
                parts[at] = named.pop(next(n for n, other in enumerate(named) if other.word == part.word))


def _numbered(flow: Flow) -> Flow:
    numbers: Counter[str] = Counter()
    for parts in flow.values():
        for at, part in enumerate(parts):
            if isinstance(part, Exhibit):
                numbers[part.word] += 1
                parts[at] = replace(part, number=numbers[part.word])
            elif isinstance(part, Equation):
                numbers["equation"] += 1
                parts[at] = replace(part, number=numbers["equation"])
    return flow
