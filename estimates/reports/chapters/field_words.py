"""Footnotes and cells that the tables of field counts share."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, season_records
from estimates.analysis.fieldwork.sex_samples import sex_samples
from estimates.analysis.matching.sexes import FEMALE, MALE, UNKNOWN
from estimates.reports.brief import keeping
from estimates.reports.document import Column, Role, Table
from estimates.reports.words import SEX_NAMES, counted, listed
from estimates.stats.petersen import Floats
from surveys.format.columns import SEXES

SEX_HEADINGS = SEX_NAMES | {"unknown": "Unknown"}
SEX_CORRECTED = "Corrected for errors in judging sex at tagging."
_PLURAL_SEX = re.compile(r"(?<=male|jack)s")


def percent(part: float, whole: float) -> float | None:
    return 100 * part / whole if whole else None


def sex_columns(sexes: Iterable[str], *groups: str, decimals: int = 0, role: Role = "") -> list[Column]:
    """Return a column for each sex. The sex "" is their sum."""
    return [
        Column(SEX_HEADINGS[sex], decimals=decimals, groups=groups, role=role if sex else "sum")
        for sex in sexes
    ]


def sexes_present(*tallies: Floats) -> list[int]:
    """Positions in SEXES: males and females unless no fish was sexed, the others if any tally has some."""
    present = sum(tally.reshape(-1, len(SEXES)).sum(0) for tally in tallies)
    found: list[int] = np.flatnonzero(present).tolist()
    return found if found == [UNKNOWN] else sorted({MALE, FEMALE, *found})


def by_sex(sexes: list[int]) -> str:
    """To end a caption, given `sexes_present`."""
    return "" if sexes == [UNKNOWN] else ", by sex"


def without_blank_columns(table: Table) -> Table:
    """Drop each column that the season never filled in."""
    lines = [row.cells for row in table.rows if row.style != "heading"]
    kept = [at for at in range(len(table.columns)) if any(line[at] not in (None, "") for line in lines)]
    return keeping(table, kept)


def counted_place(analysis: Analysis) -> str:
    """Any area outside the mark-recapture estimate."""
    return "a counted area" if analysis.part(sex_samples) else "a census area"


def tag_notes(analysis: Analysis) -> tuple[str, ...]:
    """How the tags in M differ from those that the crews recorded."""
    records = analysis.part(season_records)
    notes = [SEX_CORRECTED] if analysis.counts.sex_error_rates.any() else []
    counts = analysis.counts
    if counts.unsexed.any() and analysis.fish.carcass_sexes.are_known:
        notes.append(
            f"Includes {counted(counts.unsexed.sum(), 'tag')} of unknown sex, shared among the sexes."
        )
    if not np.allclose(counts.tag_sexes[:UNKNOWN], np.eye(UNKNOWN)):
        notes.append("Corrected for jacks and adults taken for each other at tagging.")
    if excluded := listed(_exclusions(analysis, records.releases, True)):
        notes.append(f"The tags exclude {excluded}.")
    if in_census := records.carcasses.total(records.lost_to_census):
        notes.append(f"The tags exclude {in_census:,} recovered in {counted_place(analysis)}.")
    return tuple(notes)


def carcass_notes(analysis: Analysis) -> tuple[str, ...]:
    """How the carcasses in C differ from those that the crews recorded."""
    carcasses = analysis.part(season_records).carcasses
    left_out = list(_exclusions(analysis, carcasses, ~carcasses["census"] & ~carcasses["early"]))
    if early := carcasses.total(carcasses["early"]):
        left_out.append(f"{early:,} found up to the first day of tagging")
    if in_census := carcasses.total(carcasses["census"]):
        left_out.append(f"{in_census:,} recorded in {counted_place(analysis)}")
    return (f"The carcasses exclude {listed(left_out)}.",) if left_out else ()


def carcasses_counted(count: float) -> str:
    return counted(count, "carcass", "carcasses")


def _exclusions(analysis: Analysis, rows: Records, among: np.ndarray | bool) -> Iterator[str]:
    for number, rule in enumerate(analysis.fish.exclusions):
        if count := rows.total((rows["rule"] == number) & among):
            yield f"{count:,} {rule if count > 1 else _PLURAL_SEX.sub('', rule)}"
