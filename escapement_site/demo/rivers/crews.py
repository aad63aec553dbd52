"""Which fish the crews tag and find."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from escapement_site.demo.rivers.river import FEMALE, JACK, MALE, RACK, UNKNOWN, River, Run

_CARCASS_SURVEYS = range(7, 85, 7)
_TAGGED_AT_FIRST_SIGHT = 0.4


@dataclass(frozen=True, eq=False)
class Releases:
    fish: np.ndarray  # positions in the run
    day: np.ndarray
    reach: np.ndarray
    sex: np.ndarray  # as judged
    second_tag: np.ndarray


@dataclass(frozen=True, eq=False)
class Finds:
    fish: np.ndarray
    day: np.ndarray
    sex: np.ndarray
    first_sight: np.ndarray  # the only time that a carcass is sampled
    tag: np.ndarray
    second_tag: np.ndarray
    secondary_mark: np.ndarray
    overlooked: np.ndarray


@dataclass(frozen=True, eq=False)
class Fieldwork:
    spawned: np.ndarray  # for each fish of the run: it reached the spawning grounds
    releases: Releases
    finds: Finds


def tag_live_fish(river: River, fish: Run, random: Generator) -> Fieldwork:
    def happens(chance: ArrayLike) -> np.ndarray:
        return np.asarray(random.random(len(fish)) < np.asarray(chance))

    tagged = happens(river.tagging(fish))
    doubled, left = tagged & happens(river.double_tagged), tagged & happens(river.drop_back)
    tag, second_tag = tagged & ~happens(river.tag_loss), doubled & ~happens(river.tag_loss)
    punch = tagged & river.secondary_marks
    overlooked = (tag | second_tag | punch) & happens(river.overlooked) & (fish.reach != RACK)
    mistaken_for = np.select([fish.sex == MALE, fish.sex == JACK], [FEMALE, MALE], MALE)
    judged = np.where(
        happens(river.unsexed), UNKNOWN, np.where(happens(river.missexed), mistaken_for, fish.sex)
    )
    out = np.flatnonzero(tagged)
    found = np.flatnonzero((happens(river.recovery(fish)) | (fish.reach == RACK)) & ~left)
    return Fieldwork(
        spawned=~left,
        releases=Releases(
            out, fish.arrival[out], fish.holding[out] * river.tagged_on_grounds, judged[out], doubled[out]
        ),
        finds=Finds(
            fish=found,
            day=river.pitch_every_days * np.ceil(fish.death[found] / river.pitch_every_days).astype(int),
            sex=np.where(happens(river.unsexed_carcasses), UNKNOWN, fish.sex)[found],
            first_sight=np.ones(len(found), dtype=bool),
            tag=(tag & ~overlooked)[found],
            second_tag=(second_tag & ~overlooked)[found],
            secondary_mark=(punch & ~overlooked)[found],
            overlooked=overlooked[found],
        ),
    )


def tag_carcasses(river: River, fish: Run, random: Generator) -> Fieldwork:
    """Weekly surveys. A carcass is tagged or chopped at first sight, and chopped at the second."""
    size, decay = len(fish), river.carcasses_decay
    gone = fish.death + (15 * random.weibull(2, size) if decay else random.exponential(13, size))
    tagged_on, chopped_on = np.zeros((2, size), dtype=int)
    for day in _CARCASS_SURVEYS:
        days_dead = day - fish.death
        chance = 0.55 * np.exp(-days_dead / 20) if decay else 0.4
        seen = (days_dead > 0) & (day < gone) & (chopped_on == 0) & (random.random(size) < chance)
        fit_to_tag = (tagged_on == 0) & ((days_dead < 7) | (not decay))
        tagging = seen & fit_to_tag & (random.random(size) < _TAGGED_AT_FIRST_SIGHT)
        tagged_on[tagging], chopped_on[seen & ~tagging] = day, day
    out, chopped = np.flatnonzero(tagged_on), np.flatnonzero(chopped_on)
    pitched = out if river.tagged_carcasses_pitched else out[:0]
    found = np.concatenate([chopped, pitched])
    marked = np.concatenate([tagged_on[chopped] > 0, np.zeros(len(pitched), dtype=bool)])
    never = np.zeros(len(found), dtype=bool)
    return Fieldwork(
        spawned=np.ones(size, dtype=bool),
        releases=Releases(
            out, tagged_on[out], fish.reach[out], fish.sex[out], np.zeros(len(out), dtype=bool)
        ),
        finds=Finds(
            fish=found,
            day=np.concatenate([chopped_on[chopped], tagged_on[pitched]]),
            sex=fish.sex[found],
            first_sight=~marked,
            tag=marked,
            second_tag=never,
            secondary_mark=never,
            overlooked=never,
        ),
    )
