"""The two samples in total: tags applied, carcasses examined and marks recovered."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.effort import outings, within
from estimates.analysis.fieldwork.marks_and_carcasses import sample_totals
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.reports.chapters.field_words import (
    SEX_HEADINGS,
    by_sex,
    carcass_notes,
    percent,
    sex_columns,
    sexes_present,
    tag_notes,
)
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from estimates.stats.petersen import Floats
from surveys.format.columns import FATES, SEXES

_FATES: dict[str, Value] = {
    "tagged": "Tagged and released",
    "recaptured": Cell("Recaptured with a tag", notes=("A fish counts each time that it was caught again.",)),
    "killed": "Killed",
    "released": "Released untagged",
}


def samples_table(analysis: Analysis) -> Table | None:
    totals = analysis.part(sample_totals)
    if not analysis.counts.areas or not (totals.marked.any() or totals.examined.any()):
        return None
    marks = ("Marks recovered",)
    columns = (
        text_column("Sex"),
        Column("Tags applied", notes=analysis.part(tag_notes)),
        Column("Carcasses examined", notes=analysis.part(carcass_notes)),
        *(
            Column(name, groups=marks, role="if_any")
            for name in ("Tag and secondary mark", "Secondary mark only", "Tag only")
        ),
        Column("Missed, by resurvey", groups=marks, role="if_any"),
        Column("Total", groups=marks, role="sum"),
        Column("Recovered", "percent", 1),
    )
    counts = np.array(
        [
            totals.marked,
            totals.examined,
            totals.both,
            totals.secondary,
            totals.tag,
            totals.missed,
            totals.recaptured,
        ]
    ).T
    sexes = sexes_present(totals.marked, totals.examined)
    rows = [Row((SEX_HEADINGS[SEXES[sex]], *_with_rate(counts[sex]))) for sex in sexes]
    rows.append(Row(("Total", *_with_rate(counts.sum(0))), "total"))
    caption = f"Tags applied, carcasses examined and marks recovered{by_sex(sexes)}."
    return Table("tags-and-carcasses", caption, columns, tuple(rows))


def handled_table(analysis: Analysis) -> Table | None:
    handled = analysis.part(season_records).handled
    fish = handled.tally(True, handled.positions("fate", FATES), len(FATES))
    if not fish.any():
        return None
    sexes = sexes_present(fish)
    lines = {_FATES[fate]: counts for fate, counts in zip(FATES, fish, strict=True) if counts.any()}
    rows = [Row((name, *counts[sexes], counts.sum())) for name, counts in lines.items()]
    if len(rows) > 1:
        rows.append(Row(("Total", *fish.sum(0)[sexes], fish.sum()), "total"))
    columns = (text_column("Fate"), *sex_columns(SEXES[sex] for sex in sexes), Column("Total", role="sum"))
    caption = "Fish handled at tagging, by fate and by sex as judged in the field."
    return Table("fish-handled", caption, columns, tuple(rows))


def carcasses_by_reach_table(analysis: Analysis) -> Table | None:
    records, surveys = analysis.part(season_records), analysis.part(outings)["recovery"]
    carcasses, reaches = records.carcasses, records.names("reach")
    strata = carcasses.positions("reach", reaches)
    found, examined, marks = (
        carcasses.tally(wanted, strata, len(reaches))
        for wanted in (True, carcasses["counted"], carcasses["counted"] & carcasses["marked"])
    )
    if not found.any():
        return None
    sexes = sexes_present(found)

    def cells(here: np.ndarray) -> Iterator[Value]:
        fish, used, marked = found[here].sum(0), examined[here].sum(), marks[here].sum()
        yield len(within(surveys, records.names("reach", here)))
        yield from (*fish[sexes], fish.sum(), percent(fish.sum(), found.sum()))
        if examined.any():
            yield from (used, marked, percent(marked, used)) if used else (None, None, None)

    rows: list[Row] = []
    places = records.places()
    for title, here in places.items():
        if len(places) > 1:
            rows.append(Row((title,), "heading"))
        rows += [
            Row((name, *cells(records.reaches["reach"] == name))) for name in records.names("reach", here)
        ]
        if len(places) > 1 and here.sum() > 1:
            rows.append(Row(("Subtotal", *cells(here)), "subtotal"))
    rows.append(Row(("Total", *cells(np.ones(len(reaches), dtype=bool))), "total"))
    sample = ("Mark-recapture sample",)
    for_marks = (
        Column("Examined", groups=sample, notes=analysis.part(carcass_notes)),
        Column("Marked", groups=sample),
        Column("Mark incidence", "percent", 2, sample),
    )
    columns = (
        text_column("Reach"),
        Column("Surveys"),
        *sex_columns([*(SEXES[sex] for sex in sexes), ""], "Carcasses"),
        Column("Share of all", "percent", 1),
        *(for_marks if examined.any() else ()),
    )
    caption = (
        "Surveys, carcasses and marks, by reach." if examined.any() else "Surveys and carcasses, by reach."
    )
    return Table("carcasses-by-reach", caption, columns, tuple(rows))


def _with_rate(counts: Floats) -> list[Value]:
    return [*counts, percent(counts[-1], counts[0])]
