"""Propose the notation of a column of ages, and what an age of one digit means."""

from collections import Counter

from surveys.format.reading import numerals
from surveys.format.reading.applying.ages import (
    NUMERIC_CODES,
    TWO_PARTS,
    WHOLE,
    has_ages_to_restate,
    lost_zeros,
)
from surveys.format.reading.proposing.draft import Draft
from surveys.format.reading.proposing.headings import EUROPEAN_AGE, listed_use
from surveys.format.reading.species import species_named
from surveys.format.reading.table import Heading
from surveys.format.reading.uses import AGE_PARTS
from surveys.format.rules import age_problem

_MANY = 0.2


def propose_age_notation(draft: Draft) -> None:
    heading = draft.heading("age")
    if heading is None and len(draft.used_as(*AGE_PARTS)) == 2:
        draft.recipe.age_notation = "european"
    if heading is None or not has_ages_to_restate(draft):
        return
    named = (draft.chosen.get(heading.text), listed_use(heading.text, draft.file))
    if EUROPEAN_AGE in named or heading.words & {"european", "eu", "euro"}:
        draft.recipe.age_notation = "european"
    elif "gr" in heading.words or "gilbert" in heading.key:
        draft.recipe.age_notation = "gilbert-rich"
    elif not draft.recipe.age_notation:
        _judge_notation(draft, heading)
    whole = list(filter(WHOLE.fullmatch, heading.cells.given))
    if not whole or lost_zeros(draft, heading.cells):
        return
    # Among ages of two parts, one digit is a part age.
    if heading.cells.share(WHOLE.fullmatch) <= 0.5:
        draft.assume("whole_ages", "part")
    draft.ask("whole_ages", f"an age such as {whole[0]} does not say when the fish went to sea", heading)


def _judge_notation(draft: Draft, heading: Heading) -> None:
    cells = heading.cells
    ages = sorted(filter(TWO_PARTS.fullmatch, cells.given))
    impossible = [text for text in ages if age_problem(numerals.gilbert_rich(text))]
    is_proved = cells.share(impossible.__contains__) > _MANY * cells.share(TWO_PARTS.fullmatch)
    could_be = could_be_european(cells.counts, draft.known.info.species)
    # Only European ages are written with a plus.
    if "+" in "".join(ages) or (could_be and is_proved and draft.is_reviewed):
        draft.assume("age_notation", "european")
        draft.note(f"the ages were read as European, as “{(impossible or ages)[0]}” must be", heading)
    elif could_be:
        example = (impossible or ages)[0]
        what = "is not a Gilbert-Rich age" if impossible else "is no likely Gilbert-Rich age of a spawner"
        row = draft.numbers[cells.among([example])][0]
        draft.ask("age_notation", f"“{example}” {what}, so these may be European ages", heading, row)


def could_be_european(ages: Counter[str], species: str) -> bool:
    """Return whether many of these, taken for Gilbert-Rich ages, would be no spawner's."""
    name = species_named(species)
    is_only_age = len(ages.keys() - {""}) == 1 and ages.total() > 3  # no run is all jacks
    is_never_two = name in ("coho", "sockeye", "steelhead") or (is_only_age and name in ("chinook", "chum"))
    unlikely = aged = 0
    for text, rows in ages.items():
        if text in NUMERIC_CODES or not (parts := TWO_PARTS.fullmatch(text)):
            continue
        total, fresh = int(parts[1]), int(parts[2])
        # A fish of equal ages never went to sea, as kokanee do not, or is a coho jack.
        never_at_sea = total == fresh and name not in ("", "kokanee") and (name, total) != ("coho", 2)
        aged += rows
        if total < 2 or fresh > total or never_at_sea or (is_never_two and (total, fresh) == (2, 1)):
            unlikely += rows
    return unlikely > 0 and unlikely >= _MANY * aged
