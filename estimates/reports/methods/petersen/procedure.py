"""The Petersen estimate as a manuscript sets it out, with its equations."""

from surveys.format.plan import Plan

_ESTIMATES = {
    "ricker": r"$$ N = \frac{(M + 1)(C + 1)}{R + 1} $$",
    "seber": r"$$ N = \frac{(M + 1)(C + 1)}{R + 1} - 1 $$",
}
_VARIANCES = {
    "ricker": r"$$ \text{Var}(N) = \frac{N^2 (C - R)}{(C + 1)(R + 2)} $$",
    "seber": r"$$ \text{Var}(N) = \frac{(M + 1)(C + 1)(M - R)(C - R)}{(R + 1)^2 (R + 2)} $$",
}


def petersen(plan: Plan) -> list[str]:
    estimate = [
        "With *M* marks at large, *C* carcasses examined and *R* marks among them, the escapement was",
        _ESTIMATES[plan.formula],
    ]
    if plan.interval == "full":
        return estimate
    if plan.interval == "poisson":
        poisson = (
            "Its 95% confidence limits were found by putting the Poisson limits of *R* in the same formula. "
            "The limits of a total were the sums of those of its strata."
        )
        return [*estimate, poisson]
    return [
        *estimate,
        "and its variance was",
        _VARIANCES[plan.formula],
        "Variances were added over strata, and the 95% confidence limits were *N* ± 1.96 standard errors.",
    ]


JACK_EXPANSION = [
    "Fewer than {{fewest_marks}} marked jacks were recovered, too few for an estimate of their own. "
    "From the *C*~j~ jack carcasses, and the *R*~m~ marks recovered of *M*~m~ on males, they numbered",
    r"$$ N_j = k \, C_j \frac{M_m}{R_m} $$",
    "where a male was taken to be *k* = {{jack_factor}} times as likely to be found as a jack.",
]
