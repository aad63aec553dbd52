"""Fit a fish's chance of being in one sample, from which fish of the other sample were in it (step 5).

The chance of being found depends on the carcass, but only a tag shows a fish that was not found. So each
tag stands in for the carcass that it would probably have become. The chance of being tagged is the same
problem with the two samples exchanged.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from estimates.stats.petersen import Floats
from estimates.stats.weighted_petersen.pairs import Pairs

HALF_STRENGTH = 30  # with this many recaptures the effects' prior variances are halved
_RIDGE_PENALTIES = np.array([0.03, 0.3, 3, 30, 300, 1e5])
_ROUNDS = 3  # of solving for the effects, and then crediting the recaptures anew
_MOST_NEWTON_STEPS = 30
_SETTLED = 0.01  # a step that changes no cell's log odds by this much is the last
_MOST_CREDIT = 4  # one odd recapture must not run away with the fit
_LARGEST_LOG_ODDS = 20


@dataclass(frozen=True, eq=False)
class Chances:
    """A fitted logistic model of being in one sample: the log odds against are `columns @ effects`.

    The letters are those of the chance of being found. There, this sample is the carcasses and the other
    sample is the tags.
    """

    columns: Floats  # z, shape (cells, columns)
    effects: Floats  # b, shape (columns,)
    covariance: Floats  # H, of the effects, shape (columns, columns)
    precision: Floats  # P, of each effect's prior, shape (columns,)
    expected: Floats  # q, the columns expected of each cell of the other sample, shape (other cells, columns)
    caught: Floats  # p, that cell's chance of being in this sample, shape (other cells,)
    credit: Floats  # c, what each recapture counts for in equation 2, shape (pairs,)

    @property
    def weights(self) -> Floats:
        """The fish of the run that one sampled fish of each cell stands for, shape (cells,)."""
        return weights_at(self.columns, self.effects)

    @property
    def effects_fitted(self) -> float:
        """The effective number of effects besides the constant. One that its prior decides counts for 0."""
        decided_by_prior = np.diag(self.covariance) * self.precision
        return float((1 - decided_by_prior)[1:].sum())

    @property
    def evidence(self) -> float:
        """Wald's statistic for those effects. In an even sample it is about `effects_fitted`."""
        effects = self.effects[1:]
        return float(effects @ np.linalg.solve(self.covariance[1:, 1:], effects))


def weights_at(columns: Floats, effects: Floats) -> Floats:
    """Return one over the chance of being sampled, for each row of `columns`."""
    log_odds_against = (columns @ effects).clip(max=_LARGEST_LOG_ODDS)
    return np.asarray(1 + np.exp(log_odds_against))


def fit_chances(columns: Floats, others: Floats, other_fish: Floats, pairs: Pairs) -> Chances:
    """Return the penalised logistic regression that solves equation 2.

    columns: the design matrix of this sample, shape (cells, columns).
    others: the design matrix of the other sample, shape (other cells, its own columns).
    other_fish: the fish in each cell of the other sample, shape (other cells,).
    pairs: the recaptures. `carcass` is a row of `columns`, and `tag` is a row of `others`.
    """
    expected = _ridge_predictions(others, others[pairs.tag], columns[pairs.carcass], pairs.count)
    other_fish = other_fish.clip(min=0)
    recaptures = pairs.count.sum()

    # The prior is centred on one chance for all fish, and holds to it more firmly when recaptures are few.
    not_recaptured = max(other_fish.sum() - recaptures, 0.5)
    prior_mean = np.zeros(columns.shape[1])
    prior_mean[0] = np.log(not_recaptured / recaptures) / columns[0, 0]
    precision = np.full(columns.shape[1], 1 + (HALF_STRENGTH / recaptures) ** 2)
    precision[0] = 1

    effects = prior_mean
    credit = np.ones(len(pairs.count))
    for _ in range(_ROUNDS):
        observed = (pairs.count * credit) @ expected[pairs.tag]
        for _ in range(_MOST_NEWTON_STEPS):
            caught = expit(-expected @ effects)
            score = (other_fish * caught) @ expected - observed - precision * (effects - prior_mean)
            information = (expected.T * (other_fish * caught * (1 - caught))) @ expected
            covariance = np.linalg.inv(information + np.diag(precision))
            step = covariance @ score
            largest_change = np.abs(expected @ step).max()
            effects = effects + step / max(largest_change, 1)
            if largest_change < _SETTLED:
                break
        caught = expit(-expected @ effects)
        # The weight of the average carcass is not the average weight, so each recapture is credited its own.
        own_weight = weights_at(columns, effects)[pairs.carcass]
        credit = (own_weight * caught[pairs.tag]).clip(max=_MOST_CREDIT)
    return Chances(columns, effects, covariance, precision, expected, caught, credit)


def _ridge_predictions(wanted: Floats, predictors: Floats, outcomes: Floats, counts: Floats) -> Floats:
    """Return the outcomes predicted for each row of `wanted`, shape (wanted rows, outcome columns).

    Each column of `outcomes` has its own ridge regression on `predictors`, with the penalty of highest
    marginal likelihood. Those two arrays have a row for each pair, weighted by `counts`.
    """
    predictor_means = np.average(predictors, axis=0, weights=counts)
    outcome_means = np.average(outcomes, axis=0, weights=counts)
    root_counts = np.sqrt(counts)[:, None]
    predictors = (predictors - predictor_means) * root_counts
    outcomes = (outcomes - outcome_means) * root_counts

    # Along the eigenvectors of the predictors, trying another penalty costs only a division.
    eigenvalues, eigenvectors = np.linalg.eigh(predictors.T @ predictors)
    eigenvalues = eigenvalues.clip(min=0)
    projections = eigenvectors.T @ (predictors.T @ outcomes)  # shape (predictor columns, outcome columns)

    penalties = _RIDGE_PENALTIES[:, None]
    explained = (1 / (eigenvalues + penalties)) @ projections**2  # shape (penalties, outcome columns)
    unexplained = ((outcomes**2).sum(axis=0) - explained).clip(min=1e-9)
    complexity = np.log1p(eigenvalues / penalties).sum(axis=1, keepdims=True)
    deviance = max(counts.sum() - 1, 0) * np.log(unexplained) + complexity
    best_penalty = _RIDGE_PENALTIES[deviance.argmin(axis=0)]

    slopes = eigenvectors @ (projections / (eigenvalues[:, None] + best_penalty))
    return np.asarray(outcome_means + (wanted - predictor_means) @ slopes)
