"""The table that leads from the field records to M, C and R."""

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.methods.petersen.reconciliation import Account, Line, reconciliation
from estimates.reports.chapters.field_words import sex_columns, sexes_present
from estimates.reports.document import Cell, Column, Row, Table, Value, text_column
from surveys.format.columns import SEXES

_COUNTS = {
    "marked": ("Marks at large", "M"),
    "examined": ("Carcasses examined", "C"),
    "recaptured": ("Marks recovered", "R"),
}
_STEPS = {
    "handled": "Fish recorded at tagging",
    "recaptured": "Caught again with a tag",
    "killed": "Killed",
    "released": "Released untagged",
    "unsexed_shared": "Of unknown sex, shared among the sexes",
    "unsexed_left_out": "Of unknown sex, left out",
    "jack_correction": "Jacks and adults taken for each other",
    "sex_correction": "Males and females taken for each other",
    "census": "Recovered where fish are counted",
    "drop_back": "Assumed drop-back",
    "assumed_loss": "Assumed tag loss",
    "carcasses_recorded": "Carcasses recorded",
    "marks_recorded": "Marked carcasses recorded",
    "seen_again": "Left in place and seen again",
    "counted_apart": "Found where fish are counted",
    "early": "Found up to the first day of tagging",
    "missed_tags": "Tags missed, by resurvey",
    "jacks_with_males": "Jacks counted with the males",
    "jacks_not_estimated": "Jacks, which are not estimated",
    "no_stratum": "Moved to a stratum with no tags or carcasses of its own",
    "rounding": "Rounding to whole fish",
}


def reconciliation_table(analysis: Analysis) -> Table:
    accounts = analysis.part(reconciliation)
    tallies = [abs(line.by_sex) for account in accounts for line in account.lines if line.by_sex is not None]
    sexes = sexes_present(*tallies) if analysis.fish.carcass_sexes.are_known else []
    rows = [row for account in accounts for row in _rows(analysis, account, sexes)]
    columns = (text_column("Step"), *sex_columns(SEXES[sex] for sex in sexes), Column("Total"))
    caption = "From the field records to the marks at large, carcasses examined and marks recovered."
    return Table("reconciliation", caption, columns, tuple(rows))


def _rows(analysis: Analysis, account: Account, sexes: list[int]) -> list[Row]:
    title, symbol = _COUNTS[account.count]
    lines = [line for at, line in enumerate(account.lines) if sexes or not at or abs(line.total) > 1e-9]
    rows = [Row((_step(analysis, line), *_by_sex(line, sexes), _amount(line.total))) for line in lines]
    sums = np.sum([line.by_sex for line in account.lines if line.by_sex is not None], axis=0)
    result = Row((symbol, *(_amount(sums[sex]) for sex in sexes), _amount(account.result)), "subtotal")
    return [Row((title,), "heading"), *rows, result]


def _step(analysis: Analysis, line: Line) -> str:
    return _STEPS[line.step] if line.rule is None else f"Excluded: {analysis.fish.exclusions[line.rule]}"


def _by_sex(line: Line, sexes: list[int]) -> list[Value]:
    return [
        "" if line.by_sex is None or abs(line.by_sex[sex]) < 1e-9 else _amount(line.by_sex[sex])
        for sex in sexes
    ]


def _amount(fish: float) -> Cell:
    is_whole = abs(fish - round(fish)) < 0.05
    return Cell(float(round(fish)) if is_whole else fish, 0 if is_whole else 1)
