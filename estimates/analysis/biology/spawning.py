"""Spawning success, effective females and fecundity."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.biology.specimens import in_age_order
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.expansion import expansion
from estimates.analysis.escapement.weights import sample_weights
from estimates.analysis.escapement.whole_return import natural_spawners_by_group
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.stats.describe import Description, describe


@dataclass(frozen=True)
class Spawning:
    """`area` is "" for the season. `females` is the natural spawners of the strata that were sampled."""

    area: str
    sampled: int
    success_pct: float
    females: float | None = None
    partial: bool = False  # some females are in a stratum with no sample, and are left out

    @property
    def effective_females(self) -> float | None:
        return None if self.females is None else self.females * self.success_pct / 100


def spawning(analysis: Analysis) -> list[Spawning]:
    """Each stratum's success weighs as its females do; without an estimate of them, as its sample does."""
    strata, carcasses = analysis.part(expansion), analysis.part(season_records).carcasses
    scored = carcasses.has("sex", "female") & np.isfinite(carcasses["spawned"])
    scored &= carcasses["gear"] != "rack"  # those had no chance to spawn
    spawners = analysis.part(natural_spawners_by_group)
    sizes = np.array([spawners.get(stratum.group, 0.0) for stratum in strata.strata])
    stratum, spawned, counts = strata.stratum_of(carcasses), carcasses["spawned"], carcasses["count"]
    weights = analysis.part(sample_weights).carcasses
    by_stratum = [
        describe(spawned, counts * (scored & (stratum == at)), weights) for at in range(len(strata.strata))
    ]
    success = np.array([sample.mean or 0.0 for sample in by_stratum])
    has_sample = np.array([sample.size > 0 for sample in by_stratum], dtype=bool)
    results = []
    for area in (*dict.fromkeys(analysis.data.reaches["area"]), ""):
        sample = describe(spawned, counts * (scored & (carcasses.has("area", area) if area else True)))
        females = strata.mask(strata.escapement.select(area, "female"))
        size = float(sizes[females & has_sample].sum())
        if size:
            weighted = float(success @ (sizes * females)) / size
            results.append(
                Spawning(area, sample.size, weighted, size, bool(sizes[females & ~has_sample].any()))
            )
        elif sample.mean is not None:
            results.append(Spawning(area, sample.size, sample.mean))
    return results


def fecundity_samples(analysis: Analysis) -> pd.DataFrame:
    """The file's rows, with `estimated` from the subsample and the `eggs` that stand for each female."""
    rows = analysis.data.fecundity
    estimated = rows["subsample_eggs"] * rows["skein_g"] / rows["subsample_g"].where(rows["subsample_g"] > 0)
    eggs = rows["counted_eggs"].fillna(estimated) + rows["loose_eggs"].fillna(0)
    return rows.assign(estimated=estimated, eggs=eggs).sort_values(["sample", "age", "eggs"])


def fecundity_by_age(analysis: Analysis) -> dict[str, tuple[Description, Description]]:
    """Eggs and standard length by age, and under "" for all the females, aged or not."""
    rows = analysis.part(fecundity_samples).dropna(subset="eggs")
    groups = {age: rows[rows["age"] == age] for age in in_age_order(rows["age"])} | {"": rows}
    return {
        age: (_each_once(group["eggs"]), _each_once(group["standard_length_mm"]))
        for age, group in groups.items()
        if len(group)
    }


def _each_once(values: pd.Series) -> Description:
    return describe(values.to_numpy(dtype=float), np.ones(len(values)))
