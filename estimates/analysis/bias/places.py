"""Bias by place and by recovery gear, and where the tags of each release were found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.bias.rates import by_tested_sex, incidence, recovery_rate, tested_sexes
from estimates.analysis.bias.results import BiasTest, Comparison, Proportions, Topic
from estimates.analysis.bias.timing import effort_by_stratum
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.effort import outings, within
from estimates.analysis.fieldwork.periods import tagging_periods
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, SeasonRecords, positions, season_records
from estimates.stats.petersen import Floats
from surveys.format.columns import GEARS

_IN_TAGGING, _IN_RECOVERY = Topic("tagging", "location"), Topic("recovery", "location")


@dataclass(frozen=True, eq=False)
class Destinations:
    """Recovered tags by [release stratum, place found, sex]. A census area is one place."""

    by: str
    labels: tuple[str, ...]
    places: tuple[str, ...]
    sexes: tuple[str, ...]
    tags: Floats


def place_comparisons(analysis: Analysis) -> Iterator[Comparison]:
    yield _by_section(analysis)
    yield _by_tagging_reach(analysis)
    if len(analysis.counts.areas) > 1:
        yield from _by_area(analysis)


def gear_comparison(analysis: Analysis) -> Comparison:
    carcasses = analysis.part(season_records).carcasses
    gears = [gear for gear in GEARS if (carcasses["counted"] & carcasses.has("gear", gear)).any()]
    counts = incidence(analysis, [gear.capitalize() for gear in gears], carcasses.positions("gear", gears))
    reason = "Fewer than two kinds of recovery gear were recorded."
    test = counts.test(Topic("recovery", "gear"), "Kinds of recovery gear", when_alone=reason)
    notes = ("Only carcasses whose gear was recorded.",)
    return Comparison("incidence-by-gear", "recovery gear", counts, (test,), notes=notes)


def destinations(analysis: Analysis) -> Iterator[Destinations]:
    records = analysis.part(season_records)
    for periods in analysis.part(tagging_periods)[:1]:
        yield _destinations(analysis, "period", periods.labels, periods.assign(records.releases.days))
    reaches = _tagging_reaches(records)
    labels = [reach_name(reach) for reach in reaches]
    yield _destinations(analysis, "reach", labels, records.releases.positions("reach", reaches))


def reach_name(reach: str) -> str:
    """ "Reach 3a" for a code, and a name as it is."""
    return f"Reach {reach}" if len(reach) < 4 else reach


def _sampled(records: SeasonRecords) -> np.ndarray:
    return np.asarray(records.reaches["method"] == "mark_recapture")


def _tagging_reaches(records: SeasonRecords) -> tuple[str, ...]:
    return records.names("reach", records.reaches.among("reach", list(set(records.releases["reach"]))))


def _by_section(analysis: Analysis) -> Comparison:
    records = analysis.part(season_records)
    carcasses, sections = records.carcasses, records.names("section", _sampled(records))
    counts = incidence(analysis, sections, carcasses.positions("section", sections))
    reason = "Carcasses came from fewer than two sections; each reach can be given a section."
    overall = counts.test(_IN_TAGGING, "Sections", ("chi2_incidence_by_section", ""), reason)
    outside = carcasses.total(carcasses["counted"] & carcasses.has("section", ""))
    notes = (f"Carcasses from reaches in no section are left out: {outside:,}.",) if outside else ()
    tests = (replace(overall, among="sections"), *_within_streams(records, counts))
    return Comparison("incidence-by-section", "recovery section", counts, tests, notes=notes)


def _within_streams(records: SeasonRecords, counts: Proportions) -> Iterator[BiasTest]:
    """A lake and a river usually differ; whether each is even within itself is a second question."""
    reaches, sampled = records.reaches, _sampled(records)
    for stream in records.names("stream", sampled):
        here = reaches["stream"] == stream
        own = set(records.names("section", sampled & here)) - set(records.names("section", sampled & ~here))
        if 1 < len(own) < len(counts.labels):
            groups = {section: [row] for row, section in enumerate(counts.labels) if section in own}
            test = counts.grouped(groups).test(_IN_TAGGING, f"Sections of {stream}")
            yield replace(test, among=f"sections of {stream}")


def _by_tagging_reach(analysis: Analysis) -> Comparison:
    records = analysis.part(season_records)
    reaches = _tagging_reaches(records)
    labels = [reach_name(reach) for reach in reaches]
    counts = recovery_rate(analysis, labels, records.releases.positions("reach", reaches))
    figure = ("chi2_recovery_by_reach", "")
    test = counts.test(_IN_RECOVERY, "Tagging reaches", figure, "Tags were applied in only one reach.")
    effort = effort_by_stratum([within(analysis.part(outings)["tagging"], [reach]) for reach in reaches])
    return Comparison("recovery-by-reach", "tagging reach", counts, (test,), effort)


def _by_area(analysis: Analysis) -> Iterator[Comparison]:
    """Only where an area has several sections or reaches: otherwise it would repeat their test."""
    records, areas = analysis.part(season_records), analysis.counts.areas
    if len(records.names("section", _sampled(records))) != len(areas):
        counts = incidence(analysis, areas, records.carcasses.positions("area", areas))
        yield Comparison("incidence-by-area", "recovery area", counts, (counts.test(_IN_TAGGING, "Areas"),))
    if len(_tagging_reaches(records)) > len(set(records.releases["area"])):
        counts = recovery_rate(analysis, areas, records.releases.positions("area", areas))
        yield Comparison("recovery-by-area", "tagging area", counts, (counts.test(_IN_RECOVERY, "Areas"),))


def _destinations(analysis: Analysis, by: str, labels: Sequence[str], strata: np.ndarray) -> Destinations:
    records = analysis.part(season_records)
    carcasses, sampled = records.carcasses, _sampled(records)
    places = tuple(dict.fromkeys((*records.names("section", sampled), *records.names("area", ~sampled))))
    place = positions(np.where(carcasses["census"], carcasses["area"], carcasses["section"]), places)
    origin = records.of_release(strata)
    cells = np.where((place == OUTSIDE) | (origin == OUTSIDE), OUTSIDE, origin * len(places) + place)
    tags = carcasses.tally(records.with_tag & ~carcasses["excluded"], cells, len(labels) * len(places))
    sexes = analysis.part(tested_sexes)
    by_cell = by_tested_sex(analysis, tags).reshape(len(labels), len(places), len(sexes))
    return Destinations(by, tuple(labels), places, sexes, by_cell)
