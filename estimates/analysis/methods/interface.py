"""What a way of estimating must say of itself, and give."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import numpy as np
from numpy.random import Generator

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import census_leverage
from estimates.analysis.fieldwork.stated_rates import StatedRate, relative_error
from estimates.analysis.figure import Figure, figure_cells
from estimates.analysis.findings import Finding
from estimates.analysis.methods.type_criteria import Criterion, mark_recapture_criteria
from estimates.analysis.replicates import REPLICATES, lognormal
from estimates.analysis.strata.groups import MARK_RECAPTURE, Group, season_groups
from estimates.analysis.strata.results import Stratum, escapement_of, without_estimate
from estimates.stats.petersen import Floats

Cause = Literal["period", "location", "size", "sex", "tag_loss"]  # of bias


@dataclass(frozen=True, eq=False)
class Course:
    """An estimate and its 95% limits as they stood at the end of each day."""

    days: np.ndarray
    estimates: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class Evidence:
    """What one method's fit shows about the bias of the plan's estimate."""

    cause: Literal["clear", "possible", "none"]  # how surely the records show a reason for a bias
    relative_variance: float  # of the ratio of the two estimates, if the plan's is unbiased
    blind_spots: tuple[Finding, ...] = ()  # ways in which these records could hide a bias


class Method(ABC):
    """It holds no season: results are remembered by `Analysis.part`, and so is any working of its own."""

    key: str  # its name in a plan and in a stratum
    survey = MARK_RECAPTURE  # the reaches that it can serve
    rank = 50  # its place in lists
    adoptable = True
    is_recommended = False  # the one that stands beside the plan's, and that the verdict judges by
    uses_every_carcass = False  # even those of unknown sex that Petersen's C leaves out
    allows_for: frozenset[Cause] = frozenset()
    assumes: tuple[str, ...] = ()  # codes, worded like findings
    stated_rates: tuple[StatedRate, ...] = ()  # those that it shrinks with; their errors are added for it
    figure: tuple[str, str] | None = None  # the quantity and group under which its estimates are listed

    def groups(self, analysis: Analysis) -> list[Group]:
        return [group for group in analysis.part(season_groups) if group.survey == self.survey]

    def applies(self, analysis: Analysis) -> bool:
        """Whether it is worth showing for this season. If not, its strata still say why they are empty."""
        return bool(self.groups(analysis))

    def is_planned_for(self, analysis: Analysis, group: Group) -> bool:
        """Whether it serves one of its groups when nothing is adopted."""
        return False

    @abstractmethod
    def estimate(self, analysis: Analysis) -> Sequence[Stratum]:
        """One stratum for each of `groups`, in order, with an estimate or the reason for none."""

    def strata(self, analysis: Analysis) -> tuple[Stratum, ...]:
        """`estimate`, computed once. A fault in it leaves only this method without an estimate."""
        return analysis.part(self._attempted)

    def _attempted(self, analysis: Analysis) -> tuple[Stratum, ...]:
        strata = analysis.attempt(self.key, lambda: self.estimate(analysis))
        if strata is None:
            strata = [without_estimate(group, self.key, Finding("fault")) for group in self.groups(analysis)]
        if not strata or not (error := relative_error(analysis.plan, self.stated_rates)):
            return tuple(strata)
        error *= census_leverage(analysis)
        return tuple(replace(s, common_error=error * (s.estimate or 0)) for s in strata)

    def replicates(self, analysis: Analysis, strata: Sequence[Stratum], random: Generator) -> Floats:
        """By [replicate, stratum], for those of its strata that are in use and have an estimate above zero.

        They make the full limits, so they carry every error that the method knows of. By default they are a
        stratum's own `draws`, or else are drawn apart from its variance.
        """

        def drawn(stratum: Stratum) -> Floats:
            if stratum.draws is not None:
                return stratum.draws
            size = stratum.estimate or 0.0
            return lognormal(size, stratum.variance / size**2, random.standard_normal(REPLICATES))

        return np.column_stack([drawn(stratum) for stratum in strata])

    def evidence(self, analysis: Analysis) -> Evidence | None:
        """Return what the verdict needs in order to judge another estimate by this one, if it can say."""
        return None

    def carcass_weights(self, analysis: Analysis) -> Floats | None:
        """The fish of the run that one carcass stands for, by row of `Fish.carcasses`; None if all alike."""
        return None

    def type_criteria(self, analysis: Analysis, strata: Sequence[Stratum]) -> Iterator[Criterion]:
        """What holds one area's strata to their NuSEDS estimate type."""
        return mark_recapture_criteria(analysis, strata)

    def live_weights(self, analysis: Analysis) -> Floats | None:
        """The same for the fish caught at tagging, by row of `Fish.handled`."""
        return None

    def weight_replicates(self, analysis: Analysis, kinds: np.ndarray, size: int) -> Floats | None:
        """By [replicate, kind], what multiplies the weight of each kind of carcass; None if it is known.

        `kinds` has one of `size` kinds, or OUTSIDE, for each row of `Fish.carcasses`.
        """
        return None

    def course(self, analysis: Analysis) -> Course | None:
        return None

    def daily_fish(self, analysis: Analysis) -> dict[str, dict[date, float]]:
        """Return the net fish that passed on each day, for each area of which it counts the passage."""
        return {}

    def figures(self, analysis: Analysis) -> Iterator[Figure]:
        """By default its estimates, under `figure`. A sum is given only when all of its strata have one."""
        if self.figure is None or not self.applies(analysis):
            return
        quantity, group = self.figure
        escapement = escapement_of(self.strata(analysis), analysis.plan)
        for area, sex in figure_cells(escapement.areas):
            if (total := escapement.total(area, sex)) and not total.missing:
                yield Figure(quantity, area, sex, group, total.estimate)
                yield Figure(f"{quantity}_lower", area, sex, group, total.lower)
                yield Figure(f"{quantity}_upper", area, sex, group, total.upper)
