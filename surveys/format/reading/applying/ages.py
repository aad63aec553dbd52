"""Restate a column of ages in Gilbert-Rich notation, with readers' codes and part ages set apart."""

import re

from surveys.format.reading import numerals
from surveys.format.reading.spellings import NOT_OBSERVED, is_error_cell, squeezed
from surveys.format.reading.table import Table
from surveys.format.reading.texts import Texts, is_given
from surveys.format.reading.uses import AGE_PARTS, FISH_FILES

WHOLE = re.compile(r"[1-9]")
TWO_PARTS = re.compile(
    r"(\d)\+?\s*(?:[.,_(/-]|sub)?\s*(\d)\)?0?\+?"
)  # a plus is growth since the last winter
NUMERIC_CODES = ("0", "00", "0.0", "99", "9.9", "999", "-1", "-9", "-99", "-999")
_NOT_SAMPLED = {*NOT_OBSERVED, "n", "no", "none", "nosample", "notsampled", "nottaken"}
_MOST_WINTERS_AT_SEA = 6  # a larger digit there is a reader's code


def is_reason(text: str) -> bool:
    """Return whether a cell is a reader's code or word, or a part age such as 3M, X.2 or .3."""
    if text in NUMERIC_CODES or re.fullmatch(r"[-.]+\d|\d\.-*", text):
        return True
    return bool(re.search(r"[^\W\d_]|\?", text)) and not TWO_PARTS.fullmatch(text) and not is_error_cell(text)


def has_ages_to_restate(table: Table) -> bool:
    """Among the ages of earlier years, 4 is a total age as it stands."""
    return bool(table.cells("age").given) and table.file.name != "history_ages"


def lost_zeros(table: Table, written: Texts) -> bool:
    """Return whether a spreadsheet has made 3 of the European age 03."""
    has_points = re.search("[.,]", "".join(written.given))
    return (
        table.recipe.age_notation == "european" and not has_points and written.share(TWO_PARTS.fullmatch) > 0
    )


def restate_ages(table: Table) -> None:
    _join_parts(table)
    heading = table.heading("age")
    if heading is None or not has_ages_to_restate(table):
        return
    written = heading.cells
    if table.file in FISH_FILES:  # beside a fish, these say that no scale was taken
        written = written.respelt(lambda text: "" if squeezed(text) in _NOT_SAMPLED else text)
    ages = _gilbert_rich_ages(table, written)
    heading.cells = written.respelt(lambda text: ages.get(text, text))
    reasons = {text: f"part age {text}" if WHOLE.fullmatch(text) else text for text in ages if not ages[text]}
    stated = table.heading("unreadable")

    def reason(text: str, remark: str) -> str:
        if ages.get(text) and not (stated and stated.is_ours):
            return ""  # a reader's comment on an age is no reason for its absence
        return "; ".join(filter(is_given, (reasons.get(text, ""), remark)))[:100] or remark

    if reasons:
        rows, example = sum(map(written.counts.__getitem__, reasons)), next(iter(reasons))
        message = (
            f"{rows:,} cells such as “{example}” are readers' codes or part ages, kept as reasons for no age"
        )
        table.say("note", "interpreted", message, heading.text)
    if "unreadable" in table.uses:
        table.put("unreadable", Texts.combined(reason, written, table.cells("unreadable")))


def _gilbert_rich_ages(table: Table, written: Texts) -> dict[str, str]:
    """Return the age that each text gives, or a blank where it gives none."""
    recipe = table.recipe
    is_european = recipe.age_notation == "european"
    has_lost_zeros = lost_zeros(table, written)
    fresh = recipe.whole_ages.removeprefix("sub")

    def age(text: str) -> str:
        if text in recipe.values.get("age", {}):
            return text
        if WHOLE.fullmatch(text) and has_lost_zeros:
            return numerals.from_european(f"0{text}")
        if WHOLE.fullmatch(text):
            return f"{text}.{fresh}" if fresh.isdigit() and fresh <= text else ""
        if is_reason(text):
            return ""
        if is_european and (parts := TWO_PARTS.fullmatch(text)):
            return "" if int(parts[2]) > _MOST_WINTERS_AT_SEA else numerals.from_european(parts[1] + parts[2])
        return text

    return {text: age(text) for text in written.given}


def _join_parts(table: Table) -> None:
    fresh, marine = map(table.heading, AGE_PARTS)
    if marine is None or table.heading("age"):
        return

    def european(*parts: str) -> str:
        digits = [part.removesuffix(".0") if is_given(part) else "X" for part in parts]
        return ".".join(digits) if any(map(is_given, parts)) else ""

    if fresh:
        table.put("age", Texts.combined(european, fresh.cells, marine.cells), f"{fresh.text}, {marine.text}")
    else:
        table.put(
            "age", marine.cells.respelt(lambda text: f"{text}M" if text.isdecimal() else text), marine.text
        )
