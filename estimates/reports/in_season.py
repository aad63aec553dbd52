"""The words and the chart for a run that is still arriving. The overview, bulletin and annex share them."""

from datetime import date, timedelta
from typing import Literal

from estimates.analysis.in_season.runs import WEEK, Curve, Projected, Run
from estimates.analysis.totals.comparing import judge
from estimates.reports.document import Chart, Panel, Series
from estimates.reports.layout import format_day, format_number
from estimates.reports.words import counted
from estimates.stats.projection import FEWEST_YEARS

MEASURES = {
    "passage": "Fish past the site",
    "live": "Highest live count",
    "redds": "Redds found",
    "carcasses": "Carcasses found",
}
_LIKELY, _UNLIKELY = 0.8, 0.2


def standing(run: Run) -> str:
    """Return a few words on whether the run will reach its goal; "" if there is nothing to say."""
    if run.goal is None or run.spawners is None:
        return ""
    judgement = judge(run.spawners, run.goal.lower)
    chance = run.projection.chance_of_goal if run.projection else None
    if run.spawners.is_floor and run.spawners.limits[0] >= run.goal.lower:
        return "Goal reached"
    if chance is None:
        return "Goal not yet reached" if judgement == "unknown" else "Goal probably reached"
    if chance >= _LIKELY:
        return "Likely to reach the goal"
    return "Unlikely to reach the goal" if chance <= _UNLIKELY else "Too close to call"


def projection_sentences(run: Run) -> list[str]:
    """Return the projection, the chance of the goal and the projection's record; or why there is none."""
    projection = run.projection
    if projection is None:
        if run.measure != "passage":
            return []
        return [
            f"There is no projection. It needs the daily counts of {FEWEST_YEARS} other years, and this "
            f"population has {run.other_years or 'none'}."
        ]
    lead = f"The whole run is projected at {projection_words(projection)}."
    if projection.removed:
        lead += f" That includes {format_number(projection.removed)} removed, which will not spawn."
    if projection.chance_of_goal is not None:
        lead += f" The chance of reaching the goal is {_chance_words(projection.chance_of_goal)}."
    if projection.median_error_pct is None:
        return [lead]
    return [lead, record_sentence(projection, run.other_years)]


def projection_words(projection: Projected) -> str:
    return (
        f"{about(projection.estimate)} (80% limits {about(projection.lower_80)} to "
        f"{about(projection.upper_80)}; 95% limits {about(projection.lower)} to {about(projection.upper)})"
    )


def record_sentence(projection: Projected, years: int) -> str:
    return (
        f"On this date in {years} other years, the projection would typically have been "
        f"{projection.median_error_pct:.0f}% off, and its 80% limits held in {projection.years_within_80}."
    )


def count_sentence(run: Run) -> str:
    """Return the count to date, beside the other years' on the same date."""
    if run.to_date is None or run.measure is None:
        return ""
    last_day = run.to_date.days[-1]
    text = f"{MEASURES[run.measure]} to {format_day(last_day)}: {format_number(run.to_date.fish[-1])}."
    if run.usual:
        usual = format_number(run.usual.on(last_day))
        text += f" By that date, the median of {counted(run.other_years, 'other year')} was {usual}."
        if run.measure == "carcasses":
            text += " Carcass counts depend on the crews' effort as well as on the run."
    return text


def week_sentence(run: Run, today: date) -> str:
    """Return what changed in the seven days up to today."""
    if run.to_date is None:
        return ""
    week_ago = today - timedelta(WEEK)
    if run.to_date.days[-1] <= week_ago:
        return "Nothing was counted this week."
    added = run.to_date.fish[-1] - run.to_date.on(week_ago)
    text = f"This week the count {'fell' if added < 0 else 'rose'} by {format_number(abs(added))}."
    if not round(added):
        text = "This week the count did not change."
    if run.projection and run.projection.week_ago is not None:
        text += f" A week before the last count, the projection was {about(run.projection.week_ago)}."
    return text


def run_chart(run: Run, key: str) -> Chart | None:
    """Return the count to date over the band of other years, with the projection's fan and the goal."""
    if run.to_date is None or run.measure is None:
        return None
    series = []
    if run.usual:
        series.append(_series("Other years", run.usual, "faint"))
    if run.projection and run.projection.fan:
        series.append(_series("Projection", run.projection.fan, ""))
    series.append(_series("This year", run.to_date, "strong"))
    # Only passage is on the goal's scale: crews find or see just part of a run.
    if run.goal and run.measure == "passage":
        days = sorted({day for each in series for day in each.x})
        series.append(Series("Goal", "line", tuple(days), (run.goal.lower,) * len(days), tone="goal"))
    caption = f"{MEASURES[run.measure]} to date."
    if run.usual:
        caption += " Shading shows the middle 80% of other years"
        caption += ", and the projection's 80% limits." if run.projection else "."
    panel = Panel("Date", MEASURES[run.measure], "date", tuple(series))
    return Chart(key, caption, (panel,), headline=count_sentence(run))


def about(fish: float) -> str:
    """Return a number to three significant digits, which is more than a projection knows."""
    return format_number(float(f"{fish:.3g}"))


def _chance_words(chance: float) -> str:
    if chance > 0.99:
        return "over 99%"
    return "under 1%" if chance < 0.01 else f"{chance:.0%}"


def _series(name: str, curve: Curve, tone: Literal["", "strong", "faint"]) -> Series:
    days = tuple(day.isoformat() for day in curve.days)
    return Series(name, "line", days, curve.fish, curve.lower, curve.upper, tone)
