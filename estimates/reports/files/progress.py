"""How far a file has come."""

from collections.abc import Callable
from typing import Literal

from estimates.reports.charts import draw_chart
from estimates.reports.document import Report

Progress = Callable[[int, str], None]  # the percentage done, and what comes next

CHARTS_SHARE = 60


def unreported(percent: int, step: str) -> None:
    pass


def draw_charts(report: Report, image_format: Literal["svg", "png"], progress: Progress) -> dict[str, bytes]:
    charts, images = report.charts(), {}
    for done, chart in enumerate(charts):
        progress(CHARTS_SHARE * done // len(charts), f"Drawing figure {done + 1} of {len(charts)}")
        images[chart.key] = draw_chart(chart, image_format)
    progress(CHARTS_SHARE, "Setting the tables")
    return images
