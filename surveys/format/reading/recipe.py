"""A recipe: all that has to be decided to turn a sheet into records, as plain data.

docs/reference/recipes.md describes each field. Recipes are stored, so fields are only ever added.
"""

from typing import Any, Literal, NamedTuple

from msgspec import Struct, structs

# What a text can be taken for, besides a value.
LEAVE_OUT = "(leave out)"
BLANK = "(blank)"
ABOVE = "(as above)"
COUNTS = "(counts)"  # its rows are imported as they are
ASK = "(to be answered)"

OTHERS = "(all others)"  # in place of a text: every one that is not understood
ONE_FISH = "none"  # in place of the heading of a column of counts
RUN_YEAR = "Year of the run"  # in place of a heading: the year that a row's date and year column give
OTHER_YEARS = "of other years"

FilterMode = Literal["all", "only", "except", "range", "ask"]


class Filter(Struct, frozen=True, omit_defaults=True):
    """Which rows to take, by one column. A range includes its ends, and either may be blank."""

    mode: FilterMode = "all"
    values: tuple[str, ...] = ()
    low: str = ""
    high: str = ""
    why: str = ""  # follows "3 rows", if the filter picks out the season's year, species or streams
    seen: tuple[str, ...] = ()  # the column's values when the filter was confirmed


class Recipe(Struct, omit_defaults=True, forbid_unknown_fields=True):
    """A use is one of `uses.uses_of`. What a person has decided so far is a recipe with gaps."""

    columns: dict[str, str] = {}  # heading: its use, or "" for none
    values: dict[str, dict[str, str]] = {}  # use: {text: the value that it stands for}
    constants: dict[str, str] = {}  # use: the text for every row that has none
    filters: dict[str, Filter] = {}  # by heading
    meanings: dict[str, dict[str, str]] = {}  # heading: {text: what it says of its row, like "sex=jack"}
    units: dict[str, str] = {}  # by heading
    kind: str = ""  # the name of a record file
    row_is: Literal["", "fish", "redd"] = ""  # blank where a row says how many it stands for
    count_column: str = ""  # a heading, or ONE_FISH
    is_confirmed: bool = False  # by a person, so that a value which it does not list is a new one
    rows_above: int = 0  # the headings
    skipped_rows: dict[int, str] = {}  # row number: words that follow "3 rows"

    # The answers to QUESTIONS.
    date_order: str = ""
    length_unit: str = ""
    weight_unit: str = ""
    decimal_mark: str = ""
    fractions: str = ""
    marked_tallies: str = ""
    blank_count: str = ""
    sex_codes: str = ""
    age_notation: str = ""
    whole_ages: str = ""
    year_means: str = ""
    near_stock: str = ""
    carcass_tags: str = ""
    unnumbered_fish: str = ""
    counted_minutes: str = ""
    running_totals: str = ""
    same_day: str = ""
    empty_rows: str = ""
    faulty_rows: str = ""

    def updated(self, later: "Recipe") -> "Recipe":
        """Return a copy of this recipe, with whatever `later` says in place of its own."""
        return Recipe(**_merged(structs.asdict(self), structs.asdict(later), keeps_blanks=False))


def _merged(earlier: dict[Any, Any], later: dict[Any, Any], keeps_blanks: bool = True) -> dict[Any, Any]:
    merged = {}
    for key, value in (earlier | later).items():
        if isinstance(value, dict):
            merged[key] = _merged(earlier.get(key, {}), later.get(key, {}))
        else:
            merged[key] = value if value or keeps_blanks else earlier[key]
    return merged


class Question(NamedTuple):
    """What a file can leave open. Each is a control on the page, and most are flags too."""

    label: str
    answers: dict[str, str]
    has_flag: bool = True


QUESTIONS = {
    "date_order": Question(
        "Dates are written", {"day": "Day first: 7/9 is 7 September", "month": "Month first: 7/9 is 9 July"}
    ),
    "length_unit": Question("Lengths are in", {"mm": "Millimetres", "cm": "Centimetres", "in": "Inches"}),
    "weight_unit": Question("Weights are in", {"g": "Grams", "kg": "Kilograms", "lb": "Pounds"}),
    "decimal_mark": Question("The decimal mark is", {".": "A point: 1.5", ",": "A comma: 1,5"}),
    "fractions": Question(
        "Counts with decimals", {"round": "Round them, and keep their total", "refuse": "Correct each one"}
    ),
    "marked_tallies": Question(
        "Marked fish are",
        {"within": "Within the count of their sex", "besides": "Besides the count of their sex"},
    ),
    "blank_count": Question(
        "A blank count is", {"none": "Not counted: leave the row out", "one": "One fish"}
    ),
    "sex_codes": Question("Sex 1 is", {"male": "Male, and 2 is female", "female": "Female, and 2 is male"}),
    "age_notation": Question(
        "Ages are written",
        {
            "gilbert-rich": "Gilbert-Rich: 4.2 is four years old",
            "european": "European: 1.2 is four years old",
        },
    ),
    "whole_ages": Question(
        "An age such as 4 is",
        {
            "sub1": "Total age; to sea in the first year (4.1)",
            "sub2": "Total age; to sea in the second year (4.2)",
            "sub3": "Total age; to sea in the third year (4.3)",
            "part": "A part age: keep it, but do not use it",
        },
    ),
    "year_means": Question(
        "The year column gives",
        {"run": "The run: January belongs to the autumn before", "calendar": "The calendar year of the date"},
    ),
    "near_stock": Question(
        "A stock spelt nearly like the season's is", {"own": "The season's stock", "stray": "Another stock"}
    ),
    "carcass_tags": Question(
        "Tag numbers are",
        {"applied": "Put on at their first row, and found at later ones", "found": "All found on carcasses"},
    ),
    "unnumbered_fish": Question(
        "Fish with no tag number were",
        {"released": "Released without a tag", "tagged": "Tagged, with no number recorded"},
        has_flag=False,
    ),
    "counted_minutes": Question(
        "Each time of day is",
        {f"{minutes}": f"The start of a {minutes}-minute count" for minutes in (5, 10, 15, 20, 30, 60)}
        | {"all-day": "When fish passed, in a watch kept all day"},
    ),
    "running_totals": Question(
        "Each day's count is", {"daily": "That day's fish", "running": "The season's total so far"}
    ),
    "same_day": Question(
        "Rows of the same day and place", {"add": "Add them up", "keep": "Keep them apart"}, has_flag=False
    ),
    "empty_rows": Question(
        "Rows that record nothing", {"leave-out": "Leave them out", "keep": "Import them"}, has_flag=False
    ),
    "faulty_rows": Question("Rows that cannot be stored", {"leave-out": "Leave them out"}, has_flag=False),
}
