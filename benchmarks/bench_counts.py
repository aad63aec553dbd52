"""The estimators of counts on simulated runs of known size, and the time that 60 streams take."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.count_coverage import RIVERS, SITES, Score, plan_for, score_gaps, score_site, score_walks
from benchmarks.counted_runs import FIRST_DAY, REACH_SHARES, passage_rows, walk_rows
from benchmarks.harness import Measurement, median_seconds
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.methods.counts.walks import ESTIMATORS
from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.stats.expansion_factor import Calibration
from surveys.format.columns import FILES
from surveys.format.data import SeasonData, make_frame, season_data
from surveys.format.plan import Plan, SeasonInfo

SEASONS = 200
PULSES = {"mild pulses": 0.4, "strong pulses": 0.8, "freshets": 1.3}  # the SD of a day's log count
STREAMS = 60
LEAST_COVERAGE = 90
FEWEST_TO_JUDGE = 50  # seasons with no warning; a coverage from fewer is mostly chance


def measure() -> Iterator[Measurement]:
    data = many_streams()
    figures = median_seconds(lambda: all_figures(Analysis(data)))
    report = median_seconds(lambda: build_report(Analysis(data)))
    yield Measurement(f"{STREAMS} streams: every figure", figures, "s", 1)
    yield Measurement(f"{STREAMS} streams: the figures and the report", report, "s")
    unwarned: dict[str, list[bool]] = {}
    for number, river in enumerate(RIVERS):
        random = np.random.default_rng(number)
        scores = score_walks(river, SEASONS, random)
        scores |= {site: score_site(river, minutes, SEASONS, random) for site, minutes in SITES.items()}
        for estimator, score in scores.items():
            yield from _measurements(f"{river.name}, {estimator}", score)
            unwarned.setdefault(estimator, []).extend(score.held_unwarned)
        wide = _pct(scores["trapezoid"].wide)
        yield Measurement(f"{river.name}, trapezoid: upper limit over three times the estimate", wide, "%")
    for name, pulse_sd in PULSES.items():
        score = score_gaps(pulse_sd, 2 * SEASONS, np.random.default_rng(26))
        yield from _measurements(f"a gap where the fish are, {name}", score)
    for estimator, held in unwarned.items():
        yield Measurement(
            f"all rivers, {estimator}: coverage with no warning", _pct(held), "%", None, LEAST_COVERAGE
        )


def _measurements(name: str, score: Score) -> Iterator[Measurement]:
    yield Measurement(f"{name}: bias", score.bias_pct, "%")
    yield Measurement(f"{name}: coverage", _pct(score.held), "%")
    yield Measurement(f"{name}: warned", _pct(score.warned), "%")
    if len(score.held_unwarned) >= FEWEST_TO_JUDGE:
        yield Measurement(
            f"{name}: coverage with no warning", _pct(score.held_unwarned), "%", None, LEAST_COVERAGE
        )


def _pct(outcomes: list[bool]) -> float:
    return 100 * float(np.mean(outcomes))


def many_streams() -> SeasonData:
    """Four fences, two towers and the rest walked in three reaches, each with 30 aged carcasses."""
    random, counts = np.random.default_rng(60), []
    files: dict[str, list[dict[str, Any]]] = {name: [] for name in FILES}
    for number in range(STREAMS):
        name, river, is_walked = f"Creek {number + 1}", RIVERS[number % len(RIVERS)], number >= 6
        place = {"stream": name, "area": name, "method": "walks" if is_walked else "passage"}
        files["reaches"] += [place | {"reach": f"{name} {reach}"} for reach in REACH_SHARES]
        rows = (
            walk_rows(river, random) if is_walked else passage_rows(river, 10 if number < 2 else None, random)
        )
        files[place["method"]] += [row | {"reach": f"{name} {row['reach']}"} for row in rows]
        if is_walked:
            counts.append(plan_for(name, list(ESTIMATORS)[number % len(ESTIMATORS)], Calibration(30, 2, 0.4)))
        for fish in range(30):
            sample, sex = f"{number}-{fish}", random.choice(["male", "female"])
            files["recoveries"].append(
                {"date": FIRST_DAY, "reach": f"{name} Lower", "sex": sex, "sample": sample}
            )
            files["ages"].append({"sample": sample, "age": random.choice(["4.2", "4.2", "5.2"])})
    frames = {name: make_frame(FILES[name], rows) for name, rows in files.items()}
    return season_data(
        SeasonInfo("Many streams", "sockeye", FIRST_DAY.year), Plan(counts=tuple(counts)), frames
    )
