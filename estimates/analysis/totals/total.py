"""The value itself, and sums of it.

Totals are stored with approved results, so a field may be added with a default, but never removed.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace as replace_fields
from math import hypot
from typing import Literal, get_args

from msgspec import Struct, field
from msgspec.structs import replace

from estimates.analysis.strata.results import NO_LIMITS
from estimates.analysis.verdict.result import Verdict

Fish = Literal["escapement", "natural_spawners", "removals", "return_to_river"]
# From the strongest to the weakest. "early" is a mid-run estimate of the whole run, which may rise or
# fall; "so_far" is the fish that have come until now.
Completeness = Literal["final", "stated", "early", "minimum", "so_far"]

# A part's warning, or a bias in it, is passed on to a sum only if it bears on this share of the sum.
WARNED_SHARE = 0.1
_BIASED_SHARE = 0.02


class UnlikeTotals(ValueError):
    """Two totals are of different kinds of fish, so they cannot be added or compared."""


class Total(Struct, frozen=True, omit_defaults=True):
    estimate: float

    # How precise it is.
    lower: float | None = None  # the 95% limits; None for an exact count, or where no error is known
    upper: float | None = None
    errors_left_out: tuple[str, ...] = ()  # of the limits; `words.py` has the codes

    # Which fish it covers.
    fish: Fish = "escapement"
    sex: str = ""  # "" is all fish, and "adult" is males and females
    areas: tuple[str, ...] = ()  # none is the whole season
    removals_included: float = 0.0  # fish in an escapement that were taken before they spawned
    unsexed_left_out: float = 0.0  # fish of unknown sex, some of which belong in a total of one sex

    # How complete it is.
    completeness: Completeness = "final"
    partial: bool = False  # a stratum has no estimate
    stated_fish: float = 0.0  # the part that the analyst stated

    # Whether to trust it.
    verdict: Verdict | None = None  # None where nothing was tested
    # The codes of the warnings that bear on much of it. Release 0.2.0 stored their labels.
    warnings: tuple[str, ...] = field(default=(), name="caveats")
    baseless: bool = False  # much of it rests on no recapture
    unreliable: bool = False  # any stratum carries a warning; only the API reports this

    @property
    def is_over(self) -> bool:
        return self.completeness not in ("early", "so_far")

    @property
    def is_floor(self) -> bool:
        """Whether the run is at least this large, and may be any amount larger."""
        return self.completeness in ("minimum", "so_far")

    @property
    def is_biased(self) -> bool:
        return self.verdict is not None and self.verdict.state == "biased"

    @property
    def is_in_question(self) -> bool:
        """Whether it is biased, or may be. A lack of lengths is too common to raise that question alone."""
        return (
            self.verdict is not None
            and self.verdict.state != "no_sign"
            and self.verdict.reason != "no_lengths"
        )

    @property
    def better(self) -> float:
        """The figure that the records point to, which is the estimate itself unless that is biased."""
        return self.verdict.better if self.verdict and self.is_biased else self.estimate

    @property
    def limits(self) -> tuple[float, float]:
        """The 95% limits. A total that has none is its own limits."""
        if self.lower is None or self.upper is None:
            return self.estimate, self.estimate
        return self.lower, self.upper

    @property
    def better_limits(self) -> tuple[float, float]:
        if self.verdict and self.is_biased:
            return self.verdict.better_lower, self.verdict.better_upper
        return self.limits

    @property
    def unknown_errors(self) -> tuple[str, ...]:
        """The errors left out that a reader must be told of. A bare figure claims no precision."""
        if self.lower is None:
            return tuple(code for code in self.errors_left_out if code != NO_LIMITS)
        return self.errors_left_out

    @property
    def precision_pct(self) -> float | None:
        """Half the width of the limits, as a share of the estimate."""
        if self.lower is None or self.upper is None or not self.estimate:
            return None
        return 50 * (self.upper - self.lower) / self.estimate

    def plus(self, fish: float) -> "Total":
        """Return the total with an exact number of fish added, or taken off if `fish` is negative."""
        return self._mapped(add=fish)

    def times(self, factor: float) -> "Total":
        """Return the total multiplied by an exact, positive factor."""
        return replace(
            self._mapped(factor=factor),
            removals_included=factor * self.removals_included,
            unsexed_left_out=factor * self.unsexed_left_out,
        )

    def _mapped(self, factor: float = 1, add: float = 0) -> "Total":
        def moved(number: float) -> float:
            return max(factor * number + add, 0.0)

        total = replace(self, estimate=moved(self.estimate))
        if self.stated_fish:
            total = replace(total, stated_fish=moved(self.stated_fish))
        if self.lower is not None and self.upper is not None:
            total = replace(total, lower=moved(self.lower), upper=moved(self.upper))
        if self.verdict and self.is_biased:
            numbers = ("in_use", "better", "better_lower", "better_upper")
            changes = {name: moved(getattr(self.verdict, name)) for name in numbers}
            total = replace(total, verdict=replace_fields(self.verdict, **changes))  # type: ignore[arg-type]
        return total


def recorded_total(
    number: float,
    lower: float | None = None,
    upper: float | None = None,
    fish: Fish = "natural_spawners",
    is_minimum: bool = False,
) -> Total:
    """Return the total of an earlier year, of which only a number and perhaps its limits are on record."""
    total = Total(number, fish=fish, completeness="minimum" if is_minimum else "final")
    if lower is None or upper is None:
        return replace(total, errors_left_out=(NO_LIMITS,))
    return replace(total, lower=lower, upper=upper)


def require_alike(totals: Sequence[Total]) -> None:
    """Raise UnlikeTotals unless all are of one sex and one kind of fish.

    An escapement that is not known to include any removals is a total of natural spawners.
    """
    kinds = set()
    for total in totals:
        is_of_spawners = total.fish == "escapement" and not total.removals_included
        kinds.add("natural_spawners" if is_of_spawners else total.fish)
    if len(kinds) > 1 and any(total.fish != "escapement" for total in totals):
        raise UnlikeTotals(f"These totals are of different fish: {', '.join(sorted(kinds))}.")
    if len({total.sex for total in totals}) > 1:
        raise UnlikeTotals("These totals are of different sexes.")


def weakest(states: Iterable[Completeness]) -> Completeness:
    return max(states, key=get_args(Completeness).index)


def add_totals(totals: Iterable[Total]) -> Total:
    """Return the sum of one or more totals of different places, whose errors are independent."""
    parts = list(totals)
    first, *others = parts
    if not others:
        return first
    require_alike(parts)
    estimate = sum(part.estimate for part in parts)
    total = Total(
        estimate,
        errors_left_out=_distinct(part.errors_left_out for part in parts),
        fish=first.fish if all(part.fish == first.fish for part in others) else "natural_spawners",
        sex=first.sex,
        areas=_distinct(part.areas for part in parts) if all(part.areas for part in parts) else (),
        removals_included=sum(part.removals_included for part in parts),
        unsexed_left_out=sum(part.unsexed_left_out for part in parts),
        completeness=weakest(part.completeness for part in parts),
        partial=any(part.partial for part in parts),
        stated_fish=sum(part.stated_fish for part in parts),
        verdict=_verdict_on_sum(parts),
        warnings=_warnings_of_sum(parts),
        baseless=any(part.baseless for part in parts),
        unreliable=any(part.unreliable for part in parts),
    )
    if all(part.lower is None for part in parts):
        return total
    lower, upper = _limits_of_sum([(part.estimate, *part.limits) for part in parts])
    return replace(total, lower=lower, upper=upper)


def mean_total(totals: Sequence[Total]) -> Total:
    """Return the mean of several years' totals. The mean of a minimum and a full count is a minimum."""
    return add_totals(totals).times(1 / len(totals))


def _distinct(groups: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(item for group in groups for item in group))


def _limits_of_sum(parts: Sequence[tuple[float, float, float]]) -> tuple[float, float]:
    """Return the limits of a sum of (estimate, lower, upper). Each side combines in quadrature."""
    total = sum(estimate for estimate, _, _ in parts)
    below = hypot(*(estimate - lower for estimate, lower, _ in parts))
    above = hypot(*(upper - estimate for estimate, _, upper in parts))
    return total - below, total + above


def _warnings_of_sum(parts: Sequence[Total]) -> tuple[str, ...]:
    warned = sum(part.estimate for part in parts if part.warnings)
    if warned < WARNED_SHARE * sum(part.estimate for part in parts):
        return ()
    return _distinct(part.warnings for part in parts)


def _verdict_on_sum(parts: Sequence[Total]) -> Verdict | None:
    """Return "biased" if the parts' biases move the sum, or else the verdict of the least certain part."""
    in_use = sum(part.estimate for part in parts)
    better = sum(part.better for part in parts)
    if abs(in_use - better) > _BIASED_SHARE * better:
        lower, upper = _limits_of_sum([(part.better, *part.better_limits) for part in parts])
        return Verdict("biased", in_use=in_use, better=better, better_lower=lower, better_upper=upper)
    verdicts = [part.verdict for part in parts if part.verdict]
    for verdict in verdicts:
        if verdict.state == "cannot_judge":
            return verdict
    return Verdict("no_sign") if len(verdicts) == len(parts) else None
