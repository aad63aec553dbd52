from functools import cache

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.reports.layout import lay_out
from estimates.reports.manuscript.compose import compose
from estimates.reports.manuscript.model import Prose, plain
from surveys.format.writing import Writing
from tests.seasons import small_season


@cache
def small_report():
    return build_report(Analysis(small_season()))


def written(text, pictures=None, report=None, final=False):
    """The manuscript of `small_season` with this text."""
    return compose(report or small_report(), Writing(text, pictures or {}), final)


def drafted(data):
    report = build_report(Analysis(data))
    assert report.draft.failures == ()
    return compose(report, Writing())


def prose(manuscript, key=None):
    sections = [section for section in manuscript.sections if key in (None, section.key)]
    parts = (part for section in sections for part in section.parts if isinstance(part, Prose))
    return "\n".join(plain(part.spans) for part in parts).replace("\u00a0", " ")


def table(manuscript, key):
    return next(exhibit.body for exhibit in manuscript.exhibits() if exhibit.key == key)


def cells(manuscript, key):
    return [[cell.text for cell in row.cells] for row in lay_out(table(manuscript, key)).body]


def findings(manuscript):
    return [(finding.code, finding.subject) for finding in manuscript.findings if not finding.is_of_omission]
