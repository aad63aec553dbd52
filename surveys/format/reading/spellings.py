"""Tables of the columns' spellings, and the usual ways to write "missing" or "total".

The tables are plain data, and the patterns are also JavaScript's: the sheets read pasted cells by them.
"""

import re
import unicodedata

from surveys.format.columns import (
    AGES,
    FILES,
    NO_SPELLINGS,
    YES_OR_NO_SPELLINGS,
    YES_SPELLINGS,
    Column,
    RecordFile,
)


def plain(text: str) -> str:
    """Lower-case words: "AdFinClip " and "ad_fin_clip" both give "ad fin clip"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text).replace("#", " no "))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def squeezed(text: str) -> str:
    return plain(text).replace(" ", "")


def word_set(text: str) -> set[str]:
    return set(text.split())


def _spellings(**groups: str) -> dict[str, str]:
    table = {}
    for name, words in groups.items():
        for word in (name, *words.split(",")):
            if key := squeezed(word):
                table[key] = name
    return table


MISSING = {"na", "n/a", "#n/a", "nan", "null", "n/r", "nr", "ns", "n.a.", "-", "--", "–", "—", "?", "."}
MISSING |= {"missing", "not recorded", "not available", "no data", "nd", "n/d", "---", "<na>", "<null>"}
TOTAL = re.compile(
    r"((grand|sub|daily|season|column)[ -]?)?(totals?|sums?|averages?|avg|means?|medians?)\b\D{0,30}"
    r"|[a-z]+ totals?|totals? (19|20)\d\d|(min|max)(imum)?:?|st(an)?d(ard)?\.? ?dev(iation)?\.?:?|stdev",
    re.IGNORECASE,
)
WHOLE_DAY = "whole day"  # in place of the minutes of a passage count that has a start time
UNCALCULATED = "#FORMULA!"  # stands for a workbook's formula that has no stored value
ERROR_CELL = re.compile(r"#([¡¿]?[A-Z]{3,12}[!?]|DIV/0!|NV|#+)|Err:\d{3}")  # #REF!, in any language


def is_missing(text: str) -> bool:
    return text.casefold() in MISSING


def is_total(text: str) -> bool:
    return bool(TOTAL.fullmatch(text))


def is_error_cell(text: str) -> bool:
    return bool(ERROR_CELL.fullmatch(text))


def _headings_of(file: RecordFile) -> dict[str, str]:
    return _spellings(**{column.name: column.spellings for column in file.columns})


# A sheet of fish may hold their ages too, and these can stand for what is not a column of any file.
HEADINGS = _headings_of(AGES) | _spellings(
    european_age="eu age,scale european age,age european,euro age,age eu,euro,european,age eur"
)
_AGE_PARTS = _spellings(
    freshwater_age="fw age,fresh water age,age fw,freshwater,fw,age freshwater,river age",
    marine_age="sw age,salt water age,saltwater age,age sw,ocean age,sea age,sw,age marine,age saltwater",
)
FILE_HEADINGS = {name: _headings_of(file) for name, file in FILES.items()}
FILE_HEADINGS["tagging"] |= _AGE_PARTS | _spellings(
    tag_found="recapture tag,recaptured tag,recap tag,recaptured tag number,recapture tag number,old tag"
)
FILE_HEADINGS["recoveries"] |= _AGE_PARTS | _spellings(
    tag_applied="disc tag applied,applied tag,applied tag number,new tag,tag put on,tag no applied,"
    "tag out,tag released,new tag no,new tag number"
)
FILE_HEADINGS["ages"] |= _AGE_PARTS
FILE_HEADINGS["passage"] |= _spellings(direction="dir,passage direction")
# A label in two columns, such as a scale book and its cell.
LABEL_PARTS = _spellings(
    book="book no,book number,scale book,scale book no,scale book number,card,card no,card number,scale card,"
    "scale card no,box,box no,box code,tray,tray no,tray id,sample tray id,tray number",
    cell="cell no,cell number,scale cell,position,fish no,fish number,fish num,scale no,scale number,"
    "scale sample no,specimen number,slot,well,sample cell",
)
# Counts whose headings differ in one of these are of different fish.
PARTS_OF_A_COUNT = {"m", "f", "male", "males", "female", "females", "adult", "adults", "jack", "jacks"}
PARTS_OF_A_COUNT |= {"unknown", "unsexed"}
MARK_WORDS = {"marked": "tag", "tagged": "tag", "unmarked": "", "untagged": ""}


def choices_by_spelling(column: Column) -> dict[str, str]:
    """Return the choice that each squeezed spelling stands for, as text."""
    return _spellings(**column.choice_spellings)


def _choices_by_column_name() -> dict[str, dict[str, str]]:
    tables = {"direction": _spellings(up="u,us,upstream", down="d,ds,downstream")}
    for file in FILES.values():
        for column in file.columns:
            if column.choice_spellings:
                tables.setdefault(column.name, {}).update(choices_by_spelling(column))
    return tables


YES_OR_NO = _spellings(**YES_OR_NO_SPELLINGS)
VALUES = _choices_by_column_name()
# "Yes" answers a heading about the clip; under one about the fin it could mean either.
CLIP_ANSWERS = _spellings(clipped=YES_SPELLINGS, present=NO_SPELLINGS)
NOT_OBSERVED = {"unknown", "unk", "u", "notchecked"}
# In a column of labels: that the fish has none, and that it has one whose number is not given.
NO_TAG = ("0", "n", "no", "false", "none", "notag", "untagged", "unmarked", "nottaken", "nil", "absent")
TICKS = ("✓", "✔", "√")
UNNUMBERED = ("y", "yes", "true", "x", "tagged", "marked", "taken", "unreadable", "illegible", "present")
