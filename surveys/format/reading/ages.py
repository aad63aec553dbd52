"""Restate a column of ages in Gilbert-Rich notation, with readers' codes and part ages set apart."""

import re
from collections import Counter
from collections.abc import Callable

from surveys.format.reading import numerals
from surveys.format.reading.headings import AGE_PARTS, EUROPEAN_AGE, Heading
from surveys.format.reading.layout import Table
from surveys.format.reading.species import species_named
from surveys.format.reading.spellings import NOT_OBSERVED, is_error_cell, squeezed
from surveys.format.reading.texts import Texts, is_given
from surveys.format.rules import age_problem

_WHOLE = re.compile(r"[1-9]")
_TWO_PARTS = re.compile(r"(\d)\s*(?:[.,_(/-]|sub)?\s*(\d)\)?0?")
_NUMERIC_CODES = ("0", "00", "0.0", "99", "9.9", "999", "-1", "-9", "-99", "-999")
_NOT_SAMPLED = {*NOT_OBSERVED, "n", "no", "none", "nosample", "notsampled", "nottaken"}
_DOUBTFUL_SHARE = 0.2
_MOST_WINTERS_AT_SEA = 6  # a larger digit there is a reader's code


def is_age(text: str) -> bool:
    """An age in any notation, or a short code in place of one."""
    return bool(_WHOLE.fullmatch(text) or _TWO_PARTS.fullmatch(text)) or (len(text) < 4 and _is_reason(text))


def _is_reason(text: str) -> bool:
    """A reader's code or word, or a part age such as 3M, X.2 or .3."""
    if text in _NUMERIC_CODES or re.fullmatch(r"[-.]+\d|\d\.-*", text):
        return True
    return (
        bool(re.search(r"[^\W\d_]|\?", text)) and not _TWO_PARTS.fullmatch(text) and not is_error_cell(text)
    )


def could_be_european(ages: Counter[str], species: str) -> bool:
    """Whether many of these, taken for Gilbert-Rich ages, would be no spawner's."""
    name = species_named(species)

    def is_unlikely(total: int, fresh: int) -> bool:
        if total < 2 or fresh > total:
            return True
        if total == fresh:  # it never went to sea, or is a coho jack
            return name in ("chinook", "sockeye", "chum", "pink", "steelhead") or (
                name == "coho" and total != 2
            )
        is_only_age = len(ages.keys() - {""}) == 1 and ages.total() > 3  # no run is all jacks
        never_two = ("coho", "sockeye", "steelhead", *(("chinook", "chum") if is_only_age else ()))
        return (total, fresh) == (2, 1) and name in never_two

    parts = [(_TWO_PARTS.fullmatch(text), rows) for text, rows in ages.items() if text not in _NUMERIC_CODES]
    verdicts = [(is_unlikely(int(found[1]), int(found[2])), rows) for found, rows in parts if found]
    unlikely = sum(rows for verdict, rows in verdicts if verdict)
    return unlikely > 0 and unlikely >= _DOUBTFUL_SHARE * sum(rows for _, rows in verdicts)


def restate_ages(table: Table) -> None:
    if table.file.name == "history_ages":  # where 4 is a total age, and no part age
        return
    _join_parts(table)
    heading = table.heading("age")
    if heading is None or not table[heading].given:
        return
    if table.file.name in ("tagging", "recoveries"):  # beside a fish, these say that no scale was taken
        table.put("age", table[heading].respelt(lambda text: "" if squeezed(text) in _NOT_SAMPLED else text))
    written, chosen = table[heading], table.choices.values.get(heading.target, {})
    is_european = _is_european(table, heading)
    if is_european is None:
        table.put("age", Texts.repeated("", len(table)))
        return
    restate = _whole_age_reader(table, heading, is_european)

    def age(text: str) -> str:
        if text in chosen or not is_given(text):
            return text
        if _WHOLE.fullmatch(text):
            return restate(text)
        if is_european and (parts := _TWO_PARTS.fullmatch(text)) and not _is_reason(text):
            is_code = int(parts[2]) > _MOST_WINTERS_AT_SEA
            return "" if is_code else numerals.from_european(f"{parts[1]}.{parts[2]}")
        return "" if _is_reason(text) else text

    def reason(text: str, stated: str) -> str:
        own = (
            "" if age(text) or not is_given(text) else f"part age {text}" if _WHOLE.fullmatch(text) else text
        )
        # A reader's remark beside an age is no reason for its absence.
        is_remark = table.heading("unreadable") in remarks and is_given(age(text))
        return "; ".join(filter(is_given, (own, "" if is_remark else stated)))[:100] or (
            "" if own or is_remark else stated
        )

    remarks = [h for h in table.mapped if h.target == "unreadable" and h.basis != "exact"]
    if codes := [text for text in written.given if not age(text) and not _WHOLE.fullmatch(text)]:
        rows = sum(written.counts[text] for text in codes)
        message = (
            f"{rows:,} cells such as “{codes[0]}” are readers' codes or part ages, kept as reasons for no age"
        )
        table.say("note", "interpreted", message, heading.text)
    if table.file.name != "fecundity":
        table.put("unreadable", Texts.combined(reason, written, table.texts("unreadable")))
    table.put("age", written.respelt(age))


def _join_parts(table: Table) -> None:
    fresh, marine = map(table.heading, AGE_PARTS)
    whole = table.heading("age")
    if (
        fresh
        and marine
        and (whole is None or (whole.basis == "guess" and table[whole].share(_WHOLE.fullmatch) > 0.5))
    ):

        def european(*parts: str) -> str:
            digits = [part.removesuffix(".0") if is_given(part) else "X" for part in parts]
            return ".".join(digits) if any(map(is_given, parts)) else ""

        if whole:
            table.retarget(whole, "")
        table.put(
            EUROPEAN_AGE,
            Texts.combined(european, table[fresh], table[marine]),
            f"{fresh.text}, {marine.text}",
        )
    elif marine and whole is None:
        table.put(
            "age", table[marine].respelt(lambda text: f"{text}M" if text.isdecimal() else text), marine.text
        )


def _is_european(table: Table, heading: Heading) -> bool | None:
    """None, when it has to be asked."""
    if heading.target == EUROPEAN_AGE:
        return True
    if "gr" in heading.words or "gilbert" in squeezed(heading.text):
        return False
    if table.choices.age_notation:
        return table.choices.age_notation == "european"
    texts = table[heading]
    if not could_be_european(texts.counts, table.known.info.species):
        return False
    impossible = [
        text
        for text in texts.given
        if _TWO_PARTS.fullmatch(text) and age_problem(numerals.gilbert_rich(text))
    ]
    is_proved = texts.share(impossible.__contains__) > _DOUBTFUL_SHARE * texts.share(_TWO_PARTS.fullmatch)
    if table.attended and is_proved:
        table.say(
            "note",
            "interpreted",
            f"the ages were read as European, as “{impossible[0]}” must be",
            heading.text,
        )
        return table.assume("age_notation", "european") == "european"
    example = (impossible or sorted(filter(_TWO_PARTS.fullmatch, texts.given)))[0]
    doubt = "is not a Gilbert-Rich age" if impossible else "is no likely Gilbert-Rich age of a spawner"
    row = table.numbers[texts.where(example.__eq__)][0]
    table.say(
        "error", "age_notation", f"“{example}” {doubt}, so these may be European ages", heading.text, row
    )
    return None


def _whole_age_reader(table: Table, heading: Heading, is_european: bool) -> Callable[[str], str]:
    """What one digit means. Among ages of two parts it is a part age, and a column of them is asked about."""
    texts, answer = table[heading], table.choices.whole_ages
    # A spreadsheet drops the zero of 03.
    if (
        is_european
        and not any(re.search("[.,]", text) for text in texts.given)
        and texts.share(_TWO_PARTS.fullmatch)
    ):
        return lambda digit: numerals.from_european(f"0{digit}")
    if not answer and texts.share(_WHOLE.fullmatch) > 0.5:
        example = next(filter(_WHOLE.fullmatch, texts.given))
        message = f"an age such as {example} does not say when the fish went to sea"
        table.say("error", "whole_ages", message, heading.text)
    elif not answer and texts.share(_WHOLE.fullmatch):
        table.say("note", "interpreted", "ages of one digit are kept as part ages", heading.text)
        table.assume("whole_ages", "part")
    fresh = answer.removeprefix("sub") if answer.startswith("sub") else ""
    return lambda digit: f"{digit}.{fresh}" if fresh and fresh <= digit else ""
