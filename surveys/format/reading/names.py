"""Which of the season's places, which of a column's choices, or which stock a text names."""

import difflib
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from surveys.format.columns import Column
from surveys.format.csv_text import unguard
from surveys.format.reading import numerals
from surveys.format.reading.known import Known
from surveys.format.reading.species import is_same_water, water_parts
from surveys.format.reading.spellings import VALUES, squeezed


def place_finder(known: Known, column: str) -> Callable[[str], str]:
    """Gives the reach or area that a text names, or blank. A stream of one reach names that reach."""

    def loose(name: str) -> str:
        if name[:1].isdigit():
            with suppress(ValueError):
                name = numerals.restore_label(name)
        return re.sub(r"^(reach)?0*(?=.)", "", name.casefold().replace(" ", ""))

    names = (known.reaches or ()) if column == "reach" else known.areas
    keys = [loose(name) for name in names]
    by_key = {key: name for key, name in zip(keys, names, strict=True) if keys.count(key) == 1}

    def find(text: str) -> str:
        if (name := unguard(text)) in names or (name := by_key.get(loose(name), "")):
            return name
        streams = known.streams if column == "reach" else {}
        on_it = [reach for reach, stream in streams.items() if is_same_water(text, stream)]
        return on_it[0] if len(on_it) == 1 else ""

    return find


def choice_named(text: str, column: Column) -> Any:
    """Return the one of a column's choices that a text spells, or None."""
    name, key = column.name, squeezed(text)
    if column.kind == "integer" and re.fullmatch(r"[\d.,]+ ?%?", text):
        try:
            number = numerals.parse_number(numerals.split_unit(text)[0], ".", whole=False)
        except ValueError:
            return None
        # A spreadsheet holds 50% as 0.5.
        key = f"{100 * number if name == 'spawned' and number <= 1 and '%' not in text else number:g}"
    spellings = VALUES.get(name, {}) | {squeezed(str(choice)): str(choice) for choice in column.choices}
    if ("%" in text and key == "1") or text[0] in "-<>" or "?" in text:
        return None
    return {str(choice): choice for choice in column.choices}.get(spellings.get(key, ""))


def stock_nearness(text: str, own: str) -> str:
    """ "same" but for its spelling, "near" enough to be a slip, "related" in name, or blank."""
    if not own or text.casefold() == own.casefold():
        return ""
    if squeezed(text) == squeezed(own) or is_same_water(text.removeprefix("S-"), own):
        return "same"
    (name, _), (own_name, _) = water_parts(text), water_parts(own)
    if name == own_name or re.findall(r"\d+", name) != re.findall(r"\d+", own_name):
        return "related" if name == own_name else ""
    if len(own_name) > 3 and difflib.SequenceMatcher(None, name, own_name).ratio() >= 0.8:
        return "near"
    return "related" if len(own_name) > 3 and own_name in name else ""
