"""The sexes that an estimate tells apart, and how the sexes that crews record map onto them."""

import numpy as np
import pandas as pd

from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio
from estimates.stats.sex_correction import corrected_males
from surveys.format.columns import SEXES
from surveys.format.plan import Plan

KNOWN_SEXES = ("male", "female", "jack")
MALE, FEMALE, JACK, UNKNOWN = range(4)  # positions in SEXES

FEWEST_FOR_OWN_RATE = 5  # recovered tags of one sex, before that sex gets a recovery rate of its own
FEWEST_TO_FOLLOW = 10  # sexed fish, before the unsexed are divided as they are
_ROUNDS = 40


def one_hot(sexes: pd.Series) -> Floats:
    """Return a 1 under each row's sex and 0 under the others, shape (rows, SEXES)."""
    codes, distinct = pd.factorize(sexes.to_numpy())
    return np.asarray((distinct[:, None] == np.array(SEXES, dtype=object))[codes], dtype=float)


def tag_sexes(released: Floats, pairs: Floats, marks: Floats, plan: Plan) -> Floats:
    """Return the true sexes of the tags, as shares of each sex recorded, shape (..., SEXES, KNOWN_SEXES).

    This reassigns tags of unknown sex, adults taken for jacks, and jacks taken for adults. Males and females
    that were taken for each other are left to `correct_sex`.

    released: the tags, shape (..., sex at tagging).
    pairs: the recovered tags, shape (..., sex at tagging, carcass sex).
    marks: all the marks recovered, with a number or without, shape (..., carcass sex).
    """
    may_move = _reassignments_allowed(plan)
    shares = np.zeros(pairs.shape)
    if (pairs * may_move).any():
        shares = _sexes_shown_by_recoveries(released, pairs) * may_move
    # A tag that is not reassigned keeps the sex that was recorded.
    as_recorded = np.eye(len(SEXES), len(KNOWN_SEXES))
    shares += as_recorded * (1 - shares.sum(axis=-1, keepdims=True))

    sexed_tags = _tags_by_true_sex(released[..., :UNKNOWN], shares[..., :UNKNOWN, :])
    all_tags = released.sum(axis=-1, keepdims=True)
    still_unsexed = 1 - shares[..., UNKNOWN, :].sum(axis=-1, keepdims=True)
    shares[..., UNKNOWN, :] += still_unsexed * _shares_of_untraced_tags(sexed_tags, all_tags, marks)
    return shares


def _reassignments_allowed(plan: Plan) -> np.ndarray:
    """Return whether a tag recorded as one sex may be moved to another, shape (SEXES, KNOWN_SEXES)."""
    allowed = np.zeros((len(SEXES), len(KNOWN_SEXES)), dtype=bool)
    allowed[UNKNOWN] = True
    if plan.correct_sex:
        allowed[FEMALE, JACK] = allowed[JACK, FEMALE] = True
        allowed[MALE, JACK] = allowed[JACK, MALE] = plan.jacks != "with_males"
    return allowed


def _tags_by_true_sex(released: Floats, shares: Floats) -> Floats:
    """Return the tags of each recorded sex divided by their shares and added up, shape (..., KNOWN_SEXES)."""
    return np.asarray((released[..., None, :] @ shares)[..., 0, :])


def _shares_of_untraced_tags(sexed_tags: Floats, all_tags: Floats, marks: Floats) -> Floats:
    """Return how unsexed tags divide if none was matched to a carcass, shape (..., KNOWN_SEXES).

    They divide as the sexed tags do. If those are few, or too few for the marks recovered of some sex, the
    unsexed tags make up what each sex lacks, supposing that all the sexes were recovered at one rate.
    """
    all_sexed = sexed_tags.sum(axis=-1, keepdims=True)
    enough_for_marks = (sexed_tags * all_tags >= marks * all_sexed).all(axis=-1, keepdims=True)
    can_follow = (all_sexed >= FEWEST_TO_FOLLOW) & enough_for_marks

    at_one_rate = ratio(marks * all_tags, marks.sum(axis=-1, keepdims=True))
    lacking = np.maximum(at_one_rate - sexed_tags, 0)
    none_lacking = ~lacking.any(axis=-1, keepdims=True)

    basis = np.where(can_follow | none_lacking, sexed_tags, lacking)
    # With nothing to follow, only the sum over the sexes is used, so any one sex can hold the tags.
    basis = np.where(basis.any(axis=-1, keepdims=True), basis, np.eye(len(KNOWN_SEXES))[MALE])
    return np.asarray(basis / basis.sum(axis=-1, keepdims=True))


def _sexes_shown_by_recoveries(released: Floats, pairs: Floats) -> Floats:
    """Return the true sexes of the tags as their carcasses show them, in the shape of `tag_sexes`.

    Each recovered tag stands for one over the recovery rate of its carcass's sex. The rates depend on the
    shares and the shares on the rates, so the two are found by turns. A sex with too few recoveries that
    were sexed rightly at tagging takes the rate of all the tags.
    """
    found = pairs.sum(axis=-2)
    overall = ratio(released.sum(axis=-1), found.sum(axis=-1))[..., None]
    has_own_rate = np.diagonal(pairs, axis1=-2, axis2=-1) >= FEWEST_FOR_OWN_RATE
    tags_per_recovery = np.broadcast_to(overall, found.shape)
    for _ in range(_ROUNDS):
        expanded = pairs * tags_per_recovery[..., None, :]
        shares = ratio(expanded, expanded.sum(axis=-1, keepdims=True))
        own = np.maximum(ratio(_tags_by_true_sex(released, shares), found), 1)
        tags_per_recovery = np.where(has_own_rate, own, overall)
    return shares


def true_sexes(released: Floats, shares: Floats, error_rates: Floats) -> Floats:
    """Return tags of shape (..., SEXES) with every correction of sex made, shape (..., KNOWN_SEXES)."""
    return correct_sex(released @ shares, error_rates)


def correct_sex(released: Floats, rates: Floats) -> Floats:
    """Return tags of shape (..., KNOWN_SEXES), corrected for males and females taken for each other.

    rates: the share of females tagged as males, and of males tagged as females, shape (..., 2).
    """
    males, females = released[..., MALE], released[..., FEMALE]
    corrected = corrected_males(males, females, rates[..., 0], rates[..., 1])
    return np.stack(np.broadcast_arrays(corrected, males + females - corrected, released[..., JACK]), axis=-1)


def merge_jacks(by_sex: Floats, plan: Plan) -> Floats:
    """Return counts of shape (..., KNOWN_SEXES), with the jacks moved to the males if the plan says so."""
    if plan.jacks != "with_males":
        return by_sex
    merged = by_sex.copy()
    merged[..., MALE] += merged[..., JACK]
    merged[..., JACK] = 0
    return merged
