"""From the field records to the season's M, C and R, with a line for every fish that leaves or joins."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import missed_tag_rates, planned_corrections
from estimates.analysis.fieldwork.record_arrays import Records, season_records
from estimates.analysis.matching.sexes import JACK, UNKNOWN, merge_jacks
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.analysis.strata.groups import in_group
from estimates.stats.petersen import Floats


@dataclass(frozen=True, eq=False)
class Line:
    """`step` is a code, and `rule` the position of an exclusion. Rounding has no fish by sex."""

    step: str
    by_sex: Floats | None  # amounts to add, for each of SEXES
    total: float
    rule: int | None = None


@dataclass(frozen=True, eq=False)
class Account:
    """The first line is what the crews recorded. `result` is the count that the estimate uses."""

    count: str  # "marked", "examined" or "recaptured"
    lines: tuple[Line, ...]
    result: float


def reconciliation(analysis: Analysis) -> tuple[Account, ...]:
    steps = {
        "marked": _tag_lines(analysis),
        "examined": _carcass_lines(analysis, marks_only=False),
        "recaptured": _carcass_lines(analysis, marks_only=True),
    }
    return tuple(_account(analysis, count, list(lines)) for count, lines in steps.items())


def _line(step: str, by_sex: Floats, rule: int | None = None) -> Line:
    by_sex = np.pad(by_sex, (0, UNKNOWN + 1 - len(by_sex)))
    return Line(step, by_sex, float(by_sex.sum()), rule)


def _less(step: str, rows: Records, wanted: np.ndarray, rule: int | None = None) -> Line:
    return _line(step, -rows.tally(wanted)[0], rule)


def _tag_lines(analysis: Analysis) -> Iterator[Line]:
    records, counts = analysis.part(season_records), analysis.counts
    handled, releases = records.handled, records.releases
    yield _line("handled", handled.tally()[0])
    yield from (
        _less(fate, handled, handled["fate"] == fate) for fate in ("recaptured", "killed", "released")
    )
    for rule in range(len(analysis.fish.exclusions)):
        yield _less("excluded", releases, releases["rule"] == rule, rule)
    corrected = analysis.part(planned_corrections)
    yield _line("jacks_with_males", _merging(analysis, counts.released.sum(0)))
    yield _line("unsexed_shared", np.append(corrected.unsexed.sum(0), -counts.unsexed.sum()))
    for step in ("jack_correction", "sex_correction", "census", "drop_back", "assumed_loss"):
        yield _line(step, getattr(corrected, step).sum(0))
    yield from _outside_the_strata(analysis, corrected.marked)


def _carcass_lines(analysis: Analysis, marks_only: bool) -> Iterator[Line]:
    carcasses, counts, plan = analysis.part(season_records).carcasses, analysis.counts, analysis.plan
    recorded = Records(analysis.data.recoveries)
    every = recorded.tally(~recorded.has("mark", "none") if marks_only else True)[0]
    among = carcasses["marked"] if marks_only else np.ones(len(carcasses), dtype=bool)
    sampled = among & carcasses["mark_recapture"]
    yield _line("marks_recorded" if marks_only else "carcasses_recorded", every)
    yield _line("seen_again", carcasses.tally(among)[0] - every)
    yield _less("counted_apart", carcasses, among & ~sampled)
    yield _less("early", carcasses, sampled & carcasses["early"])
    for rule in range(len(analysis.fish.exclusions)):
        yield _less("excluded", carcasses, sampled & ~carcasses["early"] & (carcasses["rule"] == rule), rule)
    sexes, used = analysis.fish.carcass_sexes, among & carcasses["counted"]
    unsexed = used & (carcasses.sex == UNKNOWN)
    yield _line(
        "unsexed_shared" if sexes.are_shared else "unsexed_left_out",
        np.append(sexes.fish[unsexed].sum(0), -carcasses.total(unsexed)),
    )
    missed = missed_tag_rates(counts, plan) * counts.examined.sum(0) * marks_only
    yield _line("missed_tags", missed)
    yield _line("jacks_with_males", _merging(analysis, sexes.fish[used].sum(0) + missed))
    corrected = analysis.part(planned_corrections)
    yield from _outside_the_strata(analysis, corrected.recaptured if marks_only else corrected.examined)


def _merging(analysis: Analysis, by_sex: Floats) -> Floats:
    return merge_jacks(by_sex, analysis.plan) - by_sex


def _outside_the_strata(analysis: Analysis, by_area_and_sex: Floats) -> Iterator[Line]:
    outside = by_area_and_sex.copy()
    for group in analysis.part(planned_fit).workings:
        outside[analysis.counts.areas.index(group.area) if len(outside) > 1 else 0, group.sex_columns] = 0
    jacks = outside.sum(0) * (np.arange(UNKNOWN) == JACK) * (analysis.plan.jacks == "none")
    yield _line("jacks_not_estimated", -jacks)
    yield _line("no_stratum", jacks - outside.sum(0))


def _account(analysis: Analysis, count: str, lines: list[Line]) -> Account:
    workings = analysis.part(planned_fit).workings
    corrected = getattr(analysis.part(planned_corrections), count)
    result = sum(getattr(working, count) for working in workings.values())
    unrounded = sum(float(in_group(corrected, group, analysis.counts.areas)) for group in workings)
    first, *others = lines
    moving = [line for line in others if line.by_sex is not None and np.abs(line.by_sex).max() > 1e-9]
    rounding = [Line("rounding", None, result - unrounded)] if abs(result - unrounded) > 1e-9 else []
    return Account(count, (first, *moving, *rounding), result)
