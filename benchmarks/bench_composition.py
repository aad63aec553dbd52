"""pHOS and ages where crews sample by quota, and the limits by age where they select by size."""

import os
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from benchmarks.bench_origin import phos_of
from benchmarks.harness import Measurement
from escapement_site.demo.rivers.season import simulate
from estimates.analysis.biology.ages import age_structure
from estimates.analysis.limits.bootstrap import Bootstrap
from estimates.analysis.season import Analysis
from estimates.reports.chapters.composition_verdict import composition_warnings
from surveys.format.columns import FILES, LENGTH_NAMES
from surveys.format.data import SeasonData, make_frame, season_data
from surveys.format.plan import Plan, SeasonInfo
from surveys.format.recommended_plan import with_recommended

SEASONS = int(os.environ.get("SEASONS", "100"))
RUN, TAGGED, RECOVERED, SAMPLED, WEEKS = 7200, 0.1, 0.25, 180, 6
# What each quota is for: a reach, a week, both or neither.
QUOTAS = {"by reach": (1, 0), "by week": (0, 1), "by reach and week": (1, 1), "no quota": (0, 0)}
SIZE_RIVERS = {"gillnet": ("gillnet", True), "selection by size, no lengths": ("size_recovery", False)}


def measure() -> Iterator[Measurement]:
    for number, (name, quota) in enumerate(QUOTAS.items()):
        random = np.random.default_rng([26, number])
        yield from _quota_measurements(name, [quota_season(quota, random) for _ in range(SEASONS)])
    for name, (river, has_lengths) in SIZE_RIVERS.items():
        held = [_age_limits_hold(river, seed, has_lengths) for seed in range(SEASONS)]
        yield Measurement(f"{name}: coverage by age", 100 * float(np.mean(held)), "%", at_least=90)
        yield Measurement(f"{name}: of the youngest age", 100 * float(np.mean(held, axis=0)[0]), "%")


def _quota_measurements(name: str, seasons: list[tuple[SeasonData, float]]) -> Iterator[Measurement]:
    """Hatchery fish are the young ones, so the true share of the first age is the true pHOS."""
    outcomes = []
    for data, truth in seasons:
        phos = phos_of(data)
        at_age = Analysis(replace(data, plan=with_recommended(data.plan))).part(age_structure).at_age.sum(0)
        is_warned = any(composition_warnings(Analysis(data)))
        holds = phos.lower <= truth <= phos.upper
        outcomes.append((phos.value - truth, holds, at_age[0] / at_age.sum() - truth, is_warned))
    bias, coverage, age_bias, warned = (100 * np.mean(outcomes, axis=0)).tolist()
    yield Measurement(f"{name}: bias of pHOS", bias, "points", at_least=-3, at_most=3)
    yield Measurement(f"{name}: coverage of pHOS", coverage, "%", at_least=90)
    yield Measurement(f"{name}: bias of an age's share, recommended", age_bias, "points", 3, -3)
    yield Measurement(f"{name}: Petersen's shares warned of", warned, "%")


def quota_season(quota: tuple[int, int], random: np.random.Generator) -> tuple[SeasonData, float]:
    """Return a season and its true pHOS. Hatchery fish gather in the crowded reach, at the run's peak."""
    reach = random.choice(3, RUN, p=(0.67, 0.22, 0.11))
    week = random.binomial(WEEKS - 1, 0.4, RUN)
    is_hatchery = random.random(RUN) < np.take((0.9, 0.35, 0.1), reach) * np.where(week < 3, 1, 0.4)
    is_tagged = random.random(RUN) < TAGGED
    found = np.flatnonzero(random.random(RUN) < RECOVERED)
    cells = quota[0] * reach[found] * WEEKS + quota[1] * week[found]
    each = SAMPLED // len(np.unique(cells))
    sampled = {fish for cell in np.unique(cells) for fish in found[cells == cell][:each]}

    rows: dict[str, list[dict[str, Any]]] = {name: [] for name in ("recoveries", "origins", "ages")}
    for fish in found:
        label = str(fish) if fish in sampled else ""
        place = {"date": date(2026, 10, 1) + timedelta(weeks=int(week[fish])), "reach": str(reach[fish])}
        mark = "tag" if is_tagged[fish] else "none"
        rows["recoveries"].append(place | {"sex": "female", "mark": mark, "sample": label})
        if label:
            result = {"result": "hatchery", "group": "H"} if is_hatchery[fish] else {"result": "no_mark"}
            rows["origins"].append({"sample": label, "method": "otolith"} | result)
            rows["ages"].append({"sample": label, "age": "3.1" if is_hatchery[fish] else "4.1"})
    rows["reaches"] = [{"reach": name, "stream": "River", "area": "River"} for name in "012"]
    rows["tagging"] = [{"date": date(2026, 9, 1), "reach": "0", "sex": "female", "count": is_tagged.sum()}]
    rows["origin_groups"] = [{"group": "H", "method": "otolith", "marked_share": 1}]
    frames = {name: make_frame(FILES[name], own) for name, own in rows.items()}
    return season_data(SeasonInfo("Simulated", "chinook", 2026), Plan(), frames), float(is_hatchery.mean())


def _age_limits_hold(river: str, seed: int, has_lengths: bool) -> list[bool]:
    """Return, for each age, whether the recommended estimate's full limits hold its true number."""
    season = simulate(river, seed)
    data = replace(season.data, plan=with_recommended(season.data.plan))
    if not has_lengths:
        frames = {"tagging": data.tagging, "recoveries": data.recoveries}
        for name, frame in frames.items():
            frames[name] = frame.assign(**{length: np.nan for length in LENGTH_NAMES if length in frame})
        data = replace(data, tagging=frames["tagging"], recoveries=frames["recoveries"])
    analysis = Analysis(data)
    structure = analysis.part(age_structure)
    limits = analysis.part(Bootstrap).at_age(structure.expansion.estimated)
    truths = [season.truth.by_age[age] for age in structure.ages]
    return [
        bool(each and each.lower <= fish <= each.upper) for each, fish in zip(limits, truths, strict=True)
    ]
