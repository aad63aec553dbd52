"""Which scales and heads have a result, and which are still out."""

from dataclasses import dataclass

import pandas as pd

from surveys.format.data import SeasonData

LAB_FILES = ("tagging", "recoveries", "ages", "cwt_decodes")
_DETAILS = ["date", "reach", "sex", "adipose", "fork_length_mm", "poh_length_mm"]


@dataclass(frozen=True, eq=False)
class LabStatus:
    key: str
    name: str
    matched: int
    unmatched: list[str]  # results with no fish
    still_out: pd.DataFrame  # the label, and what the lab wants to know of each fish


def lab_status(data: SeasonData) -> list[LabStatus]:
    statuses = []
    for key, label, results in (("scales", "sample", data.ages), ("heads", "head", data.cwt_decodes)):
        fish = pd.concat(
            [rows.loc[rows[label] != "", [label, *_DETAILS]] for rows in (data.recoveries, data.tagging)]
        )
        # A female taken for her eggs has her age in the fecundity file.
        elsewhere = data.fecundity["sample"] if label == "sample" else ()
        fish = fish[~fish[label].isin(elsewhere)].drop_duplicates(label).sort_values(["date", label])
        back = fish[label].isin(results[label])
        unmatched = sorted(set(results[label]) - set(fish[label]) - set(elsewhere))
        statuses.append(LabStatus(key, key.capitalize(), int(back.sum()), unmatched, fish[~back]))
    return statuses
