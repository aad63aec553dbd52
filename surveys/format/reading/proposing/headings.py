"""What a heading stands for by its name alone, and which row has a sheet's headings."""

from collections.abc import Collection, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from statistics import median

from surveys.format.columns import FILES, HISTORY, RecordFile
from surveys.format.reading import dates
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.spellings import FILE_HEADINGS, HEADINGS, MARK_WORDS, VALUES, plain, squeezed
from surveys.format.reading.table import UNIT
from surveys.format.reading.uses import BY_SEX, PURPOSE, uses_of

EUROPEAN_AGE = "european_age"  # a column of ages whose heading says that they are European
_FILLERS = ("no", "of", "count", "adult", "adults", "number", "sex", "num", "dead", "carcasses", "fish")
# By kind of record: the use, how to read a heading, the fewest that make a run, and the longest usual step.
_RUNS = {
    "passage": (
        ("year_count", dates.year_named, 2, 5),
        ("hour_count", dates.minute_named, 4, 240),
        ("day_count", dates.day_named, 3, 7),
    ),
    "history": (("year_total", dates.year_named, 2, 5),),
}


def listed_use(text: str, file: RecordFile) -> str:
    """Return the use for which this heading is listed in full, or a blank."""
    return _listed_use(text[:200], file.name) if text else ""


@lru_cache(maxsize=20_000)
def _listed_use(text: str, kind: str) -> str:
    words, uses = plain(text), _uses_by_spelling(kind)
    found = uses.get(squeezed(words)) or uses.get(squeezed(UNIT.sub("", words))) or _tally(words.split())
    return found if found.removeprefix("european_") in uses_of(FILES[kind]) else ""


@cache
def _uses_by_spelling(kind: str) -> dict[str, str]:
    uses = uses_of(FILES[kind])
    spelt = {"species", "direction", *HEADINGS.values(), *FILE_HEADINGS[kind].values()} & uses.keys()
    ours = {squeezed(use): use for use in spelt}
    in_grams = {key.removesuffix("g"): use for key, use in ours.items() if use.endswith("_g")}
    return in_grams | HEADINGS | FILE_HEADINGS[kind] | ours


def _tally(words: list[str]) -> str:
    marks = "".join(MARK_WORDS.get(word, "") for word in words)
    others = [word for word in words if word not in (*MARK_WORDS, *_FILLERS)]
    if not others and MARK_WORDS.keys() & words:
        return f"tally any {marks}".strip()
    fish = VALUES["sex"] | VALUES.get(PURPOSE.partition(".")[2], {})
    return f"tally {fish.get(others[0], others[0])} {marks}".strip() if len(others) == 1 else ""


def wide_uses(row: Sequence[str], file: RecordFile) -> dict[int, str]:
    """Return the uses, by position, of headings that are a run of hours, days or years."""
    for use, read, fewest, longest in _RUNS.get(file.name, ()):
        named = {at: value for at, cell in enumerate(row) if cell and (value := read(cell)) is not None}
        steps = [abs(later - earlier) for earlier, later in pairwise(named.values())]
        if len(set(named.values())) == len(named) >= fewest and median(steps) <= longest:
            return dict.fromkeys(named, use)
    return {}


def heading_row(sheet: Sheet, file: RecordFile, chosen: Collection[str] = ()) -> int:
    """Return the position of the row with the most headings that we know, or else of the first wide one."""
    rows = [row[:200] for row in sheet.first_rows]
    filled = [sum(map(bool, row)) for row in rows]
    # A row of data can hold a word or two that would do as a heading, or numbers that would do as years.
    top = next(at for at, cells in enumerate(filled) if 2 * cells > max(filled))
    if wide_uses(rows[top], file):
        return top
    known = _known_headings(rows, file, chosen)
    if max(known) > 1 or (file is HISTORY and any(known)):
        return known.index(max(known))
    return top if 4 * filled[top] >= 3 * max(filled) else filled.index(max(filled))


def _known_headings(rows: list[Sequence[str]], file: RecordFile, chosen: Collection[str]) -> list[int]:
    counts, is_under_sex = [], False
    for row in rows:
        uses = {cell if cell in chosen else listed_use(cell, file) for cell in row} - {""}
        if is_under_sex:  # “M” is then a fish, and heads no column of males
            uses -= set(BY_SEX)
        has_number = any(cell[:1].isdigit() and not any(map(str.isalpha, cell)) for cell in row)
        counts.append(max(len(uses) - has_number, 0))
        is_under_sex |= "sex" in uses
    return counts
