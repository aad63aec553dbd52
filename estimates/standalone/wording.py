"""A test of fit, as both commands give it."""

from typing import Any

from estimates.reports.layout import SMALLEST_PROBABILITY
from estimates.stats.goodness_of_fit import POOR_BELOW, GoodnessOfFit


def fit_values(test: GoodnessOfFit) -> dict[str, Any]:
    return {"chi_square": test.chi_square, "df": test.df, "p": test.p}


def fit_sentence(values: dict[str, Any]) -> str:
    p = values["p"]
    if p is None:
        return "The model leaves no degrees of freedom, so its fit cannot be tested."
    chance = f"< {SMALLEST_PROBABILITY}" if p < SMALLEST_PROBABILITY else f"= {p:.3f}"
    verdict = "the model fits poorly" if p < POOR_BELOW else "no sign of a poor fit"
    return f"Chi-square {values['chi_square']:,.2f} on {values['df']} df, p {chance}: {verdict}."
