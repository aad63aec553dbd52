"""Index counts, and the scars seen at tagging."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from estimates.analysis.biology.index_counts import index_days
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.reports.chapters.field_words import percent, sexes_present
from estimates.reports.document import (
    Block,
    Chart,
    Column,
    Panel,
    Paragraph,
    Row,
    Series,
    Table,
    Value,
    text_column,
)
from estimates.reports.layout import format_day, format_number
from estimates.reports.words import SEX_NAMES, counted
from estimates.stats.petersen import Floats
from surveys.format.columns import SCARS, SEXES

SCAR_NAMES = {
    "net": "Net marks",
    "lamprey": "Lamprey marks",
    "hook": "Hook marks",
    "columnaris": "Columnaris",
}
SCAR_COLUMNS = (
    Column("Examined"),
    *(
        c
        for scar in SCARS
        for c in (
            Column("Fish", groups=(SCAR_NAMES[scar],)),
            Column("Share", "percent", 1, (SCAR_NAMES[scar],)),
        )
    ),
)
SCAR_NOTES = ("Of the fish tagged, by sex as judged at tagging.",)


def index_counts(analysis: Analysis) -> Iterator[Block]:
    days = analysis.part(index_days)
    if not days:
        return
    peak, factor = max(days, key=lambda day: day.mean), analysis.plan.index_expansion
    text = (
        f"Index counts were made on {counted(len(days), 'day')}. "
        f"They peaked on {format_day(peak.day)}, at {format_number(peak.mean, 1)} fish in 15 minutes."
    )
    if factor:
        total = format_number(sum(day.migration or 0 for day in days))
        text += (
            f" Expanded by {factor:g}, the days counted add up to {total} fish: an index, not an estimate."
        )
    yield Paragraph(text)
    series = Series(
        "Mean count", "bars", tuple(day.day.isoformat() for day in days), tuple(day.mean for day in days)
    )
    caption = f"Daily mean 15-minute index count of {analysis.data.info.species}."
    yield Chart("index-counts", caption, (Panel("Date", "Fish in 15 minutes", "date", (series,)),))


def scar_counts(analysis: Analysis, strata: np.ndarray | int = 0, size: int = 1) -> Floats:
    """Tagged fish by [stratum, sex, all of them and then each scar]."""
    releases = analysis.part(season_records).releases
    codes, lists = pd.factorize(releases["scars"])
    kinds = (np.array([scar in text.split(";") for text in lists], dtype=bool)[codes] for scar in SCARS)
    return np.stack([releases.tally(wanted, strata, size) for wanted in (np.True_, *kinds)], axis=-1)


def scar_cells(counts: Floats) -> list[Value]:
    examined, *scarred = counts.tolist()
    return [examined, *(value for fish in scarred for value in (fish, percent(fish, examined)))]


def scars(analysis: Analysis) -> Iterator[Table]:
    (counts,) = scar_counts(analysis)
    if counts[:, 1:].any():
        rows = [Row((SEX_NAMES[SEXES[at]], *scar_cells(counts[at]))) for at in sexes_present(counts[:, 0])]
        rows.append(Row(("Total", *scar_cells(counts.sum(0))), "total"))
        yield Table(
            "scars",
            "Scars and lesions seen at tagging.",
            (text_column("Sex"), *SCAR_COLUMNS),
            tuple(rows),
            SCAR_NOTES,
        )
