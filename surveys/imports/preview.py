"""What importing a file would do, with every one of its rows accounted for."""

import hashlib
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from operator import attrgetter
from typing import Any

import msgspec
import numpy as np
import pandas as pd

from surveys.checks import season_warnings
from surveys.format.columns import CWT_RELEASES, FILES, RECORD_FILES, RecordFile
from surveys.format.data import SeasonData, frame_rows
from surveys.format.findings import Finding
from surveys.format.reading.recipe import OTHER_YEARS
from surveys.imports import summary
from surveys.imports.additions import Addition, additions
from surveys.imports.lab_status import lab_status
from surveys.imports.models import ImportedFile
from surveys.imports.page import MOST_SHOWN, Preview, Sample, Total, YearLine
from surveys.imports.sources import to_remember
from surveys.imports.upload_reading import ReadUpload
from surveys.imports.versions import stored_records

Added = list[list[Addition]]  # for each part of an upload

_IMPORTED, _HEADINGS = "to be imported", "of headings"
_SAMPLES = 5


def imported_file(read: ReadUpload) -> ImportedFile:
    """Return, unsaved, what is kept of the upload's source."""
    decided = msgspec.to_builtins(to_remember(read.decisions, read.readings), str_keys=True)
    return ImportedFile(headings=read.headings, decided=decided)


def added_by(read: ReadUpload) -> Added:
    added: Added = []
    for part in read.parts:
        stored = partial(stored_records, part.season, part.stored, name=read.name, like=imported_file(read))
        added.append(
            [each for r in part.readings for each in additions(r, part.stored, stored, read.decisions)]
        )
    return added


def signature(read: ReadUpload, added: Added) -> str:
    """Return a digest that is the same for two readings only if they would store the same."""
    digest = hashlib.sha256()
    for part, its_additions in zip(read.parts, added, strict=True):
        for each in filter(attrgetter("changes_anything"), its_additions):
            digest.update(
                repr((part.stored.info.name, each.file.name, each.amendments, each.removed)).encode()
            )
            digest.update(
                pd.util.hash_pandas_object(each.frame[list(each.file.by_name)]).to_numpy().tobytes()
            )
    return digest.hexdigest()


def preview(read: ReadUpload, added: Added, with_effects: bool) -> Preview:
    """The effects on the season's totals and warnings take most of the time."""
    stored, every = read.parts[0].stored, [addition for part in added for addition in part]
    frames, account = _frames(every), _account(read, every)
    totals, checked = _effects(stored, added[0]) if with_effects else ([], [])
    warnings = [*read.findings("warning"), *(warning for addition in every for warning in addition.warnings)]
    warnings += [*_all_strays(added[0], stored.info.stock), *checked]
    left_out = [line for line in account if line[1] not in (_IMPORTED, _HEADINGS)]
    return Preview(
        sentence=summary.sentence(frames, left_out),
        action=summary.action(every, frames),
        chart=summary.chart(frames),
        samples=list(_samples(read)),
        changes=summary.changes(every),
        differences=list(islice(summary.differences(every), MOST_SHOWN)),
        amendments=sum(len(addition.amendments) for addition in every),
        account=account,
        totals=totals,
        warnings=warnings[:MOST_SHOWN],
        warning_count=len(warnings),
        years=sorted(_year_lines(read, added), key=attrgetter("year")),
        signature=signature(read, added),
    )


def _year_lines(read: ReadUpload, added: Added) -> Iterator[YearLine]:
    for part, its_additions in zip(read.parts, added, strict=True):
        adds = summary.contents(_frames(its_additions))
        if read.decisions.every_year and (part.season or adds):
            yield YearLine(
                part.stored.info.year, part.stored.info.name, part.season is None, adds or "Nothing"
            )


def _samples(read: ReadUpload) -> Iterator[Sample]:
    """Yield the first rows that give a record, each with its records in words."""
    frames = [pair for reading in read.readings for pair in reading.frames.items()]
    taken = [frame.index[:_SAMPLES] for _, frame in frames] + [
        list(r.merged_rows)[:_SAMPLES] for r in read.readings
    ]
    for number in np.unique(np.concatenate(taken).astype(int))[:_SAMPLES].tolist():
        records = []
        for file, frame in frames:
            records += [
                summary.record_words(file, row) for row in frame_rows(file, frame[frame.index == number])
            ]
        cells = read.sheet.rows[bisect_left(read.sheet.numbers, number)]
        yield Sample(number, list(cells[: len(read.headings)]), records)


def _frames(added: list[Addition]) -> dict[RecordFile, pd.DataFrame]:
    files = dict.fromkeys(addition.file for addition in added)
    return {file: pd.concat([a.frame for a in added if a.file is file]) for file in files}


def _account(read: ReadUpload, added: list[Addition]) -> list[tuple[int, str]]:
    """Each row is counted once, under the first of these that it comes under."""
    fates: list[tuple[str, Any]] = [(_IMPORTED, addition.frame.index) for addition in added]
    fates += [fate for addition in added for fate in addition.left_out.items()]
    # A row that was added into another's record shares its fate.
    merged = pd.Series({row: into for reading in read.readings for row, into in reading.merged_rows.items()})
    fates += [(why, merged.index[merged.isin(numbers)]) for why, numbers in fates]
    left_out = [fate for reading in read.readings for fate in reading.left_out.items()]
    if read.decisions.every_year:  # each year's reading leaves out all the others
        left_out.sort(key=lambda fate: fate[0] == OTHER_YEARS)
    remaining, rows = np.array(read.sheet.numbers), Counter[str]()
    for why, numbers in (*fates, *left_out, ("that give no record", remaining)):
        is_such = np.isin(remaining, numbers)
        rows[why] += int(is_such.sum())
        remaining = remaining[~is_such]
    return [(count, why) for why, count in rows.items() if count]


def _effects(stored: SeasonData, added: list[Addition]) -> tuple[list[Total], list[Finding]]:
    """The totals that would change, and the warnings that the new rows would raise."""
    frames, joined = _frames(added), dict[str, Any]()
    for file, frame in frames.items():
        # The checks name a row by its index: new rows get negative ones, which no stored record has.
        kept = stored.frame(file).drop([pk for each in added if each.file is file for pk in each.removed])
        joined[file.name] = pd.concat([kept, frame.set_axis(-1 - np.arange(len(frame)))])
    for change in (change for addition in added for change in addition.amendments):
        joined[change.file].loc[change.pk, change.column] = change.after
    after = replace(stored, **joined)
    old, new = _totals(stored), _totals(after)
    return [Total(label, old[label], new[label]) for label in new if old[label] != new[label]], [
        replace(warning, row=int(frames[FILES[warning.file]].index[-1 - warning.row]))
        for warning in season_warnings(after)
        if warning.row is not None and warning.row < 0
    ]


def _all_strays(added: list[Addition], stock: str) -> list[Finding]:
    stocks = {name.casefold() for a in added if a.file is CWT_RELEASES for name in a.frame["stock"]}
    message = (
        f"no release is of the season's stock, {stock}, so all would count as strays; see the values of stock"
    )
    return (
        [Finding("warning", "all_strays", message)]
        if stock and stocks and stock.casefold() not in stocks
        else []
    )


def _totals(data: SeasonData) -> Counter[str]:
    totals: Counter[str] = Counter()
    for label, rows in (
        ("Tags applied", data.tagging[data.tagging["fate"] == "tagged"]),
        ("Carcasses", data.recoveries),
    ):
        totals[label] = int(rows["count"].sum())
        totals.update(
            {f"{label}: {sex}": int(count) for sex, count in rows.groupby("sex")["count"].sum().items()}
        )
    totals["Other fish handled at tagging"] = int(data.tagging["count"].sum()) - totals["Tags applied"]
    totals["Marked carcasses"] = int(data.recoveries.loc[data.recoveries["mark"] != "none", "count"].sum())
    totals["Carcasses resurveyed"] = int(data.resurveys["examined"].sum())
    for status in lab_status(data):
        totals[f"{status.name} with a result"] = status.matched
        totals[f"{status.name} still out"] = len(status.still_out)
        totals[f"{status.name}: results that match no fish"] = len(status.unmatched)
    totals["Fish counted upstream"] = int(data.passage["upstream"].sum())
    totals["Fish counted downstream"] = int(data.passage["downstream"].sum())
    totals["Fish removed"] = int(data.removals["count"].sum())
    for file in RECORD_FILES:
        if not file.by_name.keys() & {"sex", "sample", "head"}:
            totals[file.title] = len(data.frame(file))
    return totals
