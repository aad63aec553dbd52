"""Pearson's test of a fitted model."""

from dataclasses import dataclass

from scipy.special import chdtrc

from estimates.stats.petersen import Floats

POOR_BELOW = 0.05


@dataclass(frozen=True)
class GoodnessOfFit:
    chi_square: float
    df: int

    @property
    def p(self) -> float | None:
        """None when the model has as many parameters as there are counts to test it with."""
        return float(chdtrc(self.df, self.chi_square)) if self.df > 0 else None

    @property
    def is_poor(self) -> bool:
        return self.p is not None and self.p < POOR_BELOW


def pearson(observed: Floats, expected: Floats, df: int) -> GoodnessOfFit:
    return GoodnessOfFit(float(((observed - expected) ** 2 / expected).sum()), max(df, 0))
