"""Refuse what could not be stored: columns that are missing or repeated, and rows that break a rule."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from surveys.format.columns import FISH_LABELS, LENGTH_NAMES, TAG_COLUMNS, RecordFile
from surveys.format.findings import Finding
from surveys.format.reading.records import Records, firsts
from surveys.format.reading.table import MOST_FINDINGS, Table
from surveys.format.reading.uses import BY_SEX, FISH_FILES, OWN, count_use
from surveys.format.rules import combination_errors

_NO_RULE_READS = {"date", "reach", "set", "crew", "notes", "weight_g", *LENGTH_NAMES}  # of a fish's row
# By kind of record: a blank in this column takes this value, if the row has any of these others.
_IMPLIED = {
    "recoveries": ("mark", "tag", TAG_COLUMNS),
    "cwt_decodes": ("result", "decoded", ("code",)),
    "origins": ("result", "hatchery", ("group",)),
}


def check_columns(table: Table) -> None:
    uses = dict.fromkeys(heading.use for heading in table.used if heading.use != OWN).keys()
    for use in uses:
        if len(headings := table.used_as(use)) > 1:
            both = " and ".join(f"“{heading.text}”" for heading in headings)
            table.say("error", "repeated_column", f"{both} both stand for {use}")
    needed = [column.name for column in table.file.columns if column.required]
    supplied = set(uses)
    if uses & BY_SEX:
        supplied |= {"sex", count_use(table.file)}
        _refuse_count_beside_tallies(table)
    if uses & {"group", "code"}:
        supplied.add("result")
    if uses & {"origins.result", "origins.group"}:
        needed.append("origins.method")
    for use in needed:
        if use not in supplied:
            table.say("error", "missing_column", "this column is required, but no heading matches it", use)


def _refuse_count_beside_tallies(table: Table) -> None:
    tally = table.used_as(*BY_SEX)[0].text
    message = (
        f"this may or may not include the fish under “{tally}”. If it does, do not use “{tally}”; "
        "if not, use this as the count of unknown sex (“tally unknown”)"
    )
    for count in table.used_as("count", "upstream"):
        if count.text in table.recipe.columns:
            table.say("error", "repeated_column", message, count.text)


def storable(table: Table, parts: dict[RecordFile, Records]) -> dict[RecordFile, Records]:
    """Return the records with their defaults. A row that breaks a rule is an error, or is left out."""
    faulty = []
    for file, records in parts.items():
        if file.name in _IMPLIED:
            name, value, signs = _IMPLIED[file.name]
            records.fill(name, value, records.has(*signs))
        for column in file.columns:
            if column.default is not None:
                records.fill(column.name, column.default)
        faults = _faults(file, records)
        if table.recipe.faulty_rows:
            faulty += [records.numbers[at] for at, _ in faults]
        for at, error in islice(faults, 20 * MOST_FINDINGS):
            table.say("error", error.code, error.message, error.column, records.numbers[at])
    if not faulty:
        return parts
    table.report_left_out(np.array(faulty), table.numbers[:0], "that cannot be stored")
    return {file: records.take(~np.isin(records.numbers, faulty)) for file, records in parts.items()}


def _faults(file: RecordFile, records: Records) -> Iterator[tuple[int, Finding]]:
    names = [name for name in records.values if name in file.by_name]

    def errors(at: int) -> list[Finding]:
        row = dict.fromkeys(file.by_name) | {name: records.values[name][at] for name in names}
        lacking = [column.name for column in file.columns if column.required and row[column.name] is None]
        blanks = [Finding("error", "blank_value", "a value is required", column=name) for name in lacking]
        return blanks or combination_errors(file, row)

    groups = _alike_to_the_rules(file, records, names)
    broken = [groups[at] for at in firsts(groups) if errors(at)]
    for at in np.flatnonzero(np.isin(groups, broken)).tolist():
        for error in errors(at):
            yield at, error
    if file.unique:
        groups = records.groups(*file.unique)
        first_rows = records.numbers[firsts(groups)]
        for at in np.flatnonzero(pd.Series(groups).duplicated()).tolist():
            message = f"“{records[file.unique[0]][at]}” is already in row {first_rows[groups[at]]}"
            yield at, Finding("error", "duplicate", message, column=file.unique[0])


def _alike_to_the_rules(file: RecordFile, records: Records, names: list[str]) -> np.ndarray:
    """The rules ask of a fish's labels only whether it has them, so a few rows answer for a million."""
    if file not in FISH_FILES:
        return records.groups(*names)
    read = [name for name in names if name not in _NO_RULE_READS]
    return records.groups(*(records.has(name) if name in FISH_LABELS else name for name in read))
