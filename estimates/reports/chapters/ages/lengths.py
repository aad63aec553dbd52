"""Lengths in the two samples, whatever the age; and flesh colour."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from estimates.analysis.biology.lengths import length_regressions
from estimates.analysis.biology.specimens import LENGTH_HEADINGS
from estimates.analysis.core import Analysis
from estimates.analysis.escapement.weights import sample_weights
from estimates.analysis.fieldwork.record_arrays import Records, season_records
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.reports.chapters.ages.groups import jack_notes
from estimates.reports.chapters.field_words import percent, sexes_present
from estimates.reports.document import AREA_COLUMN, Chart, Column, Panel, Row, Series, Table, text_column
from estimates.reports.words import SEX_NAMES
from estimates.stats.describe import describe
from estimates.stats.petersen import Floats
from surveys.format.columns import FLESH, SEXES

_CLASS_WIDTHS_MM = (10, 20, 25, 50, 100)
_MOST_CLASSES = 32


def _measured_samples(analysis: Analysis) -> Iterator[tuple[str, Records, str, np.ndarray]]:
    """Each sample and kind of length that has values, with the rows that do."""
    records = analysis.part(season_records)
    first_handled = records.handled["fate"] != "recaptured"
    for name, rows, columns, wanted in (
        ("At tagging", records.handled, ("fork_length_mm", "poh_length_mm"), first_handled),
        ("Carcasses", records.carcasses, tuple(LENGTH_HEADINGS), True),
    ):
        for column in columns:
            if (known := wanted & np.isfinite(rows[column]) & ~rows.has("sex", "unknown")).any():
                yield name, rows, column, known


def mean_lengths(analysis: Analysis) -> Iterator[Table]:
    lines, weights = [], analysis.part(sample_weights)
    for name, rows, column, known in _measured_samples(analysis):
        lines.append(Row((f"{name}: {LENGTH_HEADINGS[column]}",), "heading"))
        lines += _length_rows(analysis, rows, column, known)
        if weights.methods and rows is analysis.part(season_records).carcasses:
            lines.append(Row((f"{name}, weighted to the escapement: {LENGTH_HEADINGS[column]}",), "heading"))
            lines += _length_rows(analysis, rows, column, known, weights.carcasses)
    columns = (
        AREA_COLUMN,
        text_column("Sex"),
        *map(Column, ("Measured", "Mean", "SD")),
        *(
            Column(heading, groups=("95% limits of the mean",), role="detail")
            for heading in ("Lower", "Upper")
        ),
        *(Column(heading, groups=("Range",)) for heading in ("Shortest", "Longest")),
    )
    if lines:
        yield Table("mean-lengths", "Lengths (mm) in each sample.", columns, tuple(lines))


def _length_rows(
    analysis: Analysis, rows: Records, column: str, known: np.ndarray, weights: Floats | None = None
) -> Iterator[Row]:
    for area, sex in product(analysis.part(season_records).names("area"), KNOWN_SEXES):
        if (fish := known & rows.has("area", area) & rows.has("sex", sex)).any():
            d, lengths = describe(rows[column], rows["count"] * fish, weights), rows[column][fish]
            yield Row(
                (area, SEX_NAMES[sex], d.size, d.mean, d.deviation, *d.limits, lengths.min(), lengths.max())
            )


def length_frequencies(analysis: Analysis) -> Iterator[Chart]:
    panels: dict[str, Panel] = {}
    for name, rows, column, known in sorted(
        _measured_samples(analysis), key=lambda sample: -sample[1].total(sample[3])
    ):
        lengths = np.nan_to_num(rows[column])
        span = np.ptp(lengths[known])
        width = next((w for w in _CLASS_WIDTHS_MM if span / w < _MOST_CLASSES), span // _MOST_CLASSES + 1)
        first = lengths[known].min() // width
        classes = (lengths // width - first).astype(int)[known]
        middles = tuple(((first + np.arange(classes.max() + 1) + 0.5) * width).tolist())
        series = tuple(
            Series(SEX_NAMES[sex], "stacked", middles, tuple(np.bincount(classes, fish[known]).tolist()))
            for sex in KNOWN_SEXES
            if (fish := rows["count"] * known * rows.has("sex", sex)).any()
        )
        panels.setdefault(name, Panel(f"{LENGTH_HEADINGS[column]} (mm)", "Fish", "number", series, name))
    if panels:
        yield Chart(
            "length-frequencies", "Length frequencies by sex.", tuple(panels[name] for name in sorted(panels))
        )


def regressions(analysis: Analysis) -> Iterator[Table]:
    rows = tuple(
        Row((SEX_NAMES[sex], poh.size, poh.slope, poh.intercept, fork.slope, fork.intercept, poh.r_squared))
        for sex, (poh, fork) in length_regressions(analysis).items()
    )
    lines = (
        Column(heading, decimals=decimals, groups=(equation,))
        for equation in ("POH = a × fork + b", "Fork = a × POH + b")
        for heading, decimals in (("a", 3), ("b (mm)", 1))
    )
    columns = (text_column("Sex"), Column("Fish"), *lines, Column("r²", decimals=2))
    notes = (
        "A carcass with no fork length of its own takes the one measured at tagging.",
        *jack_notes(analysis),
    )
    if rows:
        yield Table("length-regressions", "Regressions of POH and fork length.", columns, rows, notes)


def flesh_colour(analysis: Analysis) -> Iterator[Table]:
    carcasses = analysis.part(season_records).carcasses
    red, white = (carcasses.tally(carcasses.has("flesh", colour))[0] for colour in FLESH)
    if red.any() or white.any():
        counts = [(SEXES[at], red[at], white[at]) for at in sexes_present(red + white)] + [
            ("", red.sum(), white.sum())
        ]
        rows = tuple(
            Row((SEX_NAMES[sex], r, w, percent(w, r + w)), "data" if sex else "total") for sex, r, w in counts
        )
        columns = (text_column("Sex"), Column("Red"), Column("White"), Column("Share white", "percent", 1))
        yield Table("flesh-colour", "Flesh colour of the carcasses.", columns, rows)
