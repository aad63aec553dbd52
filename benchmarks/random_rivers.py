"""Rivers drawn at random from a broad family, for seasons that nobody chose."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy.special import expit, logit

from escapement_site.demo.rivers.river import FEMALE, MALE, REACHES, Chance, River, Run, make_run

FACTORS = ("sex", "size", "time", "place")
_CHANCE_OF_EVEN_SAMPLE = 0.2
_CHANCE_OF_FACTOR = 0.6


@dataclass(frozen=True)
class RandomRiver:
    river: River
    petersen_is_valid: bool  # at least one of the two samples is even
    petersen_bias: (
        float  # what Petersen's estimate by sex would be off by with endless recaptures, as a share
    )


def random_river(random: Generator) -> RandomRiver:
    """Return a river of 3,000 to 20,000 fish, on which about 30 to 500 tags will be recovered."""
    run = int(_log_uniform(random, 3_000, 20_000))
    found = random.uniform(0.1, 0.4)
    tagged = min(_log_uniform(random, 30, 500) / (run * found), 0.25)
    tagging_factors, recovery_factors = _factors(random), _factors(random)
    river = River(
        "Drawn at random.",
        run=run,
        tagging=_uneven_chance(random, tagged, tagging_factors, "arrival", "holding"),
        recovery=_uneven_chance(random, found, recovery_factors, "death", "reach"),
        reshape=_Differences(random),
        pitch_every_days=int(random.integers(1, 5)),
        tagged_on_grounds="place" in tagging_factors or random.random() < 0.3,
        missexed=random.choice([0, 0.05]),
    )
    is_valid = not tagging_factors or not recovery_factors
    return RandomRiver(river, is_valid, _petersen_bias(river, make_run(river, random)))


class _Differences:
    """Makes each run its own: in its sex ratio and lengths, and in how far tagging foretells death."""

    def __init__(self, random: Generator) -> None:
        self.females_made_male = random.uniform(0, 0.3)
        self.hatchery_mm = random.uniform(-100, 0)
        self.mm_a_day, self.mm_a_reach = random.normal(0, 2), random.normal(0, 10)
        self.wanderers = random.uniform(0, 0.4)  # the share that holds in any reach before it spawns
        self.days_of_scatter = random.uniform(0, 6)  # added to the variation in how long a fish lives
        self.random = random

    def __call__(self, fish: Run) -> Run:
        random, size = self.random, len(fish)
        longer = (
            self.hatchery_mm * fish.hatchery
            + self.mm_a_day * (fish.arrival - 20)
            + self.mm_a_reach * (fish.reach - 2.5)
        )
        wanders = random.random(size) < self.wanderers
        return replace(
            fish,
            sex=np.where(random.random(size) < self.females_made_male, MALE, fish.sex),
            length=(fish.length + longer).round(),
            holding=np.where(wanders, random.integers(len(REACHES), size=size), fish.holding),
            death=fish.death + random.exponential(self.days_of_scatter, size),
        )


def _log_uniform(random: Generator, least: float, most: float) -> float:
    return float(np.exp(random.uniform(np.log(least), np.log(most))))


def _factors(random: Generator) -> list[str]:
    """Return what one sample is uneven in, which may be nothing."""
    if random.random() < _CHANCE_OF_EVEN_SAMPLE:
        return []
    return [factor for factor in FACTORS if random.random() < _CHANCE_OF_FACTOR]


def _uneven_chance(random: Generator, typical: float, factors: list[str], day: str, reach: str) -> Chance:
    """Return a chance whose log odds have a random effect of each factor.

    `day` and `reach` name the fields of `Run` that say when and where this crew meets a fish.
    """
    of_females = random.normal(0, 0.4)
    size_slope, size_dome = random.normal(0, 0.55), random.choice([0, 0, 0.3])
    time_shape = random.choice(["trend", "step", "flood", "weekly"])
    time_effect, moment, of_weeks = random.normal(0, 1), random.uniform(-0.8, 0.8), random.normal(0, 0.7, 20)
    section_spread, reach_spread = random.choice([(0.6, 0.2), (0, 0.7)])
    of_reaches = random.normal(0, section_spread, 3).repeat(2) + random.normal(0, reach_spread, len(REACHES))

    def chance(fish: Run) -> np.ndarray:
        days = getattr(fish, day)
        size, time = _standardised(fish.length), _standardised(days)
        by_time = {
            "trend": time_effect * time / 2,
            "step": 1.2 * time_effect * (time > moment),
            "flood": 1.2 * time_effect * (abs(time - moment) < 0.5),
            "weekly": of_weeks[(days // 7).astype(int) % len(of_weeks)],
        }
        effects = {
            "sex": of_females * (fish.sex == FEMALE),
            "size": size_slope * size - size_dome * size**2,
            "time": by_time[time_shape],
            "place": of_reaches[getattr(fish, reach)],
        }
        log_odds = sum((effects[factor] for factor in factors), np.zeros(len(fish)))
        return np.asarray(expit(logit(typical) + log_odds - log_odds.mean()))

    return chance


def _standardised(values: np.ndarray) -> np.ndarray:
    return np.asarray((values - values.mean()) / values.std())


def _petersen_bias(river: River, fish: Run) -> float:
    tagged, found = np.asarray(river.tagging(fish)), np.asarray(river.recovery(fish))
    marked, examined, recaptured = (np.bincount(fish.sex, each) for each in (tagged, found, tagged * found))
    return float((marked * examined / recaptured).sum() / len(fish) - 1)
