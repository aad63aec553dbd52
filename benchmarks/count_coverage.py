"""Score the estimators of counts on simulated runs."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.random import Generator

from benchmarks import counted_runs as runs
from benchmarks.counted_runs import REACH_SHARES, River, passage_rows, walk_rows
from estimates.analysis.methods.counts.passage import PassageArea, estimate_passage_area
from estimates.analysis.methods.counts.result import CountEstimate
from estimates.analysis.methods.counts.rounds import Walks
from estimates.analysis.methods.counts.sites import counts_of
from estimates.analysis.methods.counts.walk_estimators import estimate_walks
from estimates.analysis.methods.counts.walks import ESTIMATORS, WalkedArea
from estimates.stats.expansion_factor import Calibration, calibrate
from surveys.format.columns import PASSAGE, WALKS
from surveys.format.data import make_frame
from surveys.format.plan import CountPlan

RIVERS = (
    River("even"),
    River("skewed", timing="skewed"),
    River("small", fish=120),
    River("noisy", count_cv=0.3),
    River("sparse", days_between_walks=10),
    River("patchy", reaches_missed=0.2),
    River("flood", flood_days=5),
    River("long flood", flood_days=12),
    River("two peaks", timing="two peaks"),
    River("starts late", counted=(0.2, 1)),
    River("ends a little early", counted=(0, 0.95)),
    River("cut short", counted=(0, 0.65)),
    River("skewed and cut short", timing="skewed", counted=(0, 0.85)),
    River("early trickle", timing="early trickle"),
)
SITES = {"fence": None, "tower": 10}  # the minutes counted in each hour
CALIBRATION_YEARS = 25  # drawn afresh for each season, so that no one calibration's luck decides the score
EARLIER_YEARS = 150


@dataclass
class Score:
    ratios: list[float] = field(default_factory=list)  # of the estimate to the truth
    held: list[bool] = field(default_factory=list)
    warned: list[bool] = field(default_factory=list)  # no estimate at all counts as a warning
    wide: list[bool] = field(default_factory=list)  # the upper limit is over three times the estimate

    def add(self, result: CountEstimate, truth: float) -> None:
        lower, upper = result.limits or (result.estimate or 0.0, result.estimate or 0.0)
        self.ratios += [] if result.estimate is None else [result.estimate / truth]
        self.held.append(lower - 0.5 <= truth <= upper + 0.5)
        self.wide.append(upper > 3 * (result.estimate or upper))
        self.warned.append(bool(result.warnings or result.problem))

    @property
    def bias_pct(self) -> float:
        """Of the median, since a curve with no end in sight can be any size."""
        return 100 * (float(np.median(self.ratios)) - 1)

    @property
    def held_unwarned(self) -> list[bool]:
        return [held for held, warned in zip(self.held, self.warned, strict=True) if not warned]


def score_walks(river: River, seasons: int, random: Generator) -> dict[str, Score]:
    earlier = earlier_indices(river, random)
    scores = {estimator: Score() for estimator in ESTIMATORS}
    for _ in range(seasons):
        walks = Walks.of(make_frame(WALKS, walk_rows(river, random)))
        indices = random.choice(earlier, CALIBRATION_YEARS, replace=False)
        factor = calibrate(indices, np.full(len(indices), river.fish), np.zeros(len(indices)))
        for estimator, score in scores.items():
            area = WalkedArea(plan_for("Creek", estimator, factor), tuple(REACH_SHARES), walks)
            score.add(estimate_walks(area, estimator), river.fish)
    return scores


def score_site(river: River, minutes: int | None, seasons: int, random: Generator) -> Score:
    score = Score()
    for _ in range(seasons):
        counts = counts_of(make_frame(PASSAGE, passage_rows(river, minutes, random)))
        score.add(estimate_passage_area(PassageArea(CountPlan("Creek"), ("Lower",), counts)), river.fish)
    return score


def score_gaps(pulse_sd: float, seasons: int, random: Generator) -> Score:
    score = Score()
    for _ in range(seasons):
        rows, truth = runs.gapped_fence_rows(pulse_sd, random)
        counts = counts_of(make_frame(PASSAGE, rows))
        score.add(estimate_passage_area(PassageArea(CountPlan("Creek"), ("Lower",), counts)), truth)
    return score


def earlier_indices(river: River, random: Generator) -> list[float]:
    """Of other years on the same river, when a fence gave the truth and the walks saw the whole run."""
    whole, indices = replace(river, counted=(0, 1), flood_days=0), []
    for _ in range(EARLIER_YEARS):
        walks = Walks.of(make_frame(WALKS, walk_rows(whole, random)))
        index = WalkedArea(CountPlan("Creek"), tuple(REACH_SHARES), walks).peak_index
        indices += [index.fish] if index else []
    return indices


def plan_for(area: str, estimator: str, factor: Calibration) -> CountPlan:
    return CountPlan(
        area,
        estimator,  # type: ignore[arg-type]
        survey_life_days=runs.SURVEY_LIFE,
        survey_life_se=runs.SURVEY_LIFE * runs.LIFE_CV,
        observer_efficiency=runs.EFFICIENCY,
        observer_efficiency_se=runs.EFFICIENCY * runs.EFFICIENCY_CV,
        peak_factor=factor.factor,
        peak_factor_sd=factor.sd,
        fish_per_redd=runs.FISH_PER_REDD,
        fish_per_redd_se=runs.FISH_PER_REDD * runs.FISH_PER_REDD_CV,
    )
