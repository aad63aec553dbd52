"""A chart as the picture that is printed."""

from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers

from estimates.reports.charts import draw_chart
from estimates.reports.document import Chart


def chart_response(request: HttpRequest, chart: Chart) -> HttpResponse:
    response = HttpResponse(draw_chart(chart, "svg"), content_type="image/svg+xml")
    # An SVG's colours are inline styles, which the pages' policy forbids.
    response["Content-Security-Policy"] = "default-src 'none'; style-src 'unsafe-inline'"
    add_never_cache_headers(response)
    return response
