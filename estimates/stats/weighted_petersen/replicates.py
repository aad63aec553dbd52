"""The error of the weighted estimate, from the influence of each carcass that was found (step 8)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator
from scipy.special import gammaincinv

from estimates.stats.petersen import Floats
from estimates.stats.weighted_petersen.chances import Chances
from estimates.stats.weighted_petersen.estimate import WeightedPetersen
from estimates.stats.weighted_petersen.study import SEXES

_FEWEST_MARKS, _LEAST_SHARE_OF_MARKS = 5, 0.05  # a stratum below both is drawn apart from the total
_LARGEST_ERROR_APART = 0.8  # on the log scale; beyond it the linear error of a few fish means nothing
_TAILS = np.array([0.025, 0.975])


@dataclass(frozen=True, eq=False)
class Draws:
    """Replicates of one fit."""

    sizes: Floats  # the fish in each stratum, shape (replicates, areas, SEXES)
    effects: Floats  # changes to the effects on the chance of being found, shape (replicates, columns)


@dataclass(frozen=True, eq=False)
class Errors:
    """The sampling error of a fit, by the delta method."""

    fit: WeightedPetersen

    @cached_property
    def covariance(self) -> Floats:
        """The covariance matrix of these quantities, in order (equation 5):

        - the log of the estimate
        - the sum of w over the carcasses of each stratum (an area and a sex)
        - each effect on the chance of being found
        """
        fit, finding = self.fit, self.fit.finding
        cells, pairs = fit.fish.pitch.cells, fit.fish.pairs
        of_unmarked, of_marked = self._influences()
        first_effect = of_unmarked.shape[1]

        not_found = 1 - 1 / finding.weights
        unmarked = (cells.count - np.bincount(pairs.carcass, pairs.count, len(cells))).clip(min=0)
        covariance = (of_marked.T * pairs.count * not_found[pairs.carcass]) @ of_marked
        covariance[:first_effect, :first_effect] += (of_unmarked.T * unmarked * not_found) @ of_unmarked

        # The noise in fitted weights inflates their squares.
        inflation = 1 + (finding.effects_fitted + fit.tagging.effects_fitted) / pairs.count.sum()
        covariance[0] /= inflation
        covariance[:, 0] /= inflation
        covariance[0, 0] += fit.fish.study.correction_variance + self.subsampling_variance

        # Where the tags say nothing of an effect, it is as uncertain as its prior.
        from_prior = (finding.covariance * finding.precision) @ finding.covariance
        covariance[first_effect:, first_effect:] += from_prior
        return np.asarray(covariance)

    @property
    def relative_variance(self) -> float:
        """The variance of the log of the estimate."""
        return float(self.covariance[0, 0])

    @cached_property
    def effective_recaptures(self) -> float:
        """k, the Poisson count whose relative error is that of the fish never handled (equation 6)."""
        never_handled = self.fit.estimate - self.fit.fish.study.handled
        variance = self.fit.estimate**2 * self.relative_variance
        return max((never_handled + 1) ** 2 / (variance + 1), 1.0)

    def quantiles(self, shares: Floats = _TAILS) -> Floats:
        """Return these quantiles of the run's size; by default its 95% limits (equation 6)."""
        handled, recaptures = self.fit.fish.study.handled, self.effective_recaptures
        never_handled = max(self.fit.estimate - handled, 0.5)
        # As in exact Poisson limits, the count is one more at the lower limit than at the upper.
        count = recaptures + (_TAILS[1] - shares) / np.ptp(_TAILS)
        return np.asarray(handled + never_handled * (recaptures + 1) / gammaincinv(count, 1 - shares))

    def draw(self, replicates: int, random: Generator) -> Draws:
        """Return replicates of each stratum's size, and of the effects on the chance of being found.

        The totals are evenly spaced quantiles, so that their limits carry no error of simulation. Normal
        draws decide which total goes with which replicate, and how it is divided among the strata.
        """
        fit, cells = self.fit, self.fit.fish.pitch.cells
        found = fit.by_area_and_sex(np.ones(len(cells))).ravel()  # shape (strata,)
        unfound = fit.by_area_and_sex(fit.weights - 1).ravel()

        normal = random.standard_normal((replicates, len(self.covariance))) @ _matrix_root(self.covariance)
        ranks = normal[:, 0].argsort().argsort()
        totals = self.quantiles((ranks + 0.5) / replicates)
        sum_changes = normal[:, 1 : len(found) + 1]
        effect_changes = normal[:, len(found) + 1 :]

        in_stratum = np.eye(len(found))[fit.stratum_of_cell]  # shape (cells, strata)
        slopes = (in_stratum.T * cells.count * (fit.weights - 1)) @ fit.finding.columns
        log_changes = (sum_changes + effect_changes @ slopes.T) / np.maximum(unfound, 1)
        apart = self._strata_with_hardly_a_mark(unfound)
        log_changes[:, apart] /= np.maximum(log_changes[:, apart].std(axis=0) / _LARGEST_ERROR_APART, 1)

        # The other strata are scaled to make up each total. Those drawn apart add their error to it.
        basis = unfound if unfound.any() else found
        drawn = basis * np.exp(log_changes.clip(-5, 5))  # shape (replicates, strata)
        to_divide = (totals - found.sum() - unfound[apart].sum()).clip(min=0)
        drawn[:, ~apart] *= (to_divide / drawn[:, ~apart].sum(axis=1))[:, None]
        return Draws((found + drawn).reshape(replicates, -1, SEXES), effect_changes)

    def _strata_with_hardly_a_mark(self, unfound: Floats) -> np.ndarray:
        """Return a mask of the strata that the total's error knows nothing of, shape (strata,).

        None is masked if such strata hold most of the `unfound` fish.
        """
        pairs = self.fit.fish.pairs
        marks = np.bincount(self.fit.stratum_of_cell[pairs.carcass], pairs.count, len(unfound))
        few = marks < min(_FEWEST_MARKS, _LEAST_SHARE_OF_MARKS * marks.sum())
        return np.asarray(few & (unfound[~few].sum() > unfound[few].sum()))

    def _influences(self) -> tuple[Floats, Floats]:
        """Return how far finding one carcass changes each quantity of `covariance`.

        The first array is for an unmarked carcass, which leaves the effects alone, shape (cells, 1 + strata).
        The second is for a marked one, shape (pairs, 1 + strata + columns).
        """
        fit, finding, tagging = self.fit, self.fit.finding, self.fit.tagging
        pairs = fit.fish.pairs
        through_finding = self._pull_through(finding, fit.fish.pitch.cells.count, pairs.carcass)
        through_tagging = self._pull_through(tagging, fit.fish.tags.count, pairs.tag)

        on_estimate = finding.weights / fit.examined + through_tagging * tagging.caught
        in_stratum = np.eye(fit.fish.study.places.areas * SEXES)[fit.stratum_of_cell]
        of_unmarked = np.column_stack([on_estimate, in_stratum * finding.weights[:, None]])

        # A marked carcass is a carcass like any other, and also a recapture in equation 1 and in both fits.
        on_effects = -(finding.expected @ finding.covariance)[pairs.tag] * finding.credit[:, None]
        of_marked = np.column_stack([of_unmarked[pairs.carcass], on_effects])
        of_marked[:, 0] -= fit.pair_weights / fit.recaptured
        of_marked[:, 0] -= through_finding[pairs.tag] * finding.credit
        of_marked[:, 0] -= through_tagging[pairs.carcass] * tagging.credit
        return of_unmarked, of_marked

    def _pull_through(self, chances: Chances, counts: Floats, cell_of_pair: np.ndarray) -> Floats:
        """Return how far a recapture lowers the log of the estimate by changing one fit's effects.

        The result has an entry for each cell of the other sample, from which the recapture could come.

        counts: the fish in each cell of the sample that `chances` weights.
        cell_of_pair: each recapture's cell in that sample.
        """
        fit, weights = self.fit, chances.weights
        share_of_sample = counts * weights / (counts @ weights)
        share_of_pair = fit.fish.pairs.count * fit.pair_weights / fit.recaptured
        share_of_recaptures = np.bincount(cell_of_pair, share_of_pair, len(counts))
        gradient = ((share_of_sample - share_of_recaptures) * (1 - 1 / weights)) @ chances.columns
        return np.asarray(chances.expected @ (chances.covariance @ gradient))

    @cached_property
    def subsampling_variance(self) -> float:
        """The relative variance that comes of sexing or measuring only some unmarked carcasses."""
        pitch, weights = self.fit.fish.pitch, self.fit.finding.weights
        unmarked = pitch.recorded.count * ~pitch.marked  # shape (entries,)
        variance_of_weight = pitch.spread @ weights**2 - (pitch.spread @ weights) ** 2
        # If no unmarked carcass has both a sex and a length, the marked ones stand for them all.
        complete = unmarked[~pitch.incomplete].sum() or pitch.recorded.count[~pitch.incomplete].sum()
        incomplete_for_each = unmarked[pitch.incomplete].sum() / max(complete, 1)
        variance = float(unmarked @ variance_of_weight * incomplete_for_each)
        return max(variance, 0.0) / self.fit.examined**2


def _matrix_root(covariance: Floats) -> Floats:
    """Return a matrix that turns rows of standard normal draws into draws with this covariance.

    It comes from the symmetric root of the correlations, which does not depend on the signs that a
    linear algebra library gives to eigenvectors. So every machine makes the same draws.
    """
    deviations = np.sqrt(np.diag(covariance).clip(min=1e-18))
    correlations = covariance / deviations / deviations[:, None]
    eigenvalues, eigenvectors = np.linalg.eigh(correlations)
    root = (eigenvectors * np.sqrt(eigenvalues.clip(min=0))) @ eigenvectors.T
    return np.asarray(root * deviations)
