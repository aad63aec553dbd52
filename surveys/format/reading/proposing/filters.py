"""Propose the filters that leave a sheet with the rows of the season's year, species and streams."""

import difflib
from collections.abc import Callable
from contextlib import suppress

from msgspec.structs import replace

from surveys.format.columns import PASSAGE, WALKS
from surveys.format.reading import dates
from surveys.format.reading.applying import rows
from surveys.format.reading.applying.years import Calendar, stated_year
from surveys.format.reading.numerals import Ambiguous, number_or_none
from surveys.format.reading.proposing.columns import RUN_WORDS
from surveys.format.reading.proposing.draft import Draft
from surveys.format.reading.proposing.signs import OTHER_YEARS as OTHER_YEAR_WORDS
from surveys.format.reading.recipe import LEAVE_OUT, OTHER_YEARS, RUN_YEAR, Filter
from surveys.format.reading.species import PSC_SPECIES, is_same_water, is_species, species_named, water_parts
from surveys.format.reading.spellings import plain, word_set
from surveys.format.reading.table import Heading
from surveys.format.reading.texts import Texts, is_given
from surveys.format.reading.uses import FISH_FILES, is_of_one_year

_OF_A_PLACE = (*FISH_FILES, WALKS, PASSAGE)
_STREAM_WORDS = word_set("stream river creek waterbody population tributary watershed system drainage trib")
_OTHER_PLACES = word_set(
    "release hatchery origin mile km rkm code id type left bank segment section reach level condition"
)
_ASK = Filter("ask")


def propose_filters(draft: Draft) -> None:
    """Leave the draft with the rows that its filters take."""
    with suppress(Ambiguous):  # rows that are not wanted can still show the order
        _propose_date_order(draft)
    for heading in draft.headings:
        rule = draft.recipe.filters.get(heading.text)
        if rule and rule.seen and not set(heading.cells.distinct) <= set(rule.seen):
            draft.recipe.filters[heading.text] = replace(rule, mode="ask")
        if 0 < len(heading.cells.distinct) <= 2000 and draft.file.name not in ("reaches", "index_counts"):
            _propose_for_column(draft, heading)
    _forget_needless_questions(draft)
    rows.filter_by_columns(draft)
    has_dates = draft.cells("date").given and (draft.is_reviewed or RUN_YEAR in draft.recipe.filters)
    if is_of_one_year(draft.file) and (draft.heading("run_year") or has_dates):
        _propose_year(draft)
    try:
        _propose_date_order(draft)
    except Ambiguous as error:
        draft.ask("date_order", str(error), draft.heading("date"))


def _propose_date_order(draft: Draft) -> None:
    known = draft.known
    if not draft.recipe.date_order and (
        order := dates.choose_order(draft.cells("date").given, known.info.year, known.span)
    ):
        draft.assume("date_order", order)
        draft.note(f"the dates were read {order} first", draft.heading("date"))


def _propose(draft: Draft, title: str, rule: Filter | None, why: str) -> None:
    """A person's own filter stands, but is marked as being about this season."""
    if rule := draft.recipe.filters.get(title, rule):
        draft.recipe.filters[title] = replace(rule, why=why)


def _only(cells: Texts, is_kept: Callable[[str], object]) -> Filter:
    """A row that does not say is kept."""
    return Filter(
        "only", tuple(sorted(text for text in cells.distinct if not is_given(text) or is_kept(text)))
    )


def _propose_for_column(draft: Draft, heading: Heading) -> None:
    is_area = heading.use == "area" and draft.is_reviewed and not heading.is_ours
    may_be_streams = is_area or (not heading.use and is_of_one_year(draft.file))
    if heading.use == "species" or (not heading.use and _lists_species(heading)):
        if rule := _species_filter(draft, heading):
            _propose(draft, heading.text, rule, "of other species")
    elif not heading.use and is_of_one_year(draft.file) and _has_unnamed_years(draft, heading):
        _propose(draft, heading.text, _ASK, OTHER_YEARS)
    elif may_be_streams and draft.known.streams and (rule := _stream_filter(draft, heading)):
        _propose(draft, heading.text, rule, "of other streams")


def _forget_needless_questions(draft: Draft) -> None:
    """Nobody need choose among streams when the other filters leave only one."""
    filters = draft.recipe.filters
    asked = [h for h in draft.headings if filters.get(h.text) == replace(_ASK, why="of other streams")]
    for heading in asked:
        masks = [
            h.cells.among(filters[h.text].values)
            for h in draft.headings
            if filters.get(h.text, _ASK).mode == "only"
        ]
        if len(heading.cells.take(~draft.any_of([~mask for mask in masks])).given) < 2:
            del filters[heading.text]


def _lists_species(heading: Heading) -> bool:
    """Under any heading, if its values are plainly species: red, pink and silver are colours too."""
    given, plainly = heading.cells.given, {*PSC_SPECIES, "king"} - {"pink"}
    if heading.words & {"species", "spp"} or len(given) > 30:
        return bool(heading.words & {"species", "spp"})
    is_plain = any(plainly & set(plain(text).split()) and len(text.split()) < 3 for text in given)
    return is_plain and bool(heading.cells.filled.all()) and len(set(map(species_named, given)) - {""}) > 1


def _species_filter(draft: Draft, heading: Heading) -> Filter | None:
    own, ours, unknown = draft.known.info.species, [], []
    names = dict(draft.recipe.values.get("species", {}))
    if draft.file.name.startswith("cwt_"):
        names |= {str(number): name for name, number in PSC_SPECIES.items()}
    for text in heading.cells.given:
        name = names.get(text, text)
        if is_species(name, own):
            ours.append(text)
        elif name != LEAVE_OUT and not species_named(name):
            unknown.append(text)
    slips = difflib.get_close_matches(own.casefold(), list(map(str.casefold, unknown)), cutoff=0.71)
    if len(ours) == len(heading.cells.given):
        return None
    if heading.use or draft.is_reviewed:
        is_clear = not unknown or (ours and not slips and draft.is_reviewed)
        return _only(heading.cells, ours.__contains__) if is_clear else _ASK
    # In a folder, a column that is not plainly of species stops nothing unless all that it names are others.
    if ours or (species_named(own) and not unknown):
        return _only(heading.cells, lambda text: text in ours or text.casefold() in slips)
    return None


def _stream_filter(draft: Draft, heading: Heading) -> Filter | None:
    cells, known = heading.cells, draft.known
    if heading.words & _OTHER_PLACES or cells.share(number_or_none) > 0.5:
        return None
    names = {*known.streams.values(), *known.areas, known.info.stock}
    names |= {reach for reach in known.streams if not reach[0].isdigit()}

    def is_own(text: str) -> bool:
        is_whole_system = heading.use == "area" and "total" in text.casefold()
        return is_whole_system or any(is_same_water(text, name) for name in names)

    others = [text for text in cells.given if not is_own(text)]
    waters, has_own = sum(bool(water_parts(text)[1]) for text in others), len(others) < len(cells.given)
    if others and _is_where_they_were_found(heading, waters == len(others)):
        return _among_streams(draft, heading, _only(cells, is_own), has_own)
    # Any other column may say where a fish came from, and not where it was found.
    is_mixed = has_own and 2 * waters > len(others) and cells.filled.all()
    return _ASK if is_mixed and draft.file in _OF_A_PLACE else None


def _is_where_they_were_found(heading: Heading, are_waters: bool) -> bool:
    """“Stream visibility” is not, and nor is “Stock”."""
    if heading.use == "area" or heading.words <= {*_STREAM_WORDS, "name"}:
        return True
    is_place = (
        heading.words & {*_STREAM_WORDS, "location", "site", "project"} and "stock" not in heading.words
    )
    return bool(is_place) and are_waters


def _among_streams(draft: Draft, heading: Heading, own_only: Filter, has_own: bool) -> Filter | None:
    given = heading.cells.given
    if has_own and draft.is_reviewed:
        return own_only
    if len(given) > 1 and (draft.file in _OF_A_PLACE or heading.use) and (has_own or draft.is_reviewed):
        return _ASK
    if draft.is_reviewed and len(given) == 1:
        draft.tell("warning", "other_stream", f"“{given[0]}” is not one of the season's streams", heading)
    return None


def _has_unnamed_years(draft: Draft, heading: Heading) -> bool:
    """Return whether the dates have no year, and this column has years without saying so."""
    own, given = draft.known.info.year, heading.cells.given
    other_words = {*OTHER_YEAR_WORDS, "release", "time", "tag"} - {"fiscal", "water"}
    if "date" not in draft.uses or draft.heading("run_year") or heading not in draft.open:
        return False
    if (
        heading.words & other_words
        or heading.key.startswith("brood")
        or given == [str(own)]
        or len(given) > 99
    ):
        return False
    are_years = all(
        len(text) > 3 and own - 100 < (stated_year(text, draft) or 0) <= own + 10 for text in given
    )
    return are_years and all(map(dates.lacks_year, draft.cells("date").given))


def _propose_year(draft: Draft) -> None:
    """In a folder, only a year column is obeyed: a stray date there is a record with a warning."""
    calendar, stated, own = Calendar(draft), draft.heading("run_year"), str(draft.known.info.year)
    if stated and _gives_the_run(calendar, stated):
        draft.recipe.year_means = draft.recipe.year_means or "run"
    elif stated and calendar.yearless & calendar.after_new_year:
        draft.ask(
            "year_means",
            "the dates go over the new year, so this could be the run's year or the date's",
            stated,
        )
    years = calendar.run_years()
    if stated and stated.text in draft.recipe.filters:
        _propose(draft, stated.text, None, OTHER_YEARS)
    elif set(years.given) - {own}:
        rule = _only(years, own.__eq__) if stated or own in years.given else Filter()
        _propose(draft, RUN_YEAR, rule, OTHER_YEARS)
    rows.filter_by_year(draft, calendar)


def _gives_the_run(calendar: Calendar, stated: Heading) -> bool:
    """Return whether the year column gives the run's year, and not merely the date's."""
    for pair in Texts.combined("{}\n{}".format, calendar.written, calendar.stated).distinct:
        text, _, year = pair.rpartition("\n")
        day = None if text in calendar.yearless else calendar.days.get(text)
        if day and day.month < 5 and str(day.year - 1) == year:
            return True
    return bool(stated.words & RUN_WORDS)
