"""Read the bias, fieldwork and daily tables as a page shows them."""

from functools import cache

from estimates.analysis.season import Analysis
from estimates.reports.chapters import appendices, bias, fieldwork
from estimates.reports.document import Chart, Notice, Table
from estimates.reports.layout import lay_out
from tests.seasons import example_analysis

TWO_SECTIONS = [
    {"reach": "1", "stream": "Test River", "area": "Test River", "section": "Lower"},
    {"reach": "2", "stream": "Test River", "area": "Test River", "section": "Upper"},
]
CHANNEL = {"reach": "C", "stream": "Test Channel", "area": "Channel", "method": "census"}


class Chapters:
    def __init__(self, analysis):
        self.blocks = [
            block for chapter in (fieldwork, bias, appendices) for block in chapter.blocks(analysis)
        ]
        self.exhibits = {block.key: block for block in self.blocks if isinstance(block, Table | Chart)}
        self.notices = [block for block in self.blocks if isinstance(block, Notice)]

    def lines(self, key):
        """Each row's cells that are not empty, joined by bars."""
        rows = lay_out(self.exhibits[key]).body
        return ["|".join(cell.text for cell in row.cells if cell.text) for row in rows]

    def footnotes(self, key):
        return " ".join(note for _, note in lay_out(self.exhibits[key]).footnotes)

    def result(self, between):
        """What the bias profile says of the one test whose line holds these words."""
        (line,) = (line for line in self.lines("bias-profile") if between in line)
        return line.rpartition("|")[2]

    def notice(self, words):
        (notice,) = (notice for notice in self.notices if words in notice.text)
        return notice


@cache
def published(name):
    return Chapters(example_analysis(name))


def chapters_of(data):
    return Chapters(Analysis(data))
