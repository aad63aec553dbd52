"""An escapement estimate: its strata, and totals over any of them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from estimates.analysis.fieldwork.sex_samples import COUNTED_SURVEYS
from estimates.analysis.findings import Finding
from estimates.analysis.replicates import central_limits
from estimates.analysis.strata.counted_areas import Part, Whole, spread_of_parts
from estimates.analysis.strata.groups import Group
from estimates.stats.petersen import Z_95, Floats
from surveys.format.plan import Plan

ADULT = "adult"
NO_LIMITS = "no_limits"  # the error left out of a sum's limits when one of its parts has none
_MOST_BLIND = 0.1  # of a total


@dataclass(frozen=True)
class Stratum:
    """One method's estimate or count of a group of fish, or the `problem` that leaves it without one.

    Limits that are not N ± 1.96 SE are kept in `limits`. A constant has none. Strata whose errors are
    not independent, such as the sexes of one fitted model, give joint replicates in `draws`, and their
    limits and those of their sums are then read from these. The sexes of an area that was estimated whole
    name it in `part_of`, and share its error and its findings.
    """

    group: Group
    method: str
    estimate: float | None
    variance: float = 0.0
    limits: tuple[float, float] | None = None
    problem: Finding | None = None
    warnings: tuple[Finding, ...] = ()
    is_constant: bool = False
    draws: Floats | None = field(default=None, compare=False, repr=False)
    part_of: Whole | None = None
    counted: float = 0.0  # of such a part, as in `Part`
    common_error: float = 0.0  # a standard error beyond `variance` that moves all such strata together
    is_blind: bool = False  # it rests on no recapture, so resampling shows no error in it
    is_minimum: bool = False  # its counts are known to have missed part of the run
    is_stated: bool = False  # it is the analyst's own figure
    errors_left_out: tuple[str, ...] = ()  # the factors whose error is unknown, and so not in its limits

    @property
    def area(self) -> str:
        return self.group.area

    @property
    def sex(self) -> str:
        return self.group.sex

    @property
    def label(self) -> str:
        return self.group.label

    @property
    def part(self) -> Part:
        return Part(self.estimate or 0.0, self.counted)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Its problem and its warnings, with itself as their subject."""
        found = (self.problem, *self.warnings) if self.problem else self.warnings
        subject = self.area if self.group.survey in COUNTED_SURVEYS else self.label
        return tuple(replace(finding, subject=subject) for finding in found)


def distinct_findings(strata: Iterable[Stratum]) -> list[tuple[Finding, bool]]:
    """Each finding once, though several strata share it, with whether it leaves them an estimate."""
    pairs = ((finding, stratum.estimate is not None) for stratum in strata for finding in stratum.findings)
    return list(dict.fromkeys(pairs))


def without_estimate(group: Group, method: str, problem: Finding) -> Stratum:
    return Stratum(group, method, None, problem=problem)


@dataclass(frozen=True)
class StrataSum:
    """The sum of the strata that have an estimate; `missing` are those that have none."""

    estimate: float
    lower: float
    upper: float
    variance: float
    strata: tuple[Stratum, ...]
    missing: tuple[Stratum, ...]

    @property
    def is_constant(self) -> bool:
        is_exact = self.lower == self.upper  # as when every part of an exact count is in it
        return all(stratum.is_constant or (stratum.part_of and is_exact) for stratum in self.strata)

    @property
    def has_warning(self) -> bool:
        return bool(self.missing) or any(stratum.warnings for stratum in self.strata)

    @property
    def errors_left_out(self) -> tuple[str, ...]:
        codes = [code for stratum in self.strata for code in stratum.errors_left_out]
        if any(stratum.is_stated for stratum in self.strata):
            codes.append(NO_LIMITS)
        return tuple(dict.fromkeys(codes))


@dataclass(frozen=True)
class Escapement:
    strata: tuple[Stratum, ...]
    pools_adults_only: bool = False  # a stratum of pooled sexes holds no separate jacks

    @property
    def areas(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(stratum.area for stratum in self.strata))

    @cached_property
    def _by_area(self) -> dict[str, list[Stratum]]:
        by_area: dict[str, list[Stratum]] = {}
        for stratum in self.strata:
            by_area.setdefault(stratum.area, []).append(stratum)
        return by_area

    def within(self, areas: Collection[str]) -> "Escapement":
        """Return the part that covers these areas, which is empty if they would split a pooled stratum."""
        wanted = set(areas)
        strata = [stratum for area in dict.fromkeys(areas) for stratum in self._by_area.get(area, [])]
        pooled = [s for s in self._by_area.get("", []) if not wanted.isdisjoint(s.group.areas)]
        if not all(wanted.issuperset(stratum.group.areas) for stratum in pooled):
            return replace(self, strata=())
        return replace(self, strata=(*pooled, *strata))

    def select(self, area: str = "", sex: str = "") -> tuple[Stratum, ...]:
        """The strata that make up a figure: "" means all, and `sex` may be "adult".

        Nothing is selected where the figure would need part of a pooled stratum.
        """
        strata = self._by_area.get(area, []) if area else self.strata
        if not sex:
            return tuple(strata)
        if any(not stratum.sex for stratum in strata) and not (sex == "jack" and self.pools_adults_only):
            pooled_adults = sex == ADULT and all(stratum.sex or self.pools_adults_only for stratum in strata)
            return tuple(s for s in strata if s.sex in ("", "male", "female")) if pooled_adults else ()
        if sex == ADULT:
            return tuple(stratum for stratum in strata if _holds_only_adults(stratum.group))
        return tuple(stratum for stratum in strata if stratum.sex == sex)

    def total(self, area: str = "", sex: str = "") -> StrataSum | None:
        return add_up(self.select(area, sex))


def _holds_only_adults(group: Group) -> bool:
    """Fish of unknown sex are adults where their area's jacks were counted apart."""
    if group.sex == "unknown":
        return "female" in group.sexes and "jack" not in group.sexes
    return group.sex in ("male", "female")


class _Spread(NamedTuple):
    """How far the limits lie from an estimate, and its standard error."""

    below: float
    above: float
    error: float


def add_up(strata: Sequence[Stratum]) -> StrataSum | None:
    """Return the sum of the strata that have an estimate, or None if none has.

    The lower limit is never below the fish handled.
    """
    known = tuple(stratum for stratum in strata if stratum.estimate is not None)
    if not known:
        return None
    missing = tuple(stratum for stratum in strata if stratum.estimate is None)
    uses_draws = has_basis(known) and any(stratum.draws is not None for stratum in known)
    estimate, spread, floor = _size(known), _spread_of_sum(known, uses_draws), fewest_possible(known)
    if not uses_draws and all(stratum.sex == "jack" and stratum.warnings for stratum in known):
        # Only recaptures can show that the fish tagged as jacks were jacks, and these have too few.
        floor -= sum(stratum.group.tags for stratum in known if not stratum.is_constant)
    lower = max(estimate - spread.below, floor, 0.0)
    return StrataSum(estimate, lower, estimate + spread.above, spread.error**2, known, missing)


def _spread_of_sum(strata: Sequence[Stratum], uses_draws: bool) -> _Spread:
    """Return the spread of a sum, whose four kinds of error are independent on each side."""
    drawn, published, divided = [], [], []
    for stratum in strata:
        if uses_draws and stratum.draws is not None:
            drawn.append(stratum)
        elif stratum.part_of:
            divided.append((stratum.part_of, stratum.part))
        else:
            published.append(stratum)
    common = sum(stratum.common_error for stratum in strata)
    spreads = (
        _from_draws(drawn),
        _as_published(published),
        spread_of_parts(divided),
        _Spread(Z_95 * common, Z_95 * common, common),
    )
    return _Spread(*np.linalg.norm(spreads, axis=0).tolist())


def has_basis(strata: Sequence[Stratum]) -> bool:
    """False where much of their sum rests on no recapture."""
    return _size([stratum for stratum in strata if stratum.is_blind]) <= _MOST_BLIND * _size(strata)


def fewest_possible(strata: Sequence[Stratum]) -> float:
    """The fish that were counted or handled, though never more than the estimate."""
    return sum(
        min(stratum.estimate or 0.0, np.inf if stratum.is_constant else stratum.group.handled)
        for stratum in strata
    )


def _size(strata: Sequence[Stratum]) -> float:
    return sum(stratum.estimate or 0.0 for stratum in strata)


def _as_published(strata: Sequence[Stratum]) -> _Spread:
    """Variances add, or the limits themselves where strata have their own."""
    spread = Z_95 * sum(stratum.variance for stratum in strata if stratum.limits is None) ** 0.5
    own = [(stratum.estimate or 0.0, *stratum.limits) for stratum in strata if stratum.limits]
    return _Spread(
        below=spread + sum(estimate - lower for estimate, lower, _ in own),
        above=spread + sum(upper - estimate for estimate, _, upper in own),
        error=sum(stratum.variance for stratum in strata) ** 0.5,
    )


def _from_draws(strata: Sequence[Stratum]) -> _Spread:
    if not strata:
        return _Spread(0, 0, 0)
    draws, estimate = np.sum([np.asarray(stratum.draws) for stratum in strata], axis=0), _size(strata)
    lower, upper = central_limits(draws)
    return _Spread(max(estimate - lower, 0), max(upper - estimate, 0), float(draws.std()))


def escapement_of(strata: Iterable[Stratum], plan: Plan) -> Escapement:
    return Escapement(tuple(strata), pools_adults_only=plan.jacks != "separate")
