"""The projection's error and coverage, on simulated rivers and on any real ones that are at hand."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement
from escapement_site.demo.fence import daily_run
from estimates.analysis.in_season.calendar import align
from estimates.stats.petersen import Floats
from estimates.stats.projection import FEWEST_YEARS, Projection, project, project_each_year

# Other people's daily counts, which a clone does not have.
REAL_RIVERS = Path(__file__).resolve().parents[2] / "shared" / "peer-cases" / "in-season"
MOST_ERROR_PCT = {0.25: 28, 0.5: 18, 0.75: 10}  # by the share of the run that has usually passed
SIMULATED_RIVERS, SIMULATED_YEARS = 8, 30
FIRST_TESTED_YEAR = 10  # of a river, where only earlier years are used


def measure() -> Iterator[Measurement]:
    random = np.random.default_rng(28)
    simulated = [
        np.array([daily_run(random) for _ in range(SIMULATED_YEARS)]) for _ in range(SIMULATED_RIVERS)
    ]
    yield from _scores("simulated", simulated)
    files = [path for path in sorted(REAL_RIVERS.glob("*.csv")) if path.read_text().startswith("date,count")]
    if files:
        yield from _scores("real", [_years_of(path) for path in files])


def _years_of(path: Path) -> Floats:
    counts = pd.read_csv(path, parse_dates=["date"])
    daily = dict(zip(counts["date"].dt.date, counts["count"], strict=True))
    return align({date(2100, 7, 1): 0}, daily, 2100).others


def _scores(name: str, rivers: list[Floats]) -> Iterator[Measurement]:
    left_out: list[tuple[Projection, float]] = []
    from_five: list[tuple[Projection, float]] = []
    for share, most_error in MOST_ERROR_PCT.items():
        errors = []
        for years in rivers:
            totals = years.sum(axis=1)
            days = int(np.argmax((years.cumsum(axis=1) / totals[:, None]).mean(axis=0) >= share)) + 1
            pairs = list(zip(project_each_year(years, days), totals, strict=True))
            errors += [abs(projection.estimate / total - 1) for projection, total in pairs]
            left_out += pairs
            for year in range(FIRST_TESTED_YEAR, len(years)):
                from_five.append(
                    (project(years[year, :days], years[year - FEWEST_YEARS : year]), totals[year])
                )
        error = 100 * float(np.median(errors))
        yield Measurement(f"{name}: median error with {share:.0%} passed", error, "%", most_error)
    yield Measurement(f"{name}: 80% limits hold", _held_pct(left_out, 0.8), "%", 86, 76)
    yield Measurement(f"{name}: 95% limits hold", _held_pct(left_out, 0.95), "%", at_least=92)
    yield Measurement(f"{name}, five years: 80% limits hold", _held_pct(from_five, 0.8), "%", at_least=72)
    yield Measurement(f"{name}, five years: 95% limits hold", _held_pct(from_five, 0.95), "%", at_least=89)


def _held_pct(pairs: list[tuple[Projection, float]], level: float) -> float:
    limits = np.array([projection.limits(level) for projection, _ in pairs])
    totals = np.array([total for _, total in pairs])
    return 100 * float(np.mean((limits[:, 0] <= totals) & (totals <= limits[:, 1])))
