"""What every test of significance returns."""

from dataclasses import dataclass

from scipy.special import stdtr, stdtrit

ALPHA = 0.05


class Untestable(ValueError):
    """The data cannot support the test. The message says why, for the reader of a report."""


@dataclass(frozen=True)
class Significance:
    """`critical` is the statistic's value at ALPHA. `exact_p` is given only where `p` is doubtful."""

    statistic: float
    df: float | None
    critical: float
    p: float
    small_expected: bool = False
    exact_p: float | None = None
    simulated: bool = False  # exact_p is a Monte Carlo estimate

    @property
    def significant(self) -> bool:
        return (self.p if self.exact_p is None else self.exact_p) < ALPHA


def student_t(statistic: float, df: float) -> Significance:
    """The two-sided test of a t statistic."""
    return Significance(
        statistic, df, float(stdtrit(df, 1 - ALPHA / 2)), float(2 * stdtr(df, -abs(statistic)))
    )
