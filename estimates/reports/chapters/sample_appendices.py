"""The appendices of index counts, scars, fecundity samples, and ages by period."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from estimates.analysis.biology.index_counts import scaled_counts
from estimates.analysis.biology.spawning import fecundity_samples
from estimates.analysis.biology.specimens import LENGTH_HEADINGS, specimens
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.periods import equal_length_starts, period_set
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.reports.chapters.ages.groups import by_sex, jack_notes, measured
from estimates.reports.chapters.biology.live_fish import SCAR_COLUMNS, SCAR_NOTES, scar_cells, scar_counts
from estimates.reports.chapters.field_words import percent, without_blank_columns
from estimates.reports.document import AGE_COLUMN, Block, Column, Row, Table, Value, text_column
from estimates.reports.words import SEX_NAMES
from surveys.format.columns import SEXES

_DATE = Column("Date", "date")
_MOST_START_TIMES = 24
_SAMPLING_PERIODS = 3


def blocks(analysis: Analysis) -> Iterator[Block]:
    yield from _index_counts(analysis)
    yield from _daily_scars(analysis)
    yield from _fecundity(analysis)
    yield from _ages_by_period(analysis)


def _or_none(values: list[float]) -> list[Value]:
    return [None if np.isnan(value) else value for value in values]


def _index_counts(analysis: Analysis) -> Iterator[Table]:
    counts, own = analysis.part(scaled_counts), analysis.data.info.species.casefold()
    for number, species in enumerate(
        sorted(set(counts["species"]), key=lambda name: (name != own, name)), start=1
    ):
        rows = counts[counts["species"] == species]
        by_hour = rows["start"].nunique() > _MOST_START_TIMES
        starts = rows["start"].str[:2] + ":00" if by_hour else rows["start"]
        grid: pd.DataFrame = rows["rate"].groupby([rows["date"], starts]).mean().unstack()
        means = rows.groupby("date")["rate"].mean().to_numpy()
        factor = analysis.plan.index_expansion if species == own else None
        lines = tuple(
            Row((day.date().isoformat(), *_or_none(rates), mean, mean * factor if factor else None))
            for day, rates, mean in zip(grid.index, grid.to_numpy().tolist(), means.tolist(), strict=True)
        )
        times = (Column(start, groups=("Hour" if by_hour else "Start of count",)) for start in grid.columns)
        columns = (
            _DATE,
            *times,
            Column("Mean", decimals=1),
            Column("Migration", notes=(f"The mean × {factor or 0:g}.",)),
        )
        note = "Each count is scaled to 15 minutes; counts in one cell are averaged."
        yield without_blank_columns(
            Table(f"daily-index-{number}", f"Daily index counts of {species}.", columns, lines, (note,))
        )


def _daily_scars(analysis: Analysis) -> Iterator[Table]:
    days, day = np.unique(analysis.part(season_records).releases.days, return_inverse=True)
    counts = scar_counts(analysis, day, len(days))
    for at, sex in enumerate(SEXES) if counts[..., 1:].any() else ():
        if (of_sex := counts[:, at]).any():
            rows = [
                Row((str(date), *scar_cells(daily)))
                for date, daily in zip(days, of_sex, strict=True)
                if daily[0]
            ]
            rows.append(Row(("Total", *scar_cells(of_sex.sum(0))), "total"))
            caption = f"Daily scars and lesions seen at tagging: {SEX_NAMES[sex].lower()}."
            yield Table(f"daily-scars-{sex}", caption, (_DATE, *SCAR_COLUMNS), tuple(rows), SCAR_NOTES)


def _fecundity(analysis: Analysis) -> Iterator[Table]:
    samples = analysis.part(fecundity_samples)
    numbers = {
        "standard_length_mm": Column("Standard length (mm)"),
        "skein_g": Column("Skein weight (g)", decimals=1),
        "subsample_g": Column("Weight (g)", decimals=1, groups=("Subsample",)),
        "subsample_eggs": Column("Eggs", groups=("Subsample",)),
        "estimated": Column("Estimated", groups=("Eggs",)),
        "counted_eggs": Column("Counted", groups=("Eggs",)),
        "loose_eggs": Column("Loose", groups=("Eggs",)),
        "eggs": Column("Fecundity", groups=("Eggs",)),
    }
    rows = tuple(
        Row((sample, age, *_or_none(values)))
        for sample, age, values in zip(
            samples["sample"], samples["age"], samples[list(numbers)].to_numpy().tolist(), strict=True
        )
    )
    if rows:
        columns = (text_column("Sample"), AGE_COLUMN, *numbers.values())
        yield without_blank_columns(
            Table("fecundity-samples", "Fecundity of each female sampled.", columns, rows)
        )


def _ages_by_period(analysis: Analysis) -> Iterator[Table]:
    sampled = analysis.part(specimens)
    rows = sampled.rows
    if not sampled.ages:
        return
    periods = period_set("sampling", equal_length_starts(rows.days, _SAMPLING_PERIODS), rows.days)
    period, aged = periods.assign(rows.days), ~rows.has("age", "")
    ages = [(age or "Unknown", rows.has("age", age)) for age in (*sampled.ages, "")]
    lines = []
    for area in analysis.part(season_records).names("area"):
        for sex, fish in by_sex(rows, rows.has("area", area)):
            lines.append(Row((f"{area}: {SEX_NAMES[sex].lower()}",), "heading"))
            for at, label in enumerate(periods.labels):
                then = fish & (period == at)
                for place, (age, group) in enumerate(
                    (age, then & of_age) for age, of_age in ages if (then & of_age).any()
                ):
                    share = percent(rows.total(group), rows.total(then & aged)) if age != "Unknown" else None
                    lengths = [measured(rows, column, group) for column in sampled.lengths]
                    cells = (value for length in lengths for value in (length.mean, length.deviation))
                    lines.append(Row(("" if place else label, age, rows.total(group), share, *cells)))
    columns = (
        text_column("Period"),
        AGE_COLUMN,
        Column("Fish"),
        Column("Share of aged", "percent", 1),
        *(
            Column(heading, groups=(f"{LENGTH_HEADINGS[name]} (mm)",))
            for name in sampled.lengths
            for heading in ("Mean", "SD")
        ),
    )
    yield Table(
        "ages-by-period",
        "Age and length by area, sex and sampling period.",
        columns,
        tuple(lines),
        jack_notes(analysis),
    )
