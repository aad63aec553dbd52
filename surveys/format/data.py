"""A season in memory. A folder and the database both become this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from surveys.format.columns import (
    FILES,
    HISTORY_AGES,
    HISTORY_DAILY,
    ORIGIN_GROUPS,
    ORIGINS,
    PASSAGE,
    REMOVALS,
    WALKS,
    Column,
    RecordFile,
)
from surveys.format.findings import Finding
from surveys.format.plan import Plan, SeasonInfo
from surveys.format.populations import Identifiers, Places, PopulationSettings
from surveys.format.writing import Writing

EXTRA = "extra"


@dataclass(frozen=True, eq=False)
class SeasonData:
    """Each frame has every column of its file, with defaults filled in.

    Blank text is "", a blank number NaN and a blank date NaT; times are text ("08:30"). A frame that
    came with columns of its owner's also has `extra`, a dict of them for each row. The index is the row
    number in a file, or the record's id in the database. Treat the frames as read-only.
    """

    info: SeasonInfo
    plan: Plan
    reaches: pd.DataFrame
    visits: pd.DataFrame
    sets: pd.DataFrame
    tagging: pd.DataFrame
    recoveries: pd.DataFrame
    resurveys: pd.DataFrame
    ages: pd.DataFrame
    cwt_decodes: pd.DataFrame
    cwt_releases: pd.DataFrame
    fecundity: pd.DataFrame
    index_counts: pd.DataFrame
    history: pd.DataFrame
    reading_notes: tuple[Finding, ...] = field(default=())
    walks: pd.DataFrame = field(default_factory=lambda: make_frame(WALKS, []))
    passage: pd.DataFrame = field(default_factory=lambda: make_frame(PASSAGE, []))
    origins: pd.DataFrame = field(default_factory=lambda: make_frame(ORIGINS, []))
    origin_groups: pd.DataFrame = field(default_factory=lambda: make_frame(ORIGIN_GROUPS, []))
    removals: pd.DataFrame = field(default_factory=lambda: make_frame(REMOVALS, []))
    writing: Writing = field(default_factory=Writing)
    history_ages: pd.DataFrame = field(default_factory=lambda: make_frame(HISTORY_AGES, []))
    history_daily: pd.DataFrame = field(default_factory=lambda: make_frame(HISTORY_DAILY, []))
    populations: PopulationSettings = field(default_factory=PopulationSettings)

    def frame(self, file: RecordFile) -> pd.DataFrame:
        return getattr(self, file.name)

    @cached_property
    def places(self) -> Places:
        return Places(zip(self.reaches["stream"], self.reaches["area"], strict=True))

    def identifiers_of(self, stream: str) -> Identifiers:
        """Return how NuSEDS knows a stream's population in this year. They are blank if not on record."""
        for identifiers in self.populations.population:
            if identifiers.stream == stream and identifiers.holds_in(self.info.year):
                return identifiers
        return Identifiers(stream)


def season_data(
    info: SeasonInfo, plan: Plan, frames: Mapping[str, pd.DataFrame], reading_notes: Sequence[Finding] = ()
) -> SeasonData:
    """Assemble a season; a file that is absent becomes an empty frame."""
    complete = {
        name: frames[name] if name in frames else make_frame(file, []) for name, file in FILES.items()
    }
    return SeasonData(info, plan, **complete, reading_notes=tuple(reading_notes))


def make_frame(
    file: RecordFile, rows: Sequence[Mapping[str, Any]], index: Sequence[int] | None = None
) -> pd.DataFrame:
    """Build a typed frame from rows of typed values."""
    names = {name for row in rows for name in row}
    columns = {name: [row.get(name) for row in rows] for name in names}
    return frame_from_columns(file, columns, range(len(rows)) if index is None else index)


def frame_from_columns(
    file: RecordFile, columns: Mapping[str, Sequence[Any]], index: Sequence[int]
) -> pd.DataFrame:
    if not len(index):
        return _empty_frame(file.name).copy()
    return _typed_frame(file, columns, index)


@cache
def _empty_frame(name: str) -> pd.DataFrame:
    """Most of a season's files are empty, and building their frames is slow."""
    return _typed_frame(FILES[name], {}, ())


def _typed_frame(
    file: RecordFile, columns: Mapping[str, Sequence[Any]], index: Sequence[int]
) -> pd.DataFrame:
    labels = pd.Index(index, dtype="int64")
    series = {
        column.name: typed_series(column, columns[column.name], labels)
        if column.name in columns
        else _blank_series(column, labels)
        for column in file.columns
    }
    if any(columns.get(EXTRA, ())):
        series[EXTRA] = pd.Series([extra or {} for extra in columns[EXTRA]], index=labels, dtype=object)
    return pd.DataFrame(series, index=labels)


def _blank_series(column: Column, index: pd.Index) -> pd.Series:
    one = typed_series(column, [None] if len(index) else [], index[:1])
    return pd.Series(one.to_numpy().repeat(len(index)), index=index, dtype=one.dtype, copy=False)


def frame_rows(file: RecordFile, frame: pd.DataFrame) -> list[dict[str, Any]]:
    """The reverse of make_frame: plain Python values, with None for a blank number, date or time."""
    columns = {column.name: _plain(column, frame[column.name]) for column in file.columns}
    if EXTRA in frame:
        columns[EXTRA] = frame[EXTRA].tolist()
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def typed_series(column: Column, values: Sequence[Any], index: pd.Index) -> pd.Series:
    if column.kind == "date":
        codes, days = pd.factorize(np.array(values, dtype=object))
        return pd.Series(np.array([*days, None], dtype="datetime64[s]")[codes], index=index)
    if column.kind == "time":
        values = [value if value is None or isinstance(value, str) else f"{value:%H:%M}" for value in values]
    if column.is_text or column.kind == "time":
        # Equal texts become one object, which saves memory and makes every later comparison faster.
        shared = {value: value or column.default or "" for value in set(values)}
        texts = np.fromiter(map(shared.get, values), dtype=object, count=len(values))
        return pd.Series(texts, index=index, dtype=object, copy=False)
    numbers = pd.Series(np.array(values, dtype=float), index=index)
    if column.default is not None:
        numbers = numbers.fillna(column.default)
    whole = column.kind == "integer" and (column.required or column.default is not None)
    return numbers.astype("int64") if whole else numbers


def _plain(column: Column, series: pd.Series) -> list[Any]:
    if column.kind == "date":
        return list(series.to_numpy().astype("datetime64[D]").tolist())
    if column.kind == "time":
        return [value or None for value in series.tolist()]
    if column.is_text:
        return list(series.tolist())
    number = int if column.kind == "integer" else float
    return [None if value != value else number(value) for value in series.tolist()]
