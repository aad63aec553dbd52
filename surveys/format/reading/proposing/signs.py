"""The table of signs by which a column is recognised, when its heading is none that we list."""

import re
from collections.abc import Callable, Set
from typing import NamedTuple

from surveys.format.columns import AGES, PASSAGE, RECOVERIES, TAGGING
from surveys.format.reading import dates
from surveys.format.reading.applying.ages import TWO_PARTS, WHOLE, is_reason
from surveys.format.reading.applying.years import stated_year
from surveys.format.reading.names import choice_named, place_finder
from surveys.format.reading.numerals import number_or_none
from surveys.format.reading.proposing.draft import MOSTLY, Draft
from surveys.format.reading.species import is_same_water, species_named
from surveys.format.reading.spellings import CLIP_ANSWERS, NOT_OBSERVED, YES_OR_NO, squeezed, word_set
from surveys.format.reading.table import Heading
from surveys.format.reading.texts import Texts
from surveys.format.reading.uses import AGE_PARTS

ASKING_WORDS = word_set("has is was present seen observed found fish y n yn status colour color")
RECAPTURE_WORDS = {"recap", "recapture", "recaptured"}
TAG_WORDS = word_set("tag floy disc disk spaghetti cinch ring")
OTHER_YEARS = word_set("brood by hatch birth age ocean water smolt migration day fiscal")
_YEAR_WORDS = word_set("year yr yy yyyy ry season année annee año")
_FOUND_WORDS = {*TAG_WORDS, *RECAPTURE_WORDS, "tagged", "marked"}
NOT_A_FISH_TAG = word_set("cwt code head wire type loss lost date")
_NOT_OF_THE_FISH = word_set("entered entry modified updated created edit end read aged qc")
_MID_EYE = {"mef", "metf", "mideye", "mefl"}
_FRESH, _MARINE = {"fresh", "freshwater", "fw"}, word_set("salt saltwater sw ocean marine sea")
_OTHER_AGES = {*_FRESH, *_MARINE, "error", "err", "cwt", "length", "key", "part", "partial", "pbt"}
_OTHER_CLIPS = word_set("ventral pelvic caudal lv rv maxillary dna no not")
_PIT_CODE = re.compile(r"[0-9A-F]{3}\.[0-9A-F]{10}")

Test = Callable[[Draft, Heading], object]


class Sign(NamedTuple):
    """A heading with one of `words` and none of `unless` has this use, if its values fit and pass `test`."""

    use: str
    words: Set[str] = frozenset()  # with none, any heading will do
    test: Test = lambda draft, heading: True
    unless: Set[str] = frozenset()
    least_fit: float = MOSTLY

    def shows(self, draft: Draft, heading: Heading) -> bool:
        if not draft.is_free(self.use) or heading.words & self.unless:
            return False
        is_named = not self.words or heading.words & self.words
        return bool(
            is_named and self.test(draft, heading) and fit(draft, heading, self.use) >= self.least_fit
        )


def fit(draft: Draft, heading: Heading, use: str) -> float:
    """Return the share of a column's values that make sense for this use."""
    column = draft.uses[use]
    tests: dict[str, Callable[[str], object]] = {
        "date": dates.looks_like_date,
        "reach": place_finder(draft.known, "reach"),
        "age": lambda text: (
            WHOLE.fullmatch(text) or TWO_PARTS.fullmatch(text) or (len(text) < 4 and is_reason(text))
        ),
        "tag": draft.known.tags.__contains__,
        "species": species_named,
        "time": lambda text: dates.minute_named(text) is not None,
        "run_year": lambda text: stated_year(text, draft),
    }
    if column.choices:
        others = {*NOT_OBSERVED, *(clip_answers(heading) if use == "adipose" else ())}
        return heading.cells.share(
            lambda text: squeezed(text) in others or choice_named(text, column) is not None
        )
    if column.kind in ("integer", "number"):
        return heading.cells.share(lambda text: number_or_none(text) is not None)
    return heading.cells.share(tests.get(use) or tests.get(column.kind, bool))


def clip_answers(heading: Heading) -> dict[str, str]:
    """Return the adipose fin that yes and no stand for, if the heading asks about the fin or the clip."""
    is_of_clip = "clip" in heading.key
    if re.search("(un|not|no)clip", heading.key) or (
        heading.words & {"present", "intact"} and not is_of_clip
    ):
        return {word: "present" if fin == "clipped" else "clipped" for word, fin in CLIP_ANSWERS.items()}
    return CLIP_ANSWERS if is_of_clip or heading.words & {"missing", "absent", "afc"} else {}


def is_yes_or_no(cells: Texts) -> bool:
    if not 0 < len(cells.given) <= 12 or not all(
        squeezed(text) in YES_OR_NO and text[0] != "'" for text in cells.given
    ):
        return False
    # Two fish may be numbered 0 and 1.
    return not all(text.isdigit() and cells.counts[text] == 1 for text in cells.given)


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _with(*words: str) -> Test:
    return lambda draft, heading: heading.words & set(words)


def _named(*keys: str) -> Test:
    return lambda draft, heading: heading.key.removeprefix("sample") in keys and not draft.heading("date")


def _holds(*sets: set[str]) -> Test:
    """Return the test that a column has every value of one of these sets."""
    return lambda draft, heading: any(
        values <= set(map(str.casefold, heading.cells.given[:300])) for values in sets
    )


def _is_wordy(heading: Heading) -> bool:
    return (
        len(heading.cells.given) <= 300
        and heading.cells.share(number_or_none) < 0.5
        and heading.cells.given != ["0"]
    )


def _is_numbering(heading: Heading) -> bool:
    cells = heading.cells
    is_varied = 3 * len(cells.given) > cells.filled.sum() and not set(cells.given) <= {"0", "1"}
    return bool(heading.words & TAG_WORDS and is_varied and cells.share(has_digit) >= MOSTLY)


def lacks_marks(draft: Draft) -> bool:
    return draft.file is RECOVERIES and not draft.used_as("mark", "tag")


def _has_tag_numbers(draft: Draft, heading: Heading) -> bool:
    if not _is_numbering(heading) or ("pit" in heading.words and draft.file is not TAGGING):
        return False
    return draft.is_reviewed or (lacks_marks(draft) and fit(draft, heading, "tag") > 0.5)


def _has_pit_codes(draft: Draft, heading: Heading) -> bool:
    return draft.is_reviewed and draft.file is TAGGING and heading.cells.share(_PIT_CODE.fullmatch) >= MOSTLY


def _has_applied_tags(draft: Draft, heading: Heading) -> bool:
    given = heading.cells.given
    return (
        lacks_marks(draft)
        and 2 < len(given) <= 300
        and min(map(len, given)) > 2
        and not heading.cells.filled.all()
    )


def _asks_of_tag(draft: Draft, heading: Heading) -> bool:
    """Left unused, it would leave every carcass unmarked, so words that we do not know are asked about."""
    if not lacks_marks(draft) or draft.heading("tag_applied") or any(map(_is_numbering, draft.open)):
        return False
    is_a_few_words = len(heading.cells.given) < 7 and not any(map(has_digit, heading.cells.given))
    return heading.words <= _FOUND_WORDS | ASKING_WORDS and (
        is_a_few_words or fit(draft, heading, "mark") >= MOSTLY
    )


def _is_the_date(draft: Draft, heading: Heading) -> bool:
    serials = "date" in heading.key and heading.cells.share(
        lambda text: dates.date_or_none(text, 2000, "day")
    )
    return draft.uses["date"].required and max(fit(draft, heading, "date"), serials) >= MOSTLY


def _names_a_reach(draft: Draft, heading: Heading) -> bool:
    return (
        not set(draft.known.reaches or ()).isdisjoint(heading.cells.given) and len(heading.cells.given) <= 300
    )


def _names_an_area(draft: Draft, heading: Heading) -> bool:
    places = {*draft.known.areas, *draft.known.streams.values()}
    return _is_wordy(heading) and any(
        is_same_water(text, place) for text in heading.cells.given for place in places
    )


def _is_the_year(draft: Draft, heading: Heading) -> bool:
    is_of_release = "release" in heading.words and draft.file is not TAGGING
    is_named = heading.words & _YEAR_WORDS or heading.key.endswith(("year", "yr"))
    return bool(is_named) and not (
        is_of_release or heading.key.startswith("brood") or draft.heading("year_count")
    )


def _has_ages(draft: Draft, heading: Heading) -> bool:
    is_named = draft.file is AGES or heading.words & {"scale", "scales", "reading", "fw"}
    return bool(is_named) and heading.cells.share(re.compile(r"\d\.[0-6]").fullmatch) > 0.5


def _numbers_the_shifts(draft: Draft, heading: Heading) -> bool:
    """Columns numbered 1 to 8 beside shifts numbered 1 to 3 are the periods of a shift, and not hours."""
    minutes = [dates.minute_named(period.text) for period in draft.used_as("hour_count")]
    if not minutes or minutes != [60 * nth for nth in range(1, len(minutes) + 1)] or 24 % len(minutes):
        return False
    return set(heading.cells.distinct) <= set(map(str, range(1, 24 // len(minutes) + 1)))


# The first that shows is taken.
SIGNS = (
    Sign("result", {"result", "results", "origin"}),
    Sign("mid_eye_length_mm", _MID_EYE),
    Sign("mid_eye_length_mm", {"eye", "me"}, _with("mid", "fork")),
    Sign("poh_length_mm", {"poh", "pohl", "postorbital"}),
    Sign("fork_length_mm", {"fork", "fl", "forklength"}, unless={*_MID_EYE, "eye", "me"}),
    Sign("adipose", word_set("adipose adclip clip clipped unclipped"), unless=_OTHER_CLIPS),
    Sign("sex", {"sex", "gender"}),
    Sign("spawned", {"spawned", "spawn"}, unless={"prespawn", "pre"}),
    Sign(
        "spawned",
        {"spawned", "spawn", "prespawn"},
        lambda _, h: not YES_OR_NO.keys() & map(squeezed, h.cells.given),
    ),
    Sign("freshwater_age", _FRESH, _with("age")),
    Sign("marine_age", _MARINE, _with("age")),
    Sign("unreadable", {"error", "err"}, _with("age")),
    Sign("age", {"age"}, lambda draft, _: len(draft.used_as(*AGE_PARTS)) < 2, _OTHER_AGES),
    Sign("otolith_taken", {"otolith", "otoliths"}),
    Sign("dna_taken", {"dna", "tissue"}),
    Sign("how", {"method", "type"}),
    Sign("visibility", {"visibility"}),
    Sign("tag", test=_has_pit_codes, least_fit=0),
    Sign("tag", TAG_WORDS, _has_tag_numbers, NOT_A_FISH_TAG, least_fit=0),
    Sign("mark", _FOUND_WORDS, _asks_of_tag, least_fit=0),
    Sign("date", test=_is_the_date, unless=_NOT_OF_THE_FISH, least_fit=0),
    Sign("reach", {"reach", "section", "site", "location"}, _names_a_reach),
    Sign("reach", test=lambda draft, h: _is_wordy(h) and _names_a_reach(draft, h), least_fit=0.01),
    Sign("area", test=_names_an_area),
    Sign("species", {"species", "spp", "sp"}, lambda _, heading: _is_wordy(heading), least_fit=0.001),
    Sign("tag", test=_has_applied_tags),
    Sign(
        "sex",
        test=lambda d, h: d.file is not PASSAGE and _holds({"m", "f"}, {"adult male", "adult female"})(d, h),
    ),
    Sign("adipose", test=_holds({"ad"})),
    Sign("fate", test=_holds(*({word} for word in RECAPTURE_WORDS))),
    Sign("age", test=_has_ages),
    Sign("start", test=lambda draft, _: draft.heading("day_count"), least_fit=0.8),
    Sign("shift", {"shift"}, _numbers_the_shifts),
)
YEAR = Sign("run_year", test=_is_the_year, unless=OTHER_YEARS, least_fit=0.8)
# Tried once it is clear that no column has the whole date.
DATE_PARTS = (
    Sign("month", test=_named("month", "mo", "mon", "mm")),
    Sign(
        "day_of_month", test=lambda d, h: d.heading("month") and _named("day", "dd", "dy", "dayofmonth")(d, h)
    ),
    Sign("day_of_year", test=_named("doy", "dayofyear", "julian", "julianday", "jday", "juliandate")),
)
