"""A source is a file that is uploaded again and again, such as the fence log. It is known by its headings."""

import hashlib
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from surveys.format.columns import RECORD_FILES
from surveys.format.reading.applying import Reading
from surveys.format.reading.known import Known
from surveys.format.reading.proposing.headings import heading_row
from surveys.format.reading.reader import confirmed_recipe
from surveys.format.reading.recipe import ABOVE, BLANK, LEAVE_OUT
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.spellings import squeezed
from surveys.format.reading.table import distinct_titles
from surveys.format.reading.uses import uses_of
from surveys.imports.models import Decisions, ImportedFile, RememberedMapping
from surveys.models import Season

_ALIKE = 0.7  # the share of their headings that two versions of a source have in common
_NO_VALUE = (BLANK, ABOVE, LEAVE_OUT)


class Source(NamedTuple):
    """How the program last read a sheet with these headings."""

    decisions: Decisions
    name: str = ""  # of that file; blank for a mapping that 0.2.0 remembered
    new_columns: tuple[str, ...] = ()
    has_same_name: bool = False


def to_remember(decisions: Decisions, readings: list[Reading]) -> Decisions:
    """Return the decisions that hold for the source's later files."""
    recipe = confirmed_recipe(readings[0], decisions.choices)
    # A count or a date that was corrected is wrong in this file alone.
    for use, column in uses_of(readings[0].file).items():
        if column.kind != "text" and not column.choices and use in recipe.values:
            recipe.values[use] = {text: to for text, to in recipe.values[use].items() if to in _NO_VALUE}
    return replace(decisions, choices=recipe, parts=None, version="", expected="", every_year=False)


def are_alike(headings: list[str], others: list[str]) -> bool:
    return len(set(headings) & set(others)) >= _ALIKE * len({*headings, *others}) > 0


def find_source(season: Season, sheet: Sheet, name: str, kind: str, known: Known) -> Source | None:
    """Return the program's source that is most like this sheet. A `kind` that is given must be its own."""
    rows = [distinct_titles(row) for row in sheet.first_rows]
    earlier = ImportedFile.objects.filter(batch__season__program=season.program_id, undone=False)
    found = []
    for imported in earlier.exclude(source=0).select_related("batch__season").defer("amended", "removed"):
        titles = next((row for row in rows if are_alike(row, imported.headings)), None)
        if titles and kind in ("", imported.decided["kind"]):
            new = tuple(title for title in titles if title not in imported.headings)
            has_same_name = (imported.batch.name, imported.decided["sheet"]) == (name, sheet.name)
            merit = not new, imported.batch.season_id == season.pk, has_same_name, imported.pk
            found.append((merit, new, imported))
    if not found:
        return _mapping_of_0_2_0(season, sheet, kind, known)
    (_, _, has_same_name, _), new, imported = max(found)
    decisions = msgspec.convert(imported.decided, Decisions)
    if not has_same_name:  # another reach's file may well have the same headings
        decisions.choices.constants.pop("reach", None)
    _fit_to_season(decisions, known, _run_of(imported.batch.season) == _run_of(season))
    return Source(decisions, imported.batch.name, new, has_same_name)


def _run_of(season: Season) -> tuple[str, set[str]]:
    return season.species.casefold(), set(season.reaches.values_list("stream_name", flat=True))


def _fit_to_season(decisions: Decisions, known: Known, is_same_run: bool) -> None:
    """Forget what was decided for another species, or for places that this season lacks."""
    recipe = decisions.choices
    if not is_same_run:
        recipe.filters = {title: rule for title, rule in recipe.filters.items() if not rule.why}
        for use in ("species", "stock", "area"):
            recipe.values.pop(use, None)
    for use, places in (("reach", known.reaches or ()), ("tagged_in", known.areas)):
        for text, place in list(recipe.values.get(use, {}).items()):
            if place not in (*places, *_NO_VALUE) or (
                place == LEAVE_OUT and text in places and not is_same_run
            ):
                del recipe.values[use][text]
    if recipe.constants.get("reach") not in (known.reaches or ()):
        recipe.constants.pop("reach", None)


def _mapping_of_0_2_0(season: Season, sheet: Sheet, kind: str, known: Known) -> Source | None:
    digests = set()
    for top in {heading_row(sheet, file) for file in RECORD_FILES}:
        digests.add(hashlib.sha256(" ".join(sorted(map(squeezed, sheet.rows[top]))).encode()).hexdigest())
    found = RememberedMapping.objects.filter(program=season.program_id, headings_digest__in=digests).last()
    if found is None or kind not in ("", found.decided.get("kind")):
        return None
    decisions = msgspec.convert(found.decided, Decisions)
    _fit_to_season(decisions, known, is_same_run=False)
    return Source(decisions, has_same_name=True)
