"""A simulated season for the demo: one valley's coho, each stream counted in its own way."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.random import Generator

from estimates.stats.petersen import Floats
from surveys.format.columns import FILES
from surveys.format.data import SeasonData, make_frame, season_data
from surveys.format.plan import CountPlan, Plan, SeasonInfo

YEAR = 2025
OPENING = date(YEAR, 10, 6)
DAYS = 72
SURVEY_LIFE_DAYS, EFFICIENCY = 11, 0.75
FLOOD = (33, 34)  # days on which nothing could be counted
BROODSTOCK = 120
_SEED = 2428

Row = dict[str, Any]


@dataclass(frozen=True)
class Stream:
    name: str
    method: str
    reaches: tuple[str, ...]
    fish: int
    peak_day: int
    last_day: int = DAYS


STREAMS = (
    Stream("Alder River", "passage", ("Alder fence",), 4200, 30),
    Stream("Cedar Creek", "walks", ("Cedar lower", "Cedar upper"), 1500, 28),
    Stream("Hemlock Creek", "walks", ("Hemlock",), 820, 31),
    Stream("Maple Creek", "walks", ("Maple",), 260, 26),
    Stream("Spruce Creek", "walks", ("Spruce",), 340, 30),
    Stream("Willow Creek", "walks", ("Willow",), 600, 34, last_day=44),
)
_CURVE: Row = {
    "survey_life_days": SURVEY_LIFE_DAYS,
    "survey_life_se": 1.2,
    "observer_efficiency": EFFICIENCY,
    "observer_efficiency_se": 0.06,
    "shares_factors": True,
}
_PEAK: Row = {"peak_factor": 2.0, "peak_factor_sd": 0.4}
PLAN = Plan(
    composition="pooled",
    counts=(
        CountPlan("Alder River", removed_above=BROODSTOCK),
        CountPlan("Cedar Creek", "trapezoid", **_CURVE, **_PEAK, nuseds_type=2),
        CountPlan("Hemlock Creek", "gaussian", **_CURVE),
        CountPlan("Maple Creek", "peak", **_PEAK),
        CountPlan(
            "Spruce Creek",
            "redds",
            observer_efficiency=EFFICIENCY,
            observer_efficiency_se=0.06,
            fish_per_redd=2,
            fish_per_redd_se=0.15,
        ),
        CountPlan("Willow Creek", "trapezoid", **_CURVE),
    ),
)


def counted_season() -> SeasonData:
    random = np.random.default_rng(_SEED)
    files: dict[str, list[Row]] = {"reaches": [], "walks": [], "passage": [], "recoveries": [], "ages": []}
    for stream in STREAMS:
        entered = random.normal(stream.peak_day, 7, stream.fish)
        place = {"stream": stream.name, "area": stream.name, "method": stream.method}
        files["reaches"] += [{"reach": reach} | place for reach in stream.reaches]
        files["walks"] += _walks(stream, entered, random)
        if stream.method == "passage":
            files["passage"] += _fence(stream, entered, random)
        for carcass in _carcasses(stream, random):
            files["recoveries"].append(carcass)
            files["ages"].append(
                {"sample": carcass["sample"], "age": "3.2" if random.random() < 0.85 else "4.3"}
            )
    spawners = sum(stream.fish for stream in STREAMS) - BROODSTOCK
    info = SeasonInfo(
        f"Simulated Valley coho {YEAR}",
        "coho",
        YEAR,
        "Simulated Valley",
        source="Simulated counts of runs of known size",
        notes=f"Simulated: these streams and fish do not exist. The true escapement is {spawners:,}.",
    )
    return season_data(info, PLAN, {name: make_frame(FILES[name], rows) for name, rows in files.items()})


def _on(day: float, reach: str) -> Row:
    return {"date": OPENING + timedelta(int(day)), "reach": reach}


def _walks(stream: Stream, entered: Floats, random: Generator) -> Iterator[Row]:
    died = entered + random.gamma(9, SURVEY_LIFE_DAYS / 9, stream.fish)
    dug = np.where(random.random(stream.fish) < 0.5, entered + 3, np.inf)
    homes = random.choice(stream.reaches, stream.fish)
    for day in range(8, stream.last_day, 7):
        seeing = EFFICIENCY * random.lognormal(0, 0.08)
        for reach in stream.reaches:
            fish = {"live": (entered <= day) & (day < died), "dead": (day - 7 < died) & (died <= day)}
            fish |= {"new_redds": (day - 7 < dug) & (dug <= day)} if stream.name == "Spruce Creek" else {}
            seen = {what: round(seeing * (there & (homes == reach)).sum()) for what, there in fish.items()}
            seen["dead"] //= 3  # most carcasses are eaten or washed away
            if (reach, day) == ("Cedar upper", 36):
                yield _on(day, reach) | {"visibility": "poor", "notes": "Too high to walk"}
            else:
                yield _on(day, reach) | seen | {"visibility": "good", "how": "ground"}


def _fence(stream: Stream, entered: Floats, random: Generator) -> Iterator[Row]:
    days = np.clip(entered, 0, DAYS).astype(int)
    pulses = np.bincount(days, minlength=DAYS)[:DAYS] * random.lognormal(0, 0.25, DAYS)
    for day, fish in list(enumerate(random.multinomial(stream.fish, pulses / pulses.sum())))[4:58]:
        if day in FLOOD:
            yield _on(day, stream.reaches[0]) | {"upstream": 0, "usable": "no", "notes": "Fence overtopped"}
        else:
            yield _on(day, stream.reaches[0]) | {"upstream": fish}


def _carcasses(stream: Stream, random: Generator) -> Iterator[Row]:
    for number in range(min(stream.fish // 12, 120)):
        is_female = random.random() < 0.52
        day = min(
            7 * round(random.normal(stream.peak_day + SURVEY_LIFE_DAYS, 7) / 7) + 1, stream.last_day - 1
        )
        yield _on(day, stream.reaches[0]) | {
            "sex": "female" if is_female else "male",
            "spawned": random.choice((100, 50, 0), p=(0.94, 0.03, 0.03)) if is_female else None,
            "poh_length_mm": round(random.normal(530 if is_female else 510, 40)),
            "sample": f"{stream.name[0]}{number + 1}",
        }
