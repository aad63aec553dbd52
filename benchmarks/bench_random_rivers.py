"""The recommended estimate and the verdict on rivers drawn at random, with records kept in a random way.

SEASONS=300 gives a quick look. The priors and the verdict's thresholds were settled on seeds from 1,000,000
up, and the figures reported are from seed 0 up. FIRST_SEED=1000000 runs the former.
"""

import os
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement
from benchmarks.random_rivers import random_river
from benchmarks.record_keeping import COMPLETE, random_way
from escapement_site.demo.rivers.season import simulate_river
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.escapement.recommendation import recommended_escapement
from estimates.analysis.methods.recommended.study import records_made_alike
from estimates.analysis.season import Analysis
from estimates.analysis.verdict.bias import verdict_on

SEASONS = 3_000


def trial(seed: int) -> dict[str, float | str]:
    """Return one season's outcome. Only the two estimates and the verdict are computed."""
    random = np.random.default_rng(seed)
    drawn, way = random_river(random), random_way(random)
    season = simulate_river(drawn.river, random)
    analysis, truth = Analysis(way(season.data, random)), season.truth.escapement
    planned = analysis.part(adopted_escapement).total()
    escapement = analysis.part(recommended_escapement)
    recommended = escapement and escapement.total()
    if not (planned and recommended) or analysis.failures:
        raise RuntimeError(f"Seed {seed} has no estimate.")
    verdict, alike = verdict_on(analysis), analysis.part(records_made_alike)
    return {
        "way": way.__name__,
        "complete": way in COMPLETE,
        "valid": drawn.petersen_is_valid,
        "petersen_bias": drawn.petersen_bias,
        "recaptures": alike.study.marks_seen,
        "remedied": bool(set(alike.remedies.values()) - {"by_fin"}),
        "planned_error": planned.estimate / truth - 1,
        "planned_holds": planned.lower <= truth <= planned.upper,
        "error": recommended.estimate / truth - 1,
        "holds": recommended.lower <= truth <= recommended.upper,
        "state": verdict.state,
        "reason": verdict.reason,
    }


def measure() -> Iterator[Measurement]:
    first = int(os.environ.get("FIRST_SEED", 0))
    seeds = range(first, first + int(os.environ.get("SEASONS", SEASONS)))
    return measurements(pd.DataFrame([trial(seed) for seed in seeds]))


def measurements(seasons: pd.DataFrame) -> Iterator[Measurement]:
    valid = seasons[seasons["valid"]]
    yield _mean("Petersen is valid, told that it is probably biased", valid["state"] == "biased", at_most=6)
    yield _mean("Petersen is valid, told that the test is inconclusive", valid["reason"] == "inconclusive")
    yield _mean("Petersen is valid, bias", valid["error"], at_most=3, at_least=-3)
    yield _mean("Petersen is valid, coverage", valid["holds"], at_least=90)
    for way, kept in valid.groupby("way"):
        # Petersen's estimate is unbiased here, so taking its error away removes noise and no bias.
        bias = kept["error"] - kept["planned_error"]
        yield _mean(f"Petersen is valid, {way}, bias", bias, at_most=3, at_least=-3)
    complete = seasons[seasons["complete"]]
    yield _mean("complete records, taken to be unlike", complete["remedied"])

    uneven = seasons[~seasons["valid"] & (seasons["recaptures"] >= 150)]
    yield _mean("uneven, 150 recaptures or more, coverage", uneven["holds"], at_least=90)
    yield _mean("the same, complete records", uneven.loc[uneven["complete"], "holds"], at_least=90)

    off = seasons[seasons["petersen_bias"].abs() >= 0.1]
    yield _mean("Petersen is off by a tenth, its bias", off["petersen_bias"].abs())
    yield _mean("Petersen is off by a tenth, its coverage", off["planned_holds"])
    yield _mean("Petersen is off by a tenth, told that it is probably biased", off["state"] == "biased")
    yield _mean("Petersen is off by a tenth, told of no sign of bias", off["state"] == "no_sign")
    yield _mean("Petersen is off by a tenth, coverage", off["holds"])
    excused = off["holds"] | (off["state"] == "cannot_judge")
    yield _mean("Petersen is off by a tenth, covered or cannot be judged", excused, at_least=90)
    for name, chosen, most in (
        ("complete records, 60 to 149 recaptures", off["complete"] & off["recaptures"].between(60, 149), 5),
        ("complete records, 150 recaptures or more", off["complete"] & (off["recaptures"] >= 150), 5),
        ("complete records, under 60 recaptures", off["complete"] & (off["recaptures"] < 60), None),
        ("incomplete records", ~off["complete"], None),
    ):
        remaining = (off["error"] * np.sign(off["petersen_bias"]))[chosen]
        yield _mean(f"Petersen is off by a tenth, {name}, bias that remains", remaining, at_most=most)
        yield _mean(f"Petersen is off by a tenth, {name}, coverage", off.loc[chosen, "holds"])

    advised = seasons[seasons["state"] == "biased"]
    closer = advised["error"].abs() < advised["planned_error"].abs()
    yield _mean("advised to adopt the recommended estimate, it is the closer", closer)
    yield _mean("advised to adopt it, its error", advised["error"].abs())
    yield _mean("advised to adopt it, Petersen's error", advised["planned_error"].abs())


def _mean(
    name: str, shares: pd.Series, at_most: float | None = None, at_least: float | None = None
) -> Measurement:
    """Return the mean as a percentage, with its standard error and the number of seasons."""
    percent = 100 * shares.astype(float)
    unit = f"% (standard error {percent.sem():.1f}, {len(percent)} seasons)"
    return Measurement(name, percent.mean(), unit, at_most, at_least)
