"""The weighted Petersen estimate: (weighted tags x weighted carcasses) / weighted recaptures.

A tag's weight v is one over its chance of being tagged. A carcass's weight w is one over its chance of being
found. The estimate is right if either set of weights is, and errs only by the product of their errors.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from estimates.stats.petersen import Floats, petersen
from estimates.stats.weighted_petersen.cells import (
    PERIODS,
    Axis,
    Cells,
    Pitch,
    axis_of,
    classify,
    length_axis,
    sort_carcasses,
)
from estimates.stats.weighted_petersen.chances import Chances, fit_chances, weights_at
from estimates.stats.weighted_petersen.pairs import Pairs, pair_up
from estimates.stats.weighted_petersen.study import SEXES, Sample, Study
from estimates.stats.weighted_petersen.terms import FACTORS, SPREADS, Factor, design

_LEVELLING_STEPS = 4


@dataclass(frozen=True, eq=False)
class Sorted:
    """A study sorted into cells, ready to be fitted."""

    study: Study
    tags: Cells
    pitch: Pitch  # the carcasses
    pairs: Pairs  # the recaptures
    tagging_time: Axis | None  # the periods of the tags; None if their dates do not vary
    size: Axis | None  # the length classes of both samples; None if length is not used


def sort_study(study: Study) -> Sorted:
    """Return the study sorted into cells (step 3). Raises ValueError without marks at large or carcasses."""
    if study.marked <= 0 or study.examined <= 0:
        raise ValueError("a study needs both marks at large and carcasses")
    tags, carcasses = study.tags, study.carcasses
    tagging_time = axis_of(tags.day, tags.count, PERIODS)
    recovery_time = axis_of(carcasses.day, carcasses.count, PERIODS)
    size = length_axis(carcasses)

    tag_cells, cell_of_tag = classify(tags, tagging_time, size).merged()
    pitch = sort_carcasses(carcasses, study.places, recovery_time, size)
    if study.marks_seen:
        pairs = pair_up(study, tag_cells, cell_of_tag, pitch)
    else:
        pairs = Pairs(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0))
    return Sorted(study, tag_cells, pitch, pairs, tagging_time, size)


@dataclass(frozen=True, eq=False)
class WeightedPetersen:
    """The two fitted chances, and the estimate that follows from them."""

    fish: Sorted
    factors: tuple[Factor, ...]
    finding: Chances  # of a carcass's being found; its weights are w
    tagging: Chances  # of a fish's being tagged; its weights are v
    spreads: Mapping[str, float] = field(default_factory=SPREADS.copy)  # the priors of both fits

    @cached_property
    def marked(self) -> float:
        """The sum of v over the marks at large."""
        return float(self.fish.tags.count @ self.tagging.weights)

    @cached_property
    def examined(self) -> float:
        """The sum of w over the carcasses."""
        return float(self.fish.pitch.cells.count @ self.finding.weights)

    @cached_property
    def pair_weights(self) -> Floats:
        """The product of v and w for each pair, shape (pairs,)."""
        pairs = self.fish.pairs
        return np.asarray(self.tagging.weights[pairs.tag] * self.finding.weights[pairs.carcass])

    @cached_property
    def recaptured(self) -> float:
        """The sum of v times w over the marks recovered."""
        return float(self.fish.pairs.count @ self.pair_weights)

    @cached_property
    def allowance(self) -> float:
        """A, which is added to `recaptured` because the weights were fitted to the recaptures (equation 3).

        Each recapture lowers its own fitted weights. With even weights, A is Chapman's one added mark.
        """
        finding, tagging, pairs = self.finding, self.tagging, self.fish.pairs
        # Each recapture's pull on a fit, shape (pairs, that fit's columns).
        on_tagging = (tagging.expected * (1 - tagging.caught)[:, None])[pairs.carcass]
        on_finding = (finding.expected * (1 - finding.caught)[:, None])[pairs.tag]
        # J, the covariance between the two fits' effects, shape (tag columns, carcass columns).
        between_fits = tagging.covariance @ (on_tagging.T * pairs.count) @ on_finding @ finding.covariance
        of_tags = _self_influence(finding, tagging, between_fits) @ self.fish.tags.count
        of_carcasses = _self_influence(tagging, finding, between_fits.T) @ self.fish.pitch.cells.count
        return max(float(of_tags + of_carcasses), 0.0)

    @cached_property
    def estimate(self) -> float:
        """N, the size of the run (equation 1). It is never below the fish handled."""
        study = self.fish.study
        if study.marks_seen:
            size = self.marked * self.examined / (self.recaptured + self.allowance)
        else:
            size = float(petersen(study.marked, study.examined, study.recaptured, "seber"))  # Chapman's
        return max(size, study.handled)

    @cached_property
    def weights(self) -> Floats:
        """The fish that a carcass of each cell stands for, shape (cells,) (equation 4).

        These are w, adjusted to add up to the estimate. The least certain weights are moved most.
        """
        finding, counts = self.finding, self.fish.pitch.cells.count
        unfound = self.estimate - counts.sum()
        odds = finding.weights - 1  # the fish not found, for each one found
        if unfound <= 0 or counts @ odds <= 0:
            return np.full(len(counts), self.estimate / counts.sum())

        gradient = (counts * odds) @ finding.columns  # G, the change in the sum of w with each effect
        leeway = finding.columns @ (finding.covariance @ gradient)  # z'HG, how freely each cell's w moves
        if (counts * odds) @ leeway > 0:
            for _ in range(_LEVELLING_STEPS):
                shortfall = np.log(unfound / (counts @ odds))
                step = shortfall * leeway / np.average(leeway, weights=counts * odds)
                odds = odds * np.exp(step.clip(-1, 1))
        return np.asarray(1 + odds * unfound / (counts @ odds))

    @cached_property
    def stratum_of_cell(self) -> np.ndarray:
        """Each carcass cell's area and sex as one number, area x SEXES + sex, shape (cells,)."""
        cells = self.fish.pitch.cells
        return np.asarray(self.fish.study.places.area[cells.reach] * SEXES + cells.sex)

    def by_area_and_sex(self, by_cell: Floats) -> Floats:
        """Return the sum of a value over the carcasses, shape (areas, SEXES).

        by_cell: the value of one carcass of each cell.
        """
        strata = self.fish.study.places.areas * SEXES
        totals = np.bincount(self.stratum_of_cell, self.fish.pitch.cells.count * by_cell, strata)
        return np.asarray(totals.reshape(-1, SEXES), dtype=float)

    def live_weights(self, live: Sample) -> Floats:
        """Return v for each row of any sample of live fish that were caught as the tagged ones were."""
        fish = self.fish
        cells, cell_of_row = classify(live, fish.tagging_time, fish.size).merged()
        columns = design(cells, fish.tags, fish.study.places, self.factors, self.spreads)
        return np.asarray(weights_at(columns, self.tagging.effects)[cell_of_row])


def weighted_petersen(
    fish: Sorted, factors: Collection[Factor] = FACTORS, spreads: Mapping[str, float] = SPREADS
) -> WeightedPetersen:
    """Return the fit of each fish's chances of being tagged and found, with the estimate of the run.

    The method is this project's own: see docs/methods/recommended.md.

    fish: from `sort_study`.
    factors: what the chances may depend on. With none, or no mark recovered, all fish have the same chances.
    spreads: the prior standard deviation of each term.
    """
    study, tags, carcasses = fish.study, fish.tags, fish.pitch.cells
    if not study.marks_seen:
        # One stand-in recapture gives even weights, with the variance of a single mark.
        first_cell = np.zeros(1, dtype=int)
        fish = replace(fish, pairs=Pairs(first_cell, first_cell, np.ones(1)))
        factors = ()
    tag_columns = design(tags, tags, study.places, factors, spreads)
    carcass_columns = design(carcasses, carcasses, study.places, factors, spreads)
    # The tags show who was found, and the carcasses show who was tagged.
    finding = fit_chances(carcass_columns, tag_columns, tags.count, fish.pairs)
    tagging = fit_chances(tag_columns, carcass_columns, carcasses.count, fish.pairs.reversed())
    return WeightedPetersen(fish, tuple(factors), finding, tagging, spreads)


def _self_influence(own: Chances, other: Chances, between_fits: Floats) -> Floats:
    """Return one line of equation 3 for a fish in each cell of the other sample, shape (other cells,).

    It is how far that fish's recapture is expected to lower its own weight, through the fit `own`.
    """
    missed = 1 - own.caught
    leverage = ((own.expected @ own.covariance) * own.expected).sum(axis=1) * missed
    counted_in_both_fits = ((other.columns @ between_fits) * own.expected).sum(axis=1)
    return np.asarray((other.weights - 1) * missed * (leverage - counted_in_both_fits / 2))
