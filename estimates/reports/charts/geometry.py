"""Where the parts of a chart go, in points.

A document needs a chart's size before it is drawn, and matplotlib's own layout would double the drawing time.
"""

import math
import textwrap
from dataclasses import dataclass
from typing import Literal

from estimates.reports.document import Chart, Panel
from estimates.reports.printable import one_line

WIDE = 468
FONT_SIZE = 8
LETTER = 0.6 * FONT_SIZE  # a generous mean width
LINE = 1.3 * FONT_SIZE
LEGEND_KEY = 42  # the sample and the gaps beside a name
LEGEND_ROW = 12.5
_MARGIN = 12
_Y_AXIS = 58
_LONGEST_SLANTED = 16

Arrangement = Literal["level", "slanted", "sideways"]


@dataclass(frozen=True)
class Frame:
    """A panel's plotting area, measured from the chart's top left, and its category labels."""

    left: float
    top: float
    width: float
    height: float
    arrangement: Arrangement
    labels: tuple[str, ...]
    below: float  # room for the labels underneath
    cell_left: float
    cell_width: float


@dataclass(frozen=True)
class Geometry:
    width: float
    height: float
    frames: tuple[Frame, ...]
    legend: dict[str, str]  # each series' name as it is shown
    legend_columns: int


def categories(panel: Panel) -> list[str | float]:
    return list(dict.fromkeys(x for series in panel.series for x in series.x))


def letters_in(width: float) -> int:
    return max(int(width / LETTER), 1)


def wrapped(text: str, width: float, lines: int = 2) -> str:
    line = one_line(text, 200)
    return textwrap.fill(line, max(letters_in(width), 2), max_lines=lines, placeholder="…")


def measure(chart: Chart, small: bool = False) -> Geometry:
    width = 0.5 * WIDE if small else WIDE
    legend = _legend(chart, width)
    entry = LEGEND_KEY + LETTER * max(map(len, legend.values()), default=0)
    legend_columns = max(int(width / entry), 1)
    top = LEGEND_ROW * math.ceil(len(legend) / legend_columns) + (6 if legend else 0)
    columns = _columns(chart)
    height = 170 if len(chart.panels) == 1 else 105
    if small:
        height = 70
    frames: list[Frame] = []
    for first in range(0, len(chart.panels), columns):
        row = [
            _frame(panel, at * width / columns, top, width / columns, height)
            for at, panel in enumerate(chart.panels[first : first + columns])
        ]
        frames += row
        top = max(frame.top + frame.height + frame.below for frame in row)
    return Geometry(width, max(top, LINE), tuple(frames), legend, legend_columns)


def _legend(chart: Chart, width: float) -> dict[str, str]:
    """Lone series that are all alike, or that their panels' titles name, need none."""
    names = dict.fromkeys(series.name for panel in chart.panels for series in panel.series)
    if len(names) < 2 or all(len(panel.series) < 2 and panel.title for panel in chart.panels):
        return {}
    return {name: one_line(name, letters_in(width - LEGEND_KEY)) for name in names}


def _columns(chart: Chart) -> int:
    """Panels over time are stacked, so that their days line up."""
    over_time = any(panel.x_kind in ("date", "year") for panel in chart.panels)
    return 2 if len(chart.panels) > (4 if over_time else 1) else 1


def _frame(panel: Panel, left: float, top: float, width: float, height: float) -> Frame:
    names = [f"{x:g}" if isinstance(x, float) else str(x) for x in categories(panel)]
    arrangement, labels = _arranged(panel, names, width) if panel.x_kind == "category" else ("level", [])
    lines = [line for label in labels for line in label.splitlines()]
    longest = LETTER * max(map(len, lines), default=0)
    deepest = LINE * max((label.count("\n") + 1 for label in labels), default=1)
    axis, ticks = float(_Y_AXIS), deepest
    if arrangement == "sideways":
        axis, ticks, height = longest + _MARGIN, LINE, (deepest + 6) * len(labels) + 4
    elif arrangement == "slanted":
        ticks = 0.71 * (longest + LINE)
    top += 20 if panel.title else 8
    right = 2 * _MARGIN if arrangement == "sideways" or panel.x_kind != "category" else _MARGIN
    below = ticks + LINE + 14
    return Frame(
        left + axis, top, width - axis - right, height, arrangement, tuple(labels), below, left, width
    )


def _arranged(panel: Panel, names: list[str], width: float) -> tuple[Arrangement, list[str]]:
    slot = (width - _Y_AXIS - _MARGIN) / max(len(names), 1)
    room = letters_in(slot - 4)
    folded = [textwrap.wrap(one_line(name, 200), room, break_long_words=False) for name in names]
    if all(len(lines) <= 2 and all(len(line) <= room for line in lines) for lines in folded):
        return "level", ["\n".join(lines) for lines in folded]
    if all(series.style == "points" for series in panel.series):
        return "sideways", [wrapped(name, 0.42 * width) for name in names]
    step = math.ceil(1.4 * LINE / slot)
    return "slanted", ["" if at % step else one_line(name, _LONGEST_SLANTED) for at, name in enumerate(names)]
