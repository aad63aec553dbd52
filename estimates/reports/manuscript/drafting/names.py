"""What a manuscript calls the run and its parts, in English and in French."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from estimates.analysis.strata.results import Stratum
from estimates.reports.manuscript.drafting.rendering import Markdown
from estimates.reports.printable import literal
from estimates.reports.words import listed, place_name
from surveys.format.data import SeasonData
from surveys.format.reading.species import species_named

# In English; in French, after "l'échappée"; and in Latin.
_SPECIES = {
    "sockeye": ("sockeye salmon", "de saumons rouges", "Oncorhynchus nerka"),
    "chinook": ("chinook salmon", "de saumons quinnats", "Oncorhynchus tshawytscha"),
    "coho": ("coho salmon", "de saumons cohos", "Oncorhynchus kisutch"),
    "chum": ("chum salmon", "de saumons kétas", "Oncorhynchus keta"),
    "pink": ("pink salmon", "de saumons roses", "Oncorhynchus gorbuscha"),
    "steelhead": ("steelhead", "de truites arc-en-ciel anadromes", "Oncorhynchus mykiss"),
    "kokanee": ("kokanee", "de kokanis", "Oncorhynchus nerka"),
}
_FRENCH_WATERS = {"river": "la rivière", "creek": "le ruisseau", "brook": "le ruisseau", "lake": "le lac"}
_MOST_STREAMS_NAMED = 3
_FACILITY = re.compile(r"(?i)\b(hatchery|spawning channel)$")  # a run is named for its waters

_ALL_FISH = "all fish"
_FISH = {"": _ALL_FISH, "unknown": "fish of unknown sex"}


@dataclass(frozen=True)
class Names:
    place: str
    french_place: str  # after "dans"
    species: str
    french_species: str
    latin: str
    year: int
    has_and: bool  # an area's name has an "and", so a list of areas needs a comma before its last

    @property
    def subject(self) -> str:
        return f"{self.place} {self.species}".strip()

    @property
    def in_latin(self) -> Markdown:
        return Markdown(f" (*{self.latin}*)" if self.latin else "")

    @property
    def french_run(self) -> Markdown:
        """To follow "l'échappée"."""
        return Markdown(f"{literal(self.french_species)}{self.in_latin} dans {literal(self.french_place)}")

    def titles(self) -> tuple[str, str]:
        return (
            f"Estimation of the {self.year} {literal(self.subject)}{self.in_latin} escapement",
            f"Estimation de l'échappée {self.french_run} en {self.year}",
        )


def names_of(data: SeasonData) -> Names:
    info, streams = data.info, list(dict.fromkeys(data.reaches["stream"]))
    streams = [stream for stream in streams if not _FACILITY.search(stream)] or streams
    species, french, latin = _SPECIES.get(
        species_named(info.species), (info.species, f"de {info.species}", "")
    )
    if len(info.species.lower().removesuffix("salmon").split()) > 1 and latin.lower() != info.species.lower():
        species = info.species  # it says more, as "fall chinook" does
    # A name such as "Campbell and Quinsam rivers chinook 1991" joins the streams better than we could.
    named = re.fullmatch(rf"(?i)(.+?),? {re.escape(info.species)}(?: salmon)?,? {info.year}", info.name)
    many = len(streams) > _MOST_STREAMS_NAMED
    if named and len(streams) != 1 and (many or all(stream.split()[0] in named[1] for stream in streams[:1])):
        place = named[1]
    else:
        place = (info.stock or f"{streams[0]} area") if many else listed(streams)
    has_and = any(" and " in area for area in data.reaches["area"])
    return Names(place, _in_french(streams, place), species, french, latin, info.year, has_and)


def french_listed(items: list[str]) -> str:
    return " et ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def _in_french(streams: list[str], place: str) -> str:
    for names in (streams, [place]):
        waters = [*map(_french_water, names)]
        if waters and all(waters) and len(waters) <= _MOST_STREAMS_NAMED:
            return french_listed(waters)
    return f"le secteur {place.removesuffix(' area')}" if place else "la zone d'étude"


def _french_water(stream: str) -> str:
    """ "la rivière Chilko", or nothing if the name is not that of one water."""
    name, _, kind = stream.rpartition(" ")
    is_one_water = name and " and" not in name and kind.lower() in _FRENCH_WATERS
    return f"{_FRENCH_WATERS[kind.lower()]} {name}" if is_one_water else ""


def area_name(area: str) -> str:
    """Return a stratum's area as a sentence names it. It is "" where the plan pools several."""
    return place_name(area) if area else "the mark-recapture areas"


def listed_apart(items: Iterable[str]) -> str:
    """Return a list with a comma before the last item, if an "and" within one would run two together."""
    *others, last = [*items] or [""]
    if others and any(" and " in item for item in (*others, last)):
        return f"{', '.join(others)}, and {last}"
    return listed([*others, last])


def fish_of(chosen: Collection[Stratum], among: Collection[Stratum]) -> str:
    """Return a name for some strata: "males and females", "jacks in the upper river", "Mill Creek"."""
    sizes = Counter(stratum.area for stratum in among)
    places: dict[str, list[str]] = {}  # by the fish that are chosen there
    for area in dict.fromkeys(stratum.area for stratum in chosen):
        here = [_FISH.get(stratum.sex, f"{stratum.sex}s") for stratum in chosen if stratum.area == area]
        fish = _ALL_FISH if len(sizes) > 1 and len(here) == sizes[area] else listed(here)
        places.setdefault(fish, []).append(area_name(area))
    if len(sizes) == 1:
        return listed(places)
    if list(places) == [_ALL_FISH]:
        return listed_apart(places[_ALL_FISH])
    return listed_apart(f"{fish} in {listed_apart(where)}" for fish, where in places.items())


def part_of_the_run(covered: Collection[Stratum], among: Collection[Stratum]) -> tuple[str, str]:
    """Return words to follow "the adults" or "the fish", in English and in French, that say which are meant.

    They are empty unless some of the strata `among` are not `covered`.
    """
    areas = list(dict.fromkeys(stratum.area for stratum in covered))
    groups = {stratum.group for stratum in covered}
    left_out = [stratum for stratum in among if stratum.group not in groups and round(stratum.estimate or 0)]
    english, french = [], []
    if any(stratum.sex == "unknown" and stratum.area in areas for stratum in left_out):
        english.append("of known sex")
        french.append("de sexe connu")
    if any(stratum.sex in ("male", "female") and stratum.area in areas for stratum in left_out):
        english.append("of the strata that were sampled")
        french.append("des strates échantillonnées")
    if areas and any(stratum.area not in areas for stratum in left_out):
        english.append(f"in {listed_apart(map(area_name, areas))}")
        french.append(f"dans {french_listed([_french_area(area) for area in areas])}")
    return " ".join(english), " ".join(french)


def _french_area(area: str) -> str:
    if not area:
        return "les secteurs de marquage-recapture"
    return _french_water(area) if area.istitle() and _french_water(area) else f"le secteur {area}"
