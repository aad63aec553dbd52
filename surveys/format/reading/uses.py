"""What a sheet's column can be used for: a column of the record file, or something that leads to one."""

from dataclasses import replace
from functools import cache

from surveys.format.columns import (
    AGES,
    CWT_DECODES,
    FILES,
    LARGEST_COUNT,
    LENGTH_NAMES,
    ORIGINS,
    RECOVERIES,
    REMOVALS,
    SEXES,
    TAGGING,
    Column,
    RecordFile,
)

FISH_FILES = (TAGGING, RECOVERIES)
PURPOSE = "removals.purpose"
AGE_PARTS = ("freshwater_age", "marine_age")
# Columns of numbers, whose headings say which hour, day, year or area they are for.
WIDE = ("hour_count", "day_count", "year_count", "year_total", "area_total")
# Columns that only help to read the others.
HELPERS = ("run_year", "month", "day_of_month", "day_of_year", "length_kind", "shift")
OWN = "own"  # kept with the record, under the program's own heading

# A tally counts fish that have these values. "any" is the sex that the row gives.
TALLIES: dict[str, dict[str, str]] = {"tally any": {}, "tally any tag": {"mark": "tag"}}
for _sex in SEXES:
    TALLIES |= {f"tally {_sex}": {"sex": _sex}, f"tally {_sex} tag": {"sex": _sex, "mark": "tag"}}
BY_SEX = [use for use, values in TALLIES.items() if "sex" in values]
_REMOVED = {f"tally {purpose}": {PURPOSE: str(purpose)} for purpose in REMOVALS.by_name["purpose"].choices}
_UNMARKED = [f"tally {sex}" for sex in SEXES]
_AGES = ("age", "unreadable", *AGE_PARTS)
_LAB_RESULTS = ("origins.result", "origins.group", "origins.method", "cwt_decodes.code", "cwt_decodes.result")
_OF_FISH = ("species", "length", "length_kind", *_AGES, *_LAB_RESULTS, PURPOSE)
_MORE_USES = {
    "tagging": ("tag_found", *_OF_FISH, *_UNMARKED),
    "recoveries": ("tag_applied", *_OF_FISH, *TALLIES),
    "ages": AGE_PARTS,
    "passage": ("direction", PURPOSE, "removals.counted", *_UNMARKED, *_REMOVED, *WIDE[:3], "shift"),
    "history": (*WIDE[3:], "figure"),
}
TALLIES |= _REMOVED
# The other kinds of record that a sheet can hold.
RELATED = {
    "tagging": (AGES, ORIGINS, CWT_DECODES, REMOVALS),
    "recoveries": (TAGGING, AGES, ORIGINS, CWT_DECODES, REMOVALS),
    "passage": (REMOVALS,),
}
_LABELS = {
    "tag_applied": "tag put on the carcass",
    "tag_found": "tag of a recaptured fish",
    "length": "length, of the kind that another column names",
    "length_kind": "which length was measured",
    "figure": "which figure the row gives",
    "run_year": "year",
    "hour_count": "count in the hour of its heading",
    "day_count": "count on the day of its heading",
    "year_count": "count in the year of its heading",
    "year_total": "escapement in the year of its heading",
    "area_total": "escapement in the area of its heading",
    "origins.result": "otolith or parentage result",
    "origins.group": "hatch code or parentage group",
    "origins.method": "how origin was tested",
    "cwt_decodes.result": "result for the head",
    "tally any": "count of unmarked fish, or of all",
    "tally any tag": "count of marked fish",
    PURPOSE: "removed for",
    "removals.counted": "removed fish are also in the upstream count",
    OWN: "kept as a column of your own",
}
_CHOICES = {"direction": ("up", "down", "none"), "length_kind": tuple(LENGTH_NAMES)}


@cache
def _uses_of(kind: str) -> dict[str, Column]:
    file = FILES[kind]
    more = [*_MORE_USES.get(kind, ()), OWN]
    if is_of_one_year(file):
        more += HELPERS[: 4 if "date" in file.by_name else 1]
    uses = file.by_name | {use: _column(use) for use in more}
    for use in ("upstream", *_UNMARKED) if kind == "passage" else ():  # a net count may be negative
        uses[use] = replace(uses[use], minimum=-LARGEST_COUNT)
    return uses


def _column(use: str) -> Column:
    kind, _, name = use.rpartition(".")
    label = _LABELS.get(use, "")
    if kind:
        column = FILES[kind].by_name[name]
        return replace(column, required=False, label=label or column.label)
    if use in TALLIES:
        _, fish, *marked = use.split()
        return Column(use, "integer", label=label or f"count: {fish}{', marked' * len(marked)}")
    return Column(use, choices=_CHOICES.get(use, ()), label=label)


def uses_of(file: RecordFile) -> dict[str, Column]:
    """Return each use that a column can have in a sheet of this kind, and how its cells are read."""
    return _uses_of(file.name)


def count_use(file: RecordFile) -> str:
    """Return the use of the column that says how many fish a row stands for."""
    return {"passage": "upstream", "walks": "live", "history": "total"}.get(file.name, "count")


def is_of_one_year(file: RecordFile) -> bool:
    """Return whether this kind of record belongs to the season's own year."""
    return not file.name.startswith(("history", "reaches", "cwt_releases", "origin_groups"))


def possible_meanings(file: RecordFile) -> dict[str, str]:
    """Return what a value of an unused column can say of its row, such as "sex=jack", each in words."""
    meanings = {}
    for use, column in uses_of(file).items():
        for choice in () if use in HELPERS else column.choices:
            meanings[f"{use}={choice}"] = f"{column.title}: {choice}".replace("_", " ")
    return meanings
