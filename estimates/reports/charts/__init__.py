"""Draw a chart for a file. Pages draw the same description in the browser, with static/js/charts.js."""

from functools import lru_cache
from typing import Literal

from estimates.reports.document import Chart


@lru_cache(maxsize=96)
def draw_chart(chart: Chart, image_format: Literal["svg", "png"], small: bool = False) -> bytes:
    """Return the chart as a picture, which if `small` is about half as wide. Any thread may call this."""
    from estimates.reports.charts.drawing import draw  # matplotlib is slow to load

    return draw(chart, image_format, small)
