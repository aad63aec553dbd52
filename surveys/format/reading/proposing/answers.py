"""Answer the questions about a sheet that its values settle, and ask those that they leave open."""

import statistics
from collections import Counter
from itertools import pairwise

import numpy as np

from surveys.checks.lengths import length_range
from surveys.format.columns import (
    CWT_RELEASES,
    HISTORY,
    LENGTH_NAMES,
    PASSAGE,
    REACHES,
    RECOVERIES,
    TAGGING,
    WALKS,
)
from surveys.format.csv_text import unguard
from surveys.format.reading import numerals
from surveys.format.reading.applying import counts, meanings, related, rows
from surveys.format.reading.applying.cells import is_share
from surveys.format.reading.applying.values import read_column
from surveys.format.reading.names import stock_nearness
from surveys.format.reading.numerals import GRAMS_PER_UNIT, MM_PER_UNIT, number_or_none
from surveys.format.reading.proposing.ages import propose_age_notation
from surveys.format.reading.proposing.columns import misspelling_of
from surveys.format.reading.proposing.draft import Draft
from surveys.format.reading.proposing.headings import listed_use
from surveys.format.reading.recipe import BLANK
from surveys.format.reading.records import firsts
from surveys.format.reading.species import is_same_water
from surveys.format.reading.spellings import WHOLE_DAY, is_total, word_set
from surveys.format.reading.table import Heading
from surveys.format.reading.texts import Texts
from surveys.format.reading.uses import TALLIES

_SHORTEST_MM = 150  # no spawner is shorter in millimetres, or longer in centimetres
_RISES_BY_CHANCE = 6
_TAG_WORDS = word_set("tag tags tagged marked mark marks applied spaghetti floy disc")


def propose_answers(draft: Draft) -> None:
    if draft.is_reviewed and rows.empty_rows(draft).any():
        draft.assume("empty_rows", "leave-out")
    _blank_counts(draft)
    rows.leave_out_empty_rows(draft)
    _blank_sexes(draft)
    _unnumbered_fish(draft)
    meanings.supply_constants(draft)
    for heading in draft.used:
        if propose := _BY_USE.get(heading.use):
            propose(draft, heading)
        elif is_share(draft.uses[heading.use]):
            _percentages(draft, heading)
    _marked_tallies(draft)
    propose_age_notation(draft)
    if draft.file is PASSAGE:
        _passage(draft)
    if draft.file is RECOVERIES:
        _carcass_tags(draft)
    _require_a_figure(draft)
    _require_areas_of_repeated_years(draft)
    if not draft.is_reviewed:
        _refuse_misspelt_headings(draft)


def _blank_counts(draft: Draft) -> None:
    """In our own files a blank count is one fish. On a sheet that writes 0 and 1, it may be "not counted"."""
    count, is_blank = draft.heading("count"), rows.uncounted_rows(draft)
    if count is None or not is_blank.any() or draft.recipe.blank_count:
        return
    written, blanks = set(map(number_or_none, count.cells.given)), count.cells.take(is_blank).distinct
    # Where a measured fish has a blank and no row has a 1, a blank is how the sheet writes one fish.
    is_how_one_is_written = 1 not in written and (~count.cells.filled & ~is_blank).any()
    is_rare = 1 in written or 2 * is_blank.sum() < len(draft)
    is_odd = 0 in written or (bool(written) and is_rare and not is_how_one_is_written)
    # A note such as “river too high” is the usual sign of a day that was not counted.
    is_explained = 1 in written and draft.filled(["notes"])[is_blank].all()
    signs = (draft.is_reviewed, not count.is_ours, is_explained, 0 in written and not is_how_one_is_written)
    says_more = draft.filled(draft.uses.keys() - {"date", "reach", "sex", "crew", "notes"})
    first = draft.numbers[is_blank][0]
    if _has_lone_dash(draft, blanks) or (is_odd and any(signs)):
        draft.ask(
            "blank_count",
            f"{f'“{max(blanks)}”' if max(blanks) else 'a blank'} could be no fish or one fish",
            count,
            first,
        )
    elif blanks != [""] or (is_odd and (is_blank & ~says_more).any()):
        message = f"a blank count was read as one fish, in {is_blank.sum():,} of the rows"
        draft.tell("warning" if is_odd else "note", "blank_count", message, count, first)
        draft.assume("blank_count", "one")


def _has_lone_dash(draft: Draft, blanks: list[str]) -> bool:
    """On a tally sheet a dash is no fish, unless it is how the whole file writes a blank."""
    others = [heading.cells.counts for heading in draft.used if heading.use != "count"]
    return any(
        text and not text.strip("-–—") and not any(text in cells for cells in others) for text in blanks
    )


def _blank_sexes(draft: Draft) -> None:
    sex, recipe = draft.heading("sex"), draft.recipe
    if sex is None:
        return
    if {"1", "2"} <= set(sex.cells.distinct) - recipe.values.get("sex", {}).keys():
        draft.ask("sex_codes", "the sexes are numbered, and 1 could be either", sex)
    is_answered = "" in recipe.values.get("sex", {}) or "sex" in recipe.constants
    if not draft.is_reviewed or not draft.uses["sex"].required or "" not in sex.cells.distinct or is_answered:
        return
    fish = _fish(draft.cells("count"))
    ends = np.flatnonzero(sex.cells.among([""])).tolist()
    if all(
        end - last > 2 and fish[end] == fish[last + 1 : end].sum() > 0 for last, end in pairwise([-1, *ends])
    ):
        draft.ask(
            "subtotals",
            "each row with no sex counts as many as the rows above it, so it may be their total",
            sex,
        )
    else:
        recipe.constants["sex"] = "unknown"
        draft.note("a blank was read as unknown", sex)


def _unnumbered_fish(draft: Draft) -> None:
    """In our own file every row is a tag put on. A trap's log also has the fish that were let go without."""
    if draft.file is not TAGGING or not draft.is_reviewed or draft.recipe.constants.get("fate"):
        return
    is_unnumbered = meanings.unnumbered_rows(draft)
    if not is_unnumbered.any() or any(fate.is_ours for fate in draft.used_as("fate")):
        return
    if "tag" in draft.sheet.name.casefold() or any(heading.words & _TAG_WORDS for heading in draft.headings):
        message = (
            f"{is_unnumbered.sum():,} rows have no tag number, and may or may not be tags that were put on"
        )
        draft.ask("unnumbered_fish", message, row=draft.numbers[is_unnumbered][0])
    else:
        draft.assume("unnumbered_fish", "released")


def _bare_numbers(heading: Heading) -> list[float]:
    """Return the column's distinct positive numbers that have no unit of their own."""
    numbers = [number_or_none(text) for text in heading.cells.given if text[-1].isdigit()]
    return [number for number in numbers if number and number > 0]


def _length_unit(draft: Draft, heading: Heading) -> None:
    numbers, stated, answer = _bare_numbers(heading), heading.unit, draft.recipe.length_unit
    small = sum(number < _SHORTEST_MM for number in numbers)
    is_contradicted = len(numbers) > 4 and small == {"mm": len(numbers), "cm": 0}.get(stated)
    if is_contradicted and answer:
        draft.recipe.units[heading.text] = answer
    elif is_contradicted:
        draft.ask(
            "length_unit",
            f"the heading says {stated}, but the lengths are around {statistics.median(numbers):g}",
            heading,
        )
    if stated or answer or not numbers:
        return
    shortest, longest = length_range(draft.known.info.species, heading.use)
    for unit, outside in (("mm", small), ("cm", len(numbers) - small)):
        if (
            outside <= len(numbers) // 20
            and shortest <= statistics.median(numbers) * MM_PER_UNIT[unit] <= longest
        ):
            draft.recipe.units[heading.text] = unit
            draft.note(f"the lengths were read as {unit}", heading)
            return
    draft.ask(
        "length_unit", f"lengths from {min(numbers):g} to {max(numbers):g} could be in mm or cm", heading
    )


def _weight_unit(draft: Draft, heading: Heading) -> None:
    numbers = _bare_numbers(heading)
    if heading.unit not in GRAMS_PER_UNIT and numbers and statistics.median(numbers) < 100:
        draft.ask(
            "weight_unit", f"weights around {statistics.median(numbers):g} could be in kg or lb", heading
        )


def _percentages(draft: Draft, heading: Heading) -> None:
    """A spreadsheet holds 50% as 0.5, whatever the heading says."""
    numbers = [numerals.number_or_none(text) or 0 for text in heading.cells.given if "%" not in text]
    says_percent = "%" in heading.text or heading.words & {"pct", "percent"}
    if numbers and (statistics.median(numbers) > 5 or (says_percent and max(numbers) > 1)):
        draft.recipe.units.setdefault(heading.text, "%")
        draft.note("these were read as percentages", heading)


def _stock(draft: Draft, heading: Heading) -> None:
    """Any stock but the season's own is a stray, so a near miss changes the hatchery figures."""
    own, answer = draft.known.info.stock, draft.recipe.near_stock
    for text in heading.cells.given if draft.file is CWT_RELEASES else ():
        nearness = (
            ""
            if text[0] == "'" or text in draft.recipe.values.get("stock", {})
            else stock_nearness(text, own)
        )
        if nearness and (answer == "own" or (nearness == "same" and not answer)):
            draft.set_value("stock", text, own)
            draft.note(f"“{text}” was read as the season's stock, {own}", heading)
        elif nearness == "near":
            draft.ask(
                "near_stock", f"“{text}” is nearly the season's stock, {own}, but would be a stray", heading
            )
        elif nearness and not answer:
            message = f"“{text}” counts as a stray, though it is much like the season's stock, {own}"
            draft.tell("warning", "near_stock", message, heading)


def _place_names(draft: Draft, heading: Heading) -> None:
    """An area typed once in lower case must not get an estimate of its own."""
    usual: dict[str, str] = {}
    for text in sorted(heading.cells.given):
        if draft.file is REACHES and (first := usual.setdefault(text.casefold(), text)) != text:
            draft.set_value(heading.use, text, unguard(first))
            draft.note(f"“{text}” was read as “{first}”", heading)
        elif draft.is_reviewed and text not in draft.known.areas:
            found = [area for area in draft.known.areas if is_same_water(text, area)]
            if len(found) == 1 or is_total(text):
                draft.set_value(heading.use, text, found[0] if found else BLANK)


def _marked_tallies(draft: Draft) -> None:
    """Beside “Marked males”, “Males” may be all males or only the others. The sheet's own totals may tell."""
    headings, tallies = counts.tallies_with_marked(draft), draft.used_as(*TALLIES)
    if not headings or draft.recipe.marked_tallies:
        return
    totals = [_fish(heading.cells) for heading in draft.unused if is_total(heading.text)][:1]
    unmarked = [heading for heading in tallies if not heading.use.endswith(" tag")]
    if all(is_total(heading.text) or "examined" in heading.words for heading in headings):
        draft.assume("marked_tallies", "within")
    for answer, parts in (("besides", tallies), ("within", unmarked)):
        if totals and np.array_equal(totals[0], np.sum([_fish(part.cells) for part in parts], axis=0)):
            draft.assume("marked_tallies", answer)
    for heading in headings:
        draft.ask("marked_tallies", "it is not clear whether this count includes the marked fish", heading)
        if draft.recipe.marked_tallies:
            draft.note(f"the marked fish are {draft.recipe.marked_tallies} this count", heading)


def _fish(cells: Texts) -> np.ndarray:
    return cells.spread(lambda text: number_or_none(text) or 0)


def _passage(draft: Draft) -> None:
    direction, count = draft.heading("direction"), draft.heading("upstream")
    if draft.recipe.row_is and direction and direction.text in draft.recipe.columns:
        is_answered = "" in draft.recipe.values.get("direction", {})
        if "" in direction.cells.counts and not is_answered:
            draft.recipe.meanings.setdefault(direction.text, {}).setdefault("", "direction=none")
    counts.restate_counts(draft)
    steps = counts.daily_steps(draft) if count and not count.is_ours else None
    if count and steps is not None:
        is_named = count.words & {"cum", "cumulative", "running"}
        if np.count_nonzero(steps) >= (1 if is_named else _RISES_BY_CHANCE):
            draft.ask("running_totals", "these counts never fall, so they may be running totals", count)
    _counted_minutes(draft)
    keys = draft.keys(*counts.SAME_COUNT, "direction")
    if len(keys.distinct) < len(draft) and not (direction or draft.recipe.row_is or draft.recipe.same_day):
        _same_day(draft, draft.numbers[np.setdiff1d(np.arange(len(draft)), firsts(keys.codes))[0]])


def _counted_minutes(draft: Draft) -> None:
    """A count is of a whole day unless it says how long it lasted, and would then hide the day's others."""
    if WHOLE_DAY in draft.cells("minutes").distinct:
        draft.set_value("minutes", WHOLE_DAY, BLANK)
    start, has_minutes = draft.heading("start"), draft.filled(["minutes"])
    is_open = draft.filled(["start"]) & ~has_minutes
    if start and start.text in draft.recipe.columns and start.is_ours and not draft.is_reviewed:
        days = draft.keys("date", "reach").codes
        is_open &= np.isin(days, days[has_minutes])
    if is_open.any():
        draft.ask(
            "counted_minutes",
            f"the file does not say how long this count lasted; give its minutes, or “{WHOLE_DAY}”",
            start,
            draft.numbers[is_open][0],
        )


def _same_day(draft: Draft, row: int) -> None:
    """A day with several rows is divided by something, and they may or may not be meant to add up."""
    if "hour_count" in draft.recipe.columns.values():
        message = "this day has another row too; choose the rows of one species, bank or site"
        draft.ask("same_day", message, row=row)
    elif draft.is_reviewed:
        draft.assume("same_day", "add")
        draft.tell(
            "warning", "added_up", "this row shares its day with another, and they were added up", row=row
        )


def _carcass_tags(draft: Draft) -> None:
    """One column may hold the tags that were put on carcasses, as well as those found."""
    known, headings = draft.known, draft.used_as("tag", "tag_applied")
    if known.tags_carcasses and draft.unused and not (headings or draft.used_as("mark", *TALLIES)):
        draft.tell("warning", "no_tags", "no column stands for the tags, so every carcass counts as unmarked")
    if len(headings) != 1 or draft.recipe.carcass_tags or not draft.heading("date"):
        return
    is_planned = known.tags_carcasses or headings[0].use == "tag_applied"
    is_first_survey = (
        known.tags_carcasses and not known.tags and not any(h.is_ours for h in draft.used_as("mark"))
    )
    if is_first_survey or (draft.is_reviewed and (is_planned or not known.tags)):
        _judge_carcass_tags(draft, headings[0], is_planned)


def _judge_carcass_tags(draft: Draft, heading: Heading, is_planned: bool) -> None:
    tags, days = (
        h.cells.spread(read_column(draft, h).values.get) for h in (heading, *draft.used_as("date")[:1])
    )
    sightings = Counter(filter(None, tags))
    repeats, new = sightings.total() - len(sightings), len(related.first_sightings(tags, days, draft.known))
    if not new or (not is_planned and 5 * repeats < len(sightings)):
        return
    are_seen_again = (
        repeats or heading.use == "tag_applied" or not sightings.keys().isdisjoint(draft.known.tags)
    )
    # A few numbers that were never applied are slips, in a list of tags found.
    if 5 * new < len(sightings) or (new < 2 and draft.known.tags):
        draft.assume("carcass_tags", "found")
    elif is_planned and 2 * new > len(sightings) and are_seen_again:
        draft.assume("carcass_tags", "applied")
    draft.ask(
        "carcass_tags",
        f"{new:,} numbers are not yet applied, so they may be tags put on or tags found",
        heading,
    )


def _require_a_figure(draft: Draft) -> None:
    """Refuse a sheet whose figures or results may all be in columns that are not used."""
    if draft.file.name not in ("history", "ages", "fecundity", "walks") or not len(draft):
        return
    figures = {heading.use for heading in draft.used} - rows.CIRCUMSTANCES - {"sample"}
    if draft.file is WALKS:
        figures = {use for use in figures if draft.uses[use].kind == "integer"}
    if not figures and not draft.recipe.row_is and (draft.is_reviewed or draft.open):
        draft.ask("nothing_recorded", "no column is chosen that holds a figure or a result")


def _require_areas_of_repeated_years(draft: Draft) -> None:
    """Refuse earlier years in which a year repeats, since an unused column may name the areas."""
    may_lack_area = draft.is_reviewed or (draft.open and not draft.heading("area"))
    if draft.file is not HISTORY or not draft.heading("year") or not may_lack_area:
        return
    keys = draft.keys("year", "area")
    if repeated := [key for key, count in keys.counts.items() if count > 1]:
        first, second = draft.numbers[keys.among(repeated[:1])][:2]
        message = f"row {first} has this year too; say which column has the area"
        draft.ask("repeated_year", message, row=second)


def _refuse_misspelt_headings(draft: Draft) -> None:
    for heading in draft.open:
        if (meant := misspelling_of(draft, heading)) and not listed_use(heading.text, draft.file):
            draft.ask("misspelt_column", f"if this is {meant}, spell it so; if not, rename it", heading)


_BY_USE = dict.fromkeys(LENGTH_NAMES, _length_unit) | dict.fromkeys(
    ("stream", "area", "section"), _place_names
)
_BY_USE |= {"weight_g": _weight_unit, "stock": _stock}
