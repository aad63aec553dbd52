"""Part out the records of other kinds that a sheet holds: lab results, removals and tags put on carcasses."""

import hashlib
from collections import Counter

import numpy as np
import pandas as pd

from surveys.format.columns import (
    AGES,
    CWT_DECODES,
    FISH_LABELS,
    LENGTH_NAMES,
    ORIGINS,
    PASSAGE,
    RECOVERIES,
    REMOVALS,
    TAGGING,
    RecordFile,
)
from surveys.format.reading.known import Known
from surveys.format.reading.records import Records
from surveys.format.reading.table import Table
from surveys.format.reading.texts import Mask, Objects, Positions, blank_unless, objects
from surveys.format.reading.uses import FISH_FILES, PURPOSE, count_use

MADE_UP = "row-"  # starts the sample label of a fish that has a lab result but no label of its own
_MOST_TALLIED_WITH_RESULTS = 20_000  # each becomes two records
_AT_TAGGING = ("date", "reach", "sex", "tag", "second_tag", "adipose", *LENGTH_NAMES, "crew")
_AGE, _ORIGIN = ("age", "unreadable"), ("origins.result", "origins.group")


def part_related(table: Table, records: Records) -> dict[RecordFile, Records]:
    """Return the records of each kind, starting with the sheet's own."""
    parts = {}
    if (is_removed := records.has(PURPOSE)).any():
        fish = records.counts(count := count_use(table.file)) + ~records.has(count)
        records.values["removals.count"] = fish.astype(object)
        parts[REMOVALS] = _part(records, REMOVALS, is_removed & (fish > 0))
        records = _without_removals(table, records, is_removed)
    if table.file is TAGGING and (is_recapture := records.has("tag_found") & ~records.has("tag")).any():
        records.values["tag"] = np.where(is_recapture, records["tag_found"], records["tag"])
        records.fill("fate", "recaptured", is_recapture)
    if table.file is RECOVERIES and (is_put_on := _tags_put_on(table, records)).any():
        parts[TAGGING] = _part_carcass_tags(table, records, is_put_on)
    if (
        table.file in FISH_FILES
        and records.has(*_AGE, *_ORIGIN, "cwt_decodes.code", "cwt_decodes.result").any()
    ):
        records = _label_sampled_fish(table, records)
        records.fill("otolith_taken", "yes", records.has(*_ORIGIN) & (records["origins.method"] == "otolith"))
        parts[AGES] = _part(records, AGES, records.has(*_AGE))
        parts[ORIGINS] = _part(records, ORIGINS, records.has(*_ORIGIN))
        parts[CWT_DECODES] = _part(
            records, CWT_DECODES, records.has("cwt_decodes.code", "cwt_decodes.result")
        )
    return {table.file: records} | parts


def _part(records: Records, file: RecordFile, rows: Mask) -> Records:
    """Return these rows as records of `file`. A column such as "origins.result" is that file's alone."""
    values = {}
    for name in file.by_name:
        values[name] = records.values.get(f"{file.name}.{name}", records[name])
    return Records(records.numbers, values).take(rows)


def _without_removals(table: Table, records: Records, is_removed: Mask) -> Records:
    """At a fence, a day on which every fish was removed was still counted, and its count is zero."""
    if table.file is not PASSAGE:
        return records.take(~is_removed)
    days = records.groups("date", "reach", "start")
    is_only_row = ~np.isin(days, days[~is_removed]) & ~pd.Series(days).duplicated().to_numpy()
    records.values["upstream"] = np.where(is_removed, 0, records["upstream"])
    return records.take(~is_removed | is_only_row)


def _tags_put_on(table: Table, records: Records) -> Mask:
    """Return the carcasses that were given a tag, and gather every number under `tag`."""
    is_put_on = np.zeros(len(records), dtype=bool)
    if "tag_applied" in records.values:
        if "tag" in records.values:
            is_put_on = records.has("tag_applied") & ~records.has("tag")
        records.values["tag"] = np.where(records.has("tag"), records["tag"], records["tag_applied"])
    if table.recipe.carcass_tags == "applied" and len(table.used_as("tag", "tag_applied")) == 1:
        is_put_on[first_sightings(records["tag"], records["date"], table.known)] = True
    return is_put_on


def _sightings(tags: Objects, days: Objects) -> pd.Series:
    return pd.DataFrame({"tag": tags, "date": days}).dropna().sort_values("date", kind="stable")["tag"]


def first_sightings(tags: Objects, days: Objects, known: Known) -> Positions:
    """Return the first row of each tag number, unless the season has it as put on at another time."""
    first = _sightings(tags, days).drop_duplicates().index
    rows = [at for at in first if tags[at] not in known.tags or known.tagged_on.get(tags[at]) == days[at]]
    return np.array(rows, dtype=np.intp)


def _part_carcass_tags(table: Table, records: Records, is_put_on: Mask) -> Records:
    """Return the tags applied. A carcass that gets a tag stays, as one of that day's unmarked carcasses."""
    is_new = is_put_on & np.array([tag not in table.known.tags for tag in records["tag"]])
    tagged = Records(records.numbers, {name: records[name] for name in _AT_TAGGING}).take(is_new)
    sightings = _sightings(records["tag"], records["date"])
    is_seen_later = np.isin(np.arange(len(records)), sightings.index[sightings.duplicated(keep="last")])
    records.fill("disposition", "left", is_seen_later)
    for name in ("tag", "second_tag", "mark", "disposition"):
        records.values[name] = blank_unless(~is_put_on, records[name])
    message = f"{is_put_on.sum():,} rows are carcasses that were given a tag, and count as unmarked that day"
    table.say("note", "interpreted", message)
    return tagged


def _label_sampled_fish(table: Table, records: Records) -> Records:
    """Return the records with a row and a sample label for each fish that has an age or an origin."""
    is_tally = records.has(*_AGE, *_ORIGIN) & records.has("count") & ~records.has(*FISH_LABELS)
    fish = np.where(is_tally, records["count"], 1).astype(int)
    if fish[fish > 1].sum() > _MOST_TALLIED_WITH_RESULTS:
        message = (
            f"the tallies that have a lab result can count at most {_MOST_TALLIED_WITH_RESULTS:,} fish in all"
        )
        table.say("error", "invalid_value", message, "count", records.numbers[fish.argmax()])
        return records
    if (fish != 1).any():
        records.values["count"] = np.where(fish > 1, 1, records["count"])
        for name in (*_AGE, *_ORIGIN):  # a tally of no fish has no result
            records.values[name] = blank_unless(fish > 0, records[name])
        records = records.take(np.repeat(np.arange(len(records)), np.maximum(fish, 1)))
    is_shared = pd.Series(records["sample"]).duplicated(keep=False).to_numpy()
    if (lacks_label := records.has(*_AGE, *_ORIGIN) & (is_shared | ~records.has("sample"))).any():
        records.values["sample"] = np.where(lacks_label, _made_up_labels(table, records), records["sample"])
        message = (
            f"{lacks_label.sum():,} fish with a lab result had no sample label of their own, and got one"
        )
        table.say("note", "interpreted", message)
    return records


def _made_up_labels(table: Table, records: Records) -> Objects:
    """Return labels made from what each row says of its fish, so that the next upload gives the same."""
    seen: Counter[str] = Counter()

    def label(sample: str | None, *facts: object) -> str:
        digest = hashlib.sha256(repr((table.file.name, sample, *map(str, facts))).encode()).hexdigest()[:8]
        seen[digest] += 1
        return f"{MADE_UP}{f'{sample[:60]}-' if sample else ''}{digest}-{seen[digest]}"

    names = ("sample", "date", "reach", "sex", "tag", "head", *LENGTH_NAMES)
    return objects(map(label, *map(records.__getitem__, names)))
