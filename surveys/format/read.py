"""Read a whole season: a folder, a zip of one, or a workbook."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

import pandas as pd

from surveys.format.columns import AGES, FILES, REACHES, RECORD_FILES, TAG_COLUMNS, TAGGING, RecordFile
from surveys.format.data import EXTRA, SeasonData, make_frame, season_data
from surveys.format.findings import Finding, FormatError
from surveys.format.plan import Plan, SeasonInfo
from surveys.format.plan_places import mixed_methods, unknown_areas, unknown_places
from surveys.format.reading.applying import Reading
from surveys.format.reading.known import Known
from surveys.format.reading.lab_files import recognise
from surveys.format.reading.reader import read_lab, read_table
from surveys.format.reading.recipe import Recipe
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.sources import Source, file_named, open_path
from surveys.format.season_toml import FILENAME, parse_population_settings, parse_season_toml

MOST_AREAS = 500  # the analysis takes time and memory that grow with their square


def read_season(path: Path, choices: Recipe | None = None) -> SeasonData:
    """`choices` hold for every file. Raises FormatError, naming each file, row, column and cause."""
    source = open_path(path)
    return season_from(source, read_files(source, dict.fromkeys(FILES, choices or Recipe())))


def read_files(
    source: Source, decided: Mapping[str, Recipe], progress: Callable[[int, str], None] = lambda *_: None
) -> dict[str, Reading]:
    """Return each file's reading, by what is `decided` for it. `progress` gets a percentage and a step."""
    info, plan = parse_season_toml(source.settings)
    if REACHES not in source.tables:
        raise FormatError.because("this file is required, and is missing", REACHES.filename)
    reaches = _read(source.tables[REACHES], REACHES, Known(info), decided[REACHES.name])
    if not reaches.errors:
        reaches.findings += _reach_errors(reaches.frame, plan, source.tables[REACHES][0].name)
    readings = {REACHES.name: reaches}
    files = [file for file in RECORD_FILES if file in source.tables and not reaches.errors]

    known = cache(lambda: known_of(info, _frames(readings), plan))

    def read(file: RecordFile, recipe: Recipe) -> None:
        readings[file.name] = _read(source.tables[file], file, known(), recipe)
        if "date" in file.by_name:  # the others add no day and no fish
            known.cache_clear()

    for done, file in enumerate(files):
        progress(100 * done // len(files), f"Reading {file.filename}")
        read(file, decided[file.name])
    # Dates that could be read either way may be settled by a file that came later.
    for file in _with_open_dates(files, readings):
        read(file, decided[file.name])
    # Failing that, by the order in which all the other files write them.
    if len(orders := {reading.recipe.date_order for reading in readings.values()} - {""}) == 1:
        alike = Recipe(date_order=orders.pop())
        for file in _with_open_dates(files, readings):
            read(file, decided[file.name].updated(alike))
            message = f"the dates were read {alike.date_order} first, like those of the other files"
            readings[file.name].findings.append(Finding("note", "interpreted", message, file.filename))
    return readings


def season_from(source: Source, readings: Mapping[str, Reading]) -> SeasonData:
    """Return the season that a source's readings make. Raises FormatError if any has errors."""
    info, plan = parse_season_toml(source.settings)
    if errors := [error for reading in readings.values() for error in reading.errors]:
        raise FormatError(errors)
    notes = [*source.notes, *(note for reading in readings.values() for note in reading.findings)]
    notes += _contradicted_ages(readings)
    data = season_data(info, plan, _frames(readings), notes)
    populations = parse_population_settings(source.settings, data.places)
    return replace(data, writing=source.writing, populations=populations)


def known_of(info: SeasonInfo, frames: Mapping[str, pd.DataFrame], plan: Plan | None = None) -> Known:
    """Return what the frames that are read or stored so far say of the season."""
    days: list[date] = []
    for frame in frames.values():
        if "date" in frame and "area" not in frame and frame["date"].notna().any():
            days += [frame["date"].min().date(), frame["date"].max().date()]
    if info.starts_on and info.ends_on:
        days = [info.starts_on, info.ends_on]
    reaches, tagging = frames[REACHES.name], frames.get(TAGGING.name, make_frame(TAGGING, []))
    fish = [tagging, frames.get("recoveries", tagging)]
    tags_carcasses = plan is not None and plan.tagging == "carcass"
    return Known(
        info,
        reaches=tuple(reaches["reach"].unique()),
        areas=tuple(reaches["area"].unique()),
        span=(min(days), max(days)) if days else None,
        samples=_labels(frame["sample"] for frame in fish),
        heads=_labels(frame["head"] for frame in fish),
        tags=_labels(tagging[name] for name in TAG_COLUMNS),
        streams=dict(zip(reaches["reach"], reaches["stream"], strict=True)),
        methods=set(reaches["method"]),
        tags_carcasses=tags_carcasses,
        tagged_on=dict(zip(tagging["tag"], tagging["date"].dt.date, strict=True)) if tags_carcasses else {},
    )


def _labels(columns: Iterable[pd.Series]) -> set[str]:
    return set().union(*(column.to_numpy().tolist() for column in columns)) - {""}


def _with_open_dates(files: list[RecordFile], readings: Mapping[str, Reading]) -> list[RecordFile]:
    return [file for file in files if any(e.code == "date_order" for e in readings[file.name].errors)]


def _frames(readings: Mapping[str, Reading]) -> dict[str, pd.DataFrame]:
    """Each file's own records, and after them those that stand beside the fish of another."""
    frames = {name: reading.frame for name, reading in readings.items()}
    for reading in readings.values():
        for file, extra in reading.related.items():
            own = frames.get(file.name)
            if own is not None and len(own):
                extra = extra.set_axis(own.index.max() + 1 + pd.RangeIndex(len(extra)))
                extra = pd.concat(
                    [own, extra.assign(**{EXTRA: [{}] * len(extra)}) if EXTRA in own else extra]
                )
            frames[file.name] = extra.drop_duplicates(list(file.unique)) if file.unique else extra
    return frames


def _contradicted_ages(readings: Mapping[str, Reading]) -> Iterator[Finding]:
    listed = readings[AGES.name].frame.set_index("sample")["age"] if AGES.name in readings else {}
    for reading in (reading for reading in readings.values() if AGES in reading.related):
        for row, sample, age in reading.related[AGES][["sample", "age"]].itertuples():
            if age and listed.get(sample, age) != age:
                message = (
                    f"sample {sample} is aged {age} here, but {AGES.filename} says otherwise, and is followed"
                )
                yield Finding("warning", "differs", message, reading.file.filename, row, "age")


def _read(sheets: list[Sheet], file: RecordFile, known: Known, decided: Recipe) -> Reading:
    lab = recognise(sheets)
    if lab and file in lab.files:
        readings = read_lab(lab, known, decided)
        own = next((reading for reading in readings if reading.file is file), None)
        return own or Reading(file, make_frame(file, []), findings=readings[0].errors)
    if len(sheets) > 1 and not (named := [sheet for sheet in sheets if file_named(sheet.name) is file]):
        raise FormatError.because(
            f"the workbook has several sheets; name the one to read {file.name}", file.name
        )
    if len(sheets) > 1:
        others = ", ".join(sheet.name for sheet in sheets if sheet is not named[0])
        sheets = [
            replace(
                named[0], notes=[Finding("note", "file_skipped", f"sheets not read: {others}", file.name)]
            )
        ]
    return read_table(sheets[0], file, known, decided)


def _reach_errors(reaches: pd.DataFrame, plan: Plan, name: str) -> Iterator[Finding]:
    methods: dict[str, str] = {}
    for row, area, method in zip(reaches.index, reaches["area"], reaches["method"], strict=True):
        if methods.setdefault(area, method) != method:
            message = f"area “{area}” {mixed_methods(methods[area], method)}"
            yield Finding("error", "reach_conflict", message, name, row, "method")
    if len(methods) > MOST_AREAS:
        message = f"there are {len(methods):,} areas, and a season may have {MOST_AREAS}; split it in several"
        yield Finding("error", "too_large", message, name, column="area")
    places = unknown_places(plan, set(reaches["reach"]), set(reaches["section"]))
    for message in (*places, *unknown_areas(plan, methods)):
        yield Finding("error", "invalid_setting", message, FILENAME)
