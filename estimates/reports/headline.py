"""The few numbers that lists and overviews lead with. Stored with each result, like the report."""

from msgspec import Struct

from estimates.analysis.adopted import adopted_escapement
from estimates.analysis.escapement import Total
from estimates.analysis.figures.figure import Figure
from estimates.analysis.outlook import outlook
from estimates.analysis.season import Analysis
from estimates.reports.layout import format_day, format_number


class HeadlineTotal(Struct, frozen=True):
    estimate: float
    lower: float | None  # None for a count, which has no limits
    upper: float | None
    unreliable: bool  # a stratum has few marks recovered
    partial: bool  # a stratum has no estimate

    @property
    def precision_pct(self) -> float | None:
        """Half the width of the limits, as a share of the estimate."""
        if self.lower is None or self.upper is None or not self.estimate:
            return None
        return 50 * (self.upper - self.lower) / self.estimate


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


def build_headline(analysis: Analysis, figures: list[Figure]) -> Headline:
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
        outlook=_outlook_sentence(analysis),
    )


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
    unreliable = any(stratum.warnings for stratum in total.strata)
    return HeadlineTotal(float(total.estimate), lower, upper, unreliable, bool(total.missing))
