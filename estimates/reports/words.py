"""Small pieces of wording that the chapters share."""

from collections.abc import Iterable
from urllib.parse import urlencode

from estimates.analysis.strata.results import Stratum
from estimates.reports.layout import format_number

SEX_NAMES = {
    "male": "Male",
    "female": "Female",
    "jack": "Jack",
    "unknown": "Sex unknown",
    "adult": "Adult",
    "": "Total",
}
INCLUDES_A_WARNING = "Includes an estimate that carries a warning."
_COMMON_WORDS = ("Upper", "Middle", "Lower", "Main", "Side", "Spawning", "Hatchery")


def counted(count: float, singular: str, plural: str = "") -> str:
    """ "1 tag", "1,200 tags"."""
    return f"{format_number(count)} {singular if round(count) == 1 else plural or singular + 's'}"


def sex_name(stratum: Stratum) -> str:
    return SEX_NAMES[stratum.sex] if stratum.sex else "All"


def records_link(file: str, **filters: object) -> str:
    return f"records/{file}/?{urlencode(filters, doseq=True)}"


def left_out_notes(strata: Iterable[Stratum]) -> tuple[str, ...]:
    """A note that names those of the strata that have no estimate, if there are any."""
    labels = [stratum.label for stratum in strata if stratum.estimate is None]
    which = "a stratum" if len(labels) == 1 else "strata"
    return (f"Leaves out {which} with no estimate: {'; '.join(labels)}.",) if labels else ()


def listed(items: Iterable[str]) -> str:
    """ "a, b and c"."""
    *others, last = [*items] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def place_name(area: str) -> str:
    """Return an area's name as a sentence has it: "the upper river", "the Quinsam River", "Mill Creek"."""
    first, *others = area.split() or [""]
    if others and others[-1].islower() and others[-1].isalpha():
        return f"the {area[0].lower()}{area[1:]}" if first in _COMMON_WORDS else f"the {area}"
    return f"the {area}" if "River" in others and first != "The" else area


def capitalised(text: str) -> str:
    """Return the text with a capital first letter, and the rest as it was."""
    return text[:1].upper() + text[1:]


def fish_off(excess: float) -> str:
    """Return an error in fish to two figures, such as "About 1,200 fish too high"."""
    return f"About {float(f'{abs(excess):.2g}'):,.0f} fish too {'high' if excess > 0 else 'low'}"
