"""Settle what the columns stand for, by their values as well as their headings."""

from itertools import permutations

from surveys.format.columns import HISTORY, LENGTH_NAMES, RECOVERIES, TAGGING
from surveys.format.reading.guessing import (
    MOSTLY,
    fit,
    name_by_species,
    name_by_values,
    name_by_year,
    name_length,
    name_live_and_dead,
)
from surveys.format.reading.headings import (
    ANY_SEX,
    AREA_TOTAL,
    EUROPEAN_AGE,
    SPECIES,
    TALLY,
    Heading,
    column_for,
    extra_targets,
)
from surveys.format.reading.layout import Table
from surveys.format.reading.numerals import is_whole, number_or_none
from surveys.format.reading.species import is_same_water
from surveys.format.reading.spellings import LABEL_PARTS, YES_OR_NO, plain, squeezed
from surveys.format.reading.texts import Texts

# Of two columns that could each be one of these, the fuller is taken.
_EITHER_WILL_DO = (
    "reach",
    "age",
    "unreadable",
    "notes",
    "crew",
    "condition",
    "adipose",
    "sex",
    "start",
    "area",
)


def name_columns(table: Table) -> None:
    for step in (
        name_by_species,
        _drop_misfits,
        name_by_year,
        name_live_and_dead,
        _name_adults,
        _name_label_parts,
        name_by_values,
        name_length,
    ):
        step(table)
    if table.file is RECOVERIES:
        _name_tags_put_on_and_found(table)
        _name_marked_counts(table)
    if table.file is HISTORY:
        _name_areas(table)
    _choose_among_repeats(table)


def _drop_misfits(table: Table) -> None:
    for heading in (h for h in table.mapped if h.basis != "chosen" and table[h].given):
        texts, target = table[heading], heading.target
        may_be_other = heading.basis == "guess" or table.attended
        if target == "count" and plain(heading.text) == "fish" and SPECIES in extra_targets(table.file):
            if all(text[:1].isalpha() for text in texts.given):
                table.retarget(heading, SPECIES, f"by its values, this was read as {SPECIES}")
        elif (
            column_for(table.file, target).dispensable and may_be_other and fit(table, heading, target) < 0.5
        ):
            table.retarget(heading, "", f"its values are not those of our {target.replace('_', ' ')}")
        elif (
            target == "disposition"
            and table.attended
            and not (table.heading("tag") or table.heading("tag_applied"))
        ):
            table.retarget(heading, "")
        elif target == "weight_g" and not heading.unit and not table.choices.weight_unit and _is_light(texts):
            table.retarget(heading, "", "its unit is not given; if it is wanted, choose it as the weight")
        elif (
            target == "date"
            and heading.basis == "guess"
            and texts.share(lambda t: is_whole(t) and len(t) < 4)
        ):
            table.retarget(heading, "")  # a day of the month, or of the year
        elif target in ("sample", "head") and (_is_yes_or_no(texts) or _is_a_few_words(table, texts)):
            table.retarget(heading, "", f"this says whether a {target} was taken, and gives no label")
        elif target in ("tag", "second_tag") and _is_yes_or_no(texts) and not _is_applied_once(table, texts):
            _name_tag_answers(table, heading)


def _is_light(texts: Texts) -> bool:
    return texts.share(lambda text: (number_or_none(text) or 0) < 100 and not text[-1].isalpha()) > 0.5


def _is_yes_or_no(texts: Texts) -> bool:
    if len(texts.given) > 12 or not all(squeezed(text) in YES_OR_NO for text in texts.given):
        return False
    if any(text.startswith("'") for text in texts.given):
        return False
    # Two fish may be numbered 0 and 1.
    return not all(text.isdigit() and texts.counts[text] == 1 for text in texts.given)


def _is_a_few_words(table: Table, texts: Texts) -> bool:
    """Ticks, or words such as “kept” and “left”: they repeat, as labels do not."""
    is_ours = all(
        (heading := table.heading(name)) and heading.basis == "exact" for name in ("count", "notes")
    )
    return (
        table.file in (TAGGING, RECOVERIES)
        and not is_ours
        and len(texts.given) < min(6, texts.filled.sum())
        and not any(character.isdigit() for text in texts.given for character in text)
    )


def _is_applied_once(table: Table, texts: Texts) -> bool:
    """Tag number 1, on a carcass that may have been seen more than once."""
    return texts.given == ["1"] and "1" in table.known.tags and table.known.tags_carcasses


def _name_tag_answers(table: Table, heading: Heading) -> None:
    target = "mark" if table.file is RECOVERIES else "fate"
    words = {"yes": "tag", "no": "none"} if table.file is RECOVERIES else {"yes": "tagged", "no": "released"}
    note = "this says whether a fish has a tag, and gives no number"
    if heading.target != "tag":
        table.retarget(heading, "", note)
        return
    if table.heading(target):
        return  # the answers are merged with that column's, as among numbers
    has_no = any(YES_OR_NO[squeezed(text)] == "no" for text in table[heading].given)
    table.columns[heading.position] = table[heading].respelt(
        lambda text: words.get(YES_OR_NO.get(squeezed(text), "" if has_no else "no"), text)
    )
    table.retarget(heading, target, note)


def _name_label_parts(table: Table) -> None:
    parts = {
        LABEL_PARTS.get(squeezed(h.text)): h
        for h in reversed(table.headings)
        if h.basis == "guess" and h.target in ("", "sample") and table[h].given
    }
    if not {"book", "cell"} <= parts.keys() or "sample" not in table.file.by_name:
        return
    rivals = [h for h in table.mapped if h.target == "sample" and h not in (parts["book"], parts["cell"])]
    # A lab's “Sample ID” may be a whole day's, and so name no one fish.
    if all(h.basis == "guess" and 2 * len(table[h].given) < table[h].filled.sum() for h in rivals):
        for heading in rivals:
            table.retarget(heading, "")
        table.retarget(parts["book"], "sample")
        table.retarget(parts["cell"], "sample")


def _name_adults(table: Table) -> None:
    """“Adults” beside “Jacks” are the rest of the fish, of either sex."""
    if [heading.target for heading in table.mapped if heading.target.startswith(TALLY)] != [f"{TALLY}jack"]:
        return
    for heading in table.unmapped:
        if heading.basis != "chosen" and squeezed(heading.text) in ("adult", "adults", "adultcount"):
            table.retarget(heading, f"{TALLY}unknown", "these were read as fish of unknown sex")


def _name_tags_put_on_and_found(table: Table) -> None:
    """Whatever their headings, the numbers of one column come back in later rows of the other."""
    if not table.known.tags_carcasses:
        return
    numbered = [
        heading
        for heading in table.headings
        if heading.target in ("", "tag", "tag_applied", "mark")
        and heading.basis != "chosen"
        and not table[heading].filled.all()
        and table[heading].share(lambda text: text not in "01" and any(map(str.isdigit, text))) >= MOSTLY
    ]
    for put_on, found in permutations(numbered[:12], 2):
        first, again = table[put_on], table[found]
        if (
            len(again.given) < len(first.given) == first.filled.sum()
            and {*again.given} <= {*first.given}
            and not (first.filled & again.filled).any()
            and all(table.heading(target) in (None, put_on, found) for target in ("tag", "tag_applied"))
        ):
            for heading, target, what in ((put_on, "tag_applied", "put on"), (found, "tag", "found")):
                if heading.target != target:
                    table.retarget(heading, target, f"by its values, this was read as the tags {what}")
            return


def _name_marked_counts(table: Table) -> None:
    """“Marked” may say whether a row's fish are marked, or count those that are."""
    mark, count = table.heading("mark"), table.heading("count")
    if (
        mark
        and mark.basis == "guess"
        and table[mark].share(is_whole) >= MOSTLY
        and _counts_fish(table, table[mark])
    ):
        table.retarget(mark, f"{ANY_SEX} tag", "by its values, this was read as a count of marked fish")
    for heading in [h for h in table.mapped if h.target.startswith(ANY_SEX) and h.basis == "guess"]:
        if table[heading].given and table[heading].share(is_whole) < 0.5:
            table.retarget(heading, "")
    if count and table.heading(ANY_SEX):
        table.retarget(count, "")
    elif count and table.heading(f"{ANY_SEX} tag"):
        table.retarget(count, ANY_SEX)


def _counts_fish(table: Table, marked: Texts) -> bool:
    if table.heading(ANY_SEX) or marked.share(lambda text: (number_or_none(text) or 0) > 1):
        return True
    several = table.texts("count").where(lambda text: (number_or_none(text) or 0) > 1)
    days = Texts.combined(lambda *cells: "\n".join(cells), *map(table.texts, ("date", "reach", "sex")))
    return bool((several & marked.where(number_or_none)).any()) and len(days.distinct) == len(table)


def _name_areas(table: Table) -> None:
    places = {*table.known.areas, *table.known.streams.values()}
    for heading in table.headings if table.heading("year") and not table.heading("area") else ():
        if heading.basis != "chosen" and any(is_same_water(heading.text, place) for place in places):
            table.retarget(heading, AREA_TOTAL)


def _choose_among_repeats(table: Table) -> None:
    for name in (*_EITHER_WILL_DO, *LENGTH_NAMES, "date"):
        rivals = [heading for heading in table.mapped if heading.column_name == name]
        if len(rivals) < 2 or sum(heading.basis != "guess" for heading in rivals) > 1:
            continue
        if name == "date" and not (rivals := _dates_in_order(table, rivals)):
            continue
        if name != "date":
            rivals.sort(
                key=lambda h: (
                    h.target != EUROPEAN_AGE and h.basis == "guess",
                    -fit(table, h, name) * table[h].filled.sum(),
                )
            )
        for other in rivals[1:]:
            table.retarget(
                other, "", f"“{rivals[0].text}” was read as {name.replace('_', ' ')}, and not this"
            )


def _dates_in_order(table: Table, rivals: list[Heading]) -> list[Heading]:
    """The one to use first; none, if they differ and their headings do not say which is this file's."""
    words = (
        {"recovery", "recovered", "survey"} if table.file is RECOVERIES else {"release", "tagging", "tagged"}
    )
    own = [heading for heading in rivals if heading.words & words]
    if len(own) == 1:
        return [*own, *(heading for heading in rivals if heading is not own[0])]
    return rivals if all((table[h].codes == table[rivals[0]].codes).all() for h in rivals) else []
