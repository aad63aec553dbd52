"""Load a stored season as the same frames that a folder gives."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import pandas as pd
from django.db import connection
from django.db.models import Max, Min, Q, QuerySet, Sum, TextField
from django.db.models.functions import Cast

from escapement_site.snapshot import snapshot
from surveys.format.columns import FILES, FISH_LABELS, REACHES, RECOVERIES, TAGGING, YEARS_FILES, RecordFile
from surveys.format.data import EXTRA, SeasonData, frame_from_columns, make_frame, season_data
from surveys.format.populations import Row
from surveys.format.writing import Writing
from surveys.models import RECORD_MODELS, Season, SeasonReach
from surveys.models.population import Scope
from surveys.populations.loading import all_years, earlier_records, population_settings
from surveys.writing.storing import writing_of

_PLAIN = Q(**dict.fromkeys(FISH_LABELS, ""))
_ROWS_AT_ONCE = 20_000


def load_season(season: Season, *, merge_alike: bool = False, only: Collection[str] = ()) -> SeasonData:
    """Read one consistent state of the season, and refresh `season` to it.

    `merge_alike` lets the database add up unlabelled fish that are alike, which changes no result
    and saves most of the time on a large season. `only` names the files wanted; the rest come empty.
    With either, the author's text and pictures are left out. The years are those of the season's
    populations, and include earlier approved seasons unless `only` is given.
    """
    merged = {TAGGING.name, RECOVERIES.name} if merge_alike else set()
    with snapshot():
        season.refresh_from_db()
        reaches = list(SeasonReach.objects.filter(season=season))
        names = {reach.pk: reach.name for reach in reaches}
        if season.info.fields_of(TAGGING.name):  # merging would drop them, and the bias tests need them
            merged.discard(TAGGING.name)
        frames = {
            name: (_merged_frame if name in merged else _whole_frame)(model.file, model.of(season), names)
            for name, model in RECORD_MODELS.items()
            if (not only or name in only) and model.file not in YEARS_FILES
        }
        scope = Scope.of_season(season)
        years = earlier_records(scope, season) if only else all_years(scope, season)
        frames |= {name: _years_frame(name, rows) for name, rows in years.items() if not only or name in only}
        populations = population_settings(scope)
        writing = Writing() if merge_alike or only else writing_of(season)
    rows = [reach.values() | {EXTRA: reach.extra} for reach in reaches]
    frames[REACHES.name] = make_frame(REACHES, rows, list(names))
    return replace(season_data(season.info, season.plan, frames), writing=writing, populations=populations)


def _years_frame(name: str, rows: list[Row]) -> pd.DataFrame:
    """A row that an approved season gave is no record, and has a negative number in the index."""
    return make_frame(FILES[name], rows, [row.get("pk", -at) for at, row in enumerate(rows, 1)])


def _whole_frame(file: RecordFile, records: QuerySet[Any], reaches: Mapping[int, str]) -> pd.DataFrame:
    names = [*file.by_name, EXTRA, "pk"]
    return _frame(file, names, list(records.order_by("pk").values_list(*names)), reaches)


def _merged_frame(file: RecordFile, records: QuerySet[Any], reaches: Mapping[int, str]) -> pd.DataFrame:
    """Blank columns stay in the database, since each cell takes time."""
    highest = records.aggregate(*(Max(name) for name in file.by_name))
    names = [name for name in file.by_name if name != "count" and highest[f"{name}__max"] not in (None, "")]
    if not names:
        return make_frame(file, [])
    # SQLite holds a date as ISO text, which a frame takes far faster than Django parses it.
    as_stored = {"date": Cast("date", TextField())} if connection.vendor == "sqlite" else {}
    fields = [as_stored.get(name, name) for name in names]
    plain = records.filter(_PLAIN).values_list(*fields).annotate(fish=Sum("count"), first=Min("pk"))
    labelled = records.exclude(_PLAIN).values_list(*fields, "count", "pk")
    # In parts, since a million rows take far more room as tuples than as a frame.
    rows, parts = chain(plain.iterator(_ROWS_AT_ONCE), labelled.iterator(_ROWS_AT_ONCE)), []
    while some := list(islice(rows, _ROWS_AT_ONCE)):
        parts.append(_frame(file, [*names, "count", "pk"], some, reaches))
    return pd.concat(parts).sort_index()


def _frame(
    file: RecordFile, names: list[str], rows: list[tuple[Any, ...]], reaches: Mapping[int, str]
) -> pd.DataFrame:
    columns: dict[str, Any] = dict(zip(names, zip(*rows, strict=True), strict=False))
    if "reach" in columns:
        columns["reach"] = [reaches[reach] for reach in columns["reach"]]
    return frame_from_columns(file, columns, columns.get("pk", ()))
