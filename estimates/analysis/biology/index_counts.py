"""Timed counts of live fish from a bridge or tower, and the migration that they imply."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from estimates.analysis.core import Analysis

STANDARD_MINUTES = 15


@dataclass(frozen=True)
class IndexDay:
    day: date
    counts: int
    mean: float  # fish in 15 minutes
    migration: float | None  # by the plan's index_expansion


def scaled_counts(analysis: Analysis) -> pd.DataFrame:
    """The file's rows with `rate`, the count scaled to 15 minutes, and the species in lower case."""
    rows = analysis.data.index_counts
    species = [name.casefold() for name in rows["species"]]
    return rows.assign(species=species, rate=rows["count"] * STANDARD_MINUTES / rows["minutes"])


def index_days(analysis: Analysis) -> list[IndexDay]:
    """Of the season's own species."""
    rows, factor = analysis.part(scaled_counts), analysis.plan.index_expansion
    daily = rows[rows["species"] == analysis.data.info.species.casefold()].groupby("date")["rate"]
    return [
        IndexDay(day.date(), int(counts), float(mean), float(mean) * factor if factor else None)
        for day, counts, mean in daily.agg(["size", "mean"]).itertuples()
    ]
