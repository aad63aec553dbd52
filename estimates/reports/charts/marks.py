"""The bars, lines and points of one panel. Series differ in shade, pattern and shape as well as colour."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.dates import date2num
from matplotlib.patches import Patch

from estimates.reports.charts.geometry import categories
from estimates.reports.document import Panel, Series
from estimates.stats.petersen import Floats

INK = "#16262b"
_COLOURS = ("#0f3b46", "#c2492a", "#2f8196", "#8a6a12", "#6b4c8a", "#55666b", "#1b6240")
_FILLS = ("#4a8594", "#f2b9a5", "#cfe3e8", "#e3c565", "#ffffff", "#9c86b5", "#a9b4b6")
_HATCHES = ("", "", "/////", "....", "xxxx", "\\\\\\\\\\")
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^Dv"
_MARKERS_ON_A_LINE = 12
_SHADE = 0.15
_MANY_BARS = 20  # so narrow that a full outline would hide their fill


@dataclass(frozen=True)
class Look:
    colour: str
    fill: str
    hatch: str
    dashes: str
    marker: str
    marker_fill: str

    @classmethod
    def numbered(cls, number: int) -> "Look":
        """The lists differ in length, so a whole look is slow to come round again."""
        colour, fill, hatch, dashes, marker = (
            choices[number % len(choices)] for choices in (_COLOURS, _FILLS, _HATCHES, _DASHES, _MARKERS)
        )
        return cls(colour, fill, hatch, dashes, marker, "white" if number % 2 else colour)


_TONES = {
    "strong": Look("#b8401f", "#c2492a", "", "-", "o", "#b8401f"),
    "faint": Look("#8a9a9e", "#cfdadd", "", "-", ".", "white"),
    "goal": Look("#1b6240", "#c9e2d4", "", "--", "_", "white"),
}


def positions(panel: Panel, series: Series) -> Floats:
    if panel.x_kind == "category":
        place = {name: at for at, name in enumerate(categories(panel))}
        return np.array([place[x] for x in series.x], dtype=float)
    if panel.x_kind == "date":
        to_number: Callable[[np.ndarray], Floats] = date2num
        return to_number(np.array(series.x, dtype="datetime64[D]"))
    return np.array(series.x, dtype=float)


def slot_width(panel: Panel) -> float:
    """The room that one day, year, category or class has."""
    if panel.x_kind != "number":
        return 1.0
    gaps = np.diff(np.unique([float(x) for series in panel.series for x in series.x]))
    return float(gaps.min()) if len(gaps) else 1.0


def draw_marks(axes: Axes, panel: Panel, looks: dict[str, Look], sideways: bool) -> dict[str, Artist]:
    """Returns a sample of each series for the legend."""
    samples: dict[str, Artist] = {}
    slot, tops = slot_width(panel), dict[float, float]()
    for series in panel.series:
        x, y = positions(panel, series), _numbers(series.y)
        look = _TONES.get(series.tone, looks[series.name])
        alike = [other for other in panel.series if other.style == series.style]
        shift = (alike.index(series) + 0.5) / len(alike) - 0.5
        if series.style == "stacked":
            base = np.array([tops.get(at, 0.0) for at in x])
            tops |= zip(x, base + np.nan_to_num(y), strict=True)
            samples[series.name] = _bars(axes, x, base, base + y, 0.8 * slot, look)
        elif series.style == "bars":
            x = x + 0.8 * slot * shift
            samples[series.name] = _bars(axes, x, np.zeros(len(x)), y, 0.8 * slot / len(alike), look)
        elif series.style == "points":
            x = x + (0.5 * shift if panel.x_kind == "category" else 0)
            samples[series.name] = _points(axes, *((y, x) if sideways else (x, y)), look)
        elif series.style == "band":
            samples[series.name] = Patch(facecolor=look.colour, alpha=_SHADE)
        else:
            samples[series.name] = _line(axes, x, y, look, marked=len(alike) > 1)
        _limits(axes, x, series, look, sideways)
    return samples


def _numbers(values: tuple[float | None, ...]) -> Floats:
    numbers = np.array(values, dtype=float)
    return np.where(np.isfinite(numbers), numbers, np.nan)


def _bars(axes: Axes, x: Floats, base: Floats, top: Floats, width: float, look: Look) -> Artist:
    """One collection draws many times faster than a patch for each bar."""
    half = width / 2
    outlines = [
        [(at - half, low), (at - half, high), (at + half, high), (at + half, low)]
        for at, low, high in zip(x, base, top, strict=True)
        if abs(high - low) > 0
    ]
    outline = 0.35 if len(x) < _MANY_BARS else 0.15
    bars = PolyCollection(outlines, facecolor=look.fill, edgecolor=INK, linewidth=outline, hatch=look.hatch)
    axes.add_collection(bars)
    return Patch(facecolor=look.fill, edgecolor=INK, linewidth=0.35, hatch=look.hatch)


def _points(axes: Axes, x: Floats, y: Floats, look: Look) -> Artist:
    size = 4.5 if len(x) < 30 else 3
    return axes.plot(x, y, look.marker, color=look.colour, mfc=look.marker_fill, ms=size, clip_on=False)[0]


def _line(axes: Axes, x: Floats, y: Floats, look: Look, marked: bool) -> Artist:
    known = np.pad(~np.isnan(y), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]  # no line would show these
    spaced = np.arange(len(x)) % (len(x) // _MARKERS_ON_A_LINE + 1) == 0
    shown = alone | (spaced & (marked or len(x) < _MARKERS_ON_A_LINE))
    (line,) = axes.plot(x, y, color=look.colour, linestyle=look.dashes, linewidth=1.2, clip_on=False)
    if shown.any():
        line.set(marker=look.marker, markevery=shown.tolist(), markersize=3, markerfacecolor=look.marker_fill)
    return line


def _limits(axes: Axes, x: Floats, series: Series, look: Look, sideways: bool) -> None:
    if not (series.lower and series.upper):
        return
    lower, upper = _numbers(series.lower), _numbers(series.upper)
    known = ~np.isnan(lower + upper)
    if series.style in ("line", "band") and known.sum() > 1:
        axes.fill_between(x, lower, upper, color=look.colour, alpha=_SHADE, linewidth=0)
    elif known.any():
        whiskers = axes.hlines if sideways else axes.vlines
        colour = look.colour if series.style == "points" else INK
        whiskers(x[known], lower[known], upper[known], colors=colour, linewidth=0.9, zorder=1.5)
