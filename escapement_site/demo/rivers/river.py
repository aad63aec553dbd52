"""What a simulated river is like, and the fish that return to it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from surveys.format.plan import Plan

REACHES = ("R1", "R2", "R3", "R4", "R5", "R6")  # going upstream
RACK = len(REACHES)  # the position of the hatchery rack, where every fish is counted
SEXES = ("male", "female", "jack", "unknown")
MALE, FEMALE, JACK, UNKNOWN = range(4)
JACK_AGE, ADULT_AGES = 2, (3, 4, 5)
_MALE_AGES, _FEMALE_AGES = (0.35, 0.45, 0.20), (0.08, 0.52, 0.40)
HATCHERY_SHARE, CLIPPED_SHARE = 0.3, 0.25


@dataclass(frozen=True, eq=False)
class Run:
    """An entry for each fish. Times are days from the season's start, and places are positions in REACHES."""

    sex: np.ndarray
    age: np.ndarray
    length: np.ndarray  # fork length, mm
    hatchery: np.ndarray
    clipped: np.ndarray
    arrival: np.ndarray
    death: np.ndarray
    holding: np.ndarray  # where a crew on the spawning grounds would catch it
    reach: np.ndarray  # where it dies

    def __len__(self) -> int:
        return len(self.sex)


Chance = Callable[[Run], ArrayLike]  # for each fish, or one for all


@dataclass(frozen=True)
class River:
    """Each number from `jacks` on is a chance for one fish or one tag."""

    description: str
    run: int = 12_000
    tagging: Chance = lambda fish: 0.06
    recovery: Chance = lambda fish: 0.25
    plan: Plan = field(default_factory=Plan)
    reshape: Callable[[Run], Run] = lambda fish: fish  # makes any other change to the fish that return
    pitch_every_days: int = 3
    tagged_on_grounds: bool = False  # otherwise at the river's mouth
    two_areas: bool = False  # the upper three reaches are a tributary
    all_measured: bool = True  # otherwise only marked carcasses and the scale sample, and the rest is tallied
    carcasses_by_poh: bool = False  # while live fish are measured to the fork
    secondary_marks: bool = False
    carcasses_decay: bool = False  # old ones are harder to see, vanish faster, and are not tagged
    tagged_carcasses_pitched: bool = True  # a carcass is also an unmarked recovery on the day it is tagged
    jacks: float = 0
    strays: float = 0  # holds in the main stem, and spawns in the tributary
    to_rack: float = 0
    missexed: float = 0  # at tagging
    unsexed: float = 0  # at tagging
    unsexed_carcasses: float = 0
    overlooked: float = 0  # a mark that the carcass crew misses
    resurveyed: float = 0
    tag_loss: float = 0
    double_tagged: float = 0
    drop_back: float = 0  # a tagged fish dies or leaves below the surveys


def make_run(river: River, random: Generator) -> Run:
    """Early fish live longer, and spawn higher up."""
    size = river.run
    sex = np.where(random.random(size) < river.jacks, JACK, random.integers(2, size=size))
    male_age, female_age = (random.choice(ADULT_AGES, size, p=ages) for ages in (_MALE_AGES, _FEMALE_AGES))
    age = np.select([sex == MALE, sex == FEMALE], [male_age, female_age], JACK_AGE)
    arrival = random.normal(20, 8, size).clip(0, 44).astype(int)
    hatchery = random.random(size) < HATCHERY_SHARE
    reach = random.normal(3 - (arrival - 20) / 16, 1.8).clip(0, 5).astype(int)
    holding = (reach + random.choice([-1, 0, 1], size, p=[0.2, 0.7, 0.1])).clip(0, 5)
    reach = np.where((reach < 3) & (random.random(size) < river.strays), reach + 3, reach)
    fish = Run(
        sex=sex,
        age=age,
        length=random.normal(770 + 135 * (age - 4), 50).round(),
        hatchery=hatchery,
        clipped=hatchery & (random.random(size) < CLIPPED_SHARE),
        arrival=arrival,
        death=arrival + 5 + random.gamma(6, (11 - arrival / 10) / 6),
        holding=holding,
        reach=np.where(random.random(size) < river.to_rack, RACK, reach),
    )
    return river.reshape(fish)
