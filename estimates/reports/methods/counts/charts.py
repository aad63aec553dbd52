"""The counts of each area through the season, with the curve that its estimate rests on."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from estimates.analysis.methods.counts.areas import PASSAGE, Area
from estimates.analysis.methods.counts.result import iso_day
from estimates.analysis.methods.counts.rounds import Rounds
from estimates.analysis.methods.counts.sites import Site
from estimates.reports.document import Chart, Panel, Series
from estimates.stats.petersen import Floats

PANELS_A_CHART = 6
_FURTHEST_BEYOND_DAYS = 21  # a curve is drawn this far past the counts, so that what it adds can be seen
_WALKS = "The fish seen on each walk, and the curve or peak that the estimate rests on."
_PASSAGE = "Net fish upstream each day. Any time that was not counted is filled in."


def walk_charts(areas: Sequence[Area]) -> Iterator[Chart]:
    return _charts("walk-counts", _WALKS, [panel for area in areas for panel in _panels(area)])


def passage_charts(areas: Sequence[Area]) -> Iterator[Chart]:
    return _charts("passage-days", _PASSAGE, [panel for area in areas for panel in _panels(area)])


def _charts(key: str, caption: str, panels: Sequence[Panel]) -> Iterator[Chart]:
    """Yield the panels as charts of a few each."""
    for number, first in enumerate(range(0, len(panels), PANELS_A_CHART), start=1):
        shown = tuple(panels[first : first + PANELS_A_CHART])
        which = f" {shown[0].title} to {shown[-1].title}." if len(panels) > PANELS_A_CHART else ""
        yield Chart(key if number == 1 else f"{key}-{number}", caption + which, shown, overview=True)


def _panels(area: Area) -> Iterator[Panel]:
    """Yield a panel for each of an area's passage sites, or one for its walks."""
    if area.survey == PASSAGE:
        sites = area.passage.sites
        for site in sites:
            yield _site_panel(site, area.name if len(sites) == 1 else f"{area.name}, {site.reach}")
    elif rounds := area.walked.rounds_for(area.estimator):
        series = [_series("Seen", "points", rounds.days, rounds.counts_seen)]
        if not np.allclose(rounds.counts, rounds.counts_seen):
            series.append(_series("Expanded", "points", rounds.days, rounds.counts))
        what = "New redds" if area.estimator == "redds" else "Live fish"
        yield Panel("Date", what, "date", (*series, *_fitted(area, rounds)), area.name)


def _fitted(area: Area, rounds: Rounds) -> Iterator[Series]:
    """Yield the peak or the curve that the area's estimate rests on, if it has one."""
    curve = area.computed.curve
    index = area.walked.peak_index
    first, last = rounds.days[[0, -1]]
    if area.estimator == "peak" and index:
        yield _series("Peak live plus dead", "points", np.array([index.day]), np.array([index.fish]))
    elif area.estimator == "gaussian" and curve:
        reach = 3 * curve.spread_days
        first = np.clip(curve.peak_day - reach, first - _FURTHEST_BEYOND_DAYS, first)
        last = np.clip(curve.peak_day + reach, last, last + _FURTHEST_BEYOND_DAYS)
        days = np.arange(round(first), round(last) + 1.0)
        yield _series("Curve", "line", days, curve.at(days))
    elif area.estimator == "redds" and curve:
        days = np.arange(round(first), round(last) + 1.0)
        round_numbers = np.interp(days, rounds.days, np.arange(1, len(rounds) + 1))
        yield _series("Curve", "line", days, curve.at(round_numbers))
    elif area.estimator == "trapezoid" and area.computed.estimate is not None:
        days, counts, *_ = area.walked.live_series(rounds)
        # A line to zero one survey life away encloses the half survey life that is added at an end.
        life = max(area.plan.survey_life_days or 1, 1)
        if counts[0]:
            days, counts = np.append(days[0] - life, days), np.append(0, counts)
        if counts[-1]:
            days, counts = np.append(days, days[-1] + life), np.append(counts, 0)
        yield _series("Curve", "line", days, counts)


def _site_panel(site: Site, title: str) -> Panel:
    series = [_series("Counted", "stacked", site.days, site.passage.expanded)]
    if site.filled.round(1).any():
        series.append(_series("Filled", "stacked", site.days, site.filled))
    return Panel("Date", "Fish a day", "date", tuple(series), title)


def _series(name: str, style: Literal["line", "points", "stacked"], days: Floats, values: Floats) -> Series:
    return Series(name, style, tuple(map(iso_day, days)), tuple(np.round(values, 1).tolist()))
