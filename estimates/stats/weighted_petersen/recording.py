"""Make the records of marked and unmarked carcasses alike before they are weighted (step 2).

The weights are learnt from the marked carcasses and then applied to the unmarked ones. That is sound only if
a date, a reach, a length or a sex means the same on both. Crews often take more care over a tagged carcass:
it gets its own day and reach, while the rest go into a weekly tally for the section.

Each remedy treats both kinds alike, and moves the estimate toward Petersen's. So one that is applied by
mistake loses some correction, but adds no bias.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.special import bdtr, bdtrc, xlogy

from estimates.stats.describe import describe
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio
from estimates.stats.weighted_petersen.cells import FEWEST_MEASURED, length_axis
from estimates.stats.weighted_petersen.study import (
    BORROWING_POOL,
    CLIPPED_POOL,
    FEMALE,
    JACK,
    SEXES,
    UNSEXED,
    Carcasses,
    Places,
    Sample,
    Study,
)
from estimates.stats.weighted_petersen.terms import Factor

Remedy = Literal["coarsened", "left_out", "from_marks", "by_fin"]

_THIN = 0.25  # a unit is thin in one kind of carcass if it has at most this much of that kind's usual share
# The other kind is stranded in thin units if its share there exceeds the expected share in all three ways:
_ALPHA, _LEAST_ODDS_RATIO = 0.001, 3
_LEAST_EXCESS_OF_MARKS, _LEAST_EXCESS_OF_UNMARKED = 0.1, 0.3
_KINDS_OF_STRANDING = 3  # `_stranded_rows` finds one at a time

_MATERIAL_SHARE = 0.1  # of the unmarked carcasses
_PARTS_OF_SEASON = 4
_LEAST_FIN_DIFFERENCE = 0.05
_LEAST_SHIFT_IN_LENGTH = 0.05  # of the mean of all the carcasses, in standard deviations
_NEAR_EVEN = 0.1  # how far from one half the share of females in a quota sample may be
_LEAST_EFFECT = 0.02  # of the estimate


@dataclass(frozen=True, eq=False)
class Alike:
    """A study whose marked and unmarked carcasses are recorded alike, and what it took to make them so."""

    study: Study
    remedies: dict[Factor, Remedy]


def make_alike(study: Study, sampled: np.ndarray, clipped: Floats) -> Alike:
    """Return the study with its carcasses' reaches, dates, lengths and sexes made alike where need be.

    sampled: whether each row of carcasses was written down singly, as for a scale or a head, shape (rows,).
    clipped: 1 where the adipose fin was clipped, 0 where it was not, and NaN where it was not recorded.
    """
    carcasses = study.carcasses
    if study.marked <= 0 or not 0 < study.marks_seen < study.examined:
        return Alike(study, {})
    tallied = ~carcasses.marked & ~sampled & np.isnan(carcasses.length)
    remedies: dict[Factor, Remedy | None] = {}
    carcasses, remedies["place"] = _places_alike(study, tallied)
    carcasses, remedies["time"] = _dates_alike(carcasses, study.places.area, tallied)
    carcasses, remedies["size"] = _lengths_alike(carcasses, clipped)
    carcasses, remedies["sex"] = _sexes_alike(carcasses, study)
    applied = {factor: remedy for factor, remedy in remedies.items() if remedy}
    tags = _tags_as_coarse_as(carcasses, study.tags, study.places)
    return Alike(replace(study, tags=tags, carcasses=carcasses), applied)


def _tags_as_coarse_as(carcasses: Carcasses, tags: Sample, places: Places) -> Sample:
    """Return the tags without any difference in date, sex or reach that the carcasses do not record.

    If all the carcasses have one date, a difference in recovery between early and late tags would otherwise
    be put down to their size or place.
    """
    if carcasses.day.min() == carcasses.day.max():
        tags = replace(tags, day=np.full_like(tags.day, tags.day.min()))
    if (carcasses.sex == UNSEXED).all():
        tags = replace(tags, sex=np.full_like(tags.sex, UNSEXED))
    reach, searched = tags.reach.copy(), np.unique(carcasses.reach)
    for area in np.flatnonzero(np.bincount(places.area[searched]) == 1):
        (only_reach,) = searched[places.area[searched] == area]
        reach[places.area[reach] == area] = only_reach
    return replace(tags, reach=reach)


def _places_alike(study: Study, tallied: np.ndarray) -> tuple[Carcasses, Remedy | None]:
    """Return the carcasses, with those of reaches that lack one kind moved to a reach that has both."""
    carcasses, places = study.carcasses, study.places
    area = places.area[carcasses.reach]
    # No carcass leaves its area, so an area that lacks one kind altogether has no say.
    has_marks = np.isin(area, area[carcasses.marked])
    has_unmarked = np.isin(area, area[~carcasses.marked])
    with_both = replace(carcasses, count=carcasses.count * (has_marks & has_unmarked))

    reach = carcasses.reach
    for _ in range(_KINDS_OF_STRANDING):
        stranded = _stranded_rows(with_both, tallied, reach, reach)
        if not stranded.any():
            break
        reach = _moved(carcasses, reach, stranded, within=(places.section[reach], area))
    if (reach == carcasses.reach).all():
        return carcasses, None
    reaches_left = np.bincount(places.area[np.unique(reach)])
    return replace(carcasses, reach=reach), "coarsened" if reaches_left.max() > 1 else "left_out"


def _dates_alike(
    carcasses: Carcasses, area_of_reach: np.ndarray, tallied: np.ndarray
) -> tuple[Carcasses, Remedy | None]:
    """Return the carcasses, with those of days that lack one kind moved to a day that has both.

    If that does not make the dates alike, all the carcasses are given the last date.
    """
    day, reach = carcasses.day.astype(int), carcasses.reach
    for attempt in range(_KINDS_OF_STRANDING + 1):
        day_number = np.unique(day, return_inverse=True)[1]
        sheet = day_number * (reach.max() + 1) + reach
        stranded = _stranded_rows(carcasses, tallied, sheet, day_number)
        if not stranded.any():
            if attempt == 0:
                return carcasses, None
            if day.min() < day.max():
                return replace(carcasses, day=day.astype(float)), "coarsened"
        day = _moved(carcasses, day, stranded, within=(reach, area_of_reach[reach], np.zeros_like(reach)))
    return replace(carcasses, day=np.full(len(day), carcasses.day.max())), "left_out"


def _stranded_rows(
    carcasses: Carcasses, tallied: np.ndarray, unit: np.ndarray, wider_unit: np.ndarray
) -> np.ndarray:
    """Return a mask of the rows in units (reaches or days) that the other kind of record does not use.

    It is all False unless the records show such units beyond doubt. Unmarked carcasses may be stranded where
    there are no marks. Marks may be stranded where there are no unmarked carcasses, or no tallies.

    wider_unit: the units in which to look for a lack of marks, which are too scarce to miss in small ones.
    """
    counts, marked, unmarked = carcasses.count, carcasses.marked, ~carcasses.marked
    if counts @ marked > 0:
        markless, by_chance = _thin_units(marked, wider_unit, counts, most_share=0)
        share = counts @ (markless & unmarked) / (counts @ unmarked)
        if _exceeds(share, by_chance, counts @ marked, _LEAST_EXCESS_OF_UNMARKED):
            return markless
        for kind in (unmarked, tallied):
            is_common = counts @ kind >= _MATERIAL_SHARE * (counts @ unmarked)
            if is_common and (stranded := _marks_without(kind, unit, counts, marked)).any():
                return stranded
    return np.zeros(len(counts), dtype=bool)


def _marks_without(kind: np.ndarray, unit: np.ndarray, counts: Floats, marked: np.ndarray) -> np.ndarray:
    """Return a mask of the rows in units that are thin in a kind of carcass, if marks gather there."""
    thin, by_chance = _thin_units(kind, unit, counts, _THIN * (counts @ kind) / counts.sum())
    marks = counts @ marked
    share_of_marks = counts @ (thin & marked) / marks
    share_of_unmarked = counts @ (thin & ~marked) / (counts @ ~marked)
    expected = max(by_chance, share_of_unmarked)
    return np.asarray(thin & _exceeds(share_of_marks, expected, marks, _LEAST_EXCESS_OF_MARKS))


def _thin_units(
    kind: np.ndarray, unit: np.ndarray, counts: Floats, most_share: float
) -> tuple[np.ndarray, float]:
    """Return a mask of the rows whose unit has at most `most_share` of a kind of carcass.

    Also return the share of the other carcasses that would be in such units by chance alone.
    """
    carcasses = np.bincount(unit, counts)
    of_kind = np.bincount(unit, counts * kind)
    most = np.floor(carcasses * most_share)
    others_in_unit = (carcasses - 1).clip(min=0).astype(int)
    chance_of_thin = bdtr(most, others_in_unit, of_kind.sum() / carcasses.sum())
    is_thin = (of_kind <= most) & (carcasses > 0)
    return is_thin[unit], float(carcasses @ chance_of_thin / carcasses.sum())


def _exceeds(share: float, expected: float, marks: float, least_excess: float) -> bool:
    """Return whether a share is far above the expected one, and surely so in a sample of that many marks."""
    if share - expected < least_excess or share * (1 - expected) < _LEAST_ODDS_RATIO * expected * (1 - share):
        return False
    return bool(bdtrc(np.ceil(share * marks) - 1, int(marks), expected) < _ALPHA)


def _moved(
    carcasses: Carcasses, position: np.ndarray, stranded: np.ndarray, within: Sequence[np.ndarray]
) -> np.ndarray:
    """Return each row's day or reach, with the stranded rows moved to one that the other rows use.

    A tally may be written under the end of its period or section, the middle or the start. We try all three,
    and keep the one that leaves the mark rate most even.

    within: groupings of the rows, finest first. A row moves within the first that has somewhere for it to go.
    """
    before, after = position.copy(), position.copy()
    for group in reversed(within):
        for label in np.intersect1d(group[stranded], group[~stranded]):
            rows = stranded & (group == label)
            in_use = np.unique(position[~stranded & (group == label)])
            following = np.searchsorted(in_use, position[rows])
            preceding = np.searchsorted(in_use, position[rows], side="right") - 1
            before[rows] = in_use[preceding.clip(min=0)]
            after[rows] = in_use[following.clip(max=len(in_use) - 1)]
    nearest = np.where(position - before < after - position, before, after)
    return min((after, nearest, before), key=lambda moved: _unevenness(carcasses, moved))


def _unevenness(carcasses: Carcasses, position: np.ndarray) -> float:
    """Return the log likelihood of the marks if each position has its own mark rate. Lower is more even."""
    unit = np.unique(position, return_inverse=True)[1]
    examined = np.bincount(unit, carcasses.count)
    marks = np.bincount(unit, carcasses.count * carcasses.marked)
    rate = ratio(marks, examined)
    return float((xlogy(marks, rate) + xlogy(examined - marks, 1 - rate)).sum())


def _lengths_alike(carcasses: Carcasses, clipped: Floats) -> tuple[Carcasses, Remedy | None]:
    """Return the carcasses, set up so that the unmeasured ones borrow lengths only from others like them."""
    axis = length_axis(carcasses)
    if axis is None:
        return carcasses, None
    counts, marked, measured = carcasses.count, carcasses.marked, np.isfinite(carcasses.length)
    by_fin = _measured_by_fin(carcasses, clipped)
    apart = ~marked & (clipped == 1) & by_fin
    ordinary = ~marked & ~apart
    poorly_measured = _poorly_measured_rows(carcasses, ordinary)

    # Marks at lengths that no unmarked carcass has: those were measured in wide classes, or above some size.
    length_class = axis.step_of(carcasses.length)
    other_scale = _marks_without(~marked, length_class, counts * measured, marked).any()
    is_lacking = counts @ (ordinary & ~measured) >= _MATERIAL_SHARE * (counts @ ~marked)
    if other_scale or (is_lacking and counts @ (ordinary & measured & ~poorly_measured) < FEWEST_MEASURED):
        return replace(carcasses, length=np.where(marked, carcasses.length, np.nan)), "left_out"

    pool = np.where(apart, CLIPPED_POOL, marked)
    if _marks_differ_in_length(carcasses, poorly_measured):
        length = np.where(poorly_measured & ~marked, np.nan, carcasses.length)
        pool = np.where(poorly_measured, BORROWING_POOL, pool)
        return replace(carcasses, length=length, length_pool=pool), "from_marks"
    if by_fin and is_lacking:
        return replace(carcasses, length_pool=pool), "by_fin"
    return carcasses, None


def _measured_by_fin(carcasses: Carcasses, clipped: Floats) -> bool:
    """Return whether the measured unmarked carcasses are clipped much more, or less, often than the rest."""
    counts = carcasses.count
    in_sample = ~carcasses.marked & np.isfinite(carcasses.length)
    others = ~in_sample & np.isfinite(clipped)
    clipped_in_sample = ratio(counts @ (in_sample & (clipped == 1)), counts @ in_sample)
    clipped_in_others = ratio(counts @ (others & (clipped == 1)), counts @ others)
    return bool(abs(clipped_in_sample - clipped_in_others) > _LEAST_FIN_DIFFERENCE)


def _poorly_measured_rows(carcasses: Carcasses, ordinary: np.ndarray) -> np.ndarray:
    """Return a mask of all the rows in reaches, and quarters of the season, that are short of lengths.

    ordinary: the unmarked carcasses whose lengths are looked at.
    """
    counts, measured = carcasses.count * ordinary, np.isfinite(carcasses.length)
    usual_share = ratio(counts @ measured, counts.sum())
    day_number = np.unique(carcasses.day, return_inverse=True)[1]
    by_day = np.bincount(day_number, counts)
    share_before = ratio(by_day.cumsum() - by_day / 2, by_day.sum())
    quarter = (share_before * _PARTS_OF_SEASON).astype(int).clip(max=_PARTS_OF_SEASON - 1)[day_number]

    poorly_measured = np.zeros(len(counts), dtype=bool)
    for unit in (carcasses.reach, quarter):
        expected = np.bincount(unit, counts) * usual_share
        is_short = np.bincount(unit, counts * measured) < _THIN * expected
        poorly_measured |= (is_short & (expected >= FEWEST_MEASURED))[unit]
    return poorly_measured


def _marks_differ_in_length(carcasses: Carcasses, part: np.ndarray) -> bool:
    """Return whether the marks show that lengths from elsewhere would misdescribe a part of the carcasses."""
    counts, lengths = carcasses.count, carcasses.length
    inside = describe(lengths, counts * (carcasses.marked & part))
    outside = describe(lengths, counts * (carcasses.marked & ~part))
    if inside.size < FEWEST_MEASURED:
        return False
    if outside.size < FEWEST_MEASURED or not outside.deviation:
        return True
    shift_in_mean = abs((inside.mean or 0) - (outside.mean or 0)) * (counts @ part) / counts.sum()
    return bool(shift_in_mean > _LEAST_SHIFT_IN_LENGTH * outside.deviation)


def _sexes_alike(carcasses: Carcasses, study: Study) -> tuple[Carcasses, Remedy | None]:
    """Return the carcasses, with the unsexed divided as the marks are if the sexed may be a quota.

    A quota of each sex cannot be proved. We suspect one if most unmarked carcasses have no sex, and the rest
    are nearer to half females than the marks are. We act only if the difference would move the estimate.
    """
    marks = np.bincount(carcasses.sex, carcasses.count * carcasses.marked, UNSEXED + 1)[:SEXES]
    unmarked = np.bincount(carcasses.sex, carcasses.count * ~carcasses.marked, UNSEXED + 1)
    sexed, unsexed = unmarked[:SEXES], unmarked[UNSEXED]
    if carcasses.unsexed_shares is not None or unsexed <= sexed.sum() or not marks[:JACK].all():
        return carcasses, None
    sample_skew = abs(ratio(sexed[FEMALE], sexed[:JACK].sum()) - 0.5)
    marks_skew = abs(marks[FEMALE] / marks[:JACK].sum() - 0.5)
    if sample_skew > min(_NEAR_EVEN, marks_skew):
        return carcasses, None

    lacking = (unmarked.sum() * marks / marks.sum() - sexed).clip(min=0)
    shares = lacking / lacking.sum()
    tags = np.bincount(study.tags.sex, study.tags.count, UNSEXED + 1)[:SEXES]
    weights = (tags + 1) / (marks + 1)
    as_marks = (sexed + unsexed * shares) @ weights
    as_sample = (sexed + unsexed * sexed / sexed.sum()) @ weights
    if abs(as_sample / as_marks - 1) < _LEAST_EFFECT:
        return carcasses, None
    return replace(carcasses, unsexed_shares=shares), "from_marks"
