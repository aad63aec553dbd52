"""Release 0.2.0 stored tables without roles. Their wording can never change, so it can stand in for them."""

import re

from msgspec.structs import replace

from estimates.reports.age_notation import subscripted
from estimates.reports.document import Chart, Column, Role, Table

_ROLE_OF_GROUP: dict[str, Role] = {
    "Unmarked": "remainder",
    "Tagged, adipose present": "remainder",
    "Tagged, in the estimate": "adjusted",
}
_ROLE_OF_HEADING: dict[str, Role] = {
    "Area": "place",
    "Stream": "place",
    "Total": "sum",
    "All": "sum",
    "Applied": "sum",
    "In counted hours": "refinement",
    "Age": "age",
}
_PLACE_AND_YEARS = re.compile(r"([^,]+)(?:, (?:all areas|([A-ZÀ-Ý].*?)))?(?:, (\d{4}–\d{4}))?\.")


def with_roles(block: Table | Chart, year: int) -> Table | Chart:
    """Return a table or chart of release 0.2.0 as later releases describe it."""
    years = f"up to {year}" if " by year" in block.caption else ""
    if isinstance(block, Chart):
        return replace(block, years=years)
    table = replace(block, columns=tuple(replace(c, role=_role(c)) for c in block.columns), years=years)
    if table.key == "jacks-by-age":
        table = replace(table, notes=tuple(map(subscripted, table.notes)))
    is_of_a_place = table.key.startswith(("age-composition", "earlier-years"))
    if is_of_a_place and (parts := _PLACE_AND_YEARS.fullmatch(table.caption)):
        return replace(table, brief_caption=parts[1], place=parts[2] or "", years=parts[3] or years)
    return table


def _role(column: Column) -> Role:
    if column.groups and column.groups[-1].endswith("at age"):
        return "of_one_age"
    return _ROLE_OF_GROUP.get(", ".join(column.groups)) or _ROLE_OF_HEADING.get(column.heading, "")
