"""Draft what a season's results can say, in whole sentences and in the past tense."""

import logging
from collections.abc import Callable, Iterable

from estimates.analysis.season import Analysis
from estimates.reports.document import Chapter, Draft, LiveValue, Passage
from estimates.reports.manuscript.drafting import (
    abstracts,
    bias,
    biology,
    earlier_years,
    estimate,
    field_work,
    hatchery,
    procedures,
)
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.values import live_values
from estimates.reports.methods.registry import all_reporters

logger = logging.getLogger(__name__)

# The results open with the escapement, which is what most readers come for.
_SUBJECTS: tuple[tuple[str, Callable[[Facts], Iterable[Passage]]], ...] = (
    ("Abstract", abstracts.passages),
    ("Study area and field methods", field_work.setting),
    ("Analytic procedures", procedures.passages),
    ("Escapement", estimate.passages),
    ("Field work", field_work.results),
    ("Sampling selectivity", bias.passages),
    ("Age, length and spawning", biology.passages),
    ("Hatchery contribution", hatchery.passages),
    ("Earlier years", earlier_years.passages),
    ("Further records", field_work.further_records),
)


def draft_manuscript(analysis: Analysis, annex: Iterable[Chapter]) -> Draft:
    """A fault in one subject withholds no other, and nothing of the annex."""
    facts = Facts(analysis, annex)
    passages: list[Passage] = []
    values: tuple[LiveValue, ...] = ()
    failures = []
    for name, subject in (("Live numbers", None), *_SUBJECTS):
        try:
            if subject is None:
                values = tuple(live_values(facts))
            else:
                passages += [passage for passage in list(subject(facts)) if passage.paragraphs]
        except Exception:
            logger.exception("Drafting “%s” failed for %s", name, analysis.data.info.name)
            failures.append(name)
    title, french_title = facts.names.titles()
    return Draft(
        title=title,
        french_title=french_title,
        subject=facts.names.subject,
        year=analysis.data.info.year,
        passages=(*passages, facts.appendices()),
        tables=tuple(facts.own_tables.values()),
        values=values,
        references=tuple(reference for report in all_reporters() for reference in report.references),
        failures=tuple(failures),
        has_roles=True,
    )
