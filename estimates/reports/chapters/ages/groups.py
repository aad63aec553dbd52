"""Ways to divide the sampled fish that several tables share."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.biology.specimens import specimens
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, season_records
from estimates.analysis.matching.fish import places_of
from estimates.reports.chapters.field_words import percent
from estimates.stats.describe import Description, describe
from surveys.format.columns import SEXES

Group = tuple[str, np.ndarray]


def sample_areas(analysis: Analysis) -> list[Group]:
    """Each area with specimens, or all of them as one when the plan pools their ages."""
    rows, areas = analysis.part(specimens).rows, analysis.part(season_records).names("area")
    if analysis.plan.composition == "pooled" and len(areas) > 1:
        return [("all areas", np.ones(len(rows), dtype=bool))] if len(rows) else []
    return [(area, here) for area in areas if (here := rows.has("area", area)).any()]


def sections_of(analysis: Analysis, rows: Records) -> list[Group]:
    """Each section with any of the rows; a reach in no section goes by its area."""
    names = dict.fromkeys(places_of(analysis.data.reaches))
    return [(name, here) for name in names if (here := rows.has("place", name)).any()]


def by_sex(rows: Records, wanted: np.ndarray) -> Iterator[Group]:
    for sex in SEXES:
        if (of_sex := wanted & rows.has("sex_class", sex)).any():
            yield sex, of_sex


def measured(rows: Records, column: str, wanted: np.ndarray) -> Description:
    return describe(rows[column][wanted], rows["count"][wanted])


def in_escapement(rows: Records, column: str, wanted: np.ndarray) -> Description:
    """Of specimens, each weighted by the fish that it stands for."""
    return describe(rows[column][wanted], rows["count"][wanted], rows["weight"][wanted])


def share_of(rows: Records, part: np.ndarray, whole: np.ndarray) -> float | None:
    """As a percentage, with the same weights."""
    fish = rows["count"] * rows["weight"]
    return percent(float(fish[part].sum()), float(fish[whole].sum()))


def jack_notes(analysis: Analysis) -> tuple[str, ...]:
    return ("Males include jacks.",) if analysis.plan.jacks == "with_males" else ()
