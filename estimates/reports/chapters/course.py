"""How the estimate has settled through the season."""

from collections.abc import Iterator

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import methods_in_use
from estimates.analysis.methods.registry import all_methods
from estimates.analysis.strata.groups import season_groups
from estimates.reports.document import Block, Chart, Heading, Panel, Series
from estimates.reports.methods.registry import method_name


def blocks(analysis: Analysis) -> Iterator[Block]:
    """By the first method that can follow it, of those in use if any can."""
    for method in (*analysis.part(methods_in_use), *all_methods()):
        course = method.course(analysis)
        if course and len(course.days) > 1:
            estimates, lower, upper = (
                tuple(part.tolist()) for part in (course.estimates, course.lower, course.upper)
            )
            series = Series("Estimate", "line", tuple(map(str, course.days)), estimates, lower, upper)
            caption = (
                f"The estimate by “{method_name(method.key)}” from the records up to each day, "
                "with normal 95% limits."
            )
            if method not in analysis.part(methods_in_use):
                caption += " It is not the estimate that was adopted."
            if any(group.survey != method.survey for group in analysis.part(season_groups)):
                caption += " It leaves out the areas that were surveyed in other ways."
            yield Heading("Through the season")
            yield Chart("settling", caption, (Panel("Date", "Escapement", "date", (series,)),))
            return
