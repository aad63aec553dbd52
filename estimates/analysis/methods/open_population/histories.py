"""Build the capture histories of one stratum from the records of a carcass-tagging season."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import missed_tag_rates
from estimates.analysis.matching.fish import release_rows
from estimates.analysis.matching.sexes import UNKNOWN, one_hot
from estimates.analysis.methods.open_population.occasions import Occasions
from estimates.analysis.strata.groups import Group
from estimates.stats.capture_histories import CHOPPED, LEFT, UNSEEN, Histories, capture_histories
from estimates.stats.petersen import Floats
from estimates.stats.ratio import ratio
from surveys.format.columns import TAG_COLUMNS


@dataclass(frozen=True, eq=False)
class SeasonHistories:
    histories: Histories
    unidentified: float  # marks that name no release, and were shared among the tags still out
    unexamined_tags: float  # tags beyond the unmarked recoveries that should include them


@dataclass(frozen=True, eq=False)
class Survey:
    """The records of one area, or of all the mark-recapture areas, on its occasions."""

    occasions: Occasions
    reaches: list[str]
    codes: np.ndarray  # [release, occasion], for every release of the season


def survey_of(analysis: Analysis, occasions: Occasions, reaches: list[str]) -> Survey:
    """The first chop ends a history. A carcass that the plan excludes is taken as chopped when tagged."""
    releases = analysis.fish.releases
    codes = np.zeros((len(releases), len(occasions)), dtype=np.int8)
    first = occasions.assign(releases["date"])
    codes[np.arange(len(releases)), first] = np.where(releases["excluded"], CHOPPED, LEFT)
    seen = _sightings(analysis, reaches)
    rows, when = release_rows(releases, seen), occasions.assign(seen["date"])
    known = (rows >= 0) & (when >= np.append(first, 0)[rows])
    np.maximum.at(codes, (rows[known], when[known]), seen["code"].to_numpy()[known])
    chopped = codes == CHOPPED
    codes[chopped.cumsum(1) > chopped] = UNSEEN
    return Survey(occasions, reaches, codes)


def _sightings(analysis: Analysis, reaches: list[str]) -> pd.DataFrame:
    """Every reading of a tag after its release, on either sheet."""
    handled, recoveries = analysis.fish.handled, analysis.data.recoveries
    columns = [*TAG_COLUMNS, "date", "reach"]
    again = handled.loc[handled["fate"] == "recaptured", columns].assign(code=LEFT)
    found = recoveries[columns].assign(code=np.where(recoveries["disposition"] == "left", LEFT, CHOPPED))
    seen = pd.concat([again, found[recoveries["count"] > 0]], ignore_index=True)
    return seen[seen["reach"].isin(reaches) & (seen[list(TAG_COLUMNS)] != "").any(axis=1)]


def season_histories(analysis: Analysis, survey: Survey, group: Group) -> SeasonHistories:
    """A tagged carcass keeps the sex and area of its tagging; in any other area it is an untagged one."""
    releases = analysis.fish.releases
    counts = _tagged_fish(analysis, releases, survey, group)
    tagged = capture_histories(survey.codes[counts > 0], counts[counts > 0])
    chops, unexamined = _untagged_chops(analysis, survey, group)
    strays, nameless, missed = _marks_without_release(analysis, survey, group)
    # Marks that were missed, or lost with no secondary mark to show it, are among the untagged chops.
    loss = analysis.plan.assumed_tag_loss_pct / 100
    hidden = np.minimum(missed + (tagged.recaptured + nameless + missed) * loss / (1 - loss), chops)
    codes, counts, placed = _share_out(tagged, nameless + hidden)
    chops = np.maximum(chops + strays + nameless - placed, 0)
    histories = capture_histories(codes, counts, chops, survey.occasions.intervals)
    return SeasonHistories(histories, float(placed.sum()), unexamined)


def _tagged_fish(analysis: Analysis, records: pd.DataFrame, survey: Survey, group: Group) -> Floats:
    """Each tagging record's fish in the group. A carcass in the hand is sexed as well as it will ever be."""
    shares = np.vstack([np.eye(UNKNOWN), analysis.counts.tag_sexes[UNKNOWN]])
    fish = one_hot(records["sex"]) @ shares * records["count"].to_numpy()[:, None]
    return _in_group(fish, records, survey, group)


def _carcass_fish(analysis: Analysis, survey: Survey, group: Group) -> Floats:
    return _in_group(analysis.fish.carcass_sexes.every_fish, analysis.fish.carcasses, survey, group)


def _in_group(fish: Floats, records: pd.DataFrame, survey: Survey, group: Group) -> Floats:
    return np.asarray(fish[:, group.sex_columns].sum(1) * records["reach"].isin(survey.reaches).to_numpy())


def _by_occasion(records: pd.DataFrame, survey: Survey, fish: Floats) -> Floats:
    return np.bincount(survey.occasions.assign(records["date"]), fish, len(survey.occasions)).astype(float)


def _untagged_chops(analysis: Analysis, survey: Survey, group: Group) -> tuple[Floats, float]:
    """By occasion; and the tags beyond the unmarked recoveries that should have included them."""
    carcasses, handled = analysis.fish.carcasses, analysis.fish.handled
    unmarked = _by_occasion(
        carcasses, survey, _carcass_fish(analysis, survey, group) * ~carcasses["marked"].to_numpy()
    )
    at_tagging, fates = _tagged_fish(analysis, handled, survey, group), handled["fate"].to_numpy()
    if not analysis.plan.open_population.recoveries_include_tagged:
        return unmarked + _by_occasion(handled, survey, at_tagging * (fates == "killed")), 0.0
    chops = unmarked - _by_occasion(handled, survey, at_tagging * (fates == "tagged"))
    return chops.clip(min=0), float((-chops).clip(min=0).sum())


def _marks_without_release(analysis: Analysis, survey: Survey, group: Group) -> list[Floats]:
    """By occasion: marks from other areas, marks with no known tag, and marks that the crew missed."""
    carcasses, reaches, counts = analysis.fish.carcasses, analysis.data.reaches, analysis.counts
    own_areas = set(reaches.loc[reaches["reach"].isin(survey.reaches), "area"])
    strayed = carcasses["origin"].isin(set(reaches["area"]) - own_areas).to_numpy()
    nameless = carcasses["marked"].to_numpy() & ~carcasses["matched"].to_numpy() & ~strayed
    overlooked = analysis.fish.carcass_sexes.every_fish * missed_tag_rates(counts, analysis.plan)
    missed = _in_group(overlooked, carcasses, survey, group) * carcasses["counted"].to_numpy()
    fish = _carcass_fish(analysis, survey, group)
    return [_by_occasion(carcasses, survey, marks) for marks in (fish * strayed, fish * nameless, missed)]


def _share_out(tagged: Histories, marks: Floats) -> tuple[np.ndarray, Floats, Floats]:
    """Give each occasion's nameless marks to the carcasses still out, as the named ones were spread.

    Returns the codes, their counts, which become fractions, and the marks that could be placed.
    """
    codes, counts, placed = tagged.codes, tagged.counts.copy(), np.zeros(len(marks))
    first, second = tagged.pairs
    by_lag = np.bincount(second - first, tagged.tallies.recaptures, tagged.occasions)
    for occasion in np.flatnonzero(marks):
        last = tagged.occasions - 1 - (codes[:, ::-1] != UNSEEN).argmax(1)
        out = np.flatnonzero((last < occasion) & (codes[np.arange(len(codes)), last] == LEFT))
        weights = counts[out] * by_lag[occasion - last[out]]
        found = np.minimum(marks[occasion] * ratio(weights, weights.sum()), counts[out])
        counts[out] -= found
        ended = codes[out]
        ended[:, occasion] = CHOPPED
        codes, counts, placed[occasion] = np.vstack([codes, ended]), np.append(counts, found), found.sum()
    return codes, counts, placed
