"""Whose carcasses the resurveys found tags on, and how busy those crews were.

A resurvey covers what was pitched in its reach since the previous one. Where that was several days or
crews, its carcasses and tags are shared among them in proportion to what each pitched.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from django.db.models import Q, Sum

from surveys.models import CarcassRecovery, Resurvey, Season, Visit

FEWEST_TAGS = 5  # a share of fewer could blame a crew for chance
LOAD_STEPS = (0, 500, 1000, 2000)  # carcasses that a crew pitched in a day, over all reaches
_LOAD_NAMES = (
    *(f"{low:,} to {high - 1:,}" for low, high in pairwise(LOAD_STEPS)),
    f"{LOAD_STEPS[-1]:,} or more",
)


class Pitch(NamedTuple):
    reach: int
    day: date
    crew: str
    carcasses: int
    marks: int


@dataclass
class Misses:
    examined: float = 0
    found: float = 0
    seen: float = 0  # the marks that the first crew took from as many carcasses as were examined again

    @property
    def per_thousand(self) -> float:
        return 1000 * self.found / self.examined

    @property
    def missed_pct(self) -> float | None:
        """Of the tags that were there to be seen."""
        return 100 * self.found / (self.found + self.seen) if self.found + self.seen >= FEWEST_TAGS else None


@dataclass
class MissedTags:
    by_crew: list[tuple[str, Misses]] = field(default_factory=list)
    by_load: list[tuple[str, Misses]] = field(default_factory=list)
    unattributed: int = 0  # carcasses resurveyed where no dead pitch is recorded


def missed_tags(season: Season, day: date) -> MissedTags:
    """From the resurveys up to that day."""
    pitches, result = _pitches(season, day), MissedTags()
    loads: Counter[tuple[date, str]] = Counter()
    for pitch in pitches:
        loads[pitch.day, pitch.crew] += pitch.carcasses
    crews: dict[str, Misses] = defaultdict(Misses)
    steps: dict[int, Misses] = defaultdict(Misses)
    for examined, found, covered in _resurveys(season, day, pitches):
        pitched = sum(pitch.carcasses for pitch in covered)
        result.unattributed += 0 if covered else examined
        for pitch in covered:
            step = bisect_right(LOAD_STEPS, loads[pitch.day, pitch.crew]) - 1
            for misses in (crews[pitch.crew], steps[step]):
                misses.examined += examined * pitch.carcasses / pitched
                misses.found += found * pitch.carcasses / pitched
                misses.seen += examined * pitch.marks / pitched
    result.by_crew = [(crew, crews[crew]) for crew in sorted(crews)]
    result.by_load = [(_LOAD_NAMES[step], steps[step]) for step in sorted(steps)]
    return result


def _pitches(season: Season, day: date) -> list[Pitch]:
    """Carcasses that name no crew go to the crew of that day's visit, if there was only one."""
    visitors = defaultdict(set)
    visits = Visit.of(season).filter(activity="recovery")
    for reach, when, crew in visits.values_list("reach", "date", "crew"):
        visitors[reach, when].add(crew)
    only_visitor = {place: crews.pop() for place, crews in visitors.items() if len(crews) == 1}
    rows = (
        CarcassRecovery.of(season)
        .filter(date__lte=day, count__gt=0)
        .values_list("reach", "date", "crew")
        .annotate(carcasses=Sum("count"), marks=Sum("count", filter=~Q(mark="none"), default=0))
    )
    return [
        Pitch(reach, when, crew or only_visitor.get((reach, when), ""), carcasses, marks)
        for reach, when, crew, carcasses, marks in rows
    ]


def _resurveys(season: Season, day: date, pitches: list[Pitch]) -> Iterator[tuple[int, int, list[Pitch]]]:
    """The carcasses, the tags found and the pitches covered, for each reach and day."""
    rows = (
        Resurvey.of(season)
        .filter(date__lte=day, examined__gt=0)
        .values_list("reach", "date")
        .annotate(carcasses=Sum("examined"), found=Sum("tags_found"))
        .order_by("date")
    )
    previous: dict[int, date] = {}
    covered: dict[int, list[Pitch]] = {}
    for reach, when, examined, found in rows:
        since = previous.get(reach, date.min)
        fresh = [pitch for pitch in pitches if pitch.reach == reach and since < pitch.day <= when]
        # With no pitch between two resurveys, the second carries on with the same carcasses.
        previous[reach], covered[reach] = when, fresh or covered.get(reach, [])
        yield examined, found, covered[reach]
