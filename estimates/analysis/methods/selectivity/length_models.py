"""Models of capture by length and sex, fitted in each area and averaged by AICc."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.findings import Finding
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.analysis.methods.selectivity.measured_fish import MeasuredFish, measured_fish
from estimates.analysis.replicates import joint_normal, random_stream
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum, without_estimate
from estimates.stats.conditional_likelihood import Sharing, designs, fit_capture
from estimates.stats.model_average import Abundance, akaike_weights, model_average
from estimates.stats.petersen import Floats

LENGTH = "length"
FEWEST_FOR_MODELS = 10  # recaptures
_WIDEST = 4  # standard deviations; a length beyond it is taken to lie there, so that a slip cannot lead a fit
# Each has a term for sex or not, a polynomial in length of some degree, and a way of sharing them.
MODELS: dict[str, tuple[bool, int, Sharing]] = {
    "even": (False, 0, "apart"),
    "sex": (True, 0, "apart"),
    "length_alike": (False, 1, "alike"),
    "length": (False, 1, "apart"),
    "curve_alike": (False, 2, "alike"),
    "curve": (False, 2, "apart"),
    "sex_and_length": (True, 1, "apart"),
}


@dataclass(frozen=True, eq=False)
class FittedModel:
    name: str
    parameters: int
    aicc: float
    abundance: Abundance
    recovery_chances: Floats  # for each row of the area's fish


@dataclass(frozen=True, eq=False)
class AreaModels:
    """`models` are those that could be fitted, and `weights` their shares of the average."""

    area: str
    strata: tuple[Stratum, ...]
    models: tuple[FittedModel, ...] = ()
    weights: Floats | None = None
    fish: dict[Group, MeasuredFish] | None = None

    def fish_per_carcass(self) -> dict[Group, Floats]:
        """For each row of each group's fish."""
        if self.weights is None or not self.fish:
            return {}
        expansions = self.weights @ np.array([1 / model.recovery_chances for model in self.models])
        ends = np.cumsum([len(fish.lengths) for fish in self.fish.values()])
        return dict(zip(self.fish, np.split(expansions, ends[:-1]), strict=True))


def length_estimates(analysis: Analysis) -> tuple[AreaModels, ...]:
    pooled = analysis.part(planned_fit).strata
    areas = dict.fromkeys(stratum.area for stratum in pooled)
    return tuple(_in_area(analysis, area, [s for s in pooled if s.area == area]) for area in areas)


def _in_area(analysis: Analysis, area: str, pooled: list[Stratum]) -> AreaModels:
    found = {stratum.group: _usable_fish(analysis, stratum) for stratum in pooled}
    fish = {group: own for group, own in found.items() if isinstance(own, MeasuredFish)}
    enough = sum(own.histories[:, -1].sum() for own in fish.values()) >= FEWEST_FOR_MODELS
    models = _fitted(list(fish.values())) if enough else ()
    too_few = Finding("too_few_for_length_models", {"fewest": FEWEST_FOR_MODELS})
    strata = {
        group: without_estimate(group, LENGTH, own if isinstance(own, Finding) else too_few)
        for group, own in found.items()
    }
    if not models:
        return AreaModels(area, tuple(strata.values()))
    weights = akaike_weights([model.aicc for model in models])
    average = model_average([model.abundance for model in models], weights)
    errors = joint_normal(average.covariance, random_stream(f"{LENGTH} {area}"))
    for at, (group, size) in enumerate(zip(fish, average.estimates.tolist(), strict=True)):
        strata[group] = Stratum(
            group, LENGTH, size, float(average.covariance[at, at]), draws=size + errors[at]
        )
    return AreaModels(area, tuple(strata.values()), models, weights, fish)


def _usable_fish(analysis: Analysis, pooled: Stratum) -> MeasuredFish | Finding:
    if analysis.plan.tagging != "live":
        return Finding("needs_live_tagging")
    if pooled.is_blind or pooled.is_constant:
        return Finding("too_few_for_length_models", {"fewest": FEWEST_FOR_MODELS})
    return pooled.problem or measured_fish(analysis, pooled.group)


def _fitted(groups: list[MeasuredFish]) -> tuple[FittedModel, ...]:
    """A model is left out if it runs away, or leaves the total with an error as large as itself."""
    sexes, lengths, histories = (
        np.concatenate([getattr(fish, name) for fish in groups]) for name in ("sexes", "lengths", "histories")
    )
    members = np.repeat(np.eye(len(groups)), [len(fish.lengths) for fish in groups], axis=1)
    centred = lengths - np.average(lengths, weights=histories.sum(1))
    spread = np.average(centred**2, weights=histories.sum(1)) ** 0.5
    size = (centred / (spread or 1)).clip(-_WIDEST, _WIDEST)
    each_sex = [(sexes == sex).astype(float) for sex in np.unique(sexes)]
    fitted = []
    for name, (by_sex, degree, sharing) in MODELS.items():
        if by_sex and len(each_sex) < 2:
            continue
        traits = [*(each_sex if by_sex else [np.ones(len(size))]), *(size**n for n in range(1, degree + 1))]
        if fit := fit_capture(histories, *designs(traits, sharing)):
            abundance = fit.abundance(members)
            if abundance.total_error < abundance.total and np.isfinite(fit.aicc):
                fitted.append(FittedModel(name, fit.parameters, fit.aicc, abundance, fit.chances[1]))
    return tuple(sorted(fitted, key=lambda model: model.aicc))
