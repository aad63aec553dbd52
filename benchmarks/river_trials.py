"""Run the real analysis on simulated rivers, and score the recommended estimate against their truth."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from escapement_site.demo.rivers.season import SimulatedSeason, simulate
from estimates.analysis.biology.ages import age_structure
from estimates.analysis.core import Analysis, Part
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.hatchery.contribution import contribution
from estimates.analysis.strata.results import StrataSum
from estimates.reports.chapters.verdict import bias_blocks
from estimates.reports.document import Notice
from surveys.format.recommended_plan import with_recommended


@dataclass(frozen=True)
class Outcome:
    """One estimate, with each number as a share of the truth."""

    estimate: float
    lower: float
    upper: float

    @property
    def holds(self) -> bool:
        return self.lower <= 1 <= self.upper


@dataclass(frozen=True)
class Trial:
    """One season. `planned` and `recommended` are by area, with "" for the whole."""

    planned: dict[str, Outcome]
    recommended: dict[str, Outcome]
    ages: dict[str, float]
    hatchery: float
    warned: bool


@dataclass(frozen=True)
class Score:
    """Percentages, but for `width_ratio`. `half_width` is of the limits, as a share of the estimate."""

    bias: float
    coverage: float
    half_width: float
    width_ratio: float
    planned_bias: float
    planned_coverage: float
    warned: float
    warned_when_missed: float | None
    worst_age: float
    hatchery: float


class _Adopted(Analysis):
    """The same season with the recommended estimate adopted. It reuses what an adoption cannot change."""

    def __init__(self, planned: Analysis) -> None:
        super().__init__(replace(planned.data, plan=with_recommended(planned.plan)))
        self._planned, self.fish, self.counts = planned, planned.fish, planned.counts

    def part(self, subject: Callable[[Analysis], Part]) -> Part:
        is_shared = subject.__module__.split(".")[2] in ("fieldwork", "strata", "methods")
        return self._planned.part(subject) if is_shared else super().part(subject)


def run_trials(river: str, seasons: int) -> list[Trial]:
    return [trial_of(simulate(river, seed)) for seed in range(seasons)]


def trial_of(season: SimulatedSeason) -> Trial:
    data, truth = season.data, season.truth
    planned = Analysis(data)
    adopted = _Adopted(planned)
    structure = adopted.part(age_structure)
    at_age = dict(zip(structure.ages, structure.at_age.sum(0), strict=True))
    by_area = truth.by_area if "area" in data.plan.stratify_by else {}
    sizes = {"": truth.escapement} | by_area

    def outcomes(analysis: Analysis) -> dict[str, Outcome]:
        escapement = analysis.part(adopted_escapement)
        return {area: _outcome(escapement.total(area), size) for area, size in sizes.items()}

    return Trial(
        planned=outcomes(planned),
        recommended=outcomes(adopted),
        ages={age: float(at_age.get(age, 0)) / fish for age, fish in truth.by_age.items()},
        hatchery=float(adopted.part(contribution).a.fish.sum()) / truth.hatchery,
        warned=any(isinstance(block, Notice) and block.level == "warning" for block in bias_blocks(planned)),
    )


def _outcome(total: StrataSum | None, truth: int) -> Outcome:
    return (
        Outcome(total.estimate / truth, total.lower / truth, total.upper / truth)
        if total
        else Outcome(0, 0, 0)
    )


def score(trials: list[Trial], area: str = "") -> Score:
    ours, theirs = ([getattr(trial, side)[area] for trial in trials] for side in ("recommended", "planned"))
    widths, planned_widths = (np.array([each.upper - each.lower for each in side]) for side in (ours, theirs))
    missed = [trial.warned for trial in trials if not trial.planned[area].holds]
    ages = [_percent([trial.ages[age] for trial in trials]) - 100 for age in trials[0].ages]
    return Score(
        bias=_percent([each.estimate for each in ours]) - 100,
        coverage=_percent([each.holds for each in ours]),
        half_width=50 * float(np.median(widths / [each.estimate or 1 for each in ours])),
        width_ratio=float(np.median(widths) / np.median(planned_widths)),
        planned_bias=_percent([each.estimate for each in theirs]) - 100,
        planned_coverage=_percent([each.holds for each in theirs]),
        warned=_percent([trial.warned for trial in trials]),
        warned_when_missed=_percent(missed) if missed else None,
        worst_age=max(ages, key=abs),
        hatchery=_percent([trial.hatchery for trial in trials]) - 100,
    )


def _percent(values: list[float] | list[bool]) -> float:
    return 100 * float(np.mean(values))
