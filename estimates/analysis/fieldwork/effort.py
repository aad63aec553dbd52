"""Where and when the crews worked. A day with records counts even if no visit was entered for it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, SeasonRecords, season_records

ReachDay = tuple[date, str]


@dataclass(frozen=True)
class Outing:
    """One activity on one reach on one day."""

    day: date
    reach: str
    sets: int | None
    crews: tuple[tuple[str, float], ...]  # each crew of known size


def outings(analysis: Analysis) -> dict[str, tuple[Outing, ...]]:
    """Each activity's outings, by date and then in the order of the reaches."""
    records = analysis.part(season_records)
    sources = {
        "tagging": (records.handled, records.sets),
        "recovery": (records.carcasses,),
        "resurvey": (records.resurveys,),
    }
    return {activity: _outings(records, activity, found) for activity, found in sources.items()}


def days_worked(worked: Iterable[Outing]) -> int:
    return len({outing.day for outing in worked})


def sets_made(worked: Iterable[Outing]) -> int | None:
    known = [outing.sets for outing in worked if outing.sets is not None]
    return sum(known) if known else None


def person_days(worked: Iterable[Outing]) -> float | None:
    """A crew counts once a day, at its largest, however many reaches it covered."""
    largest: dict[tuple[date, str], float] = defaultdict(float)
    for outing in worked:
        for crew, people in outing.crews:
            largest[outing.day, crew] = max(largest[outing.day, crew], people)
    return sum(largest.values()) if largest else None


def within(worked: Iterable[Outing], reaches: Sequence[str]) -> list[Outing]:
    wanted = set(reaches)
    return [outing for outing in worked if outing.reach in wanted]


def _outings(records: SeasonRecords, activity: str, sources: Sequence[Records]) -> tuple[Outing, ...]:
    visits = records.visits
    places = {place for source in sources for place in _places(source)}
    stated_sets: Counter[ReachDay] = Counter()
    crews: dict[ReachDay, list[tuple[str, float]]] = defaultdict(list)
    columns = (visits[name].tolist() for name in ("activity", "sets", "crew", "people"))
    for place, done, sets, crew, people in zip(_places(visits), *columns, strict=True):
        if done == activity:
            places.add(place)
            if sets >= 0:
                stated_sets[place] += int(sets)
            if people >= 0:
                crews[place].append((crew, people))
    known_sets = {**(_numbered_sets(sources) if activity == "tagging" else {}), **stated_sets}
    order = {reach: position for position, reach in enumerate(records.reaches["reach"])}
    return tuple(
        Outing(*place, known_sets.get(place), tuple(sorted(crews[place])))
        for place in sorted(places, key=lambda place: (place[0], order[place[1]]))
    )


def _numbered_sets(sources: Sequence[Records]) -> Counter[ReachDay]:
    numbered = {pair for source in sources for pair in zip(_places(source), source["set"], strict=True)}
    return Counter(place for place, number in numbered if number)


def _places(rows: Records) -> Iterable[ReachDay]:
    return zip(rows.days.tolist(), rows["reach"], strict=True)
