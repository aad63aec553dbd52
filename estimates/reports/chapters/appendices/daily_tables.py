"""The daily tables. Tagging and recovery get one for each stream of each area."""

from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from estimates.analysis.biology.specimens import samples_are_scales
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.effort import outings, person_days, sets_made, within
from estimates.analysis.fieldwork.periods import as_days
from estimates.analysis.fieldwork.record_arrays import Records, SeasonRecords, at_large, season_records
from estimates.reports.chapters.appendices.daily_sheet import DailySheet
from estimates.reports.chapters.field_words import (
    SEX_HEADINGS,
    by_sex,
    percent,
    sex_columns,
    sexes_present,
    tag_notes,
)
from estimates.reports.document import Cell, Column, Row, Table
from estimates.reports.words import listed
from estimates.stats.petersen import Floats
from surveys.format.columns import CLIPPED, SEXES

_MARKS = {"both": "Tag and secondary mark", "tag": "Tag only", "secondary": "Secondary mark only"}
_AS_RECORDED = "Every fish as the crews recorded it, before any exclusion."
_ROUNDING = "Each line is corrected and rounded by itself, so the days may not add up to the totals."


def tagging_tables(analysis: Analysis) -> Iterator[Table]:
    records = analysis.part(season_records)
    handled, releases = records.handled, records.releases
    corrections = analysis.part(tag_notes)
    for number, place, sheet in _sheets(analysis, "tagging"):
        sheet.add_effort(Column("Sets"), sets_made)
        sheet.add_effort(Column("Person-days"), person_days)
        tagged = sheet.tally(releases)
        sexes = sexes_present(tagged)
        sheet.add_by_sex(tagged, sexes, "Tagged, as recorded", total=True)
        if corrections:
            sheet.add_by_sex(_in_estimate(analysis, sheet), sexes, "Tagged, in the estimate", role="adjusted")
        _add_tagged_details(sheet, releases, sexes)
        for fate, group in (
            ("recaptured", "Recaptured"),
            ("killed", "Killed"),
            ("released", "Let go untagged"),
        ):
            sheet.add_if_any(sheet.tally(handled, handled["fate"] == fate), group)
        killed_clips = (handled["fate"] == "killed") & handled.among("adipose", CLIPPED)
        sheet.add_if_any(sheet.tally(handled, killed_clips), "Killed, with a clip")
        notes = (*corrections, *([_ROUNDING] if analysis.counts.sex_error_rates.any() else []))
        yield sheet.table(f"daily-tagging-{number}", f"Daily tagging{place}{by_sex(sexes)}.", notes)


def carcass_tables(analysis: Analysis) -> Iterator[Table]:
    records = analysis.part(season_records)
    carcasses = records.carcasses
    marks, clipped = _mark_groups(analysis, records), carcasses.among("adipose", CLIPPED)
    shows_marks = carcasses["mark_recapture"] | carcasses["marked"]
    sampled = "Scale samples" if analysis.part(samples_are_scales) else "Samples"
    samples = {sampled: ~carcasses.has("sample", ""), "Heads taken": ~carcasses.has("head", "")}
    for number, place, sheet in _sheets(analysis, "recovery"):
        sheet.add_effort(Column("Person-days"), person_days)
        found = sheet.tally(carcasses)
        sexes = sexes_present(found)
        for groups, wanted in marks.items():
            sheet.add_if_any(sheet.tally(carcasses, wanted), *groups)
        if has_marks := sheet.tally(carcasses, shows_marks).any():
            sheet.add_by_sex(
                sheet.tally(carcasses, ~carcasses["marked"]), sexes, "Unmarked", role="remainder"
            )
        sheet.add_by_sex(found, sexes, "All carcasses", total=True)
        sheet.add_if_any(sheet.tally(carcasses, clipped), "Adipose clipped")
        for heading, wanted in samples.items():
            if (taken := sheet.tally(carcasses, wanted).sum(1)).any():
                sheet.add(Column(heading), taken.tolist())
        divisions = {"mark status": has_marks, "sex": by_sex(sexes)}
        by = listed(name for name, shown in divisions.items() if shown)
        caption = f"Daily carcass recoveries{place}, by {by}." if by else f"Daily carcass recoveries{place}."
        yield sheet.table(f"daily-carcasses-{number}", caption, (_AS_RECORDED,))


def resurvey_tables(analysis: Analysis) -> Iterator[Table]:
    records, worked = analysis.part(season_records), analysis.part(outings)["resurvey"]
    if not worked:
        return
    sheet = DailySheet(worked, records.names("reach"))
    tags, examined = (sheet.tally(records.resurveys, column=name) for name in ("tags_found", "examined"))
    sexes = sexes_present(examined)
    sheet.add_by_sex(tags, sexes, "Tags found")
    sheet.add_by_sex(examined, sexes, "Carcasses examined")
    for sex, column in zip(
        sexes, sex_columns((SEXES[sex] for sex in sexes), "Tag incidence (%)", decimals=2), strict=True
    ):
        sheet.add(column, list(map(percent, tags[:, sex].tolist(), examined[:, sex].tolist())))
    yield sheet.table("daily-resurveys", "Daily resurveys for missed tags, by reach and sex.")


def sequence_tables(analysis: Analysis) -> Iterator[Table]:
    """Carcass tagging marks and recovers on the same days, so the two belong side by side."""
    if analysis.plan.tagging != "carcass":
        return
    records, worked, areas = analysis.part(season_records), analysis.part(outings), analysis.counts.areas
    for number, area in enumerate(areas, 1):
        reaches = records.names("reach", records.reaches["area"] == area)
        if done := within((*worked["tagging"], *worked["recovery"]), reaches):
            table = _sequence(records, DailySheet(done, reaches, by_reach=False))
            caption = f"Carcasses examined, tags applied and marks recovered in {area}, by day and sex."
            yield replace(table, key=f"daily-sequence-{number}", caption=caption)


def _sheets(analysis: Analysis, activity: str) -> Iterator[tuple[int, str, DailySheet]]:
    """A sheet for each place worked, with the place's number and the words that name it in a caption."""
    records, worked = analysis.part(season_records), analysis.part(outings)[activity]
    places = records.places()
    for number, (title, here) in enumerate(places.items(), 1):
        reaches = records.names("reach", here)
        if done := within(worked, reaches):
            yield (
                number,
                f" in {title}" if len(places) > 1 else "",
                DailySheet(done, reaches, len(reaches) > 1),
            )


def _in_estimate(analysis: Analysis, sheet: DailySheet) -> Floats:
    records = analysis.part(season_records)
    releases, carcasses = records.releases, records.carcasses
    released_on = as_days(carcasses["release_date"])
    in_census = sheet.tally_at(carcasses, records.lost_to_census, released_on, carcasses["release_reach"])
    return at_large(analysis, sheet.tally(releases, ~releases["excluded"]), in_census)


def _add_tagged_details(sheet: DailySheet, releases: Records, sexes: Sequence[int]) -> None:
    clipped = sheet.tally(releases, releases.among("adipose", CLIPPED))
    if clipped.any():
        sheet.add_by_sex(
            sheet.tally(releases, releases["adipose"] == "present"),
            sexes,
            "Tagged, adipose present",
            role="remainder",
        )
        sheet.add_by_sex(clipped, sexes, "Tagged, adipose clipped")
    if (ventilated := sheet.tally(releases, releases["condition"] == "ventilated").sum(1)).any():
        sheet.add(Column("Ventilated"), ventilated.tolist())


def _mark_groups(analysis: Analysis, records: SeasonRecords) -> dict[tuple[str, ...], np.ndarray]:
    """The carcasses under each column group: by kind of mark, within area of release if any strayed."""
    carcasses, areas = records.carcasses, analysis.counts.areas
    kinds = {name: carcasses.has("mark", mark) for mark, name in _MARKS.items()}
    if not kinds[_MARKS["both"]].any():
        kinds = {"Tag present": kinds[_MARKS["tag"]], _MARKS["secondary"]: kinds[_MARKS["secondary"]]}
    known = carcasses.among("origin", areas)
    if not (known & ~carcasses["census"] & (carcasses["origin"] != carcasses["area"])).any():
        return {(name,): wanted for name, wanted in kinds.items()}
    origins = {f"Marked in {area}": carcasses["origin"] == area for area in areas} | {
        "Origin unknown": ~known
    }
    return {
        (origin, name): there & wanted for origin, there in origins.items() for name, wanted in kinds.items()
    }


def _sequence(records: SeasonRecords, sheet: DailySheet) -> Table:
    releases, carcasses = records.releases, records.carcasses
    counts: dict[str, tuple[Records, np.ndarray | bool, np.ndarray]] = {
        "Examined": (carcasses, True, carcasses["counted"]),
        "Tagged": (releases, True, ~releases["excluded"]),
        "Marks": (carcasses, carcasses["marked"], carcasses["counted"]),
    }
    recorded = {name: sheet.tally(rows, wanted) for name, (rows, wanted, _) in counts.items()}
    used = {name: sheet.tally(rows, wanted & kept)[-1] for name, (rows, wanted, kept) in counts.items()}
    groups = {SEX_HEADINGS[SEXES[sex]]: [sex] for sex in sexes_present(*recorded.values())}
    in_estimate = []
    for group, sexes in (groups | {"Total": list(range(len(SEXES)))}).items():
        for name, tally in recorded.items():
            sheet.add(Column(name, groups=(group,)), tally[:, sexes].sum(1).tolist())
            in_estimate.append(used[name][sexes].sum())
    table = sheet.table("", "")
    label = Cell(
        "In the estimate",
        notes=("Without excluded fish, or carcasses found up to the first day of tagging.",),
    )
    return replace(table, rows=(*table.rows, Row((label, *in_estimate), "total")))
