"""Rates with their limits, and length frequencies, with a panel for each sex."""

from collections.abc import Iterable, Iterator

from estimates.analysis.bias.rates import INCIDENCE, RECOVERY_RATE
from estimates.analysis.bias.results import Comparison, Proportions
from estimates.reports.chapters.bias.comparison_table import caption
from estimates.reports.chapters.field_words import percent
from estimates.reports.document import Chart, Panel, Series
from estimates.reports.words import SEX_NAMES
from estimates.stats.proportions import proportion_limits

_LENGTH_GROUPS = {
    INCIDENCE: ("carcasses, by mark status", "Marked", "Unmarked"),
    RECOVERY_RATE: ("tagged fish, by recovery status", "Recovered", "Not recovered"),
}


def rate_charts(comparisons: Iterable[Comparison]) -> Iterator[Chart]:
    for comparison in comparisons:
        counts = comparison.counts
        if counts.has_contrast:
            y_label = f"{counts.measure.name} (%)"
            panels = tuple(
                Panel(_heading(comparison), y_label, "category", (_rates(counts, column),), SEX_NAMES[sex])
                for column, sex in enumerate(counts.sexes)
                if counts.hits[:, column].any()
            )
            yield Chart(f"{comparison.key}-chart", caption(comparison, ", with 95% limits"), panels)


def length_charts(comparisons: Iterable[Comparison]) -> Iterator[Chart]:
    for comparison in comparisons:
        counts = comparison.counts
        subject, *names = _LENGTH_GROUPS[counts.measure]
        panels = []
        for column, sex in enumerate(counts.sexes):
            hits, totals = counts.hits[:, column], counts.totals[:, column]
            series = tuple(
                Series(name, "bars", counts.labels, tuple(percent(count, fish.sum()) for count in fish))
                for name, fish in zip(names, (hits, totals - hits), strict=True)
                if fish.any()
            )
            if series:
                panels.append(
                    Panel(_heading(comparison), "Share of the group (%)", "category", series, SEX_NAMES[sex])
                )
        yield Chart(f"{comparison.key}-chart", f"Length frequencies of {subject} and sex.", tuple(panels))


def _heading(comparison: Comparison) -> str:
    return comparison.by[0].upper() + comparison.by[1:]


def _rates(counts: Proportions, column: int) -> Series:
    hits, totals = counts.hits[:, column], counts.totals[:, column]
    lower, upper = (
        tuple(100 * limit if total else None for limit, total in zip(limits, totals, strict=True))
        for limits in proportion_limits(hits, totals)
    )
    return Series(
        counts.measure.name, "points", counts.labels, tuple(map(percent, hits, totals)), lower, upper
    )
