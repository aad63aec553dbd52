"""What importing a file would do, with every one of its rows accounted for."""

import hashlib
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from surveys.checks import season_warnings
from surveys.format.columns import CWT_RELEASES, FILES, RecordFile
from surveys.format.data import SeasonData
from surveys.format.findings import Finding
from surveys.imports import summary
from surveys.imports.additions import REPEATED, Addition, additions
from surveys.imports.lab_status import lab_status
from surveys.imports.page import MOST_SHOWN, Preview, Total, YearLine
from surveys.imports.reading import ReadUpload

Added = list[list[Addition]]  # for each part of an upload

_IMPORTED, _HEADINGS = "to be imported", "of headings"


def added_by(read: ReadUpload) -> Added:
    return [additions(part.readings, part.stored, read.decisions) for part in read.parts]


def signature(read: ReadUpload, added: Added) -> str:
    """The same for two readings only if they would store the same."""
    digest = hashlib.sha256()
    for part, its_additions in zip(read.parts, added, strict=True):
        for addition in its_additions:
            digest.update(repr((part.stored.info.name, addition.file.name, addition.amendments)).encode())
            digest.update(pd.util.hash_pandas_object(addition.frame).to_numpy().tobytes())
    return digest.hexdigest()


def preview(read: ReadUpload, added: Added, with_effects: bool) -> Preview:
    """The effects on the season's totals and warnings take most of the time."""
    stored, every = read.parts[0].stored, [addition for part in added for addition in part]
    frames, account = _frames(every), _account(read, every)
    totals, checked = _effects(stored, added[0]) if with_effects else ([], [])
    warnings = [*read.findings("warning"), *(warning for addition in every for warning in addition.warnings)]
    warnings += [*_all_strays(added[0], stored.info.stock), *checked]
    years = [
        YearLine(
            part.stored.info.year,
            part.stored.info.name,
            part.season is None,
            summary.contents(_frames(its)) or "Nothing",
        )
        for part, its in zip(read.parts, added, strict=True)
        if read.decisions.every_year and (part.season or any(len(addition.frame) for addition in its))
    ]
    return Preview(
        sentence=summary.sentence(
            frames, [line for line in account if line[1] not in (_IMPORTED, _HEADINGS)]
        ),
        chart=summary.chart(frames),
        records=sum(len(addition.frame) for addition in every),
        amendments=sum(len(addition.amendments) for addition in every),
        account=account,
        totals=totals,
        warnings=warnings[:MOST_SHOWN],
        more_warnings=len(warnings[MOST_SHOWN:]),
        years=sorted(years, key=lambda line: line.year),
        has_unlabelled_repeats=any(REPEATED in a.left_out and not a.file.unique for a in every),
        signature=signature(read, added),
    )


def _frames(added: list[Addition]) -> dict[RecordFile, pd.DataFrame]:
    files = dict.fromkeys(addition.file for addition in added)
    return {file: pd.concat([a.frame for a in added if a.file is file]) for file in files}


def _account(read: ReadUpload, added: list[Addition]) -> list[tuple[int, str]]:
    """Each row is counted once, under the first of these that it comes under."""
    merged = [row for reading in read.readings for row in reading.merged_rows]
    is_taken = any(len(addition.frame) for addition in added)
    fates = [(_IMPORTED, addition.frame.index) for addition in added]
    fates += [fate for addition in added for fate in addition.left_out.items()]
    fates += [(_IMPORTED if is_taken else REPEATED, merged)]
    left_out = [fate for reading in read.readings for fate in reading.left_out.items()]
    if read.decisions.every_year:  # each year's reading leaves out all the others
        title = read.readings[0].selection.year_title
        by_year = [(why, rows) for why, rows in left_out if why == "of other years" or f"“{title}”" in why]
        left_out = [fate for fate in left_out if fate[0] not in dict(by_year)]
        left_out += [("of years that have nothing for these seasons", rows) for _, rows in by_year[:1]]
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
        joined[file.name] = pd.concat([stored.frame(file), frame.set_axis(-1 - np.arange(len(frame)))])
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
    files = {
        "visits": "Visits",
        "sets": "Sets",
        "cwt_releases": "Tag code releases",
        "fecundity": "Fecundity samples",
    }
    files |= {"index_counts": "Index counts", "history": "Earlier years", "walks": "Walks"}
    files |= {"origin_groups": "Marked groups"}
    totals["Fish counted upstream"] = int(data.passage["upstream"].sum())
    totals["Fish removed"] = int(data.removals["count"].sum())
    totals.update({label: len(getattr(data, name)) for name, label in files.items()})
    return totals
