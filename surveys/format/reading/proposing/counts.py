"""Propose which columns count the fish. A mistake here changes the estimate."""

import re
import statistics

import numpy as np

from surveys.format.columns import RECOVERIES
from surveys.format.reading import dates
from surveys.format.reading.applying.rows import OF_ONE_FISH
from surveys.format.reading.numerals import is_whole, number_or_none
from surveys.format.reading.proposing.draft import MOSTLY, Draft
from surveys.format.reading.proposing.headings import listed_use
from surveys.format.reading.proposing.signs import fit
from surveys.format.reading.recipe import ONE_FISH
from surveys.format.reading.species import is_species, species_named
from surveys.format.reading.spellings import PARTS_OF_A_COUNT, is_error_cell, is_total, plain, word_set
from surveys.format.reading.table import Heading
from surveys.format.reading.texts import Mask, Texts
from surveys.format.reading.uses import FISH_FILES, PURPOSE, TALLIES, count_use

_COUNT_WORDS = word_set("count counts counted cnt tally qty quantity chops chopped pitched")
_COUNTED = word_set("dead carcass carcasses fish salmon examined recovered morts spawners")
_VAGUELY_COUNTED = word_set(
    "total sum n carcs seen found observed amount abundance freq frequency recoveries pitch bodies handled "
    "inspected checked"
)
_OTHER_FISH = word_set("live other skeletons adults jacks old decayed rotten fresh holding")
_FILLERS = word_set("n no num number of total daily the nb")
# A column of small numbers under one of these is no count of fish.
_OTHER_THINGS = word_set(
    "week wk year yr month mo day doy julian hour time age length len weight wt id code row line page "
    "reach section set site station stratum strata period temp temperature flow cfs depth mile rm km rkm "
    "card book cell box vial egg eggs fecundity percent pct lat latitude long longitude visibility "
    "clarity weather crew people area species index condition"
)
# What fish are counted by, as in “Carcasses per day” and “Section total”.
_COUNTED_BY = word_set(
    "per in for by at the daily week wk day hour period reach section set site station area"
)
_ROUGH_COUNT = re.compile(r"(?:[~<>]|ca\.? |about )\s*\d+|\d+\s*(?:\+|\?|fish|dead|carcass(?:es)?|est\.?)")
_AT_A_WALK = {"live": word_set("live alive"), "dead": word_set("dead carcass carcasses carcs")}
_SUMMING_UP = word_set("total average avg mean final")
_WALK_WORDS = word_set("count counted fish no num number of seen observed obs observer").union(
    PARTS_OF_A_COUNT, _SUMMING_UP, *_AT_A_WALK.values()
)


def use_species_columns(draft: Draft) -> None:
    """A table may have a column for each species: “Chinook”, or “Chinook live” beside “Coho live”."""
    for heading in draft.open:
        words = plain(heading.text).split()
        own = [word for word in words if is_species(word, draft.known.info.species)]
        rest = " ".join(word for word in words if word not in (*own, "salmon"))
        use = listed_use(rest, draft.file) if rest else count_use(draft.file)
        if (
            not own
            or not (rest or len(own[0]) > 3)
            or use not in draft.uses
            or fit(draft, heading, use) < MOSTLY
        ):
            continue
        total = draft.heading(use)
        # “Total” beside a column for each species is the total of all of them.
        if total and use == count_use(draft.file) and draft.is_guess(total) and not species_named(total.text):
            draft.set_use(total, "")
        if draft.is_free(use):
            draft.set_use(heading, use, "this column was read as the season's species")


def use_live_and_dead(draft: Draft) -> None:
    """A walk's fish may be in one column, in one for each sex or size, or in one for each observer."""
    for use, words in _AT_A_WALK.items():
        listed = draft.used_as(use)
        found = listed + [
            heading for heading in draft.open if heading.words & words and _is_of_a_walk(heading)
        ]
        if all(map(draft.is_guess, listed)):
            wholes = [heading for heading in found if not heading.words & PARTS_OF_A_COUNT]
            summing_up = [heading for heading in wholes if heading.use or heading.words & _SUMMING_UP]
            for heading in found:
                draft.set_use(heading, use if heading in (summing_up or wholes or found) else "")


def _is_of_a_walk(heading: Heading) -> bool:
    is_named = all(word.isdecimal() or word in _WALK_WORDS for word in heading.words)
    return is_named and heading.cells.share(lambda text: is_whole(text) or is_error_cell(text)) >= MOSTLY


def use_adults(draft: Draft) -> None:
    if [heading.use for heading in draft.used_as(*TALLIES) if "sex" in TALLIES[heading.use]] == [
        "tally jack"
    ]:
        for heading in draft.open:  # “Adults” beside “Jacks” are the rest of the fish, of either sex
            words = {word for word in heading.words if not is_species(word, draft.known.info.species)}
            if words - {"count"} in ({"adult"}, {"adults"}):
                draft.set_use(heading, "tally unknown", "these were read as fish of unknown sex")
                for total in filter(draft.is_guess, draft.used_as(count_use(draft.file))):
                    draft.set_use(total, "")


def use_marked_and_removed(draft: Draft) -> None:
    mark, count = draft.heading("mark"), draft.heading("count")
    if draft.file is RECOVERIES and mark and draft.is_guess(mark) and _counts_marked_fish(draft, mark.cells):
        draft.set_use(mark, "tally any tag", "by its values, this was read as a count of marked fish")
    for heading in draft.used_as(*TALLIES):
        may_be_other = "sex" not in TALLIES[heading.use] and draft.is_guess(heading) and heading.cells.given
        if may_be_other and heading.cells.share(is_whole) < 0.5:
            draft.set_use(heading, "")
    for heading in draft.used_as(*TALLIES):
        if (purpose := TALLIES[heading.use].get(PURPOSE)) and draft.is_guess(heading):
            # A trap's “Catch” and “Sampled” are fish that went on upstream.
            if draft.is_reviewed and purpose not in ("harvest", "sample"):
                draft.recipe.constants.setdefault("removals.counted", "no")
                draft.note("these were read as fish removed", heading)
            else:
                draft.set_use(heading, "")
    if count and draft.used_as("tally any", "tally any tag"):
        draft.set_use(count, "" if draft.heading("tally any") else "tally any")


def _counts_marked_fish(draft: Draft, marked: Texts) -> bool:
    """“Marked” may say whether a row's fish are marked, or count those that are."""
    if marked.share(is_whole) < MOSTLY:
        return False
    if draft.heading("tally any") or _several(marked).any():
        return True
    is_a_row_a_sex = len(draft.keys("date", "reach", "sex").distinct) == len(draft)
    return is_a_row_a_sex and bool((_several(draft.cells("count")) & marked.where(number_or_none)).any())


def _several(cells: Texts) -> Mask:
    return cells.where(lambda text: (number_or_none(text) or 0) > 1)


def propose_count_column(draft: Draft) -> None:
    """Find the column that counts a row's fish, or ask which it is."""
    recipe, use = draft.recipe, count_use(draft.file)
    count = draft.heading(use)
    if (
        recipe.count_column == ONE_FISH
        and count
        and count.text in recipe.columns
        and _is_in_question(draft, count)
    ):
        draft.set_use(count, "")
    elif draft.file in FISH_FILES or recipe.row_is == "fish":
        if count and count.cells.given:
            _check_count(draft, count)
        elif not (recipe.count_column == ONE_FISH or recipe.row_is or draft.used_as(*TALLIES)):
            _find_count(draft)
    if draft.used_as("count", "live", "upstream", *TALLIES):
        _warn_of_other_counts(draft)


def _is_in_question(draft: Draft, count: Heading) -> bool:
    """Return whether a column's numbers may not be counts. Our own files may tally measured fish."""
    of_measured_fish = _several(count.cells) & draft.filled(OF_ONE_FISH)
    is_export = draft.recipe.columns.keys() <= draft.file.by_name.keys()
    if draft.recipe.row_is or (draft.is_reviewed and not is_export and of_measured_fish.any()):
        return bool(_several(count.cells).any())
    if of_measured_fish.sum() > 2 and _starts_again(count.cells):
        return True
    is_numbering = (
        of_measured_fish.sum() > max(4, _several(count.cells).sum() / 2) and not count.words & _COUNT_WORDS
    )
    return not count.is_ours and (is_numbering or _is_running_number(count.cells))


def _check_count(draft: Draft, count: Heading) -> None:
    titles = [title for title, use in draft.recipe.columns.items() if use == count.use]
    if draft.is_chosen(count) and not draft.decided.is_confirmed:
        draft.recipe.count_column = count.text
    elif len(titles) > 1 and not (draft.is_chosen(count) or count.words & PARTS_OF_A_COUNT):
        draft.ask("count_column", f"either this or “{titles[1]}” could count the fish", count)
    elif not draft.recipe.count_column and _is_in_question(draft, count):
        is_numbering = _starts_again(count.cells) or _is_running_number(count.cells)
        if is_numbering and draft.recipe.row_is:
            draft.set_use(count, "", "this numbers the fish, and does not count them")
        elif is_numbering:
            draft.ask(
                "count_column", "this looks like a running number, but could count the fish of its row", count
            )
        else:
            draft.ask(
                "count_column", "this could count fish, but it is above 1 in rows of a single fish", count
            )


def _find_count(draft: Draft) -> None:
    found = [heading for heading in draft.open if _could_count(draft, heading)]
    if len(found) == 1 and _says_count(found[0].words) and not draft.heading("count"):
        draft.set_use(found[0], "count", "this was read as the count of fish")
        return
    for heading in found:
        draft.ask("count_column", "if this is count, say so; otherwise each row is one fish", heading)


def _says_count(words: set[str]) -> bool:
    is_of_fish = words & _COUNT_WORDS or (words & _COUNTED and words & word_set("n total of number num"))
    is_a_fishs_number = len(words) == 2 and words & {"fish", "carcass"} and words & {"number", "num"}
    return bool(is_of_fish and not is_a_fishs_number) and words <= _COUNT_WORDS | _COUNTED | _FILLERS


def _could_count(draft: Draft, heading: Heading) -> bool:
    words, cells = heading.words, heading.cells
    # Plainly, and not as “Fish no”, “Total age” or “Fish length” do.
    of_fish = words & {*_COUNTED, *_VAGUELY_COUNTED, "per"}
    speaks_of_fish = bool(of_fish) and words <= of_fish | _COUNTED_BY and words not in ({"fish"}, {"per"})
    if words & _OTHER_THINGS and not (words & _COUNT_WORDS or speaks_of_fish):
        return False
    is_numbering = _is_running_number(cells, by_chance=20 if speaks_of_fish else 5)
    cells = cells.respelt(_as_count) if len(cells.given) < 5000 else cells
    if is_numbering or cells.share(is_whole) < 0.8 or cells.share(dates.year_named) > 0.9:
        return False
    is_not_one = cells.where(lambda text: number_or_none(text) not in (None, 1))
    # Where the fish are labelled or measured, a number beside them is about one fish.
    is_single = draft.filled(OF_ONE_FISH)[is_not_one]
    if speaks_of_fish:
        return bool(_several(cells).any() or (is_not_one.any() and not is_single.any()))
    is_yes_or_no = not _several(cells).any() and not words & (_COUNT_WORDS | _COUNTED)
    return (
        bool(is_not_one.any() and is_single.mean() < 0.5) and not is_yes_or_no and not _is_like_labels(cells)
    )


def _is_like_labels(cells: Texts) -> bool:
    numbers = [number for text in cells.given[:5000] if (number := number_or_none(text)) is not None]
    is_each_once = len(numbers) == cells.filled.sum() > 3
    return statistics.median(numbers) > 20_000 or (
        is_each_once and max(1000, max(numbers) / 1.5) <= min(numbers)
    )


def _as_count(text: str) -> str:
    """A rough count is a count all the same, and so is “nil”. An error cell shows nothing either way."""
    if _ROUGH_COUNT.fullmatch(text):
        return re.sub(r"\D", "", text)
    if text.casefold() in ("nil", "none", "zero"):
        return "0"
    return "" if is_error_cell(text) else text


def _is_running_number(cells: Texts, by_chance: int = 2) -> bool:
    """Return whether each row has a number of its own, and they run on, though rows may have been left out.

    Up to `by_chance` counts can do the same, but hardly as 1, 2, 3.
    """
    if not len(cells) == len(cells.distinct) > 2 or not all(
        t.isdecimal() and len(t) < 12 for t in cells.distinct
    ):
        return False
    numbers: list[int] = cells.spread(int).tolist()
    if len(numbers) <= by_chance:
        return numbers == list(range(1, len(numbers) + 1))
    is_unbroken = max(numbers) - min(numbers) + 1 == len(numbers)
    return is_unbroken or (numbers == sorted(numbers) and len(numbers) > 12)


def _starts_again(cells: Texts) -> bool:
    """Return whether the numbers run 1, 2, 3 and then start again, as when they number each day's fish."""
    numbers = cells.spread(number_or_none).astype(float)
    follows_on = np.diff(numbers, prepend=0) == 1
    return bool(np.nanmax(numbers, initial=0) > 2 and follows_on[numbers > 1].mean() >= MOSTLY)


def _warn_of_other_counts(draft: Draft) -> None:
    """Fish in a second column of counts would otherwise be lost without a word."""
    for heading in draft.open:
        is_of_fish = (
            heading.words & (_COUNT_WORDS | _COUNTED | _OTHER_FISH) and not heading.words & _OTHER_THINGS
        )
        is_apart = is_total(heading.text) or species_named(heading.text)
        if is_of_fish and not is_apart and _could_count(draft, heading):
            message = (
                "this looks like a count of fish, and they are not taken; to add it, choose both columns"
            )
            draft.tell("warning", "unused_count", message, heading)
