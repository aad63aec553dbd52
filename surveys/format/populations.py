"""What a season knows of its populations: their goals and identifiers, and which areas a row is about."""

from collections.abc import Collection, Iterable, Mapping
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from surveys.format.columns import FIRST_YEAR, LABEL_LENGTH, LARGEST_COUNT, LAST_YEAR, NOTES_LENGTH

Areas = frozenset[str]
Row = dict[str, Any]
Label = Annotated[str, Meta(max_length=LABEL_LENGTH)]
Fish = Annotated[float, Meta(ge=0, le=LARGEST_COUNT)]

JOINER = " + "  # between the areas or streams that one total covers
_NOT_COMPARED = ("area", "source", "extra")


class Goal(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """The natural spawners wanted from one year on, until the next goal of the same area."""

    from_year: Annotated[int, Meta(ge=FIRST_YEAR, le=LAST_YEAR)]
    lower: Fish
    upper: Fish | None = None
    area: Annotated[str, Meta(max_length=NOTES_LENGTH)] = ""
    source: Annotated[str, Meta(max_length=NOTES_LENGTH)] = ""

    def __post_init__(self) -> None:
        if self.upper is not None and self.upper < self.lower:
            raise ValueError("upper is below lower")


class Identifiers(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """How NuSEDS knows the population of one stream."""

    stream: Label = ""
    pop_id: Label = ""
    gfe_id: Label = ""
    subdistrict: Label = ""
    watershed_code: Label = ""
    conservation_unit: Label = ""
    run_type: Label = ""
    years: Literal["all", "even", "odd"] = "all"  # NuSEDS keeps the two lines of pink salmon apart

    def holds_in(self, year: int) -> bool:
        return self.years in ("all", "odd" if year % 2 else "even")


class PopulationSettings(Struct, frozen=True, omit_defaults=True):
    """The [[goal]] and [[population]] tables of season.toml."""

    goal: tuple[Goal, ...] = ()
    population: tuple[Identifiers, ...] = ()


class Places:
    """A season's areas, and the streams that each lies on."""

    def __init__(self, streams_and_areas: Iterable[tuple[str, str]]) -> None:
        self._pairs = list(dict.fromkeys(streams_and_areas))
        self.names = tuple(dict.fromkeys(area for _, area in self._pairs))
        self.whole = frozenset(self.names)
        self._by_name: dict[str, Areas] = {}
        for stream in {stream for stream, _ in self._pairs}:
            if areas := self.areas_of({stream}):
                self._by_name[stream.casefold()] = areas
        self._by_name |= {area.casefold(): frozenset({area}) for area in self.names}

    def areas_named(self, label: str) -> Areas:
        """Return the areas that a row's `area` stands for, or none if the season has no such place.

        The label is blank for all of them, an area, a stream, or several of those joined by " + ".
        """
        if not label:
            return self.whole
        if areas := self._by_name.get(label.casefold()):
            return areas
        parts = [self._by_name.get(part.casefold(), frozenset()) for part in label.split(JOINER)]
        return frozenset().union(*parts) if all(parts) else frozenset()

    def label(self, areas: Collection[str]) -> str:
        """Return the areas' names in the season's order, joined by " + "."""
        return JOINER.join(name for name in self.names if name in areas)

    def streams_of(self, areas: Collection[str]) -> set[str]:
        return {stream for stream, area in self._pairs if area in areas}

    def areas_of(self, streams: set[str]) -> Areas:
        """Return the areas that make up exactly these streams, or none if an area reaches beyond them."""
        areas = frozenset(area for stream, area in self._pairs if stream in streams)
        return areas if self.streams_of(areas) == streams else frozenset()

    def whole_streams(self, areas: Areas) -> Areas:
        """Return the areas together with all others that share a stream with them."""
        streams = self.streams_of(areas)
        wider = frozenset(area for stream, area in self._pairs if stream in streams)
        return areas if wider == areas else self.whole_streams(wider)

    def populations(self) -> list[Areas]:
        """Return the areas of each stream. Streams that share an area can only be counted together."""
        return list(dict.fromkeys(self.whole_streams(frozenset({area})) for area in self.names))


def combined(rows: Iterable[Mapping[str, Any]]) -> Row | None:
    """Return one row with all that the rows say, or None if two of them differ in a column."""
    merged: Row = {}
    for row in rows:
        for name, value in row.items():
            if merged.get(name) in (None, ""):
                merged[name] = value
            elif value not in (None, "", merged[name]) and name not in _NOT_COMPARED:
                return None
    return merged
