"""Petersen's estimate within each class of length, added up."""

from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.findings import Finding
from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.analysis.methods.selectivity.measured_fish import MeasuredFish, measured_fish
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.stats.petersen import Floats, petersen, petersen_variance, poisson_limits
from surveys.format.plan import Plan

SIZE_CLASSES = "size_classes"


@dataclass(frozen=True)
class SizeClass:
    number: int  # how many of the plan's bounds its fish reach
    marked: float
    examined: float
    recaptured: float
    estimate: float
    variance: float
    by_sex: tuple[float, ...] = ()  # the estimate by KNOWN_SEXES, if the stratum pools sexes that are known


@dataclass(frozen=True)
class ClassedStratum:
    stratum: Stratum
    classes: tuple[SizeClass, ...] = ()


def class_of(lengths: Floats, plan: Plan) -> np.ndarray:
    return np.searchsorted(plan.size_classes_mm, lengths, side="right")


def size_class_estimates(analysis: Analysis) -> tuple[ClassedStratum, ...]:
    return tuple(_by_class(analysis, pooled) for pooled in analysis.part(planned_fit).strata)


def _by_class(analysis: Analysis, pooled: Stratum) -> ClassedStratum:
    plan, group = analysis.plan, pooled.group
    if pooled.is_constant:
        return ClassedStratum(pooled)
    no_classes = None if plan.size_classes_mm else Finding("no_size_classes")
    fish = pooled.problem or no_classes or measured_fish(analysis, group)
    if isinstance(fish, Finding):
        return ClassedStratum(without_estimate(group, SIZE_CLASSES, fish))
    numbers = class_of(fish.lengths, plan)
    classes = tuple(
        _size_class(n, fish.histories[numbers == n].sum(0), plan) for n in np.unique(numbers).tolist()
    )
    if not group.sex and analysis.fish.carcass_sexes.are_known:
        classes = tuple(_divided_by_sex(each, fish, numbers == each.number) for each in classes)
    if any(not each.marked for each in classes):
        return ClassedStratum(without_estimate(group, SIZE_CLASSES, Finding("size_class_without_marks")))
    fewest = min(each.recaptured for each in classes)
    thin = Finding("thin_size_class", {"fewest": FEWEST_RECAPTURES, "marks": fewest})
    estimate = sum(each.estimate for each in classes)
    stratum = Stratum(
        group,
        SIZE_CLASSES,
        estimate,
        sum(each.variance for each in classes),
        _poisson_limits(classes, plan) if plan.interval == "poisson" else None,
        warnings=(thin,) if fewest < FEWEST_RECAPTURES else (),
        is_blind=sum(each.estimate for each in classes if not each.recaptured) > estimate / 2,
    )
    return ClassedStratum(stratum, classes)


def _size_class(number: int, histories: Floats, plan: Plan) -> SizeClass:
    tagged_only, examined_only, both = histories.tolist()
    counts = (tagged_only + both, examined_only + both, both)
    estimate, variance = petersen(*counts, plan.formula), petersen_variance(*counts, plan.formula)
    return SizeClass(number, *counts, float(estimate), float(variance))


def _divided_by_sex(size_class: SizeClass, fish: MeasuredFish, rows: np.ndarray) -> SizeClass:
    """Return the class with its estimate divided as its carcasses are; or as its tags, if it has none."""
    histories = fish.histories[rows]  # shape (rows, 3): tagged only, examined only, both
    sample = histories[:, 1:].sum(1) if size_class.examined else histories[:, 0]
    by_sex = np.bincount(fish.sexes[rows], sample, len(KNOWN_SEXES))
    return replace(size_class, by_sex=tuple((size_class.estimate * by_sex / by_sex.sum()).tolist()))


def _poisson_limits(classes: tuple[SizeClass, ...], plan: Plan) -> tuple[float, float]:
    ends = [
        petersen(each.marked, each.examined, poisson_limits(each.recaptured), plan.formula)
        for each in classes
    ]
    upper, lower = np.sum(ends, axis=0).tolist()
    return lower, upper
