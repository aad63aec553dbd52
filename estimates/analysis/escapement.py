"""An escapement estimate: its strata, and totals over any of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimates.stats.petersen import Z_95

ADULT = "adult"


@dataclass(frozen=True)
class Working:
    """How a stratum's M, C and R came about. Corrections are amounts to add."""

    released: float
    sex_correction: float
    census: float
    strays: float
    assumed_loss: float
    marks_seen: float
    missed_tags: float
    marked: float
    examined: float
    recaptured: float


@dataclass(frozen=True)
class Stratum:
    """One estimate or count. `area` and `sex` are "" where the plan pools them.

    `method` is "petersen", "jack_expansion", "census", or the estimator that the plan adopts. A stratum
    without an estimate says why in `problem`. Limits that are not N ± 1.96 SE are kept in `limits`.
    """

    area: str
    sex: str
    method: str
    estimate: float | None
    variance: float = 0.0
    limits: tuple[float, float] | None = None
    working: Working | None = None
    problem: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def is_constant(self) -> bool:
        return self.method in ("census", "jack_expansion")

    @property
    def label(self) -> str:
        return stratum_label(self.area, self.sex)


@dataclass(frozen=True)
class Total:
    """The sum of the strata that have an estimate; `missing` are those that have none."""

    estimate: float
    lower: float
    upper: float
    variance: float
    strata: tuple[Stratum, ...]
    missing: tuple[Stratum, ...]

    @property
    def is_constant(self) -> bool:
        return all(stratum.is_constant for stratum in self.strata)

    @property
    def is_doubtful(self) -> bool:
        return bool(self.missing) or any(stratum.warnings for stratum in self.strata)


@dataclass(frozen=True)
class Escapement:
    strata: tuple[Stratum, ...]
    pools_adults_only: bool = False  # a stratum of pooled sexes holds no separate jacks

    @property
    def areas(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(stratum.area for stratum in self.strata))

    def select(self, area: str = "", sex: str = "") -> tuple[Stratum, ...]:
        """The strata that make up a figure: "" means all, and `sex` may be "adult".

        Nothing is selected where the figure would need part of a pooled stratum.
        """
        strata = [stratum for stratum in self.strata if area in ("", stratum.area)]
        if not sex:
            return tuple(strata)
        if any(not stratum.sex for stratum in strata) and not (sex == "jack" and self.pools_adults_only):
            pooled_adults = sex == ADULT and all(stratum.sex or self.pools_adults_only for stratum in strata)
            return tuple(s for s in strata if s.sex in ("", "male", "female")) if pooled_adults else ()
        sexes = ("male", "female") if sex == ADULT else (sex,)
        return tuple(stratum for stratum in strata if stratum.sex in sexes)

    def total(self, area: str = "", sex: str = "") -> Total | None:
        return add_up(self.select(area, sex))


def add_up(strata: Sequence[Stratum]) -> Total | None:
    """Variances add, or the limits themselves where strata have their own; counts add as constants."""
    known = tuple(stratum for stratum in strata if stratum.estimate is not None)
    if not known:
        return None
    symmetric = [stratum for stratum in known if stratum.limits is None]
    centre = sum(stratum.estimate or 0.0 for stratum in symmetric)
    spread = Z_95 * sum(stratum.variance for stratum in symmetric) ** 0.5
    limits = [stratum.limits for stratum in known if stratum.limits]
    floor = sum(stratum.estimate or 0.0 for stratum in known if stratum.is_constant)
    return Total(
        estimate=sum(stratum.estimate or 0.0 for stratum in known),
        lower=max(centre - spread + sum(lower for lower, _ in limits), floor),
        upper=centre + spread + sum(upper for _, upper in limits),
        variance=sum(stratum.variance for stratum in known),
        strata=known,
        missing=tuple(stratum for stratum in strata if stratum.estimate is None),
    )


def stratum_label(area: str, sex: str) -> str:
    fish = {"": "all fish", "unknown": "fish of unknown sex"}.get(sex, f"{sex}s")
    return f"{area}, {fish}" if area else fish.capitalize()
