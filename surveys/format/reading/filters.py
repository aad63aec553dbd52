"""Choose a table's rows by any column, and propose those of this season's year, species and streams."""

import difflib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from surveys.format.columns import HISTORY, PASSAGE, RECOVERIES, TAGGING, WALKS
from surveys.format.reading import dates
from surveys.format.reading.choices import Filter
from surveys.format.reading.headings import SPECIES, Heading
from surveys.format.reading.layout import Table
from surveys.format.reading.numerals import Ambiguous, number_or_none
from surveys.format.reading.species import PSC_SPECIES, is_same_water, is_species, species_named, water_parts
from surveys.format.reading.spellings import plain
from surveys.format.reading.texts import Mask, Texts, is_given
from surveys.format.reading.years import run_years, unnamed_year_headings, year_heading

RUN_YEAR = "Year of the run"  # a column that we add, where the dates say more than any of the file's
_TIMELESS = ("reaches", "history", "history_ages", "history_daily", "cwt_releases", "origin_groups")
_OF_A_PLACE = (TAGGING, RECOVERIES, WALKS, PASSAGE)
_STREAM_WORDS = {"stream", "river", "creek", "waterbody", "population", "tributary", "watershed", "system"}
_STREAM_WORDS |= {"drainage", "trib"}
_PLACE_WORDS = {"location", "site", "project"}
_OTHER_PLACES = {
    "release",
    "hatchery",
    "origin",
    "mile",
    "km",
    "rkm",
    "code",
    "id",
    "type",
    "left",
    "bank",
    "segment",
    "section",
    "reach",
    "level",
    "condition",
}
_DEAD = ("carcass", "dead", "spawning ground")
_NOT_DEAD = ("live", "alive", "brood", "harvest", "commercial", "sport", "subsistence", "egg take", "surplus")
_CATCHING = ("seine", "beach seine", "gillnet", "angling", "fishwheel", "tagging")


@dataclass(frozen=True, eq=False)
class Proposal:
    """`why` follows "3 rows". Without a filter, it is a question that only a person can answer."""

    title: str
    filter: Filter | None
    why: str = ""


@dataclass(frozen=True, eq=False)
class Selection:
    """What rows were chosen by, for the page to show."""

    columns: dict[str, Texts]  # by title, before any row was left out
    filters: dict[str, Filter | None]  # those in force, chosen or proposed; None where one is asked for
    year_title: str = ""
    years: tuple[int, ...] = ()  # of the rows that pass every other filter


def choose_rows(table: Table, propose: bool) -> Selection:
    columns = {heading.text: table[heading] for heading in table.headings}
    proposals = list(_others(table)) if propose else []
    stated, year_title, years = year_heading(table), "", None
    unnamed_years = [heading.text for heading in unnamed_year_headings(table)] if propose else []
    if table.file.name not in _TIMELESS:
        why = "these look like years, and the dates have none; say which are this season's"
        proposals += [Proposal(title, None, why) for title in unnamed_years]
        # Whether a run goes over the new year shows only in its own rows, among those of other rivers.
        rules = _in_force(table, proposals, columns)
        apart = ("", *(heading.text for heading in (stated, table.heading("date")) if heading))
        own = _all(table, (_passing(table, columns[t], r) for t, r in rules.items() if r and t not in apart))
        years = run_years(table, own)
    if years is not None:
        year_title = stated.text if stated and _same_texts(table[stated], years) else RUN_YEAR
        columns[year_title] = years
        proposals[:0] = _year(table, year_title, years, stated) if propose else ()
    filters = _in_force(table, proposals, columns)
    passing = {title: _passing(table, columns[title], rule) for title, rule in filters.items() if rule}
    others = _all(table, (passes for title, passes in passing.items() if title != year_title))
    found = sorted(map(int, years.take(others).given)) if years is not None else []
    left = _leave_out(table, passing, filters, proposals, stated)
    for proposal in (proposal for proposal in proposals if filters.get(proposal.title, "") is None):
        listed = columns[proposal.title].take(others if table.attended else left).given
        if len(listed) > 1 or (listed and proposal.title in unnamed_years):
            message = f"{proposal.why} ({', '.join(listed[:6])}{', …' * (len(listed) > 6)})"
            table.say("error", "which_rows", message, proposal.title)
        else:
            del filters[proposal.title]
    return Selection(columns, filters, year_title, tuple(found))


def _in_force(table: Table, proposals: list[Proposal], columns: dict[str, Texts]) -> dict[str, Filter | None]:
    chosen = {title: rule for title, rule in table.choices.filters.items() if title in columns}
    return {proposal.title: proposal.filter for proposal in proposals} | chosen


def _all(table: Table, masks: Iterable[Mask]) -> Mask:
    return np.asarray(np.all([np.ones(len(table), dtype=bool), *masks], axis=0))


def _leave_out(
    table: Table,
    passing: dict[str, Mask],
    filters: dict[str, Filter | None],
    proposals: list[Proposal],
    stated: Heading | None,
) -> Mask:
    """Gives the rows that are left, of those that there were."""
    left = np.ones(len(table), dtype=bool)
    reasons = {
        proposal.title: proposal.why for proposal in proposals if proposal.filter == filters[proposal.title]
    }
    for title, passes in passing.items():
        why, had_rows = reasons.get(title, f"with other values of “{title}”"), len(table) > 0
        table.leave_out(~passes[left], why, _named(title, stated))
        left &= passes
        if had_rows and not len(table):
            info = table.known.info
            message = f"no row is left for this season, {info.species} of {info.year}"
            table.say("error", "no_rows", message, _named(title, stated))
    return left


def _named(title: str, stated: Heading | None) -> str:
    return stated.text if title == RUN_YEAR and stated else title


def _same_texts(one: Texts, other: Texts) -> bool:
    return bool((one.spread(str) == other.spread(str)).all())


def _passing(table: Table, texts: Texts, rule: Filter) -> Mask:
    if rule.mode == "range":
        return texts.where(_range_test(table, texts, rule))
    listed = {value.casefold() for value in rule.values}
    among = texts.where(lambda text: text.casefold() in listed)
    return {"only": among, "except": ~among}.get(rule.mode, np.ones(len(texts), dtype=bool))


def _range_test(table: Table, texts: Texts, rule: Filter) -> Callable[[str], bool]:
    """As dates if the ends are dates, as numbers if they are numbers, and otherwise alphabetically."""
    ends, year = [end for end in (rule.low, rule.high) if end], table.known.info.year
    read: Callable[[str], date | float | str | None] = str.casefold
    if all(number_or_none(end) is not None for end in ends):
        read = number_or_none
    elif all(map(dates.looks_like_date, ends)):
        try:
            order = table.choices.date_order or dates.choose_order(
                [*texts.given, *ends], year, table.known.span
            )
        except Ambiguous as doubt:
            table.say("error", doubt.question, str(doubt))
            order = "day"
        read = lambda text: dates.date_or_none(text, year, order)  # noqa: E731

    def is_within(text: str) -> bool:
        values: list[Any] = [read(part) for part in (rule.low or text, text, rule.high or text)]
        return bool(text) and None not in values and values == sorted(values)

    return is_within


def _only(texts: Texts, keep: Callable[[str], object]) -> Filter:
    """A row that does not say is kept."""
    return Filter("only", tuple(sorted(text for text in texts.distinct if not is_given(text) or keep(text))))


def _year(table: Table, title: str, years: Texts | None, stated: Heading | None) -> Iterator[Proposal]:
    """In a folder, only a year column is obeyed: a stray date there is a record with a warning."""
    own = str(table.known.info.year)
    if years is None or not set(years.given) - {own}:
        return
    if stated or (table.attended and own in years.given):
        yield Proposal(title, _only(years, own.__eq__), "of other years")


def _others(table: Table) -> Iterator[Proposal]:
    for heading in table.headings:
        texts = table[heading]
        if len(texts.distinct) > 2000 or not texts.given or table.file.name in ("reaches", "index_counts"):
            continue
        if heading.target == SPECIES or (not heading.target and _lists_species(heading, texts)):
            yield from _species(table, heading, texts)
        elif not heading.target and table.known.streams and table.file.name not in _TIMELESS:
            yield from _streams(table, heading, texts)
            if table.file is RECOVERIES and len(texts.given) <= 30:
                yield from _carcasses(table, heading, texts)
            if table.file in (TAGGING, RECOVERIES, PASSAGE) and len(texts.given) <= 30:
                yield from _adults(heading, texts)
        elif heading.target == "area" and table.attended and heading.basis == "guess":
            yield from _streams(table, heading, texts)


def _lists_species(heading: Heading, texts: Texts) -> bool:
    """Under any heading, if its values are plainly species: red, pink and silver are colours too."""
    if heading.words & {"species", "spp"}:
        return True
    is_plain = len(texts.given) <= 30 and any(
        {*plain(text).split()} & {*PSC_SPECIES, "king"} - {"pink"} and len(text.split()) < 3
        for text in texts.given
    )
    return is_plain and bool(texts.filled.all()) and len({*map(species_named, texts.given)} - {""}) > 1


def _adults(heading: Heading, texts: Texts) -> Iterator[Proposal]:
    def is_young(text: str) -> bool:
        return text.casefold().removesuffix("s") in ("fry", "parr", "smolt", "juvenile")

    if any(map(is_young, texts.given)) and any("adult" in text.casefold() for text in texts.given):
        yield Proposal(heading.text, _only(texts, lambda text: not is_young(text)), "of juveniles")


def _species(table: Table, heading: Heading, texts: Texts) -> Iterator[Proposal]:
    own = table.known.info.species
    numbered = {
        str(number): name for name, number in PSC_SPECIES.items() if table.file.name.startswith("cwt_")
    }

    def is_own(text: str) -> bool:
        return is_species(numbered.get(text, text), own)

    def is_other(text: str) -> bool:
        """What may be a slip for the season's own stays, to be asked about."""
        if species_named(numbered.get(text, text)):
            return not is_own(text)
        is_slip = difflib.SequenceMatcher(None, text.casefold(), own.casefold()).ratio() > 0.7
        return not is_slip and not is_own(text) and (table.attended or not heading.target)

    has_own = any(map(is_own, texts.given))
    if has_own and any(map(is_other, texts.given)):
        yield Proposal(heading.text, _only(texts, lambda text: not is_other(text)), "of other species")
    elif not has_own and not heading.target and species_named(own):
        if all(species_named(numbered.get(text, text)) for text in texts.given):
            yield Proposal(heading.text, _only(texts, is_own), "of other species")
        elif table.attended and sum(h.words & {"species", "spp"} != set() for h in table.headings) == 1:
            yield Proposal(heading.text, None, "say which of these are the season's species")


def _streams(table: Table, heading: Heading, texts: Texts) -> Iterator[Proposal]:
    words, known = heading.words, table.known
    is_stream = bool(words & _STREAM_WORDS)
    is_place = is_stream or bool(words & _PLACE_WORDS)
    if words & _OTHER_PLACES or texts.share(number_or_none) > 0.5:
        return
    names = {*known.streams.values(), *known.areas, known.info.stock}
    names |= {reach for reach in known.streams if not reach[0].isdigit()}

    def is_own(text: str) -> bool:
        is_whole_system = heading.target == "area" and "total" in text.casefold()
        return is_whole_system or any(is_same_water(text, name) for name in names)

    others = [text for text in texts.given if not is_own(text)]
    if not others:
        return
    if not is_place or "stock" in words:
        # Such a column may say where a fish came from, and not where it was found.
        are_waters = 2 * sum(bool(water_parts(text)[1]) for text in others) > len(others)
        if are_waters and len(others) < len(texts.given) and texts.filled.all() and table.file in _OF_A_PLACE:
            yield Proposal(heading.text, None, "say which of these streams are this season's")
        return
    if not (is_stream or all(water_parts(text)[1] for text in others)):
        return
    if len(others) < len(texts.given) and table.attended:
        yield Proposal(heading.text, _only(texts, is_own), "of other streams")
    elif len(texts.given) > 1 and table.file in (*_OF_A_PLACE, HISTORY):
        if table.attended or len(others) < len(texts.given):
            yield Proposal(heading.text, None, "say which of these streams are this season's")
    elif table.attended and len(texts.given) == 1 and any(map(str.isalpha, others[0])):
        table.say(
            "warning", "other_stream", f"“{others[0]}” is not one of the season's streams", heading.text
        )


def _carcasses(table: Table, heading: Heading, texts: Texts) -> Iterator[Proposal]:
    """A database keeps its live fish and its broodstock in the same table as its carcasses."""

    def says(words: tuple[str, ...], text: str) -> bool:
        return len(text) < 40 and any(f" {word}" in f" {plain(text)}".replace(" liver", "") for word in words)

    def is_other(text: str) -> bool:
        is_caught = plain(text) in _CATCHING and not table.known.tags_carcasses
        return is_caught or (says(_NOT_DEAD, text) and not says(_DEAD, text))

    letters = {text.casefold() for text in texts.given}
    # The hatchery export's reader says itself that no row is from a dead pitch.
    is_of_all = texts.filled.all() and plain(heading.text) != "observation method"
    if letters == {"l", "d"} and heading.words & {"live", "dead", "status"}:
        yield Proposal(heading.text, _only(texts, lambda text: text in "dD"), "of live fish")
    elif heading.words <= {"is", "live", "alive"} and letters == {"y", "n"}:
        yield Proposal(heading.text, _only(texts, lambda text: text in "nN"), "of live fish")
    elif any(says((*_DEAD, "recovery"), text) for text in texts.given) and any(map(is_other, texts.given)):
        yield Proposal(
            heading.text, _only(texts, lambda text: not is_other(text)), "of fish other than carcasses"
        )
    elif letters & {"live", "alive"} and table.attended:
        yield Proposal(
            heading.text, _only(texts, lambda text: text.casefold() not in ("live", "alive")), "of live fish"
        )
    elif letters <= {"broodstock", "egg take"} and table.attended and is_of_all:
        yield Proposal(heading.text, _only(texts, lambda text: False), "of broodstock")
