"""How many fish each row stands for: tallies by sex, rows of one fish or redd, and counts in passing."""

import numpy as np
from numpy.typing import NDArray

from surveys.format.columns import PASSAGE
from surveys.format.reading.numerals import number_or_none
from surveys.format.reading.records import Records, firsts
from surveys.format.reading.spellings import MARK_WORDS
from surveys.format.reading.table import MOST_FINDINGS, Heading, Table
from surveys.format.reading.texts import Texts, blank_unless
from surveys.format.reading.uses import PURPOSE, TALLIES, count_use

# Rows that are alike in these add up.
SAME_COUNT = (*sorted(PASSAGE.by_name.keys() - {"upstream", "downstream", "crew", "notes"}), PURPOSE)


def restate_counts(table: Table) -> None:
    if table.recipe.row_is == "redd":
        table.write("new_redds", ~table.filled(["new_redds"]), "1")
    if table.file is not PASSAGE:
        return
    if table.recipe.row_is == "fish":
        table.write("upstream", ~table.filled(("upstream", "downstream", *TALLIES)), "1")
    has_no_fish = table.cells("direction").where("none".__eq__)
    table.write("upstream", has_no_fish, "0")
    if table.used_as("upstream", *TALLIES):
        table.leave_out(~table.filled(("upstream", "downstream", *TALLIES)), "with no count")
    if table.recipe.running_totals == "running" and (steps := daily_steps(table)) is not None:
        table.put("upstream", Texts.of(f"{step:.10g}" for step in steps))
    _restate_times(table)


def daily_steps(table: Table) -> NDArray[np.float64] | None:
    """Return how much each day's count adds to the day before, if the counts could be running totals."""
    if not len(table) or len(table.cells("date").given) != len(table):
        return None
    counts = table.cells("upstream").spread(number_or_none).astype(float)
    by_date = slice(None, None, -1 if counts[0] > counts[-1] else 1)
    steps = np.diff(counts[by_date], prepend=0)
    return steps[by_date] if (steps >= 0).all() else None


def _restate_times(table: Table) -> None:
    answer = table.recipe.counted_minutes
    lacks_minutes = table.filled(["start"]) & ~table.filled(["minutes"])
    if answer == "all-day":
        table.write("start", lacks_minutes, "")
    elif answer:
        table.write("minutes", lacks_minutes, answer)


def tallies_with_marked(table: Table) -> list[Heading]:
    """Return the tallies, such as “Males” beside “Marked males”, that may include the marked fish."""
    found = []
    for heading in table.used_as(*TALLIES):
        says_unmarked = any(MARK_WORDS.get(word) == "" for word in heading.words)
        if table.cells(f"{heading.use} tag").where(number_or_none).any() and not says_unmarked:
            found.append(heading)
    return found


def untally(table: Table, records: Records) -> Records:
    """Return a row for each count, where a row has one for each sex, mark or fate."""
    uses = [use for use in records.values if use in TALLIES]
    if not uses:
        return records
    for heading in tallies_with_marked(table) if table.recipe.marked_tallies == "within" else ():
        others = records.counts(heading.use) - records.counts(f"{heading.use} tag")
        records.values[heading.use] = others.astype(object)
        for number in records.numbers[others < 0][:MOST_FINDINGS]:
            table.say("error", "invalid_value", "more are marked than counted", heading.text, number)
    count = count_use(table.file)
    if count in records.values:
        uses.insert(0, count)
    counts = np.column_stack([records.values.pop(use) for use in uses])
    # At a fence a zero says that somebody watched. Among carcasses it adds nothing.
    rows, tallies = np.nonzero(counts != None if table.file is PASSAGE else counts.astype(bool))  # noqa: E711
    table.report_left_out(records.numbers, records.numbers[rows], "with no fish")
    records = records.take(rows)
    is_jack = records["sex"] == "jack"
    for at, use in enumerate(uses):
        for name, value in TALLIES.get(use, {}).items():
            stays_jack = is_jack & (value in ("male", "unknown"))
            records.values[name] = np.where((tallies == at) & ~stays_jack, value, records[name])
    records.values[count] = counts[rows, tallies]
    if "downstream" in records.values:  # it is the row's, and must count once
        records.values["downstream"][np.flatnonzero(np.diff(rows) == 0) + 1] = None
    return records


def add_up(table: Table, records: Records) -> Records:
    """Return a row for each count or walk, where a sheet has one for each fish, bank or redd."""
    recipe = table.recipe
    if recipe.row_is == "redd":
        return _sum(table, records, records.groups("date", "reach"), ("live", "dead", "new_redds"))
    if table.file is not PASSAGE:
        return records
    if (is_negative := records.counts("upstream") < 0).any():
        table.say("note", "interpreted", "a negative count was read as fish going downstream")
        down = (records.counts("downstream") - records.counts("upstream")).astype(object)
        records.values["downstream"] = np.where(is_negative, down, records["downstream"])
        records.values["upstream"] = np.where(is_negative, 0, records["upstream"])
    if "direction" in records.values:
        fish, is_down = records.counts("upstream"), records["direction"] == "down"
        records.values["upstream"] = np.where(is_down, 0, fish).astype(object)
        records.values["downstream"] = (records.counts("downstream") + is_down * fish).astype(object)
    elif not (recipe.row_is or recipe.same_day == "add" or recipe.counted_minutes == "all-day"):
        return records
    return _sum(table, records, records.groups(*SAME_COUNT), ("upstream", "downstream"))


def _sum(table: Table, records: Records, groups: NDArray[np.intp], names: tuple[str, ...]) -> Records:
    summed = records.take(firsts(groups))
    table.merged_rows = dict(zip(records.numbers.tolist(), summed.numbers[groups].tolist(), strict=True))
    for name in names:
        sums = np.bincount(groups, records.counts(name)).astype(int).astype(object)
        summed.values[name] = blank_unless(np.bincount(groups, records.has(name)) > 0, sums)
    return summed
