"""Carcass surveys of a population of known size, for the benchmarks and the tests."""

from collections.abc import Sequence

import numpy as np

from estimates.stats.capture_histories import CHOPPED, LEFT


def simulate_survey(
    rng: np.random.Generator,
    carcasses: int,
    times: Sequence[float],
    capture: float | Sequence[float],
    survival: float,
    tagged: float,
    left_again: float = 0.0,
) -> np.ndarray:
    """The codes of every carcass that was seen, by [carcass, occasion].

    Carcasses appear in a hump between the first survey and the last but one, and each lasts a unit of
    time with the chance `survival`. A share is `tagged` at first sight, and `left_again` at a later one.
    """
    arrives = times[0] + (times[-2] - times[0]) * rng.beta(4, 4, carcasses)
    leaves = arrives + rng.exponential(-1 / np.log(survival), carcasses)
    codes = np.zeros((carcasses, len(times)), dtype=int)
    for occasion, (time, chance) in enumerate(zip(times, np.broadcast_to(capture, len(times)), strict=True)):
        present = (arrives <= time) & (time < leaves) & ~(codes == CHOPPED).any(1)
        seen = present & (rng.random(carcasses) < chance)
        left = rng.random(carcasses) < np.where(codes.any(1), left_again, tagged)
        codes[seen, occasion] = np.where(left, LEFT, CHOPPED)[seen]
    return np.asarray(codes[codes.any(1)])
