"""Propose what kind of record a sheet's rows are. For fish and counts, a person must still say."""

from functools import cache
from typing import NamedTuple

from surveys.format.columns import FILES, LENGTH_NAMES, REACHES, RECORD_FILES, RecordFile
from surveys.format.reading.applying.wide import FIGURES
from surveys.format.reading.known import Known
from surveys.format.reading.proposing import propose_columns
from surveys.format.reading.proposing.draft import Draft
from surveys.format.reading.recipe import Recipe
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.sources import file_named
from surveys.format.reading.spellings import word_set
from surveys.format.reading.uses import FISH_FILES

_ROWS_JUDGED = 1000
_DEAD_WORDS = word_set(
    "carcass carcasses dead deadpitch pitch recovery recoveries recovered chop chops chopped spawned "
    "prespawn returns"
)
_LIVE_WORDS = word_set(
    "tagging release releases released applied out marking application live alive trap seine "
    "fishwheel weir gillnet fishing fishery angling"
)
_FENCE_WORDS = word_set(
    "weir fence tower sonar passage upstream video fishway ladder esc cumulative cum passed escapement"
)
_WALK_WORDS = word_set("walk walks snorkel aerial redd redds live alive visibility")
_OF_A_FISH = {*LENGTH_NAMES, "length", "tag", "tag_applied", "head", "sample", "age", "weight_g"}
_NEW_FISH = "new fish"  # in place of a use: the sheet describes fish that the season does not have
# A kind; its uses, one from each group; and the uses that rule it out, if the sheet has them as carcasses.
_SIGNS: tuple[tuple[str, tuple[str, ...], set[str]], ...] = (
    ("passage", ("hour_count day_count year_count", "date day_count"), _OF_A_FISH),
    ("history", ("year_total area_total",), {"date"}),
    ("visits", ("activity people sets",), {"sex", "count", *_OF_A_FISH}),
    ("fecundity", ("skein_g subsample_eggs counted_eggs",), set()),
    ("origin_groups", ("group", "marked_share"), {"sample"}),
    ("cwt_releases", ("code", "brood_year"), {"head", "sex"}),
    ("cwt_decodes", ("head", "code result"), {"sex"}),
    ("origins", ("sample", "result group"), {"age", _NEW_FISH}),
    ("ages", ("sample", "age marine_age"), {_NEW_FISH}),
    ("history", ("year", " ".join(FIGURES)), {"date", "sex", *_OF_A_FISH}),
)


class Kind(NamedTuple):
    name: str  # blank if there is nothing even to propose
    is_certain: bool = False


def propose_kind(sheet: Sheet, known: Known) -> Kind:
    named = file_named(sheet.name.rpartition(".")[0] or sheet.name)
    if named and named is not REACHES:
        return Kind(named.name, is_certain=True)
    step = len(sheet.rows) // _ROWS_JUDGED + 1
    rows, numbers = (
        [*sheet.rows[:100], *sheet.rows[100::step]],
        [*sheet.numbers[:100], *sheet.numbers[100::step]],
    )
    sample = Sheet(sheet.name, rows, numbers, sheet.delimiter)

    @cache
    def read_as(kind: str) -> Draft:
        draft = Draft(sample, FILES[kind], known, Recipe(), is_reviewed=True)
        propose_columns(draft)
        return draft

    def has(kind: str, groups: tuple[str, ...]) -> bool:
        return all(_uses(read_as(kind)) & set(group.split()) for group in groups)

    carcasses = read_as("recoveries")
    if ours := _our_own_layout([heading.text for heading in carcasses.headings]):
        return Kind(ours.name, is_certain=True)
    # Any kind that requires three columns besides its reach is told by those.
    for file in RECORD_FILES:
        required = tuple(column.name for column in file.columns if column.required and column.name != "reach")
        is_rivalled = file.name.startswith(("origin", "cwt")) or (
            "start" in required and "passage" in known.methods
        )
        if len(required) > 2 and not is_rivalled and has(file.name, required):
            return Kind(file.name)
    as_carcasses = _uses(carcasses) | _new_fish(carcasses)
    for kind, groups, unless in _SIGNS:
        if not as_carcasses & unless and has(kind, groups):
            return Kind(kind, is_certain="reach" not in FILES[kind].by_name)
    return Kind(_fish_or_counts(carcasses))


def _uses(draft: Draft) -> set[str]:
    uses = {heading.use for heading in draft.used if heading.cells.given or not len(draft)}
    return uses | {"date"} if uses & {"day_of_month", "day_of_year"} else uses


def _our_own_layout(titles: list[str]) -> RecordFile | None:
    """Return the one kind of field record whose own column names are all that the sheet has."""
    fitting = [file for file in RECORD_FILES if set(map(str.casefold, titles)) <= file.by_name.keys()]
    if len(fitting) != 1 or "reach" not in fitting[0].by_name or "date" not in map(str.casefold, titles):
        return None
    # Anyone may write “Mark” over live fish, so a sheet of fish must be spelt just as we export it.
    is_exported = {"date", "reach", "sex"} <= set(titles) <= fitting[0].by_name.keys()
    return fitting[0] if is_exported or fitting[0] not in FISH_FILES else None


def _new_fish(carcasses: Draft) -> set[str]:
    """A lab's sheet may repeat what the crew wrote of each fish, but the season then has those fish."""
    uses = _uses(carcasses)
    are_known = carcasses.cells("sample").share(carcasses.known.samples.__contains__) > 0.5
    return (
        {_NEW_FISH} if "sex" in uses and uses & {"date", "reach", *LENGTH_NAMES} and not are_known else set()
    )


def _fish_or_counts(carcasses: Draft) -> str:
    known, uses, words = carcasses.known, _uses(carcasses), carcasses.words
    if not uses & {"date", "sex", "count", *_OF_A_FISH}:
        return ""
    if "direction" in words or set(known.methods) == {"passage"}:
        return "passage" if "direction" in words or not uses & _OF_A_FISH else "tagging"
    if not uses & _OF_A_FISH and (words & _WALK_WORDS or set(known.methods) == {"walks"}):
        return "walks"
    if words & _DEAD_WORDS or known.tags_carcasses:
        return "recoveries"
    if words & _FENCE_WORDS and not uses & _OF_A_FISH:
        return "passage"
    tags = carcasses.cells("tag")
    has_new_tags = tags.filled.sum() > len(tags) / 2 and tags.share(known.tags.__contains__) < 0.5
    return "tagging" if has_new_tags or words & _LIVE_WORDS else "recoveries"
