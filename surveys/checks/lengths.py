"""A length that no spawner of the species has, or that is not in millimetres."""

from collections.abc import Iterator

from surveys.checks.subject import Kind, Subject, rows_of
from surveys.format.columns import FECUNDITY, LENGTH_NAMES, RECOVERIES, TAGGING
from surveys.format.findings import Finding

OUT_OF_RANGE = Kind(
    "length_out_of_range", "Length outside the species' range", "The length is used as it was recorded."
)
WRONG_UNIT = Kind("length_in_wrong_unit", "Length in the wrong unit", "The length is read as millimetres.")
KINDS = (OUT_OF_RANGE, WRONG_UNIT)

# Wide on purpose, from a small jack to a very large adult: they catch slips, not unusual fish.
FORK_RANGES_MM = {
    "sockeye": (250, 850),
    "chinook": (200, 1500),
    "coho": (200, 1000),
    "chum": (400, 1100),
    "pink": (300, 800),
    "steelhead": (300, 1200),
}
ANY_SPECIES_MM = (150, 1600)
SHARE_OF_FORK = {
    "fork_length_mm": 1.0,
    "poh_length_mm": 0.8,
    "standard_length_mm": 0.9,
    "mid_eye_length_mm": 0.92,
    "total_length_mm": 1.04,
}
OTHER_UNITS_MM = {"centimetres": 10.0, "inches": 25.4}


def length_range(species: str, column: str) -> tuple[int, int]:
    named = (limits for name, limits in FORK_RANGES_MM.items() if name in species.lower())
    shortest, longest = next(named, ANY_SPECIES_MM)
    return round(shortest * SHARE_OF_FORK[column]), round(longest * SHARE_OF_FORK[column])


def check(subject: Subject) -> Iterator[Finding]:
    for file in (TAGGING, RECOVERIES, FECUNDITY):
        frame = subject.data.frame(file)
        for column in (name for name in LENGTH_NAMES if name in file.by_name):
            limits = length_range(subject.data.info.species, column)
            odd = frame.loc[(frame[column] < limits[0]) | (frame[column] > limits[1]), [column]]
            for row, length in rows_of(odd, "Index", column):
                kind, reason = _warning(length, *limits)
                message = f"a {LENGTH_NAMES[column]} of {length:g} mm {reason}"
                yield kind.warn(file.name, row, column, message, length=length)


def _warning(length: float, shortest: int, longest: int) -> tuple[Kind, str]:
    for unit, millimetres in OTHER_UNITS_MM.items():
        if shortest <= length * millimetres <= longest:
            return WRONG_UNIT, f"looks like {unit}, which would be {length * millimetres:.0f} mm"
    return OUT_OF_RANGE, f"is outside the {shortest} to {longest:,} mm expected of the species"
