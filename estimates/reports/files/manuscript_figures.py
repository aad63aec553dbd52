"""A manuscript's charts and pictures as images, each with its size on the page in points."""

import io
from typing import Literal, NamedTuple

from msgspec.structs import replace
from PIL import Image

from estimates.reports.charts import draw_chart
from estimates.reports.charts.contents import describe_chart
from estimates.reports.charts.geometry import measure
from estimates.reports.document import Chart
from estimates.reports.files.fitting import UPRIGHT
from estimates.reports.files.progress import CHARTS_SHARE, Progress
from estimates.reports.manuscript.model import Manuscript, Photograph
from surveys.format.writing import fitted_picture

_TALLEST = 430


class Drawn(NamedTuple):
    name: str
    content: bytes
    width: float
    description: str


def draw_figures(
    manuscript: Manuscript, image_format: Literal["svg", "png"], progress: Progress
) -> dict[str, Drawn]:
    figures = [e for e in manuscript.exhibits() if isinstance(e.body, Chart | Photograph)]
    drawn = {}
    for done, figure in enumerate(figures):
        progress(CHARTS_SHARE * done // len(figures), f"Drawing figure {done + 1} of {len(figures)}")
        if isinstance(figure.body, Chart):
            content = draw_chart(replace(figure.body, caption="", label=""), image_format)
            size, extension, description = (
                measure(figure.body),
                str(image_format),
                describe_chart(figure.body),
            )
            width, height = size.width, size.height
        else:
            # Release 0.2.0 could store a picture with its position still in it.
            content = fitted_picture(manuscript.pictures[figure.key], figure.key)
            description = figure.body.caption
            with Image.open(io.BytesIO(content)) as image:
                (width, height), extension = image.size, "png" if image.format == "PNG" else "jpg"
        scale = min(UPRIGHT / width, _TALLEST / height, 1)
        drawn[figure.key] = Drawn(f"{figure.anchor}.{extension}", content, width * scale, description)
    progress(CHARTS_SHARE, "Setting the text and the tables")
    return drawn
