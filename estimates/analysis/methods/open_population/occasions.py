"""Group the days of a carcass survey into occasions."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.periods import as_days, span_label
from estimates.stats.petersen import Floats

MOST_AUTOMATIC = 20
LONGEST_PASS_DAYS = 5


@dataclass(frozen=True, eq=False)
class Occasions:
    days: tuple[np.ndarray, ...]  # the survey days of each

    def __len__(self) -> int:
        return len(self.days)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(span_label(days[0].item(), days[-1].item()) for days in self.days)

    @property
    def intervals(self) -> Floats:
        """Days from the middle of each occasion to the middle of the next."""
        return np.diff([days.astype(float).mean() for days in self.days])

    def assign(self, dates: pd.Series) -> np.ndarray:
        firsts = np.array([days[0] for days in self.days[1:]], dtype="datetime64[D]")
        return np.searchsorted(firsts, as_days(dates), side="right")


def survey_occasions(analysis: Analysis, reaches: list[str]) -> Occasions:
    """The plan's occasions, less any on which these reaches were not surveyed; or one for each pass."""
    visits = analysis.data.visits
    visits = visits[visits["activity"].isin(("tagging", "recovery"))]
    records = (visits, analysis.fish.handled, analysis.data.recoveries)
    worked = pd.concat([rows.loc[rows["reach"].isin(reaches), ["date", "reach"]] for rows in records])
    covered: dict[date, set[str]] = {}
    for day, reach in zip(as_days(worked["date"]).tolist(), worked["reach"].tolist(), strict=True):
        covered.setdefault(day, set()).add(reach)
    days, planned = as_days(np.array(sorted(covered))), analysis.plan.open_population.occasions
    numbers = (
        np.searchsorted(as_days(np.array(planned[1:])), days, side="right") if planned else _passes(covered)
    )
    if not planned and len(set(numbers)) > MOST_AUTOMATIC:
        numbers = _blocks(days)
    return Occasions(tuple(days[numbers == number] for number in np.unique(numbers)))


def _passes(covered: dict[date, set[str]]) -> np.ndarray:
    """A pass goes on while each day covers new reaches, or at most finishes one from the day before."""
    numbers, number = [], 0
    began, done = date.min, set[str]()
    for day in sorted(covered):
        reaches = covered[day]
        again = reaches & done
        finishes = len(again) == 1 < len(reaches) and again <= covered.get(day - timedelta(1), set())
        if (day - began).days >= LONGEST_PASS_DAYS or (again and not finishes):
            number, began, done = number + 1, day, set()
        done |= reaches
        numbers.append(number)
    return np.array(numbers, dtype=int)


def _blocks(days: np.ndarray) -> np.ndarray:
    """Blocks of equal length, the shortest that leave few enough occasions."""
    elapsed = (days - days[0]).astype(int)
    length = 2
    while len(np.unique(elapsed // length)) > MOST_AUTOMATIC:
        length += 1
    return np.asarray(elapsed // length)
