"""Whether fish are still arriving in each area, so that its figures are not yet final."""

from datetime import date, timedelta

import pandas as pd

from estimates.analysis.core import Analysis
from surveys.format.data import SeasonData

# In a season that names no last day, a run is over when nothing has been recorded for this long.
QUIET = timedelta(days=21)
# In any season, it is over this long after a last count that had fallen to almost nothing.
QUIET_AFTER_LAST_FISH = timedelta(days=7)
_ALMOST_NOTHING = 0.02  # of the highest day's count


def areas_not_over(analysis: Analysis) -> dict[str, date]:
    """Return the areas whose run is not over on `analysis.today`, each with the last day that this holds."""
    data = analysis.data
    daily, last_days = _daily_fish(data), {}
    if analysis.today > _last_possible_day(daily, data.info.ends_on):
        return {}
    for area, reaches in data.reaches.groupby("area", sort=False)["reach"]:
        last_days[str(area)] = _last_day_of_run(daily[daily["reach"].isin(reaches)], data.info.ends_on)
    return {area: day for area, day in last_days.items() if analysis.today <= day}


def _daily_fish(data: SeasonData) -> pd.DataFrame:
    """Return the fish that each kind of field work met, by date and reach."""
    seen_on_walks = data.walks[["live", "dead", "new_redds"]].sum(axis=1)
    samples = (
        (data.tagging, data.tagging["count"]),
        (data.recoveries, data.recoveries["count"]),
        (data.passage, data.passage["upstream"]),
        (data.walks, seen_on_walks),
    )
    frames = [rows[["date", "reach"]].assign(fish=fish.astype(float)) for rows, fish in samples]
    return pd.concat(frames).groupby(["date", "reach"], as_index=False).sum()


def _last_possible_day(daily: pd.DataFrame, ends_on: date | None) -> date:
    if ends_on or daily.empty:
        return ends_on or date.min
    last_worked: date = daily["date"].max().date()
    return last_worked + QUIET


def _last_day_of_run(daily: pd.DataFrame, ends_on: date | None) -> date:
    last_day = _last_possible_day(daily, ends_on)
    fish = daily.groupby("date")["fish"].sum()
    if len(fish) and fish.iloc[-1] < _ALMOST_NOTHING * fish.max():
        last_worked: date = fish.index[-1].date()
        return min(last_day, last_worked + QUIET_AFTER_LAST_FISH)
    return last_day
