"""Take a sheet's headings at their word, and find the rows that are no records: titles, units and totals."""

from collections.abc import Iterator

import numpy as np

from surveys.format.reading.numerals import GRAMS_PER_UNIT, MM_PER_UNIT, number_or_none
from surveys.format.reading.proposing.draft import Draft
from surveys.format.reading.proposing.headings import listed_use, wide_uses
from surveys.format.reading.spellings import is_total, plain
from surveys.format.reading.table import MOST_FINDINGS, Heading
from surveys.format.reading.texts import Mask
from surveys.format.reading.uses import BY_SEX, WIDE, count_use

_UNITS = {*MM_PER_UNIT, *GRAMS_PER_UNIT}
_UNIT_WORDS = {*_UNITS, "", "m", "min", "fish", "count", "units", "unit", "pct", "yyyy mm dd", "text"}
_PROSE = ("notes", "description", "crew", "unreadable", "area")


def use_listed_headings(draft: Draft) -> None:
    """Give each column the use that a person chose, or else the one for which its heading is listed."""
    wide = wide_uses(draft.sheet.rows[draft.recipe.rows_above], draft.file)
    for at, heading in enumerate(draft.headings):
        use = draft.chosen.get(heading.text, wide.get(at) or listed_use(heading.text, draft.file))
        draft.set_use(heading, use.removeprefix("european_"))
    # A use that is certain is taken from any column that only looked like it.
    taken = {heading.use for heading in draft.used if draft.is_chosen(heading)} - {
        *WIDE,
        "tag",
        "sample",
        "head",
    }
    ours = {heading.use for heading in draft.used if heading.is_ours and heading.use != "age"}
    if wide:
        taken |= {count_use(draft.file), *BY_SEX}
    elif draft.heading("sex"):
        taken |= set(BY_SEX)
    elif _tallies_hold_every_fish(draft):
        taken.add(count_use(draft.file))
    for heading in draft.used:
        if (heading.use in taken and not draft.is_chosen(heading)) or (
            heading.use in ours and draft.is_guess(heading)
        ):
            draft.set_use(heading, "")


def _tallies_hold_every_fish(draft: Draft) -> bool:
    """Return whether the columns by sex can stand in for the count. A lone “Jacks” seldom can."""
    tallies = draft.used_as(*BY_SEX)
    if len(tallies) != 1:
        return bool(tallies)
    counted, tallied = (
        cells.spread(lambda text: number_or_none(text) or 0)
        for cells in (draft.cells(count_use(draft.file)), tallies[0].cells)
    )
    return not (counted > tallied).any()


def skip_other_rows(draft: Draft) -> None:
    top = draft.recipe.rows_above
    for number in draft.sheet.numbers[:top]:
        draft.tell("note", "row_skipped", "skipped, as it is above the headings", row=number)
    units = [plain(heading.cells[0]) for heading in draft.headings if len(draft)]
    if set(units) <= _UNIT_WORDS and set(units) & (_UNITS - {"g"}):
        for heading, unit in zip(draft.headings, units, strict=True):
            if unit in _UNITS and not heading.unit:
                heading.unit = draft.recipe.units[heading.text] = unit
        _skip(draft, {0: "it gives the units"}, "of headings")
    titled = zip(draft.headings, draft.sheet.rows[top], strict=True)
    is_repeat = ~draft.any_of([~heading.cells.among([title]) for heading, title in titled])
    _skip(draft, dict.fromkeys(np.flatnonzero(is_repeat).tolist(), "it repeats the headings"), "of headings")
    if not draft.heading("year_total"):  # with years across the top, a row headed Total is the whole system's
        totals = dict([*_labelled_totals(draft), *_unlabelled_totals(draft)])
        reasons = {at: f"it is a total or an average (“{totals[at]}”)" for at in totals}
        _skip(draft, reasons, "of totals or averages")
    speaks_of_total = draft.cells("notes").where(lambda text: "total" in text.casefold() and is_total(text))
    for number in draft.numbers[speaks_of_total][:MOST_FINDINGS]:
        draft.tell(
            "note",
            "interpreted",
            "its note speaks of a total, but it is a whole record, and counts",
            row=number,
        )


def _skip(draft: Draft, reasons: dict[int, str], why: str) -> None:
    for at, reason in list(reasons.items())[:MOST_FINDINGS]:
        draft.tell("note", "row_skipped", f"skipped, as {reason}", row=draft.numbers[at])
    draft.recipe.skipped_rows |= dict.fromkeys(draft.numbers[list(reasons)].tolist(), why)
    if reasons:
        draft.skip_rows()


def _required(draft: Draft) -> list[Heading]:
    return [heading for heading in draft.used if draft.uses[heading.use].required]


def _total_words(draft: Draft, heading: Heading) -> set[str]:
    words = {text for text in heading.cells.distinct if text[:1].isalpha() and is_total(text)}
    # A river's code or a crew's name is no minimum or maximum.
    names = {
        text for text in words if text in ("MIN", "Min", "MAX", "Max") and heading.cells.counts[text] > 1
    }
    return words - names - set(draft.known.reaches or ())


def _labelled_totals(draft: Draft) -> Iterator[tuple[int, str]]:
    """A total's word stands first in its row, or where a record needs something else, or beside a gap."""
    words = {heading: found for heading in draft.headings if (found := _total_words(draft, heading))}
    required, prose = _required(draft), set(draft.used_as(*_PROSE))
    # An owner's column of words, such as the height of the water, may well say “Average”.
    for heading in words.keys() & draft.unused:
        if any(text[:1].isalpha() for text in set(heading.cells.distinct) - words[heading]):
            prose.add(heading)
    for at in np.flatnonzero(draft.any_of([h.cells.among(words[h]) for h in words])).tolist():
        places = [heading for heading in words if heading.cells[at] in words[heading]]
        first = next(heading for heading in draft.headings if heading.cells[at])
        if (set(places) - prose) & {first, *required} or not all(heading.cells[at] for heading in required):
            yield at, places[0].cells[at]


def _unlabelled_totals(draft: Draft) -> Iterator[tuple[int, str]]:
    """A row near the end with no date or place, and a sum, a mean, or a word in place of its number."""
    keys = [heading for heading in _required(draft) if heading.use in ("date", "reach", "sex", "year")]
    has_key = draft.any_of([heading.cells.where(bool) for heading in keys])
    for at in range(max(2, len(draft) - 5), len(draft)):
        filled = [heading for heading in draft.headings if heading.cells[at]]
        for heading in filled if keys and not has_key[at] else ():
            if _sums_up(heading, at, has_key, len(filled) == 1, heading is draft.headings[0]):
                yield at, heading.cells[at]
                break


def _sums_up(heading: Heading, at: int, has_key: Mask, is_alone: bool, is_first: bool) -> bool:
    above = heading.cells.take(np.flatnonzero(has_key[:at])).spread(number_or_none).astype(float)
    number = number_or_none(heading.cells[at])
    if number is None:
        return is_first and not is_alone and len(above) > 1 and bool((np.diff(above) == 1).all())
    above = above[~np.isnan(above)]
    if np.count_nonzero(above) < 2 or number in (0, len(above) + 1):
        return False
    # A whole number could be one more fish's length, unless it is alone in its row.
    could_be_mean = (is_alone or not number.is_integer()) and len(set(above)) > 1
    return bool(number == above.sum() or (could_be_mean and abs(number - above.mean()) < 0.06))
