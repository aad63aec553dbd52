"""Divide a season's fish into the groups that each get an estimate, by its reaches and its plan."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.corrections import Corrections, correct
from estimates.analysis.fieldwork.record_arrays import season_records
from estimates.analysis.fieldwork.sex_samples import carcasses_on_the_grounds, sex_samples
from estimates.analysis.matching.field_counts import areas_of
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.stats.petersen import Floats
from surveys.format.columns import SEXES
from surveys.format.plan import Plan

MARK_RECAPTURE, CENSUS = "mark_recapture", "census"


@dataclass(frozen=True)
class Group:
    """`area` and `sex` are "" where the plan pools them. `survey` is the method column of its reaches."""

    area: str
    sex: str
    survey: str
    areas: tuple[str, ...]  # those that it takes in
    sexes: tuple[str, ...]  # likewise, as crews record them
    handled: float = field(default=0, compare=False)  # the different fish that crews saw
    tags: float = field(default=0, compare=False)  # of those, the ones seen only when tagged

    @property
    def label(self) -> str:
        fish = {"": "all fish", "unknown": "fish of unknown sex"}.get(self.sex, f"{self.sex}s")
        return f"{self.area}, {fish}" if self.area else fish.capitalize()

    @property
    def sex_columns(self) -> list[int]:
        """Its positions in an array by KNOWN_SEXES."""
        return [KNOWN_SEXES.index(sex) for sex in self.sexes if sex in KNOWN_SEXES]


def season_groups(analysis: Analysis) -> tuple[Group, ...]:
    return (*analysis.part(marked_groups), *census_groups(analysis), *counted_groups(analysis))


def marked_groups(analysis: Analysis) -> tuple[Group, ...]:
    """Those of the mark-recapture areas, as the plan stratifies them."""
    return groups_by(analysis, analysis.plan.stratify_by)


def groups_by(analysis: Analysis, stratify_by: Collection[str]) -> tuple[Group, ...]:
    """Those of the mark-recapture areas that have a tag or a carcass."""
    counts, plan = analysis.counts, analysis.plan
    if not counts.areas:
        return ()
    by_area = "area" in stratify_by
    places = (
        {area: (area,) for area in counts.areas} if by_area or len(counts.areas) == 1 else {"": counts.areas}
    )
    estimated = KNOWN_SEXES if plan.jacks == "separate" else ("male", "female")
    sexes = estimated if "sex" in stratify_by and analysis.fish.carcass_sexes.are_known else ("",)
    corrections = correct(counts, plan, by_area)
    tags = corrections.released + corrections.unsexed + corrections.jack_correction
    fish = tags + corrections.examined + abs(corrections.strays)
    groups = (
        Group(area, sex, MARK_RECAPTURE, areas, recorded_sexes(sex, plan))
        for area, areas in places.items()
        for sex in sexes
    )
    present = (group for group in groups if in_group(fish, group, counts.areas) > 1e-9)
    return tuple(_with_fish_handled(analysis, group, corrections) for group in present)


def _with_fish_handled(analysis: Analysis, group: Group, corrections: Corrections) -> Group:
    marked, examined, recaptured = (
        float(in_group(fish, group, analysis.counts.areas))
        for fish in (corrections.marked, corrections.examined, corrections.recaptured)
    )
    plan, carcasses = analysis.plan, analysis.part(season_records).carcasses
    never_found = max(marked - recaptured, 0)
    if plan.tagging == "live":
        return replace(group, handled=examined + never_found, tags=never_found)
    here = carcasses.among("area", group.areas) & carcasses.among("sex", group.sexes)
    unmarked = examined - recaptured + carcasses.total(carcasses["early"] & ~carcasses["marked"] & here)
    tagged_apart = 0 if plan.open_population.recoveries_include_tagged else marked
    return replace(group, handled=max(unmarked + tagged_apart, marked))


def in_group(by_area_and_sex: Floats, group: Group, areas: tuple[str, ...]) -> Floats:
    """A group's part of an array by [..., area, sex], which has one row if the areas are pooled."""
    row = areas.index(group.area) if by_area_and_sex.shape[-2] > 1 else 0
    part: Floats = by_area_and_sex[..., row, group.sex_columns].sum(-1)
    return part


def census_groups(analysis: Analysis) -> tuple[Group, ...]:
    carcasses, plan = analysis.fish.carcasses, analysis.plan
    counted = carcasses.loc[carcasses["census"], ["area", "sex"]].drop_duplicates()
    found = set(counted.itertuples(index=False, name=None))
    sexes = [sex for sex in SEXES if sex != "jack" or plan.jacks != "with_males"]
    groups = (
        Group(area, sex, CENSUS, (area,), recorded_sexes(sex, plan))
        for area in areas_of(analysis.data, CENSUS)
        for sex in sexes
    )
    return tuple(group for group in groups if any((group.area, sex) in found for sex in group.sexes))


def counted_groups(analysis: Analysis) -> tuple[Group, ...]:
    """Those of the areas of walks and passage, even with no count yet: not surveyed is never zero."""
    samples, reaches = analysis.part(sex_samples), analysis.data.reaches
    surveys = dict(zip(reaches["area"], reaches["method"], strict=True))
    has_sexes = len(samples) < len(surveys) or any(
        len(sample.shares) > 1 or sample.sexed for sample in samples.values()
    )
    groups = []
    for area, sample in samples.items():
        known = {sex: recorded_sexes(sex, analysis.plan) for sex in KNOWN_SEXES if sex in sample.shares}
        groups += [Group(area, sex, surveys[area], (area,), sexes) for sex, sexes in known.items()]
        if "unknown" in sample.shares:
            rest = tuple(sex for sex in SEXES if sex not in known)
            groups.append(Group(area, "unknown" if has_sexes else "", surveys[area], (area,), rest))
    found = analysis.part(carcasses_on_the_grounds)
    return tuple(replace(g, handled=sum(found[g.area][sex] for sex in g.sexes)) for g in groups)


def recorded_sexes(sex: str, plan: Plan) -> tuple[str, ...]:
    """The sexes, as crews record them, that a group takes in."""
    males = ("male", "jack") if plan.jacks == "with_males" else ("male",)
    pooled = ("male", "female") if plan.jacks == "none" else ("male", "female", "jack")
    return {"male": males, "": (*pooled, "unknown")}.get(sex, (sex,))
