"""How the estimate has settled through the season."""

from collections.abc import Iterator

from estimates.analysis.season import Analysis
from estimates.analysis.settling import settling
from estimates.reports.document import Block, Chart, Heading, Panel, Series


def blocks(analysis: Analysis) -> Iterator[Block]:
    course = settling(analysis)
    if course and len(course.days) > 1:
        values = (tuple(part.tolist()) for part in (course.estimates, course.lower, course.upper))
        series = Series("Estimate", "line", tuple(map(str, course.days)), *values)
        caption = (
            "The Petersen estimate of the mark-recapture areas from the records up to each day, "
            "with normal 95% limits."
        )
        yield Heading("Through the season")
        yield Chart("settling", caption, (Panel("Date", "Escapement", "date", (series,)),))
