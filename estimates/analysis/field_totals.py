"""The field counts behind one stratum, before the corrections."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.escapement import Stratum
from estimates.analysis.season import Analysis
from surveys.format.plan import Plan


@dataclass(frozen=True)
class FieldTotal:
    """Fish recorded, and those that then leave: early carcasses, and by each of `Fish.exclusions`."""

    recorded: int
    early: int
    excluded: tuple[int, ...]


@dataclass(frozen=True)
class FieldTotals:
    areas: tuple[str, ...]
    sexes: tuple[str, ...]
    tags: FieldTotal
    carcasses: FieldTotal
    marks: FieldTotal


def recorded_sexes(sex: str, plan: Plan) -> tuple[str, ...]:
    """The sexes, as crews record them, that a mark-recapture stratum takes in."""
    males = ("male", "jack") if plan.jacks == "with_males" else ("male",)
    pooled = ("male", "female") if plan.jacks == "none" else ("male", "female", "jack")
    return {"male": males, "": pooled}.get(sex, (sex,))


def field_totals(analysis: Analysis, stratum: Stratum) -> FieldTotals:
    areas = (stratum.area,) if stratum.area else analysis.counts.areas
    sexes = recorded_sexes(stratum.sex, analysis.plan)
    releases, carcasses, rules = (
        analysis.fish.releases,
        analysis.fish.carcasses,
        len(analysis.fish.exclusions),
    )
    tagged, found = (
        (rows["area"].isin(areas) & rows["sex"].isin(sexes)).to_numpy() for rows in (releases, carcasses)
    )
    marks = found & carcasses["marked"].to_numpy()
    return FieldTotals(
        areas,
        sexes,
        _total(releases, tagged, rules),
        _total(carcasses, found, rules),
        _total(carcasses, marks, rules),
    )


def _total(rows: pd.DataFrame, wanted: np.ndarray, rules: int) -> FieldTotal:
    count, rule = rows["count"].to_numpy() * wanted, rows["rule"].to_numpy()
    early = rows["early"].to_numpy() if "early" in rows else np.zeros(len(rows), dtype=bool)
    excluded = tuple(int(count[~early & (rule == number)].sum()) for number in range(rules))
    return FieldTotal(int(count.sum()), int(count[early].sum()), excluded)
