"""Read and write season.toml, and a plan as plain data."""

import re
import tomllib
from datetime import date
from typing import Any, Literal, TypeVar, get_args, get_origin

import msgspec
import tomli_w

from surveys.format.findings import FormatError
from surveys.format.plan import Plan, SeasonInfo
from surveys.format.populations import Places, PopulationSettings

FILENAME = "season.toml"
# These belong to the plan, but stand beside [plan] in the file.
_OWN_TABLES = ("periods", "strata", "open_population")

LONGEST_TEXT, LONGEST_WORD, DEEPEST = 500_000, 250, 16
# A closing quote is optional, so that text which lacks one is still scanned only once.
_TOKEN = re.compile(
    "|".join(
        (
            r'"""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)',
            r"'''.*?(?:'{3,5}|\Z)",
            r'"(?:\\.|[^"\\\n])*"?',
            r"'[^'\n]*'?",
            r"#[^\n]*",
            r"(?P<mark>[\[\]{}=,\n])",
            r"(?P<bare>[^\s\[\]{}=,#\"']+)",
        )
    ),
    re.DOTALL,
)

Settings = TypeVar("Settings", Plan, SeasonInfo, PopulationSettings)


def load_toml(text: str) -> dict[str, Any]:
    _check_limits(text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise FormatError.because(f"this is not valid TOML: {error}", FILENAME) from error


def _check_limits(text: str) -> None:
    """tomllib recurses for each bracket, and its memory grows with the square of a dotted key's parts."""
    if len(text) > LONGEST_TEXT:
        raise FormatError.because(f"the text is over the limit of {LONGEST_TEXT:,} characters", FILENAME)
    depth = dots = 0
    for token in _TOKEN.finditer(text):
        word = token["bare"] or ""
        if mark := token["mark"]:
            depth, dots = depth + (mark in "[{") - (mark in "]}"), 0
        dots += word.count(".")
        if max(depth, dots) > DEEPEST:
            cause = f"brackets or a dotted key go more than {DEEPEST} deep"
        elif len(word) > LONGEST_WORD:
            cause = f"a key or number is over {LONGEST_WORD} characters long"
        else:
            continue
        line = text.count("\n", 0, token.start()) + 1
        raise FormatError.because(f"on line {line}, {cause}", FILENAME)


def parse_season_toml(text: str) -> tuple[SeasonInfo, Plan]:
    document = load_toml(text)
    if "\\u0000" in text or "\\U00000000" in text:
        raise FormatError.because("the text holds a null character", FILENAME)
    plan = document.pop("plan", {})
    if not isinstance(plan, dict):
        raise FormatError.because("plan must be a table, headed [plan]", FILENAME)
    plan |= {name: document.pop(name) for name in _OWN_TABLES if name in document}
    for name in PopulationSettings.__struct_fields__:
        document.pop(name, None)
    return convert_settings(document, SeasonInfo, FILENAME), convert_settings(plan, Plan, FILENAME)


def parse_population_settings(text: str, places: Places) -> PopulationSettings:
    """Return the file's goals and identifiers, which must be of the season's own areas and streams."""
    settings = convert_settings(load_toml(text), PopulationSettings, FILENAME)
    problems, seen = [], set()
    for goal in settings.goal:
        areas = places.areas_named(goal.area)
        if not areas:
            problems.append(f"a goal is of area “{goal.area}”, but the season has no such area")
        elif (areas, goal.from_year) in seen:
            problems.append(f"two goals of one area hold from {goal.from_year}; keep one")
        seen.add((areas, goal.from_year))
    for identifiers in settings.population:
        if identifiers.stream not in places.streams_of(places.whole):
            problems.append(f"a population is of stream “{identifiers.stream}”, which no reach is on")
    if problems:
        raise FormatError.because(problems[0], FILENAME, "invalid_setting")
    return settings


def format_season_toml(info: SeasonInfo, plan: Plan, populations: PopulationSettings | None = None) -> str:
    keys = msgspec.to_builtins(plan, builtin_types=[date])
    tables = {name: keys.pop(name) for name in _OWN_TABLES if name in keys}
    document = msgspec.to_builtins(info, builtin_types=[date]) | {"plan": keys} | tables
    document |= msgspec.to_builtins(populations or {})
    return tomli_w.dumps(_without_empty_tables(document))


def convert_settings(values: Any, kind: type[Settings], file: str = "") -> Settings:
    """Build a Plan or SeasonInfo from plain data, or raise FormatError naming the key at fault."""
    try:
        return msgspec.convert(values, kind)
    except msgspec.ValidationError as error:
        raise FormatError.because(_explain(str(error), kind), file, "invalid_setting") from error


def _without_empty_tables(table: dict[str, Any]) -> dict[str, Any]:
    pruned = {key: _without_empty_tables(v) if isinstance(v, dict) else v for key, v in table.items()}
    return {key: value for key, value in pruned.items() if value != {}}


def _explain(error: str, kind: type[Settings]) -> str:
    cause, _, path = error.partition(" - at `$.")
    key = path.rstrip("`")
    cause = re.sub(r"^Object contains unknown field `(.*)`", r"there is no key named “\1”", cause)
    cause = re.sub(r"^Object missing required field `(.*)`", r"the key “\1” is required", cause)
    if invalid := re.fullmatch(r"Invalid enum value '(.*)'", cause):
        allowed = ", ".join(_allowed_words(kind, key))
        cause = f"“{invalid[1]}” is not one of {allowed}"
    cause = cause.replace("`", "").replace(" | null", "")
    return f"{key}: {cause}" if key else cause


def _allowed_words(kind: Any, key: str) -> list[str]:
    for name in re.findall(r"[a-z_]+", key):
        kind = next(f.type for f in msgspec.structs.fields(_innermost(kind)) if f.name == name)
    return list(get_args(_innermost(kind)))


def _innermost(annotation: Any) -> Any:
    """Unwrap tuples and optionals down to a settings class or a list of words."""
    while get_origin(annotation) not in (None, Literal):
        annotation = get_args(annotation)[0]
    return annotation
