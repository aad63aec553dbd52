"""One sample number or head label on two fish, or two of them run together."""

from collections.abc import Iterator
from itertools import product

import pandas as pd

from surveys.checks.subject import Kind, Subject, place_words, repeats, rows_of
from surveys.format.columns import TAG_COLUMNS
from surveys.format.findings import Finding

REPEATED_SAMPLE = Kind(
    "sample_repeated", "Sample number used twice", "The lab's age may go to the wrong fish."
)
REPEATED_HEAD = Kind("head_repeated", "Head label used twice", "The lab's tag code may go to the wrong fish.")
TOO_LONG = Kind("label_too_long", "Label far longer than the others", "The lab's result may match no fish.")
KINDS = (REPEATED_SAMPLE, REPEATED_HEAD, TOO_LONG)

LONGER_BY = 4  # characters, than the median label
MOST_LONG = 5  # more long labels than this are a series of their own


def check(subject: Subject) -> Iterator[Finding]:
    for column, kind in (("sample", REPEATED_SAMPLE), ("head", REPEATED_HEAD)):
        labelled = _labelled(subject, column)
        yield from _too_long(labelled, column)
        again = repeats(labelled, column)
        same_fish = pd.Series(False, again.index)
        for own, earlier in product(TAG_COLUMNS, repeat=2):
            same_fish |= (again[own] != "") & (again[own] == again[f"first_{earlier}"])
        another_fish = again[~same_fish]
        for file, row, label, day, reach in rows_of(
            another_fish, "file", "row", column, "first_date", "first_reach"
        ):
            message = f"{column} {label} was already used {place_words(day, reach)}"
            yield kind.warn(file, row, column, message, label=label, first=day)
    females = subject.data.fecundity
    for row, label in rows_of(females[females.duplicated("sample")], "Index", "sample"):
        message = f"sample {label} already has a fecundity record"
        yield REPEATED_SAMPLE.warn("fecundity", row, "sample", message, label=label)


def _too_long(labelled: pd.DataFrame, column: str) -> Iterator[Finding]:
    lengths = labelled[column].map(len).astype(float)
    long = labelled[lengths >= lengths.quantile(0.5, interpolation="lower") + LONGER_BY]
    if len(long) <= MOST_LONG:
        for file, row, label in rows_of(long, "file", "row", column):
            yield TOO_LONG.warn(
                file, row, column, f"{column} {label} is far longer than the others", label=label
            )


def _labelled(subject: Subject, column: str) -> pd.DataFrame:
    files = {"tagging": subject.data.tagging, "recoveries": subject.data.recoveries}
    labelled = [
        fish.loc[fish[column].to_numpy() != "", [column, *TAG_COLUMNS, "date", "reach"]].assign(file=file)
        for file, fish in files.items()
    ]
    return pd.concat(labelled).reset_index(names="row").sort_values("date", kind="stable")
