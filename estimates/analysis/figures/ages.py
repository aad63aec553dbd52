"""The figures of age."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.biology.ages import age_structure, reclassified
from estimates.analysis.biology.specimens import specimens
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import OUTSIDE
from estimates.analysis.figure import FIGURE_SEXES, Figure
from estimates.analysis.figures.escapement import sexes_within


def figures(analysis: Analysis) -> Iterator[Figure]:
    yield from _shares(analysis)
    if analysis.plan.escapement_by_age:
        yield from _escapement(analysis)
    for result in reclassified(analysis):
        yield Figure("escapement_reclassified", result.area, "male", "", result.true_males)
        yield Figure("escapement_reclassified", result.area, "jack", "", result.true_jacks)


def _shares(analysis: Analysis) -> Iterator[Figure]:
    sampled, plan = analysis.part(specimens), analysis.plan
    rows, age = sampled.rows, sampled.rows.positions("age", sampled.ages)
    areas = dict.fromkeys(analysis.data.reaches["area"]) if plan.composition == "by_area" else ()
    for sex in (sex for sex in FIGURE_SEXES if sex != "jack" or plan.jacks != "with_males"):
        of_sex = (age != OUTSIDE) & rows.among("sex", sexes_within(sex, plan))
        for area in (*areas, ""):
            fish = of_sex & (rows.has("area", area) if area else True)
            aged = np.bincount(age[fish], rows["weight"][fish], len(sampled.ages))
            for name, count in zip(sampled.ages, aged, strict=True) if aged.any() else ():
                yield Figure("age_pct", area, sex, name, 100 * count / aged.sum())


def _escapement(analysis: Analysis) -> Iterator[Figure]:
    structure = analysis.part(age_structure)
    for area, sex, mask in structure.expansion.selections():
        if structure.has_ages[mask].any():
            estimates = zip(structure.at_age[mask].sum(0), structure.standard_errors(mask), strict=True)
            for age, (fish, error) in zip(structure.ages, estimates, strict=True):
                yield Figure("escapement_at_age", area, sex, age, fish)
                yield Figure("escapement_at_age_se", area, sex, age, error)
            if unaged := structure.unaged(mask):
                yield Figure("escapement_unaged", area, sex, "", unaged)
