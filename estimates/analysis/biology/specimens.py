"""The fish that gave scales or were measured as carcasses, each with what the labs found."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.weights import age_weights
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records
from surveys.format.columns import LENGTH_NAMES, TAGGING

LENGTH_HEADINGS = {column: name[0].upper() + name[1:] for column, name in LENGTH_NAMES.items()}
_SHARED = [
    "date",
    "area",
    "section",
    "place",
    "sex",
    "count",
    "adipose",
    "sample",
    "head",
    *(name for name in LENGTH_NAMES if name in TAGGING.by_name),
]


@dataclass(frozen=True, eq=False)
class Specimens:
    """`rows` also have `age` ("" if unknown), `at_lab`, and `sex_class`, which may put jacks with males.

    Each has a `weight`, and its place in `Fish` under `carcass` or `live`, with OUTSIDE under the other.
    """

    rows: Records
    ages: tuple[str, ...]
    lengths: tuple[str, ...]  # the length columns that hold values, the one to report first


def specimens(analysis: Analysis) -> Specimens:
    carcasses, handled, lab = analysis.fish.carcasses, analysis.fish.handled, analysis.data.ages
    examined = (carcasses["sample"].to_numpy() != "") | carcasses[list(LENGTH_NAMES)].notna().any(
        axis=1
    ).to_numpy()
    # Scales taken at tagging count once, and not at all if they are the carcass's or a fecundity sample's.
    labels = set(handled["sample"])
    elsewhere = ["", *labels.intersection(carcasses["sample"].to_numpy()), *analysis.data.fecundity["sample"]]
    live = (
        handled.loc[~handled["sample"].isin(elsewhere), _SHARED]
        .sort_values(_SHARED)
        .drop_duplicates("sample")
    )
    dead, weights = carcasses.loc[examined, [*_SHARED, "standard_length_mm"]], analysis.part(age_weights)
    dead = dead.assign(carcass=dead.index, live=OUTSIDE, weight=weights.carcasses[dead.index])
    live = live.assign(carcass=OUTSIDE, live=live.index, weight=weights.handled[live.index])
    rows = pd.concat([dead, live], ignore_index=True)
    result = pd.Index(lab["sample"]).get_indexer(rows["sample"])
    sexes = rows["sex"].to_numpy()
    rows = rows.assign(
        age=np.append(lab["age"].to_numpy(), "")[result],
        at_lab=(result < 0) & (rows["sample"].to_numpy() != "") & analysis.part(samples_are_scales),
        sex_class=np.where(sexes == "jack", "male", sexes) if analysis.plan.jacks == "with_males" else sexes,
    )
    measured = {name: rows.loc[rows[name].notna(), "count"].sum() for name in LENGTH_NAMES}
    # POH length leads, as in the reports, unless another was taken over twice as often.
    most = max(measured.values())
    lengths = sorted((name for name in LENGTH_NAMES if measured[name]), key=lambda n: 2 * measured[n] < most)
    return Specimens(Records(rows), in_age_order(rows["age"]), tuple(lengths))


def samples_are_scales(analysis: Analysis) -> bool:
    """A label may be only an otolith's or a tissue's, where the season has those and no ages."""
    data = analysis.data
    takes_others = len(data.origins) or (data.recoveries[["otolith_taken", "dna_taken"]] == "yes").any(
        axis=None
    )
    return bool(len(data.ages) or not takes_others)


def in_age_order(ages: pd.Series) -> tuple[str, ...]:
    return tuple(sorted(set(ages.to_numpy()) - {""}, key=float))


def total_age(age: str) -> int:
    """4 for the Gilbert-Rich age 4.2."""
    return int(age.partition(".")[0])
