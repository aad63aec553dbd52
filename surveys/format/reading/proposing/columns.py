"""Propose a use for each column, by its values and its neighbours as well as its heading."""

import difflib
from itertools import permutations

import numpy as np

from surveys.format.columns import CWT_DECODES, FISH_LABELS, HISTORY, LENGTH_NAMES, ORIGINS, RECOVERIES, WALKS
from surveys.format.reading.applying.ages import WHOLE
from surveys.format.reading.applying.meanings import SUMMED
from surveys.format.reading.applying.wide import FIGURES
from surveys.format.reading.names import place_finder
from surveys.format.reading.numerals import is_whole, number_or_none
from surveys.format.reading.proposing import counts, signs
from surveys.format.reading.proposing.draft import MOSTLY, Draft
from surveys.format.reading.proposing.headings import EUROPEAN_AGE, listed_use
from surveys.format.reading.proposing.signs import fit, has_digit, is_yes_or_no
from surveys.format.reading.records import firsts
from surveys.format.reading.species import is_same_water
from surveys.format.reading.spellings import LABEL_PARTS, PARTS_OF_A_COUNT, VALUES, plain, squeezed, word_set
from surveys.format.reading.table import Heading
from surveys.format.reading.texts import Texts
from surveys.format.reading.uses import AGE_PARTS, FISH_FILES, TALLIES

RUN_WORDS = word_set("ry run return season spawn spawning escapement analysis")
_METHOD_WORDS = {
    "otolith": word_set("otolith otoliths thermal hatch hatchcode oto"),
    "parentage": word_set("pbt parentage parent dam sire dna genetic"),
}
_BARE_LENGTHS = (
    {"length"},
    {"len"},
    {"length", "mm"},
    {"length", "cm"},
    {"length", "in"},
    {"fish", "length"},
)
_SINCE_0_3 = {
    "visits": "start end water_temperature_c clarity",
    "walks": "holding live_jacks aircraft",
    "passage": "adipose",
    "history": "broodstock other_removals catch presence nuseds_type arrival "
    "peak_spawning adults unspecified_return",
}
# Of two columns that could each be one of these, the fuller is taken.
_EITHER_WILL_DO = (
    "reach",
    "age",
    "unreadable",
    "notes",
    "crew",
    "condition",
    "adipose",
    "sex",
    "start",
    "area",
)


def propose_uses(draft: Draft) -> None:
    """Columns that are only known together come before the table of signs, which takes one at a time."""
    counts.use_species_columns(draft)
    _keep_own_columns(draft)
    for heading in draft.used:
        if not draft.is_chosen(heading) and heading.cells.given:
            _drop_if_misfit(draft, heading)
    if draft.file is WALKS:
        counts.use_live_and_dead(draft)
    _use_label_parts(draft)
    if draft.is_reviewed:
        _use_lab_results(draft)
    _use_signs(draft)
    _use_bare_length(draft)
    if draft.file is RECOVERIES and draft.known.tags_carcasses:
        _use_tags_put_on_and_found(draft)
    counts.use_adults(draft)
    counts.use_marked_and_removed(draft)
    if draft.file is HISTORY:
        _use_areas_and_figures(draft)
    _choose_among_repeats(draft)


def _keep_own_columns(draft: Draft) -> None:
    """A folder of 0.2.0 may have a column of its own, under a name that we have since taken."""
    for heading in draft.used:
        is_repeated = sum(other.key == heading.key for other in draft.headings) > 1
        is_new = is_repeated or heading.use in _SINCE_0_3.get(draft.file.name, "").split()
        if is_repeated and not heading.cells.given and len(draft.used_as(heading.use)) > 1:
            draft.set_use(heading, "")
        elif (
            is_new
            and heading.cells.given
            and not draft.is_chosen(heading)
            and fit(draft, heading, heading.use) < 1
        ):
            draft.set_use(heading, "")
            draft.tell("warning", "own_column", "its values are not all ours, so it is not used", heading)


def _drop_if_misfit(draft: Draft, heading: Heading) -> None:
    """Take a listed heading's use away, if its values show that it means something else here."""
    cells, use = heading.cells, heading.use
    if use == "count" and heading.key == "fish" and all(text[0].isalpha() for text in cells.given):
        draft.set_use(heading, "species", "by its values, this was read as species")
    elif use == "weight_g" and not (heading.unit or draft.recipe.weight_unit) and _is_light(cells):
        draft.set_use(heading, "", "its unit is not given; if it is wanted, choose it as the weight")
    elif use in FISH_LABELS and _has_no_labels(draft, heading):
        draft.set_use(
            heading, "", f"this says whether there was a {use.replace('_', ' ')}, and gives no label"
        )
    elif (draft.is_reviewed or not heading.is_ours) and _means_something_else(draft, heading):
        draft.set_use(heading, "", f"its values are not those of our {use.replace('_', ' ')}")


def _means_something_else(draft: Draft, heading: Heading) -> bool:
    if heading.use == "date":  # it may be a day of the month, or of the year
        return not heading.is_ours and heading.cells.share(lambda text: is_whole(text) and len(text) < 4) > 0
    if heading.use == "disposition" and draft.is_reviewed and not draft.used_as("tag", "tag_applied"):
        return True
    return draft.uses[heading.use].dispensable and fit(draft, heading, heading.use) < 0.5


def _is_light(cells: Texts) -> bool:
    return cells.share(lambda text: (number_or_none(text) or 0) < 100 and not text[-1].isalpha()) > 0.5


def _has_no_labels(draft: Draft, heading: Heading) -> bool:
    cells, known = heading.cells, draft.known
    if heading.use not in ("sample", "head"):
        is_tag_one = cells.given == ["1"] and "1" in known.tags and known.tags_carcasses
        return is_yes_or_no(cells) and not is_tag_one
    # Ticks, or words such as “kept” and “left”, repeat as labels do not.
    is_a_few_words = len(cells.given) < min(6, cells.filled.sum()) and not any(map(has_digit, cells.given))
    is_our_file = sum(other.is_ours for other in draft.used_as("count", "notes")) == 2
    return is_yes_or_no(cells) or (is_a_few_words and draft.file in FISH_FILES and not is_our_file)


def _use_signs(draft: Draft) -> None:
    for heading in draft.open:
        if sign := next((sign for sign in signs.SIGNS if sign.shows(draft, heading)), None):
            draft.set_use(heading, sign.use, f"by its values, this was read as {sign.use.replace('_', ' ')}")
        elif use := _use_with_its_choices(draft, heading):
            draft.set_use(heading, use, f"by its values, this was read as {use.replace('_', ' ')}")
    use_year_and_date_parts(draft, draft.open)
    whole = draft.heading("age")
    has_parts = len(draft.used_as(*AGE_PARTS)) == 2
    if whole and has_parts and draft.is_guess(whole) and whole.cells.share(WHOLE.fullmatch) > 0.5:
        draft.set_use(whole, "")


def use_year_and_date_parts(draft: Draft, headings: list[Heading]) -> None:
    likeliest_first = sorted(
        headings, key=lambda heading: (not heading.words & RUN_WORDS, len(heading.words))
    )
    for sign in (signs.YEAR, *signs.DATE_PARTS):
        for heading in likeliest_first:
            if not heading.use and sign.shows(draft, heading):
                draft.set_use(heading, sign.use)


def _use_with_its_choices(draft: Draft, heading: Heading) -> str:
    """Return the use whose own words are all that the column holds. Red may be a tag's colour, though."""
    words = set(map(str.casefold, heading.cells.given[:30]))
    for column in draft.file.columns if len(words) > 1 and not words & {"red", "yes"} else ():
        if words <= set(column.choices) and draft.is_free(column.name):
            return column.name
    return ""


def _use_label_parts(draft: Draft) -> None:
    """A scale's label is its book and its cell."""
    parts = [h for h in draft.used_as("", "sample") if draft.is_guess(h) and h.cells.given]
    books, cells = ([h for h in parts if LABEL_PARTS.get(h.key) == part] for part in ("book", "cell"))
    if not (books and cells and "sample" in draft.uses):
        return
    book = books[0]
    # A fish's number runs on from one book to the next, where a cell's starts again.
    cells += [h for h in draft.open if h is not book and _numbers_cells(book, h)]
    cell = max(cells, key=lambda heading: _books_starting_at_one(book, heading))
    rivals = [heading for heading in draft.used_as("sample") if heading not in (book, *cells)]
    # A lab's “Sample ID” may be a whole day's, and so name no one fish.
    if all(draft.is_guess(h) and 2 * len(h.cells.given) < h.cells.filled.sum() for h in rivals):
        for heading in (*rivals, *cells):
            draft.set_use(heading, "")
        draft.set_use(book, "sample")
        draft.set_use(cell, "sample")


def _numbers_cells(book: Heading, other: Heading) -> bool:
    has_both = book.cells.filled & other.cells.filled
    pairs = Texts.combined("{} {}".format, book.cells, other.cells).take(has_both)
    return other.cells.share(is_whole) == 1 and len(pairs.distinct) >= MOSTLY * len(pairs) > 0


def _books_starting_at_one(book: Heading, cell: Heading) -> int:
    is_one = cell.cells.where(lambda text: number_or_none(text) == 1)
    return len(firsts(book.cells.codes[is_one & book.cells.filled]))


def _use_lab_results(draft: Draft) -> None:
    """Results of origin and of heads may stand beside the fish, headed as in a lab's own file."""
    methods = [method for method, telling in _METHOD_WORDS.items() if draft.words & telling]
    for heading in draft.open:
        use = _lab_use(draft, heading, methods)
        if draft.is_free(use) and fit(draft, heading, use) >= MOSTLY:
            draft.set_use(heading, use, "this was read as a lab's result, which comes in with its fish")
    has_origins = draft.used_as("origins.result", "origins.group")
    for heading in draft.open:
        if has_origins and draft.is_free("sample") and listed_use(heading.text, ORIGINS) == "sample":
            draft.set_use(heading, "sample")
    method = "origins.method" if has_origins else "method"
    if len(methods) == 1 and draft.is_free(method) and (has_origins or draft.file.name.startswith("origin")):
        draft.recipe.constants.setdefault(method, methods[0])


def _lab_use(draft: Draft, heading: Heading, methods: list[str]) -> str:
    are_codes = heading.cells.share(lambda text: len(text) > 4 and has_digit(text)) == 1
    if are_codes and draft.heading("head") and listed_use(heading.text, CWT_DECODES) == "code":
        return "cwt_decodes.code"
    method_words = _METHOD_WORDS["otolith"] | _METHOD_WORDS["parentage"]
    rest = " ".join(word for word in plain(heading.text).split() if word not in method_words)
    name = listed_use(heading.text, ORIGINS) or listed_use(rest, ORIGINS)
    if heading.words & method_words and rest == "mark" and not name:
        # “Otolith mark” gives either the hatch code, or only whether there was one.
        name = "group" if _has_hatch_codes(heading.cells) else "result"
    elif heading.words & method_words and not is_yes_or_no(heading.cells):
        name = name or "result"
    # Beside a tissue sample, a bare “Origin” or “Status” may only say again what the adipose fin showed.
    is_of_a_test = "otolith" in methods or heading.words & method_words
    return f"origins.{name}" if is_of_a_test and name in ("result", "group") else ""


def _has_hatch_codes(cells: Texts) -> bool:
    others = [text for text in cells.given if squeezed(text) not in VALUES["result"]]
    return bool(others) and all(has_digit(text) and not text.isdigit() for text in others)


def _use_bare_length(draft: Draft) -> None:
    """A bare “Length” is of the kind that another column names, or else to the fork."""
    for heading in draft.open:
        if heading.words not in _BARE_LENGTHS or heading.cells.share(number_or_none) < 0.5:
            continue
        naming = [h for h in draft.open if len(h.cells.given) < 12 and h.cells.share(_length_kind) > 0.5]
        kinds = naming[0].cells.respelt(_length_kind) if naming else Texts.of([])
        if "length" in draft.uses and (named := list(filter(draft.is_free, kinds.given))):
            draft.set_use(heading, "length", f"“{naming[0].text}” says which length this is")
            draft.set_use(naming[0], "length_kind")
            for text in naming[0].cells.distinct:
                draft.set_value(
                    "length_kind", text, _length_kind(text) or max(named, key=kinds.counts.__getitem__)
                )
        elif draft.is_free("fork_length_mm"):
            draft.set_use(
                heading, "fork_length_mm", "the heading does not say which length; it was read as fork length"
            )
        return


def _length_kind(text: str) -> str:
    words = set(plain(text).split())
    if "hypural" in words and words & {"orbit", "orbital", "postorbital"}:
        return "poh_length_mm"
    if "fork" in words:
        return "mid_eye_length_mm" if words & {"eye", "mideye"} else "fork_length_mm"
    return use if (use := listed_use(text, RECOVERIES)) in LENGTH_NAMES else ""


def _use_tags_put_on_and_found(draft: Draft) -> None:
    """Whatever their headings, the numbers of one column come back in later rows of the other."""
    numbered = []
    for heading in draft.used_as("", "tag", "tag_applied", "mark"):
        is_numbered = heading.cells.share(lambda text: text not in "01" and has_digit(text)) >= MOSTLY
        if is_numbered and not draft.is_chosen(heading) and not heading.cells.filled.all():
            numbered.append(heading)
    for put_on, found in permutations(numbered[:12], 2):
        first, again = put_on.cells, found.cells
        comes_back = set(again.given) < set(first.given) and len(first.given) == first.filled.sum()
        has_no_rival = set(draft.used_as("tag", "tag_applied")) <= {put_on, found}
        if comes_back and has_no_rival and not np.any(first.filled & again.filled):
            draft.set_use(put_on, "tag_applied", "by its values, this was read as the tags put on")
            draft.set_use(found, "tag")
            return


def _use_areas_and_figures(draft: Draft) -> None:
    """Earlier years may have a column for each area, or a row for each area or figure."""
    places = {*draft.known.areas, *draft.known.streams.values()}
    for heading in draft.headings if draft.heading("year") and not draft.heading("area") else ():
        is_settled = draft.is_chosen(heading) or heading.text in draft.file.by_name  # “lower” is no river
        if not is_settled and any(is_same_water(heading.text, place) for place in places):
            draft.set_use(heading, "area_total")
    for heading in draft.open if draft.heading("year_total") else ():
        if (
            draft.is_free("figure")
            and heading.cells.share(lambda text: listed_use(text, HISTORY) in FIGURES) > 0.5
        ):
            draft.set_use(heading, "figure")
        elif draft.is_free("area") and heading.cells.share(lambda text: text[0].isalpha()) > 0.5:
            draft.set_use(heading, "area")
    for text in draft.cells("figure").given:
        draft.set_value("figure", text, listed_use(text, HISTORY) or text)


def _choose_among_repeats(draft: Draft) -> None:
    for use in (*_EITHER_WILL_DO, *LENGTH_NAMES, "date"):
        rivals = draft.used_as(use)
        if len(rivals) < 2 or sum(not draft.is_guess(heading) for heading in rivals) > 1:
            continue
        best = _own_date(draft, rivals) if use == "date" else max(rivals, key=lambda h: _merit(draft, h))
        for other in rivals:
            if best and other is not best:
                draft.set_use(other, "", f"“{best.text}” was read as {use.replace('_', ' ')}, and not this")
    for use in (*FISH_LABELS, *SUMMED):
        parts = draft.used_as(use)
        if len(parts) > 1 and use != "count" and not _are_parts(draft, parts):
            both = " and ".join(f"“{part.text}”" for part in parts)
            draft.ask("repeated_column", f"{both} both stand for {use}")


def _merit(draft: Draft, heading: Heading) -> tuple[bool, bool, float]:
    is_european = listed_use(heading.text, draft.file) == EUROPEAN_AGE
    filled = fit(draft, heading, heading.use) * heading.cells.filled.sum()
    return not draft.is_guess(heading), is_european, filled


def _own_date(draft: Draft, rivals: list[Heading]) -> Heading | None:
    """Return the date to use, unless they differ and their headings do not say which is this file's."""
    words = (
        {"recovery", "recovered", "survey"} if draft.file is RECOVERIES else {"release", "tagging", "tagged"}
    )
    own = [heading for heading in rivals if heading.words & words]
    if len(own) == 1:
        return own[0]
    are_alike = all(np.array_equal(heading.cells.codes, rivals[0].cells.codes) for heading in rivals)
    return rivals[0] if are_alike else None


def _are_parts(draft: Draft, parts: list[Heading]) -> bool:
    """Return whether columns with one use are meant to be joined or added up."""
    if parts[0].use in (*TALLIES, *FIGURES):
        return all(map(draft.is_chosen, parts))
    if parts[0].use in SUMMED:
        return all(draft.is_chosen(part) or part.words & PARTS_OF_A_COUNT for part in parts)
    return any(draft.is_chosen(part) or (part.use == "sample" and part.key in LABEL_PARTS) for part in parts)


def propose_reach(draft: Draft) -> None:
    """This follows the filters, which leave only the season's streams."""
    reaches = list(draft.known.reaches or ())
    if not draft.is_reviewed or "reach" not in draft.uses or draft.filled(["reach"]).all():
        return
    if len(reaches) == 1:
        draft.recipe.constants.setdefault("reach", reaches[0])
        return
    find = place_finder(draft.known, "reach")
    for heading in draft.open:
        if (
            draft.is_free("reach")
            and heading.cells.share(lambda text: not text.isdigit() and find(text)) == 1
        ):
            draft.set_use(
                heading, "reach", "each of these streams has one reach, so this was read as the reach"
            )


def misspelling_of(draft: Draft, heading: Heading) -> str:
    """Return the name of the free column of ours that the heading nearly spells, or a blank."""
    free = {squeezed(name): name for name in draft.file.by_name if draft.is_free(name)}
    for key in difflib.get_close_matches(heading.key, free, 1, 0.8):
        if abs(len(key) - len(heading.key)) < 2:
            return free[key]
    return ""
