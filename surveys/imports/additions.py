"""What a file's readings would add to a season, and what they would replace."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from surveys.checks.dates import season_span
from surveys.format.columns import TAGGING, RecordFile
from surveys.format.data import SeasonData, frame_rows, make_frame
from surveys.format.findings import Finding
from surveys.format.reading.applying import Reading
from surveys.format.reading.applying.related import MADE_UP
from surveys.format.reading.uses import RELATED, is_of_one_year
from surveys.imports import versions
from surveys.imports.models import Decisions
from surveys.imports.overlap import Amendment, Overlap
from surveys.imports.versions import Earlier, Row, Stored

REPEATED, DIFFERING, CORRECTED = "already stored", "stored with other values", "corrected here since"
OUTSIDE, WITHIN = "dated outside the season", "whose fish are all stored one by one"


class Difference(NamedTuple):
    """A stored record, and the file's row that would take its place, if any."""

    old: Row
    new: Row | None
    is_replaced: bool
    correction: str = ""  # if a person has corrected the record: the key of the decision about that
    answer: str = ""  # to that: "keep", "replace" or none yet


@dataclass(eq=False)
class Addition:
    file: RecordFile
    frame: pd.DataFrame  # the rows that are new
    earlier: Earlier = field(default_factory=lambda: Earlier(set(), [], [], False))
    differences: dict[int, Difference] = field(default_factory=dict)  # by the record's id
    left_out: dict[str, list[int]] = field(default_factory=dict)  # row numbers, by words that follow "3 rows"
    amendments: list[Amendment] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    outside: list[int] = field(default_factory=list)  # new rows that are dated outside the season
    overlap: int = 0  # fish that may be both in a day's total and in a row of their own
    labels: dict[str, str] = field(default_factory=dict)  # made-up sample labels, as they are to be stored

    @property
    def removed(self) -> list[int]:
        return [pk for pk, difference in self.differences.items() if difference.is_replaced]

    @property
    def changes_anything(self) -> bool:
        return bool(len(self.frame) or self.amendments or self.removed)

    def leave_out(self, rows: Any, why: str) -> None:
        if rows.any():
            self.left_out.setdefault(why, []).extend(self.frame.index[rows].tolist())
            self.frame = self.frame[~rows]


def additions(
    reading: Reading, data: SeasonData, stored: Callable[[RecordFile], Stored], decisions: Decisions
) -> list[Addition]:
    """Return the addition of the reading's own kind of record, and then those of the related kinds."""
    comparison = _Comparison(stored(reading.file), decisions)
    main = comparison.addition(reading.frame, data)
    found = [main]
    for file in RELATED.get(reading.file.name, ()):
        frame = reading.related.get(file, make_frame(file, []))
        if len(frame) or main.earlier.sources:
            frame = _relabelled(frame[~frame.index.isin(main.left_out.get(OUTSIDE, ()))], main.labels)
            related = stored(file)
            if file is TAGGING:  # a sheet gives only the tags that the season lacks
                related.sources = {}
            found.append(_Comparison(related, decisions, main, comparison.days).addition(frame, data))
    return found


def _relabelled(frame: pd.DataFrame, labels: dict[str, str]) -> pd.DataFrame:
    if not labels or "sample" not in frame:
        return frame
    return frame.assign(sample=frame["sample"].map(lambda label: labels.get(label, label)).astype(object))


@dataclass
class _Comparison:
    stored: Stored
    decisions: Decisions
    main: Addition | None = None
    days: list[Row] = field(default_factory=list)  # the rows of the file's own kind

    def addition(self, frame: pd.DataFrame, data: SeasonData) -> Addition:
        file, old = self.stored.file, data.frame(self.stored.file)
        addition = self._compare(frame)
        overlap = Overlap(file, frame, addition.frame, old.drop(addition.removed), old.loc[addition.removed])
        if overlap.fish and self.decisions.overlap == "within":
            reduced = overlap.totals_less_stored_fish()
            is_used_up = (reduced["count"].to_numpy() == 0) & (frame["count"].to_numpy() > 0)
            addition = self._compare(reduced[~is_used_up])
            addition.left_out[WITHIN] = frame.index[is_used_up].tolist()
            addition.amendments += overlap.stored_totals_less_new_fish()
            addition.warnings += overlap.shortfalls
        addition.overlap = overlap.fish
        addition.warnings += overlap.warnings()
        if "date" in file.by_name and is_of_one_year(file):
            first, last = map(np.datetime64, season_span(data.info))
            is_outside = ((addition.frame["date"] < first) | (addition.frame["date"] > last)).to_numpy()
            addition.outside = addition.frame.index[is_outside].unique().tolist()
            addition.leave_out(is_outside & (self.decisions.outside_season == "leave-out"), OUTSIDE)
        return addition

    def _compare(self, frame: pd.DataFrame) -> Addition:
        stored, addition = self.stored, Addition(self.stored.file, frame)
        if not (stored.rows or stored.as_imported):
            return addition
        rows = frame_rows(stored.file, frame[list(stored.file.by_name)])
        self.days = self.days if self.main else rows
        fates = np.full(len(rows), "", dtype=object)
        if self.decisions.version != "add" or stored.file.unique:
            repeats = versions.find_repeats(stored, rows)
            fates[list(repeats)] = REPEATED
            self._note_repeats(addition, rows, repeats)
            self._replace_earlier(addition, rows, repeats, fates)
        self._keep_labels_apart(addition, rows, fates)
        addition.frame = _relabelled(frame, addition.labels)
        for why in (REPEATED, CORRECTED, DIFFERING):
            addition.leave_out(fates == why, why)
            fates = fates[fates != why]
        return addition

    def _note_repeats(self, addition: Addition, rows: list[Row], repeats: dict[int, int]) -> None:
        """A stored fish takes the label that its age needs, and is not chopped if it is seen again."""
        for at, pk in repeats.items():
            old, new = self.stored.rows.get(pk, {}), rows[at]
            if "sex" in old and new.get("sample", "").startswith(MADE_UP):
                if old["sample"]:
                    addition.labels[new["sample"]] = old["sample"]
                else:
                    addition.amendments.append(Amendment(addition.file.name, pk, "sample", "", new["sample"]))
            if (old.get("disposition"), new.get("disposition")) == ("chopped", "left"):
                addition.amendments.append(
                    Amendment(addition.file.name, pk, "disposition", "chopped", "left")
                )

    def _replace_earlier(
        self, addition: Addition, rows: list[Row], repeats: dict[int, int], fates: Any
    ) -> None:
        stored, main = self.stored, self.main
        earlier = addition.earlier = versions.earlier_records(
            stored, rows, repeats, main.earlier if main else None, self.days
        )
        replaced = {*earlier.outdated, *self._results_of_removed_fish()} - set(repeats.values())
        if self.decisions.version == "replace-all":
            replaced |= set(earlier.others)
        elif self.decisions.version == "add":
            replaced = set()
        new_rows = {at: row for at, row in enumerate(rows) if at not in repeats}
        ids = [*sorted(replaced), *(pk for pk in earlier.others if pk not in replaced)]
        pairs = versions.pair_up(stored, ids, new_rows)
        # A row that is as it was imported differs only from the correction.
        for at, pk in repeats.items():
            if pk in stored.rows and versions.likeness(rows[at]) != versions.likeness(stored.rows[pk]):
                ids.append(pk)
                pairs[pk] = at
        for pk in ids:
            at = pairs.get(pk, -1)
            difference = Difference(stored.rows[pk], rows[at] if pk in pairs else None, pk in replaced)
            if pk in stored.as_imported and (pk in replaced or at in repeats):
                difference = self._held(pk, difference, usual="keep" if at in repeats else "")
                if pk in pairs:
                    fates[at] = "" if difference.is_replaced else CORRECTED
            addition.differences[pk] = difference

    def _results_of_removed_fish(self) -> list[int]:
        if self.main is None or not self.stored.file.unique:
            return []
        label = self.stored.file.unique[0]
        gone = {self.main.differences[pk].old.get(label) for pk in self.main.removed}
        return [pk for pk in self.stored.sources if self.stored.rows[pk][label] in gone]

    def _held(self, pk: int, difference: Difference, usual: str) -> Difference:
        """A decision about a corrected record holds until the record or its row changes again."""
        key = hashlib.sha256(repr((pk, difference.old, difference.new)).encode()).hexdigest()[:12]
        answer = self.decisions.corrections.get(key) or usual
        return Difference(difference.old, difference.new, answer == "replace", key, answer)

    def _keep_labels_apart(self, addition: Addition, rows: list[Row], fates: Any) -> None:
        file, removed = addition.file, set(addition.removed)
        kept = [row for pk, row in self.stored.rows.items() if pk not in removed]
        taken = {versions.identity(file, row) for row in kept if file.unique}
        samples = {row["sample"] for row in kept if "sex" in row and "sample" in row}
        for at in np.flatnonzero(fates == "").tolist():
            row = rows[at]
            if file.unique and versions.identity(file, row) in taken:
                fates[at], name = DIFFERING, file.unique[0]
                message = (
                    f"not imported: {name} {row[name]} is stored with other values; correct it under Records"
                )
                addition.warnings.append(
                    Finding("warning", "differs", message, file.name, int(addition.frame.index[at]), name)
                )
            elif row.get("sample") in samples and row["sample"].startswith(
                MADE_UP
            ):  # another fish, just like one
                addition.labels[row["sample"]] = f"{row['sample']}-{len(self.stored.rows)}"
