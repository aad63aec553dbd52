"""The field corrections: which tags could still be found, and how many marks the crews missed."""

from dataclasses import dataclass

import numpy as np

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records, SeasonRecords, season_records
from estimates.analysis.fieldwork.stated_rates import STATED_RATES, replicate_factors
from estimates.analysis.methods.double_tag.estimate import FEWEST_DOUBLES, double_tagged, tags_shown
from estimates.analysis.strata.groups import marked_groups
from estimates.stats.petersen import Floats


@dataclass(frozen=True, eq=False)
class MarksAtLarge:
    """The tags that a crew could still find and recognise in the mark-recapture areas."""

    by_release: Floats  # shape (releases,)
    steps: dict[str, float]  # the tags that each correction took away, in order
    relative_variance: float  # of their sum, from the loss that double tags measure
    stated_factors: Floats  # shape (replicates,): what the errors of the plan's stated rates multiply it by
    loss_is_measured: bool  # by double tags


def is_excluded(analysis: Analysis, rows: Records) -> np.ndarray:
    """Return a mask of the releases or carcasses that the recommended estimate treats as never tagged.

    Those are the fish that one of the plan's rules excludes, and any found before their release. The plan's
    `min_days_out` is not applied, because it removes only the early deaths that happened to be found.
    """
    by_rule = rows["excluded"] & (rows["rule"] < len(analysis.plan.exclude))
    return np.asarray(by_rule | (rows["days_out"] < 0))


def marks_at_large(analysis: Analysis) -> MarksAtLarge:
    """Return the tags applied, less each field correction in turn (step 1 of the method's page)."""
    records, plan = analysis.part(season_records), analysis.plan
    applied = records.releases["count"].astype(float)
    included = applied * ~is_excluded(analysis, records.releases)
    surveyed = included * ~_never_surveyed(analysis, records)
    staying = surveyed * (1 - plan.assumed_drop_back_pct / 100)
    if measured := _double_tag_retention(analysis, surveyed):
        p_still_marked, loss_variance = measured
        stated_factors = replicate_factors(plan, ["drop_back"])
    else:
        p_still_marked, loss_variance = np.full(len(applied), 1 - plan.assumed_tag_loss_pct / 100), 0.0
        stated_factors = replicate_factors(plan, STATED_RATES)
    marked = staying * p_still_marked
    at_large = marked - _marks_in_census(analysis, records, marked)

    # The marks counted in a census are known, so the rest bear the whole of any error in the rates.
    leverage = marked.sum() / max(at_large.sum(), 1)
    return MarksAtLarge(
        by_release=at_large,
        steps={
            "excluded": float(applied.sum() - included.sum()),
            "never_surveyed": float(included.sum() - surveyed.sum()),
            "dropped_back": float(surveyed.sum() - staying.sum()),
            "lost": float(staying.sum() - marked.sum()),
            "in_census": float(marked.sum() - at_large.sum()),
        },
        relative_variance=float(loss_variance * leverage**2),
        stated_factors=(1 + (stated_factors - 1) * leverage).clip(min=0),
        loss_is_measured=measured is not None,
    )


def missed_marks(analysis: Analysis, examined: float) -> tuple[float, float]:
    """Return the marks that crews missed among `examined` carcasses, and the variance of that number.

    The rate is that of all the resurveys in the mark-recapture areas together.
    """
    resurveys, reaches = analysis.data.resurveys, analysis.data.reaches
    reaches_in_study = reaches.loc[reaches["area"].isin(analysis.counts.areas), "reach"]
    resurveys = resurveys[resurveys["reach"].isin(reaches_in_study)]
    resurveyed = float(resurveys["examined"].sum())
    if not resurveyed:
        return 0.0, 0.0
    expansion = examined / resurveyed
    missed = float(resurveys["tags_found"].sum()) * expansion
    return missed, missed * max(expansion - 1, 0)


def _never_surveyed(analysis: Analysis, records: SeasonRecords) -> np.ndarray:
    """Return a mask of the releases in strata that have no carcass and no recovered tag.

    Left in, those tags would inflate the other strata. None is masked if all would be, or if no carcass was
    sexed, since every stratum of one sex then looks empty.
    """
    releases, carcasses = records.releases, records.carcasses
    strata = [(group.areas, group.sexes) for group in analysis.part(marked_groups)]
    if analysis.plan.jacks == "none":
        strata.append((analysis.counts.areas, ("jack",)))
    unsurveyed = np.zeros(len(releases), dtype=bool)
    for areas, sexes in strata:
        tags = releases.among("area", areas) & releases.among("sex", sexes)
        found = carcasses.among("area", areas) & carcasses.among("sex", sexes)
        if not found.any() and not releases["recovered"][tags].any():
            unsurveyed |= tags
    if unsurveyed.all() or carcasses.has("sex", "unknown").all():
        return np.zeros(len(releases), dtype=bool)
    return unsurveyed


def _double_tag_retention(analysis: Analysis, tags: Floats) -> tuple[Floats, float] | None:
    """Return each release's chance of still bearing a tag, and the relative variance of the marks left.

    Return None if the double tags are too few to say, or if secondary marks show every loss anyway.

    tags: the fish of each release that count, shape (releases,).
    """
    records = analysis.part(season_records)
    if not double_tagged(analysis).any() or records.carcasses.among("mark", ("secondary", "both")).any():
        return None
    shown = tags_shown(analysis)
    if not shown.both or (analysis.plan.assumed_tag_loss_pct and shown.doubles < FEWEST_DOUBLES):
        return None

    # The retention of the first tag is seen among the fish that kept the second, and the other way round.
    kept_the_other = shown.both + np.array([shown.second_only, shown.first_only]) + shown.one_of_two / 2
    retention = shown.both / kept_the_other  # of the first tag and the second, shape (2,)
    retention_variance = retention * (1 - retention) / kept_the_other

    has_second_tag = records.releases["second_tag"] != ""
    # A release with no tag number at all still had one tag.
    has_first_tag = (records.releases["tag"] != "") | ~has_second_tag
    applied = np.column_stack([has_first_tag, has_second_tag])  # shape (releases, 2)
    p_missing = np.where(applied, 1 - retention, 1)
    p_still_marked = 1 - p_missing.prod(axis=1)

    # One tag's retention matters to a fish only when its other tag is missing.
    p_other_missing = p_missing[:, ::-1]
    slopes = tags @ (applied * p_other_missing) / max(tags @ p_still_marked, 1)
    return p_still_marked, float(slopes**2 @ retention_variance)


def _marks_in_census(analysis: Analysis, records: SeasonRecords, marked: Floats) -> Floats:
    """Return the marks of each release that were found where fish are counted, shape (releases,).

    A mark that names no tag is divided among the releases of its sex and area of origin. If those are too
    few, it is divided among those of its area, or of its sex, or else among all.
    """
    releases, carcasses = records.releases, records.carcasses
    in_census = carcasses["census"] & carcasses["marked"] & ~is_excluded(analysis, carcasses)
    numbered, unnumbered = in_census & carcasses["matched"], in_census & ~carcasses["matched"]
    found = np.zeros(len(releases))
    np.add.at(found, carcasses["release"][numbered], carcasses["count"][numbered])

    left = (marked - found).clip(min=0)
    kinds = set(zip(carcasses["sex"][unnumbered], carcasses["origin"][unnumbered], strict=True))
    for sex, origin in sorted(kinds):
        marks = carcasses.total(unnumbered & (carcasses["sex"] == sex) & (carcasses["origin"] == origin))
        of_sex, of_area = releases["sex"] == sex, releases["area"] == origin
        for pool in (left * of_sex * of_area, left * of_area, left * of_sex, left):
            if pool.sum() >= marks:
                break
        found += marks * pool / max(pool.sum(), marks)
    return found
