"""Whether a tagged carcass was also written down as an unmarked recovery on the day it was tagged."""

import numpy as np
import pandas as pd
from scipy.special import bdtrc

from estimates.analysis.core import Analysis
from surveys.format.columns import LENGTH_NAMES, TAGGING

_SHEET = ["date", "reach", "sex"]
_FEWEST_SHEETS = 2
_MOST_SLIPS = 0.1  # of the sheets; real ones are sometimes short of a twin
_FEWEST_MEASURED = 10
_NEARLY_ALL = 0.9
_MOST_WITHOUT_TWIN = 0.3  # of the measured tags


def tagged_are_also_pitched(analysis: Analysis) -> bool:
    """Return whether each tagged carcass is also among the unmarked recoveries of its day.

    The plan decides, unless it says so and the records show otherwise. If it is so, every tag has a twin
    among the unmarked carcasses of its sheet (its day, reach and sex), so no sheet is short of unmarked ones.
    """
    if not analysis.plan.open_population.recoveries_include_tagged:
        return False
    tags, carcasses = analysis.fish.releases, analysis.fish.carcasses
    unmarked = carcasses[~carcasses["marked"]]
    tagged, pitched = _counts_side_by_side(tags, unmarked, _SHEET)
    if not tagged.any():
        return True

    short_sheets = int((tagged > pitched).sum())
    # If the tagged and the unmarked were different carcasses, chance would leave this many sheets short.
    fish = (tagged + pitched).astype(int)
    short_by_chance = float(bdtrc(fish // 2, fish, tagged.sum() / fish.sum()).sum())
    if short_by_chance >= 2 * _FEWEST_SHEETS and short_sheets < short_by_chance / 2:
        return True
    if short_sheets >= max(_FEWEST_SHEETS, _MOST_SLIPS * len(tagged)) or not pitched.any():
        return False
    return not _lengths_lack_twins(tags, unmarked)


def _lengths_lack_twins(tags: pd.DataFrame, unmarked: pd.DataFrame) -> bool:
    """Return whether many tags have no unmarked carcass of the same length on their sheet.

    False unless nearly every unmarked carcass was measured in the same way as the tagged ones.
    """
    for kind in LENGTH_NAMES:
        if kind not in TAGGING.by_name:
            continue
        measured_tags, measured_unmarked = tags[tags[kind].notna()], unmarked[unmarked[kind].notna()]
        nearly_all_measured = measured_unmarked["count"].sum() > _NEARLY_ALL * unmarked["count"].sum()
        if nearly_all_measured and measured_tags["count"].sum() >= _FEWEST_MEASURED:
            tagged, pitched = _counts_side_by_side(measured_tags, measured_unmarked, [*_SHEET, kind])
            without_twin = (tagged - pitched).clip(min=0).sum()
            return bool(without_twin > _MOST_WITHOUT_TWIN * tagged.sum())
    return False


def _counts_side_by_side(tags: pd.DataFrame, unmarked: pd.DataFrame, keys: list[str]) -> np.ndarray:
    """Return the tagged and the unmarked carcasses for each value of the `keys` columns, shape (2, values).

    Only the reaches and days on which carcasses were tagged are counted.
    """
    tagging_visits = pd.MultiIndex.from_frame(tags[["date", "reach"]])
    unmarked = unmarked[pd.MultiIndex.from_frame(unmarked[["date", "reach"]]).isin(tagging_visits)]
    counts = pd.concat([tags.groupby(keys)["count"].sum(), unmarked.groupby(keys)["count"].sum()], axis=1)
    return np.asarray(counts.fillna(0).to_numpy(dtype=float).T)
