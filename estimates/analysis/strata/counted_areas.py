"""An area that is estimated whole and then divided by a sample. Its parts share one error."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import hypot, inf, sqrt
from typing import NamedTuple

import numpy as np

from estimates.stats.petersen import Z_95, Floats


class Part(NamedTuple):
    fish: float
    counted: float = 0  # those whose sex was counted, which no sample divides


class SharedError(NamedTuple):
    """The part of a whole's error that other wholes have too, because they use the same factor."""

    factor: str  # the same in all that share it
    standard_error: float  # in fish
    weight: float  # the share of the width of the whole's limits that this error would give alone


@dataclass(frozen=True)
class Whole:
    area: str
    estimate: float
    variance: float
    limits: tuple[float, float] | None
    sample_size: float = inf  # of the sample that divides it; infinite where that adds no error
    counted: float = 0  # the sum of its parts'
    shared: tuple[SharedError, ...] = ()

    def spread(self, part: Part) -> tuple[float, float, float]:
        """How far the limits of `part` of its fish lie below and above it, and its standard error."""
        share = round(part.fish / self.estimate, 12) if self.estimate else 0.0
        divided = self.estimate - self.counted
        sampled = round((part.fish - part.counted) / divided, 12) if divided else 0.0
        dividing = divided * sqrt(max(sampled * (1 - sampled), 0) / self.sample_size)
        lower, upper = self.limits or (self.estimate, self.estimate)
        return (
            min(hypot(share * (self.estimate - lower), Z_95 * dividing), part.fish),
            hypot(share * (upper - self.estimate), Z_95 * dividing),
            hypot(share * sqrt(self.variance), dividing),
        )

    def shared_spreads(self, part: Part) -> dict[str, Floats]:
        """Return, for each shared factor, the `spread` that its error alone would give to a part."""
        if not self.estimate or not self.limits:
            return {}
        below = self.estimate - self.limits[0]
        above = self.limits[1] - self.estimate
        spreads = {}
        for factor, standard_error, weight in self.shared:
            of_whole = np.array([weight * below, weight * above, standard_error])
            spreads[factor] = of_whole * part.fish / self.estimate
        return spreads

    def covariance(self, one: Part, other: Part) -> float:
        """Of two different parts: they rise together with the whole, and trade off within the sample."""
        if not self.estimate:
            return 0
        within = (one.fish - one.counted) * (other.fish - other.counted) / self.sample_size
        return one.fish * other.fish * self.variance / self.estimate**2 - within


def spread_of_parts(parts: Iterable[tuple[Whole, Part]]) -> tuple[float, float, float]:
    """As `Whole.spread`, for a sum.

    Parts of one whole are joined first. Different wholes are independent, but for the factors they share.
    """
    joined: dict[Whole, Part] = {}
    for whole, part in parts:
        so_far = joined.get(whole, Part(0))
        joined[whole] = Part(so_far.fish + part.fish, so_far.counted + part.counted)
    squares = np.zeros(3)
    shared_so_far: dict[str, Floats] = {}
    for whole, part in joined.items():
        squares += np.square(whole.spread(part))
        for factor, spread in whole.shared_spreads(part).items():
            # (a + b)² = a² + b² + 2ab, and a² and b² are already in the wholes' own spreads.
            earlier = shared_so_far.get(factor, np.zeros(3))
            squares += 2 * spread * earlier
            shared_so_far[factor] = earlier + spread
    below, above, error = np.sqrt(squares).tolist()
    return below, above, error
