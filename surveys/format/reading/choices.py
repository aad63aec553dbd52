"""What a reading needs besides the file: what the season already knows, and what a person has decided."""

from collections.abc import Collection
from dataclasses import dataclass

from msgspec import Struct, field

from surveys.format.plan import SeasonInfo
from surveys.format.reading.dates import Span

LEAVE_OUT = "(leave out)"
BLANK = "(blank)"


@dataclass(frozen=True)
class Known:
    info: SeasonInfo
    reaches: Collection[str] | None = None  # None while the reaches themselves are read
    areas: Collection[str] = ()
    span: Span | None = None
    samples: Collection[str] = ()
    heads: Collection[str] = ()
    tags: Collection[str] = ()  # those applied


class Choices(Struct, frozen=True, omit_defaults=True):
    """A target is a column of the file being read, or one of `headings.extra_targets`."""

    columns: dict[str, str] = field(default_factory=dict)  # heading: target, or "" for none
    values: dict[str, dict[str, str]] = field(
        default_factory=dict
    )  # target: {text: value, BLANK or LEAVE_OUT}
    constants: dict[str, str] = field(default_factory=dict)  # target: text for every row that has none
    date_order: str = ""  # "day" or "month" first
    length_unit: str = ""  # "mm" or "cm"
    decimal_mark: str = ""  # "." or ","
    marked_tallies: str = ""  # "within" or "besides" the plain tally of their sex
