"""Pieces of wording that several drafts share. What they return is Markdown."""

from collections.abc import Iterable
from datetime import date
from functools import cache

from estimates.analysis.strata.results import Stratum
from estimates.reports.layout import format_number
from estimates.reports.literature import LITERATURE
from estimates.reports.manuscript.markdown import parse_inline
from estimates.reports.manuscript.outline import slug
from estimates.reports.manuscript.works import work_of
from estimates.reports.methods.registry import reporter
from estimates.reports.printable import literal
from estimates.reports.words import listed

_MONTHS = "January February March April May June July August September October November December"
_FRENCH_MONTHS = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"
_SMALL_NUMBERS = "no one two three four five six seven eight nine"
_ALL_FISH = "all fish"


def spelled(count: int) -> str:
    """In words, if it is under ten."""
    return _SMALL_NUMBERS.split()[count] if count < 10 else format_number(count)


def listed_apart(items: Iterable[str]) -> str:
    """With a comma before the last, if an "and" within an item would otherwise run two together."""
    *others, last = [*items] or [""]
    if others and any(" and " in item for item in (*others, last)):
        return f"{', '.join(others)}, and {last}"
    return listed([*others, last])


def french_number(value: float, decimals: int = 0) -> str:
    return format_number(value, decimals).replace(",", "\u00a0").replace(".", ",")


def long_day(day: date) -> str:
    return f"{day.day}\u00a0{_MONTHS.split()[day.month - 1]}"


def french_day(day: date) -> str:
    return f"{'1er' if day.day == 1 else day.day}\u00a0{_FRENCH_MONTHS.split()[day.month - 1]}"


def on_days(days: Iterable[date]) -> str:
    """ "on 28 days from 7 September to 4 October", with the years where the days span two."""
    ordered = sorted(set(days))
    first, last = ordered[0], ordered[-1]
    start, end = (
        long_day(day) + (f" {day.year}" if first.year != last.year else "") for day in (first, last)
    )
    return f"on {start}" if first == last else f"on {len(ordered)} days from {start} to {end}"


def percent(share: float) -> str:
    return f"{format_number(share, 1)}%"


def method_phrase(key: str) -> str:
    report = reporter(key)
    return literal(report.phrase or f"the method “{report.name}”")


def french_method_phrase(key: str) -> str:
    report = reporter(key)
    return literal(report.french_phrase or f"la méthode « {report.name} »")


def method_citations(key: str) -> list[str]:
    """The placeholders of those of its works for which there is a reference."""
    report = reporter(key)
    known = _keys_of((*LITERATURE, *report.references))
    works = []
    for citation in report.citations:
        authors, _, year = citation.rpartition(" ")
        first = authors.removesuffix(" et al.").partition(" and ")[0].partition(",")[0]
        works.append(slug(f"{first} {year}"))
    return [f"{{{{cite:{work}}}}}" for work in works if work in known]


@cache
def _keys_of(references: tuple[str, ...]) -> frozenset[str]:
    return frozenset(work_of(parse_inline(reference)).key for reference in references)


def in_brackets(references: list[str]) -> str:
    """ " (Table 2; Figure 1)", or nothing."""
    return f" ({'; '.join(references)})" if references else ""


def fish_of(strata: Iterable[Stratum], among: Iterable[Stratum]) -> str:
    """ "males and females", "jacks in Upper river", "Quinsam Hatchery": some strata of a season."""
    everything = list(among)
    places = _places_by_fish(list(strata), everything)
    if len({stratum.area for stratum in everything}) == 1:
        return literal(listed(places))
    if list(places) == [_ALL_FISH]:
        return literal(listed_apart(places[_ALL_FISH]))
    return literal(listed_apart(f"{fish} in {listed_apart(where)}" for fish, where in places.items()))


def part_of_the_run(strata: Iterable[Stratum], among: Iterable[Stratum]) -> str:
    """To follow "the escapement": " of jacks", " to Quinsam Hatchery", or nothing for the whole run."""
    everything, chosen = list(among), list(strata)
    if len(chosen) == len(everything):
        return ""
    are_whole_areas = list(_places_by_fish(chosen, everything)) == [_ALL_FISH]
    return f" {'to' if are_whole_areas else 'of'} {fish_of(chosen, everything)}"


def _places_by_fish(chosen: list[Stratum], everything: list[Stratum]) -> dict[str, list[str]]:
    areas = dict.fromkeys(stratum.area for stratum in everything)
    places: dict[str, list[str]] = {}
    for area in areas:
        here = [stratum for stratum in chosen if stratum.area == area]
        whole = len(areas) > 1 and len(here) == sum(stratum.area == area for stratum in everything)
        kinds = [stratum.label.removeprefix(f"{area}, ") for stratum in here]
        if kinds:
            fish = _ALL_FISH if whole else listed(kind[:1].lower() + kind[1:] for kind in kinds)
            places.setdefault(fish, []).append(area or "the mark-recapture areas")
    return places
