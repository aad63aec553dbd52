"""Match each carcass to its release and apply the plan's exclusions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.matching.unsexed_carcasses import CarcassSexes, carcass_sexes
from surveys.format.columns import RECOVERIES, TAG_COLUMNS
from surveys.format.data import SeasonData
from surveys.format.plan import Exclusion, Plan

NOT_EXCLUDED = -1
NO_ROW = -1


@dataclass(frozen=True, eq=False)
class Fish:
    """The records with what follows from joining them. Any row may be a tally: weigh by `count`.

    All three frames gain `area`, `section`, `place`, `census` and `mark_recapture` from the row's reach.
    `census` is true wherever fish are counted and not estimated from marks, by walks and passage too.

    `releases` also gains:
        recaptures: the times that the fish was caught again alive
        excluded, rule: whether the plan excludes it, and the position in `exclusions` or NOT_EXCLUDED
        recovered: whether a carcass was found with its tag
        carcass_sex, recovery_date, recovery_reach, recovery_area, recovery_section, recovered_in_census
            and days_out: of the first such carcass

    `carcasses` also gains:
        marked: whether it bore any mark
        matched, release: whether its tag names a release, and that row of `releases` or NO_ROW
        release_sex, release_date, release_reach, days_out, rule and excluded: of that release
        origin: the area of release, or "" if that is unknown
        early: whether it was found on or before the first day of carcass tagging
        counted: whether it is among the carcasses examined (C), if its sex is estimated
        counted_apart: whether it is a mark found in a census, which leaves the marks at large (M)
    """

    handled: pd.DataFrame  # every row of the tagging file
    releases: pd.DataFrame  # the rows of `handled` that were tagged
    carcasses: pd.DataFrame  # each carcass once
    carcass_sexes: CarcassSexes  # how the carcasses of unknown sex are treated
    exclusions: tuple[str, ...]  # each of the plan's rules in words, with that of `min_days_out` last


def match_fish(data: SeasonData) -> Fish:
    """Return the season's releases and carcasses, each with what the other shows of it."""
    plan = data.plan
    handled = _with_places(data.tagging, data.reaches)
    releases = handled[handled["fate"] == "tagged"].reset_index(drop=True)
    carcasses = _with_places(_each_carcass_once(data.recoveries), data.reaches)
    release_of_carcass = release_rows(releases, carcasses)
    releases = _with_fates(releases, handled, carcasses, release_of_carcass, plan)
    carcasses = _with_releases(carcasses, releases, release_of_carcass, plan)
    exclusions = (*map(describe_exclusion, plan.exclude), _describe_days_out(plan.min_days_out))
    return Fish(handled, releases, carcasses, carcass_sexes(carcasses, releases, plan), exclusions)


def describe_exclusion(rule: Exclusion) -> str:
    """Return the fish that a rule excludes, in words, such as "males released sluggish"."""
    fish = {"unknown": "fish of unknown sex", None: "fish"}.get(rule.sex, f"{rule.sex}s")
    conditions = []
    if rule.condition == "ventilated":
        conditions.append("ventilated at release")
    elif rule.condition:
        conditions.append(f"released {rule.condition}")
    if rule.min_recaptures:
        times = {1: "once", 2: "twice"}.get(rule.min_recaptures, f"{rule.min_recaptures} times")
        conditions.append(f"recaptured {times} or more")
    return f"{fish} {' and '.join(conditions)}".strip()


def _describe_days_out(days: int) -> str:
    """Return the fish that the plan's `min_days_out` excludes, in words."""
    if not days:
        return "fish recovered before their date of release"
    return f"fish recovered under {days} day{'s' if days > 1 else ''} after release"


def places_of(reaches: pd.DataFrame) -> np.ndarray:
    """Return each reach's section, or its area if it is in none."""
    return np.asarray(reaches["section"].where(reaches["section"] != "", reaches["area"]), dtype=object)


def _with_places(records: pd.DataFrame, reaches: pd.DataFrame) -> pd.DataFrame:
    """Return the rows that hold any fish, with the columns that follow from each row's reach."""
    has_fish = records["count"] > 0
    if not has_fish.all():
        records = records[has_fish]
    reach = pd.Index(reaches["reach"]).get_indexer(records["reach"])
    mark_recapture = (reaches["method"] == "mark_recapture").to_numpy()[reach]
    return _with_columns(
        records.reset_index(drop=True),
        area=reaches["area"].to_numpy()[reach],
        section=reaches["section"].to_numpy()[reach],
        place=places_of(reaches)[reach],
        census=~mark_recapture,
        mark_recapture=mark_recapture,
    )


def _with_columns(frame: pd.DataFrame, **columns: np.ndarray) -> pd.DataFrame:
    """Return a copy of the frame with these columns added."""
    # Naming the dtype keeps text as plain objects, which compare several times faster than pandas strings.
    added = {name: pd.Series(values, dtype=values.dtype) for name, values in columns.items()}
    return pd.concat([frame, pd.DataFrame(added)], axis=1)


def _each_carcass_once(recoveries: pd.DataFrame) -> pd.DataFrame:
    """Return the recoveries without the earlier sightings of tagged carcasses that were left in place.

    Such a carcass counts where it was chopped, or else where it was last seen.
    """
    left = recoveries["disposition"] == "left"
    if not left.any():
        return recoveries
    by_date = recoveries[left].sort_values(list(RECOVERIES.by_name))  # the later columns settle ties
    sighted, chopped = _tag_numbers(by_date), _tag_numbers(recoveries[~left])
    seen_again = sighted.isin(chopped) | sighted.duplicated(keep="last")
    return recoveries.drop(index=sighted.index[seen_again])


def _tag_numbers(rows: pd.DataFrame) -> pd.Series:
    """Return each row's distinct tag numbers, in the order of the rows and indexed by them."""
    numbers = rows[list(TAG_COLUMNS)].to_numpy()  # shape (rows, 2)
    wanted = numbers != ""
    wanted[:, 1] &= numbers[:, 1] != numbers[:, 0]  # a fish's two tags may bear one number
    return pd.Series(numbers[wanted], rows.index.repeat(wanted.sum(axis=1)), dtype=object)


def release_rows(releases: pd.DataFrame, sightings: pd.DataFrame) -> np.ndarray:
    """Return the row of `releases` that each sighting's tag names, or NO_ROW, shape (sightings,).

    A number matches in either tag column of either record. If it was applied more than once, it names its
    latest release by the day of the sighting, or else its first.
    """
    by_date = ["date", "reach", "sex", "condition", "fork_length_mm", "poh_length_mm"]  # the rest settle ties
    numbers = _tag_numbers(releases[[*by_date, *TAG_COLUMNS]].sort_values(by_date))
    applied = pd.DataFrame({"tag": numbers, "date": releases["date"].reindex(numbers.index)})
    applied = applied.reset_index(names="release")
    is_reused = applied.duplicated("tag")
    first_uses, later_uses = applied[~is_reused], applied[is_reused]

    rows = np.full(len(sightings), NO_ROW)
    for column in TAG_COLUMNS:
        unmatched = np.flatnonzero((rows == NO_ROW) & (sightings[column].to_numpy() != ""))
        tags = sightings[column].iloc[unmatched]
        first_use = pd.Index(first_uses["tag"]).get_indexer(tags)
        rows[unmatched] = _values_at(first_uses, "release", first_use, NO_ROW)
        if len(later_uses):
            seen = pd.DataFrame({"tag": tags, "seen_on": sightings["date"].iloc[unmatched], "row": unmatched})
            uses = later_uses.merge(seen, on="tag")
            latest = uses[uses["date"] <= uses["seen_on"]].drop_duplicates("row", keep="last")
            rows[latest["row"]] = latest["release"]
    return rows


def _values_at(frame: pd.DataFrame, column: str, rows: np.ndarray, blank: object) -> np.ndarray:
    """Return the column's value at each of the rows, and `blank` for NO_ROW."""
    values = frame[column].to_numpy()
    blank_last = np.append(values, np.array([blank], dtype=values.dtype))  # NO_ROW, as an index, is the last
    return np.asarray(blank_last[rows])


def _with_fates(
    releases: pd.DataFrame,
    handled: pd.DataFrame,
    carcasses: pd.DataFrame,
    release_of_carcass: np.ndarray,
    plan: Plan,
) -> pd.DataFrame:
    """Return the releases with what became of each fish, in the columns that `Fish` lists."""
    caught_again = release_rows(releases, handled[handled["fate"] == "recaptured"])
    recaptures = np.bincount(caught_again[caught_again != NO_ROW], minlength=len(releases))

    carcass = _first_carcass_rows(carcasses, release_of_carcass, len(releases))
    recovery_date = _values_at(carcasses, "date", carcass, "NaT")
    days_out = (recovery_date - releases["date"].to_numpy()) / np.timedelta64(1, "D")

    excluded_by_each_rule = [_is_excluded_by(rule, releases, recaptures) for rule in plan.exclude]
    excluded_by_each_rule.append(days_out < plan.min_days_out)
    first_rule = np.select(excluded_by_each_rule, range(len(excluded_by_each_rule)), NOT_EXCLUDED)
    return _with_columns(
        releases,
        recaptures=recaptures,
        rule=first_rule,
        excluded=first_rule != NOT_EXCLUDED,
        recovered=carcass != NO_ROW,
        carcass_sex=_values_at(carcasses, "sex", carcass, ""),
        recovery_date=recovery_date,
        recovery_reach=_values_at(carcasses, "reach", carcass, ""),
        recovery_area=_values_at(carcasses, "area", carcass, ""),
        recovery_section=_values_at(carcasses, "section", carcass, ""),
        recovered_in_census=_values_at(carcasses, "census", carcass, False),
        days_out=days_out,
    )


def _first_carcass_rows(carcasses: pd.DataFrame, release_of_carcass: np.ndarray, releases: int) -> np.ndarray:
    """Return the row of the first carcass found with each release's tag, or NO_ROW, shape (releases,)."""
    by_date = ["date", "reach", "sex"]
    matched = carcasses.loc[release_of_carcass != NO_ROW, by_date].sort_values(by_date).index.to_numpy()
    recovered, first_found = np.unique(release_of_carcass[matched], return_index=True)
    rows = np.full(releases, NO_ROW)
    rows[recovered] = matched[first_found]
    return rows


def _is_excluded_by(rule: Exclusion, releases: pd.DataFrame, recaptures: np.ndarray) -> np.ndarray:
    """Return a mask of the releases that meet every condition of the rule."""
    excluded = recaptures >= (rule.min_recaptures or 0)
    if rule.condition:
        excluded &= releases["condition"].to_numpy() == rule.condition
    if rule.sex:
        excluded &= releases["sex"].to_numpy() == rule.sex
    return excluded


def _with_releases(
    carcasses: pd.DataFrame, releases: pd.DataFrame, release: np.ndarray, plan: Plan
) -> pd.DataFrame:
    """Return the carcasses with what their releases show of them, in the columns that `Fish` lists."""
    dates = carcasses["date"].to_numpy()
    in_study = carcasses["mark_recapture"].to_numpy()
    marked = carcasses["mark"].to_numpy() != "none"
    matched = release != NO_ROW
    release_date = _values_at(releases, "date", release, "NaT")
    rule = _values_at(releases, "rule", release, NOT_EXCLUDED)
    excluded = rule != NOT_EXCLUDED
    stated_origin = np.where(marked, carcasses["tagged_in"].to_numpy(), "")

    early = np.zeros(len(carcasses), dtype=bool)
    if plan.tagging == "carcass":
        first_tagging_day = releases.groupby("area")["date"].min().reindex(carcasses["area"])
        early = in_study & (dates <= first_tagging_day.to_numpy())
    return _with_columns(
        carcasses,
        marked=marked,
        matched=matched,
        release=release,
        release_sex=_values_at(releases, "sex", release, ""),
        release_date=release_date,
        release_reach=_values_at(releases, "reach", release, ""),
        origin=np.where(matched, _values_at(releases, "area", release, ""), stated_origin),
        days_out=(dates - release_date) / np.timedelta64(1, "D"),
        rule=rule,
        excluded=excluded,
        early=early,
        counted_apart=marked & ~in_study & ~excluded,
        counted=in_study & ~early & ~excluded,
    )
