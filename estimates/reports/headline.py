"""The few numbers that lists and overviews lead with. Stored with each result, like the report."""

from msgspec import Struct

from estimates.analysis.escapement.adoption import adopted_escapement, methods_in_use
from estimates.analysis.escapement.estimate_types import estimate_types
from estimates.analysis.escapement.outlook import outlook
from estimates.analysis.escapement.recommendation import recommended_escapement, recommended_method
from estimates.analysis.figure import Figure
from estimates.analysis.season import Analysis
from estimates.analysis.strata.results import Total, has_basis
from estimates.reports.document import Report
from estimates.reports.glance import (
    BiasResult,
    DailyFish,
    YearTotal,
    ages_pct,
    bias_results,
    hatchery_pct,
    other_years,
    phos_pct,
    run_timing,
)
from estimates.reports.layout import format_day, format_number
from estimates.reports.methods.registry import method_name, reporter
from estimates.reports.notice_keys import open_warning_keys
from estimates.reports.plan_words import describe_adoption
from estimates.reports.wording import wording
from surveys.format.plan import Plan
from surveys.format.recommended_plan import follows_recommendation


class HeadlineTotal(Struct, frozen=True):
    estimate: float
    lower: float | None  # None for a count, which has no limits
    upper: float | None
    unreliable: bool  # a stratum carries a warning
    partial: bool  # a stratum has no estimate
    caveats: tuple[str, ...] = ()  # a label for each kind of warning that its strata carry
    baseless: bool = False  # much of it rests on no recapture

    @property
    def precision_pct(self) -> float | None:
        """Half the width of the limits, as a share of the estimate."""
        if self.lower is None or self.upper is None or not self.estimate:
            return None
        return 50 * (self.upper - self.lower) / self.estimate


class AreaTotal(Struct, frozen=True):
    name: str
    total: HeadlineTotal | None  # None too where the area is estimated together with others
    method: str
    proposed_type: int | None  # in NuSEDS
    confirmed_type: int | None


class Recommendation(Struct, frozen=True):
    total: HeadlineTotal
    explanation: str  # why it differs from the pooled Petersen estimate
    adopted: bool


class Headline(Struct, frozen=True):
    total: HeadlineTotal | None = None
    males: HeadlineTotal | None = None
    females: HeadlineTotal | None = None
    jacks: HeadlineTotal | None = None
    sex_unknown: HeadlineTotal | None = None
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
    ages_pct: dict[int, float] = {}
    hatchery_pct: float | None = None
    phos_pct: float | None = None
    timing: dict[str, DailyFish] = {}
    bias_results: tuple[BiasResult, ...] = ()
    concerns: tuple[str, ...] = ()  # the keys of the notices that need a decision

    @property
    def commonest_age(self) -> int | None:
        return max(self.ages_pct, key=self.ages_pct.__getitem__, default=None)

    @property
    def recommended_change_pct(self) -> float | None:
        return _change_pct(self.total, self.recommended.total if self.recommended else None)


class TrialOutcome(Struct, frozen=True):
    """The same records under the plan in force and under a trial plan."""

    current: Headline
    trial: Headline

    @property
    def change_pct(self) -> float | None:
        return _change_pct(self.current.total, self.trial.total)


def _change_pct(before: HeadlineTotal | None, after: HeadlineTotal | None) -> float | None:
    return 100 * (after.estimate / before.estimate - 1) if before and after and before.estimate else None


def build_headline(analysis: Analysis, figures: list[Figure], report: Report | None = None) -> Headline:
    """Without the report it has no warnings and no sentence for the plan."""
    escapement, carcasses = analysis.part(adopted_escapement), analysis.fish.carcasses
    of_females = {f.quantity: f.value for f in figures if (f.area, f.sex, f.group) == ("", "female", "")}
    return Headline(
        total=_total(escapement.total()),
        males=_total(escapement.total(sex="male")),
        females=_total(escapement.total(sex="female")),
        jacks=_total(escapement.total(sex="jack")),
        sex_unknown=_total(escapement.total(sex="unknown")),
        tags_applied=int(analysis.fish.releases["count"].sum()),
        carcasses=int(carcasses["count"].sum()),
        marks_recovered=int(carcasses.loc[carcasses["marked"], "count"].sum()),
        spawning_success_pct=of_females.get("spawning_success_pct"),
        effective_females=of_females.get("effective_females"),
        outlook=analysis.attempt("outlook", lambda: _outlook_sentence(analysis)) or "",
        methods=tuple(method_name(method.key) for method in analysis.part(methods_in_use)),
        adoptions=_adoptions(analysis.plan),
        plan=report.plan if report else "",
        areas=analysis.attempt("areas", lambda: _areas(analysis)) or (),
        recommended=analysis.attempt("recommendation", lambda: _recommendation(analysis)),
        other_years=other_years(analysis),
        ages_pct=ages_pct(figures),
        hatchery_pct=hatchery_pct(figures),
        phos_pct=phos_pct(figures),
        timing=run_timing(analysis),
        bias_results=analysis.attempt("bias", lambda: bias_results(analysis)) or (),
        concerns=open_warning_keys(report) if report else (),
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
    escapement = analysis.part(adopted_escapement)
    return tuple(
        AreaTotal(
            each.area,
            _total(escapement.total(each.area)),
            method_name(each.method),
            each.proposed,
            each.confirmed,
        )
        for each in analysis.part(estimate_types)
    )


def _recommendation(analysis: Analysis) -> Recommendation | None:
    escapement = analysis.part(recommended_escapement)
    total = _total(escapement.total()) if escapement else None
    if total is None:
        return None
    explanation = " ".join(reporter(recommended_method().key).comparison(analysis))
    return Recommendation(total, explanation, follows_recommendation(analysis.plan))


def _outlook_sentence(analysis: Analysis) -> str:
    ahead = outlook(analysis)
    if ahead is None:
        return ""
    now, carcasses = format_number(ahead.carcasses_now), format_number(ahead.carcasses)
    precision = format_number(ahead.precision_pct, 1)
    if ahead.last_day is None:
        return (
            f"The estimate rests on {now} carcasses; {carcasses} would give about ±{precision}%. "
            "For a forecast, give the season's last day in its set-up."
        )
    return (
        f"If the last week's carcass counts tail off evenly to {format_day(ahead.last_day)}, "
        f"the {now} carcasses in the estimate are heading for about {carcasses}, and ±{precision}%."
    )


def _total(total: Total | None) -> HeadlineTotal | None:
    if total is None:
        return None
    lower, upper = (None, None) if total.is_constant else (float(total.lower), float(total.upper))
    warnings = [warning for stratum in total.strata for warning in stratum.warnings]
    caveats = tuple(dict.fromkeys(wording(warning.code).label or "has a warning" for warning in warnings))
    return HeadlineTotal(
        float(total.estimate),
        lower,
        upper,
        bool(warnings),
        bool(total.missing),
        caveats,
        not has_basis(total.strata),
    )
