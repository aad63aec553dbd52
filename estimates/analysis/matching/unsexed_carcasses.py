"""Decide whether carcasses of unknown sex are left out or divided among the sexes, and divide them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.matching.sexes import (
    FEWEST_FOR_OWN_RATE,
    FEWEST_TO_FOLLOW,
    JACK,
    KNOWN_SEXES,
    MALE,
    UNKNOWN,
    one_hot,
)
from estimates.stats.petersen import Floats
from estimates.stats.proportions import rates_differ
from estimates.stats.ratio import ratio
from surveys.format.plan import Plan

MOST_LEFT_OUT = 0.1  # of an area's carcasses
# If only one sex was ever recorded, and more than this share is unsexed, the unsexed may be the other sex.
MOST_BESIDE_ONE_SEX = 0.25
_ALPHA = 0.01  # for the tests of whether unsexed carcasses differ from the rest


@dataclass(frozen=True, eq=False)
class CarcassSexes:
    """Each row of carcasses, divided among the known sexes.

    The published reports leave carcasses of unknown sex out of C and R. That is sound while they are few,
    and are marked as often as the rest. Otherwise we share them among the sexes.
    """

    fish: Floats  # shape (carcass rows, KNOWN_SEXES); a row that is left out is all zeros
    every_fish: Floats  # the same with no row left out, for an estimate that adds carcasses up
    are_shared: bool  # whether those of unknown sex are in `fish`
    are_known: bool  # False where too few were sexed, so that only the sum over the sexes means anything
    own_shares: Floats | None = None  # how unmarked, unsexed carcasses divide, if not as the sexed ones do


def carcass_sexes(carcasses: pd.DataFrame, releases: pd.DataFrame, plan: Plan) -> CarcassSexes:
    """Return the carcasses by sex. An unsexed carcass takes its tag's sex, or else is divided like others."""
    recorded = one_hot(carcasses["sex"])  # shape (rows, SEXES)
    unsexed = recorded[:, UNKNOWN] > 0
    counted, in_study = carcasses["counted"].to_numpy(), carcasses["mark_recapture"].to_numpy()
    tags_by_sex = releases["count"].to_numpy(float) @ _known_sex(releases["sex"])

    own_shares = _shares_shown_by_tags(carcasses, recorded) if unsexed[counted].any() else None
    if counted.any():
        are_known = own_shares is not None or _enough_are_sexed(carcasses[counted], recorded[counted])
    else:
        are_known = bool(tags_by_sex.any() or releases.empty)
    are_shared = bool(unsexed[counted].any()) and (not are_known or _should_share(carcasses, unsexed, plan))

    shares = recorded[:, :UNKNOWN].copy()
    # A mark that is found in a census area must leave M, so it needs a sex too.
    needs_sex = unsexed & (in_study | carcasses["counted_apart"].to_numpy())
    if needs_sex.any():
        shares[needs_sex] = _known_sex(carcasses.loc[needs_sex, "release_sex"])
        still_unsexed = needs_sex & ~shares.any(axis=1)
        shares = _divided_like_others(shares, carcasses, still_unsexed, tags_by_sex, are_known)
        if own_shares is not None:
            shares[needs_sex & ~carcasses["marked"].to_numpy()] = own_shares

    every_fish = shares * carcasses["count"].to_numpy(float)[:, None]
    is_kept = are_shared | ~(unsexed & in_study)
    return CarcassSexes(every_fish * is_kept[:, None], every_fish, are_shared, are_known, own_shares)


def _known_sex(sexes: pd.Series) -> Floats:
    """Return a 1 under each row's sex, shape (rows, KNOWN_SEXES). A row of unknown sex is all zeros."""
    return one_hot(sexes)[:, :UNKNOWN]


def _fish_counted(carcasses: pd.DataFrame) -> Floats:
    """Return each row's number of carcasses, or 0 for a row that is not part of C."""
    return np.asarray(carcasses["count"].to_numpy(float) * carcasses["counted"].to_numpy())


def _enough_are_sexed(carcasses: pd.DataFrame, recorded: Floats) -> bool:
    """Return whether the sexed carcasses can stand for the rest.

    They cannot if crews recorded the sex only of jacks, or only of one sex of adults. Few sexed adults
    are enough if few are unsexed. So is one sex, if few are unsexed or if tags give enough of them a sex.
    """
    counts = carcasses["count"].to_numpy(float)
    by_sex = counts @ recorded
    adults, unsexed = by_sex[:JACK], by_sex[UNKNOWN]
    if adults.sum() < FEWEST_TO_FOLLOW:
        return bool(unsexed <= adults.sum() or unsexed <= MOST_LEFT_OUT * by_sex.sum())
    if adults.all() or unsexed <= MOST_BESIDE_ONE_SEX * by_sex.sum():
        return True
    sexed_by_tag = (counts * recorded[:, UNKNOWN]) @ _known_sex(carcasses["release_sex"])
    return bool(sexed_by_tag.sum() >= FEWEST_FOR_OWN_RATE)


def _should_share(carcasses: pd.DataFrame, unsexed: np.ndarray, plan: Plan) -> bool:
    """Return whether unsexed carcasses are shared among the sexes, and not left out.

    Unless the plan decides, they are shared if the sexes are pooled anyway, if they are many in some area,
    or if their mark rate differs from that of the sexed carcasses.
    """
    if plan.unsexed_carcasses != "auto":
        return plan.unsexed_carcasses == "share"
    if "sex" not in plan.stratify_by:
        return True
    fish = _fish_counted(carcasses)
    area = pd.factorize(carcasses["area"])[0]
    if (np.bincount(area, fish * unsexed) > MOST_LEFT_OUT * np.bincount(area, fish)).any():
        return True
    marks = fish * carcasses["marked"].to_numpy()
    return rates_differ(np.bincount(unsexed, marks), np.bincount(unsexed, fish), _ALPHA)


def _shares_shown_by_tags(carcasses: pd.DataFrame, recorded: Floats) -> Floats | None:
    """Return how the unsexed carcasses divide by sex, if the tags show that one sex is left unsexed more.

    That happens when males rot first, for example. Each unsexed mark then stands for as many unmarked
    carcasses as a sexed mark of its sex does. Return None if the tags show no such difference.
    """
    fish = _fish_counted(carcasses)
    sex_at_tagging = _known_sex(carcasses["release_sex"])
    unsexed_marks = (fish * recorded[:, UNKNOWN]) @ sex_at_tagging  # shape (KNOWN_SEXES,)
    if not rates_differ(unsexed_marks, fish @ sex_at_tagging, _ALPHA):
        return None
    marked = carcasses["marked"].to_numpy()
    marks = (fish * marked) @ recorded[:, :UNKNOWN]
    unmarked = (fish * ~marked) @ recorded[:, :UNKNOWN]
    has_own_rate = (marks >= FEWEST_FOR_OWN_RATE) & (unmarked > 0)
    overall = ratio(unmarked[has_own_rate].sum(), marks[has_own_rate].sum()) or 1
    unmarked_for_each_mark = np.where(has_own_rate, ratio(unmarked, marks), overall)
    unsexed_unmarked = unsexed_marks * unmarked_for_each_mark
    return np.asarray(unsexed_unmarked / unsexed_unmarked.sum())


def _divided_like_others(
    shares: Floats, carcasses: pd.DataFrame, unsexed: np.ndarray, tags_by_sex: Floats, are_known: bool
) -> Floats:
    """Return `shares`, shape (rows, KNOWN_SEXES), with the `unsexed` rows filled in.

    Such a row follows the sexed carcasses of its area and mark status. If those are few, it follows its
    area's, or else the season's. If the carcasses' sexes are not known, it follows the tags.
    """
    sexed = shares * _fish_counted(carcasses)[:, None]
    areas, marked = carcasses["area"].to_numpy(), carcasses["marked"].to_numpy()
    filled = shares.copy()
    for area, is_marked in set(zip(areas[unsexed], marked[unsexed], strict=True)):
        in_area = areas == area
        alike = in_area & (marked == is_marked)
        samples = []
        if are_known:
            samples = [sexed[alike].sum(axis=0), sexed[in_area].sum(axis=0), sexed.sum(axis=0)]
        ample = [sample for sample in samples if sample[:JACK].sum() >= FEWEST_TO_FOLLOW]
        if are_known or tags_by_sex[:JACK].any():
            samples.append(tags_by_sex)
        usable = [sample for sample in ample + samples if sample.any()]
        # With nothing to follow, only the sum over the sexes is used, so any one sex can hold the fish.
        basis = usable[0] if usable else np.eye(len(KNOWN_SEXES))[MALE]
        filled[unsexed & alike] = basis / basis.sum()
    return filled
