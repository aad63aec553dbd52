"""Whole seasons of known size, simulated fish by fish, at the rates of three published ones.

Nothing here is shared with the bootstrap: fish are tagged, misjudged, stray, are found, overlooked and
resurveyed, and only the crews' records come out.
"""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
from numpy.random import Generator

from surveys.format.columns import REACHES, RECOVERIES, RESURVEYS, TAGGING
from surveys.format.data import SeasonData, make_frame, season_data
from surveys.format.plan import Plan, SeasonInfo

TAGGED_ON, FOUND_ON = date(2026, 9, 1), date(2026, 10, 1)
_OTHER = {"male": "female", "female": "male"}


@dataclass(frozen=True)
class Run:
    """The fish of one sex that first enter one area. Each number is a chance for one fish."""

    area: str
    sex: str
    fish: int
    tagged: float
    misjudged: float = 0
    strays: float = 0
    tag_lost: float = 0  # its secondary mark still shows
    overlooked: float = 0
    resurveyed: float = 0


@dataclass(frozen=True)
class Scenario:
    name: str
    runs: tuple[Run, ...]
    recovery: dict[tuple[str, str], float]  # by area and sex
    plan: Plan = field(default_factory=Plan)

    def truth(self, sex: str = "") -> int:
        return sum(run.fish for run in self.runs if sex in ("", run.sex))


def simulate(scenario: Scenario, random: Generator) -> SeasonData:
    areas = list(dict.fromkeys(run.area for run in scenario.runs))
    rows: dict[str, list[dict[str, Any]]] = {"tagging": [], "recoveries": [], "resurveys": []}
    for run in scenario.runs:
        tagged = random.binomial(run.fish, run.tagged)
        first_tag = len(rows["tagging"])
        wrong = random.random(tagged) < run.misjudged
        release = {"date": TAGGED_ON, "reach": run.area}
        rows["tagging"] += [
            release | {"tag": str(first_tag + n), "sex": _OTHER[run.sex] if wrong[n] else run.sex}
            for n in range(tagged)
        ]
        strayed, untagged_strays = (
            random.random(tagged) < run.strays,
            random.binomial(run.fish - tagged, run.strays),
        )
        for area in areas:
            home = area == run.area
            tags = first_tag + np.flatnonzero(strayed != home)
            untagged = run.fish - tagged - untagged_strays if home else untagged_strays
            _survey(rows, run, area, tags, untagged, scenario.recovery[area, run.sex], random)
    frames = {file.name: make_frame(file, rows[file.name]) for file in (TAGGING, RECOVERIES, RESURVEYS)}
    frames["reaches"] = make_frame(
        REACHES, [{"reach": area, "stream": "River", "area": area} for area in areas]
    )
    return season_data(SeasonInfo(scenario.name, "sockeye", 2026), scenario.plan, frames)


def _survey(
    rows: dict[str, list[dict[str, Any]]],
    run: Run,
    area: str,
    tags: np.ndarray,
    untagged: int,
    rate: float,
    random: Generator,
) -> None:
    found = tags[random.random(len(tags)) < rate]
    seen = found[random.random(len(found)) >= run.overlooked]
    overlooked, unmarked = len(found) - len(seen), random.binomial(untagged, rate)
    carcass = {"date": FOUND_ON, "reach": area, "sex": run.sex}
    rows["recoveries"] += [
        carcass | ({"mark": "secondary", "tagged_in": run.area} if lost else {"mark": "tag", "tag": str(tag)})
        for tag, lost in zip(seen, random.random(len(seen)) < run.tag_lost, strict=True)
    ]
    rows["recoveries"].append(carcass | {"count": unmarked + overlooked})
    if run.resurveyed:
        missed, others = random.binomial([overlooked, unmarked + len(seen)], run.resurveyed)
        rows["resurveys"].append(carcass | {"examined": missed + others, "tags_found": missed})
