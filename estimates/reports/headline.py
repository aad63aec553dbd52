"""The few numbers that lists and overviews lead with. Stored with each result, like the report."""

from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement, methods_in_use
from estimates.analysis.escapement.estimate_types import estimate_types
from estimates.analysis.escapement.outlook import outlook
from estimates.analysis.escapement.recommendation import recommended_escapement, recommended_method
from estimates.analysis.escapement.whole_return import removals_in, season_removals
from estimates.analysis.fieldwork.removals import BROODSTOCK, fish_in
from estimates.analysis.figure import Figure
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.in_season.runs import Run, season_runs
from estimates.analysis.totals.of_season import season_total, total_of
from estimates.analysis.totals.total import Total
from estimates.reports.document import Report
from estimates.reports.glance import (
    BiasResult,
    DailyFish,
    YearTotal,
    ages_pct,
    bias_results,
    hatchery_pct,
    phos_pct,
    run_timing,
)
from estimates.reports.layout import format_day, format_number
from estimates.reports.methods.registry import method_name, reporter
from estimates.reports.notice_keys import open_warning_keys
from estimates.reports.plan_words import describe_adoption
from estimates.reports.totals.shares import parts_sampled
from estimates.reports.years.series import OnRecord, on_record
from surveys.format.plan import Plan
from surveys.format.recommended_plan import follows_recommendation


class _Return(Struct, frozen=True, kw_only=True):
    """What became of the fish of an area, or of a season. Releases 0.1.0 and 0.2.0 stored none of it."""

    natural_spawners: Total | None = None
    removals: Total | None = None
    return_to_river: Total | None = None
    broodstock: float = 0.0  # of the removals


class AreaTotal(_Return, frozen=True):
    name: str
    total: Total | None  # None too where the area is estimated together with others
    method: str
    proposed_type: int | None  # in NuSEDS
    confirmed_type: int | None

    @property
    def spawners(self) -> Total | None:
        return self.natural_spawners or self.total


class Recommendation(Struct, frozen=True):
    total: Total
    explanation: str  # why it differs from the pooled Petersen estimate
    adopted: bool


class Headline(_Return, frozen=True):
    total: Total | None = None
    males: Total | None = None
    females: Total | None = None
    jacks: Total | None = None
    sex_unknown: Total | None = None
    tags_applied: int = 0
    carcasses: int = 0
    marks_recovered: int = 0
    spawning_success_pct: float | None = None
    effective_females: float | None = None
    outlook: str = ""
    methods: tuple[str, ...] = ()  # the names of those in use
    adoptions: tuple[tuple[str, str], ...] = ()  # what the plan adopts, and its reason
    plan: str = ""  # in one sentence
    areas: tuple[AreaTotal, ...] = ()
    recommended: Recommendation | None = None
    other_years: tuple[YearTotal, ...] | None = None  # None only in a result of release 0.1.0
    on_record: OnRecord | None = None  # None in those of 0.1.0 and 0.2.0
    ages_pct: dict[int, float] = {}
    hatchery_pct: float | None = None
    phos_pct: float | None = None
    parts_sampled: dict[str, str] = {}  # which fish a share is of, where that is not the whole run
    timing: dict[str, DailyFish] = {}
    bias_results: tuple[BiasResult, ...] = ()
    concerns: tuple[str, ...] = ()  # the keys of the notices that need a decision
    pooled_spawners: Total | None = None  # of the areas that have one estimate between them
    fish_passed: float = 0  # net, at fences, towers and sonars
    runs: tuple[Run, ...] = ()  # each population's count to date

    @property
    def spawners(self) -> Total | None:
        """The total to hold against a goal or another year. An older result has only its escapement."""
        return self.natural_spawners or self.total

    @property
    def commonest_age(self) -> int | None:
        return max(self.ages_pct, key=self.ages_pct.__getitem__, default=None)


class TrialOutcome(Struct, frozen=True):
    """The same records under the plan in force and under a trial plan."""

    current: Headline
    trial: Headline

    @property
    def change_pct(self) -> float | None:
        return _change_pct(self.current.total, self.trial.total)


def _change_pct(before: Total | None, after: Total | None) -> float | None:
    return 100 * (after.estimate / before.estimate - 1) if before and after and before.estimate else None


def season_headline(analysis: Analysis) -> Headline:
    """Return the headline without the report's part, which the draft and the stored result share."""
    return build_headline(analysis, analysis.part(all_figures))


def build_headline(analysis: Analysis, figures: list[Figure], report: Report | None = None) -> Headline:
    """Without the report it has no warnings and no sentence for the plan."""
    if report:
        return replace(analysis.part(season_headline), plan=report.plan, concerns=open_warning_keys(report))
    carcasses = analysis.fish.carcasses
    of_females = {f.quantity: f.value for f in figures if (f.area, f.sex, f.group) == ("", "female", "")}
    return Headline(
        total=season_total(analysis),
        males=season_total(analysis, sex="male"),
        females=season_total(analysis, sex="female"),
        jacks=season_total(analysis, sex="jack"),
        sex_unknown=season_total(analysis, sex="unknown"),
        tags_applied=int(analysis.fish.releases["count"].sum()),
        carcasses=int(carcasses["count"].sum()),
        marks_recovered=int(carcasses.loc[carcasses["marked"], "count"].sum()),
        spawning_success_pct=of_females.get("spawning_success_pct"),
        effective_females=of_females.get("effective_females"),
        outlook=analysis.attempt("outlook", lambda: _outlook_sentence(analysis)) or "",
        methods=tuple(method_name(method.key) for method in analysis.part(methods_in_use)),
        adoptions=_adoptions(analysis.plan),
        areas=analysis.attempt("areas", lambda: _areas(analysis)) or (),
        recommended=analysis.attempt("recommendation", lambda: _recommendation(analysis)),
        other_years=analysis.part(on_record).whole_years(before=analysis.data.info.year),
        on_record=analysis.part(on_record),
        ages_pct=ages_pct(figures),
        hatchery_pct=hatchery_pct(figures),
        phos_pct=phos_pct(figures),
        parts_sampled=analysis.attempt("shares", lambda: analysis.part(parts_sampled)) or {},
        timing=run_timing(analysis),
        bias_results=analysis.attempt("bias", lambda: bias_results(analysis)) or (),
        pooled_spawners=_pooled_spawners(analysis),
        fish_passed=sum(figure.value for figure in figures if figure.quantity == "passage"),
        runs=analysis.attempt("runs", lambda: season_runs(analysis)) or (),
        **_whole_return(analysis),
    )


def _adoptions(plan: Plan) -> tuple[tuple[str, str], ...]:
    methods = ((describe_adoption(adoption), adoption.reason) for adoption in plan.adopt)
    figures = (
        (f"a stated figure of {format_number(count.stated)} for {count.area}", count.reason)
        for count in plan.counts
        if count.stated is not None
    )
    return (*methods, *figures)


def _areas(analysis: Analysis) -> tuple[AreaTotal, ...]:
    return tuple(
        AreaTotal(
            each.area,
            season_total(analysis, each.area),
            method_name(each.method),
            each.proposed,
            each.confirmed,
            **_whole_return(analysis, each.area),
        )
        for each in analysis.part(estimate_types)
    )


def _recommendation(analysis: Analysis) -> Recommendation | None:
    escapement = analysis.part(recommended_escapement)
    total = escapement.total() if escapement else None
    if total is None:
        return None
    explanation = " ".join(reporter(recommended_method().key).comparison(analysis))
    return Recommendation(total_of(analysis, total), explanation, follows_recommendation(analysis.plan))


def _outlook_sentence(analysis: Analysis) -> str:
    ahead = outlook(analysis)
    if ahead is None:
        return ""
    now, carcasses = format_number(ahead.carcasses_now), format_number(ahead.carcasses)
    precision = format_number(ahead.precision_pct, 1)
    if ahead.last_day is None:
        return (
            f"The estimate rests on {now} carcasses; {carcasses} would give about ±{precision}%. "
            "For a forecast, give the season's last day under Settings, Details."
        )
    return (
        f"If the last week's carcass counts tail off evenly to {format_day(ahead.last_day)}, "
        f"crews will have examined about {carcasses} carcasses, up from {now} now. "
        f"The 95% limits would then be about ±{precision}%."
    )


def _pooled_spawners(analysis: Analysis) -> Total | None:
    if "" not in analysis.part(adopted_escapement).areas:
        return None
    return season_total(analysis, analysis.counts.areas, fish="natural_spawners")


def _whole_return(analysis: Analysis, area: str = "") -> dict[str, Any]:
    """Return the fields of `_Return` for an area, or for the season."""
    removals = removals_in(analysis, [area]) if area else analysis.part(season_removals)
    return {
        "natural_spawners": season_total(analysis, area, fish="natural_spawners"),
        "removals": season_total(analysis, area, fish="removals"),
        "return_to_river": season_total(analysis, area, fish="return_to_river"),
        "broodstock": fish_in(removal for removal in removals if removal.purpose == BROODSTOCK),
    }
