"""Read capture histories: a row for each tagged carcass, and a column for each occasion."""

import re
from pathlib import Path

from estimates.standalone.cells import Line, count_in, number_or_none, read_lines, refusal
from estimates.stats.capture_histories import CHOPPED, FEWEST_OCCASIONS, LEFT, UNSEEN
from surveys.format.findings import FormatError

_CODES = (UNSEEN, LEFT, CHOPPED)
_NUMBERED = re.compile(r"(\D*?)[ _.]*(\d{1,3})")
_COUNT_NAMES = ("count", "freq", "frequency")
_MEANINGS = "0 (not seen), 1 (left tagged) or 2 (chopped)"


def read_histories(path: Path) -> tuple[list[list[int]], list[float]]:
    """The codes by [row, occasion], and the carcasses that each row stands for."""
    lines = read_lines(path)
    try:
        columns, tally, body = _layout(lines)
        if not body:
            raise ValueError("there are no histories below the headings")
        codes = [[_code(line, column) for column in columns] for line in body]
        return codes, [1 if tally is None else count_in(line, tally) for line in body]
    except ValueError as error:
        raise FormatError.because(str(error), path.name) from error


def _layout(lines: list[Line]) -> tuple[list[int], int | None, list[Line]]:
    """The columns of the occasions, that of the count if there is one, and the rows of histories."""
    if lines and all(number_or_none(cell) in _CODES for cell in lines[0].cells):
        return list(range(max(len(line.cells) for line in lines))), None, lines
    for at, line in enumerate(lines):
        if columns := _occasion_columns(line):
            tally = next((i for i, name in enumerate(line.cells) if name.lower() in _COUNT_NAMES), None)
            return columns, tally, [other for other in lines[at + 1 :] if other.cells != line.cells]
        if any(number_or_none(cell) is not None for cell in line.cells[2:]):
            break
    raise ValueError(f"no headings name {FEWEST_OCCASIONS} or more occasions, like s1, s2, s3")


def _occasion_columns(line: Line) -> list[int]:
    """The largest family of headings that differ only in a number, in the order of those numbers."""
    families: dict[str, list[tuple[int, int]]] = {}
    for column, name in enumerate(line.cells):
        if match := _NUMBERED.fullmatch(name.lower()):
            families.setdefault(match[1], []).append((int(match[2]), column))
    prefix = max(families, key=lambda name: len(families[name]), default="")
    family = sorted(families.get(prefix, ()))
    numbers = [number for number, _ in family]
    if len(family) < FEWEST_OCCASIONS:
        return []
    if numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        if not prefix:
            return []  # a row of data, not of headings
        raise ValueError(f"row {line.number}: an occasion's number is missing or repeated in the headings")
    return [column for _, column in family]


def _code(line: Line, column: int) -> int:
    number = number_or_none(line.cell(column))
    if number is None or number not in _CODES:
        raise refusal(line, column, _MEANINGS)
    return int(number)
