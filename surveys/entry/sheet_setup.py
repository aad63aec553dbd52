"""How a season's sheets look, and the limits that their checks use, as data for the browser."""

from typing import Any

from django.db.models import Count, Q

from surveys.checks import (
    dates,
    large_counts,
    length_changes,
    lengths,
    repeated_labels,
    repeated_rows,
    stream_counts,
    unknown_tags,
)
from surveys.entry.entries import ENTERED_MODELS, as_json
from surveys.entry.other_species import takes_walks
from surveys.entry.so_far import so_far
from surveys.format.columns import CLIPPED, LENGTH_NAMES, SCARS, Column, RecordFile
from surveys.format.plan import SeasonInfo
from surveys.format.reading import numerals, spellings
from surveys.format.reading.species import PSC_SPECIES
from surveys.models import CarcassRecovery, PassageCount, Record, Season, TaggedFish

_SERVED = (
    "name",
    "kind",
    "required",
    "choices",
    "default",
    "minimum",
    "maximum",
    "max_length",
    "sheet_place",
)
_CLIPS_IN_PASSING = "passage.adipose"
_CLIPPED_SPECIES = ("chinook", "coho", "steelhead")


def sheet_setup(season: Season) -> dict[str, Any]:
    reaches = list(season.reaches.values("uuid", "name", "stream_name", "area", "method"))
    areas = list(dict.fromkeys(reach["area"] for reach in reaches if reach["method"] == "mark_recapture"))
    hidden = hidden_fields(season, several_areas=len(areas) > 1)
    methods = {reach["method"] for reach in reaches}
    has_tags = season.has_tags
    if not has_tags:
        hidden |= {f"recoveries.{name}" for name in ("tag", "mark", "tagged_in", "disposition")}
    return {
        "name": season.name,
        "has_tags": has_tags,
        "unused_kinds": _unused_kinds(season, methods, has_tags),
        "species": season.species,
        "limits": _limits(season),
        "so_far": so_far(season),
        "live_tagging": season.plan.tagging == "live",
        "reaches": reaches,
        "areas": areas,
        "scars": SCARS,
        "headings": spellings.HEADINGS,
        "missing": sorted(spellings.MISSING | {"none"}),
        "spellings": _spellings(),
        "fish_per_card": season.fish_per_card,
        "columns": {
            kind: _columns(model.file, season.info, hidden) for kind, model in ENTERED_MODELS.items()
        },
    }


def _columns(file: RecordFile, info: SeasonInfo, hidden: set[str]) -> dict[str, Any]:
    served = {}
    for column in file.columns:
        served[column.name] = served_column(column, shown=f"{file.name}.{column.name}" not in hidden)
    for field in info.fields_of(file.name):
        more = {"repeats": field.repeats, "is_position": field.kind == "position"}
        served[field.column.name] = served_column(field.column, shown=True) | more
    return served


def _unused_kinds(season: Season, methods: set[str], has_tags: bool) -> list[str]:
    """The files for which the season is offered no sheet."""
    return [
        *(() if has_tags else ("tagging", "resurveys", "index_counts")),
        *(() if takes_walks(Season.objects.filter(pk=season.pk)).exists() else ("walks",)),
        *(() if "passage" in methods else ("passage",)),
    ]


def _spellings() -> dict[str, Any]:
    """The importer's tables, by which the browser reads pasted cells."""
    return {
        "file_headings": {kind: spellings.FILE_HEADINGS[kind] for kind in ENTERED_MODELS},
        "values": spellings.VALUES,
        "yes_or_no": spellings.YES_OR_NO,
        "clip_answers": spellings.CLIP_ANSWERS,
        "not_observed": sorted(spellings.NOT_OBSERVED),
        "no_tag": spellings.NO_TAG,
        "unnumbered": spellings.UNNUMBERED,
        "mark_words": spellings.MARK_WORDS,
        "species": list(PSC_SPECIES),
        "total": spellings.TOTAL.pattern,
        "error_cell": spellings.ERROR_CELL.pattern,
        "mm_per_unit": numerals.MM_PER_UNIT,
        "grams_per_unit": numerals.GRAMS_PER_UNIT,
    }


def _limits(season: Season) -> dict[str, Any]:
    first_day, last_day = dates.season_span(season.info)
    ranges = {column: lengths.length_range(season.species, column) for column in LENGTH_NAMES}
    return {
        "first_day": as_json(first_day),
        "last_day": as_json(last_day),
        "lengths": {
            column: {"name": LENGTH_NAMES[column], "shortest": shortest, "longest": longest}
            for column, (shortest, longest) in ranges.items()
        },
        "other_units": list(lengths.OTHER_UNITS_MM.items()),
        "ratios": [[*columns, *ratios] for columns, ratios in length_changes.PLAUSIBLE_RATIOS.items()],
        "counts": {
            "ceiling": large_counts.ceiling(season.species),
            "census_factor": large_counts.CENSUS_FACTOR,
            "smallest_leap": large_counts.SMALLEST_LEAP,
            "leap": large_counts.LEAP,
            "smallest_tag_count": large_counts.SMALLEST_TAG_COUNT,
            "neighbours": large_counts.NEIGHBOURS,
        },
        "streams": {
            "smallest": stream_counts.SMALLEST_STANDING_OUT,
            "times": stream_counts.TIMES_THE_NEXT,
            "fewest_others": stream_counts.FEWEST_OTHERS,
            "most_alike": stream_counts.MOST_ALIKE_BY_CHANCE,
        },
        "labels": {"longer_by": repeated_labels.LONGER_BY, "most_long": repeated_labels.MOST_LONG},
        "pasted_again": repeated_rows.PASTED_AGAIN,
        "clipped": CLIPPED,
        "most_suggestions": unknown_tags.MOST_SUGGESTIONS,
        "tallied_releases": TaggedFish.of(season).filter(fate="tagged", tag="").exists(),
    }


def served_column(column: Column, shown: bool) -> dict[str, Any]:
    """Return all that the browser needs to draw a column and check its values."""
    return {name: getattr(column, name) for name in _SERVED} | {"label": column.title, "shown": shown}


def hidden_fields(season: Season, several_areas: bool) -> set[str]:
    """The optional columns that the program does not use, each like "recoveries.eyes"."""
    models = (TaggedFish, CarcassRecovery)
    optional = {f"{model.file.name}.{column.name}" for model in models for column in _optional(model)}
    optional.add(_CLIPS_IN_PASSING)
    if season.entry_fields is not None:
        used = set(season.entry_fields)
    else:
        used = set(_usual(season, several_areas)).union(*(_in_use(season, model) for model in models))
        if PassageCount.of(season).exclude(adipose="").exclude(batch=None).exists():
            used.add(_CLIPS_IN_PASSING)
    # With nowhere to write it, every second tag would seem to have been lost.
    if "tagging.second_tag" in used:
        used.add("recoveries.second_tag")
    return optional - used


def _optional(model: type[Record]) -> list[Column]:
    return [column for column in model.file.columns if not (column.required or column.shown == "always")]


def _usual(season: Season, several_areas: bool) -> list[str]:
    fields = []
    for file in (TaggedFish.file, CarcassRecovery.file):
        fields += [f"{file.name}.{column.name}" for column in file.columns if column.shown == "by_default"]
    if any(name in season.species.lower() for name in _CLIPPED_SPECIES):
        fields += ["tagging.adipose", "recoveries.adipose", "recoveries.head"]
    if several_areas:
        fields.append("recoveries.tagged_in")
    fields.append("tagging.condition" if season.plan.tagging == "live" else "recoveries.disposition")
    return fields


def _in_use(season: Season, model: type[Record]) -> list[str]:
    """By imported records only: what one crew enters must not change another's sheet in mid-season."""
    counts = {
        f"{model.file.name}.{column.name}": Count(
            column.name, filter=~Q(**{column.name: column.default or ""}) if column.is_text else None
        )
        for column in _optional(model)
    }
    return [
        field for field, count in model.of(season).exclude(batch=None).aggregate(**counts).items() if count
    ]
