"""The facts of where and when the crews worked, and of what they tagged, examined and counted."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

import pandas as pd

from estimates.analysis.biology.index_counts import index_days
from estimates.analysis.fieldwork.effort import outings
from estimates.analysis.matching.fish import describe_exclusion
from estimates.analysis.strata.groups import CENSUS
from estimates.reports.chapters.field_words import percent
from estimates.reports.manuscript.drafting.facts import Facts, fish_in, mean_of
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.manuscript.drafting.names import area_name
from estimates.reports.plan_words import plan_as_applied, sex_findings_in_use
from estimates.reports.wording import sentence
from estimates.reports.words import listed

_MOST_MARKS_LISTED = 120
_SMALLEST_PEAK = 10  # fish in a day
_PLACES_OF_NO_REACH = ("unknown", "not recorded")  # names for the records whose reach nobody wrote down


@dataclass(frozen=True)
class AreaReaches:
    name: str
    reaches: Live


@dataclass(frozen=True)
class Period:
    days: Live
    first: Live
    last: Live


@dataclass(frozen=True)
class AreaCount:
    name: str
    fish: Live
    day: Live | None = None


@dataclass(frozen=True)
class AssumedLoss:
    percent: Live
    error: Live


class FieldWork:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._live, self._data = facts, facts.live, facts.analysis.data
        counts, sample = facts.analysis.counts, facts.carcasses
        self.is_over = facts.is_over
        self.is_mark_recapture = facts.is_mark_recapture
        self.has_marked_areas = bool(counts.areas)
        self.has_double_tags = bool(facts.tags["second_tag"].any())
        self.marks_left_the_area = bool(counts.lost_to_census.any())
        self.lists_each_mark = sample["matched"].sum() <= _MOST_MARKS_LISTED
        sexed_marks = fish_in(sample, sample["matched"] & sample["sex"].isin(("male", "female")))
        self.sex_was_checked_elsewhere = counts.sex_checked.sum() > sexed_marks
        reaches = self._data.reaches
        self.reaches_are_described = reaches["description"].any() or reaches["section"].nunique() > 1
        self.areas = self._areas()
        self.schedule = self._schedule()
        self.corrections_change_counts = self._add_samples()
        self._add_peaks()
        self._add_errors()
        self.assumed_losses = self._add_corrections()
        self.on_sexes = [
            self._live.if_numeric(self._live.name("sexes", finding.code), sentence(finding))
            for finding in facts.analysis.part(sex_findings_in_use)
        ]
        self.censuses = self._censuses()
        self.live_peaks = list(self._live_peaks())
        self.redds = list(self._sums("redds", self._data.walks, "new_redds"))
        self.passed = list(self._sums("passed", _usable(self._data.passage), "upstream"))

    def _areas(self) -> list[AreaReaches]:
        live, reaches = self._live, self._data.reaches
        reaches = reaches[~reaches["reach"].str.lower().isin(_PLACES_OF_NO_REACH)]
        sizes = reaches.groupby("area", sort=False).size().to_dict()
        sections = reaches["section"][reaches["section"] != ""]
        live.spelled("reaches", len(reaches), "The number of reaches")
        live.spelled("areas", len(sizes))
        live.spelled("sections", sections.nunique() if 1 < sections.nunique() < len(sections) else 0)
        return [
            AreaReaches(area_name(area), live.spelled(live.name("reaches", area), size))
            for area, size in sizes.items()
        ]

    def _schedule(self) -> dict[str, Period]:
        data, worked = self._data, self._facts.analysis.part(outings)
        days: dict[str, Iterable[date]] = {
            activity: [outing.day for outing in worked.get(activity, ())]
            for activity in ("tagging", "recovery", "resurvey")
        }
        walks = data.walks.dropna(how="all", subset=["live", "dead", "new_redds"])
        for activity, rows in (
            ("walks", walks),
            ("passage", _usable(data.passage)),
            ("index", data.index_counts),
        ):
            days[activity] = rows["date"].unique() if len(rows) else ()
        schedule = {}
        for activity, each in days.items():
            if distinct := sorted(set(each)):
                schedule[activity] = Period(
                    self._live.number(f"{activity}.days", len(distinct)),
                    self._live.day(f"{activity}.first-day", distinct[0]),
                    self._live.day(f"{activity}.last-day", distinct[-1]),
                )
        return schedule

    def _add_samples(self) -> bool:
        """Add the sizes of the two samples. Return whether corrections make M, C and R differ from them."""
        facts, live, sample = self._facts, self._live, self._facts.carcasses
        applied, tags = fish_in(facts.analysis.fish.releases), fish_in(facts.tags)
        examined, marks = fish_in(sample), fish_in(sample, sample["marked"])
        used = [facts.figure(name) for name in ("marked", "examined", "recaptured")]
        for name, count, description in (
            ("tags_applied", applied, "Tags applied"),
            ("tags_excluded", applied - tags, "Tags excluded"),
            ("tags_used", tags, "Tags applied, less those excluded"),
            ("carcasses", examined, "Carcasses in the recovery sample"),
            ("marks_recovered", marks, "Marks seen in the recovery sample"),
            ("marked", used[0], "M, marks at large, as corrected"),
            ("examined", used[1], "C, carcasses examined"),
            ("recaptured", used[2], "R, marks recovered, as corrected"),
        ):
            live.number(name, count if applied or examined else None, description)
        live.percent("mark_incidence_pct", percent(marks, examined), "Marks seen, % of the carcasses")
        live.percent("recovery_rate_pct", percent(marks, tags), "Marks seen, % of the tags")
        days_out = mean_of(sample, "days_out", sample["matched"])
        live.number("mean_days_out", days_out, "Mean days from tagging to recovery", decimals=1)
        return all(used) and [round(count or 0) for count in used] != [tags, examined, marks]

    def _add_peaks(self) -> None:
        live, fish = self._live, self._facts.analysis.fish
        for activity, rows, sample in (
            ("tagging", fish.releases, fish.releases),
            ("recovery", fish.carcasses, self._facts.carcasses),
        ):
            first, last = (rows["date"].min(), rows["date"].max()) if len(rows) else (None, None)
            live.day(f"{activity}_start", first, f"First day with a fish at {activity}")
            live.day(f"{activity}_end", last, f"Last day with a fish at {activity}")
            by_day = sample.groupby("date")["count"].sum()
            has_peak = (
                self.is_over
                and len(by_day) > 2
                and by_day.max() >= _SMALLEST_PEAK
                and (by_day == by_day.max()).sum() == 1
            )
            live.day(f"{activity}_peak_day", by_day.idxmax() if has_peak else None, f"Peak day of {activity}")
            live.number(f"{activity}_peak", float(by_day.max()) if has_peak else None, "The fish of that day")
        highest = max(self._facts.analysis.part(index_days), key=lambda day: day.mean, default=None)
        live.day("index_peak_day", highest.day if highest else None)
        live.number("index_peak", highest.mean if highest else None)

    def _add_errors(self) -> None:
        """Add the tags that were lost or missed, and the fish whose sex was misjudged."""
        facts, live, counts = self._facts, self._live, self._facts.analysis.counts
        # Without secondary marks a lost tag leaves no trace, so there is no rate, and not one of zero.
        is_measured = facts.carcasses["mark"].isin(("both", "secondary")).any()
        for name, sex in (
            ("tag_loss_pct", ""),
            ("male_tag_loss_pct", "male"),
            ("female_tag_loss_pct", "female"),
        ):
            loss = facts.figure("tag_loss_pct", sex) if is_measured else None
            live.percent(name, loss, f"Marked {sex or 'fish'} carcasses without their tag, %")
        live.number("missed_tags", facts.figure("missed_tags"), "Tags missed, by the resurveys")
        live.number("carcasses_resurveyed", float(counts.resurveyed.sum()))
        live.number("resurvey_tags", float(counts.resurvey_tags.sum()))
        checked, misjudged = float(counts.sex_checked.sum()), float(counts.sex_misjudged.sum())
        live.number("sex_checked", checked)
        live.number("sex_misjudged", misjudged)
        live.percent("sex_misjudged_pct", percent(misjudged, checked))

    def _add_corrections(self) -> dict[str, AssumedLoss]:
        """Add the numbers of the plan's corrections. Return the losses that it assumes, by name."""
        live, plan = self._live, plan_as_applied(self._facts.analysis)
        live.words("excluded_fish", listed(map(describe_exclusion, plan.exclude)))
        live.number("fewest_days_out", plan.min_days_out)
        rates = self._facts.analysis.counts.sex_error_rates
        for name, rate in zip(
            ("females_tagged_as_males_pct", "males_tagged_as_females_pct"), rates, strict=True
        ):
            live.percent(name, 100 * rate if plan.correct_sex and rates.any() else None)
        losses = {}
        for loss, pct, error in (
            ("drop-back", plan.assumed_drop_back_pct, plan.assumed_drop_back_se_pct),
            ("tag loss", plan.assumed_tag_loss_pct, plan.assumed_tag_loss_se_pct),
        ):
            if pct:
                name = live.name("assumed", loss)
                stated_error = live.words(f"{name}.se", f"{error:g}" if error else "")
                losses[loss] = AssumedLoss(live.words(name, f"{pct:g}"), stated_error)
        return losses

    def _censuses(self) -> list[AreaCount]:
        reaches, everything = self._data.reaches, self._facts.analysis.fish.carcasses
        in_census = everything["reach"].isin(reaches.loc[reaches["method"] == CENSUS, "reach"])
        in_sample = fish_in(self._facts.carcasses) if self.is_mark_recapture else 0
        self._live.number("other_fish_examined", fish_in(everything, ~in_census) - in_sample)
        return list(self._sums("census", everything[["reach", "date", "count"]][in_census], "count"))

    def _by_area_and_day(self, rows: pd.DataFrame, column: str) -> dict[str, Counter[date]]:
        """Return the sums of a column, for each area that has any, in the order of the reaches."""
        area_of = dict(zip(self._data.reaches["reach"], self._data.reaches["area"], strict=True))
        sums: dict[str, Counter[date]] = {area: Counter() for area in area_of.values()}
        days = rows["date"].to_numpy("datetime64[D]").tolist()
        for reach, day, fish in zip(rows["reach"].tolist(), days, rows[column].tolist(), strict=True):
            if fish > 0:  # a blank is NaN
                sums[area_of[reach]][day] += fish
        return {area: by_day for area, by_day in sums.items() if by_day}

    def _sums(self, name: str, rows: pd.DataFrame, column: str) -> Iterator[AreaCount]:
        for area, by_day in self._by_area_and_day(rows, column).items():
            yield AreaCount(area_name(area), self._live.number(self._live.name(name, area), by_day.total()))

    def _live_peaks(self) -> Iterator[AreaCount]:
        for area, by_day in self._by_area_and_day(self._data.walks, "live").items():
            name, day = self._live.name("peak count", area), max(sorted(by_day), key=by_day.__getitem__)
            yield AreaCount(
                area_name(area), self._live.number(name, by_day[day]), self._live.day(f"{name}.day", day)
            )


def _usable(passage: pd.DataFrame) -> pd.DataFrame:
    return passage[passage["usable"] != "no"]
