"""A chart's figure, axes and legend."""

import io
import math
import threading
import warnings
from typing import Any, NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from estimates.reports.charts.geometry import FONT_SIZE, LETTER, Frame, Geometry, letters_in, measure, wrapped
from estimates.reports.charts.marks import INK, Look, draw_marks, positions, slot_width
from estimates.reports.document import Chart, Panel
from estimates.reports.layout import format_day
from estimates.reports.printable import one_line

POINTS_PER_INCH = 72
PNG_DOTS_PER_INCH = 200
_RULE = "#76878b"
_MOST_TIMES_APART = 10
_TICK_SPACING = 44
_STYLE: dict[str, Any] = {
    "text.parse_math": False,  # a name may hold dollar signs
    "font.size": FONT_SIZE,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": _RULE,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e3e7e6",
    "grid.linewidth": 0.5,
    "hatch.linewidth": 0.4,
    "lines.markeredgewidth": 0.8,
    "svg.hashsalt": "escapement",  # the same chart gives the same bytes
    **{f"{axis}tick.color": _RULE for axis in "xy"},
    **{f"{axis}tick.labelcolor": INK for axis in "xy"},
    **{f"{axis}tick.major.width": 0.6 for axis in "xy"},
}
# Matplotlib's settings and fonts are shared by all threads.
_one_at_a_time = threading.Lock()
# A letter that the font lacks is drawn as a box; the caption and the chart's data still have it.
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from")


class _Plot(NamedTuple):
    axes: Axes
    panel: Panel
    frame: Frame


def draw(chart: Chart, image_format: str, small: bool = False) -> bytes:
    image = io.BytesIO()
    undated = {"Date": None} if image_format == "svg" else {}
    with _one_at_a_time, matplotlib.style.context(["default", _STYLE]):
        figure = chart_figure(chart, small)
        figure.savefig(image, format=image_format, dpi=PNG_DOTS_PER_INCH, metadata=undated)
    return image.getvalue()


def chart_figure(chart: Chart, small: bool = False) -> Figure:
    geometry = measure(chart, small)
    figure = Figure((geometry.width / POINTS_PER_INCH, geometry.height / POINTS_PER_INCH))
    names = dict.fromkeys(series.name for panel in chart.panels for series in panel.series)
    looks = {name: Look.numbered(at if geometry.legend else 0) for at, name in enumerate(names)}
    samples: dict[str, Artist] = {}
    plots = []
    for panel, frame in zip(chart.panels, geometry.frames, strict=True):
        plots.append(_Plot(_add_axes(figure, geometry, frame, panel.title), panel, frame))
        samples = draw_marks(plots[-1].axes, panel, looks, frame.arrangement == "sideways") | samples
    for (axes, panel, frame), values in zip(plots, _value_ranges(plots), strict=True):
        _value_axis(axes, panel, frame, values)
        if panel.x_kind == "category":
            _category_axis(axes, panel, frame)
        else:
            _continuous_axis(axes, panel, frame, chart)
    if geometry.legend:
        figure.legend(
            [samples[name] for name in geometry.legend],
            geometry.legend.values(),
            loc="upper center",
            ncols=geometry.legend_columns,
            frameon=False,
            borderaxespad=0,
            handlelength=2.4,
            columnspacing=1.6,
        )
    return figure


def _add_axes(figure: Figure, geometry: Geometry, frame: Frame, title: str) -> Axes:
    across, down = geometry.width, geometry.height
    if title:
        text = one_line(title, letters_in(0.87 * frame.cell_width))
        figure.text((frame.cell_left + 2) / across, 1 - (frame.top - 9) / down, text, weight="bold")
    bottom = 1 - (frame.top + frame.height) / down
    return figure.add_axes((frame.left / across, bottom, frame.width / across, frame.height / down))


def _value_ranges(plots: list[_Plot]) -> list[tuple[float, float]]:
    """Panels of one quantity that stand side by side share a range, so that the eye can compare them."""
    ranges: list[tuple[float, float]] = []
    for at, (axes, panel, frame) in enumerate(plots):
        low, high = (axes.xaxis if frame.arrangement == "sideways" else axes.yaxis).get_data_interval()
        ranges.append((low, high))
        is_alike = frame.cell_left and panel.y_label == plots[at - 1].panel.y_label
        # A creek beside a river would be a flat line.
        if is_alike and not 0 < _MOST_TIMES_APART * min(high, ranges[-2][1]) < max(high, ranges[-2][1]):
            ranges[-2:] = [(min(low, ranges[-2][0]), max(high, ranges[-2][1]))] * 2
    return ranges


def _value_axis(axes: Axes, panel: Panel, frame: Frame, value_range: tuple[float, float]) -> None:
    sideways = frame.arrangement == "sideways"
    axis, set_limits = (axes.xaxis, axes.set_xlim) if sideways else (axes.yaxis, axes.set_ylim)
    low, high = value_range
    if not math.isfinite(low):
        low = high = 0
    # Bars are read by their length. Other marks leave zero out only when they are all far from it.
    has_bars = any(series.style in ("bars", "stacked") for series in panel.series)
    from_zero = low >= 0 and (has_bars or low < 0.6 * high or low == high)
    spare = 0.05 * (high - (0 if from_zero else low)) or 1
    set_limits(0 if from_zero else low - spare, high + spare)
    values = [y for series in panel.series for y in series.y if y is not None]
    label_width = LETTER * (len(f"{high:,.0f}") + 2)
    ticks = min(int(frame.width / label_width) + 1, 6) if sideways else 6
    _number_ticks(axis, ticks, whole=all(y % 1 == 0 for y in values))
    axis.grid(True)
    if sideways:
        axes.set_xlabel(wrapped(panel.y_label, frame.width + 48, lines=1))
    else:
        axes.set_ylabel(wrapped(panel.y_label, frame.height + 30), verticalalignment="top")
        axis.set_label_coords((frame.cell_left + 1 - frame.left) / frame.width, 0.5)


def _number_ticks(axis: Axis, at_most: int, whole: bool) -> None:
    axis.set_major_locator(MaxNLocator(at_most, steps=[1, 2, 5, 10], integer=whole))
    in_millions = max(axis.get_view_interval()) >= 1e6
    axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(value, in_millions)))


def _tick(value: float, in_millions: bool) -> str:
    text = f"{value / 1e6:,g} M" if in_millions and value else f"{round(value, 9) + 0:,g}"
    return text.replace("-", "−")


def _category_axis(axes: Axes, panel: Panel, frame: Frame) -> None:
    places, end = range(len(frame.labels)), max(len(frame.labels), 1) - 0.5
    if frame.arrangement == "sideways":
        axes.set_yticks(places, frame.labels)
        axes.set_ylim(end, -0.5)
        return
    slant = {"rotation": 45, "horizontalalignment": "right", "rotation_mode": "anchor"}
    axes.set_xticks(places, frame.labels, minor=False, **(slant if frame.arrangement == "slanted" else {}))
    axes.set_xlim(-0.5, end)
    _label_below(axes, panel, frame)


def _continuous_axis(axes: Axes, panel: Panel, frame: Frame, chart: Chart) -> None:
    """Panels of the same quantity have the same range."""
    alike = [
        other for other in chart.panels if (other.x_kind, other.x_label) == (panel.x_kind, panel.x_label)
    ]
    x = np.concatenate([[], *(positions(other, series) for other in alike for series in other.series)])
    _label_below(axes, panel, frame)
    if not len(x):
        axes.set_xticks([])
        return
    first, last, ticks = x.min(), x.max(), int(frame.width / _TICK_SPACING)
    spare = max(0.02 * (last - first), 0.7 * slot_width(panel))
    axes.set_xlim(first - spare, last + spare)
    if panel.x_kind == "date":
        days = np.arange(first, last + 1, _days_between_ticks(last - first, ticks)).astype(int)
        axes.set_xticks(days, [format_day(str(day)) for day in days.astype("datetime64[D]")])
    elif panel.x_kind == "year":
        axes.xaxis.set_major_locator(MaxNLocator(ticks + 2, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
        axes.xaxis.set_major_formatter("{x:.0f}")
    else:
        _number_ticks(axes.xaxis, ticks + 1, whole=bool((x % 1 == 0).all()))


def _days_between_ticks(span: float, ticks: int) -> int:
    days = max(math.ceil(span / ticks), 1)
    return days if days < 5 else 7 * math.ceil(days / 7)


def _label_below(axes: Axes, panel: Panel, frame: Frame) -> None:
    axes.set_xlabel(wrapped(panel.x_label, frame.width + 24, lines=1), verticalalignment="bottom")
    axes.xaxis.set_label_coords(0.5, -(frame.below - 4) / frame.height)
