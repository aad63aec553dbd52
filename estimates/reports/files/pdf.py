"""The annex as a PDF, which report.typ sets."""

from typing import Any

from estimates.reports.charts.contents import describe_chart
from estimates.reports.charts.geometry import measure
from estimates.reports.document import Chart, Heading, Notice, Report
from estimates.reports.files import fitting
from estimates.reports.files.edition import Edition, notice_parts
from estimates.reports.files.fitting import FittedTable, PageBlock, page_runs
from estimates.reports.files.progress import Progress, draw_charts
from estimates.reports.files.typesetting import breakable, furniture, table_json, typeset
from estimates.reports.printable import printable


def render(report: Report, edition: Edition, progress: Progress) -> bytes:
    images = {f"{key}.svg": image for key, image in draw_charts(report, "svg", progress).items()}
    return typeset("report.typ", _document(report, edition), images)


def _document(report: Report, edition: Edition) -> dict[str, Any]:
    return furniture(report.title, edition) | {
        "title": breakable(report.title),
        "facts": [(name, breakable(text)) for name, text in edition.facts(report)],
        "has_contents": len(report.chapters) > 1,
        "runs": [
            {"landscape": landscape, "chapter": None if at else chapter.title, "blocks": [*map(_block, run)]}
            for chapter in report.chapters
            for at, (landscape, run) in enumerate(page_runs(chapter))
        ],
    }


def _block(block: PageBlock) -> dict[str, Any]:
    if isinstance(block, FittedTable):
        return table_json(block)
    if isinstance(block, Chart):
        size = measure(block)
        width = size.width * min(fitting.TALLEST_CHART / size.height, 1)
        titles = {
            "label": block.label,
            "caption": breakable(block.caption),
            "description": printable(describe_chart(block)),
        }
        return {"kind": "chart", "image": f"{block.key}.svg", "width": width, **titles}
    if isinstance(block, Notice):
        word, text = notice_parts(block)
        return {"kind": "notice", "word": word, "text": breakable(text)}
    return {"kind": "heading" if isinstance(block, Heading) else "paragraph", "text": breakable(block.text)}
