"""Turn a season of live tagging into the arrays that the weighted Petersen estimator takes."""

import numpy as np
import pandas as pd

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.common_length import common_length
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records, positions, season_records
from estimates.analysis.matching.sexes import JACK, MALE
from estimates.analysis.methods.recommended.marks_at_large import is_excluded, marks_at_large, missed_marks
from estimates.stats.petersen import Floats
from estimates.stats.weighted_petersen.recording import Alike, make_alike
from estimates.stats.weighted_petersen.study import UNKNOWN, UNSEXED, Carcasses, Places, Sample, Study
from surveys.format.columns import CLIPPED


def area_names(analysis: Analysis) -> tuple[str, ...]:
    """Return all the areas, in the study's order. Counted areas are included: fish may be tagged there."""
    return analysis.part(season_records).names("area")


def in_study(analysis: Analysis) -> np.ndarray:
    """Return a mask of the rows of `Fish.carcasses` that are in a mark-recapture area."""
    return analysis.part(season_records).carcasses.among("area", analysis.counts.areas)


def season_study(analysis: Analysis) -> Study:
    """Return the season's tags and carcasses as the estimator is to see them."""
    return analysis.part(records_made_alike).study


def records_made_alike(analysis: Analysis) -> Alike:
    """Return the study with its marked and unmarked carcasses recorded alike (step 2)."""
    rows, wanted = analysis.part(season_records).carcasses, analysis.part(in_study)
    is_clipped = rows.among("adipose", CLIPPED)
    clipped = np.where(is_clipped | rows.has("adipose", "present"), is_clipped, np.nan)
    sampled = is_clipped | ~rows.has("sample", "") | ~rows.has("head", "")
    return make_alike(_corrected_study(analysis), sampled[wanted], clipped[wanted])


def _corrected_study(analysis: Analysis) -> Study:
    """Return the season's tags and carcasses after the field corrections (step 1)."""
    releases, at_large = analysis.part(season_records).releases, analysis.part(marks_at_large)
    tags = sample_of(analysis, releases, analysis.part(common_length).releases, at_large.by_release)
    carcasses = _carcasses(analysis)
    missed, missed_variance = missed_marks(analysis, float(carcasses.count.sum()))
    recaptured = max(carcasses.count[carcasses.marked].sum() + missed, 1)
    correction_variance = at_large.relative_variance + missed_variance / recaptured**2
    return Study(tags, carcasses, _places(analysis), missed, correction_variance)


def sample_of(analysis: Analysis, rows: Records, lengths: Floats, counts: Floats) -> Sample:
    """Return the rows as a sample, with these lengths and counts in place of their own."""
    reaches = analysis.part(season_records).reaches["reach"]
    return Sample(counts, rows.sex, lengths, rows.days.astype(float), rows.positions("reach", list(reaches)))


def _carcasses(analysis: Analysis) -> Carcasses:
    """Return the carcasses of the mark-recapture areas.

    An excluded fish still spawned, so its carcass counts as one without a mark.
    """
    rows, wanted = analysis.part(season_records).carcasses, analysis.part(in_study)
    sample = sample_of(analysis, rows, analysis.part(common_length).carcasses, rows["count"].astype(float))
    marked = rows["marked"] & ~is_excluded(analysis, rows)
    origin = rows.positions("origin", area_names(analysis))
    return Carcasses(
        count=sample.count[wanted],
        sex=_carcass_sexes(analysis, marked)[wanted],
        length=sample.length[wanted],
        day=sample.day[wanted],
        reach=sample.reach[wanted],
        marked=marked[wanted],
        release=np.where(rows["matched"], rows["release"], UNKNOWN)[wanted],
        origin=np.where(origin == OUTSIDE, UNKNOWN, origin)[wanted],
        unsexed_shares=analysis.fish.carcass_sexes.own_shares,
    )


def _carcass_sexes(analysis: Analysis, marked: np.ndarray) -> np.ndarray:
    """Return the sex of each row of carcasses. A marked carcass with no sex takes its release's.

    If too few carcasses were sexed, all are treated as of one sex. Jacks are still kept apart if the plan
    leaves them out of the estimate.
    """
    records = analysis.part(season_records)
    recorded = records.carcasses.sex
    at_release = records.of_release(records.releases.sex, UNSEXED)
    sex = np.where(marked & (recorded == UNSEXED), at_release, recorded)
    if analysis.fish.carcass_sexes.are_known:
        return sex
    if analysis.plan.jacks == "none" and (recorded == JACK).any():
        return np.where(sex == JACK, JACK, MALE)
    return np.full_like(sex, UNSEXED)


def _places(analysis: Analysis) -> Places:
    """Return each reach's area and section as numbers. A reach in no section is a section of its own."""
    reaches = analysis.part(season_records).reaches
    area = positions(reaches["area"], area_names(analysis))
    # Two areas may each have a section of the same name, so the key holds both.
    section_key = pd.factorize(reaches["section"])[0] * len(area) + area
    own_key = -1 - np.arange(len(area))
    section = pd.factorize(np.where(reaches["section"] == "", own_key, section_key))[0]
    return Places(area, section)
