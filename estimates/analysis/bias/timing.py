"""Bias by period, and the regression of marked on unmarked carcasses through the season."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from estimates.analysis.bias.rates import INCIDENCE, RECOVERY_RATE, incidence, recovery_rate
from estimates.analysis.bias.results import BiasTest, Comparison, Effort, Judgement, Proportions, Topic, judge
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.effort import Outing, days_worked, outings, sets_made, within
from estimates.analysis.fieldwork.periods import (
    PeriodSet,
    period_set,
    recovery_periods,
    span_label,
    tagging_periods,
)
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.stats.residual_trend import ResidualTrend, residual_trend
from estimates.stats.significance import Untestable

REGRESSION_DAYS = 5
_ONE_PERIOD = "All the fish fall in one period."


@dataclass(frozen=True, eq=False)
class Regression:
    """A fit for each sex of `counts`, over the intervals in which it had carcasses."""

    counts: Proportions
    fits: tuple[ResidualTrend | None, ...]
    test: BiasTest


def period_comparisons(analysis: Analysis) -> Iterator[Comparison]:
    records, worked = analysis.part(season_records), analysis.part(outings)
    surveys = within(
        worked["recovery"], records.names("reach", records.reaches["method"] == "mark_recapture")
    )
    for number, periods in enumerate(analysis.part(recovery_periods), 1):
        counts = incidence(analysis, periods.labels, periods.assign(records.carcasses.days))
        yield _comparison(
            f"incidence-by-period-{number}", counts, periods, surveys, analysis.part(recovery_periods)
        )
    for number, periods in enumerate(analysis.part(tagging_periods), 1):
        counts = recovery_rate(analysis, periods.labels, periods.assign(records.releases.days))
        yield _comparison(
            f"recovery-by-period-{number}", counts, periods, worked["tagging"], analysis.part(tagging_periods)
        )


def regression(analysis: Analysis) -> Regression:
    carcasses = analysis.part(season_records).carcasses
    days = carcasses.days[carcasses["counted"]]
    first = days.min()
    numbers = np.unique((days - first).astype(int) // REGRESSION_DAYS)
    starts = tuple((first + numbers * REGRESSION_DAYS).tolist())
    span, last = timedelta(REGRESSION_DAYS - 1), days.max().item()
    labels = [span_label(start, start + min(span, last - start)) for start in starts]
    counts = incidence(analysis, labels, period_set("", starts, days).assign(carcasses.days))
    fits, judgements = zip(
        *(_fit(counts, column, numbers) for column in range(len(counts.sexes))), strict=True
    )
    between = f"Residuals of marked on unmarked carcasses, in {REGRESSION_DAYS}-day intervals"
    return Regression(
        counts, fits, BiasTest(Topic("tagging", "period"), "Trend in time", between, judgements, "t")
    )


def effort_by_stratum(groups: Sequence[Sequence[Outing]]) -> Effort:
    sets = [sets_made(group) for group in groups]
    return Effort(True, sets) if any(sets) else Effort(False, [days_worked(group) for group in groups])


def _comparison(
    key: str,
    counts: Proportions,
    periods: PeriodSet,
    worked: Sequence[Outing],
    every_set: Sequence[PeriodSet],
) -> Comparison:
    by, topic, quantity = {
        INCIDENCE: ("recovery period", Topic("tagging", "period"), "chi2_incidence_by_period"),
        RECOVERY_RATE: ("tagging period", Topic("recovery", "period"), "chi2_recovery_by_period"),
    }[counts.measure]
    named = len(every_set) > 1
    between = f"{by.capitalize()}s ({periods.title})" if named else f"{by.capitalize()}s"
    test = counts.test(topic, between, (quantity, periods.name), _ONE_PERIOD)
    groups: list[list[Outing]] = [[] for _ in periods.starts]
    for outing, period in zip(worked, periods.assign([outing.day for outing in worked]), strict=True):
        groups[period].append(outing)
    notes = (
        ("The plan names no periods, so these were chosen from the records.",) if periods.automatic else ()
    )
    return Comparison(key, by, counts, (test,), effort_by_stratum(groups), notes, periods.title, named)


def _fit(counts: Proportions, column: int, times: np.ndarray) -> tuple[ResidualTrend | None, Judgement]:
    sex, surveyed = counts.sexes[column], counts.totals[:, column] > 0
    marked, examined = counts.hits[surveyed, column], counts.totals[surveyed, column]
    if not marked.any():
        return None, Judgement(sex, "untested", INCIDENCE.when_none)
    try:
        fit = residual_trend(examined - marked, marked, times[surveyed].astype(float))
    except Untestable as problem:
        return None, Judgement(sex, "untested", str(problem))
    direction = f"marks grew {'commoner' if fit.trend.statistic > 0 else 'scarcer'} through the season"
    return fit, judge(sex, fit.trend, direction, float(marked.sum()))
