"""Follow what the recipe says of single values: which leave their rows out, and which say more of them."""

import numpy as np

from surveys.format.columns import FISH_LABELS, LENGTH_NAMES, TAG_COLUMNS
from surveys.format.reading.applying.rows import OF_ONE_FISH
from surveys.format.reading.numerals import is_whole, number_or_none, restore_label
from surveys.format.reading.recipe import ASK, BLANK, COUNTS, LEAVE_OUT
from surveys.format.reading.spellings import LABEL_PARTS, VALUES, is_error_cell, squeezed
from surveys.format.reading.table import Heading, Table
from surveys.format.reading.texts import Mask, Texts, is_given
from surveys.format.reading.uses import FISH_FILES, HELPERS, OWN, TALLIES, count_use

# These are added up from however many columns.
SUMMED = (
    "count",
    "upstream",
    "downstream",
    "live",
    "dead",
    "new_redds",
    "total",
    "males",
    "females",
    "jacks",
    *TALLIES,
)


def unused_sums(table: Table) -> dict[str, float]:
    """Return the sum of each unused column of whole numbers, in a sheet of counts. Any could be more fish."""
    sums = {}
    is_kept = ~table.any_of(
        [
            _rows_to_leave_out(table, heading)
            for heading in table.headings
            if heading.text in table.recipe.meanings
        ]
    )
    if count_use(table.file) in table.uses and not table.recipe.row_is and not table.used_as(*OF_ONE_FISH):
        for heading in table.unused:
            if heading.cells.share(lambda text: is_whole(text.lstrip("-"))) > 0.9:
                numbers = heading.cells.spread(lambda text: number_or_none(text) or 0)
                sums[heading.text] = float(numbers[is_kept].sum())
    return {title: total for title, total in sums.items() if total}


def _rows_to_leave_out(table: Table, heading: Heading) -> Mask:
    meanings = table.recipe.meanings.get(heading.text, {})
    return heading.cells.among([text for text, meaning in meanings.items() if meaning == LEAVE_OUT])


def fish_by_value(table: Table) -> dict[str, dict[str, float]]:
    """Return the fish of each value, in each column that the recipe gives meanings. Else a row counts 1."""
    headings = [heading for heading in table.headings if heading.text in table.recipe.meanings]
    counting = table.used_as(count_use(table.file), *TALLIES) or table.used_as(*SUMMED)
    if not headings:
        return {}
    blank = float(table.file in FISH_FILES and bool(table.heading("count")))
    fish = np.full(len(table), float(not counting))
    for heading in counting:
        fish += np.nan_to_num(heading.cells.spread(number_or_none).astype(float), nan=blank)
    found = {}
    for heading in headings:
        sums = zip(heading.cells.distinct, np.bincount(heading.cells.codes, fish).tolist(), strict=True)
        listed = table.recipe.meanings[heading.text]
        found[heading.text] = {text: total for text, total in sums if text in listed or not heading.use}
    return found


def follow_meanings(table: Table) -> None:
    _combine_columns(table)
    for heading in table.used:
        for text, value in table.recipe.values.get(heading.use, {}).items():
            if value == LEAVE_OUT:
                _leave_out(table, heading, text)
    said = [h.cells.where(bool) for h in table.used if h.use not in ("species", OWN, *HELPERS)]
    if said:
        table.leave_out(~table.any_of(said), "with no data")
    _read_sex_codes(table)
    _part_lengths(table)
    # Used columns come first, so that a word in place of a tag is no longer taken for one.
    for heading in (*table.used, *table.unused):
        if heading.text in table.recipe.meanings:
            _follow_column(table, heading, table.recipe.meanings[heading.text])


def _leave_out(table: Table, heading: Heading, text: str) -> None:
    why = f"with {f'“{text}”' if text else 'a blank'} under “{heading.text}”"
    table.leave_out(heading.cells.where(text.__eq__), why, heading.text)


def _follow_column(table: Table, heading: Heading, meanings: dict[str, str]) -> None:
    for text in list(heading.cells.distinct):
        if heading.use and text not in meanings:
            continue
        meaning, rows = meanings.get(text, ASK), heading.cells.where(text.__eq__)
        use, _, value = meaning.partition("=")
        if heading.use not in ("", "notes") and meaning not in (COUNTS, LEAVE_OUT):
            heading.cells = heading.cells.replaced(rows, "")
        if meaning == LEAVE_OUT:
            _leave_out(table, heading, text)
        elif use in table.uses:
            _give_value(table, rows, use, value, heading.text)
        elif meaning not in (COUNTS, BLANK) and rows.any():
            message = f"say what {f'“{text}”' if text else 'a blank'} means for its fish"
            table.say("error", "meaning", message, heading.text, table.numbers[rows][0])


def _give_value(table: Table, rows: Mask, use: str, value: str, title: str) -> None:
    """A value that the row has already stands, but for these: many programs sex a jack as male, and so on."""
    if use == "sex":
        rows = rows & table.cells(use).where(lambda text: sex_of(text) in ("", "unknown", "male"))
    elif use not in ("direction", "usable"):
        rows = rows & ~table.cells(use).filled
    table.write(use, rows, value, title)
    if value == "secondary":
        table.write(use, rows & table.filled(TAG_COLUMNS), "both")


def sex_of(text: str) -> str:
    return VALUES["sex"].get(squeezed(text), text) if is_given(text) else ""


def _combine_columns(table: Table) -> None:
    """Join the columns of one label, such as a scale book and its cell, and add up those of one count."""
    for use in (*FISH_LABELS, *SUMMED):
        parts = sorted(table.used_as(use), key=lambda part: LABEL_PARTS.get(part.key) != "book")
        if len(parts) < 2:
            continue
        combine, done = (sum_of_cells, "added up") if use in SUMMED else (_joined, "joined into one label")
        parts[0].cells = Texts.combined(combine, *(part.cells for part in parts))
        table.headings = [heading for heading in table.headings if heading not in parts[1:]]
        titles = " and ".join(f"“{part.text}”" for part in parts)
        table.say("note", "interpreted", f"{titles} were {done}", parts[0].text)


def _joined(*parts: str) -> str:
    if not all(map(is_given, parts)):
        return ""
    fault = next(filter(is_error_cell, parts), "")
    return fault or "-".join(restore_label(part) if part.endswith(".0") else part for part in parts)


def sum_of_cells(*cells: str) -> str:
    """Return the sum as text. A cell that is no number stands for it, to be refused at its row."""
    total, given = 0.0, [cell for cell in cells if is_given(cell) or cell.startswith("#")]
    for cell in given:
        number = number_or_none(cell)
        if number is None:
            return cell
        total += number
    return f"{total:.4f}".removesuffix(".0000") if given else ""


def _read_sex_codes(table: Table) -> None:
    first, answered = table.recipe.sex_codes, table.recipe.values.get("sex", {})
    if first and {"1", "2"} <= set(table.cells("sex").distinct):
        sexes = {"1": first, "2": "female" if first == "male" else "male"}
        sexes |= dict.fromkeys(("0", "-1", "-9"), "unknown")
        table.put("sex", table.cells("sex").respelt(lambda t: t if t in answered else sexes.get(t, t)))


def _part_lengths(table: Table) -> None:
    """Give each kind of length its own column, where one column has them all and another names the kinds."""
    named = table.recipe.values.get("length_kind", {})
    for heading in table.used_as("length"):
        table.headings.remove(heading)
        kinds = table.cells("length_kind").respelt(lambda text: named.get(text, text))
        if (heading.cells.filled & ~kinds.where(LENGTH_NAMES.__contains__)).any():
            table.say("error", "length_kind", "say which kind each of these lengths is", heading.text)
        for kind in LENGTH_NAMES.keys() & kinds.distinct:
            title = f"{heading.text} ({LENGTH_NAMES[kind]})"
            table.add(title, heading.cells.replaced(~kinds.where(kind.__eq__), ""), kind)
            table.headings[-1].unit = table.recipe.units.get(title, heading.unit)


def supply_constants(table: Table) -> None:
    for use, text in table.recipe.constants.items():
        if text and use in table.uses:
            cells = table.cells(use)
            is_blank = ~cells.filled if use in ("date", "reach") else cells.where("".__eq__)
            table.write(use, is_blank, text)
    if (
        "psc_status" in table.uses
    ):  # an unreadable tag counts as a lost one, but the exchange tells them apart
        is_unreadable = table.cells("result").where(lambda text: "readable" in text.casefold())
        _give_value(table, is_unreadable, "psc_status", "4", "")
    if table.recipe.unnumbered_fish and "fate" in table.uses:
        table.write("fate", unnumbered_rows(table), table.recipe.unnumbered_fish)


def unnumbered_rows(table: Table) -> Mask:
    return ~table.filled((*TAG_COLUMNS, "tag_found", "fate"))
