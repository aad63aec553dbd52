"""A simulated fence for the demo: twelve earlier years of daily counts, a goal, and a run in mid-season."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from escapement_site.demo.simulated import DAYS_GONE
from estimates.stats.petersen import Floats
from surveys.format.columns import FILES
from surveys.format.data import SeasonData, make_frame, season_data
from surveys.format.plan import Plan, SeasonInfo
from surveys.format.populations import Goal, PopulationSettings

STREAM = "Simulated Lake"
DAYS, EARLIER_YEARS, GOAL = 80, 12, 30_000
STILL_PASSING = "Some have yet to pass the fence."  # in this season's notes, and in no other's
_SEED = 5


def daily_run(random: np.random.Generator) -> Floats:
    """Return one year's fish by day. Years differ in size, timing and spread, and fish come in pulses."""
    size = random.lognormal(np.log(35_000), 0.45)
    peak_day, spread_days = random.normal(38, 4), random.lognormal(np.log(12), 0.15)
    pulses = np.zeros(DAYS)
    for day in range(1, DAYS):
        pulses[day] = 0.6 * pulses[day - 1] + random.normal(0, 0.4)
    shape = np.exp(pulses - ((np.arange(DAYS) - peak_day) / spread_days) ** 2 / 2)
    return np.asarray(random.poisson(size * shape / shape.sum()), dtype=float)


def fence_season(today: date) -> SeasonData:
    random = np.random.default_rng(_SEED)
    opening = today - timedelta(DAYS_GONE)
    earlier_days, earlier_totals = [], []
    for years_ago in range(1, EARLIER_YEARS + 1):
        first_day = opening - timedelta(round(365.25 * years_ago))
        run = daily_run(random)
        earlier_days += [{"date": first_day + timedelta(day), "count": fish} for day, fish in enumerate(run)]
        earlier_totals.append({"year": opening.year - years_ago, "total": run.sum()})
    run = daily_run(random)
    counts = enumerate(run[: DAYS_GONE + 1])
    rows = {
        "reaches": [{"reach": "Fence", "stream": STREAM, "area": STREAM, "method": "passage"}],
        "passage": [{"date": opening + timedelta(day), "reach": "Fence", "upstream": n} for day, n in counts],
        "history_daily": earlier_days,
        "history": earlier_totals,
    }
    info = SeasonInfo(
        f"{STREAM} sockeye {opening.year}",
        "sockeye",
        opening.year,
        STREAM,
        notes=f"Simulated: this fence, its earlier years and its goal do not exist. The whole run is "
        f"{run.sum():,.0f} fish. {STILL_PASSING}",
        starts_on=opening,
        ends_on=opening + timedelta(DAYS - 1),
    )
    data = season_data(info, Plan(), {name: make_frame(FILES[name], own) for name, own in rows.items()})
    goal = Goal(opening.year - EARLIER_YEARS, GOAL, source="Simulated")
    return replace(data, populations=PopulationSettings(goal=(goal,)))
