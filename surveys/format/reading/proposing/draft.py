"""A recipe while it is being proposed, with the table on which it is tried."""

from typing import Literal

from msgspec.structs import replace

from surveys.format.columns import RecordFile
from surveys.format.findings import Finding
from surveys.format.reading.known import Known
from surveys.format.reading.proposing.headings import EUROPEAN_AGE, heading_row
from surveys.format.reading.recipe import Recipe
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.spellings import plain
from surveys.format.reading.table import Heading, Table
from surveys.format.reading.uses import OWN, count_use, uses_of

MOSTLY = 0.9


class Draft(Table):
    """If it `is_reviewed`, a person sees the result before it is stored, so more is proposed and asked."""

    def __init__(
        self, sheet: Sheet, file: RecordFile, known: Known, decided: Recipe, is_reviewed: bool
    ) -> None:
        self.decided, self.is_reviewed = decided, is_reviewed
        self.said: list[Finding] = []  # apart from `findings`, which applying the recipe gives again
        self.assumed: set[str] = set()
        own_fields = {field.name.casefold() for field in known.info.fields_of(file.name)}
        self.chosen = {
            title: OWN for row in sheet.first_rows for title in row if title.casefold() in own_fields
        }
        for title, use in (decided.columns | {decided.count_column: count_use(file)}).items():
            if use in ("", EUROPEAN_AGE, *uses_of(file)):
                self.chosen[title] = use
        top = heading_row(sheet, file, self.chosen)
        recipe = replace(decided.updated(Recipe()), kind=file.name, rows_above=top, columns={})
        super().__init__(sheet, recipe, known)

    @property
    def words(self) -> set[str]:
        """Those of the sheet's name and of all its headings."""
        return set(plain(self.sheet.name).split()).union(*(heading.words for heading in self.headings))

    def is_chosen(self, heading: Heading) -> bool:
        return heading.text in self.chosen

    def is_guess(self, heading: Heading) -> bool:
        return not (self.is_chosen(heading) or heading.is_ours)

    def is_free(self, use: str) -> bool:
        return use in self.uses and not self.heading(use)

    @property
    def open(self) -> list[Heading]:
        """The columns with something in them, for which no use has been chosen or found."""
        return [heading for heading in self.unused if not self.is_chosen(heading) and heading.cells.given]

    def set_use(self, heading: Heading, use: str, note: str = "") -> None:
        heading.use = self.recipe.columns[heading.text] = use if use in self.uses else ""
        if note:
            self.note(note, heading)

    def set_value(self, use: str, text: str, value: str) -> None:
        self.recipe.values.setdefault(use, {}).setdefault(text, value)

    def assume(self, question: str, answer: str) -> None:
        """Give this answer, unless there is one. The page shows it, for a person to change."""
        if not getattr(self.recipe, question):
            setattr(self.recipe, question, answer)
            self.assumed.add(question)

    def tell(
        self,
        level: Literal["error", "warning", "note"],
        code: str,
        message: str,
        heading: Heading | None = None,
        row: int | None = None,
    ) -> None:
        column = heading.text if heading else ""
        self.said.append(Finding(level, code, message, self.sheet.name, row and int(row), column))

    def note(self, message: str, heading: Heading | None = None) -> None:
        self.tell("note", "interpreted", message, heading)

    def ask(
        self, question: str, message: str, heading: Heading | None = None, row: int | None = None
    ) -> None:
        """Stop the import for a question, unless it has been answered."""
        if not getattr(self.recipe, question, ""):
            self.tell("error", question, message, heading, row)
