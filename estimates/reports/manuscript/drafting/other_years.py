"""The facts of the run beside its goal, its brood year and the years before."""

from dataclasses import dataclass

from msgspec.structs import replace

from estimates.analysis.totals.comparing import compare
from estimates.reports.chapters.earlier_years import name_without, table_key
from estimates.reports.document import Table
from estimates.reports.headline import season_headline
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.manuscript.drafting.names import area_name
from estimates.reports.totals.words import comparison_words
from estimates.reports.words import listed
from estimates.reports.years.comparison import (
    FEWEST_FOR_A_RECORD,
    AmongYears,
    GoalStanding,
    among_years,
    goal_standing,
)

_LONGEST_IN_TEXT = 19  # years; a longer series is an appendix
_AGAINST_THE_GOAL = {  # in English and in French
    "above": ("were above it", "il a été dépassé"),
    "probably_above": ("were probably above it", "il a probablement été dépassé"),
    "met": ("met it", "il a été atteint"),
    "probably_met": ("probably met it", "il a probablement été atteint"),
    "probably_below": ("probably fell short of it", "il n'a probablement pas été atteint"),
    "below": ("fell short of it", "il n'a pas été atteint"),
    "unknown": ("could not be judged against it", "les données ne permettent pas de dire s'il a été atteint"),
}
_IN_MID_RUN = {  # an early estimate counts fish that have yet to spawn
    "probably_above": ("seem likely to exceed it", "il semble en voie d'être dépassé"),
    "probably_met": ("seem likely to meet it", "il semble en voie d'être atteint"),
}
_SO_FAR = ("have probably reached it so far", "il a probablement été atteint à ce jour")
_MINIMUM_WITHIN_THE_GOAL = (
    "probably reached its lower bound, but the counts cannot show whether they stayed under its upper one",
    "sa borne inférieure a probablement été atteinte, sans qu'on puisse dire si sa borne supérieure a été "
    "dépassée",
)


@dataclass(frozen=True)
class Benchmark:
    kind: str  # "brood", "last", or "latest" if that is not last year
    year: Live
    fish: Live
    against: Live  # "77% below"
    left_out: str  # the areas that the earlier year has no figure for


@dataclass(frozen=True)
class Record:
    years: Live
    first: Live
    last: Live
    mean: Live
    larger: Live | None  # None where a total is a minimum, so that the order is not known
    left_out: str


@dataclass(frozen=True)
class Comparison:
    area: str
    place: str
    are_spawners: bool  # and so fewer than the escapement
    bias: str  # "high" or "low", if this season's figure is biased
    benchmarks: list[Benchmark]
    record: Record | None
    exhibits: list[str]
    appended: list[str]


@dataclass(frozen=True)
class Goal:
    area: str
    place: str
    lower: Live
    upper: Live
    outcome: Live


def _outcome(standing: GoalStanding) -> tuple[str, str]:
    """Return what the natural spawners did against their goal, in English and in French."""
    spawners, judgement = standing.spawners, standing.judgement
    if standing.may_be_above:
        return _MINIMUM_WITHIN_THE_GOAL
    if spawners and spawners.completeness == "so_far" and judgement == "probably_met":
        return _SO_FAR
    if spawners and not spawners.is_over and judgement in _IN_MID_RUN:
        return _IN_MID_RUN[judgement]
    return _AGAINST_THE_GOAL[judgement]


class OtherYears:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._live = facts, facts.live
        self._headline = facts.analysis.part(season_headline)
        age, whole = self._headline.commonest_age, self._among("")
        brood = whole.brood_year if whole and age else None
        self._live.words(
            "brood_year", str(facts.names.year - age) if age else "", "The brood year of the commonest age"
        )
        brood_fish = brood.then.estimate if brood and not brood.left_out else None
        self._live.number("brood_escapement", brood_fish, "That year's escapement")
        # With only one area in common, the years are better told of area by area.
        areas = facts.escapement.areas
        is_of_whole = whole and (not whole.mean.left_out or len(areas) - len(whole.mean.left_out) > 1)
        self.comparisons = []
        for area in [""] if is_of_whole else areas:
            among = self._among(area)
            if among and among.mean.now.is_over and not among.mean.now.partial:
                self.comparisons.append(self._comparison(area, among))
        self.goals = list(filter(None, map(self._goal, ["", *areas] if len(areas) > 1 else [""])))

    def _among(self, area: str) -> AmongYears | None:
        info = self._facts.analysis.data.info
        return among_years(self._headline, info.year, info.species, area)

    def _goal(self, area: str) -> Goal | None:
        standing = goal_standing(self._headline, area)
        if standing is None:
            return None
        name = self._live.name("goal", area)
        english, french = _outcome(standing)
        outcome = self._live.words(f"{name}.outcome", english, french=french)
        lower, upper = self._live.number(f"{name}.lower", standing.goal.lower), standing.goal.upper
        return Goal(area, area_name(area), lower, self._live.number(f"{name}.upper", upper), outcome)

    def _comparison(self, area: str, among: AmongYears) -> Comparison:
        record = self._record(area, among) if len(among.years) >= FEWEST_FOR_A_RECORD else None
        table = [table_key(self._facts.analysis, area or name_without(among.mean.left_out))]
        if not record and isinstance(annexed := self._facts.annex.get(table[0]), Table):
            self._facts.add_table(replace(annexed, rows=tuple(r for r in annexed.rows if r.style != "total")))
        chart = ["earlier-years-chart"] if record else []
        exhibits, appended = (chart, table) if len(among.years) > _LONGEST_IN_TEXT else (table + chart, [])
        escapement = self._headline.total
        are_spawners = among.mean.now.fish != "escapement" and bool(
            escapement and escapement.removals_included
        )
        benchmarks = self._benchmarks(area, among)
        now, bias = among.mean.now, ""
        if now.is_biased:
            bias = "high" if now.estimate > now.better else "low"
        return Comparison(area, area_name(area), are_spawners, bias, benchmarks, record, exhibits, appended)

    def _benchmarks(self, area: str, among: AmongYears) -> list[Benchmark]:
        live = self._live
        kinds = {"brood": None if among.brood_age_is_assumed else among.brood_year}
        if among.latest != kinds["brood"]:
            kinds["last" if among.last_year else "latest"] = among.latest
        benchmarks = []
        for kind, then in kinds.items():
            if then and (words := comparison_words(then.comparison)):
                name = live.name(kind, area)
                year, against = live.words(f"{name}.year", then.years), live.words(f"{name}.against", words)
                fish = live.number(f"{name}.fish", then.then.estimate)
                benchmarks.append(Benchmark(kind, year, fish, against, listed(map(area_name, then.left_out))))
        return benchmarks

    def _record(self, area: str, among: AmongYears) -> Record:
        live, now, totals = self._live, among.mean.now, among.years
        name = live.name("record", area)
        changes = [compare(now, total).change_pct for total in totals.values() if total.estimate]
        larger = sum(change < 0 for change in changes if change is not None)
        return Record(
            live.spelled(f"{name}.years", len(totals)),
            live.words(f"{name}.first", str(min(totals))),
            live.words(f"{name}.last", str(max(totals))),
            live.number(f"{name}.mean", among.mean.then.estimate),
            None if None in changes else live.spelled(f"{name}.larger", larger),
            listed(map(area_name, among.mean.left_out)),
        )
