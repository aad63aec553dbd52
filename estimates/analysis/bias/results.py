"""What a bias test found, and the counts that it rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from estimates.analysis.matching.field_counts import FEWEST_RECAPTURES
from estimates.stats.petersen import Floats, round_half_up
from estimates.stats.proportions import SMALL_EXPECTED, compare_proportions, departures
from estimates.stats.significance import Significance, Untestable

Sample = Literal["tagging", "recovery", "other"]
Kind = Literal[
    "statistical",
    "period",
    "location",
    "size",
    "sex",
    "gear",
    "stress",
    "tag_loss",
    "clips",
    "cwt_loss",
    "ageing",
]
Statistic = Literal["chi_square", "kolmogorov_smirnov", "t"]


class Topic(NamedTuple):
    """Which sample a test judges, and for what. Carcasses judge the tagging, and tags the recovery."""

    sample: Sample
    kind: Kind


class Rate(NamedTuple):
    """A stratum's proportion, rounded to the `decimals` with which it is printed."""

    label: str
    percent: float
    decimals: int

    def __str__(self) -> str:
        return f"{self.label} ({self.percent:.{self.decimals}f}%)"


@dataclass(frozen=True)
class Judgement:
    """For one sex, or for all (""). `detail` is the direction of a bias, or why there was no test."""

    sex: str
    outcome: Literal["bias", "clear", "untested"]
    detail: str = ""
    result: Significance | None = None
    remedied: bool = False  # the plan already excludes the fish concerned
    high: tuple[Rate, ...] = ()  # the strata that stand out in a test of proportions
    low: tuple[Rate, ...] = ()
    mean_lengths: tuple[float, ...] = ()  # in mm, of the two groups in a test of lengths


@dataclass(frozen=True)
class BiasTest:
    topic: Topic
    of: str
    between: str
    judgements: tuple[Judgement, ...]
    statistic: Statistic = "chi_square"
    figure: tuple[str, str] | None = None  # the quantity and group of its figures
    area: str = ""  # if it takes in only one
    among: str = ""  # what its strata are, where a name such as "Middle" does not say: "sections"
    can_exclude: bool = False  # a rule of the plan could leave the affected fish out

    @property
    def subject(self) -> str:
        return f"{self.between} in {self.area}" if self.area else self.between

    @property
    def biases(self) -> tuple[Judgement, ...]:
        return tuple(judgement for judgement in self.judgements if judgement.outcome == "bias")

    @property
    def was_made(self) -> bool:
        return any(judgement.outcome != "untested" for judgement in self.judgements)


@dataclass(frozen=True)
class Measure:
    """A proportion's name and its two counts, with the reason for no test when none or all are hits.

    `basis` says which fish it takes in: those in C, those in M, or every release.
    """

    name: str
    hits: str
    totals: str
    when_none: str
    when_all: str
    basis: Literal["examined", "marked", "released", ""] = ""
    decimals: int = 1
    counts_marks: bool = False  # its hits are marks recovered


@dataclass(frozen=True, eq=False)
class Proportions:
    """Hits and totals by [stratum, sex]. `sums` are the totals by sex, if the strata's were rounded."""

    measure: Measure
    labels: tuple[str, ...]
    sexes: tuple[str, ...]
    hits: Floats
    totals: Floats
    sums: Floats | None = None

    @property
    def has_contrast(self) -> bool:
        """Whether a table of these would compare anything."""
        return bool(self.hits.any() and np.count_nonzero(self.totals.sum(1)) > 1)

    def grouped(self, groups: Mapping[str, Sequence[int]]) -> "Proportions":
        """Pool strata under new labels; strata in no group are left out."""
        members = np.zeros((len(groups), len(self.labels)))
        for row, strata in enumerate(groups.values()):
            members[row, list(strata)] = 1
        return replace(
            self, labels=tuple(groups), hits=members @ self.hits, totals=members @ self.totals, sums=None
        )

    def test(
        self, topic: Topic, between: str, figure: tuple[str, str] | None = None, when_alone: str = ""
    ) -> BiasTest:
        """The chi-square test of each sex. `when_alone` explains a lack of strata to compare."""
        judgements = tuple(self._judgement(column, when_alone) for column in range(len(self.sexes)))
        return BiasTest(topic, self.measure.name, between, judgements, figure=figure)

    def _judgement(self, column: int, when_alone: str) -> Judgement:
        sex, hits, totals = self.sexes[column], self.hits[:, column], self.totals[:, column]
        try:
            result = compare_proportions(hits, totals)
        except Untestable:
            return Judgement(sex, "untested", self._why_untested(column, when_alone))
        occupied = np.flatnonzero(totals)
        departure = departures(hits[occupied], totals[occupied])
        rates = hits[occupied] / totals[occupied]
        # The surest departure may not be the furthest, which a reader will see in the table: name both.
        is_large = totals[occupied] * hits.sum() / totals.sum() >= SMALL_EXPECTED
        high, low = (
            tuple(
                self._rate(occupied[at], column)
                for at in _furthest_and_surest(rates * sign, departure * sign, is_large)
            )
            for sign in (1, -1)
        )
        direction = f"high for {' and '.join(map(str, high))}, low for {' and '.join(map(str, low))}"
        marks = float(hits.sum()) if self.measure.counts_marks else None
        return replace(judge(sex, result, direction, marks), high=high, low=low)

    def _why_untested(self, column: int, when_alone: str) -> str:
        if when_alone and np.count_nonzero(self.totals.sum(1)) < 2:
            return when_alone
        occupied = np.flatnonzero(self.totals[:, column])
        if len(occupied) > 1:
            return self.measure.when_all if self.hits[:, column].any() else self.measure.when_none
        return f"All are in one group ({self.labels[occupied[0]]})." if len(occupied) else "There are none."

    def _rate(self, row: int, column: int) -> Rate:
        decimals = self.measure.decimals
        rate = round_half_up(10 ** (2 + decimals) * self.hits[row, column] / self.totals[row, column])
        return Rate(self.labels[row], float(rate) / 10**decimals, decimals)


class Effort(NamedTuple):
    is_in_sets: bool  # or else in days worked
    by_stratum: Sequence[int | None]


@dataclass(frozen=True, eq=False)
class Comparison:
    """One table of proportions with its tests."""

    key: str
    by: str
    counts: Proportions
    tests: tuple[BiasTest, ...]
    effort: Effort | None = None
    notes: tuple[str, ...] = ()
    periods: str = ""  # the name of the period set, if the strata are periods
    names_periods: bool = False  # it has to, to tell this set from others

    @property
    def tested_sexes(self) -> set[str]:
        return {each.sex for test in self.tests for each in test.judgements if each.outcome != "untested"}

    @property
    def was_tested(self) -> bool:
        return bool(self.tested_sexes)


def _furthest_and_surest(rates: Floats, departure: Floats, is_large: np.ndarray) -> tuple[int, ...]:
    """Return the stratum most surely above the rest, after a higher one if that is large enough to judge."""
    surest = int(departure.argmax())
    furthest = int(np.where(is_large, rates, -np.inf).argmax())
    return (furthest, surest) if is_large[furthest] and rates[furthest] > rates[surest] else (surest,)


def judge(sex: str, result: Significance, direction: str, marks: float | None = None) -> Judgement:
    """Return the outcome of a test. If it rests on recovered `marks`, a handful of them shows no bias."""
    if not result.significant:
        return Judgement(sex, "clear", "", result)
    if marks is not None and marks < FEWEST_RECAPTURES:
        reason = f"Fewer than {FEWEST_RECAPTURES} marks were recovered, which is too few to show a bias."
        return Judgement(sex, "untested", reason, result)
    return Judgement(sex, "bias", direction, result)


def not_made(topic: Topic, of: str, between: str, reason: str) -> BiasTest:
    return BiasTest(topic, of, between, (Judgement("", "untested", reason),))
