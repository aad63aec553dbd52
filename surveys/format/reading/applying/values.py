"""Read every cell of a table, and report those that cannot be read."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from surveys.format.findings import Finding
from surveys.format.reading.applying.cells import CellReader
from surveys.format.reading.numerals import Ambiguous
from surveys.format.reading.recipe import ABOVE, ASK, BLANK, LEAVE_OUT, OTHERS
from surveys.format.reading.records import Records
from surveys.format.reading.table import MOST_FINDINGS, Heading, Table
from surveys.format.reading.texts import Texts, blank_unless
from surveys.format.reading.uses import HELPERS, OWN
from surveys.format.rules import value_problem


@dataclass
class ColumnValues:
    """What a column's texts were taken for."""

    cells: Texts
    values: dict[str, Any] = field(default_factory=dict)
    problems: dict[str, str] = field(default_factory=dict)  # why each other text cannot be stored
    others: list[str] = field(default_factory=list)  # the texts that took the answer for all others


def read_cells(table: Table) -> dict[str, ColumnValues]:
    """Return each used column's values, by its use."""
    headings = [heading for heading in table.used if heading.use not in (*HELPERS, OWN)]
    found = {heading.use: read_column(table, heading) for heading in headings}
    for heading in headings:
        if table.recipe.values.get(heading.use, {}).get(OTHERS) == LEAVE_OUT:
            why = "of other places" if heading.use == "reach" else f"with other values of “{heading.text}”"
            table.leave_out(heading.cells.where(found[heading.use].others.__contains__), why, heading.text)
    # This comes last, since a value in a row that is left out needs no answer.
    for heading in headings:
        if found[heading.use].problems:
            _report_problems(table, heading, found[heading.use].problems)
    return found


def read_column(table: Table, heading: Heading) -> ColumnValues:
    reader, found = CellReader(table, heading), ColumnValues(heading.cells)
    answers = table.recipe.values.get(heading.use, {})
    for text in heading.cells.distinct:
        try:
            value, problem = _read(reader, text, answers.get(text, ""))
        except Ambiguous as error:
            row = table.numbers[heading.cells.where(text.__eq__)][0]
            table.say("error", error.question, str(error), heading.text, row)
            return ColumnValues(heading.cells)
        if problem and answers.get(OTHERS):
            found.others.append(text)
            value, problem = _read(reader, text, answers[OTHERS])
        if problem:
            found.problems[text] = problem
        else:
            found.values[text] = value
    if reader.respelt:
        label, meant = reader.respelt
        what = f"“{meant}”, as the season spells it" if meant else "no tag"
        table.say(
            "note", "interpreted", f"“{label}” was read as {what}, and so were any like it", heading.text
        )
    return found


def _read(reader: CellReader, text: str, answer: str) -> tuple[Any, str]:
    """Return the value of a text, or of the recipe's answer for it, and why that cannot be stored."""
    column, value = reader.column, None
    if answer == ASK:
        return None, f"say what “{text[:60]}” means under this heading"
    if answer == LEAVE_OUT:
        return None, ""
    try:
        if answer and answer not in (BLANK, ABOVE):
            value = answer if column.kind == "text" and column.name != "reach" else reader.read(answer)
        elif text and answer != BLANK:
            value = reader.read(text)
    except Ambiguous:
        raise
    except ValueError as error:
        return None, f"“{(answer or text)[:60]}” {error}"
    if value is None and column.name == "result":  # it may follow from the row's code or group
        return None, ""
    return value, value_problem(column, value)


def _report_problems(table: Table, heading: Heading, problems: dict[str, str]) -> None:
    """A problem that repeats is given once, with its rows."""
    column = table.uses[heading.use]
    context = {"read_as": heading.use} if column.choices or column.name == "reach" else {}
    if not heading.is_ours and not column.required:
        context["guessed"] = heading.use
    for text in [text for text in heading.cells.distinct if text in problems][:MOST_FINDINGS]:
        first, *others = np.unique(table.numbers[heading.cells.where(text.__eq__)]).tolist()
        listed = ", ".join(map(str, others[:5])) + (f" and {len(others) - 5:,} more" if others[5:] else "")
        message = problems[text] + (f" (also row{'s' * (len(others) > 1)} {listed})" if others else "")
        table.findings.append(
            Finding("error", "invalid_value", message, table.sheet.name, first, heading.text, context)
        )


def as_records(table: Table, by_use: dict[str, ColumnValues]) -> Records:
    records = Records(table.numbers, {})
    for use, found in by_use.items():
        cells = table.cells(use)
        records.put_coded(use, cells.codes, map(found.values.get, cells.distinct))
        if table.uses[use].kind == "integer" and float in map(type, found.values.values()):
            # Rounding the running total, and not each count, keeps the sum.
            is_given = records.has(use)
            running = np.floor(np.cumsum(np.where(is_given, records[use], 0).astype(float)) + 0.5)
            records.values[use] = blank_unless(
                is_given, np.diff(running, prepend=0).astype(int).astype(object)
            )
    return records
