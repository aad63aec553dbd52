"""What the definition of a column says, and that of a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

LABEL_LENGTH = 100
NOTES_LENGTH = 5000
LARGEST_COUNT = 1_000_000_000
FIRST_YEAR, LAST_YEAR = 1800, 2200

YES_OR_NO = ("yes", "no")
YES_SPELLINGS, NO_SPELLINGS = "y, yes, true, 1", "n, no, false, 0"
YES_OR_NO_SPELLINGS = {
    "yes": f"{YES_SPELLINGS}, x, taken, collected",
    "no": f"{NO_SPELLINGS}, none, not taken",
}

Kind = Literal["text", "yes_no", "date", "time", "integer", "number"]


@dataclass(frozen=True)
class Column:
    """One column of a file. A `yes_no` column gets its choices and their spellings from its kind."""

    name: str
    kind: Kind = "text"
    required: bool = False
    choices: tuple[str, ...] | tuple[int, ...] = ()
    default: str | int | None = None
    minimum: float = 0
    maximum: float = LARGEST_COUNT
    max_length: int = LABEL_LENGTH

    label: str = ""  # as it reads within a sentence; needed only where the name will not do
    about: str = ""  # what the docs and the API say of it, as a phrase

    # What programs write for the heading, and for each choice, between commas.
    # Case, spaces and punctuation do not matter.
    spellings: str = ""
    choice_spellings: Mapping[str, str] = field(default_factory=dict, hash=False)
    dispensable: bool = False  # programs use its heading for other things too, and no estimate rests on it

    sheet_place: int = 500  # the crews' sheet runs from low to high, and equals keep their order in the file
    # Tagging and dead pitch have more columns than any crew needs, so a program chooses among them.
    shown: Literal["always", "by_default", "if_chosen"] = "if_chosen"

    def __post_init__(self) -> None:
        if self.kind == "yes_no":
            object.__setattr__(self, "choices", YES_OR_NO)
            object.__setattr__(self, "choice_spellings", {**YES_OR_NO_SPELLINGS, **self.choice_spellings})

    @property
    def is_text(self) -> bool:
        """Whether its values are stored as text, with "" for a blank."""
        return self.kind in ("text", "yes_no")

    @property
    def title(self) -> str:
        """The label as a heading, such as "Fork length (mm)"."""
        words = self.label or self.name.replace("_", " ")
        return words[:1].upper() + words[1:]

    def at(self, sheet_place: int) -> "Column":
        """Return this column with another place on the sheet, for a file that shares it."""
        return replace(self, sheet_place=sheet_place)

    def also_spelt(self, spellings: str) -> "Column":
        """Return this column with more spellings, for the one file in which they mean it."""
        return replace(self, spellings=f"{self.spellings}, {spellings}")


@dataclass(frozen=True)
class RecordFile:
    """One kind of record: a CSV file of the season's folder, and a table of the database."""

    name: str
    columns: tuple[Column, ...]
    unique: tuple[str, ...] = ()  # no two rows agree in all of these columns
    title: str = ""  # what pages call it
    about: str = ""  # what the docs say of it, as a sentence

    @property
    def filename(self) -> str:
        return f"{self.name}.csv"

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}
