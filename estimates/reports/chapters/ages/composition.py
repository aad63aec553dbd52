"""The ages of the sampled fish, and their lengths at age."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from estimates.analysis.biology.specimens import LENGTH_HEADINGS, Specimens, specimens, total_age
from estimates.analysis.core import Analysis
from estimates.analysis.hatchery.heads import scale_against_cwt
from estimates.reports.chapters.ages.groups import (
    by_sex,
    in_escapement,
    jack_notes,
    measured,
    sample_areas,
    sections_of,
    share_of,
)
from estimates.reports.chapters.field_words import percent, without_blank_columns
from estimates.reports.chapters.weighting import weight_notes
from estimates.reports.document import AGE_COLUMN, Cell, Column, Row, Table, Value, text_column
from estimates.reports.words import SEX_NAMES
from estimates.stats.describe import Description, pooled_deviation
from surveys.format.columns import CLIPPED

CLASS_MM = 50
_LONGEST_MM = 2000  # longer ones, which are slips of the pen, share the last class


def _length(sampled: Specimens) -> str:
    return sampled.lengths[0] if sampled.lengths else "poh_length_mm"


def _notes(analysis: Analysis) -> tuple[str, ...]:
    return (*jack_notes(analysis), *weight_notes(analysis))


def composition(analysis: Analysis) -> Iterator[Table]:
    sampled = analysis.part(specimens)
    length = f"{LENGTH_HEADINGS[_length(sampled)]} (mm)"
    columns = (
        AGE_COLUMN,
        *(Column(heading, groups=("Fish",)) for heading in ("Unclipped", "Clipped")),
        Column("All", groups=("Fish",), role="sum"),
        Column("Share of aged", "percent", 1),
        *(Column(heading, groups=(length,)) for heading in ("Measured", "Mean", "SD")),
        *(Column(heading, groups=(length, "95% limits of the mean")) for heading in ("Lower", "Upper")),
    )
    for number, (area, here) in enumerate(sample_areas(analysis) if sampled.ages else (), start=1):
        rows = [
            row
            for sex, fish in by_sex(sampled.rows, here)
            for row in (Row((SEX_NAMES[sex],), "heading"), *_ages_of(sampled, fish))
        ]
        topic = "Age composition and length at age"
        table = Table(
            f"age-composition-{number}",
            f"{topic}, {area}.",
            columns,
            tuple(rows),
            _notes(analysis),
            brief_caption=topic,
            place="" if area == "all areas" else area,
        )
        yield without_blank_columns(table)


def _ages_of(sampled: Specimens, fish: np.ndarray) -> Iterator[Row]:
    rows, column = sampled.rows, _length(sampled)
    aged = fish & ~rows.has("age", "")
    clip_kinds = (rows.has("adipose", "present"), rows.among("adipose", CLIPPED))

    def cells(wanted: np.ndarray, share: bool, deviation: Value = None) -> tuple[Value, ...]:
        clips = [None if rows.has("adipose", "").all() else rows.total(wanted & kind) for kind in clip_kinds]
        lengths = in_escapement(rows, column, wanted) if sampled.lengths else Description(0)
        of_aged = share_of(rows, wanted, aged) if share else None
        size = lengths.size if sampled.lengths else None
        return (
            *clips,
            rows.total(wanted),
            of_aged,
            size,
            lengths.mean,
            deviation or lengths.deviation,
            *lengths.limits,
        )

    groups = {age: of_age for age in sampled.ages if (of_age := fish & rows.has("age", age)).any()}
    yield from (Row((age, *cells(of_age, True))) for age, of_age in groups.items())
    if groups:
        within = pooled_deviation([in_escapement(rows, column, of_age) for of_age in groups.values()])
        note = "Pooled within the ages; the limits use the deviation of all the aged fish."
        yield Row(
            ("All aged", *cells(aged, True, None if within is None else Cell(within, notes=(note,)))),
            "subtotal",
        )
    if (fish & ~aged).any():
        yield Row(("Age unknown", *cells(fish & ~aged, False)))
        yield Row(("Total", *cells(fish, False)), "subtotal")


def by_section(analysis: Analysis) -> Iterator[Table]:
    sampled = analysis.part(specimens)
    rows, column = sampled.rows, _length(sampled)
    aged = ~rows.has("age", "")
    places = [(name, here) for name, here in sections_of(analysis, rows) if (here & aged).any()]
    of_age = [rows.has("age", age) for age in sampled.ages]
    lines = tuple(
        Row(
            (
                name,
                SEX_NAMES[sex],
                rows.total(fish),
                *(share_of(rows, fish & age, fish) for age in of_age),
                *(in_escapement(rows, column, fish & age).mean for age in of_age),
            ),
            "subtotal" if name == "All" else "data",
        )
        for name, here in (*places, *([("All", aged)] if len(places) > 1 else []))
        for sex, fish in by_sex(rows, here & aged)
    )
    columns = (
        text_column("Section"),
        text_column("Sex"),
        Column("Aged"),
        *(Column(age, "percent", 1, ("Share at age",), role="of_one_age") for age in sampled.ages),
        *(
            Column(age, groups=(f"{LENGTH_HEADINGS[column]} (mm), mean at age",), role="of_one_age")
            for age in sampled.ages
        ),
    )
    if lines:
        caption = "Share and mean length at age, by section."
        yield without_blank_columns(Table("ages-by-section", caption, columns, lines, _notes(analysis)))


def age_length(analysis: Analysis) -> Iterator[Table]:
    sampled = analysis.part(specimens)
    rows, column = sampled.rows, _length(sampled)
    known = np.isfinite(rows[column])
    if not (known & ~rows.has("age", "")).any():
        return
    years = np.array([*map(total_age, sampled.ages), 0])[rows.positions("age", sampled.ages)]
    kinds = [
        (SEX_NAMES[sex], str(age or "Unknown"), fish & (years == age))
        for sex, fish in by_sex(rows, known)
        for age in sorted(set(years[fish].tolist()), key=lambda age: age or 100)
    ]
    classes = (np.minimum(np.nan_to_num(rows[column]), _LONGEST_MM) // CLASS_MM).astype(int)
    areas, lines = [(area, here) for area, here in sample_areas(analysis) if (here & known).any()], []
    for area, here in areas:
        first, last = classes[here & known].min(), classes[here & known].max()
        counts = np.array([np.bincount(classes, rows["count"] * (fish & here)) for *_, fish in kinds]).T
        described = [measured(rows, column, fish & here) for *_, fish in kinds]
        lines += [Row((area,), "heading")] if len(areas) > 1 else []
        lines += [Row((_class_name(at), *counts[at].tolist())) for at in range(first, last + 1)]
        lines.append(Row(("Total", *(d.size for d in described)), "subtotal"))
        lines += [Row(("Mean", *(d.mean for d in described))), Row(("SD", *(d.deviation for d in described)))]
    columns = (
        text_column(f"{LENGTH_HEADINGS[column]} (mm)"),
        *(Column(age, groups=(f"{sex}, by total age",)) for sex, age, _ in kinds),
    )
    yield Table("age-length", "Age-length distribution.", columns, tuple(lines), jack_notes(analysis))


def _class_name(at: int) -> str:
    start = at * CLASS_MM
    return f"{start} or more" if start >= _LONGEST_MM else f"{start}–{start + CLASS_MM - 1}"


def scale_against_code(analysis: Analysis) -> Iterator[Table]:
    pairs = Counter(scale_against_cwt(analysis))
    if not pairs:
        return
    by_scale, by_code = (sorted({pair[side] for pair in pairs}) for side in (0, 1))
    rows = []
    for scale in by_scale:
        counts = [pairs[scale, code] for code in by_code]
        rows.append(Row((str(scale), *counts, sum(counts), percent(pairs[scale, scale], sum(counts)))))
    totals = [sum(pairs[scale, code] for scale in by_scale) for code in by_code]
    agreed = percent(sum(pairs[age, age] for age in by_scale), sum(totals))
    rows.append(Row(("Total", *totals, sum(totals), agreed), "total"))
    ages = (Column(str(age), groups=("Age by tag code",)) for age in by_code)
    columns = (text_column("Age by scale"), *ages, Column("Fish"), Column("In agreement", "percent", 1))
    note = "The age composition uses the scale ages, as read."
    yield Table(
        "scale-against-cwt", "Total age by scale and by coded wire tag.", columns, tuple(rows), (note,)
    )
