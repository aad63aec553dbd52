"""Runs of known size, as crews would count them on walks or at a site. Every fish is simulated."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.random import Generator

from estimates.stats.petersen import Floats

FIRST_DAY = date(2026, 8, 15)
SEASON_DAYS = 100
MIDDLE_DAY = 38
SURVEY_LIFE, EFFICIENCY, FISH_PER_REDD = 11.0, 0.7, 2.2
LIFE_CV, EFFICIENCY_CV, FISH_PER_REDD_CV = 0.12, 0.1, 0.08  # between years, as the plan states them
REACH_SHARES = {"Lower": 0.5, "Middle": 0.3, "Upper": 0.2}
REACH_DELAY_DAYS = 2

Rows = list[dict[str, Any]]


@dataclass(frozen=True)
class River:
    name: str
    fish: int = 3000
    timing: str = "normal"  # or "skewed", "two peaks" or "early trickle"
    spread_days: float = 7
    counted: tuple[float, float] = (0, 1)  # the part of the run that falls within the crew's season
    days_between_walks: int = 6
    count_cv: float = 0.15  # of what a day's conditions let the crew see
    reaches_missed: float = 0  # the chance that a round misses a reach
    flood_days: int = 0  # with no counts, near the peak


def arrivals(river: River, random: Generator) -> Floats:
    """Each fish's day of entry."""
    standard = random.standard_normal(river.fish)
    if river.timing == "skewed":
        standard = (random.gamma(2.5, size=river.fish) - 2.5) / 2.5**0.5
    elif river.timing == "two peaks":
        standard = 0.6 * standard + np.where(random.random(river.fish) < 0.55, -1.6, 1.9)
    elif river.timing == "early trickle":
        is_early = random.random(river.fish) < 0.12
        standard = np.where(is_early, random.uniform(-4.5, 0, river.fish), 0.5 * standard)
    return np.clip(MIDDLE_DAY + random.normal(0, 2) + river.spread_days * standard, 0, SEASON_DAYS - 1e-6)


def walk_rows(river: River, random: Generator) -> Rows:
    """This year's survey life, efficiency and fish per redd differ from the plan's by their stated errors."""
    life, efficiency, fish_per_redd = (
        value * random.lognormal(0, cv)
        for value, cv in (
            (SURVEY_LIFE, LIFE_CV),
            (EFFICIENCY, EFFICIENCY_CV),
            (FISH_PER_REDD, FISH_PER_REDD_CV),
        )
    )
    reach = random.choice(len(REACH_SHARES), river.fish, p=list(REACH_SHARES.values()))
    entered = arrivals(river, random) + REACH_DELAY_DAYS * reach
    died = entered + random.gamma(9, life / 9, river.fish)
    dug = np.where(random.random(river.fish) < 1 / fish_per_redd, entered + 3, np.inf)
    first, last = _season(river, entered, (entered + died) / 2, np.quantile(died, 0.99))
    days = np.arange(first - random.integers(river.days_between_walks), last + 1, river.days_between_walks)
    days = np.unique(days + random.integers(-1, 2, len(days)))
    days = days[~_flooded(river, days, np.median(entered) + life / 2, random)]
    # Carcasses and redds from long before the first walk are gone by then.
    rows, last_walked = [], np.full(len(REACH_SHARES), days[0] - 10)
    for day in days:
        seeing = efficiency * random.lognormal(-(river.count_cv**2) / 2, river.count_cv)
        for number, name in enumerate(REACH_SHARES):
            if random.random() < river.reaches_missed:
                continue
            here, since = reach == number, last_walked[number]
            there = {
                "live": (here & (entered <= day) & (day < died)).sum(),
                "dead": 0.5 * (here & (since < died) & (died <= day)).sum(),
                "new_redds": (here & (since < dug) & (dug <= day)).sum(),
            }
            seen = {what: int(random.poisson(seeing * fish)) for what, fish in there.items()}
            rows.append({"date": FIRST_DAY + timedelta(int(day)), "reach": name} | seen)
            last_walked[number] = day
    return rows


def passage_rows(river: River, minutes: int | None, random: Generator) -> Rows:
    """Whole days at a fence if `minutes` is None. Fish come in pulses, mostly at night, and in schools."""
    entered = arrivals(river, random)
    pulses = np.zeros(SEASON_DAYS)
    for day in range(1, SEASON_DAYS):
        pulses[day] = 0.5 * pulses[day - 1] + random.normal(0, 2 * river.count_cv)
    by_day = np.bincount(entered.astype(int), minlength=SEASON_DAYS) * np.exp(pulses)
    by_hour = np.exp(np.cos((np.arange(24) - 2) * np.pi / 12))
    weights = by_day[:, None, None] * by_hour[:, None] * random.gamma(1.5, size=(SEASON_DAYS, 24, 6))
    fish = random.multinomial(river.fish, weights.ravel() / weights.sum()).reshape(weights.shape)
    first, last = _season(river, entered, entered, entered.max() + 1)
    days = np.arange(max(first, 0), min(last + 1, SEASON_DAYS))
    days = days[~_flooded(river, days, np.median(entered), random)]
    places = [{"date": FIRST_DAY + timedelta(int(day)), "reach": "Lower"} for day in days]
    if minutes is None:
        return [place | {"upstream": fish[day].sum()} for day, place in zip(days, places, strict=True)]
    return [
        place
        | {"start": f"{hour:02}:00", "minutes": minutes, "upstream": fish[day, hour, : minutes // 10].sum()}
        for day, place in zip(days, places, strict=True)
        for hour in range(24)
        if random.random() >= river.reaches_missed
    ]


def gapped_fence_rows(pulse_sd: float, random: Generator) -> tuple[Rows, float]:
    """Return a fence's days and its true total. One to three days are lost, likelier as more fish pass."""
    pulses = np.zeros(SEASON_DAYS)
    for day in range(1, SEASON_DAYS):
        pulses[day] = 0.3 * pulses[day - 1] + random.normal(0, pulse_sd)
    shape = np.exp(pulses - ((np.arange(SEASON_DAYS) - SEASON_DAYS / 2) / 12) ** 2 / 2)
    fish = random.multinomial(5000, shape / shape.sum())
    lost_days = random.integers(1, 4)
    in_stretch = np.convolve(fish, np.ones(lost_days), "valid")
    first_lost = random.choice(len(in_stretch), p=in_stretch / in_stretch.sum())
    kept = [day for day in range(SEASON_DAYS) if not first_lost <= day < first_lost + lost_days]
    rows = [{"date": FIRST_DAY + timedelta(day), "reach": "Lower", "upstream": fish[day]} for day in kept]
    return rows, float(fish.sum())


def _season(river: River, entered: Floats, present: Floats, over: float) -> tuple[int, int]:
    start, end = river.counted
    first = np.quantile(present, start) if start else entered.min() - 2
    return int(first), int(np.quantile(present, end) if end < 1 else over + 3)


def _flooded(river: River, days: np.ndarray, peak: float, random: Generator) -> np.ndarray:
    start = int(peak + random.normal(0, river.spread_days) - river.flood_days / 2)
    return np.asarray((start <= days) & (days < start + river.flood_days))
