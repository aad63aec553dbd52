"""The files of a season folder and their columns. Readers, writers and models all follow this."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

SEXES = ("male", "female", "jack", "unknown")
METHODS = ("mark_recapture", "census")
ACTIVITIES = ("tagging", "recovery", "resurvey")
FATES = ("tagged", "recaptured", "killed", "released")
RELEASE_CONDITIONS = ("vigorous", "sluggish", "ventilated")
ADIPOSE = ("present", "clipped", "partial", "questionable")
CLIPPED = ("clipped", "partial")
SCARS = ("net", "lamprey", "hook", "columnaris")
MARKS = ("none", "tag", "secondary", "both")
CARCASS_CONDITIONS = ("fresh", "tainted", "rotten", "skeleton")
GEARS = ("shore", "deep", "rack", "fence")
FLESH = ("red", "white")
DISPOSITIONS = ("chopped", "left")
DECODE_RESULTS = ("decoded", "no_pin", "lost_pin", "no_data")
# In the order that the reports prefer them.
LENGTH_NAMES = {
    "poh_length_mm": "POH length",
    "standard_length_mm": "standard length",
    "fork_length_mm": "fork length",
}

LABEL_LENGTH = 100
NOTES_LENGTH = 5000
LARGEST_COUNT = 1_000_000_000
FIRST_YEAR, LAST_YEAR = 1800, 2200

Kind = Literal["text", "date", "time", "integer", "number"]


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind = "text"
    required: bool = False
    choices: tuple[str, ...] | tuple[int, ...] = ()
    default: str | int | None = None
    minimum: float = 0
    maximum: float = LARGEST_COUNT
    max_length: int = LABEL_LENGTH


@dataclass(frozen=True)
class RecordFile:
    name: str
    columns: tuple[Column, ...]
    unique: tuple[str, ...] = ()

    @property
    def filename(self) -> str:
        return f"{self.name}.csv"

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}


def _year(name: str) -> Column:
    return Column(name, "integer", required=True, minimum=FIRST_YEAR, maximum=LAST_YEAR)


def _each(kind: Kind, *names: str) -> tuple[Column, ...]:
    return tuple(Column(name, kind) for name in names)


_WHEN_AND_WHERE = (Column("date", "date", required=True), Column("reach", required=True))
_SEX = Column("sex", required=True, choices=SEXES)
_COUNT = Column("count", "integer", default=1)
_ADIPOSE = Column("adipose", choices=ADIPOSE)
_CREW = Column("crew")
_NOTES = Column("notes", max_length=NOTES_LENGTH)

REACHES = RecordFile(
    "reaches",
    (
        Column("reach", required=True),
        Column("stream", required=True),
        Column("area", required=True),
        Column("section"),
        Column("method", choices=METHODS, default="mark_recapture"),
        Column("description", max_length=NOTES_LENGTH),
    ),
    unique=("reach",),
)
VISITS = RecordFile(
    "visits",
    (
        *_WHEN_AND_WHERE,
        Column("activity", required=True, choices=ACTIVITIES),
        Column("sets", "integer"),
        Column("people", "number"),
        _CREW,
        Column("water_level_m", "number", minimum=-1000),
        _NOTES,
    ),
)
SETS = RecordFile("sets", (*_WHEN_AND_WHERE, Column("set", required=True), _CREW, _NOTES))
TAGGING = RecordFile(
    "tagging",
    (
        *_WHEN_AND_WHERE,
        *_each("text", "set", "tag"),
        _SEX,
        _COUNT,
        Column("fate", choices=FATES, default="tagged"),
        Column("condition", choices=RELEASE_CONDITIONS),
        _ADIPOSE,
        *_each("number", "fork_length_mm", "poh_length_mm"),
        *_each("text", "scars", "sample", "head"),
        _CREW,
        _NOTES,
    ),
)
RECOVERIES = RecordFile(
    "recoveries",
    (
        *_WHEN_AND_WHERE,
        _SEX,
        _COUNT,
        Column("mark", choices=MARKS, default="none"),
        *_each("text", "tag", "tagged_in"),
        _ADIPOSE,
        Column("spawned", "integer", choices=(0, 50, 100)),
        Column("condition", choices=CARCASS_CONDITIONS),
        Column("eyes", "integer", choices=(0, 1, 2)),
        Column("gear", choices=GEARS),
        *_each("number", "fork_length_mm", "poh_length_mm", "standard_length_mm"),
        Column("flesh", choices=FLESH),
        *_each("text", "sample", "head"),
        Column("disposition", choices=DISPOSITIONS, default="chopped"),
        _CREW,
        _NOTES,
    ),
)
RESURVEYS = RecordFile(
    "resurveys",
    (
        *_WHEN_AND_WHERE,
        _SEX,
        Column("examined", "integer", required=True),
        Column("tags_found", "integer", required=True),
        _CREW,
    ),
)
AGES = RecordFile(
    "ages", (Column("sample", required=True), *_each("text", "age", "unreadable")), unique=("sample",)
)
CWT_DECODES = RecordFile(
    "cwt_decodes",
    (Column("head", required=True), Column("result", required=True, choices=DECODE_RESULTS), Column("code")),
    unique=("head",),
)
CWT_RELEASES = RecordFile(
    "cwt_releases",
    (
        Column("code", required=True),
        _year("brood_year"),
        Column("stock", required=True),
        *_each("text", "hatchery", "release_site"),
        *_each("integer", "tagged", "untagged", "clipped", "unclipped"),
    ),
    unique=("code",),
)
FECUNDITY = RecordFile(
    "fecundity",
    (
        Column("sample", required=True),
        Column("date", "date"),
        Column("age"),
        *_each("number", "standard_length_mm", "skein_g", "subsample_g"),
        *_each("integer", "subsample_eggs", "counted_eggs", "loose_eggs"),
    ),
)
INDEX_COUNTS = RecordFile(
    "index_counts",
    (
        *_WHEN_AND_WHERE,
        Column("species", required=True),
        Column("start", "time", required=True),
        Column("minutes", "number", required=True, minimum=0.1, maximum=1440),
        Column("count", "integer", required=True),
    ),
)
HISTORY = RecordFile(
    "history",
    (
        _year("year"),
        Column("area"),
        *_each("number", "males", "females", "jacks", "total", "lower", "upper"),
        Column("spawning_success_pct", "number", maximum=100),
        Column("effective_females", "number"),
    ),
)

RECORD_FILES = (
    VISITS,
    SETS,
    TAGGING,
    RECOVERIES,
    RESURVEYS,
    AGES,
    CWT_DECODES,
    CWT_RELEASES,
    FECUNDITY,
    INDEX_COUNTS,
    HISTORY,
)
FILES = {file.name: file for file in (REACHES, *RECORD_FILES)}
