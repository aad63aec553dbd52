"""Add the matched records up into the counts that Petersen's estimate rests on, with the sex error rates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.matching.fish import Fish
from estimates.analysis.matching.sexes import (
    FEMALE,
    FEWEST_FOR_OWN_RATE,
    KNOWN_SEXES,
    MALE,
    UNKNOWN,
    one_hot,
    tag_sexes,
)
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio
from surveys.format.columns import SEXES
from surveys.format.data import SeasonData
from surveys.format.plan import Plan

FEWEST_RECAPTURES = 5  # for an estimate or a rate that can be relied on
FEWEST_MARKS = 20  # recovered, before anything is said of an estimate's bias


@dataclass(frozen=True, eq=False)
class FieldCounts:
    """Counts by mark-recapture area and by sex (male, female and jack), after the plan's exclusions.

    Any array may have an axis of replicates, or of days, in front of the shape that is given here. The extra
    row in "areas + 1" is for tags that were released in none of the mark-recapture areas.
    """

    areas: tuple[str, ...]
    released: Floats  # (areas + 1, sex at tagging): the tags of known sex
    unsexed: Floats  # (areas + 1,): the tags of unknown sex
    pairs: Floats  # (each of SEXES at tagging, carcass sex): the recovered tags
    tag_sexes: Floats  # the same shape: the share of the tags that is taken to be of each sex
    lost_to_census: Floats  # (areas + 1 of release, carcass sex): the marks found where fish are counted
    examined: Floats  # (areas, sex): the carcasses
    shared_unmarked: Floats  # (areas, sex): those of `examined` that were unmarked and of unknown sex
    marks: Floats  # (area of release, area found, sex): the marks among `examined`
    resurveyed: Floats  # (sex,): the carcasses that were examined a second time
    resurvey_tags: Floats  # (sex,): the missed tags that were found among those
    sex_checked: Floats  # (2,): the female, and the male, carcasses that were matched to a release
    sex_misjudged: Floats  # (2,): of those, the ones that were tagged as the other sex
    sex_error_rates: Floats  # (2,): the two rates as applied: measured, given by the plan, or zero

    @property
    def released_by_judgement(self) -> Floats:
        """The tags by the sex that the crew recorded, unknown included, shape (..., areas + 1, SEXES)."""
        return np.concatenate([self.released, self.unsexed[..., None]], axis=-1)

    @property
    def assumes_one_rate(self) -> bool:
        """Whether males and females must be taken to be recovered at one rate.

        That is so if most tags have no sex, and too few of the rest came back to give either sex a rate.
        """
        rightly_judged = self.pairs.diagonal()[[MALE, FEMALE]]
        mostly_unsexed = self.unsexed.sum() > self.released.sum()
        return bool(mostly_unsexed and (rightly_judged < FEWEST_FOR_OWN_RATE).all())


@dataclass(frozen=True, eq=False)
class _Rows:
    """Records that are ready to be added up."""

    dates: np.ndarray  # shape (rows,)
    fish: Floats  # shape (rows, sexes)
    days: np.ndarray | None  # as in `count_fish`

    def tally(self, wanted: np.ndarray, bin_of_row: np.ndarray, bins: int) -> Floats:
        """Return the fish of the wanted rows, shape (bins, sexes).

        With `days`, return the running totals at the end of each day, shape (days, bins, sexes).
        """
        cell, steps = bin_of_row[wanted], 1
        if self.days is not None:
            steps = len(self.days)
            day = np.searchsorted(self.days, self.dates[wanted].astype(self.days.dtype))
            cell = cell + bins * np.minimum(day, steps - 1)
        sums = np.column_stack([np.bincount(cell, of_sex, steps * bins) for of_sex in self.fish[wanted].T])
        running = sums.astype(float).reshape(steps, bins, self.fish.shape[1]).cumsum(axis=0)
        return np.asarray(running[0] if self.days is None else running)


def count_fish(data: SeasonData, fish: Fish, days: np.ndarray | None = None) -> FieldCounts:
    """Return the season's counts. With `days`, return them as they stood at the end of each of those days.

    Records later than the last of the days are counted in it.
    """
    areas = areas_of(data, "mark_recapture")
    size = len(areas)
    releases, carcasses = fish.releases, fish.carcasses

    tags_by_sex = one_hot(releases["sex"]) * releases["count"].to_numpy()[:, None]
    tags = _Rows(releases["date"].to_numpy(), tags_by_sex, days)
    released = tags.tally(~releases["excluded"].to_numpy(), _positions(releases["area"], areas), size + 1)

    dead = _Rows(carcasses["date"].to_numpy(), fish.carcass_sexes.fish, days)
    counted, marked = carcasses["counted"].to_numpy(), carcasses["marked"].to_numpy()
    unsexed = carcasses["sex"].to_numpy() == SEXES[UNKNOWN]
    found_in, origin = _positions(carcasses["area"], areas), _positions(carcasses["origin"], areas)
    released_in = np.where(origin < size, origin, found_in)  # a mark of unknown origin is taken as local
    marks = dead.tally(counted & marked, released_in * size + found_in, size**2)
    lost_to_census = dead.tally(carcasses["counted_apart"].to_numpy(), origin, size + 1)

    # A matched carcass has been sexed twice. Excluded fish still show how often crews misjudge the sex.
    sexed_twice = _Rows(dead.dates, one_hot(carcasses["sex"])[:, :UNKNOWN], days)
    matched, sex_at_tagging = carcasses["matched"].to_numpy(), _positions(carcasses["release_sex"], SEXES)
    every_pair = sexed_twice.tally(matched, sex_at_tagging, len(SEXES))
    pairs = sexed_twice.tally(matched & ~carcasses["excluded"].to_numpy(), sex_at_tagging, len(SEXES))
    checked = every_pair.sum(axis=-2)[..., [FEMALE, MALE]]
    misjudged = every_pair[..., [MALE, FEMALE], [FEMALE, MALE]]

    carcasses_by_sex = dead.fish[counted].sum(axis=0)
    marks_by_sex = marks.sum(axis=-2) + lost_to_census.sum(axis=-2)
    return FieldCounts(
        areas=areas,
        released=released[..., :UNKNOWN],
        unsexed=released[..., UNKNOWN],
        pairs=pairs,
        tag_sexes=tag_sexes(released.sum(axis=-2), pairs, marks_by_sex, data.plan),
        lost_to_census=lost_to_census,
        examined=dead.tally(counted, found_in, size),
        shared_unmarked=dead.tally(counted & ~marked & unsexed, found_in, size),
        marks=marks.reshape(*marks.shape[:-2], size, size, len(KNOWN_SEXES)),
        resurveyed=_resurvey_totals(data.resurveys, "examined", carcasses_by_sex, days),
        resurvey_tags=_resurvey_totals(data.resurveys, "tags_found", carcasses_by_sex, days),
        sex_checked=checked,
        sex_misjudged=misjudged,
        sex_error_rates=_sex_error_rates(misjudged, checked, data.plan),
    )


def areas_of(data: SeasonData, method: str) -> tuple[str, ...]:
    """Return the areas that are surveyed by a method, in the order of their reaches."""
    return tuple(dict.fromkeys(data.reaches.loc[data.reaches["method"] == method, "area"]))


def _positions(values: pd.Series, names: tuple[str, ...]) -> np.ndarray:
    """Return each value's position among the names, or `len(names)` for a value that is not among them."""
    codes, distinct = pd.factorize(values.to_numpy())
    position = pd.Index(names, dtype=object).get_indexer(distinct)
    return np.asarray(np.where(position < 0, len(names), position)[codes])


def _sex_error_rates(misjudged: Floats, checked: Floats, plan: Plan) -> Floats:
    """Return the rates at which females, and males, are taken to have been tagged as the other sex."""
    if not plan.correct_sex:
        return np.zeros(2)
    if plan.sex_error_rates:
        return np.array(plan.sex_error_rates, dtype=float)
    return ratio(misjudged, checked)


def _resurvey_totals(
    resurveys: pd.DataFrame, column: str, carcasses: Floats, days: np.ndarray | None
) -> Floats:
    """Return a column's total by sex. A row of unknown sex is divided in the proportions of `carcasses`."""
    shares_of_sex = np.vstack([np.eye(len(KNOWN_SEXES)), ratio(carcasses, carcasses.sum())])
    fish = one_hot(resurveys["sex"]) @ shares_of_sex * resurveys[column].to_numpy()[:, None]
    rows = _Rows(resurveys["date"].to_numpy(), fish, days)
    every_row, one_bin = np.ones(len(resurveys), dtype=bool), np.zeros(len(resurveys), dtype=int)
    return rows.tally(every_row, one_bin, 1)[..., 0, :]
