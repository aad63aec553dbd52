"""Make the totals of a season from its analysis."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.escapement.whole_return import natural_spawners_by_group, removals_in
from estimates.analysis.fieldwork.progress import areas_not_over
from estimates.analysis.fieldwork.removals import fish_in
from estimates.analysis.strata.groups import MARK_RECAPTURE, recorded_sexes
from estimates.analysis.strata.results import ADULT, StrataSum, Stratum, has_basis
from estimates.analysis.totals.total import WARNED_SHARE, Completeness, Fish, Total, weakest
from estimates.analysis.verdict.bias import verdict_on_strata
from estimates.analysis.verdict.result import Verdict


def season_total(
    analysis: Analysis, area: str | Collection[str] = "", sex: str = "", fish: Fish = "escapement"
) -> Total | None:
    """Return the total of one area, of several, or of the whole season (""), for one sex or all.

    It is None where those fish have no estimate of their own, as when the plan pools them with others.
    """
    areas = _named_areas(analysis, area)
    if fish == "removals":
        return _removals(analysis, areas, sex)
    everyone = analysis.part(adopted_escapement).within(areas)
    summed = everyone.total(sex=sex)
    if summed is None:
        return None
    escapement = total_of(analysis, summed, sex, _verdict(analysis, summed.strata))
    if not sex:
        escapement = replace(escapement, areas=_unless_all(analysis, areas))
    elif sex != "unknown":
        unsexed = [s for s in everyone.select(sex="unknown") if s not in summed.strata and sex in _may_be(s)]
        escapement = replace(escapement, unsexed_left_out=_size(unsexed))
    spawners_by_group = analysis.part(natural_spawners_by_group)
    removed = _size(summed.strata) - sum(spawners_by_group[stratum.group] for stratum in summed.strata)
    if fish == "escapement":
        return replace(escapement, removals_included=round(removed, 6))
    spawners = replace(escapement.plus(-removed), fish=fish)
    if fish == "natural_spawners":
        return spawners
    return spawners.plus(_removals(analysis, areas, sex).estimate)


def total_of(analysis: Analysis, summed: StrataSum, sex: str = "", verdict: Verdict | None = None) -> Total:
    """Return the total of any sum of strata, such as those of an estimate that is not in use."""
    strata = summed.strata
    states = [_completeness(analysis, stratum) for stratum in strata]
    if summed.missing:
        states.append("minimum")
    warned = [stratum for stratum in strata if stratum.warnings]
    codes = dict.fromkeys(warning.code for stratum in warned for warning in stratum.warnings)
    return Total(
        float(summed.estimate),
        None if summed.is_constant else float(summed.lower),
        None if summed.is_constant else float(summed.upper),
        errors_left_out=summed.errors_left_out,
        sex=sex,
        areas=_unless_all(analysis, [area for stratum in strata for area in stratum.group.areas]),
        completeness=weakest(states),
        partial=bool(summed.missing),
        stated_fish=_size([stratum for stratum in strata if stratum.is_stated]),
        verdict=verdict,
        warnings=tuple(codes) if _size(warned) >= WARNED_SHARE * summed.estimate else (),
        baseless=not has_basis(strata),
        unreliable=bool(warned),
    )


def _all_areas(analysis: Analysis) -> tuple[str, ...]:
    return tuple(dict.fromkeys(analysis.data.reaches["area"]))


def _named_areas(analysis: Analysis, area: str | Collection[str]) -> Collection[str]:
    if not area:
        return analysis.part(_all_areas)
    return (area,) if isinstance(area, str) else area


def _unless_all(analysis: Analysis, areas: Collection[str]) -> tuple[str, ...]:
    distinct = tuple(dict.fromkeys(areas))
    return distinct if len(distinct) < len(analysis.part(_all_areas)) else ()


def _size(strata: Sequence[Stratum]) -> float:
    return float(sum(stratum.estimate or 0 for stratum in strata))


def _may_be(unsexed: Stratum) -> tuple[str, ...]:
    """Return the sexes to which the fish of a stratum of unknown sex may belong."""
    if unsexed.group.sexes == ("unknown",):  # a census; its crews would have known a jack by its size
        return ("male", "female", ADULT)
    return (*unsexed.group.sexes, ADULT)


def _completeness(analysis: Analysis, stratum: Stratum) -> Completeness:
    if stratum.is_stated:
        return "stated"
    if not analysis.part(areas_not_over).keys().isdisjoint(stratum.group.areas):
        # Live fish are tagged ahead of their carcasses, so a mark rate speaks for fish not yet found.
        is_of_whole_run = stratum.group.survey == MARK_RECAPTURE and analysis.plan.tagging == "live"
        return "early" if is_of_whole_run else "so_far"
    return "minimum" if stratum.is_minimum else "final"


def _verdict(analysis: Analysis, strata: Sequence[Stratum]) -> Verdict | None:
    """Return None for counts, which nothing tests for bias."""
    if all(stratum.group.survey != MARK_RECAPTURE for stratum in strata):
        return None
    verdict = analysis.attempt("verdict", lambda: verdict_on_strata(analysis, strata))
    return verdict if verdict and verdict.reason != "not_tested" else None


def _removals(analysis: Analysis, areas: Collection[str], sex: str) -> Total:
    removals = removals_in(analysis, areas)
    if sex:
        names = ("male", "female") if sex == ADULT else (sex,)
        sexes = {recorded for name in names for recorded in recorded_sexes(name, analysis.plan)}
        removals = [removal for removal in removals if removal.sex in sexes]
    is_over = analysis.part(areas_not_over).keys().isdisjoint(areas)
    return Total(
        fish_in(removals),
        fish="removals",
        sex=sex,
        areas=_unless_all(analysis, areas),
        completeness="final" if is_over else "so_far",
    )
