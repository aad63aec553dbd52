"""Read a sheet from end to end: propose a recipe, apply it, and say what a person should know."""

from collections.abc import Iterator

from msgspec import structs

from surveys.format.columns import RecordFile
from surveys.format.data import make_frame
from surveys.format.findings import Finding
from surveys.format.reading.applying import Reading, apply, rows
from surveys.format.reading.known import Known
from surveys.format.reading.lab_files import MERGED, LabFile
from surveys.format.reading.proposing import propose, propose_lab_rows
from surveys.format.reading.proposing.draft import Draft
from surveys.format.reading.recipe import COUNTS, OTHER_YEARS, OTHERS, Recipe
from surveys.format.reading.sheets import Sheet
from surveys.format.reading.table import MOST_FINDINGS, Table
from surveys.format.reading.uses import count_use


def read_table(
    sheet: Sheet, file: RecordFile, known: Known, decided: Recipe, is_reviewed: bool = False
) -> Reading:
    """Return what a sheet gives, by what is `decided` and by proposals for the rest.

    Unless a person reviews the result, its unused columns are kept, and a misspelt heading is refused.
    """
    if not sheet.rows:
        empty = Finding("error", "empty", "the file is empty, without even headings", sheet.name)
        return Reading(file, make_frame(file, []), findings=[empty])
    draft = Draft(sheet, file, known, decided, is_reviewed)
    propose(draft)
    reading = apply(sheet, draft.recipe, known, keeps_unused=not is_reviewed)
    # A column that is being asked about cannot be read yet, which need not be said twice.
    asked = {finding.column for finding in draft.said if finding.level == "error"}
    applied = [f for f in reading.findings if f.level != "error" or not f.column or f.column not in asked]
    reading.findings = [*sheet.notes, *draft.said, *applied]
    if not is_reviewed:
        reading.findings += _unused_columns(reading, decided, sheet.name)
    reading.left_out, reading.assumed = sheet.left_out | reading.left_out, draft.assumed
    if reading.errors:
        reading.frame, reading.related = make_frame(file, []), {}
    return reading


def _unused_columns(reading: Reading, decided: Recipe, name: str) -> Iterator[Finding]:
    """Say in words what the Import page shows, since nobody sees one here."""
    spoken_of = {finding.column for finding in reading.findings}
    counts_fish = count_use(reading.file) in reading.file.by_name
    for title, use in reading.recipe.columns.items():
        fish, meanings = reading.fish_by_value.get(title, {}), reading.recipe.meanings.get(title, {})
        if use or not any(reading.columns[title].distinct):
            continue
        if decided.is_confirmed and title not in decided.columns:
            yield Finding("error", "new_column", "the recipe does not have this column", name, column=title)
        elif (
            counts_fish
            and len(fish) > 1
            and title not in decided.meanings
            and set(meanings.values()) == {COUNTS}
        ):
            listed = ", ".join(f"{text or 'blank'} {total:,.0f}" for text, total in fish.items())
            message = f"this column is not used, and the fish of all its values were counted: {listed}"
            yield Finding("warning", "divides_fish", message, name, column=title)
        elif title not in (*spoken_of, *reading.recipe.filters):
            message = "this is not a column of ours: it is kept, but not used"
            yield Finding("note", "unknown_column", message, name, column=title)


def confirmed_recipe(reading: Reading, decided: Recipe) -> Recipe:
    """Return the recipe for later files of the same source, without what was true of this file alone."""
    recipe = structs.replace(
        reading.recipe.updated(Recipe()), is_confirmed=True, rows_above=0, skipped_rows={}
    )
    recipe.units, recipe.year_means, recipe.filters = decided.units, decided.year_means, {}
    for question in reading.assumed - {"date_order", "age_notation"}:
        setattr(recipe, question, "")
    recipe.constants = {use: text for use, text in decided.constants.items() if use != "date"}
    # An empty column may yet turn out to hold something.
    for title in [title for title, use in recipe.columns.items() if not use and title not in decided.columns]:
        if title in reading.columns and not any(reading.columns[title].distinct):
            del recipe.columns[title]
    for title, rule in reading.recipe.filters.items():
        if title in decided.filters and rule.why != OTHER_YEARS and rule.mode in ("all", "only", "except"):
            seen = reading.columns[title].distinct if title in reading.columns else []
            recipe.filters[title] = structs.replace(rule, seen=tuple(dict.fromkeys([*rule.seen, *seen])))
    for use, values in recipe.values.items():
        if OTHERS in values and use in reading.by_use:
            values |= dict.fromkeys(reading.by_use[use].others, values.pop(OTHERS))
    return recipe


def read_lab(lab: LabFile, known: Known, decided: Recipe, is_reviewed: bool = False) -> list[Reading]:
    """Return a reading for each kind of record in a lab's file. Its own columns choose its rows."""
    sheet, file = lab.sheet, lab.files[0]
    draft = Draft(sheet, file, known, structs.replace(decided, columns=lab.columns), is_reviewed)
    propose_lab_rows(draft)
    table = Table(sheet, draft.recipe, known)
    table.findings.clear()  # its cells are found by name, so a ragged row does no harm
    columns = rows.choose_rows(table)
    parts = {} if table.has_errors else lab.restated(table.numbers.tolist(), known)
    unfiltered = structs.replace(decided, filters={}, columns={}, meanings={}, is_confirmed=False)
    readings = [
        read_table(part, kind, known, unfiltered, is_reviewed) for kind, part in parts.items() if part.rows
    ]
    left_out = {why: numbers for part in parts.values() for why, numbers in part.left_out.items()}
    merged_rows = left_out.pop(MERGED, [])
    _warn_of_integrity(table)
    if not readings and not table.has_errors:
        table.say(
            "error", "no_rows", f"there is nothing to import: it has only rows {' and '.join(left_out)}"
        )
    readings = readings or [Reading(file, make_frame(file, []))]
    readings[0].findings[:0] = [*(f for f in draft.said if f.level == "warning"), *table.findings]
    for reading in readings:
        reading.columns, reading.recipe.filters = columns, draft.recipe.filters
        reading.left_out = reading.left_out | left_out | table.left_out
        reading.merged_rows |= dict.fromkeys(merged_rows, min(reading.frame.index, default=0))
    return readings


def _warn_of_integrity(table: Table) -> None:
    message = "the release agency warns that this group's study was disturbed, so its counts may be wrong"
    for heading in table.headings:
        if heading.key == "studyintegrity":
            for number in table.numbers[heading.cells.among("Ww")][:MOST_FINDINGS]:
                table.say("warning", "study_integrity", message, heading.text, number)
