"""The facts of each method that a season uses or compares: its name, its sources and its procedure."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cache

from estimates.analysis.escapement.adoption import methods_in_use
from estimates.reports.literature import LITERATURE
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.manuscript.drafting.names import fish_of
from estimates.reports.manuscript.drafting.rendering import Markdown, in_brackets
from estimates.reports.manuscript.markdown import parse_inline
from estimates.reports.manuscript.outline import slug
from estimates.reports.manuscript.works import work_of
from estimates.reports.methods.registry import reporter
from estimates.reports.printable import literal
from estimates.reports.wording import wording


@dataclass(frozen=True)
class MethodUse:
    key: str
    phrase: str
    french_phrase: str
    source: Markdown  # the phrase, with its citations
    fish: str  # those that it serves; "" if it serves all
    estimate: float | None  # of those fish
    is_by_area: bool  # its name says "pooled", and yet each area has an estimate of its own
    exhibits: tuple[str, ...]
    procedure: list[Markdown]
    assumptions: list[str]  # less those of the methods before it


def method_uses(facts: Facts) -> Iterator[MethodUse]:
    strata, said = facts.escapement.strata, set[str]()
    for method in facts.analysis.part(methods_in_use):
        report = reporter(method.key)
        served = [stratum for stratum in strata if stratum.method == method.key]
        estimated = [stratum for stratum in served if stratum.estimate is not None]
        areas = {stratum.area for stratum in estimated if not stratum.part_of}
        assumptions = [wording(code).sentence for code in method.assumes if code not in said]
        said.update(method.assumes)
        yield MethodUse(
            key=method.key,
            phrase=method_phrase(method.key),
            french_phrase=report.french_phrase or f"la méthode « {report.name} »",
            source=method_source(method.key),
            fish=fish_of(estimated or served, strata) if len(served) < len(strata) else "",
            estimate=sum(stratum.estimate or 0 for stratum in estimated) if estimated else None,
            is_by_area="pooled" in report.phrase and len(areas) > 1,
            exhibits=report.manuscript_exhibits(facts.analysis),
            procedure=_procedure(facts, method.key),
            assumptions=assumptions,
        )


def _procedure(facts: Facts, key: str) -> list[Markdown]:
    """Return the method's own paragraphs. Any of its sentences that holds a number becomes live."""
    report = reporter(key)
    blocks = report.procedure(facts.analysis)
    for number, sentence in enumerate(report.sentences(facts.analysis), 1):
        live = facts.live.if_numeric(f"procedure.{slug(key)}.{number}", sentence)
        if isinstance(live, Live):
            blocks = [
                text.replace(literal(sentence), str(live)).replace(sentence, str(live)) for text in blocks
            ]
    for name, text in report.procedure_values(facts.analysis).items():
        facts.live.words(name, text)
    return [Markdown(block) for block in blocks]


def method_phrase(key: str) -> str:
    report = reporter(key)
    return report.phrase or f"the method “{report.name}”"


def method_source(key: str, just_cited: Container[str] = ()) -> Markdown:
    works = (f"{{{{cite:{work}}}}}" for work in works_of(key) if work not in just_cited)
    return Markdown(literal(method_phrase(key)) + in_brackets(works))


def works_of(key: str) -> list[str]:
    """Return the keys of the works that a method cites, and for which there is a reference."""
    report = reporter(key)
    works = []
    for citation in report.citations:
        authors, _, year = citation.rpartition(" ")
        first = authors.removesuffix(" et al.").partition(" and ")[0].partition(",")[0]
        works.append(slug(f"{first} {year}"))
    return [work for work in works if work in map(_key_of, (*LITERATURE, *report.references))]


@cache
def _key_of(reference: str) -> str:
    return work_of(parse_inline(reference)).key
