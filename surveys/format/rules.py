"""What is impossible to store in one row. Forms, the API and imports all ask here."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from surveys.format.columns import FIRST_YEAR, FISH_LABELS, LAST_YEAR, SCARS, Column, RecordFile
from surveys.format.findings import Finding

Values = Mapping[str, Any]

AGE_PATTERN = re.compile(r"([1-9][0-9]?)\.([0-9])")
SHORTEST_CODE = 6


def row_errors(file: RecordFile, values: Values) -> list[Finding]:
    """Check typed values, defaults filled in; a blank is "" or None."""
    errors = [
        _error("invalid_value", column.name, problem)
        for column in file.columns
        if (problem := value_problem(column, values.get(column.name)))
    ]
    return errors or combination_errors(file, values)


def combination_errors(file: RecordFile, values: Values) -> list[Finding]:
    """What is impossible among values that are each valid."""
    return [error for rule in _RULES.get(file.name, ()) for error in rule(values)]


def value_problem(column: Column, value: Any) -> str:
    """Why a typed value cannot go in a column, or "" when it can."""
    if value is None or value == "":
        return "a value is required" if column.required else ""
    if column.choices and value not in column.choices:
        return f"“{value}” is not one of {', '.join(map(str, column.choices))}"
    if column.is_text and len(value) > column.max_length:
        return f"the text is longer than {column.max_length:,} characters"
    if column.is_text and "\x00" in value:
        return "the text holds a null character"
    if column.kind == "date" and not FIRST_YEAR <= value.year <= LAST_YEAR:
        return f"{value} is not between the years {FIRST_YEAR} and {LAST_YEAR}"
    if column.kind in ("integer", "number") and not column.minimum <= value <= column.maximum:
        if isinstance(value, float) and math.isnan(value):
            return "the value is not a number"
        return f"{value} is not between {column.minimum:.10g} and {column.maximum:.10g}"
    return ""


def age_problem(age: str) -> str:
    match = AGE_PATTERN.fullmatch(age)
    if match and int(match[2]) <= int(match[1]):
        return ""
    return f"“{age}” is not a Gilbert-Rich age, written total.freshwater like 4.2"


def is_total_age(age: str) -> bool:
    """Return whether an age is only a number of years, such as 4."""
    return re.fullmatch("[1-9]|1[0-9]", age) is not None


def listed_tags(tag_numbers: str) -> list[str]:
    """The numbers in a resurvey's `tag_numbers`, which are separated by semicolons or commas."""
    return [tag for part in re.split("[;,]", tag_numbers) if (tag := part.strip())]


def _either_tag(values: Values) -> str:
    return values.get("tag") or values.get("second_tag") or ""


def _error(code: str, column: str, message: str) -> Finding:
    return Finding("error", code, message, column=column)


def _labelled_fish_is_single(values: Values) -> Iterator[Finding]:
    label = next((name.replace("_", " ") for name in FISH_LABELS if values.get(name)), None)
    if label and values["count"] != 1:
        message = f"a row with a {label} number is one fish, but the count is {values['count']}"
        yield _error("labelled_tally", "count", message)


def _scars_are_known(values: Values) -> Iterator[Finding]:
    for scar in values["scars"].split(";") if values.get("scars") else ():
        if scar not in SCARS:
            yield _error("invalid_value", "scars", f"“{scar}” is not one of {', '.join(SCARS)}")


def _tag_number_means_a_mark(values: Values) -> Iterator[Finding]:
    if (tag := _either_tag(values)) and values["mark"] == "none":
        yield _error("tag_without_mark", "mark", f"the carcass has tag {tag} but its mark is none")


def _left_carcass_is_numbered(values: Values) -> Iterator[Finding]:
    if values["disposition"] == "left" and not _either_tag(values):
        message = "a carcass left in place needs a tag number, or it would be counted again"
        yield _error("left_without_tag", "disposition", message)


def _tags_within_examined(values: Values) -> Iterator[Finding]:
    if values["tags_found"] > values["examined"]:
        message = f"{values['tags_found']} tags were found on only {values['examined']} carcasses"
        yield _error("more_tags_than_carcasses", "tags_found", message)


def _numbers_within_tags_found(values: Values) -> Iterator[Finding]:
    if (listed := len(listed_tags(values.get("tag_numbers") or ""))) > values["tags_found"]:
        message = f"more tag numbers are listed ({listed}) than tags were found ({values['tags_found']})"
        yield _error("more_numbers_than_tags", "tag_numbers", message)


def _holding_within_live(values: Values) -> Iterator[Finding]:
    holding, live = values.get("holding") or 0, values.get("live") or 0
    if holding > live:
        message = f"holding fish are part of the live count, but {holding} are holding and {live} are live"
        yield _error("more_holding_than_live", "holding", message)


def _age_is_readable(values: Values) -> Iterator[Finding]:
    if values.get("age") and (problem := age_problem(values["age"])):
        yield _error("invalid_age", "age", problem)


def _age_or_total_age(values: Values) -> Iterator[Finding]:
    if not is_total_age(values["age"]):
        yield from _age_is_readable(values)


def _code_is_whole(values: Values) -> Iterator[Finding]:
    if values.get("code") and len(values["code"]) < SHORTEST_CODE:
        message = f"tag code “{values['code']}” is under {SHORTEST_CODE} characters; keep its leading zeros"
        yield _error("short_code", "code", message)


def _code_goes_with_result(values: Values) -> Iterator[Finding]:
    if not values["result"]:
        yield _error("invalid_value", "result", "a value is required")
    elif values["result"] == "decoded" and not values.get("code"):
        yield _error("decoded_without_code", "code", "a decoded head needs its tag code")
    elif values["result"] != "decoded" and values.get("code"):
        yield _error("code_without_decode", "code", f"a head with result {values['result']} has no tag code")


_RULES: dict[str, tuple[Callable[[Values], Iterator[Finding]], ...]] = {
    "tagging": (_labelled_fish_is_single, _scars_are_known),
    "recoveries": (_labelled_fish_is_single, _tag_number_means_a_mark, _left_carcass_is_numbered),
    "resurveys": (_tags_within_examined, _numbers_within_tags_found),
    "walks": (_holding_within_live,),
    "ages": (_age_is_readable,),
    "history_ages": (_age_or_total_age,),
    "fecundity": (_age_is_readable,),
    "cwt_decodes": (_code_goes_with_result, _code_is_whole),
    "cwt_releases": (_code_is_whole,),
}
