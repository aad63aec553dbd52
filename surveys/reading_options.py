"""The flags that settle what a file leaves ambiguous, for every command that reads a season."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec
import tomli_w

from surveys.checks import KINDS, season_warnings
from surveys.format.columns import FILES
from surveys.format.data import SeasonData
from surveys.format.findings import MOST_LISTED, Finding, FormatError
from surveys.format.read import read_files, season_from
from surveys.format.reading.applying import Reading
from surveys.format.reading.reader import confirmed_recipe
from surveys.format.reading.recipe import ASK, BLANK, COUNTS, LEAVE_OUT, ONE_FISH, QUESTIONS, Filter, Recipe
from surveys.format.reading.sheets import decode, read_file
from surveys.format.reading.sources import open_path
from surveys.format.reading.uses import possible_meanings, uses_of
from surveys.format.season_toml import load_toml

_ASKED = {name: question for name, question in QUESTIONS.items() if question.has_flag}
_PREFACE = """\
# How each file of the season is read. Edit it, and give it back with --recipe.
# Under `columns`, a heading has its use, or "" for none.
# Under `meanings`, each value of an unused column is "(counts)", "(leave out)", or what it says of its row,
# such as "sex=jack", "direction=down", "usable=no" or "removals.purpose=broodstock".
# Replace every "(to be answered)". docs/reference/recipes.md has the rest.

"""


def _flag(question: str) -> str:
    return f"--{question.replace('_', '-')}"


def _pair(text: str) -> tuple[str, str]:
    heading, equals, value = text.rpartition("=")
    if not heading or not equals:
        raise ArgumentTypeError(f"“{text}” needs a heading, then =, then a value")
    return heading.strip(), value.strip()


def add_reading_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("when the files leave it open")
    for name, question in _ASKED.items():
        group.add_argument(_flag(name), choices=list(question.answers), help=f"{question.label.lower()}…")
    group.add_argument(
        "--count-column", metavar="HEADING", help=f"the column that counts the fish of a row, or {ONE_FISH}"
    )
    for flag, metavar, explanation in (
        ("--column", "HEADING=NAME", "read a column as one of ours, or with no name, leave it unused"),
        ("--value", "NAME:TEXT=VALUE", "in our column of this name, read a text as this value"),
        ("--only", "HEADING=VALUE", "take only the rows with this value; repeat it for more values"),
    ):
        group.add_argument(flag, metavar=metavar, type=_pair, action="append", help=explanation)
    group.add_argument("--recipe", metavar="FILE", type=Path, help="read the files as this recipe says")
    group.add_argument(
        "--save-recipe", metavar="FILE", type=Path, help="write how the files were read, to edit or reuse"
    )


def _from_flags(options: dict[str, Any]) -> Recipe:
    wanted: dict[str, tuple[str, ...]] = {}
    for heading, value in options.get("only") or ():
        wanted[heading] = (*wanted.get(heading, ()), value)
    answers: dict[str, Any] = {name: options.get(name) or "" for name in (*_ASKED, "count_column")}
    filters = {heading: Filter("only", values) for heading, values in wanted.items()}
    values: dict[str, dict[str, str]] = {}
    for where, value in options.get("value") or ():
        name, _, text = where.partition(":")
        values.setdefault(name, {})[text] = value
    return Recipe(columns=dict(options.get("column") or ()), values=values, filters=filters, **answers)


def _remedy(finding: Finding) -> str:
    column = f'"{finding.column}"' if " " in finding.column else finding.column
    if finding.code in _ASKED:
        return f"; say which with {_flag(finding.code)} ({' or '.join(_ASKED[finding.code].answers)})"
    if finding.code == "invalid_value":
        return _remedy_for_a_value(finding, column)
    return {
        "count_column": f"; say which with --count-column {column}, or --count-column {ONE_FISH}",
        "which_rows": f"; choose with --only {column}=VALUE",
        "no_rows": f"; choose other rows with --only {column}=VALUE" if column else "",
        "missing_column": f"; if another heading does, name it with --column HEADING={column}",
        "meaning": "; write the recipe with --save-recipe FILE, answer there, and give it back with --recipe",
        "new_column": f"; give it a use with --column {column}=NAME, or none with --column {column}=",
        "divides_fish": f". If some should not be, use --only {column}=VALUE, or edit --save-recipe FILE",
        "nothing_recorded": "; name one with --column HEADING=NAME",
        "repeated_column": "; leave one unused with --column HEADING=",
    }.get(finding.code, "")


def _remedy_for_a_value(finding: Finding, column: str) -> str:
    ways = []
    if name := finding.context.get("read_as"):
        ways.append(f"say what it means with --value {name}:TEXT=VALUE")
    if "guessed" in finding.context:
        ways.append(f"leave the column unused with --column {column}=")
    return "; correct it, or " + ", or ".join(ways) if ways else ""


def _load_recipes(path: Path | None) -> dict[str, Recipe]:
    if path is None:
        return {}
    try:
        document = load_toml(decode(read_file(path), path.name)[0])
        recipes = msgspec.convert(document, dict[str, Recipe], str_keys=True)
    except (OSError, FormatError, msgspec.ValidationError) as error:
        cause = error.findings[0].message if isinstance(error, FormatError) else error
        raise FormatError.because(f"this recipe cannot be read: {cause}", str(path)) from error
    for name, recipe in recipes.items():
        if problem := _recipe_problem(name, recipe):
            raise FormatError.because(f"under [{name}], {problem}", str(path))
    return recipes


def _recipe_problem(name: str, recipe: Recipe) -> str:
    """Return what is wrong with a recipe that a person has edited, or a blank."""
    if name not in FILES:
        return f"there is no such table; ours are {', '.join(FILES)}"
    allowed = [([*recipe.columns.values()], ["", *uses_of(FILES[name])])]
    allowed += [([getattr(recipe, key)], ["", *question.answers]) for key, question in QUESTIONS.items()]
    for meanings in recipe.meanings.values():
        stated = [meaning for meaning in meanings.values() if not meaning.startswith("mark=")]
        allowed.append((stated, [COUNTS, LEAVE_OUT, BLANK, ASK, *possible_meanings(FILES[name])]))
    for texts, choices in allowed:
        for text in set(texts) - set(choices):
            return f"“{text}” is not one of {', '.join(filter(None, choices))}"
    return ""


def _save_recipes(path: Path, readings: dict[str, Reading], decided: dict[str, Recipe]) -> None:
    recipes = {name: confirmed_recipe(reading, decided[name]) for name, reading in readings.items()}
    try:
        path.write_text(
            _PREFACE + tomli_w.dumps(msgspec.to_builtins(recipes, str_keys=True)), encoding="utf-8"
        )
    except OSError as error:
        raise FormatError.because(f"the recipe cannot be written: {error.strerror}", str(path)) from error


def read_with_options(path: Path, options: dict[str, Any], tell: Callable[[str], None]) -> SeasonData:
    recipes, flags = _load_recipes(options.get("recipe")), _from_flags(options)
    decided = {name: recipes.get(name, Recipe()).updated(flags) for name in FILES}
    try:
        source = open_path(path)
        readings = read_files(source, decided)
        if saved := options.get("save_recipe"):  # even with errors, since editing it is a way to settle them
            _save_recipes(saved, readings, decided)
            tell(f"The recipe is in {saved}")
        data = season_from(source, readings)
    except FormatError as error:
        raise FormatError([replace(f, message=f.message + _remedy(f)) for f in error.findings]) from error
    notes = sorted(data.reading_notes, key=lambda note: note.level != "warning")
    for note in notes[: 5 * MOST_LISTED]:
        tell(f"Warning: {note}{_remedy(note)}" if note.level == "warning" else str(note))
    if more := len(notes[5 * MOST_LISTED :]):
        tell(f"and {more:,} more notes")
    for line in _warning_summary(data):
        tell(line)
    return data


def _warning_summary(data: SeasonData) -> Iterator[str]:
    """At the command line nobody sees the data-quality page, so each kind is told once."""
    by_code: dict[str, list[Finding]] = {}
    for warning in season_warnings(data):
        by_code.setdefault(warning.code, []).append(warning)
    for code, (first, *others) in by_code.items():
        more = f" (and {len(others):,} more)" if others else ""
        yield f"Warning: {first}{more}. {KINDS[code].treatment}"
