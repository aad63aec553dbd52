"""Bias by size: length distributions of two groups, and their mean lengths."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.bias.rates import carcass_share, incidence, is_sex, recovery_rate, tested_sexes
from estimates.analysis.bias.results import BiasTest, Comparison, Judgement, Measure, Topic, judge, not_made
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records, season_records
from estimates.stats.significance import Significance, Untestable
from estimates.stats.two_samples import Measurements, compare_distributions, compare_means, measurements
from surveys.format.columns import LENGTH_NAMES, TAGGING

LENGTHS = {"fork_length_mm": LENGTH_NAMES["fork_length_mm"]} | LENGTH_NAMES  # fork length leads
_AT_TAGGING = tuple(name for name in LENGTHS if name in TAGGING.by_name)
_NARROW_CLASS_MM, _WIDE_CLASS_MM, _MOST_NARROW_CLASSES = 30, 100, 15
_CLASS_EDGE_MM = 1000  # a class of either width starts at one metre
_DEEP = Measure("Share from deep water", "From deep water", "Carcasses measured", "", "", "examined")
_SEX_AT_TAGGING = (
    "The test takes each fish by its sex at tagging. Correcting only the recovered fish would itself "
    "make the two groups differ in size."
)


@dataclass(frozen=True, eq=False)
class MeanLengths:
    """Two groups' lengths for each of a test's judgements."""

    length: str
    groups: tuple[str, str]
    samples: tuple[tuple[Measurements, Measurements], ...]
    test: BiasTest


def size_comparisons(analysis: Analysis) -> Iterator[Comparison]:
    yield _marked_against_unmarked(analysis)
    yield _recovered_against_not(analysis)


def size_by_gear(analysis: Analysis) -> Comparison:
    carcasses = analysis.part(season_records).carcasses
    shore, deep = (carcasses["counted"] & carcasses.has("gear", gear) for gear in ("shore", "deep"))
    column = _most_measured(tuple(LENGTHS), (carcasses, shore), (carcasses, deep))
    counts = carcass_share(analysis, _DEEP, *_classes(carcasses[column], shore | deep), deep)
    groups = {"carcasses from deep water": deep, "carcasses from shore": shore}
    test = _distribution_test(analysis, Topic("recovery", "gear"), carcasses, column, groups)
    return Comparison("length-by-gear", f"{LENGTHS[column]} (cm)", counts, (test,))


def tagged_against_carcasses(analysis: Analysis) -> MeanLengths:
    records = analysis.part(season_records)
    groups = {
        "fish at tagging": (records.releases, ~records.releases["excluded"]),
        "carcasses": (records.carcasses, records.carcasses["counted"]),
    }
    reason = "The same length was not measured both at tagging and on carcasses."
    return _mean_test(analysis, Topic("other", "size"), _AT_TAGGING, groups, "", reason)


def aged_against_unaged(analysis: Analysis) -> Iterator[MeanLengths]:
    """Old fish resorb their scales, so the readable ones may be the younger and smaller."""
    carcasses, ages = analysis.part(season_records).carcasses, Records(analysis.data.ages)
    was_read = ages["age"] != ""
    aged, unread = (
        carcasses.among("sample", ages["sample"][rows].tolist()) for rows in (was_read, ~was_read)
    )
    areas = analysis.part(season_records).names("area")
    sampled = [area for area in areas if (carcasses["area"][aged | unread] == area).any()]
    apart = analysis.plan.composition == "by_area" and len(sampled) > 1
    for area in sampled if apart else [""]:
        here = carcasses.has("area", area) | (not apart)
        groups = {"aged fish": (carcasses, aged & here), "unaged fish": (carcasses, unread & here)}
        reason = "There are not measured carcasses with both readable and unreadable scales."
        yield _mean_test(analysis, Topic("other", "ageing"), tuple(LENGTHS), groups, area, reason)


def _marked_against_unmarked(analysis: Analysis) -> Comparison:
    carcasses = analysis.part(season_records).carcasses
    marked, unmarked = (carcasses["counted"] & (carcasses["marked"] == status) for status in (True, False))
    column = _most_measured(tuple(LENGTHS), (carcasses, marked), (carcasses, unmarked))
    counts = incidence(analysis, *_classes(carcasses[column], carcasses["counted"]))
    groups = {"marked carcasses": marked, "unmarked carcasses": unmarked}
    test = _distribution_test(analysis, Topic("tagging", "size"), carcasses, column, groups)
    notes = ("Only measured carcasses. If crews measure every marked one, incidence here exceeds the run's.",)
    return Comparison("incidence-by-length", f"{LENGTHS[column]} (cm)", counts, (test,), notes=notes)


def _recovered_against_not(analysis: Analysis) -> Comparison:
    records = analysis.part(season_records)
    releases, carcasses = records.releases, records.carcasses
    kept = ~releases["excluded"] & ~releases["recovered_in_census"]
    found = np.zeros(len(releases), dtype=bool)
    found[carcasses["release"][records.with_tag & carcasses["counted"]]] = True
    groups = {"tags recovered": kept & found, "tags not recovered": kept & ~found}
    column = _most_measured(_AT_TAGGING, *((releases, rows) for rows in groups.values()))
    counts = recovery_rate(analysis, *_classes(releases[column], ~releases["excluded"]))
    test = _distribution_test(analysis, Topic("recovery", "size"), releases, column, groups)
    unmeasured = releases.total(kept & np.isnan(releases[column]))
    notes = [f"Tagged fish with no length are left out: {unmeasured:,}."] if unmeasured else []
    notes += [_SEX_AT_TAGGING] if analysis.counts.sex_error_rates.any() else []
    return Comparison("recovery-by-length", f"{LENGTHS[column]} (cm)", counts, (test,), notes=tuple(notes))


def _most_measured(columns: tuple[str, ...], *groups: tuple[Records, np.ndarray]) -> str:
    """The length that leaves the smaller group largest."""
    return max(
        columns, key=lambda name: min(rows.total(wanted & ~np.isnan(rows[name])) for rows, wanted in groups)
    )


def _classes(lengths: np.ndarray, wanted: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The labels of the occupied length classes, and each row's class."""
    measured = wanted & ~np.isnan(lengths)
    for width in (_NARROW_CLASS_MM, _WIDE_CLASS_MM):
        numbers, position = np.unique((lengths[measured] - _CLASS_EDGE_MM) // width, return_inverse=True)
        if len(numbers) <= _MOST_NARROW_CLASSES:
            break
    strata = np.full(len(lengths), OUTSIDE)
    strata[measured] = position
    starts = _CLASS_EDGE_MM + numbers * width
    return [f"{max(start, 0) / 10:.0f}–{(start + width - 1) / 10:.1f}" for start in starts], strata


def _distribution_test(
    analysis: Analysis, topic: Topic, rows: Records, column: str, groups: dict[str, np.ndarray]
) -> BiasTest:
    first, second = groups
    of, between = "Length distribution", f"{first.capitalize()} and {second}"
    samples = _samples(analysis, column, {name: (rows, wanted) for name, wanted in groups.items()})
    for position, name in enumerate(groups):
        if not any(pair[position].size for pair in samples):
            return not_made(topic, of, between, f"No lengths were recorded for {name}.")
    return BiasTest(
        topic, of, between, _judgements(analysis, samples, first, compare_distributions), "kolmogorov_smirnov"
    )


def _mean_test(
    analysis: Analysis,
    topic: Topic,
    columns: tuple[str, ...],
    groups: dict[str, tuple[Records, np.ndarray]],
    area: str,
    when_unmeasured: str,
) -> MeanLengths:
    first, second = groups
    of, between = "Mean length", f"{first.capitalize()} and {second}"
    column = _most_measured(columns, *groups.values())
    samples = _samples(analysis, column, groups)
    test = not_made(topic, of, between, when_unmeasured)
    if any(one.size and other.size for one, other in samples):
        test = BiasTest(topic, of, between, _judgements(analysis, samples, first, compare_means), "t")
    return MeanLengths(LENGTHS[column], (first, second), samples, replace(test, area=area))


def _samples(
    analysis: Analysis, column: str, groups: dict[str, tuple[Records, np.ndarray]]
) -> tuple[tuple[Measurements, Measurements], ...]:
    def lengths(sex: str, rows: Records, wanted: np.ndarray) -> Measurements:
        chosen = wanted & is_sex(analysis, rows, sex)
        return measurements(rows[column][chosen], rows["count"][chosen])

    first, second = groups.values()
    return tuple((lengths(sex, *first), lengths(sex, *second)) for sex in analysis.part(tested_sexes))


def _judgements(
    analysis: Analysis,
    samples: tuple[tuple[Measurements, Measurements], ...],
    first_name: str,
    compare: Callable[[Measurements, Measurements], Significance],
) -> tuple[Judgement, ...]:
    judgements = []
    for sex, (first, second) in zip(analysis.part(tested_sexes), samples, strict=True):
        try:
            result = compare(first, second)
        except Untestable as problem:
            judgements.append(Judgement(sex, "untested", str(problem)))
            continue
        mean, other = first.mean or 0, second.mean or 0
        word = "larger" if mean > other else "smaller" if mean < other else "spread differently"
        direction = f"{word} among {first_name} (mean {mean:,.0f} against {other:,.0f} mm)"
        judgements.append(replace(judge(sex, result, direction), mean_lengths=(mean, other)))
    return tuple(judgements)
