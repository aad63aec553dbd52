"""Each estimator of counts as a report's methods and a manuscript describe it."""

from dataclasses import dataclass

MILLAR = (
    "Millar, R.B., S. McKechnie, and C.E. Jordan. 2012. Simple estimators of salmonid escapement and its "
    "variance using a new area-under-the-curve method. Can. J. Fish. Aquat. Sci. 69: 1002–1015."
)
_CITED = ("Millar et al. 2012",)
_LOG_NORMAL = "The limits were log-normal, and carried the errors that the plan stated."


@dataclass(frozen=True)
class Description:
    """`steps` follows "In Cedar Creek,". `equation` is LaTeX, and `symbols` is Markdown."""

    name: str
    table: str
    nuseds_method: str
    phrase: str
    french_phrase: str
    steps: str
    equation: str = ""
    symbols: str = ""
    citations: tuple[str, ...] = ()


ESTIMATORS = {
    "trapezoid": Description(
        "Area under the curve, trapezoid",
        "curve-estimates",
        "Area Under the Curve",
        "the trapezoidal area under the curve of live counts",
        "l'aire trapézoïdale sous la courbe des dénombrements de poissons vivants",
        "live counts were expanded for any stated observer efficiency, and joined by straight lines. The "
        "area beneath, with half a survey life added at an end whose count was not zero, was divided by "
        "survey life.",
        r"N = \frac{1}{s} \sum_{i} \frac{(t_{i+1} - t_{i})(c_{i} + c_{i+1})}{2} + \frac{c_{1} + c_{n}}{2}",
        f"Here *c*~i~ is the expanded count on day *t*~i~ and *s* is the survey life in days. {_LOG_NORMAL}",
        _CITED,
    ),
    "gaussian": Description(
        "Area under the curve, Gaussian",
        "curve-estimates",
        "Area Under the Curve",
        "the area under a Gaussian curve of live counts",
        "l'aire sous une courbe gaussienne des dénombrements de poissons vivants",
        "live counts were expanded for any stated observer efficiency, a Gaussian curve was fitted to them, "
        "and its area was divided by survey life.",
        r"N = \frac{h \sigma \sqrt{2 \pi}}{s}",
        "Here *h* and *σ* are the height and spread of the curve, fitted by quasi-Poisson likelihood, and "
        f"*s* is the survey life in days. {_LOG_NORMAL}",
        _CITED,
    ),
    "peak": Description(
        "Peak live plus dead",
        "peak-estimates",
        "(Peak Live+Cum Dead)*Expansion",
        "expanded peak counts of live and dead fish",
        "l'extrapolation du dénombrement maximal de poissons vivants et morts",
        "the highest live count and the dead found by then were multiplied by a factor.",
        r"N = f (L + D)",
        f"Here *L* is the peak live count, *D* the dead and *f* the factor. {_LOG_NORMAL}",
    ),
    "redds": Description(
        "Redds",
        "redd-estimates",
        "Redd Count",
        "counts of redds",
        "le dénombrement des nids",
        "new redds were totalled under a Gaussian curve, corrected for observer error and "
        "multiplied by the fish per redd.",
        r"N = \frac{k A}{v}",
        "Here *A* is the area under the curve of new redds, or their sum where no curve fitted, *v* is the "
        f"ratio of redds seen to redds dug and *k* is the fish per redd. {_LOG_NORMAL}",
        _CITED,
    ),
    "passage": Description(
        "Passage count",
        "passage-estimates",
        "Fixed Site Census",
        "counts of passing fish",
        "le dénombrement des poissons en montaison",
        "fish were counted as they passed, and those going downstream were subtracted.",
    ),
}
STATED = Description(
    "Stated by the analyst",
    "stated-figures",
    "Expert Opinion",
    "the analyst's judgement",
    "le jugement de l'analyste",
    "the analyst stated a figure in place of the computed one.",
)
