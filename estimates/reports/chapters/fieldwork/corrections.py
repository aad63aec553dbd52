"""The evidence behind the exclusions, the sex correction and the allowance for missed tags."""

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.marks_and_carcasses import sample_totals
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.fieldwork.sex_samples import sex_samples
from estimates.reports.chapters.field_words import (
    SEX_HEADINGS,
    counted_place,
    percent,
    sex_columns,
    sexes_present,
    without_blank_columns,
)
from estimates.reports.document import Column, Row, Table, text_column
from surveys.format.columns import SEXES


def exclusions_table(analysis: Analysis) -> Table | None:
    if not analysis.counts.areas:
        return None
    records, rules = analysis.part(season_records), analysis.fish.exclusions
    releases, carcasses = records.releases, records.carcasses
    sampled = ~carcasses["census"] & ~carcasses["early"]
    tags = [*releases.tally(True, releases["rule"], len(rules)), *carcasses.tally(records.lost_to_census)]
    found = [*carcasses.tally(sampled, carcasses["rule"], len(rules)), *carcasses.tally(carcasses["census"])]
    tags.append(np.zeros(len(SEXES)))
    found += [*carcasses.tally(carcasses["early"])]
    names = (
        *rules,
        f"fish recovered in {counted_place(analysis)}",
        "carcasses found up to the first day of tagging",
    )
    reasons = (
        *(rule.reason for rule in analysis.plan.exclude),
        "Died too soon after tagging" if analysis.plan.min_days_out else "A date or tag number is wrong",
        "Counted instead" if analysis.part(sex_samples) else "Counted in full instead",
        "Could not have been marked",
    )
    sexes = sexes_present(np.array(tags), np.array(found))
    counts = np.hstack([np.array(tags)[:, sexes], np.array(found)[:, sexes]])
    if not counts.any():
        return None
    rows = [
        Row((name.capitalize(), reason, *line))
        for name, reason, line in zip(names, reasons, counts.tolist(), strict=True)
        if any(line)
    ]
    if len(rows) > 1:
        rows.append(Row(("Total", "", *counts.sum(0)), "total"))
    named = [SEXES[sex] for sex in sexes]
    columns = (
        text_column("Fish"),
        text_column("Reason"),
        *sex_columns(named, "Tags"),
        *sex_columns(named, "Carcasses"),
    )
    notes = ["A fish counts under the first line that fits it, and a tag under its sex at tagging."]
    if records.lost_to_census.any():
        notes.append(f"A tag recovered in {counted_place(analysis)} goes by the sex of its carcass.")
    caption = "Fish left out of the mark-recapture estimate."
    return without_blank_columns(Table("exclusions", caption, columns, tuple(rows), tuple(notes)))


def sex_errors_table(analysis: Analysis) -> Table | None:
    records, counts, plan = analysis.part(season_records), analysis.counts, analysis.plan
    carcasses = records.carcasses
    pairs = carcasses.tally(True, records.of_release(records.releases.sex), len(SEXES)).T
    if not plan.sex_error_rates and pairs.sum() == pairs.trace():
        return None
    tagged_as = sexes_present(pairs)
    # The counts hold the females' error first, as the formula does.
    errors = dict(
        zip(("female", "male"), zip(counts.sex_misjudged, counts.sex_error_rates, strict=True), strict=True)
    )
    rows = []
    for sex in sexes_present(pairs.T):
        wrong, applied = errors.get(SEXES[sex], (None, None))
        rates = (None, None) if wrong is None else (percent(wrong, pairs[sex].sum()), 100 * applied)
        rows.append(Row((SEX_HEADINGS[SEXES[sex]], *pairs[sex, tagged_as], pairs[sex].sum(), *rates)))
    source = "The plan gives the rates." if plan.sex_error_rates else ""
    applied_note = source if plan.correct_sex else "The plan makes no correction."
    columns = (
        text_column("Sex of the carcass"),
        *sex_columns([*(SEXES[sex] for sex in tagged_as), ""], "Sex as judged at tagging"),
        Column(
            "Measured", "percent", 1, ("Error rate",), ("Only a male taken for a female, or the reverse.",)
        ),
        Column(
            "Applied", "percent", 1, ("Error rate",), (applied_note,) if applied_note else (), "refinement"
        ),
    )
    notes = ("Every carcass matched to a release by its tag number, before any exclusion.",)
    return Table("sex-errors", "Errors in judging sex at tagging.", columns, tuple(rows), notes)


def resurvey_table(analysis: Analysis) -> Table | None:
    resurveys, totals = analysis.part(season_records).resurveys, analysis.part(sample_totals)
    (again,), (tags,) = (resurveys.tally(column=name) for name in ("examined", "tags_found"))
    if not again.any():
        return None
    counts = np.array([totals.examined, again, tags, totals.missed, totals.recaptured]).T
    lines = {SEX_HEADINGS[SEXES[sex]]: counts[sex] for sex in sexes_present(again, totals.examined)} | {
        "Total": counts.sum(0)
    }
    rows = tuple(
        Row(
            (
                name,
                first,
                second,
                percent(second, first),
                found,
                percent(found, second),
                missed,
                percent(missed, marks),
            ),
            "total" if name == "Total" else "data",
        )
        for name, (first, second, found, missed, marks) in lines.items()
    )
    resurvey, added = ("Resurvey",), ("Missed tags added to R",)
    columns = (
        text_column("Sex"),
        Column("Carcasses examined"),
        Column("Carcasses", groups=resurvey),
        Column("Share", "percent", 1, resurvey),
        Column("Tags found", groups=resurvey),
        Column("Incidence", "percent", 3, resurvey),
        Column("Tags", decimals=0 if analysis.plan.round_counts else 1, groups=added),
        Column("Share of R", "percent", 1, added),
    )
    notes = () if analysis.plan.correct_missed_tags else ("The plan makes no correction for missed tags.",)
    return Table("resurvey", "Tags that the first survey missed, by sex.", columns, rows, notes)
