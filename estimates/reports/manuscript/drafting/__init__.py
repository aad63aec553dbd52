"""Draft what a season's results can say.

Each subject's class gathers its facts, and the templates in `../prose` put words to them.
"""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from estimates.analysis.core import Analysis
from estimates.reports.document import Chapter, Draft, Passage
from estimates.reports.manuscript.drafting.bias import Bias
from estimates.reports.manuscript.drafting.biology import Biology
from estimates.reports.manuscript.drafting.estimate import Estimate
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.field_work import FieldWork
from estimates.reports.manuscript.drafting.hatchery import Hatchery
from estimates.reports.manuscript.drafting.other_years import OtherYears
from estimates.reports.manuscript.drafting.rendering import render_passages
from estimates.reports.methods.registry import all_reporters

logger = logging.getLogger(__name__)

_SUBJECTS = {  # by the name that the templates use
    "estimate": Estimate,
    "work": FieldWork,
    "bias": Bias,
    "biology": Biology,
    "hatchery": Hatchery,
    "other_years": OtherYears,
}
# Each template and its section. The results open with the escapement, which most readers come for.
_TEMPLATES = {
    "en/abstract": "abstract",
    "fr/resume": "resume",
    "en/introduction": "introduction",
    "en/study-area": "study-area",
    "en/field-methods": "field-methods",
    "en/analytic-procedures": "analytic-procedures",
    "en/results-escapement": "results",
    "en/results-field-work": "results",
    "en/results-selectivity": "results",
    "en/results-biology": "results",
    "en/results-hatchery": "results",
    "en/results-other-years": "results",
    "en/results-records": "results",
}


def draft_manuscript(analysis: Analysis, annex: Iterable[Chapter]) -> Draft:
    """Return the draft. A fault withholds only the templates that it touches, and nothing of the annex."""
    facts = Facts(analysis, annex)
    failures: list[str] = []

    @contextmanager
    def attempting(name: str) -> Iterator[None]:
        try:
            yield
        except Exception:
            logger.exception("Drafting “%s” failed for %s", name, analysis.data.info.name)
            failures.append(name)

    subjects: dict[str, Any] = {}
    for name, gather in _SUBJECTS.items():
        with attempting(name):
            subjects[name] = gather(facts)
    context = facts.template_context() | subjects
    passages: list[Passage] = []
    for template, section in _TEMPLATES.items():
        with attempting(template.partition("/")[2]):
            passages += map(facts.with_exhibits, render_passages(template, section, context))
    title, french_title = facts.names.titles()
    return Draft(
        title=title,
        french_title=french_title,
        subject=facts.names.subject,
        year=analysis.data.info.year,
        passages=(*passages, facts.appendices()),
        tables=tuple(facts.own_tables.values()),
        values=tuple(facts.live.stored.values()),
        references=tuple(reference for report in all_reporters() for reference in report.references),
        failures=tuple(failures),
        has_roles=True,
        printed_ages=facts.printed_ages,
    )
