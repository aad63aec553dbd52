"""Days out, spawning success, effective females and fecundity."""

from collections.abc import Iterator

import numpy as np

from estimates.analysis.biology.spawning import fecundity_by_age, spawning
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.periods import PeriodSet, equal_length_starts, period_set
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, season_records
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.reports.chapters.ages.groups import measured, sections_of
from estimates.reports.chapters.field_words import percent, without_blank_columns
from estimates.reports.document import AGE_COLUMN, AREA_COLUMN, Cell, Column, Row, Table, text_column
from estimates.reports.words import SEX_NAMES, listed

_SCORES = (0, 50, 100)


def _halves(dates: np.ndarray) -> PeriodSet | None:
    return period_set("halves", equal_length_starts(dates, 2), dates) if len(dates) else None


def days_out_and_success(analysis: Analysis) -> Iterator[Table]:
    records = analysis.part(season_records)
    carcasses = records.carcasses
    timed = carcasses["matched"] & ~carcasses["excluded"]
    scored = carcasses.has("sex", "female") & np.isfinite(carcasses["spawned"])
    if not (timed | scored).any():
        return
    tagging, recovery = _halves(records.releases.days), _halves(carcasses.days)
    assert recovery
    released_in = (
        records.of_release(tagging.assign(records.releases.days))
        if tagging
        else np.full(len(carcasses), OUTSIDE)
    )
    found_in = recovery.assign(carcasses.days)
    places = [
        (name, here) for name, here in sections_of(analysis, carcasses) if (here & (timed | scored)).any()
    ]
    rows = []
    for name, here in (*places, *([("All", timed | scored)] if len(places) > 1 else [])):
        for period, halves in (("Early", (0,)), ("Late", (1,)), ("Total", (0, 1))):
            out = here & timed & np.isin(released_in, halves)
            days = [
                measured(carcasses, "days_out", out & carcasses.has("sex", sex)).mean for sex in KNOWN_SEXES
            ]
            success = measured(carcasses, "spawned", here & scored & np.isin(found_in, halves)).mean
            rows.append(
                Row(
                    (name if period == "Early" else "", period, *days, success),
                    "subtotal" if period == "Total" else "data",
                )
            )
    by_release = (f"Early and late are releases of {listed(tagging.labels)}.",) if tagging else ()
    columns = (
        text_column("Section"),
        text_column("Period"),
        *(
            Column(SEX_NAMES[sex], decimals=1, groups=("Mean days out",), notes=by_release)
            for sex in KNOWN_SEXES
        ),
        Column(
            "Female spawning success",
            "percent",
            1,
            notes=(f"Early and late are recoveries of {listed(recovery.labels)}.",),
        ),
    )
    subjects = ["days from tagging to recovery"] * int(timed.any()) + ["spawning success"] * int(scored.any())
    caption = f"{listed(subjects).capitalize()}, by section of recovery and period."
    yield without_blank_columns(Table("days-out-and-spawning", caption, columns, tuple(rows)))


def success_by_mark(analysis: Analysis) -> Iterator[Table]:
    carcasses = analysis.part(season_records).carcasses
    scored = carcasses.has("sex", "female") & np.isfinite(carcasses["spawned"])
    if not scored.any():
        return
    rows = []
    by_mark = (("Marked", scored & carcasses["marked"]), ("Unmarked", scored & ~carcasses["marked"]))
    for name, fish in (*(by_mark if analysis.involves_tags else ()), ("Total", scored)):
        counts = [carcasses.total(fish & (carcasses["spawned"] == score)) for score in _SCORES]
        cells = (value for count in counts for value in (count, percent(count, sum(counts))))
        rows.append(
            Row(
                (name, *cells, measured(carcasses, "spawned", fish).mean),
                "total" if name == "Total" else "data",
            )
        )
    scores = (
        column
        for groups in ((f"{score}% spawned",) for score in _SCORES)
        for column in (Column("Fish", groups=groups), Column("Share", "percent", 1, groups))
    )
    columns = (text_column("Females"), *scores, Column("Mean", "percent", 1))
    caption = f"Spawning success of the females examined{', by mark' if analysis.involves_tags else ''}."
    yield Table("spawning-scores", caption, columns, tuple(rows))


def effective_females(analysis: Analysis) -> Iterator[Table]:
    results = [result for result in analysis.part(spawning) if result.females is not None]
    rows = tuple(
        Row(
            (
                r.area or "All areas",
                Cell(r.females, notes=("Leaves out females where none was scored.",) * r.partial),
                r.sampled,
                r.success_pct,
                r.effective_females,
            ),
            "data" if r.area else "total",
        )
        for r in results
        if r.area or len(results) != 2
    )
    columns = (
        AREA_COLUMN,
        Column("Females"),
        Column("Scored"),
        Column("Spawning success", "percent", 1),
        Column("Effective females"),
    )
    notes = ("The total weights each area by its females, not by the number scored.",) * (len(rows) > 1)
    if rows:
        caption = "Effective females: escapement × spawning success."
        yield Table("effective-females", caption, columns, rows, notes)


def fecundity(analysis: Analysis) -> Iterator[Table]:
    rows = tuple(
        Row(
            (age or "All", eggs.size, length.mean, eggs.mean, eggs.deviation, *eggs.limits),
            "data" if age else "total",
        )
        for age, (eggs, length) in analysis.part(fecundity_by_age).items()
    )
    columns = (
        AGE_COLUMN,
        Column("Females"),
        Column("Mean standard length (mm)"),
        *(Column(heading, groups=("Eggs",)) for heading in ("Mean", "SD", "Lower 95%", "Upper 95%")),
    )
    note = "A full count where one was made, or else the subsample's estimate, with any loose eggs added."
    if rows:
        yield without_blank_columns(Table("fecundity", "Fecundity by age.", columns, rows, (note,)))
