from typing import Any

import msgspec
from django import template

from estimates.reports.charts.contents import describe_chart
from estimates.reports.charts.headlines import chart_headline
from estimates.reports.document import Chart

register = template.Library()
register.filter(chart_headline)


@register.inclusion_tag("charts/drawing.html")
def chart_picture(chart: Chart, address: str = "", sketch: bool = False) -> dict[str, Any]:
    """Print a chart for the browser to draw. A sketch is a small curve without axes.

    `address` is that of a view which answers with `chart_response`, for a browser that runs no scripts.
    """
    return {
        "panels": msgspec.json.encode(chart.panels, enc_hook=float).decode(),
        "address": address,
        "sketch": sketch,
        "description": describe_chart(chart),
    }
