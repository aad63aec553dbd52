"""What the rules share: a kind of warning, and the season with its tags matched up."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import pandas as pd

from surveys.format.data import SeasonData
from surveys.format.findings import Finding

_OF_A_FISH = ["tag", "date", "reach", "sex", "fork_length_mm", "poh_length_mm"]


@dataclass(frozen=True)
class Kind:
    """`treatment` says what the analysis does with the record while it stands as it is."""

    code: str
    title: str
    treatment: str

    def warn(self, file: str, row: int, column: str, message: str, **values: object) -> Finding:
        context = {name: str(value) for name, value in values.items()}
        return Finding("warning", self.code, message, file, row, column, context)


@dataclass(frozen=True, eq=False)
class Subject:
    data: SeasonData

    @cached_property
    def releases(self) -> pd.DataFrame:
        """The numbered tags that were applied, oldest first, each with its `row`."""
        tagging = self.data.tagging
        applied = tagging.loc[(tagging["fate"] == "tagged") & (tagging["tag"] != ""), _OF_A_FISH]
        return applied.reset_index(names="row").sort_values(["date", "row"])

    @cached_property
    def sightings(self) -> pd.DataFrame:
        """Recaptures and carcasses with a tag number, oldest first, and their releases as `release_*`.

        A number that was applied twice goes to its latest release by that day, as in the analysis.
        """
        tagging, recoveries = self.data.tagging, self.data.recoveries
        recaptures = tagging.loc[(tagging["fate"] == "recaptured") & (tagging["tag"] != ""), _OF_A_FISH]
        carcasses = recoveries.loc[recoveries["tag"] != "", [*_OF_A_FISH, "disposition"]]
        seen = pd.concat(
            [
                recaptures.assign(file="tagging", chopped=False),
                carcasses.assign(file="recoveries", chopped=carcasses["disposition"] == "chopped"),
            ]
        )
        seen = seen.reset_index(names="row").sort_values(["date", "chopped", "row"], ignore_index=True)
        releases = self.releases.add_prefix("release_")
        # The first release of a number also answers for whatever was seen before it.
        first = ~releases["release_tag"].duplicated()
        releases["since"] = releases["release_date"].mask(first, pd.Timestamp(date.min).as_unit("s"))
        return pd.merge_asof(
            seen,
            releases.sort_values("since", kind="stable"),
            left_on="date",
            right_on="since",
            left_by="tag",
            right_by="release_tag",
        )


def rows_of(frame: pd.DataFrame, *columns: str) -> Iterator[tuple[Any, ...]]:
    """Plain values of the columns, row by row; "Index" is the index, and dates come as `date`."""
    arrays = [(frame.index if name == "Index" else frame[name]).to_numpy() for name in columns]
    plain = [(array.astype("datetime64[D]") if array.dtype.kind == "M" else array) for array in arrays]
    return zip(*(array.tolist() for array in plain), strict=True)


def repeats(frame: pd.DataFrame, *key: str) -> pd.DataFrame:
    """Each row whose key came earlier in the frame, with the first such row's columns as `first_*`."""
    again = frame.duplicated(list(key))
    firsts = frame[~again].add_prefix("first_")
    return frame[again].merge(firsts, left_on=list(key), right_on=[f"first_{name}" for name in key])


def day_words(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def place_words(day: date, reach: str) -> str:
    return f"on {day_words(day)} in reach {reach}"
