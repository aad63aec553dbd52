"""Signs that capture and tagging harmed the fish."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from estimates.analysis.bias.places import reach_name
from estimates.analysis.bias.rates import incidence, is_sex, pooled_share, recovery_rate_of_all, tested_sexes
from estimates.analysis.bias.results import (
    BiasTest,
    Comparison,
    Judgement,
    Measure,
    Proportions,
    Topic,
    not_made,
)
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, positions, season_records
from surveys.format.columns import RELEASE_CONDITIONS

STRESS = Topic("tagging", "stress")
USUAL_FEWEST_DAYS_OUT = 5
MAIN_SITE_SHARE = 0.75
_ONE_KIND = "The females of known spawning success do not include both kinds."
_SIDES = "The sides of the site follow the order in which the stream's reaches are listed."
FULLY_SPENT = Measure(
    "Share fully spent",
    "Fully spent",
    "Females examined",
    "No female was fully spent.",
    "Every female was fully spent.",
)


@dataclass(frozen=True)
class QuickRecoveries:
    """Of one sex's recovered tags, those found too soon, and those of them that the plan keeps."""

    sex: str
    recovered: int
    too_soon: int
    kept: int
    fewest_days: int | None


@dataclass(frozen=True)
class DaysOut:
    """`unwatched` is the days from the first tag to the first survey, when an early death went unseen."""

    limit: int
    unwatched: int
    sexes: tuple[QuickRecoveries, ...]
    test: BiasTest


def stress_comparisons(analysis: Analysis) -> Iterator[Comparison]:
    yield _by_condition(analysis)
    yield _by_recaptures(analysis)
    yield _spawning_by_mark(analysis)
    yield _spawning_by_days_out(analysis)
    yield from _around_tagging_site(analysis)


def days_out(analysis: Analysis) -> DaysOut:
    records, limit = analysis.part(season_records), _days_out_limit(analysis)
    carcasses = records.carcasses
    sexes = []
    for sex in analysis.part(tested_sexes):
        found = is_sex(analysis, carcasses, sex) & records.with_tag & (carcasses["days_out"] >= 0)
        soon = found & (carcasses["days_out"] < limit)
        fewest = int(carcasses["days_out"][found].min()) if found.any() else None
        kept = carcasses.total(soon & carcasses["counted"])
        sexes.append(QuickRecoveries(sex, carcasses.total(found), carcasses.total(soon), kept, fewest))
    judgements = tuple(_quick_judgement(quick, limit) for quick in sexes)
    unwatched = int((carcasses.days[carcasses["counted"]].min() - records.releases.days.min()).astype(int))
    test = BiasTest(STRESS, "Days out", f"Tags recovered in under {limit} days", judgements)
    return DaysOut(limit, max(unwatched, 0), tuple(sexes), test)


def _days_out_limit(analysis: Analysis) -> int:
    return max(analysis.plan.min_days_out, USUAL_FEWEST_DAYS_OUT)


def _quick_judgement(quick: QuickRecoveries, limit: int) -> Judgement:
    if not quick.recovered:
        return Judgement(quick.sex, "untested", "No tag was recovered.")
    if not quick.too_soon:
        return Judgement(quick.sex, "clear")
    detail = f"{quick.too_soon:,} of {quick.recovered:,} found in under {limit} days"
    return Judgement(quick.sex, "bias", detail, remedied=not quick.kept)


def _by_condition(analysis: Analysis) -> Comparison:
    condition = analysis.part(season_records).releases["condition"]
    labels = (*(name.capitalize() for name in RELEASE_CONDITIONS), "Not recorded")
    counts = recovery_rate_of_all(analysis, labels, positions(condition, (*RELEASE_CONDITIONS, "")))
    # Crews often note only the fish that needed help, so a blank counts as not ventilated.
    ventilated = counts.grouped({"ventilated fish": [2], "other fish": [0, 1, 3]}).test(
        STRESS, "Ventilated and other releases", when_alone="The releases do not include both kinds."
    )
    sluggish = counts.grouped({"sluggish fish": [1], "vigorous fish": [0]}).test(
        STRESS, "Sluggish and vigorous releases", when_alone="The releases do not include both kinds."
    )
    tests = (
        _with_remedies(analysis, ventilated, condition == "ventilated"),
        _with_remedies(analysis, sluggish, condition == "sluggish"),
    )
    return Comparison("recovery-by-condition", "condition at release", counts, tests)


def _by_recaptures(analysis: Analysis) -> Comparison:
    """The table lists each number of recaptures; the tests pool them before correcting for sex."""
    recaptures = analysis.part(season_records).releases["recaptures"]
    groups = {
        "1": ("once", recaptures == 1),
        "2+": ("twice or more", recaptures > 1),
        "any": ("at all", recaptures > 0),
    }
    tests = []
    for name, (often, caught) in groups.items():
        labels = ("fish never recaptured", f"fish recaptured {often}")
        pair = recovery_rate_of_all(analysis, labels, np.select([recaptures == 0, caught], [0, 1], OUTSIDE))
        reason = "Every fish was recaptured." if caught.any() else f"No fish was recaptured {often}."
        test = pair.test(
            STRESS, f"Recaptured {often}, and never", ("chi2_recovery_by_recapture", name), reason
        )
        tests.append(_with_remedies(analysis, test, caught))
    times, strata = np.unique(recaptures, return_inverse=True)
    counts = recovery_rate_of_all(analysis, [str(number) for number in times], strata)
    return Comparison("recovery-by-recaptures", "times recaptured", counts, tuple(tests))


def _with_remedies(analysis: Analysis, test: BiasTest, stressed: np.ndarray) -> BiasTest:
    releases = analysis.part(season_records).releases
    kept = stressed & ~releases["excluded"]
    judgements = (
        replace(judgement, remedied=not (kept & is_sex(analysis, releases, judgement.sex)).any())
        for judgement in test.judgements
    )
    return replace(test, judgements=tuple(judgements), can_exclude=True)


def _fully_spent(analysis: Analysis, labels: tuple[str, ...], strata: np.ndarray) -> Proportions:
    """A channel or hatchery has stresses of its own, so census areas stay out."""
    carcasses = analysis.part(season_records).carcasses
    examined = is_sex(analysis, carcasses, "female") & ~carcasses["census"] & ~np.isnan(carcasses["spawned"])
    counts = pooled_share(carcasses, FULLY_SPENT, labels, strata, carcasses["spawned"] == 100, examined)
    return replace(counts, sexes=("female",))


def _spawning_by_mark(analysis: Analysis) -> Comparison:
    marked = analysis.part(season_records).carcasses["marked"]
    counts = _fully_spent(analysis, ("Marked", "Unmarked"), np.where(marked, 0, 1))
    reason = _ONE_KIND
    test = counts.test(STRESS, "Marked and unmarked females", when_alone=reason)
    return Comparison("spawning-by-mark", "mark status", counts, (test,))


def _spawning_by_days_out(analysis: Analysis) -> Comparison:
    days, limit = analysis.part(season_records).carcasses["days_out"], _days_out_limit(analysis)
    labels = (f"Under {limit} days", f"{limit} days or more")
    counts = _fully_spent(analysis, labels, np.select([days >= limit, days >= 0], [1, 0], OUTSIDE))
    between = f"Tagged females out under {limit} days, and longer"
    test = counts.test(STRESS, between, when_alone=_ONE_KIND)
    return Comparison("spawning-by-days-out", "days out", counts, (test,))


def _around_tagging_site(analysis: Analysis) -> Iterator[Comparison]:
    """Stressed fish drop back, and die unspawned at or below the site."""
    carcasses, sides = analysis.part(season_records).carcasses, _sides_of_site(analysis)
    strata = np.full(len(carcasses), OUTSIDE)
    for number, reaches in enumerate(sides.values()):
        strata[carcasses.among("reach", reaches)] = number
    found = incidence(analysis, tuple(sides), strata)
    spent = _fully_spent(analysis, tuple(sides), np.where(carcasses["marked"], strata, OUTSIDE))
    by = "place relative to the tagging site"
    yield Comparison("incidence-at-site", by, found, (_site_test(found, "Carcasses"),), notes=(_SIDES,))
    notes = ("Only marked females.", _SIDES)
    yield Comparison("spawning-at-site", by, spent, (_site_test(spent, "Marked females"),), notes=notes)


def _site_test(counts: Proportions, fish: str) -> BiasTest:
    """One side against the other; or the site against the rest, if it is at the end of the study area."""
    between = f"{fish} above and below the tagging site"
    if not counts.labels:
        return not_made(
            STRESS, counts.measure.name, between, f"No one reach had {MAIN_SITE_SHARE:.0%} of the tags."
        )
    if len(counts.labels) == 3:
        counts = counts.grouped({counts.labels[side]: [side] for side in (0, 2)})
    else:
        between = f"{fish} at the tagging site and beyond it"
    return counts.test(STRESS, between, when_alone="They did not come from both places.")


def _sides_of_site(analysis: Analysis) -> dict[str, tuple[str, ...]]:
    """The main tagging reach, and its stream's reaches listed before it and after it."""
    records = analysis.part(season_records)
    reaches, releases = records.reaches, records.releases
    tags = releases.tally(True, releases.positions("reach", reaches["reach"].tolist()), len(reaches)).sum(1)
    site = tags.argmax()
    if tags[site] < MAIN_SITE_SHARE * tags.sum():
        return {}
    # Where sections are in use, a reach without one has no place along the stream.
    placed = (reaches["section"] != "") | (reaches["section"][site] == "")
    on_stream = (
        placed & (reaches["stream"] == reaches["stream"][site]) & (reaches["method"] == "mark_recapture")
    )
    order, name = np.arange(len(reaches)), reaches["reach"][site]
    before, after = (records.names("reach", on_stream & side) for side in (order < site, order > site))
    sides = {_span(before): before, f"{reach_name(name)}, the tagging site": (name,), _span(after): after}
    return {label: members for label, members in sides.items() if members}


def _span(reaches: tuple[str, ...]) -> str:
    if len(reaches) > 1:
        return f"Reaches {reaches[0]} to {reaches[-1]}"
    return reach_name(reaches[0]) if reaches else ""
