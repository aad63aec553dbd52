"""Read a stored headline, and fill in what an earlier release did not store."""

from datetime import date
from typing import Any

import msgspec
from msgspec.structs import replace

from estimates.analysis.figure import Figure
from estimates.analysis.totals.total import Total, weakest
from estimates.analysis.verdict.result import Verdict
from estimates.reports.document import Notice, Panel, Report
from estimates.reports.glance import DailyFish, YearTotal, ages_pct, daily_fish, hatchery_pct
from estimates.reports.headline import Headline
from estimates.reports.notice_keys import warning_key

_SAMPLES = {"Tags applied": "tagging", "All carcasses": "recovery"}
# Release 0.2.0's labels for the warnings that make a count a minimum, and its names for two methods.
_MISSED = {"peak missed", "reach left out", "site left out"}
_MISSED_AT_A_SITE = {"starts late", "ends high"}
_PASSAGE, _STATED = "Passage count", "Stated by the analyst"


def read_headline(stored: str | dict[str, Any]) -> Headline:
    """Return the headline from its JSON, with totals that say what their release knew of them."""
    if isinstance(stored, str):
        headline = msgspec.json.decode(stored, type=Headline)
    else:
        headline = msgspec.convert(stored, Headline, str_keys=True)
    if headline.total is None or headline.removals is not None:
        return headline
    areas = [
        replace(area, total=area.total and _with_state(area.total, area.method)) for area in headline.areas
    ]
    parts = [area.total for area in areas if area.total]
    total = _with_state(headline.total)
    total = replace(
        total,
        completeness=weakest(part.completeness for part in (total, *parts)),
        stated_fish=sum(part.stated_fish for part in parts),
        verdict=_bias_warned_of(headline),
    )
    sexes = {name: getattr(headline, name) for name in ("males", "females", "jacks", "sex_unknown")}
    sexes = {name: _with_state(part) for name, part in sexes.items() if part}
    tested = [at for at, area in enumerate(areas) if area.total and area.total.lower is not None]
    if len(tested) == 1 and (own := areas[tested[0]].total):  # then the bias is all in that area
        verdict = total.plus(own.estimate - total.estimate).verdict
        areas[tested[0]] = replace(areas[tested[0]], total=replace(own, verdict=verdict))
    return replace(headline, total=total, areas=tuple(areas), **sexes)


def _with_state(total: Total, method: str = "") -> Total:
    if total.unreliable and not total.warnings:
        total = replace(total, warnings=("has a warning",))
    if method == _STATED:
        return replace(total, completeness="stated", stated_fish=total.estimate)
    missed = _MISSED | _MISSED_AT_A_SITE if method == _PASSAGE else _MISSED
    if total.partial or missed.intersection(total.warnings):
        return replace(total, completeness="minimum")
    return total


def _bias_warned_of(headline: Headline) -> Verdict | None:
    """Return the verdict "biased" if release 0.2.0 gave it.

    That release kept its verdict only as a warning in the report, which a long list has no time to open.
    The headline has the keys of the warnings, so we make the key that this one would have had.
    """
    if not (headline.total and headline.recommended and headline.recommended.total.estimate):
        return None
    in_use, better = headline.total.estimate, headline.recommended.total
    excess_pct = round(100 * (in_use / better.estimate - 1))
    warning = Notice("warning", "", code="escapement_biased", numbers={"excess_pct": excess_pct})
    if warning_key(warning) not in headline.concerns:
        return None
    lower, upper = better.limits
    return Verdict("biased", in_use=in_use, better=better.estimate, better_lower=lower, better_upper=upper)


def completed(headline: Headline, report: Report, figures: list[Figure]) -> Headline:
    """Return release 0.1.0's shorter headline with what its report and figures hold of the rest."""
    panels = {chart.key: chart.panels for chart in report.charts()}
    timing = {_SAMPLES[p.title]: _daily(p) for p in panels.get("run-timing", ()) if p.title in _SAMPLES}
    whole_system = [p for p in panels.get("earlier-years-chart", ()) if p.title in ("", "Whole system")]
    return replace(
        headline,
        plan=report.plan,
        other_years=tuple(
            YearTotal(int(year), total, lower, upper)
            for panel in whole_system
            for series in panel.series
            if series.name == "Other years"
            for year, total, lower, upper in zip(series.x, series.y, series.lower, series.upper, strict=True)
            if total is not None
        ),
        timing={sample: fish for sample, fish in timing.items() if fish},
        ages_pct=ages_pct(figures),
        hatchery_pct=hatchery_pct(figures),
    )


def _daily(panel: Panel) -> DailyFish | None:
    counts: dict[date, float] = {}
    for series in panel.series:
        for day, fish in zip(series.x, series.y, strict=True):
            when = date.fromisoformat(str(day))
            counts[when] = counts.get(when, 0) + (fish or 0)
    return daily_fish(counts)
