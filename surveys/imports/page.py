"""What the worker leaves for the page to show, as plain data."""

from msgspec import Struct, field

from surveys.format.findings import Finding
from surveys.format.reading.recipe import Filter

Options = list[tuple[str, str]]

MOST_SHOWN = 100
CHOOSE = ("", "Choose…")


class Control(Struct, frozen=True):
    """Without options it is a text box. With `correction`, it has one too, for the right value."""

    name: str
    label: str
    value: str
    options: Options | None = None
    detail: str = ""
    needed: bool = False
    correction: str | None = None


class Group(Struct, frozen=True):
    """The values of one column."""

    label: str
    controls: list[Control]
    needed: bool = False
    more: int = 0  # values that have no control of their own
    is_folded: bool = False


class FilterControl(Struct, frozen=True):
    """`boxes` are (text, rows, ticked). A column of too many values has none, and takes them typed."""

    title: str
    rule: Filter
    boxes: list[tuple[str, int, bool]]


class Total(Struct, frozen=True):
    label: str
    before: int
    after: int

    @property
    def change(self) -> int:
        return self.after - self.before


class Bar(Struct, frozen=True):
    """In a box 100 wide and 100 high. The numbers are text, so that no locale gives them a comma."""

    x: str
    y: str
    width: str
    height: str
    title: str


class Chart(Struct, frozen=True):
    bars: list[Bar]
    first: str
    last: str
    caption: str


class YearLine(Struct, frozen=True):
    year: int
    season: str
    is_new: bool
    adds: str


class Sample(Struct, frozen=True):
    """A row of the file, and the records that it becomes."""

    number: int
    cells: list[str]
    records: list[str]


class Preview(Struct, frozen=True):
    sentence: str
    action: str  # such as "Import 270 carcasses"; blank if nothing would change
    chart: Chart | None
    samples: list[Sample]
    changes: str  # how many stored records it changes and removes
    differences: list[tuple[str, str, str]]  # what happens, the stored record, and the file's
    amendments: int
    account: list[tuple[int, str]]  # rows, and what became of them
    totals: list[Total]
    warnings: list[Finding]
    warning_count: int
    years: list[YearLine]
    signature: str  # of all that it would store

    @property
    def rows(self) -> int:
        return sum(rows for rows, _ in self.account)


class Page(Struct, frozen=True):
    revision: int
    sheet: Control | None
    sheet_name: str
    kind: Control
    headings: list[str]
    questions: list[Control]
    divisions: list[Group]
    unit: str  # of their numbers
    filters: list[FilterControl]
    more_filters: list[str]
    values: list[Group]
    columns: list[Control]
    lab_parts: list[tuple[str, str, bool]]  # name, label, taken
    other_years: int
    every_year: bool
    source: str | None  # the file whose recipe it follows; blank for a mapping of 0.2.0
    is_of_populations: bool  # whether it is better imported on the program's Populations page
    errors: list[Finding]
    more_errors: int
    notes: list[Finding]
    more_notes: int
    preview: Preview | None
    notice: str = ""

    @property
    def controls(self) -> list[Control]:
        values = [control for group in self.values for control in group.controls]
        return [self.kind, *self.questions, *self.columns, *values]

    @property
    def folded(self) -> list[Group]:
        return [group for group in self.divisions if group.is_folded]

    @property
    def open_columns(self) -> list[Control]:
        """The unused columns of numbers that nobody has looked at yet."""
        return [control for control in self.columns if control.needed]

    @property
    def asks_of_divisions(self) -> bool:
        return any(group.needed for group in self.divisions) or bool(self.open_columns)

    @property
    def is_settled(self) -> bool:
        needed = [control for control in (self.kind, *self.questions) if control.needed and not control.value]
        return not (self.errors or needed or self.asks_of_divisions)

    @property
    def can_import(self) -> bool:
        return self.is_settled and self.preview is not None and bool(self.preview.action)

    @property
    def leaves_out_carcasses(self) -> bool:
        return any(name == "recoveries" and not taken for name, _, taken in self.lab_parts)


class Ending(Struct, frozen=True):
    """How an upload ended: with errors, or with a message and perhaps a new season."""

    message: str = ""
    errors: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    season_id: int | None = None
